namespace Varignon.Tests.Twin;

/// <summary>
/// Shortest distances by Dijkstra's method, on the graph of all steps between corners, all tangents and all arcs,
/// and the ways along links.
/// </summary>
internal sealed class Roadmap
{
    private readonly Dictionary<SidedPoint, int> firstNode = [];
    private readonly List<SidedPoint> points = [];
    private readonly List<List<Link>> links = [];
    private readonly Dictionary<Circle, SidedPoint[]> rims = [];
    private readonly double tolerance;

    public Roadmap(Figure[] barriers, Figure? footprint, IEnumerable<Vec> sources, double tolerance)
    {
        (Oracle, this.tolerance) = (new(barriers, footprint, sources, tolerance), tolerance);
        Oracle.Corners.ForEach(Add);
        SidedPoint[] corners = [.. Oracle.Corners.Where(c => c.Sides > 0)];
        foreach (var (k, a) in corners.Index())
        {
            var tangentPoints = Oracle.Discs.SelectMany(disc => Tangents(a.At, disc)).Select(Node);
            foreach (var b in corners.Take(k).Concat(tangentPoints))
            {
                Join(a, b);
            }
        }

        foreach (var (k, a) in Oracle.Discs.Index())
        {
            foreach (var b in Oracle.Discs.Take(k))
            {
                foreach (double radius in new[] { b.Radius, -b.Radius })
                {
                    foreach (var normal in Normals((Vec)b.Center - a.Center, a.Radius - radius))
                    {
                        Join(Node(a.Center + (normal * a.Radius)), Node(b.Center + (normal * radius)));
                    }
                }
            }
        }

        foreach (var disc in Oracle.Discs)
        {
            var onCircle = points.Where(point => Oracle.IsOn(disc, point.At));
            var rim = rims[disc] = [.. onCircle.OrderBy(point => (point.At - disc.Center).Angle)];
            foreach (var (a, b) in rim.Zip(rim.Skip(1).Concat(rim.Take(1))))
            {
                double length = disc.Radius * Oracle.AngleBetween(disc, a.At, b.At);
                Join(a, b, VisibilityOracle.Arc(disc, a, b), default, length);
            }
        }
    }

    public VisibilityOracle Oracle { get; }

    /// <summary>Adds a way from each side of one corner to each side of another, also in a barrier.</summary>
    public void Lead(Vec from, Vec to, double cost)
    {
        int[] ends = NodesAt(to);
        foreach (int start in NodesAt(from))
        {
            links[start].AddRange(ends.Select(end => new Link(end, default, cost)));
        }

        int[] NodesAt(Vec at)
        {
            var corner = Oracle.Locate(at);
            return [.. Enumerable.Range(firstNode[corner], Math.Max(1, corner.Sides))];
        }
    }

    /// <summary>The distance to every node from one of the sources, which may leave on any of its sides.</summary>
    public SourceDistances From(Vec source, Metric metric)
    {
        if (Oracle.Discs.Length > 0 && !metric.Equals(Metric.L2))
        {
            throw new NotSupportedException("The twin measures arcs under l2 only.");
        }

        double[] distance = [.. links.Select(_ => double.PositiveInfinity)];
        var start = Oracle.Locate(source);
        var startNodes = Enumerable.Range(firstNode[start], start.Sides);
        var queue = new PriorityQueue<int, double>(startNodes.Select(node => (node, 0.0)));
        Array.ForEach([.. startNodes], node => distance[node] = 0);
        while (queue.TryDequeue(out int node, out double reached))
        {
            foreach (var link in reached == distance[node] ? links[node] : [])
            {
                if (reached < distance[link.Node] && reached + link.Cost(metric) < distance[link.Node])
                {
                    distance[link.Node] = reached + link.Cost(metric);
                    queue.Enqueue(link.Node, distance[link.Node]);
                }
            }
        }

        return new(metric, distance);
    }

    /// <summary>For each side of a site, the last steps that reach it. A site in a barrier has no sides.</summary>
    public List<Link>[] Arrivals(Vec at)
    {
        var site = Oracle.Locate(at);
        var sides = Enumerable.Range(0, site.Sides);
        if (site.Sides == 0 || firstNode.ContainsKey(site))
        {
            return [.. sides.Select(side => new List<Link> { new(firstNode[site] + side, default, 0) })];
        }

        List<Link>[] arrivals = [.. sides.Select(_ => new List<Link>())];
        foreach (var corner in Oracle.Corners)
        {
            foreach (var (from, to) in Oracle.Straight(corner, site))
            {
                arrivals[to].Add(new(firstNode[corner] + from, at - corner.At, 0));
            }
        }

        foreach (var (disc, rim) in rims.Where(r => r.Value.Length > 0))
        {
            var touches = Oracle.IsOn(disc, at) ? [site] : Tangents(at, disc).Select(t => Oracle.Locate(t, disc));
            foreach (var touch in touches)
            {
                var steps = touch == site ? sides.Select(side => (side, side)) : Oracle.Straight(touch, site);
                foreach (var (from, to) in steps)
                {
                    var arcs = ArcsTo(touch, disc, rim).Where(arc => arc.Side == from);
                    arrivals[to].AddRange(arcs.Select(arc => new Link(arc.Node, at - touch.At, arc.Length)));
                }
            }
        }

        return arrivals;
    }

    /// <summary>The arcs to a point of a circle from the nodes next to it, and the side that each reaches.</summary>
    private IEnumerable<(int Node, int Side, double Length)> ArcsTo(SidedPoint touch, Circle disc, SidedPoint[] rim)
    {
        double Angle(SidedPoint from, SidedPoint to) => Oracle.AngleBetween(disc, from.At, to.At);
        var before = rim.MinBy(point => Angle(point, touch))!;
        var after = rim.MinBy(point => Angle(touch, point))!;
        var anticlockwise = VisibilityOracle.Arc(disc, before, touch)
            .Select(step => (firstNode[before] + step.From, step.To, disc.Radius * Angle(before, touch)));
        var clockwise = VisibilityOracle.Arc(disc, touch, after)
            .Select(step => (firstNode[after] + step.To, step.From, disc.Radius * Angle(touch, after)));
        var coincident = rim.Where(point => point.Sides == 1 && point.At.To(touch.At) <= tolerance)
            .Select(point => (firstNode[point], 0, 0.0));
        return anticlockwise.Concat(clockwise).Concat(coincident);
    }

    /// <summary>
    /// The unit vectors whose product with <paramref name="step"/> is <paramref name="reach"/>, unless the two
    /// coincide.
    /// </summary>
    private Vec[] Normals(Vec step, double reach)
    {
        double length = step.Length;
        if (length <= Math.Abs(reach) + tolerance)
        {
            return [];
        }

        double aside = Math.Sqrt((length - reach) * (length + reach));
        Vec Normal(double across) => new Vec(reach, across).Turned(step) / (length * length);
        return [Normal(aside), Normal(-aside)];
    }

    private IEnumerable<Vec> Tangents(Vec from, Circle disc) =>
        Normals(from - disc.Center, disc.Radius).Select(normal => disc.Center + (normal * disc.Radius));

    private SidedPoint Node(Vec at)
    {
        var point = points.Find(s => s.At.To(at) <= tolerance) ?? Oracle.Locate(at);
        if (!firstNode.ContainsKey(point))
        {
            Add(point);
        }

        return point;
    }

    private void Add(SidedPoint point)
    {
        points.Add(point);
        firstNode[point] = links.Count;
        links.AddRange(Enumerable.Range(0, Math.Max(1, point.Sides)).Select(_ => new List<Link>()));
    }

    private void Join(SidedPoint a, SidedPoint b) => Join(a, b, a == b ? [] : Oracle.Straight(a, b), b.At - a.At, 0);

    private void Join(SidedPoint a, SidedPoint b, (int From, int To)[] sides, Vec step, double arc)
    {
        foreach (var (from, to) in sides)
        {
            links[firstNode[a] + from].Add(new(firstNode[b] + to, step, arc));
            links[firstNode[b] + to].Add(new(firstNode[a] + from, -step, arc));
        }
    }

    /// <summary>An arc or a way, and a straight step, with the node at their far end.</summary>
    public sealed record Link(int Node, Vec Step, double Arc)
    {
        public double Cost(Metric metric) => Arc + Step.Cost(metric);
    }

    /// <summary>One source's distance to every node.</summary>
    public sealed record SourceDistances(Metric Metric, double[] Distance)
    {
        /// <summary>The distance to one side of a site; infinite if there is no way.</summary>
        public double To(List<Link> arrivals)
        {
            double least = double.PositiveInfinity;
            foreach (var link in arrivals)
            {
                least = Distance[link.Node] < least ? Math.Min(least, Distance[link.Node] + link.Cost(Metric)) : least;
            }

            return least;
        }
    }
}
