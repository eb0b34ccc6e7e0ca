using Varignon.Space;

namespace Varignon.Search.Several;

/// <summary>The search for two or more new sites. It proves nothing.</summary>
/// <remarks>
/// A fixed number of walkers go in rounds and see each other's layouts only between rounds, and effort is counted in steps.
/// So neither the number of threads nor their speed changes the result.
/// </remarks>
internal sealed class Expedition
{
    private const int Walkers = 4, MostPoints = 4096;
    private const long RoundWork = 100_000_000, QuickWork = 900_000_000, ExactWork = 400_000_000, RelocationWork = 1_000_000_000, FinishWork = 20_000_000_000;

    /// <summary>The engine looks for a site's best place beside all others only while points times triangles stay under this.</summary>
    private const long MostRelocated = 200_000;
    private readonly Ground all, ground;
    private readonly Pool pool;
    private readonly Station[] needed;

    /// <param name="all">The demand.</param>
    /// <param name="most">The most sites that will be asked for.</param>
    /// <param name="footholds">An allowed place in each region that has one.</param>
    /// <param name="budget">For building the pool.</param>
    public Expedition(Ground all, int most, IReadOnlyList<Place> footholds, Budget budget)
    {
        (this.all, ground) = (all, all.Thinned((int)Math.Clamp(4L * most, MostPoints, int.MaxValue)));
        pool = new(ground, footholds, budget);
        needed = [.. all.Territory.Needy.Select(region => pool.Stations.First(station => station.Region == region))];
    }

    /// <summary>Good sites and their value, which is infinite if no way to serve all demand was found. More sites than points are not placed.</summary>
    /// <param name="count">How many.</param>
    /// <param name="earlier">Fewer sites that serve all demand, to build on; or none.</param>
    /// <param name="tolerance">The gap to which each site is proved best for its own points.</param>
    /// <param name="budget">Threads and time.</param>
    public (Vec[] Sites, double Value) Run(int count, IReadOnlyList<Place> earlier, double tolerance, Budget budget)
    {
        count = Math.Min(count, Math.Max(ground.Count, needed.Length));
        Budget alone = new(Workers.One, budget.IsSpent);
        Walker[] Team(double? gap) => [.. Enumerable.Range(0, Walkers).Select(seed => new Walker(ground, pool, new(ground, pool, new(ground, alone) { Tolerance = gap }, alone), gap is null ? seed : Walkers + seed))];

        Walker[] team = Team(null);
        var layouts = new Layout[Walkers];
        budget.Workers.For(Walkers, (k, _) =>
        {
            Descent descent = team[k].Descent;
            descent.Limit = 3 * QuickWork;
            layouts[k] = k > 0 && budget.IsSpent() ? null! : descent.Run(team[k].Start(k == 0 && earlier.Count > 0 ? earlier.Take(count).Select(descent.Mover.Price) : needed, count));
        });
        layouts = Array.ConvertAll(layouts, layout => layout ?? layouts[0]);
        int patience = (int)Math.Min(2L * ground.Count * count, 50L * count);
        Walk(team, layouts, patience, QuickWork + (Math.Min(count, 60) * QuickWork / 20), budget);

        Descent exact = new(ground, pool, new(ground, budget) { Tolerance = Math.Max(tolerance, 1e-6) }, budget) { Limit = FinishWork };
        if (!ground.Instance.Space.Terrain.IsEmpty)
        {
            // Quick steps stop at corners and boundaries, so they may rank layouts wrongly. Where exact steps are cheap, walk on with those.
            int first = Array.IndexOf(layouts, Best(layouts));
            exact.Settle(layouts[first] = new(layouts[first]));
            if (exact.Mover.Work < ExactWork / 4 && ground == all)
            {
                team = Team(exact.Mover.Tolerance);
                Array.ForEach(team, walker => walker.Descent.Limit = 2 * ExactWork);
                Walk(team, layouts, 4 + (patience / 2), ExactWork, budget);
            }
        }

        Layout best = Relocate(Best(layouts), exact, budget);
        return Finish(best, tolerance, budget);
    }

    private static Layout Best(Layout[] layouts) => layouts.MinBy(layout => layout.Value)!;

    private bool IsPerfect(Layout layout) => !ground.Beats(ground.Floor, layout.Value);

    /// <summary>Improves each walker's layout, until so many tries of each have brought no new best or each has done so much work.</summary>
    private void Walk(Walker[] team, Layout[] layouts, int patience, long work, Budget budget)
    {
        const int Rounds = 6;
        for (int idle = 0; idle < Rounds && !IsPerfect(Best(layouts)) && !budget.IsSpent() && team.Sum(walker => walker.Descent.Mover.Work) < Walkers * work;)
        {
            Layout[] before = [.. layouts];
            budget.Workers.For(Walkers, (k, _) => layouts[k] = team[k].Walk(before[k], before, 1 + (patience / Rounds), 2 * RoundWork, budget));
            double value = Best(layouts).Value, old = Best(before).Value;
            idle = ground.Beats(value + (1e-7 * (value - ground.Floor)), old) ? 0 : idle + 1;
            if (ground == all && double.IsFinite(value))
            {
                budget.Progress?.Report(new(value, null, null));
            }
        }
    }

    /// <summary>Takes each site in turn to its best place beside the others.</summary>
    private Layout Relocate(Layout best, Descent descent, Budget budget)
    {
        long end = descent.Mover.Work + RelocationWork;
        bool affordable = (long)ground.Count * ground.Instance.Space.Mesh.Count <= MostRelocated && double.IsFinite(best.Value);
        for (int site = 0, idle = 0; affordable && idle < best.Sites.Length && descent.Mover.Work < end && !IsPerfect(best) && !budget.IsSpent(); site = (site + 1) % best.Sites.Length)
        {
            Layout next = new(best);
            descent.Replace(next, site, descent.Mover.Relocate(best, site, RelocationWork / (5000 + (100L * ground.Count)) / 4));
            (best, idle) = ground.Beats(next.Value, best.Value) ? (descent.Run(next), 0) : (best, idle + 1);
        }

        return best;
    }

    /// <summary>Settles the sites on all the demand, to the full tolerance.</summary>
    private (Vec[] Sites, double Value) Finish(Layout best, double tolerance, Budget budget)
    {
        if (ground != all)
        {
            Descent quick = new(all, null, new(all, budget), budget) { Limit = FinishWork / 4 };
            best = quick.Run(new(all, Array.ConvertAll(best.Sites, site => quick.Mover.Price(site.Place))));
        }

        new Descent(all, null, new(all, budget) { Tolerance = tolerance }, budget) { Limit = FinishWork }.Settle(best = new(best));
        return (Array.ConvertAll(best.Sites, site => site.Place.At), best.Value);
    }
}
