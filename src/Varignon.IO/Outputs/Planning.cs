namespace Varignon.IO.Outputs;

/// <summary>What outputs need to know about a problem's coverage, site costs and capacities.</summary>
internal static class Planning
{
    public static bool AsksForCoverage(this Problem problem) =>
        problem.Objective is Objective.Cover or Objective.Fewest;

    public static bool HasSiteCosts(this Problem problem) =>
        problem.SiteCost is not null || problem.Candidates.Any(candidate => candidate.Cost is not null);

    public static bool HasCapacities(this Problem problem) => problem.Capacity is not null
        || problem.Candidates.Any(candidate => candidate.Capacity is not null)
        || problem.ExistingCapacities.Any(capacity => capacity is not null);

    /// <summary>The part of a median's value that pays for these new sites.</summary>
    public static double OpeningCost(this Problem problem, IEnumerable<Site> sites) =>
        sites.Sum(site => problem.CandidateOf(site)?.Cost ?? problem.SiteCost ?? 0);

    public static Candidate? CandidateOf(this Problem problem, Site site) =>
        site.Candidate is { } index ? problem.Candidates[index] : null;

    /// <summary>Under the objective cover: the largest share that the bound leaves possible.</summary>
    public static double? MostCovered(this Solution solution) =>
        solution is { Value: { } missed, Bound: { } bound, Covered: { } covered }
            ? covered + (missed > 0 ? (1 - covered) * (missed - bound) / missed : 0)
            : null;
}
