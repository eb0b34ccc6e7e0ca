namespace Varignon.IO.Coordinates;

/// <summary>The way from one source's coordinates to the problem's.</summary>
/// <param name="name">What messages call the source.</param>
/// <param name="from">Its system.</param>
/// <param name="to">The problem's.</param>
/// <param name="scale">The problem's units of length in one of the source's.</param>
/// <param name="neighbours">Every position that is converted the same way, since these may lie on each other's edges.</param>
internal sealed class Conversion(string name, CoordinateSystem from, CoordinateSystem to, double scale, IEnumerable<Position> neighbours)
{
    private Junctions? junctions;

    public Position? TryApply(Position at)
    {
        var image = from.OnGlobe ? to.FromDegrees(from.ToDegrees(at)) : new(at.X * scale, at.Y * scale);
        return double.IsFinite(image.X) && double.IsFinite(image.Y) && to.Holds(image) ? image : null;
    }

    public Position Apply(Position at) => TryApply(at)
        ?? throw new InputException(Invariant($"{name}: ({at.X}, {at.Y}) lies outside {to.Description}. Clip the data to the region in question, or check its coordinate system."));

    /// <summary>Edges keep their course to a centimetre, or to 1e-5 of their length, and the points that lie on them.</summary>
    public Shape Apply(Shape shape) => shape switch
    {
        Circle circle => new Circle(Apply(circle.Center), circle.Radius * scale, shape.Name),
        Outline outline => new Outline(outline.Geometry.MapPaths(path => Mapping.Follow((junctions ??= new(neighbours)).Insert(path), Apply, Middle, Bent)), shape.Name),
        _ => shape.Map(Apply),
    };

    private Position Middle(Position a, Position b) => from.Middle(a, b);

    private bool Bent(Mapping.Edge edge, Mapping.Edge image)
    {
        var middle = to.Middle(image.Start, image.End);
        double off = to.InDegrees ? double.Hypot(Math.IEEERemainder(middle.X - image.Middle.X, 360), middle.Y - image.Middle.Y) : middle.DistanceTo(image.Middle);
        return from.OnGlobe && off > Math.Max(0.01 / (to.InDegrees ? 111e3 : to.Metres), 2e-5 * Math.Min(image.Start.DistanceTo(image.Middle), image.End.DistanceTo(image.Middle)));
    }
}
