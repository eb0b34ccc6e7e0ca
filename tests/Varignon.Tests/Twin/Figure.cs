using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Varignon.Tests.Twin;

/// <summary>The points Origin + t · Unit for t from Start to End, which may be infinite.</summary>
internal sealed record Stroke(Vec Origin, Vec Unit, double Start, double End)
{
    public static Stroke Between(Vec a, Vec b) => new(a, (b - a) / a.To(b), 0, a.To(b));

    public Vec At(double t) => Origin + (Unit * t);

    public double Along(Vec p) => Unit.Dot(p - Origin);

    /// <summary>The distance from the line, positive on its left.</summary>
    public double Off(Vec p) => Unit.Cross(p - Origin);

    public double To(Vec p) => At(Math.Clamp(Along(p), Start, End)).To(p);

    /// <summary>Whether the segment passes from one side to the other, with both ends clear of the line.</summary>
    public bool IsCrossed(Vec a, Vec b, double hair)
    {
        double first = Off(a), second = Off(b);
        if (Math.Min(first, second) >= -hair || Math.Max(first, second) <= hair)
        {
            return false;
        }

        double t = Along(a + ((b - a) * (first / (first - second))));
        return Start <= t && t <= End;
    }
}

/// <summary>One valid polygon, disc or wall, or the outside of a polygon or disc. An area lies to the left of its strokes.</summary>
internal sealed record Figure
{
    public Stroke[] Strokes { get; private init; } = [];

    public Circle? Disc { get; private init; }

    public Vec[] Vertices { get; private init; } = [];

    public Vec[] Passages { get; private init; } = [];

    public bool IsWall { get; private init; }

    public bool IsOutside { get; private init; }

    public static Figure[] Of(IEnumerable<Shape> shapes) => [.. shapes.SelectMany(shape => shape switch
    {
        Circle disc => [new Figure { Disc = disc }],
        EndlessWall wall => [River(wall)],
        _ => Parts(shape).Select(part => part is Polygon polygon ? Area([polygon]) : Wall(part.Coordinates)),
    })];

    /// <summary>Everything outside the union of the shapes; nothing if there are none.</summary>
    public static Figure[] Outside(IReadOnlyList<Shape> shapes) => shapes switch
    {
        [] => [],
        [Circle disc] => [new Figure { Disc = disc, IsOutside = true }],
        _ when shapes.All(s => s is Outline) => [Area(PolygonExtracter.GetPolygons(OverlayNGRobust.Union(shapes.SelectMany(Parts))).Cast<Polygon>(), outside: true)],
        _ => throw new NotSupportedException("The twin cannot join a circle with other shapes."),
    };

    public static Figure Area(IEnumerable<Polygon> polygons, bool outside = false)
    {
        Figure[] rings = [.. polygons.SelectMany(p => p.Holes.Select(h => Ring(h, outside)).Append(Ring(p.Shell, !outside)))];
        return new() { Strokes = [.. rings.SelectMany(r => r.Strokes)], Vertices = [.. rings.SelectMany(r => r.Vertices)], IsOutside = outside };

        static Figure Ring(LinearRing ring, bool anticlockwise) => Wall(ring.IsCCW == anticlockwise ? ring.Coordinates : [.. Enumerable.Reverse(ring.Coordinates)]);
    }

    /// <summary>The distance to its boundary.</summary>
    public double To(Vec p) => Disc is null ? Strokes.Min(s => s.To(p)) : Math.Abs(p.To(Disc.Center) - Disc.Radius);

    /// <summary>Whether a point that is clear of the boundary is inside.</summary>
    public bool Holds(Vec p)
    {
        if (Disc is not null)
        {
            return (p.To(Disc.Center) < Disc.Radius) != IsOutside;
        }

        return !IsWall && (Math.Abs(Strokes.Sum(Sweep)) > Math.PI) != IsOutside;

        double Sweep(Stroke s)
        {
            Vec a = s.Origin - p, b = s.At(s.End) - p;
            return Math.Atan2(a.Cross(b), a.Dot(b));
        }
    }

    /// <summary>Whether the point is inside by more than a hair.</summary>
    public bool Buries(Vec p, double hair) => Holds(p) && To(p) > hair;

    /// <summary>Whether a stroke runs through this polygon's interior.</summary>
    public bool IsEntered(Stroke line, double hair)
    {
        var crossings = Strokes.Where(s => s.Unit.Cross(line.Unit) != 0).Select(s => -s.Off(line.Origin) / s.Unit.Cross(line.Unit));
        double[] ends = [.. Vertices.Select(line.Along)];
        double low = Math.Max(line.Start, ends.Min()), high = Math.Min(line.End, ends.Max());
        double[] cuts = [.. crossings.Concat(ends).Append(low).Append(high).Where(t => low <= t && t <= high).Distinct().Order()];
        return cuts.Zip(cuts.Skip(1)).Any(piece => Buries(line.At((piece.First + piece.Second) / 2), hair));
    }

    private static IEnumerable<NetTopologySuite.Geometries.Geometry> Parts(Shape shape)
    {
        var given = ((Outline)shape).Geometry;
        var valid = given.IsValid ? given : GeometryFixer.Fix(given);
        return PolygonExtracter.GetPolygons(valid).Concat(LineStringExtracter.GetLines(valid)).Where(part => !part.IsEmpty);
    }

    private static Figure Wall(Coordinate[] path) => new()
    {
        Strokes = [.. path.Zip(path.Skip(1)).Where(e => !e.First.Equals2D(e.Second)).Select(e => Stroke.Between(e.First, e.Second))],
        Vertices = [.. path.Select(c => (Vec)c)],
        IsWall = true,
    };

    private static Figure River(EndlessWall wall)
    {
        var line = Stroke.Between(wall.First, wall.Second) with { Start = double.NegativeInfinity, End = double.PositiveInfinity };
        Vec[] passages = [.. wall.Passages.Select(p => Math.Abs(line.Off(p)) < 1e-14 ? (Vec)p : line.At(line.Along(p)))];
        return new() { Strokes = [line], Vertices = passages, Passages = passages, IsWall = true };
    }
}
