using Varignon.Bounds;
using Varignon.Numerics;

namespace Varignon.Solvers.Pareto;

/// <summary>Reads the polylines, the efficient set and some sites off a finished front of two criteria.</summary>
internal sealed class ParetoFront(TwoCriteriaGoal goal, double tolerance)
{
    /// <summary>Sites are listed at about this many even steps along the front.</summary>
    private const int Steps = 64;

    /// <summary>They are listed at its corners too, while those are at most this many.</summary>
    private const int MostCorners = 400;

    /// <summary>A step in one criterion alone is a jump if it is this share of the range: enough to be seen.</summary>
    private const double VisibleJump = 0.02;

    private readonly List<ParetoSegment> segments = goal.Front.Segments;
    private readonly Vec tie = goal.Tie;

    private Vec Start => segments[0].First;

    private Vec End => segments[^1].Last;

    /// <summary>How much each criterion changes along the front.</summary>
    private Vec Range => new(End.X - Start.X, Start.Y - End.Y);

    public List<List<Vec>> Polylines()
    {
        List<List<Vec>> lines = [];
        for (int k = 0; k < segments.Count; k++)
        {
            if (k == 0 || JumpsBefore(k))
            {
                lines.Add([segments[k].First]);
            }

            Extend(lines[^1], segments[k].First);
            Extend(lines[^1], segments[k].Last);
        }

        return lines;
    }

    /// <summary>Sites along the front, each with the values that it is known to match.</summary>
    public List<Sample> Sites(List<List<Vec>> polylines)
    {
        HashSet<Vec> corners = [.. ListedCorners(polylines)];
        List<Sample> sites = [];
        void AddStartOf(ParetoSegment part) => sites.Add(new(part.From, [part.First.X, part.First.Y]));
        double next = 0.5;
        foreach (ParetoSegment segment in segments)
        {
            double from = StepsTo(segment.First), to = StepsTo(segment.Last);
            if (corners.Remove(segment.First))
            {
                AddStartOf(segment);
            }

            for (; next <= to; next = Math.Max(next, from) + 1)
            {
                AddStartOf(segment.Part(next <= from ? 0 : (next - from) / (to - from), 1));
            }

            if (corners.Remove(segment.Last))
            {
                AddStartOf(ParetoSegment.Point(segment.Last, segment.To));
            }
        }

        return sites;
    }

    /// <summary>Convex pieces of the efficient set.</summary>
    /// <remarks>If the front is exact, these are the linear cells' parts on it; otherwise its own sites.</remarks>
    public List<Vec[]> EfficientPieces()
    {
        if (!goal.IsExact)
        {
            return segments.ConvertAll(segment => (Vec[])[segment.From, segment.To]);
        }

        List<Vec[]> pieces = [];
        foreach (var (first, second) in goal.Facets)
        {
            (double least, double most) = first.Cost.Over(first.Corners);
            int leftmost = Math.Max(0, goal.Front.IndexAt(least - tie.X));
            for (int k = leftmost; k < segments.Count && segments[k].First.X <= most + tie.X; k++)
            {
                Vec[] piece = OnSegment(first.Corners, first.Cost, second.Cost, segments[k]);
                bool HasOnly(Vec values) =>
                    Array.TrueForAll(piece, p => IsNear(new(first.Cost.At(p), second.Cost.At(p)), values));

                // At a jump, one end is in the front's closure but the other dominates it.
                bool dominated = (IsStartDominated(k) && HasOnly(segments[k].First))
                    || (IsEndDominated(k) && HasOnly(segments[k].Last));
                if (piece.Length > 0 && !dominated)
                {
                    pieces.Add(piece);
                }
            }
        }

        return pieces;
    }

    /// <summary>All corners if they are few; else the polylines' ends if those are; else the front's.</summary>
    private IEnumerable<Vec> ListedCorners(List<List<Vec>> polylines)
    {
        if (goal.IsExact && polylines.Sum(line => line.Count) <= MostCorners)
        {
            return polylines.SelectMany(line => line);
        }

        return polylines.Count <= MostCorners ? polylines.SelectMany(line => (Vec[])[line[0], line[^1]]) : [Start, End];
    }

    /// <summary>How far along the front some values are, from 0 to <see cref="Steps"/>.</summary>
    private double StepsTo(Vec values)
    {
        double lost = (values.X - Start.X) / (Range.X + tie.X);
        double gained = (Start.Y - values.Y) / (Range.Y + tie.Y);
        return Steps * (lost + gained) / 2;
    }

    private bool IsStartDominated(int k) => k > 0
        && segments[k - 1].Last.Y <= segments[k].First.Y + tie.Y
        && !IsNear(segments[k - 1].Last, segments[k].First);

    private bool IsEndDominated(int k) => k + 1 < segments.Count
        && segments[k + 1].First.X <= segments[k].Last.X + tie.X
        && !IsNear(segments[k + 1].First, segments[k].Last);

    /// <summary>The part of a piece on which two linear costs have the values of a segment.</summary>
    private Vec[] OnSegment(Vec[] piece, Plane first, Plane second, ParetoSegment segment)
    {
        Vec origin = piece[0];
        Vec[] Between(Vec[] shape, Plane cost, double least, double most, double slack)
        {
            Vec[] under = Convex.Clip(shape, new Plane(origin, most, default) - cost, slack);
            return Convex.Clip(under, cost - new Plane(origin, least, default), slack);
        }

        piece = Between(piece, first, segment.First.X, segment.Last.X, tie.X);
        piece = Between(piece, second, segment.Last.Y, segment.First.Y, tie.Y);
        Vec normal = (segment.Last - segment.First).Left;
        Vec atOrigin = new(first.At(origin), second.At(origin));
        Vec slope = (normal.X * first.Slope) + (normal.Y * second.Slope);
        Plane above = new(origin, normal.Dot(atOrigin - segment.First), slope);
        return Convex.Clip(piece, -above, normal.Dot(tie));
    }

    private bool IsNear(Vec a, Vec b) =>
        Math.Abs(a.X - b.X) <= Tolerances.SameParetoPointInTies * tie.X
        && Math.Abs(a.Y - b.Y) <= Tolerances.SameParetoPointInTies * tie.Y;

    /// <summary>Whether the front jumps before a segment. A curved front's steps within the tolerance do not.</summary>
    private bool JumpsBefore(int k)
    {
        if (goal.IsExact)
        {
            return !IsNear(segments[k].First, segments[k - 1].Last);
        }

        // Each end of the step may be off by the margin. A curved front also steps in one criterion alone where it
        // is steep or flat, so such a step must be longer.
        Vec step = segments[k].First - segments[k - 1].Last;
        Vec uncertain = 2 * (tie + goal.Margin(segments[k], tolerance));
        Vec alone = (2 * uncertain) + (VisibleJump * Range);
        return (step.X > uncertain.X && -step.Y > uncertain.Y) || step.X > alone.X || -step.Y > alone.Y;
    }

    /// <summary>Appends a point, in place of the last one if that lies on the way to it.</summary>
    private void Extend(List<Vec> line, Vec point)
    {
        if (IsNear(point, line[^1]))
        {
            return;
        }

        if (line.Count > 1)
        {
            Vec normal = (point - line[^2]).Left;
            if (Math.Abs(normal.Dot(line[^1] - line[^2])) <= normal.Dot(tie))
            {
                line.RemoveAt(line.Count - 1);
            }
        }

        line.Add(point);
    }
}
