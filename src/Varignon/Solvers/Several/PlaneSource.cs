using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search.Tiling;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Sites anywhere in the allowed part of the plane.</summary>
/// <param name="demand">The demand.</param>
/// <param name="regionPlaces">An allowed place in each region that has one.</param>
/// <param name="makeSearch">Makes the local search, which coverage does without.</param>
/// <param name="budget">Threads and time.</param>
internal sealed class PlaneSource(
    DemandSet demand, IReadOnlyList<LocatedPoint> regionPlaces, Func<IteratedLocalSearch> makeSearch, Budget budget)
    : ISiteSource
{
    /// <summary>How many numbers of sites are tried at first, where the number is free.</summary>
    private const int CountsTried = 4;
    private readonly LocationStep step = new(demand, budget);
    private readonly LocationStep exactStep = new(demand, budget) { Tolerance = Tolerances.FineGap };
    private LocationAllocation? descent;
    private SiteTiling? medianTiling;

    public DemandSet Demand => demand;

    public IReadOnlyList<TrialSite> Pool => Search.Pool;

    public long Work => step.Work + exactStep.Work + (descent?.Step.Work ?? 0);

    /// <summary>The memory that the last tiles of a median hold, in words of eight bytes.</summary>
    public long TilingSize => medianTiling?.Size ?? 0;

    private IReadOnlyList<TilingRegion> Regions => field ??= Prepared.TilingRegionsFor(demand.Cost.Terms);

    private IteratedLocalSearch Search => field ??= makeSearch();

    private MultiFacilityInstance Prepared => demand.Prepared;

    /// <summary>The same plane, for about so many sites and another cost of some of the points.</summary>
    public PlaneSource For(Cost cost, int sites, Budget own)
    {
        DemandSet other = new(Prepared, cost);
        return new(other, regionPlaces, () => new(other, sites, regionPlaces, own), own);
    }

    /// <summary>Sites that were found for other demand.</summary>
    public Allocation Evaluate(IEnumerable<TrialSite> sites) =>
        new(demand, [.. sites.Select(site => step.Evaluate(site.Place))]);

    public TrialSite? Evaluate(SiteColumn column)
    {
        if (column.Triangle < 0)
        {
            return null;
        }

        FreeSpace space = demand.Instance.Space;
        LocatedPoint place = space.Locator.Enter(column.At, column.Triangle, space.Frame.BoundaryTolerance);
        return demand.Instance.FeasibleRegion.Allows(place, demand.Instance.FoundSiteSlack)
            ? step.Evaluate(place)
            : null;
    }

    public TrialSite Evaluate(ChosenSite site) => Prepared.SidesOf(site.At).Select(step.Evaluate)
        .MaxBy(side => side.Distance.Count(double.IsFinite))!;

    public TrialSite? Near(int point, IReadOnlyCollection<TrialSite> taken)
    {
        bool IsReached(LocatedPoint place) => Prepared.Reaches(demand.Origin[point], Prepared.RegionOf(place));
        IEnumerable<LocatedPoint> places = step.Allowed(demand.At[point]).Concat(regionPlaces).Where(IsReached);
        TrialSite? site = places.Select(step.Evaluate).FirstOrDefault();
        return site is null || site.Distance[point] == 0 ? site : Relocate([site], 0, [point], exactly: true);
    }

    public TrialSite Relocate(IReadOnlyList<TrialSite> sites, int site, int[] points, bool exactly)
    {
        long key = points.Aggregate(0L, (sum, point) => sum + demand.Key[point]);
        return (exactly && demand.IsSmall ? exactStep : step).Improve(sites[site], points, key);
    }

    public Allocation Start(SiteGroup counts, ChosenSite[] earlier)
    {
        if (counts.Fewest < counts.Most)
        {
            return StartWithAnyCount(counts);
        }

        Allocation start = Search.Start(counts.Most, [.. earlier.Select(site => Evaluate(site).Place)], budget);
        return double.IsFinite(start.Value) ? start : Search.Improve(start, budget);
    }

    public Allocation Descend(Allocation allocation, SiteGroup counts) =>
        (descent ??= Search.QuickDescent(budget)).Run(new(allocation));

    public Allocation Improve(Allocation allocation, SiteGroup counts) =>
        allocation.Sites.Length > 0 ? Search.Improve(allocation, budget) : allocation;

    public Allocation Finish(Allocation allocation, double tolerance, bool exactly) =>
        Search.Finish(allocation, tolerance, exactly, budget);

    public IEnumerable<SiteColumn> FirstColumns(AllocationModel model)
    {
        if (Pool.Count > 0)
        {
            return Pool.Select(site => demand.ColumnOf(site, model));
        }

        // The pool knows only the aggregated demand. Its first places are the most promising.
        const long MostDistances = 16_000_000, MostWork = 5_000_000_000;
        long affordable = Math.Min(MostDistances / demand.Count, MostWork / demand.EvaluationWork);
        LocatedPoint[] places = [.. Search.PoolPlaces.Take((int)affordable)];
        PerWorker<LocationStep> steps = new(budget.Workers, () => new(demand, budget));
        var columns = new SiteColumn?[places.Length];
        budget.Workers.For(places.Length, (k, worker) =>
            columns[k] = budget.IsSpent() ? null : demand.ColumnOf(steps[worker].Evaluate(places[k]), model));
        step.Work += places.Length * demand.EvaluationWork;
        return columns.OfType<SiteColumn>();
    }

    public IPricing MedianPricing(AllocationModel model, double[] horizon)
    {
        int[] points = Array.FindAll(demand.Origin, point => model.Ceiling[point] > 0);
        medianTiling = new(Regions, demand.Cost with { Terms = points, Cap = horizon }, budget);
        return new PlanePricing(model, medianTiling, demand.Cost.Weight)
        {
            OpeningCost = Prepared.Rules.OpeningCost(-1),
            Capacity = Prepared.Rules.Capacity(-1),
        };
    }

    public IPricing CoveragePricing(AllocationModel model, int[] points, double[] range, double[] covered)
    {
        Cost cost = demand.Cost with { Terms = points, Cap = range };
        SiteTiling tiling = new(Prepared.TilingRegions, cost, budget, covered);
        return new PlanePricing(model, tiling, weights: null);
    }

    /// <summary>Travel falls about as one over the root of the count, which points to the best count.</summary>
    private Allocation StartWithAnyCount(SiteGroup counts)
    {
        double cost = Prepared.Rules.OpeningCost(-1);
        int least = Math.Max(1, Prepared.CutOff.RegionsWithoutSite.Count);
        List<Allocation> tried = counts.Fewest == 0 ? [new(demand, [])] : [];
        for (int count = least; tried.Count <= CountsTried && tried.TrueForAll(some => some.Sites.Length != count);)
        {
            tried.Add(Start(SiteGroup.Anywhere(count, count), []));
            double travel = tried[^1].Value - demand.Floor;
            double best = travel > 0 ? Math.Pow(travel * Math.Sqrt(count) / (2 * cost), 2.0 / 3) : count;
            count = (int)Math.Round(Math.Clamp(best, least, Math.Max(least, counts.Most)));
        }

        return tried.MinBy(some => some.Value + (cost * some.Sites.Length))!;
    }
}
