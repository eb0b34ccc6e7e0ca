using NetTopologySuite.Geometries;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Coordinates;

/// <summary>Copies model values into other coordinates.</summary>
internal static class Mapping
{
    public static Position ToPosition(this Coordinate c) => new(c.X, c.Y);

    public static Coordinate ToCoordinate(this Position p) => new(p.X, p.Y);

    public static double DistanceTo(this Position a, Position b) => double.Hypot(a.X - b.X, a.Y - b.Y);

    public static Demand MovedTo(this Demand d, Position at) =>
        new(at.X, at.Y, d.Weight, d.Addend, d.Name, d.Metric) { Load = d.Load };

    public static Candidate MovedTo(this Candidate site, Position at) => new(at, site.Name, site.Cost, site.Capacity);

    /// <summary>The positions that define a shape.</summary>
    public static IEnumerable<Position> Positions(this Shape shape) => shape switch
    {
        Circle circle => [circle.Center],
        EndlessWall wall => [wall.First, wall.Second, .. wall.Passages],
        _ => ((Outline)shape).Geometry.Coordinates.Select(ToPosition),
    };

    public static IEnumerable<Position> Positions(this Link link) => link.Geometry.Coordinates.Select(ToPosition);

    public static Link With(this Link link, NtsGeometry geometry) =>
        new(geometry, link.Pace, link.Toll, link.OneWay, link.Name);

    /// <summary>Moves a link's vertices. It adds none, since a road is entered at each.</summary>
    public static Link Map(this Link link, Func<Position, Position> map) =>
        link.With(link.Geometry.MapPaths(path => Array.ConvertAll(path, c => map(c.ToPosition()).ToCoordinate())));

    /// <summary>Rebuilds a geometry with each of its points, lines and rings replaced.</summary>
    public static NtsGeometry MapPaths(this NtsGeometry geometry, Func<Coordinate[], Coordinate[]> map)
    {
        var factory = geometry.Factory;
        return geometry switch
        {
            { IsEmpty: true } => geometry,
            Point point => factory.CreatePoint(map(point.Coordinates)[0]),
            LineString line => factory.CreateLineString(map(line.Coordinates)),
            Polygon polygon => factory.CreatePolygon(Ring(polygon.Shell), Array.ConvertAll(polygon.Holes, Ring)),
            MultiPoint parts => factory.CreateMultiPoint(Parts<Point>(parts)),
            MultiLineString parts => factory.CreateMultiLineString(Parts<LineString>(parts)),
            MultiPolygon parts => factory.CreateMultiPolygon(Parts<Polygon>(parts)),
            _ => factory.CreateGeometryCollection(Parts<NtsGeometry>((GeometryCollection)geometry)),
        };

        LinearRing Ring(LinearRing ring) => ring.IsEmpty ? ring : factory.CreateLinearRing(map(ring.Coordinates));

        T[] Parts<T>(GeometryCollection parts)
            where T : NtsGeometry => Array.ConvertAll(parts.Geometries, part => (T)part.MapPaths(map));
    }

    /// <summary>Moves a shape's positions. A circle keeps its radius, and an endless wall stays straight.</summary>
    public static Shape Map(this Shape shape, Func<Position, Position> map) => shape switch
    {
        Circle circle => new Circle(map(circle.Center), circle.Radius, shape.Name),
        EndlessWall wall => Straighten(wall, map),
        _ => new Outline(
            ((Outline)shape).Geometry.MapPaths(path => Array.ConvertAll(path, c => map(c.ToPosition()).ToCoordinate())),
            shape.Name),
    };

    /// <summary>Maps a path, halving each edge until its image is straight to within a tolerance.</summary>
    /// <param name="path">The corners.</param>
    /// <param name="map">Takes a position to its image.</param>
    /// <param name="middle">
    /// The middle of an edge; the same whichever end comes first, so that shared edges stay shared.
    /// </param>
    /// <param name="bent">
    /// Whether the edge with these ends and this middle, given before and after the mapping, must be halved.
    /// </param>
    public static Coordinate[] Follow(
        IReadOnlyList<Position> path,
        Func<Position, Position> map,
        Func<Position, Position, Position> middle,
        Func<Edge, Edge, bool> bent)
    {
        var last = map(path[0]);
        List<Coordinate> image = [last.ToCoordinate()];
        for (int k = 1; k < path.Count; k++)
        {
            var next = map(path[k]);
            Add(path[k - 1], path[k], last, next, 12);
            last = next;
        }

        return [.. image];

        void Add(Position a, Position b, Position imageA, Position imageB, int halvings)
        {
            var m = middle(a, b);
            var imageM = map(m);
            if (halvings > 0 && bent(new(a, m, b), new(imageA, imageM, imageB)))
            {
                Add(a, m, imageA, imageM, halvings - 1);
                Add(m, b, imageM, imageB, halvings - 1);
            }
            else
            {
                image.Add(imageB.ToCoordinate());
            }
        }
    }

    /// <summary>Makes a ring of a path that goes round the globe, by way of the pole on this latitude's side.</summary>
    public static Coordinate[] CloseOverPole(Coordinate[] path, CoordinateSystem system, double latitude)
    {
        double pole = system.Project(new(0, Math.CopySign(90, latitude))).Y;
        return [.. path, new(path[^1].X, pole), new(path[0].X, pole), path[0].Copy()];
    }

    public static Position Middle(Position a, Position b) => new((a.X + b.X) / 2, (a.Y + b.Y) / 2);

    /// <summary>
    /// The wall through the images of its outermost points, with each passage at the nearest place on it.
    /// </summary>
    private static EndlessWall Straighten(EndlessWall wall, Func<Position, Position> map)
    {
        Position[] points = [.. wall.Positions().Select(map)];
        var first = points.MaxBy(p => p.DistanceTo(points[0]));
        var line = new LineSegment(first.ToCoordinate(), points.MaxBy(p => p.DistanceTo(first)).ToCoordinate());
        var passages = points.Skip(2).Select(p => line.Project(p.ToCoordinate()).ToPosition());
        return new(first, line.P1.ToPosition(), passages, wall.Name);
    }

    internal readonly record struct Edge(Position Start, Position Middle, Position End);
}
