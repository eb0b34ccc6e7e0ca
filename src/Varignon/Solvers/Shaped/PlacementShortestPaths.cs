using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Shaped;

/// <summary>Shortest paths to a facility's server, over the graph and its corners. One for each thread.</summary>
/// <remarks>
/// Over a patch of placements, it keeps every edge that is open somewhere and puts a tangent plane in place of each
/// length that moves. A least sum of planes is concave, so runs of Dijkstra's algorithm at the patch's corners bound
/// all of it. On a single placement it is exact. Vertices are numbered nodes first, then the facility's corners, then
/// origins.
/// </remarks>
internal sealed class PlacementShortestPaths(Origins origins, PlacementVisibility visibility)
{
    private readonly TangentGraph graph = origins.Graph;
    private readonly int nodes = origins.Graph.At.Length;
    private readonly List<MovingEdge> edges = [];

    /// <summary>For each fixed edge: <see cref="stamp"/> if open, one more if closed, less if not yet known.</summary>
    private readonly int[] edgeStamps = new int[origins.Graph.Edges.Items.Length];
    private readonly int[] accessStamps = new int[origins.AccessEdges.Items.Length];

    /// <summary>Each vertex's distance, its slope, the next vertex, and the moving edge to that or −1.</summary>
    private (double Distance, Vec Slope, int Next, int Edge)[] labels = [];
    private int[] lastEdgeInto = [];
    private BucketQueue queue = new(0);
    private Gauge gauge = Gauge.Euclidean;
    private int stamp, firstOrigin;

    /// <summary>Sets up the edges that touch the facility. The visibility must have begun on the same patch.</summary>
    public void Begin(Patch patch, Gauge under)
    {
        FacilityShape body = visibility.Body;
        (gauge, firstOrigin, stamp) = (under, nodes + body.Corners.Length, stamp + 2);
        if (labels.Length != firstOrigin + origins.Count)
        {
            labels = new (double, Vec, int, int)[firstOrigin + origins.Count];
            lastEdgeInto = new int[firstOrigin];
            queue = new(firstOrigin);
        }

        Array.Fill(lastEdgeInto, -1);
        edges.Clear();
        for (int s = 0; s < visibility.Edges.Count; s++)
        {
            FacilityEdge facilityEdge = visibility.Edges[s];
            if (!visibility.Closes(facilityEdge))
            {
                int corner = nodes + facilityEdge.Corner, source = facilityEdge.Cone.Source;
                Vec root = facilityEdge.Cone.At - body.Corners[facilityEdge.Corner];
                Add(source >= 0 ? source : firstOrigin + ~source, corner, LengthMinorant(patch, root, gauge), s);
                if (source >= 0)
                {
                    Add(corner, source, LengthMinorant(patch, root, gauge.Reversed), s);
                }
            }
        }

        foreach (var (a, b, alongOutline) in body.Chords)
        {
            if (alongOutline || !visibility.ClosesChord(a, b))
            {
                int kind = alongOutline ? MovingEdge.Outline : MovingEdge.Bay;
                Plane Length(int from, int to) =>
                    new(default, gauge.Length(body.Corners[to] - body.Corners[from]), default);
                Add(nodes + a, nodes + b, Length(a, b), kind);
                Add(nodes + b, nodes + a, Length(b, a), kind);
            }
        }
    }

    /// <summary>Finds the shortest paths for one site of the patch.</summary>
    public void Run(Vec site)
    {
        EdgeWeights weights = graph.WeightsAgainst(gauge);
        int[] first = graph.Edges.First, to = graph.Edges.Items;
        Array.Fill(labels, (double.PositiveInfinity, default, -1, -1));
        labels[nodes].Distance = 0;
        queue.Begin(0, weights.Step);
        for (queue.Add(nodes, 0); queue.TryTake(out int vertex);)
        {
            (double here, Vec slope, _, _) = labels[vertex];
            int end = vertex < nodes ? first[vertex + 1] : 0;
            for (int edge = vertex < nodes ? first[vertex] : 0; edge < end; edge++)
            {
                double offered = here + weights.Costs[edge];
                if (offered < labels[to[edge]].Distance
                    && IsOpen(ref edgeStamps[edge], graph.At[vertex], graph.At[to[edge]]))
                {
                    labels[to[edge]] = (offered, slope, vertex, -1);
                    queue.Add(to[edge], offered);
                }
            }

            for (int w = lastEdgeInto[vertex]; w >= 0; w = edges[w].Earlier)
            {
                ref readonly MovingEdge moving = ref CollectionsMarshal.AsSpan(edges)[w];
                double offered = here + Math.Max(0, moving.Length.At(site));
                if (offered < labels[moving.From].Distance)
                {
                    labels[moving.From] = (offered, slope + moving.Length.Slope, vertex, w);
                    if (moving.From < firstOrigin)
                    {
                        queue.Add(moving.From, offered);
                    }
                }
            }
        }
    }

    /// <summary>An origin's distance at the last site, as the plane of the path that gives it.</summary>
    public Plane Distance(int origin, Vec site)
    {
        ref var label = ref labels[firstOrigin + origin];
        Vec at = origins.At(origin);
        for (int k = origins.AccessEdges.First[origin]; k < origins.AccessEdges.First[origin + 1]; k++)
        {
            ref readonly AccessEdge access = ref origins.AccessEdges.Items[k];
            double fromNode = labels[access.Node].Distance;
            if (fromNode >= label.Distance)
            {
                continue;
            }

            double offered = fromNode + graph.Cost(access, at, gauge);
            if (offered < label.Distance && IsOpen(ref accessStamps[k], at, graph.At[access.Node]))
            {
                label = (offered, labels[access.Node].Slope, access.Node, -1);
            }
        }

        return new(site, label.Distance, label.Slope);
    }

    /// <summary>The points of an origin's path, once its distance has been asked for.</summary>
    public List<Vec> Route(int origin, Vec site)
    {
        List<Vec> route = [origins.At(origin)];
        for (int vertex = labels[firstOrigin + origin].Next; vertex >= 0; vertex = labels[vertex].Next)
        {
            route.Add(vertex < nodes ? graph.At[vertex] : site + visibility.Body.Corners[vertex - nodes]);
        }

        return route;
    }

    /// <summary>Offers the lines on which the path of an origin bends, or stops being open.</summary>
    /// <remarks>It unlinks the vertices that it visits, so that each is visited once after a run.</remarks>
    public void OfferLines(int origin, CutChooser cuts)
    {
        for (int vertex = firstOrigin + origin, next; labels[vertex].Next >= 0; vertex = next)
        {
            next = labels[vertex].Next;
            int w = labels[vertex].Edge;
            labels[vertex].Next = -1;
            if (w < 0)
            {
                visibility.Closes(vertex < nodes ? graph.At[vertex] : origins.At(origin), graph.At[next], cuts);
            }
            else if (edges[w].Index == MovingEdge.Bay)
            {
                visibility.ClosesChord(vertex - nodes, next - nodes, cuts);
            }
            else if (edges[w].Index >= 0)
            {
                FacilityEdge facilityEdge = visibility.Edges[edges[w].Index];
                visibility.Closes(facilityEdge, cuts);
                if (gauge.IsPolyhedral)
                {
                    Vec root = facilityEdge.Cone.At - visibility.Body.Corners[facilityEdge.Corner];
                    cuts.OfferBends(root, next < nodes ? gauge.Reversed : gauge);
                }
            }
        }
    }

    /// <summary>A plane under gauge(site − root) that is not negative on the patch, so that no cycle gains.</summary>
    private static Plane LengthMinorant(Patch patch, Vec root, Gauge gauge)
    {
        Plane tangent = new(patch.Anchor, gauge.Length(patch.Anchor - root, out Vec slope), slope);
        double rounding = Tolerances.NegativeLengthInRoundings * patch.Rounding * gauge.Most;
        return tangent.Over(patch.Corners).Least >= -rounding ? tangent : default;
    }

    private void Add(int from, int to, Plane length, int index)
    {
        edges.Add(new(from, length, index, lastEdgeInto[to]));
        lastEdgeInto[to] = edges.Count - 1;
    }

    private bool IsOpen(ref int mark, Vec a, Vec b)
    {
        if (mark < stamp)
        {
            mark = visibility.Closes(a, b) ? stamp + 1 : stamp;
        }

        return mark == stamp;
    }

    /// <summary>An edge into a vertex that starts or ends at the facility.</summary>
    /// <param name="From">Where it starts.</param>
    /// <param name="Length">Its length, as a function of the site.</param>
    /// <param name="Index">Its index among the visibility's edges; or, between two corners, which kind it is.</param>
    /// <param name="Earlier">Another edge into the same vertex, or −1.</param>
    private readonly record struct MovingEdge(int From, Plane Length, int Index, int Earlier)
    {
        public const int Outline = -1, Bay = -2;
    }
}
