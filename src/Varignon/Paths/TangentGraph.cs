using System.Collections.Concurrent;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>A way between a place and a node that passes no other node.</summary>
/// <param name="Node">The node.</param>
/// <param name="TangentPoint">The place's contact by which it goes round an arc, or −1 if it is straight.</param>
/// <param name="Length">Its Euclidean length.</param>
internal readonly record struct AccessEdge(int Node, int TangentPoint, double Length);

/// <summary>The places at which a taut path can bend, and the ways between them that are tangent at both ends.</summary>
/// <remarks>
/// A taut path is the shortest of its homotopy class under every gauge, so one graph serves all metrics.
/// The nodes are first the corners (reflex wedges, and the wedges at passages), then the points on arcs.
/// </remarks>
internal sealed class TangentGraph
{
    private const int MostCachedGauges = 6;
    private readonly int[] nodeOf;
    private readonly List<int> wedgeOf = [];
    private readonly bool[] isGate, isBlunt;
    private readonly ConcurrentDictionary<Gauge, EdgeWeights> weights = new();
    private readonly double[] lengths;

    public TangentGraph(FreeSpace space, Workers workers)
    {
        Space = space;
        (nodeOf, isGate, isBlunt) = (new int[space.Wedges.Length], new bool[space.Wedges.Length], new bool[space.Wedges.Length]);
        List<Vec> at = ChooseCorners();
        Corners = at.Count;
        Extents = new Box[Corners];
        PerWorker<VisibilityTracer> tracers = new(workers, () => VisibilityTracer.For(space));
        var found = workers.Ranges(Corners, 256, (from, to, worker) => Look(from, to, tracers[worker]));
        CsrArray<int> straight = CsrArray<int>.Join(Array.ConvertAll(found, f => f.Edges));
        VisibleWedges = CsrArray<int>.Join(Array.ConvertAll(found, f => f.Glimpses));

        List<(int From, (int To, double Length))> others = [];
        void Join(int a, int b, double length)
        {
            others.Add((a, (b, length)));
            others.Add((b, (a, length)));
        }

        space.Passages.ForEach(gate => Join(nodeOf[gate.Item1], nodeOf[gate.Item2], 0));
        Arcs = new(space, found.SelectMany(f => f.Contacts), at, nodeOf, Join, workers);
        At = [.. at];
        CsrArray<(int, double)> curved = CsrArray<(int, double)>.Group(At.Length, others);
        (Edges, lengths) = Merge(straight, curved);
        TurnAfter = Turns.SortEdges(At, Edges, lengths, node => node >= Corners || isGate[wedgeOf[node]] || curved[node].Length > 0 ? default : Turns.Outward(space.Wedges[wedgeOf[node]], space.Mesh.Points), workers);
    }

    public FreeSpace Space { get; }

    public Vec[] At { get; }

    /// <summary>How many of the nodes are corners.</summary>
    public int Corners { get; }

    public ArcNodes Arcs { get; }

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

    /// <summary>Traces the directions in which a taut path can leave a corner.</summary>
    public void LookFrom(int corner, VisibilityTracer tracer)
    {
        Wedge wedge = Space.Wedges[wedgeOf[corner]];
        if (isGate[wedgeOf[corner]])
        {
            tracer.From(new LocatedPoint(wedge.At, wedge.Edge / 3));
        }
        else
        {
            tracer.From(wedge);
        }
    }

    /// <summary>Adds the links of a place that has just been traced. Its contacts are numbered from <paramref name="firstContact"/>.</summary>
    public void AddAccessEdges(Vec place, VisibilityTracer traced, List<AccessEdge> accessEdges, int firstContact = 0)
    {
        foreach (int wedge in traced.Wedges)
        {
            if (CanBend(wedge, place))
            {
                accessEdges.Add(new(nodeOf[wedge], -1, place.DistanceTo(At[nodeOf[wedge]])));
            }
        }

        for (int k = 0; k < traced.TangentPoints.Count; k++)
        {
            TangentPoint tangent = traced.TangentPoints[k];
            foreach (var (angle, node) in Arcs.Around(tangent))
            {
                accessEdges.Add(new(node, firstContact + k, tangent.Length + (Space.Circles.Arcs[tangent.Arc].Disc.Radius * Math.Abs(angle - tangent.Angle))));
            }
        }
    }

    /// <summary>What it costs to travel a link from its place to its node.</summary>
    public double Cost(in AccessEdge access, Vec place, Gauge gauge) => gauge.IsEuclidean ? access.Length : gauge.Length(At[access.Node] - place);

    public EdgeWeights WeightsUnder(Gauge gauge) =>
        weights.TryGetValue(gauge, out EdgeWeights? known) ? known : weights.Count < MostCachedGauges ? weights.GetOrAdd(gauge, Weigh) : Weigh(gauge);

    private EdgeWeights Weigh(Gauge gauge)
    {
        double[] costs = gauge.IsEuclidean ? lengths : new double[lengths.Length];
        for (int node = 0; node < At.Length && !gauge.IsEuclidean; node++)
        {
            for (int edge = Edges.First[node]; edge < Edges.First[node + 1]; edge++)
            {
                costs[edge] = gauge.Length(At[Edges.Items[edge]] - At[node]);
            }
        }

        double sum = 0, count = 0;
        for (int edge = 0; edge < costs.Length; edge += 1 + (costs.Length / 512), count++)
        {
            sum += Math.Sqrt(costs[edge]);
        }

        return new(costs, sum > 0 ? sum / count * (sum / count) / 8 : Space.Frame.Radius);
    }

    private bool CanBend(int wedge, Vec from) => (uint)nodeOf[wedge] < (uint)Corners && (isGate[wedge] || Space.IsTangent(Space.Wedges[wedge], from));

    private List<Vec> ChooseCorners()
    {
        var onArc = new bool[nodeOf.Length];
        Space.Passages.ForEach(gate => isGate[gate.Item1] = isGate[gate.Item2] = true);
        Space.Circles.Arcs.ForEach(arc => onArc[arc.StartWedge] = onArc[arc.EndWedge] = true);
        List<Vec> at = [];
        for (int k = 0; k < nodeOf.Length; k++)
        {
            Wedge w = Space.Wedges[k];
            bool bends = isGate[k] || (Space.IsReflex(w) && !onArc[k]);
            nodeOf[k] = bends && !(Space.Circles.IsExact && Space.Circles.Covering(w.At, 2 * Space.Frame.Snap) is not null) ? at.Count : -1;
            isBlunt[k] = nodeOf[k] < 0 || (Space.Mesh.Points[w.First] - w.At).Unit.Dot((Space.Mesh.Points[w.Last] - w.At).Unit) < -0.5;
            if (nodeOf[k] >= 0)
            {
                at.Add(w.At);
                wedgeOf.Add(k);
            }
        }

        Space.Passages.RemoveAll(gate => nodeOf[gate.Item1] < 0);
        return at;
    }

    private (CsrArray<int>.Batch Edges, CsrArray<int>.Batch Glimpses, List<(int, TangentPoint)> Contacts) Look(int from, int to, VisibilityTracer tracer)
    {
        (CsrArray<int>.Batch edges, CsrArray<int>.Batch glimpses, List<(int, TangentPoint)> tangents) = (new(), new(), []);
        for (int corner = from; corner < to; corner++)
        {
            LookFrom(corner, tracer);
            int own = wedgeOf[corner];
            foreach (int seen in tracer.Wedges)
            {
                if (seen != own && CanBend(seen, Space.Wedges[own].At) && CanBend(own, Space.Wedges[seen].At))
                {
                    edges.Items.Add(nodeOf[seen]);
                }
                else if (isBlunt[seen])
                {
                    glimpses.Items.Add(seen);
                }
            }

            foreach (TangentPoint tangent in tracer.TangentPoints)
            {
                tangents.Add((corner, tangent));
            }

            edges.EndRow();
            glimpses.EndRow();
            Extents[corner] = tracer.Extent;
        }

        return (edges, glimpses, tangents);
    }

    private (CsrArray<int>, double[]) Merge(CsrArray<int> straight, CsrArray<(int To, double Length)> others)
    {
        int count = 0;
        var (first, to, length) = (new int[At.Length + 1], new int[straight.Items.Length + others.Items.Length], new double[straight.Items.Length + others.Items.Length]);
        for (int node = 0; node < At.Length; first[++node] = count)
        {
            foreach (int next in node < Corners ? straight[node] : [])
            {
                (to[count], length[count++]) = (next, At[node].DistanceTo(At[next]));
            }

            foreach (var edge in others[node])
            {
                (to[count], length[count++]) = edge;
            }
        }

        return (new(first, to), length);
    }
}

/// <summary>The cost of each edge under one gauge, and a bucket width that suits them.</summary>
internal sealed record EdgeWeights(double[] Costs, double Step);
