using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Chooses a box that holds a fraction of one site in the relaxation.</summary>
/// <remarks>
/// Smoothing spreads every site over its neighbours. A wide empty margin round the box shows that the fraction is real.
/// </remarks>
internal static class SpatialBranching
{
    private const int MostSeeds = 60;

    /// <summary>Columns that are used less only blur the margins.</summary>
    private const double LeastUse = 0.003;

    /// <summary>The margin round a box that holds every used column, in roundings of its coordinates.</summary>
    private const double LeastMargin = 1e3;

    /// <summary>A group, and a square round one of its columns; null if no site is split.</summary>
    public static (int Group, Box Box)? Choose(List<(SiteColumn Column, double Use)>[] used)
    {
        var boxes =
            from number in Enumerable.Range(0, used.Length)
            let columns = used[number].FindAll(some => some.Use >= LeastUse)
            from seed in columns.Where(some => some.Use < 1 - LeastUse).Take(MostSeeds)
            from box in BoxesRound(seed.Column.At, columns)
            select (Choice: ((int, Box)?)(number, box.Box), box.Score);
        return boxes.DefaultIfEmpty().MaxBy(box => box.Score).Choice;
    }

    /// <summary>The squares that hold less than one site. A score is high for half a site and a wide margin.</summary>
    private static IEnumerable<(Box Box, double Score)> BoxesRound(
        Vec seed, List<(SiteColumn Column, double Use)> columns)
    {
        var around = columns.ConvertAll(some => (Distance: (some.Column.At - seed).Size, some.Use));
        around.Sort();
        double rounding = Tolerances.Rounding * seed.Size, inside = 0;
        for (int k = 0; k < around.Count && (inside += around[k].Use) < 1; k++)
        {
            double distance = around[k].Distance;
            double margin = k + 1 < around.Count
                ? around[k + 1].Distance - distance
                : Math.Max(2 * distance, LeastMargin * rounding);
            if (margin > rounding)
            {
                double score = Math.Min(inside, 1 - inside) * Math.Sqrt(margin);
                yield return (Box.Of(seed).Grown(distance + (margin / 2)), score);
            }
        }
    }
}
