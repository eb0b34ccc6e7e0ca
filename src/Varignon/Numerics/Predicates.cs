using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>The signs on which the topology rests.</summary>
internal static class Predicates
{
    /// <summary>1 if <paramref name="p"/> is left of the line from a to b, −1 if right, 0 if on it. Exact, barring underflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Side(Vec a, Vec b, Vec p) => SureSide(b - a, p - a) is not 0 and int side ? side : ExactSide(a, b, p);

    /// <summary>The sign of the cross product of two rounded differences, or 0 if rounding leaves it in doubt.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int SureSide(Vec along, Vec to)
    {
        double first = along.X * to.Y, second = along.Y * to.X, difference = first - second, doubt = 4e-16 * (Math.Abs(first) + Math.Abs(second));
        return (difference > doubt ? 1 : 0) - (difference < -doubt ? 1 : 0);
    }

    /// <summary>Whether two segments cross at a point inside both. Exact.</summary>
    public static bool Cross(Vec a, Vec b, Vec c, Vec d) => Side(a, b, c) * Side(a, b, d) < 0 && Side(c, d, a) * Side(c, d, b) < 0;

    /// <summary>Where two crossing segments meet, to within rounding even when they are nearly parallel.</summary>
    public static Vec Crossing(Vec a, Vec b, Vec c, Vec d)
    {
        double before = Math.Abs(Area(c, d, a)), after = Math.Abs(Area(c, d, b));
        Vec p = before <= after ? a.Towards(b, before / (before + after)) : b.Towards(a, after / (before + after));
        return Box.Of(c, d).Clamp(p);
    }

    /// <summary>Whether <paramref name="p"/> is beyond doubt inside the circle through an anticlockwise triangle. Only the mesh's quality depends on it.</summary>
    public static bool SurelyInCircle(Vec a, Vec b, Vec c, Vec p)
    {
        Vec u = a - p, v = b - p, w = c - p;
        double uu = u.Square, vv = v.Square, ww = w.Square;
        double lifted = (uu * v.Cross(w)) + (vv * w.Cross(u)) + (ww * u.Cross(v));
        return lifted > 0 && lifted > 2e-15 * ((uu * Bulk(v, w)) + (vv * Bulk(w, u)) + (ww * Bulk(u, v)));
    }

    private static double Bulk(Vec a, Vec b) => Math.Abs(a.X * b.Y) + Math.Abs(a.Y * b.X);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static int ExactSide(Vec a, Vec b, Vec p) =>
        p == b || ((a.X == b.X || a.Y == p.Y) && (a.Y == b.Y || a.X == p.X)) ? 0 : Math.Sign(Area(a, b, p));

    /// <summary>Twice a triangle's signed area: six products, summed without error as non-overlapping parts, then rounded.</summary>
    private static double Area(Vec a, Vec b, Vec c)
    {
        Span<double> parts = stackalloc double[12];
        ReadOnlySpan<double> factors = [a.X, b.Y, -a.Y, b.X, b.X, c.Y, -b.Y, c.X, c.X, a.Y, -c.Y, a.X];
        int count = 0;
        for (int k = 0; k < 12; k += 2)
        {
            double product = factors[k] * factors[k + 1];
            count = Add(parts, Add(parts, count, Math.FusedMultiplyAdd(factors[k], factors[k + 1], -product)), product);
        }

        double sum = 0;
        for (int k = 0; k < count; k++)
        {
            sum += parts[k];
        }

        return sum == 0 && count > 0 ? parts[count - 1] * 1e-16 : sum;
    }

    private static int Add(Span<double> parts, int count, double value)
    {
        int kept = 0;
        for (int k = 0; k < count; k++)
        {
            double sum = value + parts[k], share = sum - value, lost = value - (sum - share) + (parts[k] - share);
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
