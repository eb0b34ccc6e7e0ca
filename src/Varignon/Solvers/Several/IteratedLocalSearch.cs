using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>The search for two or more new sites. It proves nothing.</summary>
/// <remarks>
/// A fixed number of walkers go in rounds and see each other's layouts only between rounds, and effort is counted in steps.
/// So neither the number of threads nor their speed changes the result.
/// </remarks>
internal sealed class IteratedLocalSearch
{
    private const int Walkers = 4, MostPoints = 4096;
    private const long RoundWork = 100_000_000, QuickWork = 900_000_000, ExactWork = 400_000_000, RelocationWork = 1_000_000_000, FinishWork = 20_000_000_000;

    /// <summary>The engine looks for a site's best place beside all others only while points times triangles stay under this.</summary>
    private const long MostRelocated = 200_000;
    private readonly DemandSet all, demand;
    private readonly CandidatePool pool;
    private readonly CandidateSite[] needed;

    /// <param name="all">The demand.</param>
    /// <param name="most">The most sites that will be asked for.</param>
    /// <param name="footholds">An allowed place in each region that has one.</param>
    /// <param name="budget">For building the pool.</param>
    public IteratedLocalSearch(DemandSet all, int most, IReadOnlyList<LocatedPoint> footholds, Budget budget)
    {
        (this.all, demand) = (all, all.Aggregated((int)Math.Clamp(4L * most, MostPoints, int.MaxValue)));
        pool = new(demand, footholds, budget);
        needed = [.. all.Prepared.RegionsWithoutSite.Select(region => pool.Sites.First(candidate => candidate.Region == region))];
    }

    /// <summary>Good sites and their value, which is infinite if no way to serve all demand was found. More sites than points are not placed.</summary>
    /// <param name="count">How many.</param>
    /// <param name="earlier">Fewer sites that serve all demand, to build on; or none.</param>
    /// <param name="tolerance">The gap to which each site is proved best for its own points.</param>
    /// <param name="budget">Threads and time.</param>
    public (Vec[] Sites, double Value) Run(int count, IReadOnlyList<LocatedPoint> earlier, double tolerance, Budget budget)
    {
        count = Math.Min(count, Math.Max(demand.Count, needed.Length));
        Budget alone = new(Workers.One, budget.IsSpent);
        LocalSearchRun[] Team(double? gap) => [.. Enumerable.Range(0, Walkers).Select(seed => new LocalSearchRun(demand, pool, new(demand, pool, new(demand, alone) { Tolerance = gap }, alone), gap is null ? seed : Walkers + seed))];

        LocalSearchRun[] team = Team(null);
        var layouts = new Allocation[Walkers];
        budget.Workers.For(Walkers, (k, _) =>
        {
            LocationAllocation descent = team[k].Descent;
            descent.Limit = 3 * QuickWork;
            layouts[k] = k > 0 && budget.IsSpent() ? null! : descent.Run(team[k].Start(k == 0 && earlier.Count > 0 ? earlier.Take(count).Select(descent.Step.Evaluate) : needed, count));
        });
        layouts = Array.ConvertAll(layouts, allocation => allocation ?? layouts[0]);
        int patience = (int)Math.Min(2L * demand.Count * count, 50L * count);
        Walk(team, layouts, patience, QuickWork + (Math.Min(count, 60) * QuickWork / 20), budget);

        LocationAllocation exact = new(demand, pool, new(demand, budget) { Tolerance = Math.Max(tolerance, 1e-6) }, budget) { Limit = FinishWork };
        if (!demand.Instance.Space.Shapes.IsEmpty)
        {
            // Quick steps stop at corners and boundaries, so they may rank layouts wrongly. Where exact steps are cheap, walk on with those.
            int first = Array.IndexOf(layouts, Best(layouts));
            exact.Settle(layouts[first] = new(layouts[first]));
            if (exact.Step.Work < ExactWork / 4 && demand == all)
            {
                team = Team(exact.Step.Tolerance);
                Array.ForEach(team, walker => walker.Descent.Limit = 2 * ExactWork);
                Walk(team, layouts, 4 + (patience / 2), ExactWork, budget);
            }
        }

        Allocation best = Relocate(Best(layouts), exact, budget);
        return Finish(best, tolerance, budget);
    }

    private static Allocation Best(Allocation[] layouts) => layouts.MinBy(allocation => allocation.Value)!;

    private bool IsPerfect(Allocation allocation) => !demand.Beats(demand.Floor, allocation.Value);

    /// <summary>Improves each walker's layout, until so many tries of each have brought no new best or each has done so much work.</summary>
    private void Walk(LocalSearchRun[] team, Allocation[] layouts, int patience, long work, Budget budget)
    {
        const int Rounds = 6;
        for (int idle = 0; idle < Rounds && !IsPerfect(Best(layouts)) && !budget.IsSpent() && team.Sum(walker => walker.Descent.Step.Work) < Walkers * work;)
        {
            Allocation[] before = [.. layouts];
            budget.Workers.For(Walkers, (k, _) => layouts[k] = team[k].Walk(before[k], before, 1 + (patience / Rounds), 2 * RoundWork, budget));
            double value = Best(layouts).Value, old = Best(before).Value;
            idle = demand.Beats(value + (1e-7 * (value - demand.Floor)), old) ? 0 : idle + 1;
            if (demand == all && double.IsFinite(value))
            {
                budget.Progress?.Report(new(value, null, null));
            }
        }
    }

    /// <summary>Takes each site in turn to its best place beside the others.</summary>
    private Allocation Relocate(Allocation best, LocationAllocation descent, Budget budget)
    {
        long end = descent.Step.Work + RelocationWork;
        bool affordable = (long)demand.Count * demand.Instance.Space.Mesh.Count <= MostRelocated && double.IsFinite(best.Value);
        for (int site = 0, idle = 0; affordable && idle < best.Sites.Length && descent.Step.Work < end && !IsPerfect(best) && !budget.IsSpent(); site = (site + 1) % best.Sites.Length)
        {
            Allocation next = new(best);
            descent.Replace(next, site, descent.Step.Relocate(best, site, RelocationWork / (5000 + (100L * demand.Count)) / 4));
            (best, idle) = demand.Beats(next.Value, best.Value) ? (descent.Run(next), 0) : (best, idle + 1);
        }

        return best;
    }

    /// <summary>Settles the sites on all the demand, to the full tolerance.</summary>
    private (Vec[] Sites, double Value) Finish(Allocation best, double tolerance, Budget budget)
    {
        if (demand != all)
        {
            LocationAllocation quick = new(all, null, new(all, budget), budget) { Limit = FinishWork / 4 };
            best = quick.Run(new(all, Array.ConvertAll(best.Sites, site => quick.Step.Evaluate(site.Place))));
        }

        new LocationAllocation(all, null, new(all, budget) { Tolerance = tolerance }, budget) { Limit = FinishWork }.Settle(best = new(best));
        return (Array.ConvertAll(best.Sites, site => site.Place.At), best.Value);
    }
}
