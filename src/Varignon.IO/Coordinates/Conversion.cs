using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Coordinates;

/// <summary>The way from one source's coordinates to the problem's.</summary>
/// <param name="name">What messages call the source.</param>
/// <param name="from">Its system.</param>
/// <param name="to">The problem's.</param>
/// <param name="scale">The problem's units of length in one of the source's.</param>
/// <param name="neighbours">Every position that is converted the same way, since they may lie on its edges.</param>
internal sealed class Conversion(
    string name, CoordinateSystem from, CoordinateSystem to, double scale, IEnumerable<Position> neighbours)
{
    /// <summary>Edges keep their course to so many metres, or to this share of their length if that is more.</summary>
    private const double CourseTolerance = 0.01, RelativeCourseTolerance = 1e-5;

    private const double EquatorLength = 4e7;

    /// <summary>Two grids on one datum may have different shifts to WGS 84, and need none between them.</summary>
    private readonly bool sharesDatum = from.Datum is { Code: > 0 } datum && datum.Code == to.Datum?.Code;

    private EdgeJunctions? junctions;

    public Position? TryApply(Position at)
    {
        var image = !from.OnGlobe ? new(at.X * scale, at.Y * scale)
            : sharesDatum ? to.Project(from.Unproject(at))
            : to.FromDegrees(from.ToDegrees(at));
        return double.IsFinite(image.X) && double.IsFinite(image.Y) && to.Holds(image) ? image : null;
    }

    public Position Apply(Position at) => TryApply(at) ?? throw new InputException(
        Invariant($"{name}: ({at.X}, {at.Y}) lies outside {to.Description}. ")
        + "Clip the data to the region in question, or check its coordinate system.");

    public Shape Apply(Shape shape) => shape switch
    {
        Circle circle => new Circle(Apply(circle.Center), circle.Radius * scale, shape.Name),
        Outline outline => new Outline(Apply(outline.Geometry), shape.Name),
        _ => shape.Map(Apply),
    };

    /// <summary>Edges keep their course, and the points that lie on them.</summary>
    public NtsGeometry Apply(NtsGeometry geometry)
    {
        junctions ??= new(neighbours);
        return geometry.MapPaths(path => Mapping.Follow(junctions.Insert(path), Apply, from.Middle, IsBent));
    }

    private bool IsBent(Mapping.Edge edge, Mapping.Edge image)
    {
        var middle = to.Middle(image.Start, image.End);
        double eastward = middle.X - image.Middle.X;
        eastward = to.IsFlat ? eastward : Math.IEEERemainder(eastward, to.Turn);
        double offCourse = double.Hypot(eastward, middle.Y - image.Middle.Y);
        double metresPerUnit = to.IsFlat ? to.Metres : EquatorLength / to.Turn;
        double length = 2 * Math.Min(image.Start.DistanceTo(image.Middle), image.End.DistanceTo(image.Middle));
        return from.OnGlobe && offCourse > Math.Max(CourseTolerance / metresPerUnit, RelativeCourseTolerance * length);
    }
}
