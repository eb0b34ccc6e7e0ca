using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The links as part of the tangent graph, by that graph's numbers.</summary>
/// <remarks>Links come first among a node's edges. The edge back along a one-way link costs infinitely much.</remarks>
internal sealed class LinkGraph
{
    /// <summary>With more nodes, landmarks reach the wedges along the mesh, and entries do not list them.</summary>
    private const int FewNodes = 500;

    /// <summary>About 1.5 GB in the finished graph.</summary>
    private const long MostGroundEdges = 50_000_000;
    private readonly int count;

    /// <summary>For each node: its links, and whether it is their start.</summary>
    private readonly CsrArray<(LinkEdge Edge, bool IsStart)> linksAt;
    private long groundEdges;

    /// <summary>Adds the links' nodes to <paramref name="at"/>.</summary>
    public LinkGraph(FreeSpace space, List<Vec> at, IReadOnlyList<Gauge> gauges, Workers workers)
    {
        (First, count) = (at.Count, space.Links.Nodes.Count);
        at.AddRange(space.Links.Nodes.Select(node => node.At));
        Entries = new(space, gauges, workers);
        var ends = Entries.Edges.SelectMany(edge => new[] { (edge.From, (edge, true)), (edge.To, (edge, false)) });
        linksAt = CsrArray<(LinkEdge, bool)>.Group(count, [.. ends]);
    }

    /// <summary>The number of the first node.</summary>
    public int First { get; }

    public LinkEntries Entries { get; }

    public bool ListsWedges => count <= FewNodes || Entries.MeshPaths is null;

    /// <summary>The nodes at which a link is entered or left.</summary>
    public IEnumerable<int> EntryNodes => Enumerable.Range(First, count).Where(node => PlaceOf(node) is not null);

    public LocatedPoint? PlaceOf(int node) => Entries.PlaceOf(node - First);

    /// <summary>The entries that are worth a leg to or from a place that has just been traced.</summary>
    public List<int> SeenFrom(Vec place, VisibilityTracer traced) =>
        Entries.SeenFrom(place, traced).ConvertAll(node => First + node);

    /// <summary>The same for an entry. Several threads may ask at once.</summary>
    public List<int> EntriesSeenBy(int entry, VisibilityTracer traced)
    {
        List<int> others = SeenFrom(PlaceOf(entry)!.Value.At, traced);
        others.Remove(entry);
        return Interlocked.Add(ref groundEdges, others.Count) <= MostGroundEdges ? others : throw new InputException(
            "The roads have so many vertices in sight of each other that their legs cannot be held. "
            + "Simplify the roads, or leave out those that are little faster than open ground.");
    }

    /// <summary>Completes the straight edges: the links, and each leg to an entry in both directions.</summary>
    /// <param name="traced">What each node saw. An entry has corners, and then entries in rising order.</param>
    public CsrArray<int> WithAllEdges(CsrArray<int> traced)
    {
        List<(int, int)> all = new(traced.Items.Length);
        for (int node = 0; node < First + count; node++)
        {
            foreach (var (edge, isStart) in node < First ? [] : linksAt[node - First])
            {
                all.Add((node, First + (isStart ? edge.To : edge.From)));
            }

            foreach (int next in traced[node])
            {
                // A leg between entries is of use only if it is at both of its ends.
                if (node < First || next < First || EntriesOf(traced[next]).BinarySearch(node) >= 0)
                {
                    all.Add((node, next));
                }

                if (node >= First && next < First)
                {
                    all.Add((next, node));
                }
            }
        }

        return CsrArray<int>.Group(First + count, all);
    }

    /// <summary>A copy of the edges' costs over ground, with those of the links put in.</summary>
    public double[] WithLinkCosts(double[] overGround, CsrArray<int> edges, bool against)
    {
        double[] costs = [.. overGround];
        for (int node = 0; node < count; node++)
        {
            int number = edges.First[First + node];
            foreach (var (edge, isStart) in linksAt[node])
            {
                costs[number++] = edge.IsOneWay && isStart == against ? double.PositiveInfinity : edge.Cost;
            }
        }

        return costs;
    }

    /// <summary>The cheapest link that leads from one node to another; null if there is none.</summary>
    public (LinkEdge Edge, bool IsAsDrawn)? Between(int from, int to)
    {
        (LinkEdge Edge, bool IsAsDrawn)? best = null;
        foreach (var (edge, isStart) in from >= First && from < First + count ? linksAt[from - First] : [])
        {
            bool leadsThere = First + (isStart ? edge.To : edge.From) == to && (isStart || !edge.IsOneWay);
            best = leadsThere && !(best?.Edge.Cost <= edge.Cost) ? (edge, isStart) : best;
        }

        return best;
    }

    /// <summary>Lowers the wedges' distances to a goal, given those of all the graph's nodes.</summary>
    public void Lower(Span<double> fromWedges, double[] fromNodes) =>
        Entries.MeshPaths?.Lower(fromWedges, fromNodes.AsSpan(First, count));

    /// <summary>The part of an entry's edges that follows those to corners.</summary>
    private ReadOnlySpan<int> EntriesOf(ReadOnlySpan<int> edges)
    {
        int low = 0;
        for (int high = edges.Length; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = edges[middle] < First ? (middle + 1, high) : (low, middle);
        }

        return edges[low..];
    }
}
