using Varignon.Instances;
using Varignon.Search;
using Varignon.Solvers.Capacities;
using Varignon.Solvers.Covering;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Finds the sites of a median or a center, and bounds what any others would cost.</summary>
/// <remarks>
/// A quick search comes first, since the relaxation usually supplies the rest.
/// The thorough one runs only where a gap remains.
/// </remarks>
internal static class ProvedSites
{
    /// <param name="source">The demand, and where sites may stand.</param>
    /// <param name="counts">How many sites.</param>
    /// <param name="existing">For each existing site: each point's distance, by origin.</param>
    /// <param name="earlier">Fewer sites to build on; or none.</param>
    /// <param name="certificate">The gap to prove.</param>
    /// <param name="budget">Threads, time and work.</param>
    public static SearchResult Find(
        ISiteSource source,
        SiteGroup counts,
        double[][] existing,
        ChosenSite[] earlier,
        Certificate certificate,
        Budget budget)
    {
        Allocation start = source.Start(counts, earlier);
        IBestSites best = source.Demand.Prepared.Rules.Loads is null
            ? new BestSites(source, counts, start)
            : new CapacitatedSites(source, counts, existing, start, budget);
        double bound = Math.Max(certificate.Floor, (best as CapacitatedSites)?.TryEveryChoice() ?? certificate.Floor);
        bool IsOpen() => double.IsFinite(best.Value) && !certificate.Proves(best.Value, bound) && !budget.IsSpent();
        bool canCountEveryPoint = true;
        if (IsOpen() && ClusterProof.Applies(source.Demand) && (best, source) is (BestSites plain, PlaneSource plane))
        {
            budget.Progress?.Report(certificate.Progress(best.Value, bound));
            ClusterProof? clusters = ClusterProof.Run(plain, plane, counts, certificate, budget);
            bound = Math.Max(bound, clusters?.Bound ?? bound);
            canCountEveryPoint = clusters?.LeavesRoom ?? true;
        }

        if (IsOpen() && canCountEveryPoint)
        {
            budget.Progress?.Report(certificate.Progress(best.Value, bound));
            double proved = source.Demand.Cost switch
            {
                MedianCost => new MedianProof(best, source, counts, certificate, budget).Run(bound),
                CenterCost => Center((BestSites)best, source, certificate, budget),
                var other => throw other.Unsupported(),
            };
            bound = Math.Max(bound, proved);
        }

        if (!double.IsFinite(best.Value))
        {
            return new(null, bound) { Obstacle = CapacityCheck.NoneExists };
        }

        best.Finish(certificate.Tolerance, exactly: canCountEveryPoint && !certificate.Proves(best.Value, bound));
        return new([.. best.Sites.Select(site => new ChosenSite(site.Place.At, site.Candidate))], bound);
    }

    private static double Center(BestSites best, ISiteSource source, Certificate certificate, Budget budget)
    {
        const long FirstWork = Budget.UsualWork / 10;
        CenterProof proof = new(new CenterSites(best, source), best.Sites.Count, certificate, budget);
        proof.Run(Math.Min(budget.MostWork, FirstWork));
        if (!certificate.Proves(best.Value, proof.Bound) && !budget.IsSpent())
        {
            best.Search();
            proof.Run(budget.MostWork);
        }

        return proof.Bound;
    }
}
