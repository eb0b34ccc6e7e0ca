using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Shaped;

/// <summary>Shortest ways to a shaped facility's server, over the graph and the facility's corners. One for each thread.</summary>
/// <remarks>
/// Over a patch of placements, it keeps every way that is open somewhere and puts a tangent plane in place of each length that moves.
/// A least sum of planes is concave, so sweeps at the patch's corners bound all of it. On a single placement it is exact.
/// Vertices are numbered nodes first, then the facility's corners, then origins.
/// </remarks>
internal sealed class PlacementShortestPaths(Origins origins, PlacementVisibility visibility)
{
    private readonly TangentGraph graph = origins.Graph;
    private readonly int nodes = origins.Graph.At.Length;
    private readonly List<Way> ways = [];
    private readonly int[] edgeVerdicts = new int[origins.Graph.Edges.Items.Length], linkVerdicts = new int[origins.AccessEdges.Items.Length];
    private (double Distance, Vec Slope, int Next, int Way)[] labels = [];
    private int[] firstWay = [];
    private BucketQueue queue = new(0);
    private Gauge gauge = Gauge.Euclidean;
    private int stamp, firstOrigin;

    /// <summary>Sets up the ways that touch the facility. The outlook must have begun on the same patch.</summary>
    public void Begin(Patch patch, Gauge under)
    {
        FacilityShape body = visibility.Body;
        (gauge, firstOrigin, stamp) = (under, nodes + body.Corners.Length, stamp + 2);
        if (labels.Length != firstOrigin + origins.Count)
        {
            (labels, firstWay, queue) = (new (double, Vec, int, int)[firstOrigin + origins.Count], new int[firstOrigin], new(firstOrigin));
        }

        Array.Fill(firstWay, -1);
        ways.Clear();
        for (int s = 0; s < visibility.Edges.Count; s++)
        {
            FacilityEdge facilityEdge = visibility.Edges[s];
            if (!visibility.Closes(facilityEdge))
            {
                int corner = nodes + facilityEdge.Corner, source = facilityEdge.Cone.Source;
                Vec root = facilityEdge.Cone.At - body.Corners[facilityEdge.Corner];
                Add(source >= 0 ? source : firstOrigin + ~source, corner, Under(patch, root, gauge), s);
                if (source >= 0)
                {
                    Add(corner, source, Under(patch, root, gauge.Reversed), s);
                }
            }
        }

        foreach (var (a, b, alongOutline) in body.Chords)
        {
            if (alongOutline || !visibility.ClosesChord(a, b))
            {
                Add(nodes + a, nodes + b, new(default, gauge.Length(body.Corners[b] - body.Corners[a]), default), alongOutline ? Way.Outline : Way.Bay);
                Add(nodes + b, nodes + a, new(default, gauge.Length(body.Corners[a] - body.Corners[b]), default), alongOutline ? Way.Outline : Way.Bay);
            }
        }
    }

    /// <summary>Sweeps for one site of the patch.</summary>
    public void Run(Vec site)
    {
        EdgeWeights weights = graph.WeightsUnder(gauge.Reversed);
        int[] first = graph.Edges.First, to = graph.Edges.Items;
        Array.Fill(labels, (double.PositiveInfinity, default, -1, -1));
        labels[nodes].Distance = 0;
        queue.Begin(0, weights.Step);
        for (queue.Add(nodes, 0); queue.TryTake(out int vertex);)
        {
            (double here, Vec slope, _, _) = labels[vertex];
            for (int edge = vertex < nodes ? first[vertex] : 0, end = vertex < nodes ? first[vertex + 1] : 0; edge < end; edge++)
            {
                double offered = here + weights.Costs[edge];
                if (offered < labels[to[edge]].Distance && IsOpen(ref edgeVerdicts[edge], graph.At[vertex], graph.At[to[edge]]))
                {
                    labels[to[edge]] = (offered, slope, vertex, -1);
                    queue.Add(to[edge], offered);
                }
            }

            for (int w = firstWay[vertex]; w >= 0; w = ways[w].Earlier)
            {
                ref readonly Way way = ref CollectionsMarshal.AsSpan(ways)[w];
                double offered = here + Math.Max(0, way.Length.At(site));
                if (offered < labels[way.From].Distance)
                {
                    labels[way.From] = (offered, slope + way.Length.Slope, vertex, w);
                    if (way.From < firstOrigin)
                    {
                        queue.Add(way.From, offered);
                    }
                }
            }
        }
    }

    /// <summary>An origin's distance at the last site, as the plane of the way that gives it.</summary>
    public Plane Distance(int origin, Vec site)
    {
        ref var label = ref labels[firstOrigin + origin];
        Vec at = origins.At(origin);
        for (int k = origins.AccessEdges.First[origin]; k < origins.AccessEdges.First[origin + 1]; k++)
        {
            ref readonly AccessEdge access = ref origins.AccessEdges.Items[k];
            if (labels[access.Node].Distance < label.Distance && labels[access.Node].Distance + graph.Cost(access, at, gauge) is var offered && offered < label.Distance
                && IsOpen(ref linkVerdicts[k], at, graph.At[access.Node]))
            {
                label = (offered, labels[access.Node].Slope, access.Node, -1);
            }
        }

        return new(site, label.Distance, label.Slope);
    }

    /// <summary>The points of an origin's way, once its distance has been asked for.</summary>
    public List<Vec> Route(int origin, Vec site)
    {
        List<Vec> route = [origins.At(origin)];
        for (int vertex = labels[firstOrigin + origin].Next; vertex >= 0; vertex = labels[vertex].Next)
        {
            route.Add(vertex < nodes ? graph.At[vertex] : site + visibility.Body.Corners[vertex - nodes]);
        }

        return route;
    }

    /// <summary>Offers the lines on which the way of an origin bends, or stops being open. Each vertex is visited once after a sweep.</summary>
    public void OfferLines(int origin, CutChooser cuts)
    {
        for (int vertex = firstOrigin + origin; labels[vertex] is { Next: >= 0 and var next, Way: var w }; vertex = next)
        {
            labels[vertex].Next = -1;
            if (w < 0)
            {
                visibility.Closes(vertex < nodes ? graph.At[vertex] : origins.At(origin), graph.At[next], cuts);
            }
            else if (ways[w].Spur == Way.Bay)
            {
                visibility.ClosesChord(vertex - nodes, next - nodes, cuts);
            }
            else if (ways[w].Spur >= 0)
            {
                FacilityEdge facilityEdge = visibility.Edges[ways[w].Spur];
                visibility.Closes(facilityEdge, cuts);
                _ = gauge.IsPolyhedral && cuts.OfferBends(facilityEdge.Cone.At - visibility.Body.Corners[facilityEdge.Corner], next < nodes ? gauge.Reversed : gauge);
            }
        }
    }

    /// <summary>A plane under gauge(site − root) that is not negative on the patch, so that no cycle of ways gains.</summary>
    private static Plane Under(Patch patch, Vec root, Gauge gauge)
    {
        Plane tangent = new(patch.Anchor, gauge.Length(patch.Anchor - root, out Vec slope), slope);
        return tangent.Over(patch.Corners).Least >= -4 * patch.Rounding * gauge.Most ? tangent : default;
    }

    private void Add(int from, int to, Plane length, int spur)
    {
        ways.Add(new(from, length, spur, firstWay[to]));
        firstWay[to] = ways.Count - 1;
    }

    private bool IsOpen(ref int verdict, Vec a, Vec b)
    {
        verdict = verdict >= stamp ? verdict : visibility.Closes(a, b) ? stamp + 1 : stamp;
        return verdict == stamp;
    }

    /// <summary>A way into a vertex that starts or ends at the facility.</summary>
    /// <param name="From">Where it starts.</param>
    /// <param name="Length">Its length, as a function of the site.</param>
    /// <param name="Spur">Its spur; or, between two corners, which kind it is.</param>
    /// <param name="Earlier">Another way into the same vertex, or −1.</param>
    private readonly record struct Way(int From, Plane Length, int Spur, int Earlier)
    {
        public const int Outline = -1, Bay = -2;
    }
}
