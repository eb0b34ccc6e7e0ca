using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Repulsion;

namespace Varignon.Solvers.Sets;

/// <summary>Finds the best site, then the regions in which the cost is under some levels.</summary>
internal static class ContourSolver
{
    public static ContourMap Solve(InstanceBuilder builder, IReadOnlyList<Level> asked, Budget budget)
    {
        var (instance, recession) = RecessionAnalysis.Prepare(builder);
        Solution solution = builder.Timed(SingleSiteSolver.Solve(builder, instance, recession, budget));
        List<Notice> warnings = [.. solution.Notices];
        if (solution.Value is not { } best || (solution.Status != Status.Optimal && budget.IsSpent()))
        {
            return new(solution, [], warnings);
        }

        double ValueOf(Level level) => level.IsMargin ? best + (level.Amount * Math.Abs(best)) : level.Amount;
        double[] levels = [.. asked.Select(ValueOf)];
        double[] errors = [.. levels.Select(level => AllowedError(instance, level, best))];
        for (; ; instance = builder.Prepare(RecessionAnalysis.ReachGrowth * instance.Frame.Reach))
        {
            LevelSets goal = new(instance, levels, errors);
            CellSearch search = new CellSearch(instance, goal, budget with { Progress = null }).Run();
            if (!search.IsComplete)
            {
                if (search.IsExhausted)
                {
                    throw new InputException(
                        "The contours have too many pieces. Ask for lower levels, or narrow the area with within.");
                }

                warnings.Add(new(
                    NoticeCodes.SetIncomplete, "The search was stopped before the contours were complete."));
                return new(solution, [], warnings);
            }

            bool canWiden = instance.Frame.Reach <= RecessionAnalysis.MostReach;
            if (recession.Behaviour == AsymptoticBehaviour.Rising && canWiden && goal.TouchesFrame)
            {
                continue;
            }

            Vec site = instance.Frame.ToLocal(solution.Sites[0].At);
            NtsGeometry RegionOf(int k) => goal.Region(k, levels[k] >= best ? site : null, warnings);
            Contour[] contours = [.. asked.Select((level, k) => new Contour(level, levels[k], RegionOf(k), errors[k]))];
            if (goal.MeetsCircle)
            {
                warnings.Add(new(
                    NoticeCodes.SetApproximated,
                    "Where a contour meets a circle, "
                    + $"its edge is drawn with {AllOptima.CircleSides} or more straight sides to the full turn."));
            }

            return new(solution, contours, warnings);
        }
    }

    /// <summary>By how much the cost on a contour may differ from its level.</summary>
    private static double AllowedError(Instance instance, double level, double best)
    {
        double finest = Math.Max(
            Tolerances.FinestContour * Math.Abs(level), Tolerances.FinestContourInNoise * instance.Noise(0));
        return instance.IsPolyhedral ? 0 : Math.Max(Tolerances.CurvedContour * (level - best), finest);
    }
}
