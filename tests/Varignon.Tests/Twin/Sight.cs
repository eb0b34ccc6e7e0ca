namespace Varignon.Tests.Twin;

/// <summary>Which single steps, straight or along a circle, join which sides of two spots.</summary>
/// <remarks>
/// A step keeps just left or just right of its line, which decides the sides at both ends. No step passes
/// a corner: a path stops at each one that it touches. A footprint blocks steps through its interior
/// but parts no sides, so there is always a way between it and a barrier that it touches.
/// </remarks>
internal sealed class Sight
{
    private readonly Figure[] barriers;
    private readonly Figure? footprint;
    private readonly Stroke[] strokes;
    private readonly double hair;

    public Sight(Figure[] barriers, Figure? footprint, IEnumerable<Vec> sources, double hair)
    {
        (this.barriers, this.footprint, this.hair) = (barriers, footprint, hair);
        strokes = [.. barriers.SelectMany(b => b.Strokes)];
        Discs = [.. barriers.Where(b => !b.IsOutside).Select(b => b.Disc).OfType<Circle>()];
        foreach (var at in sources.Concat(barriers.SelectMany(b => b.Vertices)).Concat(footprint?.Vertices ?? []).Concat(Discs.SelectMany(Contacts)))
        {
            if (!Corners.Exists(c => c.At.To(at) <= hair))
            {
                Corners.Add(new(at, barriers, hair));
            }
        }
    }

    /// <summary>Sources, vertices, passages, and the points where a circle meets another boundary.</summary>
    public List<Spot> Corners { get; } = [];

    public Circle[] Discs { get; }

    /// <summary>The angle anticlockwise from one point of a circle to another; a full turn from a point to itself.</summary>
    public double Sweep(Circle disc, Vec from, Vec to) =>
        from.To(to) <= hair ? Math.Tau : ((to - disc.Center).Angle - (from - disc.Center).Angle + Math.Tau) % Math.Tau;

    public bool IsOn(Circle disc, Vec p) => Math.Abs(p.To(disc.Center) - disc.Radius) <= hair;

    /// <summary>A corner reaches several hairs, to take in the points that touch both of its edges.</summary>
    public Spot Locate(Vec at) => Corners.Find(c => c.At.To(at) <= 8 * hair) ?? new(at, barriers, hair);

    /// <summary>A point of a circle. Unless it is a corner it touches nothing else, however thin the cusp that it lies in.</summary>
    public Spot Locate(Vec at, Circle disc) => Corners.Find(c => c.At.To(at) <= hair) ?? new(at, Figure.Of([disc]), hair);

    public (int From, int To)[] Straight(Spot a, Spot b)
    {
        if (a.Sides == 0 || b.Sides == 0 || !IsClear(a.At, b.At))
        {
            return [];
        }

        Vec step = b.At - a.At;
        (int From, int To) left = (a.Side(step, 0, true), b.Side(-step, 0, false)), right = (a.Side(step, 0, false), b.Side(-step, 0, true));
        return left == right ? Open(left) : [.. Open(left), .. Open(right)];
    }

    /// <summary>The step anticlockwise from a to b, which have no corner between them.</summary>
    public static (int From, int To)[] Arc(Circle disc, Spot a, Spot b) =>
        Open((a.Side((a.At - disc.Center).Left, 1 / disc.Radius, false), b.Side(-(b.At - disc.Center).Left, -1 / disc.Radius, true)));

    /// <summary>The length of a route, with short chords of circles taken as arcs; null if it passes through or between barriers.</summary>
    public double? Measure(IReadOnlyList<Vec> route, Metric metric)
    {
        var here = Locate(route[0]);
        int[] sides = [.. Enumerable.Range(0, here.Sides)];
        double length = 0;
        foreach (var to in route.Skip(1).Select(p => Locate(p).At).Where(p => p.To(here.At) > hair))
        {
            Vec from = here.At;
            var disc = Array.Find(Discs, d => IsOn(d, from) && IsOn(d, to) && from.To(to) < d.Radius / 2);
            bool anticlockwise = disc is not null && Sweep(disc, from, to) < Math.PI;
            var line = Stroke.Between(from, to);
            var passed = Corners.Where(c => (disc is null ? line.To(c.At) <= hair : IsOn(disc, c.At)) && c.At.To(from) < line.End && c.At.To(to) < line.End);
            foreach (var next in passed.Where(c => c != here && c.At.To(to) > hair).OrderBy(c => c.At.To(from)).Append(Locate(to)).ToArray())
            {
                var steps = disc is null ? Straight(here, next) : anticlockwise ? Arc(disc, here, next) : [.. Arc(disc, next, here).Select(s => (s.To, s.From))];
                (here, sides) = (next, [.. steps.Where(s => sides.Contains(s.From)).Select(s => s.To)]);
            }

            length += disc is null ? (to - from).Cost(metric) : 2 * disc.Radius * Math.Asin(line.End / 2 / disc.Radius);
        }

        return sides.Length > 0 ? length : null;
    }

    private static (int From, int To)[] Open((int From, int To) step) => step.From >= 0 && step.To >= 0 ? [step] : [];

    private bool IsClear(Vec a, Vec b)
    {
        foreach (var stroke in strokes)
        {
            if (stroke.IsCrossed(a, b, hair))
            {
                return false;
            }
        }

        var line = Stroke.Between(a, b);
        foreach (var corner in Corners)
        {
            if (Math.Abs(line.Off(corner.At)) <= hair && line.Along(corner.At) is var t && t > hair && t < line.End - hair)
            {
                return false;
            }
        }

        return Array.TrueForAll(Discs, d => line.To(d.Center) >= d.Radius - hair)
            && (footprint is null || !(Array.Exists(footprint.Strokes, s => s.IsCrossed(a, b, hair)) || footprint.Buries((a + b) / 2, hair)));
    }

    private IEnumerable<Vec> Contacts(Circle disc)
    {
        Vec center = disc.Center;
        double r = disc.Radius;
        foreach (var stroke in strokes.Where(s => Math.Abs(s.Off(center)) <= r + hair))
        {
            double off = Math.Abs(stroke.Off(center)), half = off >= r - hair ? 0 : Math.Sqrt((r * r) - (off * off));
            foreach (double t in new[] { stroke.Along(center) - half, stroke.Along(center) + half }.Where(t => stroke.Start <= t && t <= stroke.End))
            {
                yield return stroke.At(t);
            }
        }

        foreach (var other in barriers.Select(b => b.Disc).OfType<Circle>())
        {
            double apart = center.To(other.Center), depth = Math.Min(r + other.Radius - apart, apart - Math.Abs(r - other.Radius));
            if (apart > hair && depth >= -hair)
            {
                double along = ((apart * apart) + (r * r) - (other.Radius * other.Radius)) / (2 * apart), half = depth <= hair ? 0 : Math.Sqrt((r * r) - (along * along));
                yield return center + new Vec(along, half).Turned((other.Center - center) / apart);
                yield return center + new Vec(along, -half).Turned((other.Center - center) / apart);
            }
        }
    }
}
