using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;

namespace Varignon.Tests.Twin;

/// <summary>The points Origin + t · Unit for t from Start to End, which may be infinite.</summary>
internal sealed record Segment(Vec Origin, Vec Unit, double Start, double End)
{
    public static Segment Between(Vec a, Vec b) => new(a, (b - a) / a.To(b), 0, a.To(b));

    public Vec At(double t) => Origin + (Unit * t);

    public double Along(Vec p) => Unit.Dot(p - Origin);

    /// <summary>The distance from the line, positive on its left.</summary>
    public double Offset(Vec p) => Unit.Cross(p - Origin);

    public double To(Vec p) => At(Math.Clamp(Along(p), Start, End)).To(p);

    /// <summary>Whether the segment passes from one side to the other, with both ends clear of the line.</summary>
    public bool IsCrossed(Vec a, Vec b, double tolerance)
    {
        double first = Offset(a), second = Offset(b);
        if (Math.Min(first, second) >= -tolerance || Math.Max(first, second) <= tolerance)
        {
            return false;
        }

        double t = Along(a + ((b - a) * (first / (first - second))));
        return Start <= t && t <= End;
    }
}

/// <summary>
/// One valid polygon, disc or wall, or the outside of a polygon or disc. An area lies to the left of its segments.
/// </summary>
internal sealed record Figure
{
    public Segment[] Segments { get; private init; } = [];

    public Circle? Disc { get; private init; }

    public Vec[] Vertices { get; private init; } = [];

    public Vec[] Passages { get; private init; } = [];

    public bool IsWall { get; private init; }

    public bool IsOutside { get; private init; }

    public static Figure[] Of(IEnumerable<Shape> shapes) => [.. shapes.SelectMany(shape => shape switch
    {
        Circle disc => [new Figure { Disc = disc }],
        EndlessWall wall => [Endless(wall)],
        _ => Parts(shape).Select(part => part is Polygon polygon ? Area([polygon]) : Wall(part.Coordinates)),
    })];

    /// <summary>Everything outside the union of the shapes; nothing if there are none.</summary>
    public static Figure[] Outside(IReadOnlyList<Shape> shapes) => shapes switch
    {
        [] => [],
        [Circle disc] => [new Figure { Disc = disc, IsOutside = true }],
        _ when shapes.All(s => s is Outline) => [Area(Union(shapes), outside: true)],
        _ => throw new NotSupportedException("The twin cannot join a circle with other shapes."),
    };

    public static Figure Area(IEnumerable<Polygon> polygons, bool outside = false)
    {
        Figure[] rings = [.. polygons.SelectMany(Rings)];
        return new()
        {
            Segments = [.. rings.SelectMany(ring => ring.Segments)],
            Vertices = [.. rings.SelectMany(ring => ring.Vertices)],
            IsOutside = outside,
        };

        IEnumerable<Figure> Rings(Polygon polygon) =>
            polygon.Holes.Select(hole => Ring(hole, outside)).Append(Ring(polygon.Shell, !outside));

        static Figure Ring(LinearRing ring, bool anticlockwise) =>
            Wall(ring.IsCCW == anticlockwise ? ring.Coordinates : [.. Enumerable.Reverse(ring.Coordinates)]);
    }

    /// <summary>The distance to its boundary.</summary>
    public double To(Vec p) => Disc is null ? Segments.Min(s => s.To(p)) : Math.Abs(p.To(Disc.Center) - Disc.Radius);

    /// <summary>Whether a point that is clear of the boundary is inside.</summary>
    public bool Contains(Vec p)
    {
        if (Disc is not null)
        {
            return (p.To(Disc.Center) < Disc.Radius) != IsOutside;
        }

        return !IsWall && (Math.Abs(Segments.Sum(SubtendedAngle)) > Math.PI) != IsOutside;

        double SubtendedAngle(Segment s)
        {
            Vec a = s.Origin - p, b = s.At(s.End) - p;
            return Math.Atan2(a.Cross(b), a.Dot(b));
        }
    }

    /// <summary>Whether the point is inside by more than the tolerance.</summary>
    public bool ContainsStrictly(Vec p, double tolerance) => Contains(p) && To(p) > tolerance;

    /// <summary>Whether a segment runs through this polygon's interior.</summary>
    public bool IsEntered(Segment line, double tolerance)
    {
        var crossings = Segments.Where(s => s.Unit.Cross(line.Unit) != 0)
            .Select(s => -s.Offset(line.Origin) / s.Unit.Cross(line.Unit));
        double[] ends = [.. Vertices.Select(line.Along)];
        double low = Math.Max(line.Start, ends.Min()), high = Math.Min(line.End, ends.Max());
        var candidates = crossings.Concat(ends).Append(low).Append(high);
        double[] cuts = [.. candidates.Where(t => low <= t && t <= high).Distinct().Order()];
        var middles = cuts.Zip(cuts.Skip(1), (start, end) => line.At((start + end) / 2));
        return middles.Any(middle => ContainsStrictly(middle, tolerance));
    }

    private static IEnumerable<Polygon> Union(IReadOnlyList<Shape> shapes) =>
        PolygonExtracter.GetPolygons(OverlayNGRobust.Union(shapes.SelectMany(Parts))).Cast<Polygon>();

    private static IEnumerable<Geometry> Parts(Shape shape)
    {
        var given = ((Outline)shape).Geometry;
        var valid = given.IsValid ? given : GeometryFixer.Fix(given);
        var parts = PolygonExtracter.GetPolygons(valid).Concat(LineStringExtracter.GetLines(valid));
        return parts.Where(part => !part.IsEmpty);
    }

    private static Figure Wall(Coordinate[] path) => new()
    {
        Segments = [.. path.Zip(path.Skip(1))
            .Where(e => !e.First.Equals2D(e.Second))
            .Select(e => Segment.Between(e.First, e.Second))],
        Vertices = [.. path.Select(c => (Vec)c)],
        IsWall = true,
    };

    private static Figure Endless(EndlessWall wall)
    {
        var given = Segment.Between(wall.First, wall.Second);
        var line = given with { Start = double.NegativeInfinity, End = double.PositiveInfinity };
        Vec OnLine(Vec p) => Math.Abs(line.Offset(p)) < 1e-14 ? p : line.At(line.Along(p));
        Vec[] passages = [.. wall.Passages.Select(p => OnLine(p))];
        return new() { Segments = [line], Vertices = passages, Passages = passages, IsWall = true };
    }
}
