using Varignon.Instances;
using Varignon.Search;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Bounds the median of very many points in the plane by that of their <see cref="DemandClusters"/>.</summary>
/// <param name="Bound">It holds for the whole demand.</param>
/// <param name="LeavesRoom">Whether a proof that counts every point is likely to fit into memory.</param>
internal sealed record ClusterProof(double Bound, bool LeavesRoom)
{
    /// <summary>Tiles of fewer points usually fit into memory.</summary>
    private const int ManyPoints = 16_000;

    /// <summary>There are so many clusters, and one more for each triangle that holds points.</summary>
    private const int Splits = 4096;

    /// <summary>Clusters that stand for fewer points, on average, save too little.</summary>
    private const int FewestPerCluster = 2;

    /// <summary>Clusters are proved to this share of their error, or to half the tolerance if that is more.</summary>
    private const double ShareOfError = 0.1;

    public static bool Applies(DemandSet demand) => demand is { IsSum: true, Count: >= ManyPoints };

    /// <summary>Improves the sites, and bounds all others. Returns null where clusters are of no use.</summary>
    public static ClusterProof? Run(
        BestSites best, PlaneSource source, SiteGroup counts, Certificate certificate, Budget budget)
    {
        DemandSet demand = source.Demand;
        DemandClusters clusters = new(demand, Splits);
        int count = clusters.Cost.Terms.Length;
        if (FewestPerCluster * count > demand.Count || counts.Fewest > count || budget.IsSpent())
        {
            return null;
        }

        Budget silent = budget with { Progress = null, MostWork = budget.MostWork / 2 };
        PlaneSource merged = source.For(clusters.Cost, best.Sites.Count, silent);
        BestSites mergedBest = new(merged, counts, merged.Evaluate(best.Sites));
        double gap = Math.Max(certificate.Tolerance / 2, ShareOfError * clusters.Error / Math.Abs(best.Value));
        MedianProof proof = new(mergedBest, merged, counts, certificate with { Tolerance = gap }, silent);
        double bound = proof.Run(certificate.Floor);
        _ = best.Descend(source.Evaluate(mergedBest.Sites));

        // The tiles' memory grows with the number of points.
        double size = (double)merged.TilingSize * demand.Count / count;
        return new(bound - clusters.Error, LeavesRoom: size <= budget.Limits.MostDistances);
    }
}
