namespace Varignon.Numerics;

/// <summary>A function's second derivatives at a point. They steer a search, and no bound rests on them.</summary>
internal readonly record struct Curvature(double XX, double XY, double YY)
{
    public static Curvature operator +(Curvature a, Curvature b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);
}
