using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Chooses a box that holds a fraction of one site in the relaxation.</summary>
/// <remarks>Smoothing spreads every site over its neighbours. A wide empty margin round the box shows that the fraction is real.</remarks>
internal static class SpatialBranching
{
    private const int MostSeeds = 60;

    /// <summary>Columns that are used less only blur the margins.</summary>
    private const double LeastUse = 0.003;

    /// <summary>A group, a square round one of its columns, and whether the square is a mere point; null if no site is split.</summary>
    public static (int Group, Box Box, bool IsPoint)? Choose(SiteGroup[] groups, List<(SiteColumn Column, double Use)>[] used)
    {
        (int, Box, bool)? best = null;
        double bestScore = 0;
        for (int g = 0; g < groups.Length; g++)
        {
            var columns = used[g].FindAll(some => some.Use >= LeastUse);
            foreach (Vec seed in columns.Where(some => some.Use < 1 - LeastUse).Take(MostSeeds).Select(some => some.Column.At))
            {
                var around = columns.Select(some => (Distance: (some.Column.At - seed).Size, some.Use)).OrderBy(some => some.Distance).ToArray();
                double inside = 0;
                for (int k = 0; k < around.Length && (inside += around[k].Use) < 1; k++)
                {
                    double next = k + 1 < around.Length ? around[k + 1].Distance : Math.Max(3 * around[k].Distance, seed.Size * Tolerances.Rounding * 1e3);
                    double margin = next - around[k].Distance, score = Math.Min(inside, 1 - inside) * Math.Sqrt(margin);
                    if (score > bestScore && margin > Tolerances.Rounding * seed.Size)
                    {
                        (best, bestScore) = ((g, Box.Of(seed).Grown(around[k].Distance + (margin / 2)), false), score);
                    }
                }
            }
        }

        return best;
    }
}
