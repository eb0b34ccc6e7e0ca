using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.ClosedForms;

namespace Varignon.Solvers.OneSite;

/// <summary>The site that a planner who ignored the barriers would choose, and what it really costs.</summary>
internal static class NaiveSiteSolver
{
    public static NaiveSite? Find(InstanceBuilder builder, Instance instance, Budget budget)
    {
        if (!(builder.Shapes.Barriers.IsGiven || builder.Shapes.Enclosure.IsGiven) || (instance.Costs[0].Repels && !builder.Shapes.Within.IsGiven))
        {
            return null;
        }

        const double Tolerance = 1e-7;
        MapShapes open = instance.Space.Shapes.WithoutBarriers();
        Vec? site = open.IsEmpty && instance.Costs[0].Terms.Length == instance.Origins.Count && new OpenPlane(builder.Problem, budget.Workers).Find(Tolerance) is var (found, _, _) ? instance.Frame.ToLocal(found) : null;
        if (site is null && !budget.IsSpent())
        {
            Instance free = Instance.Of(builder.Problem, instance.Costs, new(new(open, instance.Frame, true, budget.Workers), budget.Workers), budget.Workers);
            BestSiteGoal goal = new(Tolerance, free.Noise(0));
            site = new CellSearch(free, goal, budget with { Progress = null }).Run().IsComplete ? goal.Best?.At : null;
        }

        if (site is not { } at)
        {
            return null;
        }

        List<SiteEvaluation> sides = instance.EvaluateSides(at, instance.Frame.BoundaryTolerance);
        if (sides.Count == 0 && new BoundaryIndex(instance.Space, instance.FeasibleRegion.Serves).Nearest(at) is var (shore, _))
        {
            sides = instance.EvaluateSides(shore, instance.Frame.BoundaryTolerance);
        }

        // A forbidden place could seem to beat the optimum.
        return sides.Count > 0 && instance.FeasibleRegion.Allows(sides[0].Site, instance.Frame.BoundaryTolerance) ? new(instance.Frame.ToUser(at), instance.Frame.ToUser(sides[0].Site.At), sides[0].Values[0]) : null;
    }
}
