using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using static System.FormattableString;

namespace Varignon;

/// <summary>What a straight trip costs: an lp norm, or the gauge of a convex polygon.</summary>
public sealed class Metric : IEquatable<Metric>
{
    /// <summary>The share of a ball's perimeter by which rounding may put a corner inside its hull.</summary>
    private const double DentSlack = 1e-12;

    private Metric(double? p, Position[] corners)
    {
        P = p;
        Corners = Array.AsReadOnly(corners);
    }

    /// <summary>Travel along the axes.</summary>
    public static Metric L1 { get; } = new(1, [new(-1, 0), new(0, -1), new(1, 0), new(0, 1)]);

    /// <summary>The straight-line distance.</summary>
    public static Metric L2 { get; } = new(2, []);

    /// <summary>Travel along both axes at once, as of a crane.</summary>
    public static Metric LInfinity { get; } =
        new(double.PositiveInfinity, [new(-1, -1), new(1, -1), new(1, 1), new(-1, 1)]);

    /// <summary>The exponent of an lp norm; null for a metric made by <see cref="Ball"/>.</summary>
    public double? P { get; }

    /// <summary>The unit ball's corners, anticlockwise; empty for a curved metric.</summary>
    public IReadOnlyList<Position> Corners { get; }

    /// <summary>The lp norm.</summary>
    /// <exception cref="InputException"><paramref name="p"/> is less than 1.</exception>
    public static Metric Lp(double p) => p switch
    {
        1 => L1,
        2 => L2,
        double.PositiveInfinity => LInfinity,
        > 1 => new(p, []),
        _ => throw new InputException(Invariant($"p is {p}, which gives no metric. Give 1 or more.")),
    };

    /// <summary>The gauge under which a trip from the origin to any of these corners costs 1.</summary>
    /// <remarks>It need not be symmetric.</remarks>
    /// <exception cref="InputException">They make no convex polygon with the origin strictly inside.</exception>
    public static Metric Ball(IEnumerable<Position> corners)
    {
        Coordinate[] given = [.. Require.NotNull(corners)
            .Select(corner => Require.Finite(corner, "A corner of the ball"))
            .Select(corner => new Coordinate(corner.X, corner.Y))];
        if (new ConvexHull(given, GeometryFactory.Default).GetConvexHull() is not Polygon hull
            || PointLocation.IsOnLine(new Coordinate(0, 0), hull.Shell.Coordinates)
            || !PointLocation.IsInRing(new Coordinate(0, 0), hull.Shell.Coordinates))
        {
            throw new InputException(
                "The ball does not have the origin strictly inside. Give three or more corners that surround (0, 0).");
        }

        Coordinate[] ring = (hull.Shell.IsCCW ? hull.Shell : hull.Shell.Reverse()).Coordinates;
        bool IsDent(Coordinate corner) => DistanceComputer.PointToSegmentString(corner, ring) > DentSlack * hull.Length;
        if (given.FirstOrDefault(IsDent) is { } dent)
        {
            throw new InputException(
                Invariant($"The ball is not convex at ({dent.X}, {dent.Y}). ")
                + "Move that corner outwards, or leave it out.");
        }

        // Starting at the least corner makes equal balls equal lists.
        int first = Array.IndexOf(ring, ring.Min());
        Coordinate[] open = ring[..^1];
        return new(null, [.. open[first..].Concat(open[..first]).Select(corner => new Position(corner.X, corner.Y))]);
    }

    /// <summary>Whether both have the same unit ball.</summary>
    public bool Equals(Metric? other) => ReferenceEquals(this, other)
        || (other is not null && Corners.SequenceEqual(other.Corners) && (Corners.Count > 0 || P == other.P));

    /// <inheritdoc/>
    public override bool Equals(object? obj) => Equals(obj as Metric);

    /// <inheritdoc/>
    public override int GetHashCode() =>
        Corners.Count > 0 ? HashCode.Combine(Corners.Count, Corners[0]) : P.GetHashCode();
}
