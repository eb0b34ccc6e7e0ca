using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>What sites cost to open, and how much load they hold. The candidate −1 is a site in the plane.</summary>
internal sealed class SiteRules
{
    private readonly Problem problem;

    /// <summary>Every sum of loads is a multiple of this, if it is positive.</summary>
    private readonly double loadStep;

    public SiteRules(Problem problem)
    {
        this.problem = problem;
        int capacities = problem.ExistingCapacities.Count;
        if (capacities > 0 && capacities != problem.Existing.Count)
        {
            throw new InputException(
                $"There are {capacities} capacities for {problem.Existing.Count} existing sites. Give one for each.");
        }

        Loads = problem.HasCapacities ? [.. problem.Demand.Select(point => point.Load ?? point.Weight)] : null;
        loadStep = Loads is null ? 0 : WholeNumbers.CommonDivisor(Loads);
    }

    /// <summary>What each point takes of a capacity; null without capacities.</summary>
    public double[]? Loads { get; }

    public double OpeningCost(int candidate) =>
        (candidate >= 0 ? problem.Candidates[candidate].Cost : null) ?? problem.SiteCost ?? 0;

    public double OpeningCost(IEnumerable<TrialSite> sites) => sites.Sum(site => OpeningCost(site.Candidate));

    public double Capacity(int candidate) => Usable(candidate >= 0 ? problem.Candidates[candidate].Capacity : null);

    public double ExistingCapacity(int site) => Usable(problem.ExistingCapacities.ElementAtOrDefault(site));

    /// <summary>As much of a site's own capacity, or else of the problem's, as loads can fill.</summary>
    private double Usable(double? own)
    {
        double capacity = (own ?? problem.Capacity ?? double.PositiveInfinity) * (1 + Tolerances.Capacity);
        return loadStep > 0 ? loadStep * Math.Floor(capacity / loadStep) : capacity;
    }
}
