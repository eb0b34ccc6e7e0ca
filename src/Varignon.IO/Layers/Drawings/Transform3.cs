namespace Varignon.IO.Layers.Drawings;

/// <summary>A point or a vector in a drawing's three dimensions.</summary>
internal readonly record struct Point3(double X, double Y, double Z = 0)
{
    public Position FromAbove => new(X, Y);

    public double Length => Math.Sqrt((X * X) + (Y * Y) + (Z * Z));

    public Point3 Unit => new(X / Length, Y / Length, Z / Length);

    public static Point3 operator +(Point3 a, Point3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Point3 operator -(Point3 a, Point3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Point3 operator *(double factor, Point3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    public Point3 Cross(Point3 b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));
}

/// <summary>An affine map of space, given by the images of the axes and of the origin.</summary>
internal sealed record Transform3(Point3 XAxis, Point3 YAxis, Point3 ZAxis, Point3 Origin = default)
{
    /// <summary>DXF's arbitrary axis rule takes a normal this close to vertical as vertical.</summary>
    private const double NearlyVertical = 1.0 / 64;

    /// <summary>The rounding of a few nested turns, relative to the scale.</summary>
    private const double RoundnessTolerance = 1e-12;

    public static Transform3 Identity { get; } = new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    /// <summary>By how much it scales a level circle as seen from above; null if that is no circle any more.</summary>
    public double? CircleScale
    {
        get
        {
            double scale = double.Hypot(XAxis.X, XAxis.Y);
            double stretch = Math.Abs(scale - double.Hypot(YAxis.X, YAxis.Y));
            double shear = Math.Abs((XAxis.X * YAxis.X) + (XAxis.Y * YAxis.Y));
            return stretch <= RoundnessTolerance * scale && shear <= RoundnessTolerance * scale * scale ? scale : null;
        }
    }

    /// <summary>From the object coordinates of a plane with this normal.</summary>
    /// <remarks>A mirrored entity's plane faces down.</remarks>
    public static Transform3 OfPlane(Point3 normal)
    {
        if (normal is { X: 0, Y: 0, Z: >= 0 })
        {
            return Identity;
        }

        normal = normal.Unit;
        bool vertical = Math.Abs(normal.X) < NearlyVertical && Math.Abs(normal.Y) < NearlyVertical;
        var xAxis = (vertical ? Identity.YAxis : Identity.ZAxis).Cross(normal).Unit;
        return new(xAxis, normal.Cross(xAxis), normal);
    }

    public static Transform3 Translation(Point3 offset) => Identity with { Origin = offset };

    public static Transform3 Scaling(double x, double y, double z) => new(new(x, 0, 0), new(0, y, 0), new(0, 0, z));

    public static Transform3 Rotation(double degrees)
    {
        var (sin, cos) = double.SinCosPi(degrees / 180);
        return new(new(cos, sin), new(-sin, cos), Identity.ZAxis);
    }

    public Point3 Apply(Point3 point) => Turn(point) + Origin;

    public Transform3 Then(Transform3 next) =>
        new(next.Turn(XAxis), next.Turn(YAxis), next.Turn(ZAxis), next.Apply(Origin));

    private Point3 Turn(Point3 vector) => (vector.X * XAxis) + (vector.Y * YAxis) + (vector.Z * ZAxis);
}
