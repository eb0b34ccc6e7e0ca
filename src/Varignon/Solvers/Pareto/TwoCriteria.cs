using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.Pareto;

/// <summary>The goal of the whole front between two criteria, convex or not.</summary>
/// <remarks>
/// A cell's concave lower functions put all its values beyond the hull of their corner values, and its convex upper functions show that
/// the hull of theirs is attained or beaten. The upper hulls build the front, and a cell is dropped once the front covers its lower hull.
/// Under polyhedral metrics the two hulls coincide after finitely many cuts.
/// </remarks>
internal sealed class TwoCriteria(Instance instance, double tolerance) : FrontGoal(instance, tolerance)
{
    /// <summary>Towards its ends the front is resolved this much more finely, since there a small loss in one criterion buys much in the other.</summary>
    private const double EndAccuracy = 1e-3;
    private readonly List<ParetoSegment> doubts = [];

    public ParetoEnvelope Front { get; } = new();

    public bool IsExact { get; } = instance.IsPolyhedral && !instance.Space.Shapes.HasCircles;

    public Vec Noise { get; } = instance.Frame.Reach * new Vec(instance.Noise(0) + Offset(instance.Costs[0]), instance.Noise(1) + Offset(instance.Costs[1]));

    /// <summary>The linear cells that were not beaten when they were found.</summary>
    public List<(Facet First, Facet Second)> Facets { get; } = [];

    public override bool HasAnswer => Front.Stretches.Count > 0;

    public override bool NeedsUpper => true;

    public override void Offer(Sample sample) => Front.Add(ParetoSegment.Point(new(sample.Values[0], sample.Values[1]), sample.At), Noise);

    public override bool Rejects(ReadOnlySpan<double> bounds) => IsBeaten(ParetoSegment.Point(new(bounds[0], bounds[1]), default));

    public override bool Rejects(Cell cell) => Rejects(cell.Bounds) || LowerHull(cell).TrueForAll(IsBeaten);

    public override bool Settles(Cell cell)
    {
        List<(Vec, Vec)> attained = [];
        Vec[] corners = cell.Patch.Corners;
        for (int k = 0; k < corners.Length; k++)
        {
            Vec values = new(cell.Estimates[0].Upper![k], cell.Estimates[1].Upper![k]);
            if (double.IsFinite(values.X + values.Y) && cell.Patch.Allows(corners[k]))
            {
                attained.Add((values, corners[k]));
            }
        }

        foreach (ParetoSegment stretch in ParetoSegment.Chain(attained, Noise))
        {
            if (Array.TrueForAll(cell.Patch.Constraints, f => f.Kind == DiscConstraintKind.Within || f.Disc.Depth(stretch.From, stretch.To) <= cell.Patch.Slack))
            {
                Front.Add(stretch, Noise);
            }
        }

        if (IsExact && cell.IsLinear)
        {
            Facets.Add((Facet.Of(cell, 0, Instance), Facet.Of(cell, 1, Instance)));
        }

        return IsExact && cell.IsLinear;
    }

    public override void Retire(double[] bounds, Cell? cell) =>
        doubts.AddRange((cell is null ? [ParetoSegment.Point(new(bounds[0], bounds[1]), default)] : LowerHull(cell)).FindAll(stretch => !Front.Covers(stretch.Moved(4 * Noise))));

    /// <summary>Removes what is only weakly efficient, and returns the least share by which no site beats the rest in both criteria.</summary>
    public double? Finish()
    {
        ParetoSegment whole = new(Front.Stretches[0].First, Front.Stretches[^1].Last, default, default);
        Front.Tidy(IsExact ? 2 * Noise : Noise + Margin(whole, 2 * EndAccuracy * Tolerance));
        double gap = 0;
        foreach (ParetoSegment doubt in doubts)
        {
            bool Covered(double share) => Front.Covers(doubt.Moved((4 * Noise) + Margin(doubt, share)));
            if (!double.IsFinite(doubt.First.X + doubt.First.Y) || (!Covered(gap) && !Covered(1e6)))
            {
                return null;
            }

            while (!Covered(gap))
            {
                gap = Math.Max(1.02 * gap, 1e-14);
            }
        }

        return gap;
    }

    /// <summary>A share of the values along a stretch.</summary>
    public Vec Margin(in ParetoSegment s, double share) => share * new Vec(Size(0, s.First.X, s.Last.X), Size(1, s.First.Y, s.Last.Y));

    private static double Offset(Cost cost) => 1e-300 + (4 * Tolerances.Rounding * (cost is MedianCost ? cost.Addend.Sum(Math.Abs) : cost.Addend.Max(Math.Abs)));

    private bool IsBeaten(ParetoSegment stretch)
    {
        if (!HasAnswer || !double.IsFinite(stretch.First.X + stretch.First.Y))
        {
            return false;
        }

        // An exact search keeps the cells that tie with the front, since they hold efficient sites too.
        Vec margin = Margin(stretch, 0.9 * Tolerance), fromEnds = new(stretch.First.X - Front.Stretches[0].First.X, stretch.Last.Y - Front.Stretches[^1].Last.Y);
        return Front.Covers(stretch.Moved(IsExact ? -4 * Noise
            : (2 * Noise) + new Vec(Math.Clamp(fromEnds.X / 4, EndAccuracy * margin.X, margin.X), Math.Clamp(fromEnds.Y / 4, EndAccuracy * margin.Y, margin.Y))));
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

        if (!points.TrueForAll(p => double.IsFinite(p.Values.X + p.Values.Y)))
        {
            return [ParetoSegment.Point(floor, default)];
        }

        List<ParetoSegment> hull = [];
        foreach (ParetoSegment edge in ParetoSegment.Chain(points, default))
        {
            double from = edge.ShareAt(floor.X), to = edge.Last.Y >= floor.Y ? 1 : edge.First.Y <= floor.Y ? 0 : (edge.First.Y - floor.Y) / (edge.First.Y - edge.Last.Y);
            ParetoSegment part = edge.Part(from, Math.Max(from, to));
            Vec Raised(Vec values) => new(Math.Max(values.X, floor.X), Math.Max(values.Y, floor.Y));
            (Vec first, Vec last) = (Raised(part.First), Raised(part.Last));
            hull.Add(first.X < last.X && first.Y > last.Y ? new(first, last, default, default) : ParetoSegment.Point(new(first.X, last.Y), default));
        }

        return hull;
    }
}
