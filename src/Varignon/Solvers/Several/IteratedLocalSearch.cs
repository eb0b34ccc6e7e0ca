using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>The search for good places for two or more new sites. It proves nothing.</summary>
/// <remarks>
/// A fixed number of seeded runs go in rounds and see each other's sites only between rounds, and effort is counted
/// in steps. So neither the number of threads nor their speed changes the result.
/// </remarks>
internal sealed class IteratedLocalSearch
{
    private const int Runs = 4;

    /// <summary>More points than this are aggregated for the search, though some are left for each site.</summary>
    private const int MostPoints = 4096, PointsPerSite = 4;

    /// <summary>Work, in steps of about a nanosecond: of each run's start, and of one of its rounds.</summary>
    private const long StartWork = 40_000_000, RoundWork = 200_000_000;

    /// <summary>The work of a start that only exchanges places of the pool, of which there are few.</summary>
    private const long PoolStartWork = StartWork / 8;

    /// <summary>The work of all the quick rounds of a run, and of all its exact rounds.</summary>
    private const long QuickWork = 400_000_000, ExactWork = 400_000_000;

    /// <summary>The work of the quick rounds grows with the number of sites, up to so many.</summary>
    private const long QuickWorkPerSite = QuickWork / 20, MostFundedSites = 60;

    /// <summary>The work of relocating sites one by one, and of settling them in the end.</summary>
    private const long RelocationWork = 1_000_000_000, FinishWork = 20_000_000_000;

    /// <summary>The work of the descent that takes sites from the aggregated demand to all of it.</summary>
    private const long AllDemandWork = FinishWork / 4;

    /// <summary>A descent may take this multiple of its rounds' work, so that it is seldom cut short.</summary>
    private const long Overrun = 2;
    private readonly DemandSet sample;
    private readonly SitePool pool;

    /// <summary>A site in each region that must have one.</summary>
    private readonly TrialSite[] needed;

    /// <param name="demand">The demand.</param>
    /// <param name="most">The most sites that will be asked for.</param>
    /// <param name="regionPlaces">An allowed place in each region that has one.</param>
    /// <param name="budget">For building the pool.</param>
    public IteratedLocalSearch(DemandSet demand, int most, IReadOnlyList<LocatedPoint> regionPlaces, Budget budget)
    {
        Demand = demand;
        sample = demand.Aggregated((int)Math.Clamp((long)PointsPerSite * most, MostPoints, int.MaxValue));
        pool = new(sample, regionPlaces, most, budget);
        TrialSite SiteIn(int region) => pool.Sites.First(site => site.Region == region);
        needed = [.. demand.Prepared.CutOff.RegionsWithoutSite.Select(SiteIn)];
    }

    public DemandSet Demand { get; }

    /// <summary>Places all over the demand, with every point's distance; none if the demand was aggregated.</summary>
    public TrialSite[] Pool => sample == Demand ? pool.Sites : [];

    public IEnumerable<LocatedPoint> PoolPlaces => pool.Sites.Select(site => site.Place);

    /// <summary>A descent by quick steps on all the demand.</summary>
    public LocationAllocation QuickDescent(Budget budget) =>
        new(Demand, sample == Demand ? pool : null, new(Demand, budget), budget);

    /// <summary>Good sites, found quickly. More sites than points are not placed.</summary>
    /// <param name="count">How many.</param>
    /// <param name="earlier">Fewer sites that serve all demand, to build on; or none.</param>
    /// <param name="budget">Threads and time.</param>
    public Allocation Start(int count, IReadOnlyList<LocatedPoint> earlier, Budget budget)
    {
        count = Math.Min(count, Math.Max(sample.Count, needed.Length));
        LocalSearchRun[] runs = NewRuns(gap: null, budget);

        // Among many points, moving a few sites is dear and gains little. So only the best start is moved.
        const long ManyPoints = 1000, ManyPointsPerSite = 100;
        bool staysInPool = sample.IsSum && sample.Count >= Math.Max(ManyPoints, ManyPointsPerSite * count);
        Array.ForEach(runs, run => run.Descent.StaysInPool = staysInPool);
        var found = new Allocation?[Runs];
        budget.Workers.For(Runs, (k, _) =>
        {
            if (k > 0 && budget.IsSpent())
            {
                return;
            }

            found[k] = StartRun(runs[k], count, k == 0 ? earlier : [], budget);
        });
        Allocation best = Best([.. found.OfType<Allocation>()]);
        if (staysInPool)
        {
            new LocationAllocation(sample, pool, new(sample, budget), budget) { Limit = StartWork }.Settle(best);
        }

        return OnAllDemand(best, budget);
    }

    /// <summary>Searches thoroughly, from some sites.</summary>
    public Allocation Improve(Allocation start, Budget budget)
    {
        // A run gives up after about two tries for each pair of a point and a site, but no more than fifty a site.
        const long TriesPerPair = 2, MostTriesPerSite = 50;
        const int FewestExactTries = 4;
        int count = start.Sites.Length;
        int patience = (int)Math.Min(TriesPerPair * sample.Count * count, MostTriesPerSite * count);
        LocalSearchRun[] runs = NewRuns(gap: null, budget);
        Allocation first = sample == Demand ? start : Reevaluate(start, sample, runs[0].Descent.Step);
        Allocation[] found = [.. runs.Select(_ => new Allocation(first))];
        long work = QuickWork + (Math.Min(count, MostFundedSites) * QuickWorkPerSite);
        RunRounds(runs, found, patience, work, budget);

        if (!sample.Instance.Space.Shapes.IsEmpty && sample.IsSmall)
        {
            // Quick steps stop at corners and boundaries, so they may rank allocations wrongly.
            runs = NewRuns(Tolerances.SearchStepGap, budget);
            RunRounds(runs, found, FewestExactTries + (patience / 2), ExactWork, budget);
        }

        Allocation best = OnAllDemand(Relocate(Best(found), budget), budget);
        return best.Value < start.Value ? best : start;
    }

    /// <summary>Solves each site for its points, if that is cheap or <paramref name="exactly"/> asks for it.</summary>
    public Allocation Finish(Allocation best, double tolerance, bool exactly, Budget budget)
    {
        if (exactly || sample.IsSmall || sample.Instance.Space.Shapes.IsEmpty)
        {
            LocationStep step = new(Demand, budget) { Tolerance = Math.Min(tolerance, Tolerances.FinalStepGap) };
            best = new(best);
            new LocationAllocation(Demand, null, step, budget) { Limit = FinishWork }.Settle(best);
        }

        return best;
    }

    private static Allocation Best(Allocation[] allocations) => allocations.MinBy(allocation => allocation.Value)!;

    /// <summary>The same places, with the distances from other demand.</summary>
    private static Allocation Reevaluate(Allocation allocation, DemandSet demand, LocationStep step) =>
        new(demand, Array.ConvertAll(allocation.Sites, site => step.Evaluate(site.Place)));

    private bool IsPerfect(Allocation allocation) => !sample.Beats(sample.Floor, allocation.Value);

    /// <summary>One run's first sites, descended and then perturbed a few times.</summary>
    private Allocation StartRun(LocalSearchRun run, int count, IReadOnlyList<LocatedPoint> earlier, Budget budget)
    {
        // The first descent is the longest, and the longer the more sites there are.
        const long DescentWork = 3 * StartWork;
        const int SitesPerDescentWork = 8;

        // A try for every fourth pair of a point and a site, but only a few a site: this start is to be quick.
        const long PairsPerTry = 4, MostTriesPerSite = 4;
        LocationAllocation descent = run.Descent;
        descent.Limit = DescentWork * (1 + (count / SitesPerDescentWork));
        var given = earlier.Count > 0 ? earlier.Take(count).Select(descent.Step.Evaluate) : needed;
        Allocation first = descent.Run(run.Start(given, count));
        int tries = (int)Math.Min((long)sample.Count * count / PairsPerTry, MostTriesPerSite * count);
        long work = descent.StaysInPool ? PoolStartWork : StartWork;
        return run.Iterate(first, [first], tries, work - descent.Step.Work, budget);
    }

    /// <summary>Runs whose steps are quick, or else solved to a gap.</summary>
    private LocalSearchRun[] NewRuns(double? gap, Budget budget)
    {
        Budget alone = budget with { Workers = Workers.One, Progress = null };
        LocationAllocation NewDescent() => new(sample, pool, new(sample, alone) { Tolerance = gap }, alone);
        IEnumerable<int> seeds = Enumerable.Range(gap is null ? 0 : Runs, Runs);
        return [.. seeds.Select(seed => new LocalSearchRun(sample, pool, NewDescent(), seed))];
    }

    /// <summary>Improves the runs' allocations until so many tries bring no new best, or the work is done.</summary>
    private void RunRounds(LocalSearchRun[] runs, Allocation[] found, int patience, long work, Budget budget)
    {
        // The patience is spread over so many rounds, between which the runs see each other's sites.
        const int IdleRounds = 6;
        int tries = 1 + (patience / IdleRounds);
        Array.ForEach(runs, run => run.Descent.Limit = Overrun * work);
        bool HasWorkLeft() => runs.Sum(run => run.Descent.Step.Work) < Runs * work && !budget.IsSpent();
        for (int idle = 0; idle < IdleRounds && !IsPerfect(Best(found)) && HasWorkLeft();)
        {
            Allocation[] before = [.. found];
            budget.Workers.For(Runs, (k, _) => found[k] = runs[k].Iterate(before[k], before, tries, RoundWork, budget));
            double value = Best(found).Value;
            double leastGain = Tolerances.IdleRoundGain * (value - sample.Floor);
            idle = sample.Beats(value + leastGain, Best(before).Value) ? 0 : idle + 1;
        }
    }

    /// <summary>On a small map: takes each site in turn to its best place beside the others.</summary>
    private Allocation Relocate(Allocation best, Budget budget)
    {
        if (!sample.IsSmall || !double.IsFinite(best.Value))
        {
            return best;
        }

        // No single site may use up the work of all.
        const int FewestRelocations = 4;
        LocationStep step = new(sample, budget) { Tolerance = Tolerances.SearchStepGap };
        LocationAllocation descent = new(sample, pool, step, budget) { Limit = FinishWork };
        long cells = RelocationWork / LocationStep.CellWork(sample.Count) / FewestRelocations;
        bool HasWorkLeft() => step.Work < RelocationWork && !budget.IsSpent();
        int count = best.Sites.Length;
        for (int site = 0, idle = 0; idle < count && HasWorkLeft() && !IsPerfect(best); site = (site + 1) % count)
        {
            Allocation next = new(best);
            descent.Replace(next, site, step.Relocate(best, site, cells));
            (best, idle) = sample.Beats(next.Value, best.Value) ? (descent.Run(next), 0) : (best, idle + 1);
        }

        return best;
    }

    private Allocation OnAllDemand(Allocation found, Budget budget)
    {
        if (sample == Demand)
        {
            return found;
        }

        LocationAllocation descent = QuickDescent(budget);
        descent.Limit = AllDemandWork;
        return descent.Run(Reevaluate(found, Demand, descent.Step));
    }
}
