using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Search;
using Varignon.Solvers.Covering;

namespace Varignon.Solvers.Several;

/// <summary>Finds two or more new sites in the open plane, and bounds what any others would cost.</summary>
/// <remarks>A quick search comes first, since the relaxation usually supplies the rest. The thorough one runs only where a gap remains.</remarks>
internal static class ProvedSites
{
    /// <summary>The sites and their bound. The value is infinite if no way to serve all demand was found.</summary>
    /// <param name="search">The demand, and the search for good sites.</param>
    /// <param name="count">How many sites. More than there are points are not placed.</param>
    /// <param name="earlier">Fewer sites that serve all demand, to build on; or none.</param>
    /// <param name="certificate">The gap to prove.</param>
    /// <param name="budget">Threads, time and work.</param>
    public static (Allocation Sites, double Bound) Find(IteratedLocalSearch search, int count, IReadOnlyList<LocatedPoint> earlier, Certificate certificate, Budget budget)
    {
        Allocation best = search.Start(count, earlier, budget);
        best = double.IsFinite(best.Value) ? best : search.Improve(best, budget);
        double bound = certificate.Floor;
        if (double.IsFinite(best.Value) && !certificate.Proves(best.Value, bound) && !budget.IsSpent())
        {
            budget.Progress?.Report(certificate.Progress(best.Value, bound));
            (best, bound) = search.Demand.Cost switch
            {
                MedianCost => Median(search, best, certificate, budget),
                CenterCost => Center(search, best, certificate, budget),
                var other => throw other.Unsupported(),
            };
        }

        return (search.Finish(best, certificate.Tolerance, exactly: !certificate.Proves(best.Value, bound), budget), bound);
    }

    private static (Allocation, double) Median(IteratedLocalSearch search, Allocation start, Certificate certificate, Budget budget)
    {
        const double Widening = 1.25, SecondWidening = 2;
        MedianProof proof = new(search, start, certificate, budget);
        bool IsOpen() => !certificate.Proves(proof.Value, proof.Bound) && !budget.IsSpent();
        proof.Relax(Widening, budget.MostWork);
        if (IsOpen() && proof.IsHeldByHorizons && proof.TotalWork < budget.MostWork / 2)
        {
            proof.Relax(SecondWidening, budget.MostWork);
        }

        if (IsOpen())
        {
            proof.Branch(Math.Min(budget.MostWork, proof.TotalWork + Budget.UsualWork / 50));
        }

        if (IsOpen())
        {
            proof.Offer(search.Improve(proof.Allocation, budget));
            proof.Branch(budget.MostWork);
        }

        return (proof.Allocation, proof.Bound);
    }

    private static (Allocation, double) Center(IteratedLocalSearch search, Allocation start, Certificate certificate, Budget budget)
    {
        CenterSites sites = new(search, start, budget);
        CenterProof proof = new(sites, start.Sites.Length, certificate, budget);
        proof.Run(Math.Min(budget.MostWork, Budget.UsualWork / 10));
        if (!certificate.Proves(sites.Value, proof.Bound) && !budget.IsSpent())
        {
            sites.Offer(search.Improve(sites.Allocation, budget));
            proof.Run(budget.MostWork);
        }

        return (sites.Allocation, proof.Bound);
    }
}
