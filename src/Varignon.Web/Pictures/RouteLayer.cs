namespace Varignon.Web.Pictures;

/// <summary>Draws the routes of the demand points that are shown, in their sites' colours.</summary>
internal sealed class RouteLayer(Answer answer, DemandLayer demand, SiteLabels labels)
{
    /// <summary>More routes than this are left taut under l1.</summary>
    private const int MostRectilinearRoutes = 300;

    /// <summary>A trip whose cost is within this share of the worst is marked as setting it.</summary>
    private const double WorstCostTolerance = 1e-6;

    private readonly Problem problem = answer.Scenario.Problem;

    /// <summary>Whether the site is only being tried out, so that all routes take the probe's colour.</summary>
    public bool IsProbe { get; init; }

    /// <summary>Returns, by demand point, the angle at which its route leaves.</summary>
    public Dictionary<int, double> Draw(Drawing drawing)
    {
        Dictionary<int, double> headings = [];
        if (answer.Trips.Count == 0)
        {
            return headings;
        }

        bool canRedraw = demand.Shown.Length <= MostRectilinearRoutes && problem.Clearance == 0;
        RectilinearRoutes? rectilinear = canRedraw ? new(problem, answer.Sites) : null;
        ArcAligner arcs = new(problem);
        RouteFlows flows = new();
        foreach (int k in demand.Shown)
        {
            var (point, trip) = (problem.Demand[k], answer.Trips[k]);
            if (!demand.IsServed(k) || trip.Route() is not { IsEmpty: false, Coordinates: var route })
            {
                continue;
            }

            var line = rectilinear is not null && TravelsByL1(k) ? RedrawOverGround(trip, route, rectilinear.Along)
                : arcs.HasCircles ? RedrawOverGround(trip, route, arcs.Align)
                : [.. route];
            headings[k] = Heading(line);
            flows.Add(line, demand.Sizes[k], Colour(k), dashed: demand.Repels(k));
            if (!IsProbe && trip.From != point.At)
            {
                LineString move = new([point.At.ToCoordinate(), trip.From.ToCoordinate()]);
                drawing.Add("demand", Depth.Routes, Theme.Moved, move);
            }
        }

        flows.Draw(drawing, "routes");
        if (headings.Count > 0)
        {
            AddLegend(drawing, [.. headings.Keys], canRedraw);
        }

        return headings;
    }

    private static double Heading(List<Coordinate> line) =>
        line is [var start, var next, ..] ? Math.Round(Math.Atan2(next.Y - start.Y, next.X - start.X), 1) : 0;

    /// <summary>Redraws the parts of a route between its links. Those along links stay as they are.</summary>
    private List<Coordinate> RedrawOverGround(
        Trip trip, Coordinate[] route, Func<Coordinate[], List<Coordinate>> redraw)
    {
        var legs = problem.HasLinks() ? trip.Links() : [];
        var onLinks = legs.Select(leg => leg.Path.Coordinates).SelectMany(path => path.Zip(path.Skip(1))).ToHashSet();
        List<Coordinate> line = [];
        int start = 0;
        for (int k = 1; k <= route.Length; k++)
        {
            if (k == route.Length || onLinks.Contains((route[k - 1], route[k])))
            {
                line.AddRange(redraw(route[start..k]));
                start = k;
            }
        }

        return line;
    }

    private void AddLegend(Drawing drawing, List<int> routed, bool canRedraw)
    {
        string taut = !canRedraw && routed.Exists(TravelsByL1) ? " drawn taut;" : "";
        string swatch = Symbols.Route(labels.AreNumbered ? Theme.Muted : Theme.Route);
        drawing.AddLegend("routes", swatch, $"Route,{taut} wider with more flow");
        if (routed.Exists(SetsWorstCost))
        {
            drawing.AddLegend("routes", new Style(Theme.Ink, 3), "Trip that sets the worst cost");
        }

        if (routed.Exists(demand.Repels))
        {
            drawing.AddLegend("routes", new Style(Theme.Repelling, 2, Dash: "4 5"), "Way from a repelling point");
        }

        if (drawing.Layers.Exists(layer => layer.Style == Theme.Moved))
        {
            drawing.AddLegend("demand", Theme.Moved, "Moved to where it can be reached");
        }
    }

    private string Colour(int point) =>
        IsProbe ? Theme.Probe : SetsWorstCost(point) ? Theme.Ink : demand.Colour(point, Theme.Route);

    private bool TravelsByL1(int point)
    {
        Metric? ofFirstCriterion = problem.Criteria is [var first, ..] ? first.Metric : null;
        return (problem.Demand[point].Metric ?? ofFirstCriterion ?? problem.Metric).Equals(Metric.L1);
    }

    private bool SetsWorstCost(int point) =>
        problem.Objective == Objective.Center
        && !labels.AreNumbered
        && demand.Cost(point) >= answer.Value - (WorstCostTolerance * Math.Abs(answer.Value ?? 0));
}
