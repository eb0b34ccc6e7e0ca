using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>The sites of a center, as its proof by covering sees them.</summary>
internal sealed class CenterSites(BestSites best, ISiteSource source)
{
    /// <summary>Stands for the range of a point without weight, which only has to reach some site.</summary>
    private const double AnyDistance = 1e60;

    /// <summary>Listing sets takes about twice the work that a tiling counts, since each tile is looked up.</summary>
    private const int ListingFactor = 2;
    private long listingWork;

    /// <summary>The worst cost of the best sites so far.</summary>
    public double Value => best.Value;

    public IEnumerable<Vec> Best => best.Sites.Select(site => site.Place.At);

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    public long Work => best.Work + listingWork;

    private Cost Cost => source.Demand.Cost;

    /// <summary>Whether the existing sites leave a point over a level.</summary>
    public bool NeedsNewSite(int point, double level) => !(Cost.Cap?[point] <= Range(point, level));

    /// <summary>
    /// Sites such that whatever an allowed site covers of some points under one level,
    /// one of them covers under a higher level.
    /// </summary>
    public List<SiteColumn> Sets(int[] points, double level, double higherLevel, long mostWork)
    {
        int origins = Cost.Weight.Length;
        var (range, covered, ones) = (new double[origins], new double[origins], new double[origins]);
        foreach (int point in points)
        {
            (range[point], covered[point], ones[point]) = (Range(point, level), Range(point, higherLevel), 1);
        }

        IPricing pricing = source.CoveragePricing(new() { Ceiling = ones, Unit = ones }, points, range, covered);
        List<SiteColumn> sets = pricing.SavingMoreThan(0, ones, mostWork);
        listingWork += ListingFactor * pricing.Work;
        return sets;
    }

    /// <summary>Takes some sites as a start to improve on. Returns some points that they leave over a level.</summary>
    public IEnumerable<int> Try(List<SiteColumn> sites, double level)
    {
        Allocation allocation = best.Evaluate(sites), settled = best.Descend(allocation);
        return [.. WorstOfEachSite(allocation, level), .. WorstOfEachSite(settled, level).Take(1)];
    }

    /// <summary>The point that costs most at each of the best sites.</summary>
    public IEnumerable<int> Critical() => WorstOfEachSite(best.Allocation, source.Demand.Floor);

    private double Range(int point, double level) =>
        Cost.Weight[point] > 0 ? (level - Cost.Addend[point]) / Cost.Weight[point] : AnyDistance;

    private IEnumerable<int> WorstOfEachSite(Allocation allocation, double level) =>
        Enumerable.Range(0, source.Demand.Count)
            .Where(point => allocation.Term(point) > level)
            .OrderByDescending(allocation.Term)
            .DistinctBy(point => allocation.First[point])
            .Select(point => source.Demand.Origin[point]);
}
