using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using static System.FormattableString;

namespace Varignon.Solvers.Sets;

/// <summary>The goal of all sites under some levels.</summary>
/// <remarks>
/// A cell is finished when each level misses it, covers it, or cuts it along a line that is close enough.
/// </remarks>
internal sealed class LevelSets(Instance instance, double[] levels, double[] errors) : Goal
{
    private readonly List<Vec[]>[] pieces = [.. levels.Select(_ => new List<Vec[]>())];
    private readonly double highest = levels.Max() + (instance.Frame.Reach * instance.Noise(0));

    public override bool HasAnswer => true;

    public override bool NeedsUpper => true;

    public override bool NeedsSamples => false;

    public bool MeetsCircle { get; private set; }

    public bool TouchesFrame => pieces.Any(ofLevel => EndlessSets.TouchesFrame(ofLevel, instance.Frame));

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] > highest;

    /// <summary>Depth first: the order makes no difference to the work, and this keeps few cells waiting.</summary>
    public override double Priority(double[] bounds) => 0;

    public override bool Settles(Cell cell)
    {
        Estimate estimate = cell.Estimates[0];
        Patch patch = cell.Patch;
        double noise = instance.Noise(0, patch, cell.Bounds[0]);
        double top = estimate.Upper!.Max();
        double error = TangentError(estimate, patch.Corners);
        bool resolvesCircles = AllOptima.ResolvesCircles(patch.Extent, patch.Constraints);
        bool Misses(int level) => cell.Bounds[0] > levels[level] + noise;
        for (int k = 0; k < levels.Length; k++)
        {
            bool closeEnough = top <= levels[k] || estimate.IsLinear || (errors[k] > 0 && error <= errors[k]);
            if (!Misses(k) && !(resolvesCircles && (closeEnough || !patch.IsAnchorFree)))
            {
                return false;
            }
        }

        for (int k = 0; k < levels.Length && patch.IsAnchorFree; k++)
        {
            if (Misses(k))
            {
                continue;
            }

            Plane level = new(patch.Corners[0], levels[k], default);
            Vec[] under = top <= levels[k]
                ? patch.Corners
                : Convex.Clip(patch.Corners, level - estimate.Tangent, noise);
            if (DiscConstraint.Inscribe(under, patch.Constraints, patch.Slack) is { Length: > 0 } piece)
            {
                pieces[k].Add(piece);
                MeetsCircle |= patch.Constraints.Length > 0;
            }
        }

        return true;
    }

    /// <summary>The sites under a level once the search is complete, with a site that is known to be one.</summary>
    public NtsGeometry Region(int level, Vec? site, List<Notice> warnings)
    {
        List<Vec[]> all = site is { } at ? [.. pieces[level], [at]] : pieces[level];
        if (EndlessSets.TouchesFrame(all, instance.Frame))
        {
            warnings.Add(EndlessSets.Warning(Invariant($"region up to {levels[level]:G10}")));
            all = EndlessSets.CutToWindow(all, instance.Frame);
        }

        return ConvexPieceUnion.Join(all, instance.Frame);
    }

    /// <summary>The most by which the cost on a cell can differ from its tangent plane.</summary>
    private static double TangentError(Estimate estimate, Vec[] corners)
    {
        double error = 0;
        for (int k = 0; k < corners.Length && !estimate.IsLinear; k++)
        {
            double tangent = estimate.Tangent.At(corners[k]);
            error = Math.Max(error, Math.Max(estimate.Upper![k] - tangent, tangent - estimate.Lower[k]));
        }

        return error;
    }
}
