using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>Where the links are entered from the ground, and which ground legs to them can be of use.</summary>
/// <remarks>It serves the gauges that it was made for, since what the links beat depends on them.</remarks>
internal sealed class LinkEntries
{
    private const int EdgesPerJob = 256;
    private readonly FreeSpace space;
    private readonly List<LinkNode> nodes;
    private readonly double cheapest, dearest;
    private readonly bool[] isUsed;
    private readonly CsrArray<int> byTriangle;

    /// <summary>For each node: the nodes that a two-way link joins it to, and at what cost.</summary>
    private readonly CsrArray<(int Node, double Cost)> neighbours;

    public LinkEntries(FreeSpace space, IReadOnlyList<Gauge> gauges, Workers workers)
    {
        (this.space, nodes) = (space, space.Links.Nodes);
        (cheapest, dearest) = (gauges.Min(gauge => gauge.Least), gauges.Max(gauge => gauge.Most));
        PerWorker<VisibilityTracer> tracers = new(workers, () => VisibilityTracer.For(space));
        List<LinkEdge> all = space.Links.Edges;
        List<LinkEdge>[] ofUse = workers.Ranges(all.Count, EdgesPerJob, (from, to, worker) =>
            all[from..to].FindAll(edge => IsOfUse(edge, tracers[worker])));
        Edges = [.. ofUse.SelectMany(edges => edges)];

        isUsed = new bool[nodes.Count];
        List<(int, (int, double))> joined = [];
        foreach (LinkEdge edge in Edges)
        {
            isUsed[edge.From] = isUsed[edge.To] = true;
            if (!edge.IsOneWay)
            {
                joined.AddRange((edge.From, (edge.To, edge.Cost)), (edge.To, (edge.From, edge.Cost)));
            }
        }

        neighbours = CsrArray<(int, double)>.Group(nodes.Count, joined);
        int[] entries = [.. Enumerable.Range(0, nodes.Count).Where(node => PlaceOf(node) is not null)];
        var inTriangles =
            from node in entries
            from triangle in space.Locator.Fan(PlaceOf(node)!.Value, [])
            select (triangle, node);
        byTriangle = CsrArray<int>.Group(space.Mesh.Count, [.. inTriangles]);
        if (entries.Length > 0 && space.Links.LeastPace < cheapest && !space.Circles.IsExact)
        {
            MeshPaths = new(space, dearest);
            Limit = MeshPaths.Limit(entries, cheapest, workers);
        }
    }

    /// <summary>The links' edges, less those that walking beside them matches.</summary>
    public LinkEdge[] Edges { get; }

    /// <summary>Null unless some link is faster than the ground.</summary>
    public MeshPaths? MeshPaths { get; }

    public SightLimit? Limit { get; }

    /// <summary>Where a node is entered; null if it is in a barrier, or no edge of use meets it.</summary>
    public LocatedPoint? PlaceOf(int node) => isUsed[node] ? nodes[node].Place : null;

    /// <summary>The entries that a traced place sees, in rising order, less those that a neighbour beats.</summary>
    public List<int> SeenFrom(Vec place, VisibilityTracer traced)
    {
        HashSet<int> seen = [];
        for (int visit = 0; visit < traced.Visits.Count; visit++)
        {
            foreach (int node in byTriangle[traced.Visits[visit]])
            {
                _ = traced.Sees(visit, nodes[node].At) && seen.Add(node);
            }
        }

        List<int> kept = [.. seen.Where(node => !IsBeaten(place, node, seen))];
        kept.Sort();
        return kept;
    }

    /// <summary>Whether the leg between a place and an entry costs more, both ways, than that by a neighbour.</summary>
    private bool IsBeaten(Vec place, int node, HashSet<int> seen)
    {
        double straight = cheapest * place.DistanceTo(nodes[node].At) * (1 - Tolerances.LinkAdvantage);
        foreach (var (other, cost) in neighbours[node])
        {
            if ((dearest * place.DistanceTo(nodes[other].At)) + cost < straight && seen.Contains(other))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsOfUse(LinkEdge edge, VisibilityTracer tracer)
    {
        (LinkNode from, LinkNode to) = (nodes[edge.From], nodes[edge.To]);
        if (edge.Cost < dearest * from.At.DistanceTo(to.At) || (from.Place, to.Place) is not ({ } start, { } end))
        {
            return true;
        }

        tracer.Focus = Box.Of(end.At).Grown(space.Frame.BoundaryTolerance);
        tracer.From(start);
        List<int> fan = space.Locator.Fan(end, []);
        return !tracer.Visits.Where((triangle, visit) => fan.Contains(triangle) && tracer.Sees(visit, end.At)).Any();
    }
}
