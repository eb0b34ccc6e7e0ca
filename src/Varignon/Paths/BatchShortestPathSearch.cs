using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Paths;

/// <summary>Dijkstra's algorithm from eight sources at once. Nearby sources cost little more than one.</summary>
/// <remarks>
/// Only taut paths are followed. A node gets its exact distance if a shortest path to it can bend there,
/// and otherwise the length of some path, or none.
/// Every edge that arrives within rounding of a node's distance opens its turns, so ties between paths hide none.
/// </remarks>
internal sealed class BatchShortestPathSearch(TangentGraph graph)
{
    /// <summary>Nodes taken from the queue together: about as many as memory can fetch at once.</summary>
    private const int BatchSize = 16;

    /// <summary>A graph with no more edges than this stays in the cache, and needs no reading ahead.</summary>
    private const int CachedEdges = 100_000;

    private const int CostsPerCacheLine = 8;

    private readonly BucketQueue queue = new(graph.At.Length);
    private readonly Memory<double> distances = Lanes.Aligned(graph.At.Length);
    private readonly List<int> seeds = [];
    private readonly int[] batch = new int[BatchSize];
    private readonly Turn[] open = new Turn[graph.At.Length];
    private readonly double[] noPotentials = new double[graph.At.Length];
    private int[] hits = new int[64];

    /// <summary>Keeps the reads ahead from being optimized away.</summary>
    private double fetched;

    /// <summary>Eight distances for each node.</summary>
    public Span<double> Distances => distances.Span;

    public void Clear()
    {
        Distances.Fill(double.PositiveInfinity);
        seeds.Clear();
    }

    public void Seed(int lane, int node, double distance)
    {
        Distances[(Lanes.Count * node) + lane] = Math.Min(Distances[(Lanes.Count * node) + lane], distance);
        open[node] = Turn.Any;
        seeds.Add(node);
    }

    /// <summary>Searches the whole graph. Returns the number of edges that were scanned.</summary>
    public long Run(Gauge gauge) =>
        Run(gauge, graph.WeightsUnder(gauge), noPotentials, Lanes.All(double.PositiveInfinity), default);

    /// <summary>The same from the ends of trips, against the direction of travel.</summary>
    public long RunBackwards(Gauge gauge) =>
        Run(gauge, graph.WeightsAgainst(gauge), noPotentials, Lanes.All(double.PositiveInfinity), default);

    /// <summary>Follows only the paths that can reach a target within their allowance, as A* does.</summary>
    /// <param name="gauge">What the paths cost.</param>
    /// <param name="onward">For each node: at most the distance on to the target.</param>
    /// <param name="allowed">For each lane: more than the longest way to the target that matters.</param>
    /// <remarks>Nodes are queued by the allowance left, so that all lanes approach the target together.</remarks>
    public long RunTowards(Gauge gauge, double[] onward, Lanes allowed)
    {
        Lanes isLimited = Lanes.Less(allowed, Lanes.All(double.PositiveInfinity));
        return Run(gauge, graph.WeightsUnder(gauge), onward, allowed, isLimited.Choose(allowed, default));
    }

    /// <summary>The distances onwards along the best of some access edges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pull(ReadOnlySpan<AccessEdge> accessEdges, ReadOnlySpan<double> costs, Span<double> result)
    {
        Span<Lanes> labels = Lanes.Of(Distances);
        Lanes best = Lanes.All(double.PositiveInfinity);
        for (int k = 0; k < accessEdges.Length; k++)
        {
            best = Lanes.Min(best, labels[accessEdges[k].Node] + Lanes.All(costs[k]));
        }

        Lanes.Of(result)[0] = best;
    }

    private long Run(Gauge gauge, EdgeWeights weights, double[] onward, Lanes allowed, Lanes start)
    {
        queue.Begin((default(Lanes) - start).Least(), weights.Step);
        foreach (int node in seeds)
        {
            queue.Add(node, (Lanes.Of(Distances)[node] - start).Least());
        }

        double tie = Tolerances.PathTie * gauge.Most * graph.Space.Frame.Radius;
        return Relax(weights.Costs, onward, allowed, start, tie);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long Relax(double[] costs, double[] onward, in Lanes allowed, in Lanes start, double tie)
    {
        Span<Lanes> labels = Lanes.Of(Distances);
        int[] first = graph.Edges.First, to = graph.Edges.Items;
        Turn[] turns = graph.TurnAfter;
        Lanes never = Lanes.All(double.PositiveInfinity);
        long scanned = 0;
        for (int taken; (taken = TakeBatch(costs)) > 0;)
        {
            foreach (int node in batch.AsSpan(0, taken))
            {
                Lanes isInTime = Lanes.Less(labels[node] + Lanes.All(onward[node]), allowed);
                Lanes here = isInTime.Choose(labels[node], never);
                Lanes early = here - Lanes.All(tie);
                int begin = first[node], end = first[node + 1], count = 0;
                var (pause, resume) = open[node].Gap(begin, end);
                if (hits.Length <= end - begin)
                {
                    hits = new int[2 * (end - begin)];
                }

                int[] found = hits;
                scanned += end - begin - (resume - pause);

                // Sorting out the edges without a branch lets the processor wait for many labels at once.
                for (int edge = begin; edge < pause; edge++)
                {
                    found[count] = edge;
                    count += Lanes.Less(early + Lanes.All(costs[edge]), labels[to[edge]]).Any() ? 1 : 0;
                }

                for (int edge = resume; edge < end; edge++)
                {
                    found[count] = edge;
                    count += Lanes.Less(early + Lanes.All(costs[edge]), labels[to[edge]]).Any() ? 1 : 0;
                }

                foreach (int edge in found.AsSpan(0, count))
                {
                    int next = to[edge];
                    Lanes there = labels[next];
                    Lanes offered = here + Lanes.All(costs[edge]);
                    Lanes limit = allowed - Lanes.All(onward[next]);
                    Lanes useful = Lanes.Less(offered, Lanes.Min(there + Lanes.All(tie), limit));
                    if (!useful.Any())
                    {
                        continue;
                    }

                    // The turns that are open stay so unless every lane that opened them is clearly beaten.
                    Turn before = open[next];
                    Turn after = Lanes.Less(there, Lanes.Min(offered + Lanes.All(tie), limit)).Any()
                        ? before.With(turns[edge])
                        : turns[edge];
                    if (Lanes.Less(offered, Lanes.Min(there, limit)).Any() || after != before)
                    {
                        labels[next] = Lanes.Min(offered, there);
                        open[next] = after;
                        queue.Add(next, useful.Choose(offered - start, never).Least());
                    }
                }
            }
        }

        return scanned;
    }

    /// <summary>Takes some nodes, and reads a little of their edges, so that memory fetches them together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int TakeBatch(double[] costs)
    {
        int count = 0;
        while (count < batch.Length && queue.TryTake(out batch[count]))
        {
            count++;
        }

        int[] first = graph.Edges.First, to = graph.Edges.Items;
        Turn[] turns = graph.TurnAfter;
        int toPrefetch = costs.Length > CachedEdges ? count : 0;
        foreach (int node in batch.AsSpan(0, toPrefetch))
        {
            int tail = open[node].Tail;
            int firstOpen = tail > 0 ? first[node + 1] - tail : first[node];
            int near = Math.Clamp(firstOpen, 0, costs.Length - CostsPerCacheLine - 1);
            int far = near + CostsPerCacheLine;
            fetched += costs[near] + costs[far] + (to[near] + to[far] + turns[near].Head + turns[far].Head);
        }

        return count;
    }
}
