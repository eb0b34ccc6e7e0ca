using System.Runtime.CompilerServices;
using Varignon.Instances;

namespace Varignon.Search.Tiling;

/// <summary>Collects the points that a tile lists, and their bounds. One for each thread.</summary>
/// <param name="cost">The points, with their horizons as caps.</param>
/// <param name="keepsBounds">Whether distances matter, and not only being within the horizon.</param>
/// <param name="margin">More than the rounding of a distance.</param>
internal sealed class NearPoints(Cost cost, bool keepsBounds, double margin)
{
    private readonly double[] horizon = cost.Cap!, weight = cost.Weight;
    private readonly int[] points = new int[cost.Terms.Length];

    /// <summary>Corner by corner, with room for all points at each.</summary>
    private double[] lower = [];
    private int corners, count;

    public void Begin(int cornerCount)
    {
        (corners, count) = (keepsBounds ? cornerCount : 0, 0);
        lower = lower.Length < corners * points.Length ? new double[corners * points.Length] : lower;
    }

    /// <summary>Lists a point if it may be within its horizon, and says so.</summary>
    /// <param name="point">The point.</param>
    /// <param name="under">A concave function under its travel in the region, at the corners.</param>
    /// <param name="approach">Its distance before that.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Offer(int point, ReadOnlySpan<double> under, double approach)
    {
        double limit = horizon[point] + margin;
        bool near = false;
        foreach (double distance in under)
        {
            near |= distance + approach <= limit;
        }

        if (near)
        {
            for (int k = 0; k < corners; k++)
            {
                lower[(k * points.Length) + count] = weight[point] * (under[k] + approach);
            }

            points[count++] = point;
        }

        return near;
    }

    /// <summary>A tile's <see cref="Tile.Points"/>.</summary>
    public int[] Points() => points[..count];

    /// <summary>A tile's <see cref="Tile.Lower"/>.</summary>
    public double[] Lower()
    {
        double[] packed = GC.AllocateUninitializedArray<double>(corners * count);
        for (int k = 0; k < corners; k++)
        {
            lower.AsSpan(k * points.Length, count).CopyTo(packed.AsSpan(k * count));
        }

        return packed;
    }
}
