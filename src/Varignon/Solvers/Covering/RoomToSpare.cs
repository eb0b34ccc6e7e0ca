using Varignon.Instances;
using Varignon.Solvers.Lagrangian;
using Varignon.Solvers.Several;

namespace Varignon.Solvers.Covering;

/// <summary>Among sites that cover the same points, finds those whose longest trips are shortest.</summary>
/// <remarks>Each site goes to the center of its covered points. No longest trip grows, so they stay covered.</remarks>
internal static class RoomToSpare
{
    private const int MostRounds = 6;

    /// <param name="source">Where sites may stand, for a center without weights.</param>
    /// <param name="columns">The sites, with the points that they cover.</param>
    /// <param name="count">How many sites there must be. More go where trips are longest.</param>
    /// <param name="budget">When to stop moving them.</param>
    public static ChosenSite[] Place(ISiteSource source, List<SiteColumn> columns, int count, Budget budget)
    {
        DemandSet demand = source.Demand;
        HashSet<int> covered = [.. columns.SelectMany(column => column.Points)];
        bool IsCovered(int point) => covered.Contains(demand.Origin[point]);
        List<TrialSite> sites = [.. columns
            .DistinctBy(column => column.Candidate >= 0 ? (default, 0, column.Candidate, 0) : column.Key)
            .Select(column => source.Evaluate(column) ?? source.Evaluate(new ChosenSite(column.At, column.Candidate)))];
        double[] nearest = new Allocation(demand, [.. sites]).Near;
        while (sites.Count < count)
        {
            IEnumerable<int> farthestFirst = Enumerable.Range(0, demand.Count)
                .OrderByDescending(point => (IsCovered(point), nearest[point]));
            sites.Add(farthestFirst.Select(point => source.Near(point, sites)).OfType<TrialSite>().First());
            nearest = [.. nearest.Zip(sites[^1].Distance, Math.Min)];
        }

        Allocation allocation = new(demand, [.. sites]);
        bool moved = true;
        for (int round = 0; moved && round < MostRounds && !budget.IsSpent(); round++)
        {
            moved = false;
            for (int site = 0; site < sites.Count; site++)
            {
                if (Array.FindAll(allocation.PointsOf(site), IsCovered) is { Length: > 0 } points)
                {
                    TrialSite better = source.Relocate(allocation.Sites, site, points, exactly: true);
                    moved |= !ReferenceEquals(better, allocation.Sites[site]);
                    allocation.Replace(site, better);
                }
            }
        }

        return Array.ConvertAll(allocation.Sites, site => new ChosenSite(site.Place.At, site.Candidate));
    }
}
