namespace Varignon.Numerics;

/// <summary>An affine function of position.</summary>
internal readonly record struct Plane(Vec Origin, double Value, Vec Slope)
{
    public double At(Vec p) => Value + Slope.Dot(p - Origin);

    public static Plane operator -(Plane a) => new(a.Origin, -a.Value, -a.Slope);

    public static Plane operator -(Plane a, Plane b) => new(a.Origin, a.Value - b.At(a.Origin), a.Slope - b.Slope);

    /// <summary>The signed distance to the left of a line.</summary>
    public static Plane LeftOf(Vec through, Vec direction) => new(through, 0, direction.Unit.Left);

    /// <summary>Scaled so that it measures distance from its zero line.</summary>
    public Plane Normalized() => new(Origin, Value / Slope.Length, Slope.Unit);

    public (double Least, double Most) Over(ReadOnlySpan<Vec> points)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (Vec p in points)
        {
            double value = At(p);
            least = value < least ? value : least;
            most = value > most ? value : most;
        }

        return (least, most);
    }
}
