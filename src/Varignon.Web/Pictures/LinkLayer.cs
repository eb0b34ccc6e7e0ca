using NetTopologySuite.LinearReferencing;

namespace Varignon.Web.Pictures;

/// <summary>Draws roads and crossings, and says how much weight takes each crossing.</summary>
internal sealed class LinkLayer(Drawing drawing, Problem problem)
{
    private const string Roads = "roads", Crossings = "crossings";

    /// <summary>Each pin is an element of the page, and more than this many of one kind would bury the map.</summary>
    private const int MostPins = 60;

    /// <summary>Only the busiest crossings have their flow written beside them.</summary>
    private const int MostFlows = 12;

    private readonly CostFormatter costs = new(problem);

    public void Draw(Answer? answer)
    {
        DrawRoads();
        DrawCrossings();
        bool hasFlows = problem.Crossings.Count > 0 && answer is { IsFound: true, Trips.Count: > 0 };
        PinCrossings(hasFlows ? CrossingFlows(answer!) : null);
    }

    private static double[] CrossingFlows(Answer answer) =>
        [.. answer.Flows.Shown.Where(flow => !flow.IsRoad).Select(flow => flow.Weight)];

    private void DrawRoads()
    {
        Style style = Theme.Road(problem.Roads.Sum(road => road.Geometry.NumPoints));
        foreach (var (index, road) in problem.Roads.Index().Where(entry => !entry.Item.Geometry.IsEmpty))
        {
            drawing.Add(Roads, Depth.Links, style, road.Geometry, index);
            drawing.AddLegend(Roads, style, "Road");
        }

        List<Link> oneWay = [.. problem.Roads.Where(road => road.OneWay && !road.Geometry.IsEmpty)];
        if (oneWay.Count <= MostPins)
        {
            oneWay.ForEach(road => Pin(Roads, road, Title("Road", road), label: null));
        }
    }

    /// <summary>Each has layers of its own and lies over the one before, since no trip changes between them.</summary>
    private void DrawCrossings()
    {
        var parts = problem.Crossings.Index()
            .SelectMany(entry => Drawing.Parts(entry.Item.Geometry).Select(part => (entry.Index, Part: part)))
            .ToList();
        foreach (var group in parts.GroupBy(entry => entry.Part is Point).OrderBy(group => group.Key))
        {
            bool areGates = group.Key;
            var (rim, deck) = Theme.Crossing(areGates, parts.Count);
            foreach (var (index, part) in group)
            {
                NtsGeometry line = areGates ? new LineString([part.Coordinate, part.Coordinate]) : part;
                Figure figure = new(drawing.Projection.Paths(line), index);
                drawing.Layers.Add(new(Crossings, Depth.Links, rim, [figure]));
                drawing.Layers.Add(new(Crossings, Depth.Links, deck, [figure]));
            }

            drawing.AddLegend(Crossings, areGates ? Symbols.Gate : Symbols.Crossing, areGates ? "Gate" : "Crossing");
        }
    }

    private void PinCrossings(double[]? flows)
    {
        var busiest = problem.Crossings.Index()
            .Where(entry => !entry.Item.Geometry.IsEmpty)
            .OrderByDescending(entry => flows?[entry.Index])
            .Take(MostPins);
        foreach (var (rank, (index, crossing)) in busiest.Index())
        {
            string title = Title(crossing.Geometry is IPuntal ? "Gate" : "Crossing", crossing);
            string? flow = flows is null ? null : CostFormatter.Number(flows[index]);
            string? label = rank < MostFlows && flows?[index] > 0 ? $"Flow {flow}" : null;
            Pin(Crossings, crossing, flow is null ? title : $"{title}; a weight of {flow} crosses", label);
        }
    }

    private string Title(string kind, Link link)
    {
        string name = link.Name is null ? "" : $" ({link.Name})";
        string toll = link.Toll > 0 ? $", toll {costs.OfTrip(link.Toll)}" : "";
        return $"{kind}{name}: pace {Wording.Digits(link.Pace, 4)}{toll}{(link.OneWay ? ", one-way" : "")}";
    }

    /// <summary>Marks the middle of a link's longest part, with an arrow if it is one-way.</summary>
    private void Pin(string key, Link link, string title, string? label)
    {
        NtsGeometry longest = Drawing.Parts(link.Geometry).MaxBy(part => part.Length)!;
        if (longest.Length == 0)
        {
            drawing.AddPin(key, longest.Coordinate.ToPosition(), symbol: "", title, label);
            return;
        }

        LinearLocation middle = LengthLocationMap.GetLocation(longest, longest.Length / 2);
        LineSegment edge = middle.GetSegment(longest);
        var (from, to) = (drawing.Projection.At(edge.P0.ToPosition()), drawing.Projection.At(edge.P1.ToPosition()));
        string symbol = link.OneWay ? Symbols.OneWay(Math.Atan2(to.Y - from.Y, to.X - from.X)) : "";
        var (x, y) = drawing.Projection.At(middle.GetCoordinate(longest).ToPosition());
        bool isLevel = Math.Abs(to.X - from.X) > Math.Abs(to.Y - from.Y);
        drawing.Pins.Add(new(key, x, y, symbol, title, label) { NameBelow = isLevel });
        if (link.OneWay)
        {
            drawing.AddLegend(key, Symbols.OneWay(0), "One-way");
        }
    }
}
