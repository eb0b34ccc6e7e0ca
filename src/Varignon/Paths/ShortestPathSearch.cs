using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>Runs sweeps from sites. One for each thread.</summary>
internal sealed class ShortestPathSearch(TangentGraph graph)
{
    private readonly BucketQueue queue = new(graph.At.Length);
    private readonly VisibilityTracer tracer = VisibilityTracer.For(graph.Space);

    /// <summary>Finds the shortest way to a site from every node.</summary>
    public ShortestPathTree To(LocatedPoint site, Gauge gauge, Origins origins)
    {
        tracer.From(site);
        List<AccessEdge> accessEdges = [];
        graph.AddAccessEdges(site.At, tracer, accessEdges);
        bool[] seen = origins.SeenBy(tracer);
        EdgeWeights weights = graph.WeightsUnder(gauge.Reversed);
        var (distance, next) = (new double[graph.At.Length], new int[graph.At.Length]);
        Array.Fill(distance, double.PositiveInfinity);
        queue.Begin(0, weights.Step);
        for (int k = 0; k < accessEdges.Count; k++)
        {
            double cost = graph.Cost(accessEdges[k], site.At, gauge.Reversed);
            if (cost < distance[accessEdges[k].Node])
            {
                (distance[accessEdges[k].Node], next[accessEdges[k].Node]) = (cost, ~k);
                queue.Add(accessEdges[k].Node, cost);
            }
        }

        Relax(distance, next, weights.Costs);
        return new(origins, site, gauge, distance, next, accessEdges, [.. tracer.TangentPoints], [.. tracer.Wedges], seen);
    }

    /// <summary>Given some nodes' distances to a goal, lowers every node's to the shortest by way of them.</summary>
    public void Propagate(double[] distance, Gauge gauge)
    {
        EdgeWeights weights = graph.WeightsUnder(gauge.Reversed);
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
    public ShortestPathTree From(Origins others, ShortestPathTree tree)
    {
        tracer.From(tree.Site);
        return tree.For(others, others.SeenBy(tracer));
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
