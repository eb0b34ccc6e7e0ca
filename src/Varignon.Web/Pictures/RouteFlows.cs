namespace Varignon.Web.Pictures;

/// <summary>Merges routes into segments, and draws each as wide as the weight that travels on it.</summary>
internal sealed class RouteFlows
{
    private readonly Dictionary<Segment, double> flows = [];
    private int routes;

    /// <summary>Adds a route. Those of different colours, and dashed ones, are kept apart.</summary>
    public void Add(IReadOnlyList<Coordinate> route, double weight, string colour, bool dashed)
    {
        routes++;
        for (int k = 1; k < route.Count; k++)
        {
            int order = route[k - 1].CompareTo(route[k]);
            if (order != 0)
            {
                var (from, to) = order < 0 ? (route[k - 1], route[k]) : (route[k], route[k - 1]);
                Segment segment = new(from.ToPosition(), to.ToPosition(), colour, dashed);
                flows[segment] = flows.GetValueOrDefault(segment) + weight;
            }
        }
    }

    /// <summary>The segments with their flows.</summary>
    /// <remarks>Those that overlap along an axis are cut where any of them ends, and added up.</remarks>
    public IEnumerable<(Segment Segment, double Flow)> Merged()
    {
        var alongAxis = flows.ToLookup(entry => entry.Key.IsVertical || entry.Key.IsHorizontal);
        foreach (var (segment, flow) in alongAxis[false])
        {
            yield return (segment, flow);
        }

        foreach (var line in alongAxis[true].GroupBy(entry => entry.Key.AxisLine))
        {
            var ends = line
                .SelectMany(entry => new (Position At, double Flow, int Count)[]
                {
                    (entry.Key.From, entry.Value, 1),
                    (entry.Key.To, -entry.Value, -1),
                })
                .OrderBy(end => (end.At.X, end.At.Y))
                .ToList();
            var (flow, open) = (0.0, 0);
            for (int k = 0; k + 1 < ends.Count; k++)
            {
                (flow, open) = (flow + ends[k].Flow, open + ends[k].Count);
                if (open > 0 && ends[k].At != ends[k + 1].At)
                {
                    yield return (line.Key with { From = ends[k].At, To = ends[k + 1].At }, Math.Max(0, flow));
                }
            }
        }
    }

    public void Draw(Drawing drawing, string key)
    {
        var merged = Merged().ToList();
        double most = merged.Count > 0 ? merged.Max(entry => entry.Flow) : 0;
        double least = merged.Count > 0 ? merged.Min(entry => entry.Flow) : 0;

        // Thousands of routes must be faint, or they would paint over the map.
        double crowding = Theme.Crowding(routes);
        double faintest = Math.Max(0.02, double.Lerp(0.75, 0.13, crowding) * Math.Min(1, 2500.0 / routes));
        double thinnest = double.Lerp(1, 0.5, crowding);
        double widest = most > 4 * least ? 6 : most > least ? 4.5 : double.Lerp(2, 0.5, crowding);
        var byStyle = merged
            .GroupBy(entry => StyleOf(entry.Segment, most > 0 ? entry.Flow / most : 0))
            .OrderBy(group => (group.Key.Stroke == Theme.Ink, group.Key.Width));
        foreach (var group in byStyle)
        {
            // Lines of one figure do not darken each other, so faint ones are spread over several.
            int figures = group.Key.Opacity < 0.5 ? 16 : 1;
            foreach (var figure in group.Index().GroupBy(entry => entry.Index % figures, entry => entry.Item.Segment))
            {
                MultiLineString lines = new([.. figure.Select(segment => segment.ToLine())]);
                drawing.Add(key, Depth.Routes, group.Key, lines);
            }
        }

        Style StyleOf(Segment segment, double share)
        {
            double width = Math.Round(4 * double.Lerp(thinnest, widest, Math.Pow(share, 0.75))) / 4;
            double opacity = Math.Round(double.Lerp(faintest, 0.8, Math.Clamp((width - thinnest) / 2, 0, 1)), 2);
            return segment switch
            {
                { Dashed: true } => new(segment.Colour, Math.Min(width, 2), opacity, Dash: "5 6"),
                { Colour: Theme.Ink } => new(Theme.Ink, width + 0.5),
                _ => new(segment.Colour, width, opacity),
            };
        }
    }

    internal readonly record struct Segment(Position From, Position To, string Colour, bool Dashed)
    {
        public bool IsVertical => From.X == To.X;

        public bool IsHorizontal => From.Y == To.Y;

        /// <summary>The same for all segments of one style on one vertical or horizontal line.</summary>
        public Segment AxisLine => IsVertical
            ? this with { From = new(From.X, 0), To = new(From.X, 1) }
            : this with { From = new(0, From.Y), To = new(1, From.Y) };

        public LineString ToLine() => new([From.ToCoordinate(), To.ToCoordinate()]);
    }
}
