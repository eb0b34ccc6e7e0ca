namespace Varignon.Tests.Twin;

/// <summary>Which single steps, straight or along a circle, join which sides of two points.</summary>
/// <remarks>
/// A step keeps just left or just right of its line, which decides the sides at both ends. No step passes
/// a corner: a path stops at each one that it touches. A footprint blocks steps through its interior
/// but parts no sides, so there is always a way between it and a barrier that it touches.
/// </remarks>
internal sealed class VisibilityOracle
{
    private readonly Figure[] barriers;
    private readonly Figure? footprint;
    private readonly Segment[] segments;
    private readonly double tolerance;

    public VisibilityOracle(Figure[] barriers, Figure? footprint, IEnumerable<Vec> sources, double tolerance)
    {
        (this.barriers, this.footprint, this.tolerance) = (barriers, footprint, tolerance);
        segments = [.. barriers.SelectMany(b => b.Segments)];
        Discs = [.. barriers.Where(b => !b.IsOutside).Select(b => b.Disc).OfType<Circle>()];
        var vertices = barriers.SelectMany(b => b.Vertices).Concat(footprint?.Vertices ?? []);
        foreach (var at in sources.Concat(vertices).Concat(Discs.SelectMany(Contacts)))
        {
            if (!Corners.Exists(c => c.At.To(at) <= tolerance))
            {
                Corners.Add(new(at, barriers, tolerance));
            }
        }
    }

    /// <summary>Sources, vertices, passages, and the points where a circle meets another boundary.</summary>
    public List<SidedPoint> Corners { get; } = [];

    public Circle[] Discs { get; }

    /// <summary>
    /// The angle anticlockwise from one point of a circle to another; a full turn from a point to itself.
    /// </summary>
    public double AngleBetween(Circle disc, Vec from, Vec to)
    {
        double turn = (to - disc.Center).Angle - (from - disc.Center).Angle;
        return from.To(to) <= tolerance ? Math.Tau : (turn + Math.Tau) % Math.Tau;
    }

    public bool IsOn(Circle disc, Vec p) => Math.Abs(p.To(disc.Center) - disc.Radius) <= tolerance;

    /// <summary>A corner reaches several tolerances, to take in the points that touch both of its edges.</summary>
    public SidedPoint Locate(Vec at) => Corners.Find(c => c.At.To(at) <= 8 * tolerance) ?? new(at, barriers, tolerance);

    /// <summary>
    /// A point of a circle. Unless it is a corner it touches nothing else, however thin the cusp that it lies in.
    /// </summary>
    public SidedPoint Locate(Vec at, Circle disc) =>
        Corners.Find(c => c.At.To(at) <= tolerance) ?? new(at, Figure.Of([disc]), tolerance);

    public (int From, int To)[] Straight(SidedPoint a, SidedPoint b)
    {
        if (a.Sides == 0 || b.Sides == 0 || !IsClear(a.At, b.At))
        {
            return [];
        }

        Vec step = b.At - a.At;
        var left = (a.Side(step, 0, left: true), b.Side(-step, 0, left: false));
        var right = (a.Side(step, 0, left: false), b.Side(-step, 0, left: true));
        return left == right ? Open(left) : [.. Open(left), .. Open(right)];
    }

    /// <summary>The step anticlockwise from a to b, which have no corner between them.</summary>
    public static (int From, int To)[] Arc(Circle disc, SidedPoint a, SidedPoint b)
    {
        int from = a.Side((a.At - disc.Center).Left, 1 / disc.Radius, left: false);
        int to = b.Side(-(b.At - disc.Center).Left, -1 / disc.Radius, left: true);
        return Open((from, to));
    }

    /// <summary>
    /// The length of a route, with short chords of circles taken as arcs; null if it passes through or between
    /// barriers.
    /// </summary>
    public double? Measure(IReadOnlyList<Vec> route, Metric metric)
    {
        var here = Locate(route[0]);
        int[] sides = [.. Enumerable.Range(0, here.Sides)];
        double length = 0;
        foreach (var to in route.Skip(1).Select(p => Locate(p).At).Where(p => p.To(here.At) > tolerance))
        {
            Vec from = here.At;
            var disc = Array.Find(Discs, d => IsOn(d, from) && IsOn(d, to) && from.To(to) < d.Radius / 2);
            bool anticlockwise = disc is not null && AngleBetween(disc, from, to) < Math.PI;
            var line = Segment.Between(from, to);
            var passed = Corners.Where(c => disc is null ? line.To(c.At) <= tolerance : IsOn(disc, c.At))
                .Where(c => c.At.To(from) < line.End && c.At.To(to) < line.End)
                .Where(c => c != here && c.At.To(to) > tolerance);
            SidedPoint[] stops = [.. passed.OrderBy(c => c.At.To(from)), Locate(to)];
            foreach (var next in stops)
            {
                var steps = disc is null ? Straight(here, next)
                    : anticlockwise ? Arc(disc, here, next)
                    : [.. Arc(disc, next, here).Select(s => (s.To, s.From))];
                (here, sides) = (next, [.. steps.Where(s => sides.Contains(s.From)).Select(s => s.To)]);
            }

            length += disc is null ? (to - from).Cost(metric) : 2 * disc.Radius * Math.Asin(line.End / 2 / disc.Radius);
        }

        return sides.Length > 0 ? length : null;
    }

    private static (int From, int To)[] Open((int From, int To) step) => step.From >= 0 && step.To >= 0 ? [step] : [];

    private bool IsClear(Vec a, Vec b)
    {
        foreach (var segment in segments)
        {
            if (segment.IsCrossed(a, b, tolerance))
            {
                return false;
            }
        }

        var line = Segment.Between(a, b);
        foreach (var corner in Corners)
        {
            bool isOnLine = Math.Abs(line.Offset(corner.At)) <= tolerance;
            if (isOnLine && line.Along(corner.At) is var t && t > tolerance && t < line.End - tolerance)
            {
                return false;
            }
        }

        return Array.TrueForAll(Discs, d => line.To(d.Center) >= d.Radius - tolerance) && !EntersFootprint(a, b);
    }

    private bool EntersFootprint(Vec a, Vec b) => footprint is not null
        && (Array.Exists(footprint.Segments, s => s.IsCrossed(a, b, tolerance))
            || footprint.ContainsStrictly((a + b) / 2, tolerance));

    private IEnumerable<Vec> Contacts(Circle disc)
    {
        Vec center = disc.Center;
        double r = disc.Radius;
        foreach (var segment in segments.Where(s => Math.Abs(s.Offset(center)) <= r + tolerance))
        {
            double offset = Math.Abs(segment.Offset(center));
            double halfChord = offset >= r - tolerance ? 0 : Math.Sqrt((r * r) - (offset * offset));
            double[] chordEnds = [segment.Along(center) - halfChord, segment.Along(center) + halfChord];
            foreach (double t in chordEnds.Where(t => segment.Start <= t && t <= segment.End))
            {
                yield return segment.At(t);
            }
        }

        foreach (var other in barriers.Select(b => b.Disc).OfType<Circle>())
        {
            double apart = center.To(other.Center);
            double depth = Math.Min(r + other.Radius - apart, apart - Math.Abs(r - other.Radius));
            if (apart > tolerance && depth >= -tolerance)
            {
                double along = ((apart * apart) + (r * r) - (other.Radius * other.Radius)) / (2 * apart);
                double halfChord = depth <= tolerance ? 0 : Math.Sqrt((r * r) - (along * along));
                Vec direction = (other.Center - center) / apart;
                yield return center + new Vec(along, halfChord).Turned(direction);
                yield return center + new Vec(along, -halfChord).Turned(direction);
            }
        }
    }
}
