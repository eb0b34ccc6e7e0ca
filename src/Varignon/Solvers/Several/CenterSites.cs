using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search.Tiling;
using Varignon.Solvers.Covering;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>The sites of a center in the open plane, as its proof sees them.</summary>
internal sealed class CenterSites(IteratedLocalSearch search, Allocation start, Budget budget) : Incumbent(search, start, budget), ICenterSites
{
    /// <summary>Stands for the range of a point without weight, which only has to reach some site.</summary>
    private const double AnyDistance = 1e60;
    private long tilingWork;

    public IEnumerable<Vec> Best => Allocation.Sites.Select(site => site.Place.At);

    public override long Work => base.Work + tilingWork;

    public bool NeedsNewSite(int point, double level) => !(Demand.Cost.Cap?[point] <= Range(point, level));

    public List<SiteColumn> Sets(int[] points, double level, double higherLevel, long mostWork)
    {
        Cost cost = Demand.Cost;
        var (horizon, covered) = (new double[cost.Weight.Length], new double[cost.Weight.Length]);
        foreach (int point in points)
        {
            (horizon[point], covered[point]) = (Range(point, level), Range(point, higherLevel));
        }

        SiteTiling tiling = new(Demand.Prepared.TilingRegions, cost with { Terms = points, Cap = horizon }, Budget, covered);
        List<SiteColumn> sets = CoverSets.Enumerate(tiling, horizon.Length, mostWork);
        tilingWork += 2 * tiling.Work;
        return sets;
    }

    public IEnumerable<int> Try(List<SiteColumn> sites, double level)
    {
        Allocation allocation = Evaluate(sites), settled = Descend(allocation);
        return [.. WorstOfEachSite(allocation, level), .. WorstOfEachSite(settled, level).Take(1)];
    }

    public IEnumerable<int> Critical() => WorstOfEachSite(Allocation, Demand.Floor);

    private double Range(int point, double level) =>
        Demand.Cost.Weight[point] > 0 ? (level - Demand.Cost.Addend[point]) / Demand.Cost.Weight[point] : AnyDistance;

    private IEnumerable<int> WorstOfEachSite(Allocation allocation, double level) => Enumerable.Range(0, Demand.Count)
        .Where(point => allocation.Term(point) > level)
        .OrderByDescending(allocation.Term)
        .DistinctBy(point => allocation.First[point])
        .Select(point => Demand.Origin[point]);
}
