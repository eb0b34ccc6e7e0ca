using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Search;
using Varignon.Solvers.OneSite;

namespace Varignon.Solvers.Several;

/// <summary>The best single site beside existing ones. Each region that could hold it is a search of its own.</summary>
internal static class AddedSiteSolver
{
    /// <param name="prepared">The problem.</param>
    /// <param name="cost">Its cost, capped by the existing sites.</param>
    /// <param name="places">An allowed place in each region that has one.</param>
    /// <param name="tolerance">The gap to prove.</param>
    /// <param name="budget">Threads and time.</param>
    public static SearchResult Solve(
        MultiFacilityInstance prepared, Cost cost, List<LocatedPoint> places, double tolerance, Budget budget)
    {
        SearchResult result = new(null, double.PositiveInfinity);
        double bestValue = double.PositiveInfinity;
        foreach (int region in places.Select(prepared.RegionOf))
        {
            ILookup<bool, int> reaches = cost.Terms.ToLookup(origin => prepared.Reaches(origin, region));
            bool IsUnserved(int origin) => cost.Cap is null || !double.IsFinite(cost.Cap[origin]);
            if (!reaches[true].Any() || reaches[false].Any(IsUnserved))
            {
                continue;
            }

            double rest = (cost with { Terms = [.. reaches[false]] }).Value(cost.Cap ?? []);
            Instance part = prepared.In(region, cost with { Terms = [.. reaches[true]] });
            BestSiteGoal goal = new(tolerance, part.Noise(0));
            CellSearch search = new(part, goal, places.Count > 1 ? budget with { Progress = null } : budget);
            search.Run();
            result = result with
            {
                Bound = Math.Min(result.Bound, cost.Combine(search.Bound, rest)),
                Stopped = search.IsComplete ? result.Stopped : search.Reason,
            };
            SiteEvaluation? site = goal.Best is null ? null : SingleSiteSolver.Polish(part, goal.Best.At);
            if (site is not null && cost.Combine(site.Values[0], rest) is var value && value < bestValue)
            {
                (result, bestValue) = (result with { Sites = [new(site.Site.At)] }, value);
            }
        }

        return result;
    }
}
