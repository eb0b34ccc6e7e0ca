using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Paths;

/// <summary>A metric, ready to measure with.</summary>
internal sealed class Gauge
{
    private readonly double p;
    private readonly bool taxicab;
    private Gauge? reversed;

    public Gauge(Metric metric)
    {
        Metric = metric;
        p = metric.P ?? 0;
        IsEuclidean = metric.P == 2;
        taxicab = metric.Equals(Metric.L1);
        Corners = new Vec[metric.Corners.Count];
        Facets = new Vec[metric.Corners.Count];
        for (int k = 0; k < Corners.Length; k++)
        {
            Corners[k] = new(metric.Corners[k].X, metric.Corners[k].Y);
        }

        // An lp norm has its extremes on the axes and the diagonals; a polyhedral gauge at its corners and facets.
        double diagonal = IsPolyhedral ? 0 : Length(new Vec(1, 1).Unit);
        Least = IsPolyhedral ? double.MaxValue : Math.Min(1, diagonal);
        Most = IsPolyhedral ? 0 : Math.Max(1, diagonal);
        Asymmetry = 1;
        for (int k = 0; k < Corners.Length; k++)
        {
            Vec next = Corners[(k + 1) % Corners.Length];
            Facets[k] = (next - Corners[k]).Right / Corners[k].Cross(next);
            Least = Math.Min(Least, 1 / Corners[k].Length);
            Most = Math.Max(Most, Facets[k].Length);
        }

        foreach (Vec corner in Corners)
        {
            Asymmetry = Math.Max(Asymmetry, Length(-corner));
            IsSymmetric &= Array.IndexOf(Corners, -corner) >= 0;
        }
    }

    public static Gauge Euclidean { get; } = new(Metric.L2);

    public Metric Metric { get; }

    public bool IsEuclidean { get; }

    public bool IsPolyhedral => Corners.Length > 0;

    public bool IsSymmetric { get; } = true;

    /// <summary>The directions in which a polyhedral gauge bends, anticlockwise.</summary>
    public Vec[] Corners { get; }

    /// <summary>Facet k is the gauge's gradient between corners k and k + 1.</summary>
    public Vec[] Facets { get; }

    /// <summary>The least cost of a step of Euclidean length 1.</summary>
    public double Least { get; }

    /// <summary>The greatest cost of a step of Euclidean length 1.</summary>
    public double Most { get; }

    /// <summary>The most by which a way back can be dearer than the way there, as a factor.</summary>
    public double Asymmetry { get; }

    /// <summary>The gauge of travel in the opposite direction.</summary>
    public Gauge Reversed => IsSymmetric ? this : LazyInitializer.EnsureInitialized(ref reversed, Reflect);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(Vec step)
    {
        if (IsEuclidean)
        {
            return step.Length;
        }

        return taxicab ? Math.Abs(step.X) + Math.Abs(step.Y) : OtherLength(step);
    }

    /// <summary>The length, and a subgradient: slope · v ≤ Length(v) for all v, with equality at the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Length(Vec step, out Vec slope)
    {
        if (!IsEuclidean)
        {
            return OtherLength(step, out slope);
        }

        double length = step.Length;
        slope = length > 0 ? (1 / length) * step : default;
        return length;
    }

    public int FacetOf(Vec step)
    {
        int best = 0;
        double most = Facets[0].Dot(step);
        for (int k = 1; k < Facets.Length; k++)
        {
            double value = Facets[k].Dot(step);
            if (value > most)
            {
                (best, most) = (k, value);
            }
        }

        return best;
    }

    private Gauge Reflect() => new(Metric.Ball(Metric.Corners.Select(c => new Position(-c.X, -c.Y))));

    private double OtherLength(Vec step)
    {
        if (IsPolyhedral)
        {
            return Facets[FacetOf(step)].Dot(step);
        }

        double larger = step.Size;
        double smaller = Math.Min(Math.Abs(step.X), Math.Abs(step.Y));
        return larger == 0 ? 0 : larger * Math.Pow(1 + Math.Pow(smaller / larger, p), 1 / p);
    }

    private double OtherLength(Vec step, out Vec slope)
    {
        if (IsPolyhedral || step.IsZero)
        {
            slope = IsPolyhedral ? Facets[FacetOf(step)] : default;
            return slope.Dot(step);
        }

        // Working from the ratio of the coordinates keeps the slope in the dual ball even for a huge p.
        bool wide = Math.Abs(step.X) >= Math.Abs(step.Y);
        double ratio = Math.Abs(wide ? step.Y / step.X : step.X / step.Y);
        double power = Math.Pow(ratio, p - 1);
        double major = Math.Pow(1 + (power * ratio), (1 / p) - 1);
        double minor = major * power;
        slope = new(Math.CopySign(wide ? major : minor, step.X), Math.CopySign(wide ? minor : major, step.Y));
        return slope.Dot(step);
    }
}
