using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds.Median;

/// <summary>A sum's neighbouring terms, pooled so that landmarks bound each pool as one term.</summary>
/// <remarks>
/// A pool takes one landmark for all its terms, so their mean distance to it is all that counts. Or it takes the
/// straight line, and then its centroid is no farther than its terms are on average, since a gauge is convex.
/// Each pool goes by the number of its first origin.
/// </remarks>
internal sealed class PooledTerms
{
    /// <summary>More pools than this make the bounds slower, and hardly better.</summary>
    private const int ManyPools = 8000;

    private readonly Cost terms;
    private readonly int[] poolOf;
    private readonly Vec[] centroids;

    private PooledTerms(Cost cost, Origins origins, OriginClusters clusters)
    {
        terms = cost;
        poolOf = new int[origins.Count];
        Array.Fill(poolOf, -1);
        int perPool = 1 + (clusters.Count / ManyPools);
        for (int cluster = 0, pool = -1, held = 0; cluster < clusters.Count; cluster++, held++)
        {
            if (held == perPool || clusters.StartsTriangle(cluster))
            {
                (pool, held) = (-1, 0);
            }

            foreach (int origin in clusters.MembersOf(cluster))
            {
                if (poolOf[origin] < 0)
                {
                    pool = pool < 0 ? origin : pool;
                    poolOf[origin] = pool;
                }
            }
        }

        double[] weights = new double[origins.Count], addends = new double[origins.Count];
        centroids = new Vec[origins.Count];
        var isPool = new bool[origins.Count];
        foreach (int origin in cost.Terms)
        {
            int pool = poolOf[origin];
            isPool[pool] = true;
            weights[pool] += cost.Weight[origin];
            addends[pool] += cost.Addend[origin];
            centroids[pool] += cost.Weight[origin] * (origins.At(origin) - origins.At(pool));
        }

        int[] pools = [.. Enumerable.Range(0, origins.Count).Where(origin => isPool[origin])];
        foreach (int pool in pools)
        {
            centroids[pool] = origins.At(pool) + (weights[pool] > 0 ? centroids[pool] / weights[pool] : default);
        }

        Cost = cost with { Terms = pools, Weight = weights, Addend = addends };
    }

    /// <summary>The cost with a term for each pool.</summary>
    public Cost Cost { get; }

    /// <summary>Null unless origins are clustered, and all terms attract under one gauge, without caps.</summary>
    public static PooledTerms? Of(Cost cost, Instance instance) =>
        instance.Origins.Clusters is { } clusters && cost is MedianCost { Cap: null, Gauges.Length: 1, Repels: false }
            ? new(cost, instance.Origins, clusters)
            : null;

    public Vec Centroid(int pool) => centroids[pool];

    /// <summary>For each pool: the weighted mean of its origins' distances.</summary>
    public double[] Means(double[] distances)
    {
        var means = new double[distances.Length];
        foreach (int origin in terms.Terms)
        {
            means[poolOf[origin]] += terms.Weight[origin] == 0 ? 0 : terms.Weight[origin] * distances[origin];
        }

        foreach (int pool in Cost.Terms)
        {
            means[pool] = Cost.Weight[pool] > 0 ? means[pool] / Cost.Weight[pool] : 0;
        }

        return means;
    }
}
