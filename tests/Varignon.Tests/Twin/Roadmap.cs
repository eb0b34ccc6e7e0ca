namespace Varignon.Tests.Twin;

/// <summary>Shortest distances by Dijkstra's method, on the graph of all steps between corners, all tangents and all arcs.</summary>
internal sealed class Roadmap
{
    private readonly Dictionary<Spot, int> firstNode = [];
    private readonly List<Spot> spots = [];
    private readonly List<List<Link>> accessEdges = [];
    private readonly Dictionary<Circle, Spot[]> rims = [];
    private readonly double hair;

    public Roadmap(Figure[] barriers, Figure? footprint, IEnumerable<Vec> sources, double hair)
    {
        (Sight, this.hair) = (new(barriers, footprint, sources, hair), hair);
        Sight.Corners.ForEach(Add);
        Spot[] corners = [.. Sight.Corners.Where(c => c.Sides > 0)];
        foreach (var (k, a) in corners.Index())
        {
            foreach (var b in corners.Take(k).Concat(Sight.Discs.SelectMany(disc => Tangents(a.At, disc)).Select(Node)))
            {
                Join(a, b);
            }
        }

        foreach (var (k, a) in Sight.Discs.Index())
        {
            foreach (var b in Sight.Discs.Take(k))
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

        foreach (var disc in Sight.Discs)
        {
            var rim = rims[disc] = [.. spots.Where(s => Sight.IsOn(disc, s.At)).OrderBy(s => (s.At - disc.Center).Angle)];
            foreach (var (a, b) in rim.Zip(rim.Skip(1).Concat(rim.Take(1))))
            {
                Join(a, b, Sight.Arc(disc, a, b), default, disc.Radius * Sight.Sweep(disc, a.At, b.At));
            }
        }
    }

    public Sight Sight { get; }

    /// <summary>The distance to every node from one of the sources, which may leave on any of its sides.</summary>
    public Spread From(Vec source, Metric metric)
    {
        if (Sight.Discs.Length > 0 && !metric.Equals(Metric.L2))
        {
            throw new NotSupportedException("The twin measures arcs under l2 only.");
        }

        double[] distance = [.. accessEdges.Select(_ => double.PositiveInfinity)];
        var start = Sight.Locate(source);
        var queue = new PriorityQueue<int, double>(Enumerable.Range(firstNode[start], start.Sides).Select(node => (node, 0.0)));
        while (queue.TryDequeue(out int node, out double reached))
        {
            if (reached < distance[node])
            {
                distance[node] = reached;
                queue.EnqueueRange(accessEdges[node].Select(access => (access.Node, reached + access.Cost(metric))));
            }
        }

        return new(metric, distance);
    }

    /// <summary>For each side of a site, the last steps that reach it. A site in a barrier has no sides.</summary>
    public List<Link>[] Arrivals(Vec at)
    {
        var site = Sight.Locate(at);
        if (site.Sides == 0 || firstNode.ContainsKey(site))
        {
            return [.. Enumerable.Range(0, site.Sides).Select(side => new List<Link> { new(firstNode[site] + side, default, 0) })];
        }

        List<Link>[] arrivals = [.. Enumerable.Range(0, site.Sides).Select(_ => new List<Link>())];
        foreach (var corner in Sight.Corners)
        {
            foreach (var (from, to) in Sight.Straight(corner, site))
            {
                arrivals[to].Add(new(firstNode[corner] + from, at - corner.At, 0));
            }
        }

        foreach (var (disc, rim) in rims.Where(r => r.Value.Length > 0))
        {
            foreach (var touch in Sight.IsOn(disc, at) ? [site] : Tangents(at, disc).Select(t => Sight.Locate(t, disc)))
            {
                Spot before = rim.MinBy(s => Sight.Sweep(disc, s.At, touch.At))!, after = rim.MinBy(s => Sight.Sweep(disc, touch.At, s.At))!;
                var arcs = Sight.Arc(disc, before, touch).Select(s => (Node: firstNode[before] + s.From, Side: s.To, Angle: Sight.Sweep(disc, before.At, touch.At)))
                    .Concat(Sight.Arc(disc, touch, after).Select(s => (Node: firstNode[after] + s.To, Side: s.From, Angle: Sight.Sweep(disc, touch.At, after.At))))
                    .Concat(rim.Where(s => s.Sides == 1 && s.At.To(touch.At) <= hair).Select(s => (Node: firstNode[s], Side: 0, Angle: 0.0)));
                foreach (var (from, to) in touch == site ? Enumerable.Range(0, site.Sides).Select(side => (side, side)) : Sight.Straight(touch, site))
                {
                    arrivals[to].AddRange(arcs.Where(arc => arc.Side == from).Select(arc => new Link(arc.Node, at - touch.At, disc.Radius * arc.Angle)));
                }
            }
        }

        return arrivals;
    }

    /// <summary>The unit vectors whose product with <paramref name="step"/> is <paramref name="reach"/>, unless the two coincide.</summary>
    private Vec[] Normals(Vec step, double reach)
    {
        double length = step.Length, aside = Math.Sqrt((length - reach) * (length + reach));
        return length <= Math.Abs(reach) + hair ? [] : [new Vec(reach, aside).Turned(step) / (length * length), new Vec(reach, -aside).Turned(step) / (length * length)];
    }

    private IEnumerable<Vec> Tangents(Vec from, Circle disc) => Normals(from - disc.Center, disc.Radius).Select(normal => disc.Center + (normal * disc.Radius));

    private Spot Node(Vec at)
    {
        var spot = spots.Find(s => s.At.To(at) <= hair) ?? Sight.Locate(at);
        if (!firstNode.ContainsKey(spot))
        {
            Add(spot);
        }

        return spot;
    }

    private void Add(Spot spot)
    {
        spots.Add(spot);
        firstNode[spot] = accessEdges.Count;
        accessEdges.AddRange(Enumerable.Range(0, spot.Sides).Select(_ => new List<Link>()));
    }

    private void Join(Spot a, Spot b) => Join(a, b, a == b ? [] : Sight.Straight(a, b), b.At - a.At, 0);

    private void Join(Spot a, Spot b, (int From, int To)[] sides, Vec step, double arc)
    {
        foreach (var (from, to) in sides)
        {
            accessEdges[firstNode[a] + from].Add(new(firstNode[b] + to, step, arc));
            accessEdges[firstNode[b] + to].Add(new(firstNode[a] + from, -step, arc));
        }
    }

    /// <summary>An arc and a straight step, with the node at their far end.</summary>
    public sealed record Link(int Node, Vec Step, double Arc)
    {
        public double Cost(Metric metric) => Arc + Step.Cost(metric);
    }

    /// <summary>One source's distance to every node.</summary>
    public sealed record Spread(Metric Metric, double[] Distance)
    {
        /// <summary>The distance to one side of a site; infinite if there is no way.</summary>
        public double To(List<Link> arrivals)
        {
            double least = double.PositiveInfinity;
            foreach (var access in arrivals)
            {
                least = Distance[access.Node] < least ? Math.Min(least, Distance[access.Node] + access.Cost(Metric)) : least;
            }

            return least;
        }
    }
}
