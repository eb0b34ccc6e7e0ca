using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>The robust predicates on which the topology rests: a fast filter, then exact arithmetic.</summary>
internal static class Predicates
{
    /// <summary>Orientation: 1 if p is left of the line from a to b, −1 if right, 0 if on it.</summary>
    /// <remarks>Exact, barring underflow.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Side(Vec a, Vec b, Vec p) =>
        SureSide(b - a, p - a) is not 0 and int side ? side : ExactSide(a, b, p);

    /// <summary>The sign of the cross product of two rounded differences, or 0 if rounding leaves a doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SureSide(Vec along, Vec to)
    {
        double first = along.X * to.Y, second = along.Y * to.X;
        double difference = first - second;
        double error = Tolerances.OrientationError * (Math.Abs(first) + Math.Abs(second));
        return (difference > error ? 1 : 0) - (difference < -error ? 1 : 0);
    }

    /// <summary>Whether two segments cross at a point inside both. Exact.</summary>
    public static bool Cross(Vec a, Vec b, Vec c, Vec d) =>
        Side(a, b, c) * Side(a, b, d) < 0 && Side(c, d, a) * Side(c, d, b) < 0;

    /// <summary>Where two crossing segments meet, to within rounding even when they are nearly parallel.</summary>
    public static Vec Crossing(Vec a, Vec b, Vec c, Vec d)
    {
        double before = Math.Abs(Area(c, d, a)), after = Math.Abs(Area(c, d, b));
        Vec p = before <= after ? a.Towards(b, before / (before + after)) : b.Towards(a, after / (before + after));
        return Box.Of(c, d).Clamp(p);
    }

    /// <summary>Whether p is beyond doubt inside the circle through an anticlockwise triangle.</summary>
    /// <remarks>Only the mesh's quality depends on it.</remarks>
    public static bool SurelyInCircle(Vec a, Vec b, Vec c, Vec p)
    {
        Vec u = a - p, v = b - p, w = c - p;
        double uu = u.Square, vv = v.Square, ww = w.Square;
        double determinant = (uu * v.Cross(w)) + (vv * w.Cross(u)) + (ww * u.Cross(v));
        if (!(determinant > 0))
        {
            return false;
        }

        double permanent = (uu * Permanent(v, w)) + (vv * Permanent(w, u)) + (ww * Permanent(u, v));
        return determinant > Tolerances.InCircleError * permanent;
    }

    /// <summary>The cross product with every term made positive, to which its rounding error is proportional.</summary>
    private static double Permanent(Vec a, Vec b) => Math.Abs(a.X * b.Y) + Math.Abs(a.Y * b.X);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ExactSide(Vec a, Vec b, Vec p)
    {
        bool productsVanish = (a.X == b.X || a.Y == p.Y) && (a.Y == b.Y || a.X == p.X);
        return p == b || productsVanish ? 0 : Math.Sign(Area(a, b, p));
    }

    /// <summary>Twice a triangle's signed area: six products, summed without error, then rounded.</summary>
    /// <remarks>The sum is an expansion: non-overlapping parts of rising size. The last has its sign.</remarks>
    private static double Area(Vec a, Vec b, Vec c)
    {
        Span<double> parts = stackalloc double[12];
        ReadOnlySpan<double> factors = [a.X, b.Y, -a.Y, b.X, b.X, c.Y, -b.Y, c.X, c.X, a.Y, -c.Y, a.X];
        int count = 0;
        for (int k = 0; k < 12; k += 2)
        {
            double product = factors[k] * factors[k + 1];
            double productError = Math.FusedMultiplyAdd(factors[k], factors[k + 1], -product);
            count = GrowExpansion(parts, count, productError);
            count = GrowExpansion(parts, count, product);
        }

        double sum = 0;
        for (int k = 0; k < count; k++)
        {
            sum += parts[k];
        }

        return sum == 0 && count > 0 ? parts[count - 1] * Tolerances.CancelledExpansion : sum;
    }

    /// <summary>Adds a number to an expansion without error, and returns the new number of parts.</summary>
    private static int GrowExpansion(Span<double> parts, int count, double value)
    {
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            double sum = value + parts[k];
            double share = sum - value;
            double lost = value - (sum - share) + (parts[k] - share);
            value = sum;
            if (lost != 0)
            {
                parts[kept++] = lost;
            }
        }

        if (value != 0)
        {
            parts[kept++] = value;
        }

        return kept;
    }
}
