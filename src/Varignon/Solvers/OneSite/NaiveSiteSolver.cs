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
        bool hasBarriers = builder.Shapes.Barriers.IsGiven || builder.Shapes.Enclosure.IsGiven;
        bool mayEscape = instance.Costs[0].Repels && !builder.Shapes.Within.IsGiven;
        if (!hasBarriers || mayEscape || SolveWithoutBarriers(builder, instance, budget) is not { } at)
        {
            return null;
        }

        List<SiteEvaluation> sides = instance.EvaluateSides(at, instance.Frame.BoundaryTolerance);
        if (sides.Count == 0
            && new BoundaryIndex(instance.Space, instance.FeasibleRegion.Serves).Nearest(at) is var (boundary, _))
        {
            sides = instance.EvaluateSides(boundary, instance.Frame.BoundaryTolerance);
        }

        // A forbidden place could seem to beat the optimum.
        if (sides.Count == 0 || !instance.FeasibleRegion.Allows(sides[0].Site, instance.Frame.BoundaryTolerance))
        {
            return null;
        }

        return new(instance.Frame.ToUser(at), instance.Frame.ToUser(sides[0].Site.At), sides[0].Values[0]);
    }

    /// <summary>Null if the budget does not last.</summary>
    private static Vec? SolveWithoutBarriers(InstanceBuilder builder, Instance instance, Budget budget)
    {
        MapShapes open = instance.Space.Shapes.WithoutBarriers();
        bool keepsAllDemand = instance.Costs[0].Terms.Length == instance.Origins.Count;
        if (open.IsEmpty && keepsAllDemand
            && new OpenPlane(builder.Problem, budget.Workers).Find(Tolerances.NaiveSiteGap) is var (found, _, _))
        {
            return instance.Frame.ToLocal(found);
        }

        if (budget.IsSpent())
        {
            return null;
        }

        FreeSpace space = new(open, instance.Frame, true, budget.Workers);
        Instance free = Instance.Of(builder.Problem, instance.Costs, new(space, budget.Workers), budget.Workers);
        BestSiteGoal goal = new(Tolerances.NaiveSiteGap, free.Noise(0));
        CellSearch search = new CellSearch(free, goal, budget with { Progress = null }).Run();
        return search.IsComplete ? goal.Best?.At : null;
    }
}
