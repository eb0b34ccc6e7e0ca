using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using NetTopologySuite.Utilities;
using static System.FormattableString;

namespace Varignon;

/// <summary>A barrier or region: <see cref="Outline"/>, <see cref="Circle"/> or <see cref="EndlessWall"/>.</summary>
public abstract class Shape
{
    /// <summary>The reader of WKT is recursive, and would run out of stack on very deep text.</summary>
    private const int MostNesting = 32;

    private protected Shape(string? name) => Name = name;

    /// <summary>What warnings call it. Without a name they give its place, such as barriers[3].</summary>
    public string? Name { get; }

    /// <summary>Reads polygons or walls from well-known text.</summary>
    /// <exception cref="InputException">The text is not WKT, or holds points.</exception>
    public static Outline Parse(string wkt, string? name = null) =>
        new(ReadWkt(wkt, "POLYGON ((0 0, 2 0, 2 2, 0 0))"), name);

    /// <summary>Reads any geometry. An error shows the example.</summary>
    internal static NtsGeometry ReadWkt(string wkt, string example)
    {
        int depth = 0;
        foreach (char letter in Require.NotNull(wkt))
        {
            depth += letter switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth > MostNesting)
            {
                throw new InputException(
                    $"The shape's WKT is nested more than {MostNesting} deep. "
                    + "Give its polygons and lines side by side.");
            }
        }

        try
        {
            return new WKTReader().Read(wkt);
        }
        catch (Exception fault)
            when (fault is ParseException or ArgumentException or FormatException or IOException
                or OverflowException or IndexOutOfRangeException or AssertionFailedException)
        {
            throw new InputException(
                $"The shape is not valid WKT ({fault.Message.TrimEnd('.')}). Write it like {example}.", fault);
        }
    }

    /// <summary>Whether two lists have the same shapes and names, in the same order.</summary>
    internal static bool AreSame(IReadOnlyList<Shape> some, IReadOnlyList<Shape> others) =>
        ReferenceEquals(some, others) || (some.Count == others.Count && some.Zip(others, AreSame).All(same => same));

    private static bool AreSame(Shape one, Shape other) => one.Name == other.Name && (one, other) switch
    {
        (Outline a, Outline b) => ReferenceEquals(a.Geometry, b.Geometry) || a.Geometry.EqualsExact(b.Geometry),
        (Circle a, Circle b) => a.Center == b.Center && a.Radius == b.Radius,
        (EndlessWall a, EndlessWall b) =>
            a.First == b.First && a.Second == b.Second && a.Passages.SequenceEqual(b.Passages),
        _ => false,
    };
}

/// <summary>Polygons, or lines that act as walls. Invalid polygons are repaired when solving, with a warning.</summary>
public sealed class Outline : Shape
{
    /// <summary>Wraps a geometry, which must not be changed afterwards.</summary>
    /// <exception cref="InputException">It holds a point, or a coordinate that is not finite.</exception>
    public Outline(NtsGeometry geometry, string? name = null)
        : base(name)
    {
        Check(Require.NotNull(geometry));
        Geometry = geometry;
    }

    /// <summary>Polygons, lines, or a collection of them.</summary>
    public NtsGeometry Geometry { get; }

    private static void Check(NtsGeometry geometry)
    {
        switch (geometry)
        {
            case GeometryCollection parts:
                Array.ForEach(parts.Geometries, Check);
                break;
            case Polygon polygon:
                Check(polygon.Shell);
                Array.ForEach(polygon.Holes, Check);
                break;
            case LineString { CoordinateSequence: var line }:
                for (int k = 0; k < line.Count; k++)
                {
                    Require.Finite(new Position(line.GetX(k), line.GetY(k)), "A coordinate of the shape");
                }

                break;
            case { IsEmpty: false }:
                throw new InputException(
                    "A point has no extent, so it is no barrier or region. "
                    + "Give a polygon, a line, or a circle with a radius.");
        }
    }
}

/// <summary>A disc.</summary>
public sealed class Circle : Shape
{
    /// <summary>Makes a disc.</summary>
    /// <exception cref="InputException">The radius is not positive.</exception>
    public Circle(Position center, double radius, string? name = null)
        : base(name)
    {
        Center = Require.Finite(center, "The circle's center");
        Radius = Require.Finite(radius, "radius") > 0
            ? radius
            : throw new InputException(Invariant($"radius is {radius}. Give a positive number."));
    }

    /// <summary>Its center.</summary>
    public Position Center { get; }

    /// <summary>Its radius.</summary>
    public double Radius { get; }
}

/// <summary>A straight wall without ends that is crossed only at its passages: a river with bridges.</summary>
public sealed class EndlessWall : Shape
{
    /// <summary>How far a passage may be off the line, as a share of its distance from the line's points.</summary>
    private const double PassageSlack = 1e-6;

    /// <summary>Makes the wall through two points.</summary>
    /// <exception cref="InputException">
    /// The points are the same, or a passage is off the line by more than a millionth of its distance from them.
    /// </exception>
    public EndlessWall(Position first, Position second, IEnumerable<Position> passages, string? name = null)
        : base(name)
    {
        First = Require.Finite(first, "A point of the line");
        Second = Require.Finite(second, "A point of the line");
        Passages = [.. Require.NotNull(passages).Select(p => Require.Finite(p, "A passage"))];
        double dx = second.X - first.X, dy = second.Y - first.Y, length = double.Hypot(dx, dy);
        if (length == 0)
        {
            throw new InputException("The line's two points are the same. Give two different points.");
        }

        foreach (var (x, y) in Passages)
        {
            double off = Math.Abs((dx * (y - first.Y)) - (dy * (x - first.X))) / length;
            if (off > PassageSlack * Math.Max(length, double.Hypot(x - first.X, y - first.Y)))
            {
                throw new InputException(
                    Invariant($"The passage ({x}, {y}) is {off:G3} away from its line. Put it on the line."));
            }
        }
    }

    /// <summary>A point on the wall.</summary>
    public Position First { get; }

    /// <summary>Another point on the wall.</summary>
    public Position Second { get; }

    /// <summary>The points at which it may be crossed.</summary>
    public IReadOnlyList<Position> Passages { get; }
}
