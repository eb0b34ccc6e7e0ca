namespace Varignon.Web.Pictures;

/// <summary>What each site of an answer is called, costs and holds: the new ones, then the existing ones.</summary>
internal sealed class SiteTerms(Answer answer)
{
    private readonly Problem problem = answer.Scenario.Problem;

    /// <summary>What the new sites cost to open.</summary>
    public double OpeningCost =>
        Enumerable.Range(0, answer.Sites.Count).Sum(site => CandidateOf(site)?.Cost ?? problem.SiteCost ?? 0);

    public static bool HasCosts(Problem problem) =>
        problem.SiteCost is not null || problem.Candidates.Any(candidate => candidate.Cost is not null);

    public static bool HasCapacities(Problem problem) => problem.Capacity is not null
        || problem.Candidates.Any(candidate => candidate.Capacity is not null)
        || problem.ExistingCapacities.Any(capacity => capacity is not null);

    /// <summary>Whether the problem asks for more than one site in the plane that has no terms of its own.</summary>
    public static bool ChoosesAmongMany(Problem problem) =>
        problem is not { Facilities: 1, Existing.Count: 0, Candidates.Count: 0 }
        || Coverage.IsAim(problem)
        || HasCosts(problem)
        || HasCapacities(problem);

    public string? Name(int site) => site < answer.Sites.Count
        ? answer.Sites[site].Name
        : answer.Scenario.ExistingNames.ElementAtOrDefault(site - answer.Sites.Count);

    public double? Capacity(int site) => OwnCapacity(site) ?? problem.Capacity;

    private double? OwnCapacity(int site) => site < answer.Sites.Count
        ? CandidateOf(site)?.Capacity
        : problem.ExistingCapacities.ElementAtOrDefault(site - answer.Sites.Count);

    private Candidate? CandidateOf(int site) => answer.Sites[site].Candidate is { } k ? problem.Candidates[k] : null;
}
