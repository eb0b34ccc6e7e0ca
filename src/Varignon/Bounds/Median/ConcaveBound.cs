namespace Varignon.Bounds.Median;

/// <summary>The bound of a sum on a convex shape.</summary>
/// <remarks>
/// Each term gets a concave function under it. Their sum is concave too, so it is least at a corner.
/// <see cref="MedianEstimator"/> makes them for any problem. Each of its twins says what it is for.
/// </remarks>
internal static class ConcaveBound
{
    /// <summary>
    /// The first corner at which the sum is least. One whose value is NaN wins, so that nothing is proved.
    /// </summary>
    public static int LowestCorner(ReadOnlySpan<double> atCorners)
    {
        int lowest = 0;
        for (int k = 1; k < atCorners.Length; k++)
        {
            if (atCorners[k] < atCorners[lowest] || double.IsNaN(atCorners[k]))
            {
                lowest = k;
            }
        }

        return lowest;
    }

    /// <summary>The bound on a triangle.</summary>
    public static double Least(double a, double b, double c) => Math.Min(a, Math.Min(b, c));
}
