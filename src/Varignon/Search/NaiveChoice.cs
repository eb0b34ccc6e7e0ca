using Varignon.Space;

namespace Varignon.Search;

/// <summary>The site that a planner who ignored the barriers would choose, and what it really costs.</summary>
internal static class NaiveChoice
{
    public static NaiveSite? Find(Setup setup, Instance instance, Budget budget)
    {
        if (!(setup.Terrain.Barriers.IsGiven || setup.Terrain.Enclosure.IsGiven) || (instance.Costs[0].Repels && !setup.Terrain.Within.IsGiven))
        {
            return null;
        }

        const double Tolerance = 1e-7;
        Terrain open = instance.Space.Terrain.WithoutBarriers();
        Vec? site = open.IsEmpty && instance.Costs[0].Terms.Length == instance.Origins.Count && new OpenPlane(setup.Problem, budget.Workers).Find(Tolerance) is var (found, _, _) ? instance.Frame.ToLocal(found) : null;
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
