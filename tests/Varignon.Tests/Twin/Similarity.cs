using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>
/// Turns the plane by the angle of <paramref name="Turn"/>, scales it by its length, and then moves it. Whole numbers
/// keep a grid exact.
/// </summary>
internal sealed record Similarity(Vec Turn, Vec Move = default)
{
    /// <summary>The factor by which every distance and every value grows.</summary>
    public double Scale => Turn.Length;

    public static Geometry Apply(Geometry geometry, Func<Vec, Vec> map) => geometry switch
    {
        Point point => new Point(map(point.Coordinate).Coordinate()),
        LinearRing ring => new LinearRing([.. ring.Coordinates.Select(c => map(c).Coordinate())]),
        LineString line => new LineString([.. line.Coordinates.Select(c => map(c).Coordinate())]),
        Polygon polygon => new Polygon(
            (LinearRing)Apply(polygon.Shell, map),
            [.. polygon.Holes.Select(h => (LinearRing)Apply(h, map))]),
        _ => geometry.Factory.BuildGeometry(((GeometryCollection)geometry).Geometries.Select(g => Apply(g, map))),
    };

    public Vec Apply(Vec p) => p.Turned(Turn) + Move;

    /// <summary>
    /// The same problem in the new plane. Unit balls turn with it, so a curved lp norm other than l2 takes only
    /// quarter turns.
    /// </summary>
    public Problem Apply(Problem problem) => problem with
    {
        Demand = [.. problem.Demand.Select(Apply)],
        Metric = Apply(problem.Metric)!,
        Barriers = [.. problem.Barriers.Select(Apply)],
        Enclosure = [.. problem.Enclosure.Select(Apply)],
        Forbidden = [.. problem.Forbidden.Select(Apply)],
        Within = [.. problem.Within.Select(Apply)],
        Crossings = [.. problem.Crossings.Select(Apply)],
        Roads = [.. problem.Roads.Select(Apply)],
        RoadSpacing = problem.RoadSpacing * Scale,
        Clearance = problem.Clearance * Scale,
        Existing = [.. problem.Existing.Select(e => (Position)Apply(e))],
        Criteria = [.. problem.Criteria.Select(c => new Criterion(c.Weights, c.Objective, Apply(c.Metric), c.Name))],
        Facility = problem.Facility is { } facility ? Apply(facility) : null,
    };

    private Demand Apply(Demand point)
    {
        Vec at = Apply(point.At);
        return new(at.X, at.Y, point.Weight, point.Addend * Scale, point.Name, Apply(point.Metric));
    }

    private Link Apply(Link link) => new(Apply(link.Geometry, Apply), link.Pace, link.Toll * Scale, link.OneWay);

    private Facility Apply(Facility facility)
    {
        var shape = (Polygon)Apply(facility.Shape, Apply);
        return new(shape, Apply(facility.Server), facility.Rotations, facility.Clearance * Scale);
    }

    private Metric? Apply(Metric? metric) => metric is { Corners.Count: > 0 }
        ? Metric.Ball(metric.Corners.Select(c => (Position)((Vec)c).Turned(Turn / Scale)))
        : metric;

    private Shape Apply(Shape shape) => shape switch
    {
        Circle disc => new Circle(Apply(disc.Center), disc.Radius * Scale),
        EndlessWall wall =>
            new EndlessWall(Apply(wall.First), Apply(wall.Second), wall.Passages.Select(p => (Position)Apply(p))),
        _ => new Outline(Apply(((Outline)shape).Geometry, Apply)),
    };
}
