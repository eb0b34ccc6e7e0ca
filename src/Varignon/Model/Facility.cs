using NetTopologySuite.Geometries;

namespace Varignon;

/// <summary>A facility that takes up room, and is a barrier to the trips that it serves.</summary>
public sealed class Facility
{
    /// <summary>The share of the perimeter by which printed coordinates may leave the server off the outline.</summary>
    private const double ServerSlack = 1e-9;

    /// <summary>Makes a shaped facility.</summary>
    /// <exception cref="InputException">The shape is invalid, or the server is not on its shell.</exception>
    public Facility(Polygon shape, Position server, IEnumerable<double>? rotations = null, double clearance = 0)
    {
        Shape = (Polygon)new Outline(Require.NotNull(shape)).Geometry;
        Server = Require.Finite(server, "The facility's server");
        Rotations = [.. (rotations ?? [0]).Select(r => Require.Finite(r, "A rotation")).Distinct()];
        Clearance = Require.NotNegative(clearance, "The facility's clearance");
        if (shape.IsEmpty || Validity.FaultOf(shape) is not null)
        {
            throw new InputException(
                "The facility's shape is not a valid polygon. Give a ring that has an area and does not cross itself.");
        }

        if (Rotations.Count == 0)
        {
            throw new InputException("The facility has no rotations. Give at least one, or leave the list out.");
        }

        if (shape.Shell.Distance(new Point(server.X, server.Y)) > ServerSlack * shape.Length)
        {
            throw new InputException(
                "The facility's server is not on the shape's outer boundary. "
                + "Put it on an edge or a corner, where trips can reach it.");
        }
    }

    /// <summary>Its outline, anywhere in the plane.</summary>
    public Polygon Shape { get; }

    /// <summary>The door: the point of the outline where trips end. It is the site.</summary>
    public Position Server { get; }

    /// <summary>The turns to try, in degrees anticlockwise about the server.</summary>
    public IReadOnlyList<double> Rotations { get; }

    /// <summary>The distance kept free between the shape and every barrier.</summary>
    public double Clearance { get; }
}
