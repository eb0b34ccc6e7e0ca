using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using NetTopologySuite.Geometries;

namespace Varignon.Tests.Properties;

/// <summary>
/// Writes a problem as a problem file on one line, so that a failure can be run from the command line.
/// </summary>
internal static class ProblemText
{
    private static readonly JsonSerializerOptions Options = new()
    {
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingDefault,
        Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) },
    };

    public static string Of(Problem problem) => JsonSerializer.Serialize(
        new
        {
            version = 1,
            objective = (Objective?)problem.Objective,
            metric = Of(problem.Metric),
            demand = problem.Demand.Select(Of),
            barriers = Each(problem.Barriers, Of),
            enclosure = Each(problem.Enclosure, Of),
            forbidden = Each(problem.Forbidden, Of),
            within = Each(problem.Within, Of),
            criteria = Each(problem.Criteria, Of),
            facility = problem.Facility is { } facility ? Of(facility) : null,
            facilities = problem.Facilities > 1 ? problem.Facilities : 0,
            existing = Each(problem.Existing, Of),
            clearance = problem.Clearance,
            stranded = problem.Stranded,
            tolerance = problem.Tolerance,
        },
        Options);

    private static IEnumerable<object>? Each<T>(IReadOnlyList<T> items, Func<T, object> write) =>
        items.Count > 0 ? items.Select(write) : null;

    private static object Of(Demand point) =>
        new { at = Of(point.At), weight = (double?)point.Weight, addend = point.Addend, metric = Of(point.Metric) };

    private static object Of(Criterion criterion) =>
        new { weights = criterion.Weights, objective = criterion.Objective, metric = Of(criterion.Metric) };

    private static object Of(Facility facility) => new
    {
        shape = Text(facility.Shape),
        server = Of(facility.Server),
        rotations = facility.Rotations,
        clearance = facility.Clearance,
    };

    private static double[] Of(Position p) => [p.X + 0.0, p.Y + 0.0];

    private static object? Of(Metric? metric) => metric switch
    {
        null => null,
        { P: 1 } => "l1",
        { P: 2 } => "l2",
        { P: double.PositiveInfinity } => "linf",
        { P: { } p } => new { p },
        _ => new { ball = metric.Corners.Select(Of) },
    };

    private static object Of(Shape shape) => shape switch
    {
        Circle disc => new { circle = Of(disc.Center), radius = disc.Radius },
        EndlessWall wall =>
            new { line = new[] { Of(wall.First), Of(wall.Second) }, passages = wall.Passages.Select(Of) },
        _ => Text(((Outline)shape).Geometry),
    };

    /// <summary>Well-known text with every digit.</summary>
    private static string Text(Geometry geometry)
    {
        return geometry switch
        {
            Polygon polygon => $"POLYGON ({string.Join(", ", polygon.Holes.Prepend(polygon.Shell).Select(Path))})",
            LineString line => $"LINESTRING {Path(line)}",
            _ => geometry.AsText(),
        };

        static string Path(LineString line) => $"({string.Join(", ", line.Coordinates.Select(Pair))})";

        static string Pair(Coordinate c) => FormattableString.Invariant($"{c.X + 0.0} {c.Y + 0.0}");
    }
}
