using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Paths;

/// <summary>Distances from eight sources in one pass. Sources that lie close together cost little more than one.</summary>
/// <remarks>
/// Only taut paths are followed. A node gets its exact distance if a shortest way to it can bend there, and otherwise the length of some way, or none.
/// Every edge that arrives within rounding of a node's distance opens its turns, so ties between ways hide none.
/// </remarks>
internal sealed class BatchShortestPathSearch(TangentGraph graph)
{
    private readonly BucketQueue queue = new(graph.At.Length);
    private readonly Memory<double> distances = Lanes.Aligned(graph.At.Length);
    private readonly List<int> seeds = [];
    private readonly int[] batch = new int[16];
    private readonly Turn[] open = new Turn[graph.At.Length];
    private readonly double[] nowhere = new double[graph.At.Length];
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

    /// <summary>Sweeps the whole graph. Returns the number of edges that were scanned.</summary>
    public long Run(Gauge gauge) => Run(gauge, nowhere, Lanes.All(double.PositiveInfinity), default);

    /// <summary>Follows only the ways that can reach a target in time.</summary>
    /// <param name="gauge">What the ways cost.</param>
    /// <param name="onward">For each node: at most the distance on to the target.</param>
    /// <param name="allowed">For each lane: more than the longest way to the target that matters.</param>
    /// <remarks>Nodes wait by how much of their allowance the lanes have left, so that the lanes move towards the target abreast.</remarks>
    public long RunTowards(Gauge gauge, double[] onward, Lanes allowed) => Run(gauge, onward, allowed, Lanes.Less(allowed, Lanes.All(double.PositiveInfinity)).Choose(allowed, default));

    /// <summary>The distances onwards along the best of some links.</summary>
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

    private long Run(Gauge gauge, double[] onward, Lanes allowed, Lanes start)
    {
        EdgeWeights weights = graph.WeightsUnder(gauge);
        queue.Begin((default(Lanes) - start).Least(), weights.Step);
        foreach (int node in seeds)
        {
            queue.Add(node, (Lanes.Of(Distances)[node] - start).Least());
        }

        return Relax(weights.Costs, onward, allowed, start, 1e-8 * gauge.Most * graph.Space.Frame.Radius);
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
                Lanes here = Lanes.Less(labels[node] + Lanes.All(onward[node]), allowed).Choose(labels[node], never), early = here - Lanes.All(tie);
                int begin = first[node], end = first[node + 1], count = 0;
                var (pause, resume) = open[node].Gap(begin, end);
                int[] found = hits.Length > end - begin ? hits : hits = new int[2 * (end - begin)];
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
                    Lanes there = labels[next], offered = here + Lanes.All(costs[edge]), limit = allowed - Lanes.All(onward[next]);
                    Lanes useful = Lanes.Less(offered, Lanes.Min(there + Lanes.All(tie), limit));
                    if (useful.Any())
                    {
                        // The turns that are open stay so unless every lane that opened them is clearly beaten.
                        Turn before = open[next], after = Lanes.Less(there, Lanes.Min(offered + Lanes.All(tie), limit)).Any() ? before.With(turns[edge]) : turns[edge];
                        if (Lanes.Less(offered, Lanes.Min(there, limit)).Any() || after != before)
                        {
                            (labels[next], open[next]) = (Lanes.Min(offered, there), after);
                            queue.Add(next, useful.Choose(offered - start, never).Least());
                        }
                    }
                }
            }
        }

        return scanned;
    }

    /// <summary>Takes some nodes, and reads a little of each one's edges, so that memory fetches them all at once.</summary>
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
        foreach (int node in batch.AsSpan(0, costs.Length > 100_000 ? count : 0))
        {
            int tail = open[node].Tail, from = Math.Clamp(tail > 0 ? first[node + 1] - tail : first[node], 0, costs.Length - 9);
            fetched += costs[from] + costs[from + 8] + (to[from] + to[from + 8] + turns[from].Head + turns[from + 8].Head);
        }

        return count;
    }
}
