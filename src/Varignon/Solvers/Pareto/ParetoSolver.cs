using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Repulsion;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.Pareto;

/// <summary>The Pareto front of one point facility under several criteria.</summary>
internal static class ParetoSolver
{
    public static Solution Solve(InstanceBuilder builder, Budget budget)
    {
        var (instance, recession) = RecessionAnalysis.Prepare(builder);
        if (recession.Behaviour == AsymptoticBehaviour.Falling)
        {
            return recession.Unbounded(instance);
        }

        if (recession.Behaviour == AsymptoticBehaviour.Fading)
        {
            throw new InputException(
                "A criterion's attraction and repulsion balance in the direction "
                + $"{RecessionAnalysis.Describe(recession.Escape)}, so its front may have no end. "
                + "Limit the site with within.");
        }

        double tolerance = builder.Tolerance;
        ParetoGoal goal = instance.Costs.Length == 2
            ? new TwoCriteriaGoal(instance, tolerance)
            : new ManyCriteriaGoal(instance, tolerance);
        CellSearch search = new CellSearch(instance, goal, budget).Run();
        if (!goal.HasAnswer)
        {
            return SingleSiteSolver.Infeasible(instance);
        }

        List<Notice> warnings = [.. instance.Notices];
        Findings found = goal is ManyCriteriaGoal many
            ? new(many.Gap(), many.Sites)
            : ReadFront((TwoCriteriaGoal)goal, instance.Frame, tolerance, search.IsComplete, warnings);
        var (sites, excess) = TradeoffEvaluator.Evaluate(instance, goal, found.Sites, budget.Workers);
        Vec compromise = Compromise(sites);
        return new Certificate(tolerance).IssueForFront(found.Gap + excess, warnings, search.Reason) with
        {
            Front = found.Polylines?.ConvertAll(line => line.ConvertAll(p => new Position(p.X, p.Y))),
            EfficientSet = found.EfficientSet,
            Tradeoffs = sites.ConvertAll(site => new Tradeoff(instance.Frame.ToUser(site.At), site.Values)),
            Sites = [new(instance.Frame.ToUser(compromise))],
            Trips = Trips.To(builder.Problem, instance, instance.EvaluateFound(compromise)),
        };
    }

    private static Findings ReadFront(
        TwoCriteriaGoal goal, Frame frame, double tolerance, bool complete, List<Notice> warnings)
    {
        double? gap = goal.Finish();
        ParetoFront front = new(goal, tolerance);
        List<List<Vec>> polylines = front.Polylines();
        List<Vec[]> pieces = front.EfficientPieces();
        if (EndlessSets.TouchesFrame(pieces, frame))
        {
            warnings.Add(EndlessSets.Warning("efficient set"));
            pieces = EndlessSets.CutToWindow(pieces, frame);
        }

        if (!goal.IsExact)
        {
            warnings.Add(new(
                NoticeCodes.SetApproximated,
                "With a curved metric or circles, "
                + "the efficient set is shown by sites that are efficient within the tolerance."));
        }
        else if (!complete)
        {
            warnings.Add(new(
                NoticeCodes.SetIncomplete, "The search ended before it had found the whole efficient set."));
        }

        return new(gap, front.Sites(polylines), polylines, ConvexPieceUnion.Join(pieces, frame));
    }

    /// <summary>The site whose largest regret is least, each criterion's as a share of its range.</summary>
    private static Vec Compromise(List<Sample> sites)
    {
        double[] ideal = [.. sites[0].Values.Select((_, q) => sites.Min(site => site.Values[q]))];
        double[] nadir = [.. sites[0].Values.Select((_, q) => sites.Max(site => site.Values[q]))];
        double Regret(double value, int q) => nadir[q] > ideal[q] ? (value - ideal[q]) / (nadir[q] - ideal[q]) : 0;
        return sites.MinBy(site => site.Values.Select(Regret).Max())!.At;
    }

    /// <summary>What a search found. Only two criteria have polylines and an efficient set.</summary>
    private sealed record Findings(
        double? Gap, List<Sample> Sites, List<List<Vec>>? Polylines = null, NtsGeometry? EfficientSet = null);
}
