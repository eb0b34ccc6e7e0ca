using NetTopologySuite.Geometries;
using static System.FormattableString;

namespace Varignon;

/// <summary>A crossing or a road. Travel along it ignores barriers. It is no barrier, nor a place for a site.</summary>
public sealed class Link
{
    /// <summary>Wraps a geometry, which must not be changed afterwards.</summary>
    /// <exception cref="InputException">It is an area, the pace is not positive, or the toll negative.</exception>
    public Link(NtsGeometry geometry, double pace = 1, double toll = 0, bool oneWay = false, string? name = null)
    {
        Geometry = Require.NotNull(geometry);
        if (geometry.Dimension == Dimension.Surface)
        {
            throw new InputException("A link is an area. Give its middle line instead.");
        }

        Array.ForEach(geometry.Coordinates, at => Require.Finite(new Position(at.X, at.Y), "A coordinate of the link"));
        Pace = Require.Finite(pace, "pace") > 0
            ? pace
            : throw new InputException(Invariant($"pace is {pace}. Give a positive number; 0.5 is twice as fast."));
        (Toll, OneWay, Name) = (Require.NotNegative(toll, "toll"), oneWay, name);
    }

    /// <summary>Lines; for a crossing also points, which are gates in the nearest wall.</summary>
    public NtsGeometry Geometry { get; }

    /// <summary>What a unit of its Euclidean length costs, beside one over open ground.</summary>
    public double Pace { get; }

    /// <summary>What using a crossing adds to a trip.</summary>
    public double Toll { get; }

    /// <summary>Whether it is travelled only as it is drawn, by a point on its way to a site.</summary>
    public bool OneWay { get; }

    /// <summary>What warnings call it. Without a name they give its place, such as roads[3].</summary>
    public string? Name { get; }

    /// <summary>Reads lines, or a gate's point, from WKT: a two-way link at pace 1, without a toll.</summary>
    /// <exception cref="InputException">It is no WKT, or an area.</exception>
    public static Link Parse(string wkt) => new(Shape.ReadWkt(wkt, "LINESTRING (0 0, 4 3)"));

    internal static bool AreSame(IReadOnlyList<Link> some, IReadOnlyList<Link> others) =>
        some.Count == others.Count && some.Zip(others).All(pair => pair.First.IsSame(pair.Second));

    private bool IsSame(Link other) => ReferenceEquals(this, other)
        || ((Pace, Toll, OneWay, Name) == (other.Pace, other.Toll, other.OneWay, other.Name)
            && Geometry.EqualsExact(other.Geometry));
}

/// <summary>The part of a route that runs along one link.</summary>
public sealed class LinkLeg
{
    internal LinkLeg(bool isRoad, int index, LineString path) => (IsRoad, Index, Path) = (isRoad, index, path);

    /// <summary>Whether the link is a road, and not a crossing.</summary>
    public bool IsRoad { get; }

    /// <summary>Its index in <see cref="Problem.Roads"/> or <see cref="Problem.Crossings"/>.</summary>
    public int Index { get; }

    /// <summary>Where the route follows it, in the direction of travel. At a gate it has no length.</summary>
    public LineString Path { get; }
}
