using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>Turns the plane by the angle of <paramref name="Turn"/>, scales it by its length, and then moves it. Whole numbers keep a grid exact.</summary>
internal sealed record Similarity(Vec Turn, Vec Move = default)
{
    /// <summary>The factor by which every distance and every value grows.</summary>
    public double Scale => Turn.Length;

    public static NetTopologySuite.Geometries.Geometry Apply(NetTopologySuite.Geometries.Geometry geometry, Func<Vec, Vec> map) => geometry switch
    {
        LinearRing ring => new LinearRing([.. ring.Coordinates.Select(c => map(c).Coordinate())]),
        LineString line => new LineString([.. line.Coordinates.Select(c => map(c).Coordinate())]),
        Polygon polygon => new Polygon((LinearRing)Apply(polygon.Shell, map), [.. polygon.Holes.Select(h => (LinearRing)Apply(h, map))]),
        _ => geometry.Factory.BuildGeometry(((GeometryCollection)geometry).Geometries.Select(g => Apply(g, map))),
    };

    public Vec Apply(Vec p) => p.Turned(Turn) + Move;

    /// <summary>The same problem in the new plane. Unit balls turn with it, so a curved lp norm other than l2 takes only quarter turns.</summary>
    public Problem Apply(Problem problem) => problem with
    {
        Demand = [.. problem.Demand.Select(d => new Demand(Apply(d.At).X, Apply(d.At).Y, d.Weight, d.Addend * Scale, d.Name, Apply(d.Metric)))],
        Metric = Apply(problem.Metric)!,
        Barriers = [.. problem.Barriers.Select(Apply)],
        Enclosure = [.. problem.Enclosure.Select(Apply)],
        Forbidden = [.. problem.Forbidden.Select(Apply)],
        Within = [.. problem.Within.Select(Apply)],
        Clearance = problem.Clearance * Scale,
        Existing = [.. problem.Existing.Select(e => (Position)Apply(e))],
        Criteria = [.. problem.Criteria.Select(c => new Criterion(c.Weights, c.Objective, Apply(c.Metric), c.Name))],
        Facility = problem.Facility is { } f ? new((Polygon)Apply(f.Shape, Apply), Apply(f.Server), f.Rotations, f.Clearance * Scale) : null,
    };

    private Metric? Apply(Metric? metric) => metric is { Corners.Count: > 0 } ? Metric.Ball(metric.Corners.Select(c => (Position)((Vec)c).Turned(Turn / Scale))) : metric;

    private Shape Apply(Shape shape) => shape switch
    {
        Circle disc => new Circle(Apply(disc.Center), disc.Radius * Scale),
        EndlessWall wall => new EndlessWall(Apply(wall.First), Apply(wall.Second), wall.Passages.Select(p => (Position)Apply(p))),
        _ => new Outline(Apply(((Outline)shape).Geometry, Apply)),
    };
}
