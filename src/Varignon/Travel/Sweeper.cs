using System.Runtime.CompilerServices;
using Varignon.Space;

namespace Varignon.Travel;

/// <summary>Runs sweeps from sites. One for each thread.</summary>
internal sealed class Sweeper(TangentGraph graph)
{
    private readonly BucketQueue queue = new(graph.At.Length);
    private readonly Tracer tracer = Tracer.For(graph.Space);

    /// <summary>Finds the shortest way to a site from every node.</summary>
    public Sweep To(Place site, Gauge gauge, Origins origins)
    {
        tracer.From(site);
        List<Link> links = [];
        graph.AddLinks(site.At, tracer, links);
        bool[] seen = origins.SeenBy(tracer);
        Weights weights = graph.WeightsUnder(gauge.Reversed);
        var (distance, next) = (new double[graph.At.Length], new int[graph.At.Length]);
        Array.Fill(distance, double.PositiveInfinity);
        queue.Begin(0, weights.Step);
        for (int k = 0; k < links.Count; k++)
        {
            double cost = graph.Cost(links[k], site.At, gauge.Reversed);
            if (cost < distance[links[k].Node])
            {
                (distance[links[k].Node], next[links[k].Node]) = (cost, ~k);
                queue.Add(links[k].Node, cost);
            }
        }

        Relax(distance, next, weights.Costs);
        return new(origins, site, gauge, distance, next, links, [.. tracer.Contacts], [.. tracer.Wedges], seen);
    }

    /// <summary>Given some nodes' distances to a goal, lowers every node's to the shortest by way of them.</summary>
    public void Spread(double[] distance, Gauge gauge)
    {
        Weights weights = graph.WeightsUnder(gauge.Reversed);
        queue.Begin(0, weights.Step);
        for (int node = 0; node < distance.Length; node++)
        {
            if (double.IsFinite(distance[node]))
            {
                queue.Add(node, distance[node]);
            }
        }

        Relax(distance, new int[distance.Length], weights.Costs);
    }

    /// <summary>The same sweep, for other origins.</summary>
    public Sweep From(Origins others, Sweep sweep)
    {
        tracer.From(sweep.Site);
        return sweep.For(others, others.SeenBy(tracer));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Relax(double[] distance, int[] next, double[] costs)
    {
        int[] first = graph.Edges.First, to = graph.Edges.Items;
        while (queue.TryTake(out int node))
        {
            double here = distance[node];
            for (int edge = first[node], end = first[node + 1]; edge < end; edge++)
            {
                double offered = here + costs[edge];
                if (offered < distance[to[edge]])
                {
                    (distance[to[edge]], next[to[edge]]) = (offered, node);
                    queue.Add(to[edge], offered);
                }
            }
        }
    }
}
