using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>Weighted points in flat arrays, for sums of Euclidean distances.</summary>
/// <remarks>A chain of them is shared by a cell and its descendants.</remarks>
internal sealed class WeightedPointBatch(int count, WeightedPointBatch? next = null)
{
    /// <summary>Sums restart after this many tiles, so that their rounding does not grow with the count.</summary>
    private const int Block = 128;
    private readonly double[] x = new double[Lanes.Padded(count)];
    private readonly double[] y = new double[Lanes.Padded(count)];
    private readonly double[] weight = new double[Lanes.Padded(count)];

    public WeightedPointBatch? Next { get; } = next;

    public int Count { get; } = count;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int index, Vec at, double w) => (x[index], y[index], weight[index]) = (at.X, at.Y, w);

    /// <summary>The weighted distances to a site, summed, as the tangent plane there.</summary>
    public Plane Tangent(Vec site)
    {
        CompensatedSum value = default, east = default, north = default;
        for (int from = 0; from < x.Length; from += Block * Lanes.Count)
        {
            Plane part = Tangent(site, from, Math.Min(x.Length - from, Block * Lanes.Count));
            value.Add(part.Value);
            east.Add(part.Slope.X);
            north.Add(part.Slope.Y);
        }

        return new(site, value.Value, new(east.Value, north.Value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Plane Tangent(Vec site, int from, int length)
    {
        ReadOnlySpan<Lanes> xs = Lanes.Of(x.AsSpan(from, length));
        ReadOnlySpan<Lanes> ys = Lanes.Of(y.AsSpan(from, length));
        ReadOnlySpan<Lanes> ws = Lanes.Of(weight.AsSpan(from, length));
        Lanes value = default, east = default, north = default;
        for (int k = 0; k < xs.Length; k++)
        {
            Lanes dx = Lanes.All(site.X) - xs[k], dy = Lanes.All(site.Y) - ys[k];
            Lanes distance = ((dx * dx) + (dy * dy)).Sqrt();

            // The tiny addend gives a point at the site itself no slope, and changes no other.
            Lanes weightOverDistance = ws[k] / (distance + Lanes.All(Tolerances.VanishingDistance));
            value += ws[k] * distance;
            east += weightOverDistance * dx;
            north += weightOverDistance * dy;
        }

        return new(site, value.Sum(), new(east.Sum(), north.Sum()));
    }
}
