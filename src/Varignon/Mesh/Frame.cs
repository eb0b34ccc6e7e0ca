using NetTopologySuite.Geometries;
using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>The engine's coordinates: the user's less an offset, in a square that holds all of interest.</summary>
internal sealed class Frame
{
    /// <summary>The window extends at most three radii from the middle, and must lie well inside the frame.</summary>
    private const double LeastReach = 3.25;

    private readonly Vec offset;

    /// <param name="extent">The data's extent, in the user's coordinates.</param>
    /// <param name="reach">How far the frame extends from the data's middle, in units of <see cref="Radius"/>.</param>
    public Frame(Box extent, double reach)
    {
        double magnitude = extent.Center.Size + (extent.Diagonal.Size / 2);
        bool hasSize = extent.Diagonal.Size > Tolerances.PointLikeExtent * magnitude
            && magnitude > Tolerances.NegligibleCoordinate;
        double side = hasSize ? extent.Diagonal.Size : Math.Max(1, Tolerances.PointLikeSide * magnitude);

        // Numbers within a factor of two subtract exactly, so recentring moves no point against another.
        double Shift(double middle) => Math.Abs(middle) > 2 * side ? middle : 0;
        offset = new(Shift(extent.Center.X), Shift(extent.Center.Y));
        Data = extent.Moved(-offset);
        Window = Data.Grown(side);
        Radius = Math.Max(Data.Diagonal.Length, side) / 2;
        Reach = Math.Max(reach, LeastReach);
        Bounds = Box.Of(Data.Center).Grown(Reach * Radius);

        // The input was rounded in the user's coordinates (by a few units); the engine rounds in its own.
        double inputSize = magnitude / 8;
        double localSize = Data.Center.Size + (2 * Radius);
        Snap = Tolerances.Rounding * Math.Max(inputSize, localSize);
    }

    public Box Data { get; }

    /// <summary>Where endless sets are cut: the data's extent, grown on each side by its longer side.</summary>
    public Box Window { get; }

    public Box Bounds { get; }

    /// <summary>All data lies within this distance of its middle.</summary>
    public double Radius { get; }

    public double Reach { get; }

    /// <summary>Input closer than this is taken to touch: its own decimal rounding cannot tell.</summary>
    public double Snap { get; }

    /// <summary>A given site this close to a boundary is on it, since it may have been printed or projected.</summary>
    public double BoundaryTolerance => (Tolerances.CoincidenceInSnaps * Snap) + (Tolerances.PrintedSite * Radius);

    public static Box Extent(Shape shape) => shape switch
    {
        Outline { Geometry.EnvelopeInternal: { IsNull: false } e } => new(e.MinX, e.MinY, e.MaxX, e.MaxY),
        Circle c => Box.Of(new Vec(c.Center.X, c.Center.Y)).Grown(c.Radius),
        EndlessWall wall => Box.Of([.. wall.Passages.Select(p => new Vec(p.X, p.Y))]),
        _ => Box.Empty,
    };

    public Vec ToLocal(Position p) => new(p.X - offset.X, p.Y - offset.Y);

    public Vec[] ToLocal(LineString line)
    {
        var points = new Vec[line.NumPoints];
        for (int k = 0; k < points.Length; k++)
        {
            points[k] = new(line.CoordinateSequence.GetX(k) - offset.X, line.CoordinateSequence.GetY(k) - offset.Y);
        }

        return points;
    }

    public Position ToUser(Vec p) => new(p.X + offset.X, p.Y + offset.Y);

    public Coordinate ToCoordinate(Vec p) => new(p.X + offset.X, p.Y + offset.Y);
}
