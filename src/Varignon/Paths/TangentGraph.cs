using System.Collections.Concurrent;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The points at which a taut path can bend, and the edges between them, tangent at both ends.</summary>
/// <remarks>
/// A taut path is the shortest of its homotopy class under every gauge, so one graph serves all metrics.
/// The nodes are first the corners (reflex wedges, the wedges at passages, then the nodes of links),
/// and then the points on arcs. At an entry to a link a path may turn any way.
/// </remarks>
internal sealed class TangentGraph
{
    private const int MostCachedGauges = 6;
    private const int CornersPerJob = 256;

    /// <summary>About this many edges are sampled to find a typical cost.</summary>
    private const int SampledEdges = 512;

    /// <summary>With buckets this much shorter than a typical edge, few nodes are scanned twice.</summary>
    private const int BucketsPerEdge = 8;

    /// <summary>A corner whose sides are over 120° apart is blunt: few edges are tangent to it.</summary>
    private const double BluntCosine = -0.5;

    private readonly int[] nodeOf;
    private readonly List<int> wedgeOf = [];
    private readonly bool[] isPassage, isBlunt;
    private readonly ConcurrentDictionary<(Gauge Gauge, bool Against), EdgeWeights> weights = new();
    private readonly double[] lengths;

    /// <param name="space">The free space.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="gauges">With links: the only gauges that it will serve.</param>
    public TangentGraph(FreeSpace space, Workers workers, IReadOnlyList<Gauge>? gauges = null)
    {
        Space = space;
        nodeOf = new int[space.Wedges.Length];
        isPassage = new bool[space.Wedges.Length];
        isBlunt = new bool[space.Wedges.Length];
        List<Vec> at = ChooseCorners();
        Links = space.Links.IsEmpty ? null : new(space, at, gauges ?? [Gauge.Euclidean], workers);
        Corners = at.Count;
        Extents = new Box[Corners];
        PerWorker<VisibilityTracer> tracers = new(workers, NewTracer);
        var found = workers.Ranges(Corners, CornersPerJob, (from, to, worker) => Trace(from, to, tracers[worker]));
        CsrArray<int> straight = CsrArray<int>.Join(Array.ConvertAll(found, f => f.Edges));
        straight = Links?.WithAllEdges(straight) ?? straight;
        VisibleWedges = CsrArray<int>.Join(Array.ConvertAll(found, f => f.BluntWedges));

        List<(int From, (int To, double Length))> others = [];
        void Join(int a, int b, double length)
        {
            others.Add((a, (b, length)));
            others.Add((b, (a, length)));
        }

        space.Passages.ForEach(passage => Join(nodeOf[passage.Item1], nodeOf[passage.Item2], 0));
        Arcs = new(space, found.SelectMany(f => f.Tangents), at, nodeOf, Join, workers);
        At = [.. at];
        CsrArray<(int, double)> curved = CsrArray<(int, double)>.Group(At.Length, others);
        (Edges, lengths) = Merge(straight, curved);

        Vec OutwardOf(int node)
        {
            bool allowsAnyTurn = node >= wedgeOf.Count || isPassage[wedgeOf[node]] || curved[node].Length > 0;
            return allowsAnyTurn ? default : Turns.Outward(space.Wedges[wedgeOf[node]], space.Mesh.Points);
        }

        TurnAfter = Turns.SortEdges(At, Edges, lengths, OutwardOf, workers);
    }

    public FreeSpace Space { get; }

    public Vec[] At { get; }

    /// <summary>How many of the nodes are corners.</summary>
    public int Corners { get; }

    public ArcNodes Arcs { get; }

    /// <summary>Null without links.</summary>
    public LinkGraph? Links { get; }

    /// <summary>For each node: the nodes that it leads to.</summary>
    public CsrArray<int> Edges { get; }

    /// <summary>For each edge: those by which a taut path can go on from its end.</summary>
    public Turn[] TurnAfter { get; }

    /// <summary>For each corner: the wedges that it sees and that few or no edges arrive at.</summary>
    public CsrArray<int> VisibleWedges { get; }

    /// <summary>For each corner: a box round all that it sees.</summary>
    public Box[] Extents { get; }

    /// <summary>The node at a wedge, or −1.</summary>
    public int NodeOf(int wedge) => nodeOf[wedge];

    public VisibilityTracer NewTracer() => VisibilityTracer.For(Space, Links?.Entries.Limit);

    /// <summary>No trip costs less than this share of the straight line.</summary>
    public double LeastShare(Gauge gauge) => Math.Min(1, Space.Links.LeastPace / gauge.Most);

    /// <summary>Traces the directions in which a taut path can leave a corner.</summary>
    public void LookFrom(int corner, VisibilityTracer tracer)
    {
        if (corner >= wedgeOf.Count)
        {
            tracer.From(Links!.PlaceOf(corner)!.Value);
            return;
        }

        Wedge wedge = Space.Wedges[wedgeOf[corner]];
        if (isPassage[wedgeOf[corner]])
        {
            tracer.From(new LocatedPoint(wedge.At, wedge.Edge / 3));
        }
        else
        {
            tracer.From(wedge);
        }
    }

    /// <summary>Adds the access edges of a point that has just been traced.</summary>
    /// <remarks>Its tangent points are numbered from <paramref name="firstTangent"/>.</remarks>
    public void AddAccessEdges(Vec place, VisibilityTracer traced, List<AccessEdge> accessEdges, int firstTangent = 0)
    {
        foreach (int wedge in traced.Wedges)
        {
            if (CanBend(wedge, place))
            {
                accessEdges.Add(new(nodeOf[wedge], -1, place.DistanceTo(At[nodeOf[wedge]])));
            }
        }

        foreach (int entry in Links?.SeenFrom(place, traced) ?? [])
        {
            accessEdges.Add(new(entry, -1, place.DistanceTo(At[entry])));
        }

        for (int k = 0; k < traced.TangentPoints.Count; k++)
        {
            TangentPoint tangent = traced.TangentPoints[k];
            foreach (var (angle, node) in Arcs.Around(tangent))
            {
                double alongArc = Space.Circles.Arcs[tangent.Arc].Disc.Radius * Math.Abs(angle - tangent.Angle);
                accessEdges.Add(new(node, firstTangent + k, tangent.Length + alongArc));
            }
        }
    }

    /// <summary>What it costs to travel an access edge from its point to its node.</summary>
    public double Cost(in AccessEdge access, Vec place, Gauge gauge) =>
        gauge.IsEuclidean ? access.Length : gauge.Length(At[access.Node] - place);

    /// <summary>What the edges cost a trip that follows them.</summary>
    public EdgeWeights WeightsUnder(Gauge gauge) => Weights((gauge, false));

    /// <summary>What they cost a trip that runs against them, for a search that starts at its end.</summary>
    public EdgeWeights WeightsAgainst(Gauge gauge) => Weights((gauge.Reversed, Space.Links.HasOneWay));

    private EdgeWeights Weights((Gauge Gauge, bool Against) key)
    {
        if (weights.TryGetValue(key, out EdgeWeights? known))
        {
            return known;
        }

        return weights.Count < MostCachedGauges ? weights.GetOrAdd(key, Weigh) : Weigh(key);
    }

    private EdgeWeights Weigh((Gauge Gauge, bool Against) key)
    {
        double[] costs = key.Gauge.IsEuclidean ? lengths : CostsUnder(key.Gauge);

        // The mean of the square roots is little swayed by a few long edges.
        double sum = 0, count = 0;
        for (int edge = 0; edge < costs.Length; edge += 1 + (costs.Length / SampledEdges))
        {
            sum += Math.Sqrt(costs[edge]);
            count++;
        }

        double meanRoot = sum / count;
        double step = sum > 0 ? meanRoot * meanRoot / BucketsPerEdge : Space.Frame.Radius;

        // Edges along links are cheaper than those over ground, and shorter too.
        return Links is null
            ? new(costs, step)
            : new(Links.WithLinkCosts(costs, Edges, key.Against), step * LeastShare(key.Gauge) / 2);
    }

    private double[] CostsUnder(Gauge gauge)
    {
        var costs = new double[lengths.Length];
        for (int node = 0; node < At.Length; node++)
        {
            for (int edge = Edges.First[node]; edge < Edges.First[node + 1]; edge++)
            {
                costs[edge] = gauge.Length(At[Edges.Items[edge]] - At[node]);
            }
        }

        return costs;
    }

    private bool CanBend(int wedge, Vec from) =>
        (uint)nodeOf[wedge] < (uint)Corners && (isPassage[wedge] || Space.IsTangent(Space.Wedges[wedge], from));

    private bool IsInsideCircle(Vec p) =>
        Space.Circles.IsExact && Space.Circles.Covering(p, Tolerances.SightInSnaps * Space.Frame.Snap) is not null;

    private double CosineOf(in Wedge w) =>
        (Space.Mesh.Points[w.First] - w.At).Unit.Dot((Space.Mesh.Points[w.Last] - w.At).Unit);

    private List<Vec> ChooseCorners()
    {
        var onArc = new bool[nodeOf.Length];
        Space.Passages.ForEach(passage => isPassage[passage.Item1] = isPassage[passage.Item2] = true);
        Space.Circles.Arcs.ForEach(arc => onArc[arc.StartWedge] = onArc[arc.EndWedge] = true);
        List<Vec> at = [];
        for (int k = 0; k < nodeOf.Length; k++)
        {
            Wedge w = Space.Wedges[k];
            bool bends = isPassage[k] || (Space.IsReflex(w) && !onArc[k]);
            nodeOf[k] = bends && !IsInsideCircle(w.At) ? at.Count : -1;
            isBlunt[k] = nodeOf[k] < 0 || CosineOf(w) < BluntCosine;
            if (nodeOf[k] >= 0)
            {
                at.Add(w.At);
                wedgeOf.Add(k);
            }
        }

        Space.Passages.RemoveAll(passage => nodeOf[passage.Item1] < 0);
        return at;
    }

    /// <summary>Finds what a range of corners sees.</summary>
    private TracedCorners Trace(int from, int to, VisibilityTracer tracer)
    {
        CsrArray<int>.Batch edges = new(), bluntWedges = new();
        List<(int, TangentPoint)> tangents = [];
        for (int corner = from; corner < to; corner++)
        {
            Extents[corner] = Box.Empty;
            if (corner < wedgeOf.Count || Links!.PlaceOf(corner) is not null)
            {
                LookFrom(corner, tracer);
                AddEdges(corner, tracer, edges.Items, bluntWedges.Items);
                Extents[corner] = tracer.Extent;
                foreach (TangentPoint tangent in tracer.TangentPoints)
                {
                    tangents.Add((corner, tangent));
                }
            }

            edges.EndRow();
            bluntWedges.EndRow();
        }

        return new(edges, bluntWedges, tangents);
    }

    private void AddEdges(int corner, VisibilityTracer traced, List<int> edges, List<int> bluntWedges)
    {
        int own = corner < wedgeOf.Count ? wedgeOf[corner] : -1;
        Vec at = own >= 0 ? Space.Wedges[own].At : Links!.PlaceOf(corner)!.Value.At;
        bool listsWedges = own >= 0 || Links!.ListsWedges;
        foreach (int seen in traced.Wedges)
        {
            if (seen != own && CanBend(seen, at) && (own < 0 || CanBend(own, Space.Wedges[seen].At)))
            {
                edges.Add(nodeOf[seen]);
            }
            else if (isBlunt[seen] && listsWedges)
            {
                bluntWedges.Add(seen);
            }
        }

        if (own < 0)
        {
            edges.AddRange(Links!.EntriesSeenBy(corner, traced));
        }
    }

    private (CsrArray<int>, double[]) Merge(CsrArray<int> straight, CsrArray<(int To, double Length)> others)
    {
        int count = 0;
        var first = new int[At.Length + 1];
        var to = new int[straight.Items.Length + others.Items.Length];
        var length = new double[to.Length];
        for (int node = 0; node < At.Length; node++)
        {
            foreach (int next in node < Corners ? straight[node] : [])
            {
                to[count] = next;
                length[count++] = At[node].DistanceTo(At[next]);
            }

            foreach (var edge in others[node])
            {
                to[count] = edge.To;
                length[count++] = edge.Length;
            }

            first[node + 1] = count;
        }

        return (new(first, to), length);
    }

    private sealed record TracedCorners(
        CsrArray<int>.Batch Edges, CsrArray<int>.Batch BluntWedges, List<(int, TangentPoint)> Tangents);
}
