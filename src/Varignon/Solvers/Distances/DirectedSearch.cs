using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Visibility;

namespace Varignon.Solvers.Distances;

/// <summary>Finds one shortest path by A*, from the trip's end back to its start. One for each thread.</summary>
/// <remarks>
/// The estimate is the straight line times <see cref="TangentGraph.LeastShare"/>. As in
/// <see cref="BatchShortestPathSearch"/>, only taut paths are followed, and a node is scanned again if it improves.
/// </remarks>
internal sealed class DirectedSearch
{
    private readonly TangentGraph graph;
    private readonly Gauge gauge;
    private readonly EdgeWeights weights;
    private readonly BucketQueue queue;
    private readonly VisibilityTracer tracer;
    private readonly double share, tie;

    /// <summary>For each node: its distance to the end, and the cost of the start's access edge to it.</summary>
    private readonly double[] distance, access;

    /// <summary>For each node that was reached: at most its distance from the start.</summary>
    private readonly double[] estimate;
    private readonly int[] next;
    private readonly Turn[] open;
    private readonly List<int> touched = [];
    private Vec start;

    public DirectedSearch(TangentGraph graph, Gauge gauge)
    {
        (this.graph, this.gauge) = (graph, gauge);
        int nodes = graph.At.Length;
        (weights, queue, tracer) = (graph.WeightsAgainst(gauge), new(nodes), graph.NewTracer());
        share = graph.LeastShare(gauge);
        tie = Tolerances.PathTie * gauge.Most * graph.Space.Frame.Radius;
        (distance, access, estimate) = (new double[nodes], new double[nodes], new double[nodes]);
        (next, open) = (new int[nodes], new Turn[nodes]);
        Array.Fill(distance, double.PositiveInfinity);
        Array.Fill(access, double.PositiveInfinity);
    }

    /// <summary>A tree that holds this origin's shortest path, and only until the next search.</summary>
    public ShortestPathTree Between(Origins origins, int origin, LocatedPoint end)
    {
        foreach (int node in touched)
        {
            distance[node] = access[node] = double.PositiveInfinity;
        }

        touched.Clear();
        start = origins.At(origin);
        foreach (ref readonly AccessEdge first in origins.AccessEdges[origin])
        {
            access[first.Node] = Math.Min(access[first.Node], graph.Cost(first, start, gauge));
            touched.Add(first.Node);
        }

        tracer.From(end);
        List<AccessEdge> lastEdges = [];
        graph.AddAccessEdges(end.At, tracer, lastEdges);
        bool[] seen = origins.SeenBy(tracer);
        queue.Begin(share * gauge.Length(end.At - start), weights.Step);
        foreach (var (k, last) in lastEdges.Index())
        {
            double cost = graph.Cost(last, end.At, gauge.Reversed);
            if (cost < distance[last.Node])
            {
                Improve(last.Node, cost, ~k);
                open[last.Node] = Turn.Any;
                queue.Add(last.Node, cost + estimate[last.Node]);
            }
        }

        Relax(seen[origin] ? origins.Straight(origin, end.At, gauge) : double.PositiveInfinity);
        return new(origins, end, gauge, distance, next, lastEdges, [.. tracer.TangentPoints], [], seen);
    }

    /// <summary>Scans the nodes through which a path may be shorter than the best that is known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(double best)
    {
        // The sides of a start on a wall lie up to this far apart, and the estimates are from one of them.
        double slack = tie + (2 * Tolerances.GivenPointInSnaps * graph.Space.Frame.Snap * gauge.Most);
        int[] first = graph.Edges.First;
        while (queue.TryTake(out int node))
        {
            if (distance[node] + estimate[node] <= best + slack)
            {
                best = Math.Min(best, distance[node] + access[node]);
                var (pause, resume) = open[node].Gap(first[node], first[node + 1]);
                Scan(node, first[node], pause);
                Scan(node, resume, first[node + 1]);
            }
        }
    }

    /// <summary>Every edge that arrives within rounding of a node's distance opens its turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Scan(int node, int firstEdge, int endEdge)
    {
        int[] to = graph.Edges.Items;
        double[] costs = weights.Costs;
        double here = distance[node];
        for (int edge = firstEdge; edge < endEdge; edge++)
        {
            int other = to[edge];
            double offered = here + costs[edge], known = distance[other];
            if (offered >= known + tie)
            {
                continue;
            }

            Turn turns = known < offered + tie ? open[other].With(graph.TurnAfter[edge]) : graph.TurnAfter[edge];
            if (offered < known)
            {
                Improve(other, offered, node);
            }
            else if (turns == open[other])
            {
                continue;
            }

            open[other] = turns;
            queue.Add(other, distance[other] + estimate[other]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Improve(int node, double length, int by)
    {
        if (double.IsPositiveInfinity(distance[node]))
        {
            estimate[node] = share * gauge.Length(graph.At[node] - start);
            touched.Add(node);
        }

        (distance[node], next[node]) = (length, by);
    }
}
