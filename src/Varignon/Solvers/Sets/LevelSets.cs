using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Repulsion;
using static System.FormattableString;

namespace Varignon.Solvers.Sets;

/// <summary>The goal of all sites under some levels. A cell is finished when each level misses it, covers it, or cuts it along a line that is close enough.</summary>
internal sealed class LevelSets(Instance instance, double[] levels, double[] errors) : Goal
{
    /// <summary>Under a curved metric, a contour may be off by this share of its height over the optimum.</summary>
    private const double Accuracy = 0.002;
    private const int CircleSides = 256;
    private readonly List<Vec[]>[] pieces = [.. levels.Select(_ => new List<Vec[]>())];
    private readonly double highest = levels.Max() + (instance.Frame.Reach * instance.Noise(0));
    private bool fenced;

    public override bool HasAnswer => true;

    public override bool NeedsUpper => true;

    public override bool NeedsSamples => false;

    public static ContourMap Draw(InstanceBuilder builder, IReadOnlyList<Level> asked, Budget budget)
    {
        var (instance, recession) = RecessionAnalysis.Prepare(builder);
        Solution solution = builder.Timed(SingleSiteSolver.Solve(builder, instance, recession, budget));
        List<string> warnings = [.. solution.Warnings];
        if (solution.Value is not { } best || (solution.Status != Status.Optimal && budget.IsSpent()))
        {
            return new(solution, [], warnings);
        }

        double[] levels = [.. asked.Select(level => level.IsMargin ? best + (level.Amount * Math.Abs(best)) : level.Amount)];
        double[] errors = [.. levels.Select(level => instance.IsPolyhedral ? 0 : Math.Max(Accuracy * (level - best), Math.Max(1e-7 * Math.Abs(level), 16 * instance.Noise(0))))];
        for (; ; instance = builder.Prepare(8 * instance.Frame.Reach))
        {
            LevelSets goal = new(instance, levels, errors);
            CellSearch search = new CellSearch(instance, goal, budget with { Progress = null }).Run();
            if (!search.IsComplete)
            {
                return search.IsExhausted
                    ? throw new InputException("The contours have too many pieces. Ask for lower levels, or narrow the area with within.")
                    : new(solution, [], [.. warnings, "The search was stopped before the contours were complete."]);
            }

            if (recession.Behaviour != AsymptoticBehaviour.Rising || instance.Frame.Reach > RecessionAnalysis.MostReach || !goal.pieces.Any(some => ConvexPieceUnion.TouchesFrame(some, instance.Frame)))
            {
                Vec site = instance.Frame.ToLocal(solution.Sites[0].At);
                Contour[] contours = [.. asked.Select((level, k) => new Contour(level, levels[k], goal.Region(k, levels[k] >= best ? site : null, warnings), errors[k]))];
                warnings.AddRange(goal.fenced ? [$"Where a contour meets a circle, its edge is drawn with {CircleSides} or more straight sides to the full turn."] : []);
                return new(solution, contours, warnings);
            }
        }
    }

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] > highest;

    /// <summary>Depth first: the order makes no difference to the work, and this keeps few cells waiting.</summary>
    public override double Priority(double[] bounds) => 0;

    public override bool Settles(Cell cell)
    {
        Estimate estimate = cell.Estimates[0];
        Vec[] corners = cell.Patch.Corners;
        double noise = instance.Noise(0, cell.Patch, cell.Bounds[0]), top = estimate.Upper!.Max(), slack = 0;
        for (int k = 0; k < corners.Length && !estimate.IsLinear; k++)
        {
            slack = Math.Max(slack, Math.Max(estimate.Upper![k] - estimate.Tangent.At(corners[k]), estimate.Tangent.At(corners[k]) - estimate.Lower[k]));
        }

        bool Misses(int k) => cell.Bounds[0] > levels[k] + noise;
        bool coarse = Array.Exists(cell.Patch.Constraints, f => cell.Patch.Extent.Diagonal.Length > Math.Tau * f.Disc.Radius / CircleSides);
        for (int k = 0; k < levels.Length; k++)
        {
            if (!Misses(k) && (coarse || !(top <= levels[k] || estimate.IsLinear || (errors[k] > 0 && slack <= errors[k]) || !cell.Patch.IsAnchorFree)))
            {
                return false;
            }
        }

        for (int k = 0; k < levels.Length && cell.Patch.IsAnchorFree; k++)
        {
            if (!Misses(k) && (top <= levels[k] ? corners : Convex.Clip(corners, new Plane(corners[0], levels[k], default) - estimate.Tangent, noise)) is var under
                && DiscConstraint.Inscribe(under, cell.Patch.Constraints, cell.Patch.Slack) is { Length: > 0 } piece)
            {
                pieces[k].Add(piece);
                fenced |= cell.Patch.Constraints.Length > 0;
            }
        }

        return true;
    }

    private NtsGeometry Region(int level, Vec? site, List<string> warnings)
    {
        List<Vec[]> all = site is { } at ? [.. pieces[level], [at]] : pieces[level];
        if (ConvexPieceUnion.TouchesFrame(all, instance.Frame))
        {
            warnings.Add(AllOptima.EndlessWarning(Invariant($"region up to {levels[level]:G10}")));
            all = ConvexPieceUnion.CutToWindow(all, instance.Frame);
        }

        return ConvexPieceUnion.Join(all, instance.Frame);
    }
}
