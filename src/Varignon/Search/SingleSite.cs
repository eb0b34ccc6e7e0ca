using Varignon.Search.Repulsion;
using Varignon.Search.Sets;
using Varignon.Space;
using Varignon.Travel;
using static System.FormattableString;

namespace Varignon.Search;

/// <summary>One point facility under one criterion.</summary>
internal static class SingleSite
{
    public static Solution Solve(Setup setup, Budget budget, bool localOptima)
    {
        if (localOptima && (!setup.Costs[0].IsPolyhedral || setup.Terrain.HasCircles))
        {
            throw new InputException("Local optima can be listed only under polyhedral metrics (l1, linf or a ball) and without circles. Change the metric, or ask for contours instead.");
        }

        if (setup.Terrain.IsEmpty && Rectilinear.Solve(setup, new(setup.Extent, 0), budget.Workers, localOptima) is { } quick)
        {
            budget.Progress?.Report(new(quick.Value, quick.Bound, quick.Gap));
            return quick;
        }

        var (instance, horizon) = Horizon.Prepare(setup);
        List<string> warnings = [];
        List<LocalOptimum>? all = localOptima && horizon.Trend != Trend.Falling ? LocalOptima.Find(instance, budget, warnings) : null;
        Solution solution = Solve(setup, instance, horizon, budget);
        return solution with { LocalOptima = all, Warnings = [.. solution.Warnings, .. warnings] };
    }

    /// <summary>Solves a prepared problem. It is prepared again only if the search shows that the frame is too small.</summary>
    public static Solution Solve(Setup setup, Instance instance, Horizon horizon, Budget budget)
    {
        if (horizon.Trend == Trend.Falling)
        {
            return horizon.Unbounded(instance);
        }

        double noise = instance.Noise(0);
        Minimum goal = instance.IsPolyhedral && instance.Space.Rounds.Discs.Length == 0 ? new AllOptima(instance, setup.Tolerance) : new Minimum(setup.Tolerance, noise);
        Explorer search = new Explorer(instance, goal, budget).Run();
        if (goal.Best is not { } found)
        {
            return Infeasible(instance);
        }

        List<string> warnings = [.. instance.Warnings];
        (NtsGeometry? set, Vec site, double bound) = (null, found.At, search.Bound);
        if (horizon.Trend == Trend.Fading)
        {
            double Margin(double value) => Math.Max(noise, setup.Tolerance / 2 * Math.Abs(value));
            FarField? far = FarField.Search(instance, found.Values[0], Margin, budget);
            if (far is not null && !Certificate.For(instance, setup.Tolerance, site.Size).Proves(found.Values[0], Math.Min(found.Values[0], far.Bound)))
            {
                if (far.Limit.Value <= far.Finite.Value + Margin(far.Finite.Value))
                {
                    return NeverReached(instance, far);
                }

                if (far.Finite.Reach is > 0 and < Horizon.MostReach && instance.Frame.Reach < Horizon.MostReach)
                {
                    return Solve(setup, setup.Prepare(2 * far.Finite.Reach), horizon, budget);
                }
            }

            bound = Math.Min(bound, far?.Bound ?? double.NegativeInfinity);
            warnings.AddRange(far is null ? [$"Attraction and repulsion balance in the direction {Horizon.Describe(horizon.Escape)}, so a site farther away may be better. Limit the site with within to get a proof."] : []);
        }
        else if (goal is AllOptima && !search.IsComplete)
        {
            warnings.Add("The search ended before it had found the whole optimal set, which is left out.");
        }
        else if (goal is AllOptima all)
        {
            if (horizon.Trend == Trend.Rising && all.IsEndless && instance.Frame.Reach < Horizon.MostReach)
            {
                return Solve(setup, setup.Prepare(8 * instance.Frame.Reach), horizon, budget);
            }

            (set, site) = all.Gather(warnings);
        }

        Pricing best = set is null ? Polish(instance, site) : instance.Reprice(site);
        StopReason reason = double.IsFinite(bound) ? search.Reason : budget.Reason ?? StopReason.Effort;
        return Certificate.For(instance, setup.Tolerance, best.Site.At.Size).Issue(best.Values[0], bound, warnings, reason) with
        {
            Sites = [new(Trips.PositionOf(setup.Problem, instance, best.Site))],
            Trips = Trips.To(setup.Problem, instance, best),
            OptimalSet = set,
            IgnoringBarriers = NaiveChoice.Find(setup, instance, budget),
        };
    }

    public static Solution Infeasible(Instance instance) => new()
    {
        Status = Status.Infeasible,
        Warnings = instance.Warnings,
        Message = instance.Space.RegionCount == 0
            ? "No site is possible: the barriers cover the whole enclosure. Check that both are in the same coordinates, and any clearance."
            : "No site is allowed: every place that the demand can reach is forbidden or lies outside within. Widen within, or shrink the forbidden regions.",
    };

    /// <summary>Prices the search's site afresh. An optimum is often a demand point, which cutting only approaches, so the nearest is tried too.</summary>
    public static Pricing Polish(Instance instance, Vec site)
    {
        Sweeper sweeper = new(instance.Graph);
        Pricing best = instance.Reprice(site, sweeper);
        Vec nearest = site + new Vec(1e-4 * instance.Frame.Radius, 0);
        bool found = false;
        foreach (int origin in instance.Costs[0].Terms)
        {
            (nearest, found) = (instance.Origins.At(origin) - site).Square < (nearest - site).Square ? (instance.Origins.At(origin), true) : (nearest, found);
        }

        foreach (Pricing other in found && nearest != site ? instance.PriceSides(nearest, 2 * instance.Frame.Snap, sweeper) : [])
        {
            best = other.Values[0] <= best.Values[0] && instance.Limits.Allows(other.Site, instance.Frame.Snap) ? other : best;
        }

        return best;
    }

    private static Solution NeverReached(Instance instance, FarField far) => new()
    {
        Status = Status.Unbounded,
        Warnings = instance.Warnings,
        Message = Invariant($"There is no best site: the cost approaches {far.Limit.Value:G7} ever farther away in the direction {Horizon.Describe(far.Limit.Direction)}, but never reaches it. Limit the site with within."),
    };
}
