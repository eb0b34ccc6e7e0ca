namespace Varignon.Numerics;

/// <summary>A function's second derivatives at a point.</summary>
internal readonly record struct Curvature(double XX, double XY, double YY)
{
    /// <summary>The second derivative along a step, times its square.</summary>
    public double Along(Vec step) => Times(step).Dot(step);

    /// <summary>How a step changes the slope.</summary>
    public Vec Times(Vec step) => new((XX * step.X) + (XY * step.Y), (XY * step.X) + (YY * step.Y));

    public static Curvature operator +(Curvature a, Curvature b) => new(a.XX + b.XX, a.XY + b.XY, a.YY + b.YY);
}
