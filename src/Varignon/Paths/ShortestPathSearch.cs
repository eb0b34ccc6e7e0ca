using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>Finds shortest paths to sites by <see cref="Dijkstra"/>'s algorithm. One for each thread.</summary>
internal sealed class ShortestPathSearch(TangentGraph graph)
{
    private readonly BucketQueue queue = new(graph.At.Length);
    private readonly VisibilityTracer tracer = graph.NewTracer();

    /// <summary>Finds the shortest way to a site from every node.</summary>
    public ShortestPathTree To(LocatedPoint site, Gauge gauge, Origins origins)
    {
        tracer.From(site);
        List<AccessEdge> accessEdges = [];
        graph.AddAccessEdges(site.At, tracer, accessEdges);
        bool[] seen = origins.SeenBy(tracer);
        EdgeWeights weights = graph.WeightsAgainst(gauge);
        var distance = new double[graph.At.Length];
        var next = new int[graph.At.Length];
        Array.Fill(distance, double.PositiveInfinity);
        queue.Begin(0, weights.Step);
        for (int k = 0; k < accessEdges.Count; k++)
        {
            double cost = graph.Cost(accessEdges[k], site.At, gauge.Reversed);
            int node = accessEdges[k].Node;
            if (cost < distance[node])
            {
                distance[node] = cost;
                next[node] = ~k;
                queue.Add(node, cost);
            }
        }

        Dijkstra.Run(queue, graph.Edges, weights.Costs, distance, next);
        TangentPoint[] tangents = [.. tracer.TangentPoints];
        return new(origins, site, gauge, distance, next, accessEdges, tangents, [.. tracer.Wedges], seen);
    }

    /// <summary>Given some nodes' distances to a goal, lowers every node's to the shortest by way of them.</summary>
    public void Propagate(double[] distance, Gauge gauge)
    {
        EdgeWeights weights = graph.WeightsAgainst(gauge);
        queue.Begin(0, weights.Step);
        for (int node = 0; node < distance.Length; node++)
        {
            if (double.IsFinite(distance[node]))
            {
                queue.Add(node, distance[node]);
            }
        }

        Dijkstra.Run(queue, graph.Edges, weights.Costs, distance, new int[distance.Length]);
    }

    /// <summary>The same tree, for other origins.</summary>
    public ShortestPathTree From(Origins others, ShortestPathTree tree)
    {
        tracer.From(tree.Site);
        return tree.For(others, others.SeenBy(tracer));
    }
}
