using System.Runtime.CompilerServices;

namespace Varignon.Travel;

/// <summary>Distances from eight sources to every node in one pass. Sources that lie close together cost little more than one.</summary>
internal sealed class LaneSweep(TangentGraph graph)
{
    private readonly BucketQueue queue = new(graph.At.Length);
    private readonly List<(int Node, double Distance)> seeds = [];

    /// <summary>Eight distances for each node.</summary>
    public double[] Distances { get; } = new double[Lanes.Count * graph.At.Length];

    public void Clear()
    {
        Distances.AsSpan().Fill(double.PositiveInfinity);
        seeds.Clear();
    }

    public void Seed(int lane, int node, double distance)
    {
        Distances[(Lanes.Count * node) + lane] = Math.Min(Distances[(Lanes.Count * node) + lane], distance);
        seeds.Add((node, distance));
    }

    public void Run(Gauge gauge)
    {
        Weights weights = graph.WeightsUnder(gauge);
        queue.Begin(0, weights.Step);
        foreach (var (node, distance) in seeds)
        {
            queue.Add(node, distance);
        }

        Relax(weights.Costs);
    }

    /// <summary>The distances onwards along the best of some links.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Pull(ReadOnlySpan<Link> links, ReadOnlySpan<double> costs, Span<double> result)
    {
        Span<Lanes> labels = Lanes.Of(Distances);
        Lanes best = Lanes.All(double.PositiveInfinity);
        for (int k = 0; k < links.Length; k++)
        {
            best = Lanes.Min(best, labels[links[k].Node] + Lanes.All(costs[k]));
        }

        Lanes.Of(result)[0] = best;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(double[] costs)
    {
        Span<Lanes> labels = Lanes.Of(Distances);
        int[] first = graph.Edges.First, to = graph.Edges.Items;
        while (queue.TryTake(out int node))
        {
            Lanes here = labels[node];
            for (int edge = first[node], end = first[node + 1]; edge < end; edge++)
            {
                ref Lanes there = ref labels[to[edge]];
                Lanes offered = here + Lanes.All(costs[edge]), better = Lanes.Less(offered, there);
                if (better.Any())
                {
                    there = Lanes.Min(offered, there);
                    queue.Add(to[edge], better.Choose(offered, Lanes.All(double.PositiveInfinity)).Least());
                }
            }
        }
    }
}
