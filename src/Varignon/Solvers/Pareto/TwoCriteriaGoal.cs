using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.Pareto;

/// <summary>The goal of the whole Pareto front between two criteria, convex or not.</summary>
/// <remarks>
/// A cell's concave lower functions put all its values beyond the hull of their corner values, and its convex upper
/// functions show that the hull of theirs is attained or dominated. The upper hulls build the front, and a cell is
/// dropped once the front covers its lower hull. Under polyhedral metrics the two hulls coincide after finitely many
/// cuts.
/// </remarks>
internal sealed class TwoCriteriaGoal(Instance instance, double tolerance) : ParetoGoal(instance, tolerance)
{
    /// <summary>Cells are pruned within this share of the tolerance. The rest is for the final evaluation.</summary>
    private const double PruningShare = 0.9;

    /// <summary>The front's ends are resolved this much more finely, since there a small loss buys much.</summary>
    private const double EndAccuracy = 1e-3;

    /// <summary>The margin grows from an end by this share of the distance, so that the end stays outside it.</summary>
    private const double MarginSlope = 0.25;

    /// <summary>The gap is sought in steps of this factor, which fit in the share that pruning leaves.</summary>
    private const double GapStep = 1.02;

    /// <summary>A gap over this says nothing, and none is reported.</summary>
    private const double LargestGap = 1e6;

    /// <summary>The lower hulls of finished cells that the front did not cover at the time.</summary>
    private readonly List<ParetoSegment> uncovered = [];

    public ParetoEnvelope Front { get; } = new();

    public bool IsExact { get; } = instance.IsPolyhedral && !instance.Space.Shapes.HasCircles;

    /// <summary>What rounding does to each criterion, anywhere in the frame.</summary>
    public Vec Noise { get; } = instance.Frame.Reach * new Vec(NoiseOf(instance, 0), NoiseOf(instance, 1));

    /// <summary>Values this close are the same: a front's and a cell's may each be off by twice the noise.</summary>
    public Vec Tie => 4 * Noise;

    /// <summary>The linear cells that were not dominated when they were found.</summary>
    public List<(Facet First, Facet Second)> Facets { get; } = [];

    public override bool HasAnswer => Front.Segments.Count > 0;

    public override bool NeedsUpper => true;

    public override void Offer(Sample sample) =>
        Front.Add(ParetoSegment.Point(new(sample.Values[0], sample.Values[1]), sample.At), Noise);

    public override bool Rejects(ReadOnlySpan<double> bounds) => IsDominated(IdealPoint(bounds));

    public override bool Rejects(Cell cell) => Rejects(cell.Bounds) || LowerHull(cell).TrueForAll(IsDominated);

    public override bool Settles(Cell cell)
    {
        List<(Vec, Vec)> attained = [];
        Vec[] corners = cell.Patch.Corners;
        for (int k = 0; k < corners.Length; k++)
        {
            Vec values = new(cell.Estimates[0].Upper![k], cell.Estimates[1].Upper![k]);
            if (IsFinite(values) && cell.Patch.Allows(corners[k]))
            {
                attained.Add((values, corners[k]));
            }
        }

        foreach (ParetoSegment segment in ParetoSegment.LowerLeftHull(attained, Noise))
        {
            // The ends are allowed. So is the way between, unless it enters a forbidden disc.
            bool Allows(DiscConstraint constraint) => constraint.Kind == DiscConstraintKind.Within
                || constraint.Disc.Depth(segment.From, segment.To) <= cell.Patch.Slack;
            if (Array.TrueForAll(cell.Patch.Constraints, Allows))
            {
                Front.Add(segment, Noise);
            }
        }

        if (IsExact && cell.IsLinear)
        {
            Facets.Add((Facet.Of(cell, 0, Instance), Facet.Of(cell, 1, Instance)));
        }

        return IsExact && cell.IsLinear;
    }

    public override void Retire(double[] bounds, Cell? cell)
    {
        List<ParetoSegment> hull = cell is null ? [IdealPoint(bounds)] : LowerHull(cell);
        uncovered.AddRange(hull.FindAll(segment => !Front.Covers(segment.Moved(Tie))));
    }

    /// <summary>Removes what is only weakly efficient.</summary>
    /// <returns>The least share by which no site beats the rest in both criteria; null if there is none.</returns>
    public double? Finish()
    {
        ParetoSegment whole = new(Front.Segments[0].First, Front.Segments[^1].Last, default, default);
        Front.RemoveWeaklyEfficient(IsExact ? 2 * Noise : Noise + Margin(whole, 2 * EndAccuracy * Tolerance));
        double gap = 0;
        foreach (ParetoSegment segment in uncovered)
        {
            bool Covered(double share) => Front.Covers(segment.Moved(Tie + Margin(segment, share)));
            if (!IsFinite(segment.First) || (!Covered(gap) && !Covered(LargestGap)))
            {
                return null;
            }

            while (!Covered(gap))
            {
                gap = Math.Max(GapStep * gap, Tolerances.LeastParetoGap);
            }
        }

        return gap;
    }

    /// <summary>A share of the values along a segment.</summary>
    public Vec Margin(in ParetoSegment segment, double share) =>
        share * new Vec(Size(0, segment.First.X, segment.Last.X), Size(1, segment.First.Y, segment.Last.Y));

    private static bool IsFinite(Vec values) => double.IsFinite(values.X + values.Y);

    private static ParetoSegment IdealPoint(ReadOnlySpan<double> bounds) =>
        ParetoSegment.Point(new(bounds[0], bounds[1]), default);

    /// <summary>The noise of a criterion's distances, and that of adding its addends.</summary>
    private static double NoiseOf(Instance instance, int criterion)
    {
        Cost cost = instance.Costs[criterion];
        double addends = cost.Addend.Aggregate(0.0, (total, addend) => cost.Combine(total, Math.Abs(addend)));
        return instance.Noise(criterion) + (Tolerances.LeastCriterionScale + (Tolerances.AddendRounding * addends));
    }

    private bool IsDominated(ParetoSegment segment)
    {
        if (!HasAnswer || !IsFinite(segment.First))
        {
            return false;
        }

        // An exact search keeps the cells that tie with the front, since they hold efficient sites too.
        if (IsExact)
        {
            return Front.Covers(segment.Moved(-Tie));
        }

        static double Tapered(double margin, double fromEnd) =>
            Math.Clamp(MarginSlope * fromEnd, EndAccuracy * margin, margin);

        Vec full = Margin(segment, PruningShare * Tolerance);
        Vec tapered = new(
            Tapered(full.X, segment.First.X - Front.Segments[0].First.X),
            Tapered(full.Y, segment.Last.Y - Front.Segments[^1].Last.Y));
        return Front.Covers(segment.Moved((2 * Noise) + tapered));
    }

    /// <summary>The hull of the lower corner values, pushed up to the cell's bounds where those say more.</summary>
    private static List<ParetoSegment> LowerHull(Cell cell)
    {
        Vec floor = new(cell.Bounds[0], cell.Bounds[1]);
        List<(Vec Values, Vec)> points = [];
        for (int k = 0; k < cell.Patch.Corners.Length; k++)
        {
            points.Add((new(cell.Estimates[0].Lower[k], cell.Estimates[1].Lower[k]), default));
        }

        if (!points.TrueForAll(p => IsFinite(p.Values)))
        {
            return [ParetoSegment.Point(floor, default)];
        }

        List<ParetoSegment> hull = [];
        foreach (ParetoSegment edge in ParetoSegment.LowerLeftHull(points, default))
        {
            double from = edge.ShareAt(floor.X), to = edge.ShareAtHeight(floor.Y);
            ParetoSegment part = edge.Part(from, Math.Max(from, to));
            Vec Raised(Vec values) => new(Math.Max(values.X, floor.X), Math.Max(values.Y, floor.Y));
            (Vec first, Vec last) = (Raised(part.First), Raised(part.Last));
            bool falls = first.X < last.X && first.Y > last.Y;
            hull.Add(falls ? new(first, last, default, default) : ParetoSegment.Point(new(first.X, last.Y), default));
        }

        return hull;
    }
}
