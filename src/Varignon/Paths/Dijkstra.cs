using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Paths;

/// <summary>Dijkstra's algorithm on the tangent graph, with buckets in place of a heap.</summary>
/// <remarks>
/// A bucket is not sorted, so this is the label-correcting form: a node is scanned again whenever it improves.
/// <see cref="ShortestPathSearch"/> seeds it. <see cref="BatchShortestPathSearch"/> is its twin for eight sources.
/// </remarks>
internal static class Dijkstra
{
    /// <summary>Relaxes edges until the queue is empty.</summary>
    /// <param name="queue">The seeded nodes.</param>
    /// <param name="edges">For each node: the nodes that it leads to.</param>
    /// <param name="costs">The cost of each edge.</param>
    /// <param name="distance">For each node: the least distance known, which is lowered.</param>
    /// <param name="parent">For each node that improves: receives the node from which it was reached.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Run(BucketQueue queue, CsrArray<int> edges, double[] costs, double[] distance, int[] parent)
    {
        int[] first = edges.First, to = edges.Items;
        while (queue.TryTake(out int node))
        {
            double here = distance[node];
            for (int edge = first[node], end = first[node + 1]; edge < end; edge++)
            {
                double offered = here + costs[edge];
                int next = to[edge];
                if (offered < distance[next])
                {
                    distance[next] = offered;
                    parent[next] = node;
                    queue.Add(next, offered);
                }
            }
        }
    }
}
