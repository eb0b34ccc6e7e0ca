using NetTopologySuite.Geometries.Prepared;
using NetTopologySuite.Index.Strtree;

namespace Varignon.Web.Pictures;

/// <summary>Redraws taut routes along the axes, which under l1 leaves their length as it is.</summary>
/// <remarks>
/// A leg is replaced by two sides of a triangle with nothing in it, so the new route passes every barrier on the
/// same side as the old one.
/// </remarks>
internal sealed class RectilinearRoutes
{
    private const int Halvings = 3;

    /// <summary>A share of a leg's length that no picture shows.</summary>
    private const double Invisible = 1e-6;

    private readonly STRtree<NtsGeometry> obstacles = new();
    private readonly List<EndlessWall> walls;
    private readonly Dictionary<(Position, Position), List<Coordinate>> known = [];

    public RectilinearRoutes(Problem problem, IEnumerable<Site> sites)
    {
        walls = [.. problem.Barriers.OfType<EndlessWall>()];
        var barriers = problem.Barriers.Where(shape => shape is not EndlessWall).Select(BarrierLayer.Geometry);
        var footprints = sites.Select(site => site.Footprint).OfType<Polygon>();
        var enclosureBoundaries = problem.Enclosure
            .Select(BarrierLayer.Geometry)
            .SelectMany(Drawing.Parts)
            .Select(part => part is Polygon ? part.Boundary : part);
        foreach (var part in barriers.Concat(footprints).Concat(enclosureBoundaries).SelectMany(Drawing.Parts))
        {
            obstacles.Insert(part.EnvelopeInternal, part);
        }
    }

    public List<Coordinate> Along(Coordinate[] route)
    {
        List<Coordinate> steps = [route[0]];
        for (int k = 1; k < route.Length; k++)
        {
            var leg = (route[k - 1].ToPosition(), route[k].ToPosition());
            if (!known.TryGetValue(leg, out var corners))
            {
                known[leg] = corners = Step(route[k - 1], route[k], Halvings) ?? [route[k]];
            }

            steps.AddRange(corners);
        }

        return steps;
    }

    /// <summary>The corners after the first; null if there is no room for steps.</summary>
    private List<Coordinate>? Step(Coordinate from, Coordinate to, int halvings)
    {
        double width = Math.Abs(to.X - from.X), height = Math.Abs(to.Y - from.Y);
        if (Math.Min(width, height) <= Invisible * Math.Max(width, height))
        {
            return [to];
        }

        foreach (var corner in (Coordinate[])[new(from.X, to.Y), new(to.X, from.Y)])
        {
            if (IsEmpty([from, corner, to]))
            {
                return [corner, to];
            }
        }

        Coordinate middle = new LineSegment(from, to).MidPoint;
        return halvings > 0
            && Step(from, middle, halvings - 1) is { } first
            && Step(middle, to, halvings - 1) is { } second
            ? [.. first, .. second]
            : null;
    }

    private bool IsEmpty(Coordinate[] corners)
    {
        // Shrunk slightly, since a route may touch what it passes.
        double x = corners.Average(c => c.X), y = corners.Average(c => c.Y);
        Coordinate Inwards(Coordinate c) => new(double.Lerp(c.X, x, Invisible), double.Lerp(c.Y, y, Invisible));
        Coordinate[] inner = Array.ConvertAll(corners, Inwards);
        var triangle = PreparedGeometryFactory.Prepare(new Polygon(new([.. inner, inner[0]])));
        return !obstacles.Query(triangle.Geometry.EnvelopeInternal).Any(triangle.Intersects)
            && walls.TrueForAll(wall => AreOnOneSide(inner, wall));
    }

    private static bool AreOnOneSide(Coordinate[] points, EndlessWall wall)
    {
        LineSegment line = new(wall.First.ToCoordinate(), wall.Second.ToCoordinate());
        return points.DistinctBy(line.OrientationIndex).Count() == 1;
    }
}
