using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Coordinates;

/// <summary>Cuts a problem's shapes off at a circle about the map's center, before they are projected.</summary>
/// <remarks>
/// Beyond the rim, travel is free and any site is allowed. No trip gets longer by that, so a lower bound still holds,
/// and an answer whose routes all keep clear of the rim is an answer to the whole problem. Links could make a trip
/// shorter, so they are kept farther out: until the way there, at the least pace, costs as much as that to the rim.
/// </remarks>
internal sealed class RimClipper
{
    /// <summary>The share of the rim's radius within which nothing is changed.</summary>
    /// <remarks>
    /// The rim is a polygon in the user's coordinates. Beside a pole, a side strays by up to its length, 5%.
    /// </remarks>
    public const double UntouchedShare = 0.9;

    private const int Sides = 128;

    /// <summary>Longitudes run from -360 to 360, so the disc is repeated so many turns to each side.</summary>
    private const int Copies = 2;

    private readonly CoordinateSystem system;
    private readonly LocalProjection projection;
    private readonly double rim;
    private readonly IPreparedGeometry window;
    private bool cutEnclosure, cutWithin;

    public RimClipper(CoordinateSystem system, LocalProjection projection, double rim)
    {
        (this.system, this.projection, this.rim) = (system, projection, rim);
        window = PreparedGeometryFactory.Prepare(Window());
    }

    /// <summary>The problem without what lies beyond the rim, still in the user's coordinates.</summary>
    public Problem Clip(Problem problem)
    {
        List<Shape> enclosure = Clip(problem.Enclosure), within = Clip(problem.Within);
        cutEnclosure = !enclosure.SequenceEqual(problem.Enclosure, ReferenceEqualityComparer.Instance);
        cutWithin = !within.SequenceEqual(problem.Within, ReferenceEqualityComparer.Instance);
        double leastPace = problem.Crossings.Concat(problem.Roads).Select(link => link.Pace).Append(1).Min();
        double linkRim = Math.Min(rim / leastPace, LocalProjection.MaximumReach);
        return problem with
        {
            Barriers = Clip(problem.Barriers),
            Enclosure = enclosure,
            Forbidden = Clip(problem.Forbidden),
            Within = within,
            Crossings = [.. problem.Crossings.Select(link => Clip(link, linkRim))],
            Roads = [.. problem.Roads.Select(link => Clip(link, linkRim))],
        };
    }

    /// <summary>
    /// Adds a band along the rim to the projected regions that were cut, so that the cut closes no way.
    /// </summary>
    public Problem OpenRim(Problem projected)
    {
        // Its inner side lies just outside what is untouched, and leaves room for a clearance.
        const double Inner = UntouchedShare + 0.01, Outer = 1.05;
        var band = new Outline(new Polygon(Ring(Outer * rim), [Ring(Inner * rim)]), "the map's rim");
        return projected with
        {
            Enclosure = cutEnclosure ? [.. projected.Enclosure, band] : projected.Enclosure,
            Within = cutWithin ? [.. projected.Within, band] : projected.Within,
        };

        static LinearRing Ring(double radius) => new([.. Circle(radius).Select(Mapping.ToCoordinate)]);
    }

    private static IEnumerable<Position> Circle(double radius) => Enumerable.Range(0, Sides + 1)
        .Select(k => double.SinCosPi(2.0 * k / Sides))
        .Select(direction => new Position(radius * direction.CosPi, radius * direction.SinPi));

    private static Coordinate[] Shifted(Coordinate[] path, double eastward) =>
        Array.ConvertAll(path, corner => new Coordinate(corner.X + eastward, corner.Y));

    /// <summary>The points, lines and polygons of a geometry, however they are nested.</summary>
    private static IEnumerable<NtsGeometry> Parts(NtsGeometry geometry) =>
        geometry is GeometryCollection parts ? parts.Geometries.SelectMany(Parts) : geometry.IsEmpty ? [] : [geometry];

    /// <summary>The disc within the rim, in the user's coordinates.</summary>
    private NtsGeometry Window()
    {
        var corners = Circle(rim).Select(at => system.FromDegrees(projection.Inverse(at)).ToCoordinate());
        var path = Unwrap([.. corners]);
        var turns = Enumerable.Range(-Copies, (2 * Copies) + 1);
        if (path[0].Equals2D(path[^1]))
        {
            return new MultiPolygon([.. turns.Select(turn => new Polygon(new(Shifted(path, turn * system.Turn))))]);
        }

        double winding = path[^1].X - path[0].X;
        Coordinate[] endless = [.. turns.SelectMany(turn => Shifted(path[..^1], turn * winding))];
        return new Polygon(new(Mapping.CloseOverPole(endless, system, projection.Center.Y)));
    }

    /// <summary>A link without its far lines and gates. One with nothing left stays, so that no index changes.</summary>
    private Link Clip(Link link, double linkRim)
    {
        List<NtsGeometry> parts = [.. Parts(link.Geometry)], kept = parts.FindAll(IsNear);
        return kept.Count == parts.Count ? link : link.With(link.Geometry.Factory.BuildGeometry(kept));

        // A gate needs its wall, which ends at the rim.
        bool IsNear(NtsGeometry part) =>
            part.Coordinates.Any(at => DistanceOf(at.ToPosition()) < (part is Point ? rim : linkRim));
    }

    private double DistanceOf(Position at) => projection.Forward(system.ToDegrees(at)).DistanceTo(default);

    private List<Shape> Clip(IReadOnlyList<Shape> shapes) => [.. shapes.Select(Clip).OfType<Shape>()];

    /// <summary>The shape itself if nothing is cut from it, and null if nothing is left.</summary>
    private Shape? Clip(Shape shape)
    {
        if (shape is Circle circle)
        {
            return DistanceOf(circle.Center) - circle.Radius < rim ? shape : null;
        }

        if (shape is not Outline { Geometry: var geometry })
        {
            return shape;
        }

        List<NtsGeometry> parts = [.. Parts(geometry)], kept = [.. parts.SelectMany(Clip)];
        return kept.SequenceEqual(parts, ReferenceEqualityComparer.Instance) ? shape
            : kept.Count == 0 ? null
            : new Outline(geometry.Factory.BuildGeometry(kept), shape.Name);
    }

    private IEnumerable<NtsGeometry> Clip(NtsGeometry part)
    {
        var unwrapped = Unwrap(part);
        if (!window.Intersects(unwrapped))
        {
            return [];
        }

        if (window.ContainsProperly(unwrapped))
        {
            return [part];
        }

        var pieces = Parts(Validity.FaultOf(unwrapped) is null ? unwrapped : GeometryFixer.Fix(unwrapped));
        return pieces
            .SelectMany(piece => Parts(OverlayNGRobust.Overlay(piece, window.Geometry, OverlayNG.INTERSECTION)))
            .Where(piece => piece.Dimension == part.Dimension);
    }

    /// <summary>
    /// The same line or polygon, with no jump at the 180th meridian, so that it can be cut as a flat figure.
    /// </summary>
    private NtsGeometry Unwrap(NtsGeometry part)
    {
        double? middle = null;
        return part.MapPaths(path =>
        {
            var unwrapped = Unwrap(path);
            if (part is Polygon && !unwrapped[0].Equals2D(unwrapped[^1]))
            {
                unwrapped = Mapping.CloseOverPole(unwrapped, system, system.ToDegrees(path[0].ToPosition()).Y);
            }

            // The shell comes first, and each hole goes to the same turn.
            double own = new Envelope(unwrapped).Centre.X;
            middle ??= own;
            return Shifted(unwrapped, system.Turn * Math.Round((middle.Value - own) / system.Turn));
        });
    }

    private Coordinate[] Unwrap(Coordinate[] path)
    {
        var unwrapped = new Coordinate[path.Length];
        int turns = 0;
        for (int k = 0; k < path.Length; k++)
        {
            turns += k > 0 && system.CrossesSeam(path[k - 1].X, path[k].X) ? Math.Sign(path[k - 1].X - path[k].X) : 0;
            unwrapped[k] = new(path[k].X + (turns * system.Turn), path[k].Y);
        }

        return unwrapped;
    }
}
