namespace Varignon.Web.Pictures;

internal static class ProblemKinds
{
    /// <summary>Whether the search for several sites takes the problem, even if it places only one.</summary>
    public static bool IsForSeveral(this Problem problem) =>
        problem is not { Facilities: 1, Existing.Count: 0, Candidates.Count: 0 }
        || problem.AsksForCoverage()
        || problem.HasSiteCosts()
        || problem.HasCapacities();
}
