namespace Varignon.Web.Pictures;

/// <summary>Merges routes into stretches that know how much weight travels on them, and draws those wider that carry more.</summary>
internal sealed class RouteFlows
{
    private readonly Dictionary<Stretch, double> flows = [];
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
                Stretch stretch = new(route[order < 0 ? k - 1 : k].ToPosition(), route[order < 0 ? k : k - 1].ToPosition(), colour, dashed);
                flows[stretch] = flows.GetValueOrDefault(stretch) + weight;
            }
        }
    }

    /// <summary>The stretches with their flows. Those that overlap along an axis are cut where any of them ends, and added up.</summary>
    public IEnumerable<(Stretch Stretch, double Flow)> Merged()
    {
        var alongAxis = flows.ToLookup(entry => entry.Key.From.X == entry.Key.To.X || entry.Key.From.Y == entry.Key.To.Y);
        foreach (var (stretch, flow) in alongAxis[false])
        {
            yield return (stretch, flow);
        }

        foreach (var line in alongAxis[true].GroupBy(entry => entry.Key.From.X == entry.Key.To.X
            ? entry.Key with { From = new(entry.Key.From.X, 0), To = new(entry.Key.From.X, 1) }
            : entry.Key with { From = new(0, entry.Key.From.Y), To = new(1, entry.Key.From.Y) }))
        {
            var ends = line.SelectMany(entry => new (Position At, double Flow, int Count)[] { (entry.Key.From, entry.Value, 1), (entry.Key.To, -entry.Value, -1) })
                .OrderBy(end => (end.At.X, end.At.Y)).ToList();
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
        double most = merged.Count > 0 ? merged.Max(entry => entry.Flow) : 0, least = merged.Count > 0 ? merged.Min(entry => entry.Flow) : 0;

        // Thousands of routes must be faint, or they would paint over the map.
        double crowd = Math.Clamp(Math.Log10(Math.Max(1, routes) / 30.0) / 2, 0, 1);
        double faintest = Math.Max(0.02, double.Lerp(0.75, 0.13, crowd) * Math.Min(1, 2500.0 / routes));
        double thinnest = double.Lerp(1, 0.5, crowd), widest = most > 4 * least ? 6 : most > least ? 4.5 : double.Lerp(2, 0.5, crowd);
        foreach (var group in merged.GroupBy(entry => StyleOf(entry.Stretch, most > 0 ? entry.Flow / most : 0)).OrderBy(group => (group.Key.Stroke == Theme.Ink, group.Key.Width)))
        {
            // Lines of one figure do not darken each other, so faint ones are dealt out to several. A crowded way then shows.
            int figures = group.Key.Opacity < 0.5 ? 16 : 1;
            foreach (var hand in group.Index().GroupBy(entry => entry.Index % figures, entry => entry.Item.Stretch))
            {
                drawing.Add(key, Depth.Routes, group.Key, new MultiLineString([.. hand.Select(stretch => new LineString([stretch.From.ToCoordinate(), stretch.To.ToCoordinate()]))]));
            }
        }

        Style StyleOf(Stretch stretch, double share)
        {
            double width = Math.Round(4 * double.Lerp(thinnest, widest, Math.Pow(share, 0.75))) / 4;
            double opacity = Math.Round(double.Lerp(faintest, 0.8, Math.Clamp((width - thinnest) / 2, 0, 1)), 2);
            return stretch.Dashed ? new(stretch.Colour, Math.Min(width, 2), opacity, Dash: "5 6") : stretch.Colour == Theme.Ink ? new(Theme.Ink, width + 0.5) : new(stretch.Colour, width, opacity);
        }
    }

    internal readonly record struct Stretch(Position From, Position To, string Colour, bool Dashed);
}
