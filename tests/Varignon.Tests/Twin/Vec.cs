using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>A point or a step in the plane.</summary>
internal readonly struct Vec(double x, double y)
{
    public readonly double X = x, Y = y;

    public double Length => Math.Sqrt((X * X) + (Y * Y));

    public double Angle => Math.Atan2(Y, X);

    /// <summary>A quarter turn anticlockwise.</summary>
    public Vec Left => new(-Y, X);

    public static implicit operator Vec(Position p) => new(p.X, p.Y);

    public static implicit operator Vec(Coordinate c) => new(c.X, c.Y);

    public static implicit operator Position(Vec v) => new(v.X, v.Y);

    public static Vec operator +(Vec a, Vec b) => new(a.X + b.X, a.Y + b.Y);

    public static Vec operator -(Vec a, Vec b) => new(a.X - b.X, a.Y - b.Y);

    public static Vec operator -(Vec a) => new(-a.X, -a.Y);

    public static Vec operator *(Vec a, double k) => new(a.X * k, a.Y * k);

    public static Vec operator /(Vec a, double k) => new(a.X / k, a.Y / k);

    /// <summary>The unit step at an angle; exact at quarter turns.</summary>
    public static Vec Degrees(double angle) => new(double.CosPi(angle / 180), double.SinPi(angle / 180));

    public double Dot(Vec b) => (X * b.X) + (Y * b.Y);

    public double Cross(Vec b) => (X * b.Y) - (Y * b.X);

    public double To(Vec b) => (b - this).Length;

    /// <summary>Turned by the angle of <paramref name="by"/>, and scaled by its length.</summary>
    public Vec Turned(Vec by) => (this * by.X) + (Left * by.Y);

    public Coordinate Coordinate() => new(X, Y);

    /// <summary>What this step costs under a metric.</summary>
    public double Cost(Metric metric)
    {
        var ball = metric.Corners;
        if (ball.Count == 0)
        {
            double p = metric.P!.Value;
            return p == 2 ? Length : Math.Pow(Math.Pow(Math.Abs(X), p) + Math.Pow(Math.Abs(Y), p), 1 / p);
        }

        double most = 0;
        for (int k = 0; k < ball.Count; k++)
        {
            Vec a = ball[k], b = ball[(k + 1) % ball.Count];
            most = Math.Max(most, Cross(b - a) / a.Cross(b));
        }

        return most;
    }

    public override string ToString() => FormattableString.Invariant($"({X}, {Y})");
}
