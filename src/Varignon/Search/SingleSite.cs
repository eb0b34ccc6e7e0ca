using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;
using static System.FormattableString;

namespace Varignon.Search;

/// <summary>One point facility under one criterion.</summary>
internal static class SingleSite
{
    public static Solution Solve(Setup setup, Budget budget)
    {
        Problem problem = setup.Problem;
        Frame frame = new(setup.Extent, 0);
        if (setup.Terrain.IsEmpty && OpenPlane.Solve(problem, setup.Costs[0], frame, setup.Tolerance) is var (at, value, bound))
        {
            Site site = new(frame.ToUser(at));
            budget.Progress?.Report(new(value, bound, Minimum.Prove(value, bound, setup.Tolerance, 0).Gap));
            return Proved(value, bound, setup.Tolerance, 0, [], null) with { Sites = [site], Trips = Trips.Straight(problem, setup.Costs[0], site.At) };
        }

        Instance instance = setup.Prepare(setup.Reach);
        Minimum goal = new(setup.Tolerance, instance.Noise(0));
        Explorer search = new Explorer(instance, goal, budget).Run();
        if (goal.Best is null)
        {
            return Infeasible(instance);
        }

        Pricing best = Polish(instance, goal.Best.At);
        return Proved(best.Values[0], search.Bound, setup.Tolerance, instance.Noise(0), instance.Warnings, search) with
        {
            Sites = [new(instance.Frame.ToUser(best.Site.At))],
            Trips = Trips.To(problem, instance, [best]),
            IgnoringBarriers = IgnoreBarriers(setup, instance, budget),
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

    /// <summary>Gives the status that a value, priced on its own, and a search's bound deserve.</summary>
    public static Solution Proved(double value, double bound, double tolerance, double noise, IReadOnlyList<string> warnings, Explorer? search)
    {
        var (proved, gap) = Minimum.Prove(value, bound, tolerance, noise);
        if (value < bound - (1e-6 * Math.Abs(bound)) - (1e3 * noise))
        {
            throw new InvalidOperationException(Invariant($"A site costs {value}, which is under the bound {bound}."));
        }

        string reason = search is { IsComplete: false, IsExhausted: false } ? "The search was stopped" : "The search reached the limit of its memory or precision";
        return new()
        {
            Status = gap <= tolerance ? Status.Optimal : Status.Feasible,
            Value = value,
            Bound = proved,
            Gap = gap,
            Warnings = gap <= tolerance ? warnings : [.. warnings, $"{reason} before it had proved this site the best."],
        };
    }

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

        return found && nearest != site && instance.Reprice(nearest, sweeper) is var other && other.Values[0] <= best.Values[0] && instance.Limits.Allows(other.Site, instance.Frame.Snap) ? other : best;
    }

    private static NaiveSite? IgnoreBarriers(Setup setup, Instance instance, Budget budget)
    {
        if (!setup.Terrain.Barriers.IsGiven && !setup.Terrain.Enclosure.IsGiven)
        {
            return null;
        }

        const double Tolerance = 1e-7;
        Terrain open = setup.Terrain.WithoutBarriers();
        Vec? site = open.IsEmpty ? OpenPlane.Solve(setup.Problem, instance.Costs[0], instance.Frame, Tolerance)?.At : null;
        if (site is null && !budget.IsSpent())
        {
            Instance free = Instance.Of(setup.Problem, instance.Costs, new(new(open, instance.Frame, true, budget.Workers), budget.Workers), budget.Workers);
            Minimum goal = new(Tolerance, free.Noise(0));
            site = new Explorer(free, goal, budget with { Progress = null }).Run().IsComplete ? goal.Best?.At : null;
        }

        if (site is not { } at)
        {
            return null;
        }

        List<Pricing> sides = instance.PriceSides(at, instance.Frame.Leeway);
        if (sides.Count == 0 && new Shore(instance.Space, instance.Limits.Serves).Nearest(at) is var (shore, _))
        {
            sides = instance.PriceSides(shore, instance.Frame.Leeway);
        }

        // A forbidden place could seem to beat the optimum.
        return sides.Count > 0 && instance.Limits.Allows(sides[0].Site, instance.Frame.Leeway) ? new(instance.Frame.ToUser(at), instance.Frame.ToUser(sides[0].Site.At), sides[0].Values[0]) : null;
    }
}
