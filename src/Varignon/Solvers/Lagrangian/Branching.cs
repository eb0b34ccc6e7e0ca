using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Splits the choices of sites where the relaxation uses a fraction: by their count, or by a box.</summary>
/// <remarks>
/// Smoothing spreads every site over its neighbours. A wide empty margin round the box shows that the fraction is real.
/// </remarks>
internal static class Branching
{
    private const int MostSeeds = 60;

    /// <summary>Columns that are used less only blur the margins.</summary>
    private const double LeastUse = 0.003;

    /// <summary>The margin round a box that holds every used column, in roundings of its coordinates.</summary>
    private const double LeastMargin = 1e3;

    /// <summary>A number of sites is fractional if it is this far from a whole one, beyond smoothing.</summary>
    private const double LeastFraction = 0.1;

    /// <summary>The groups of two children; null if nothing is fractional.</summary>
    /// <param name="groups">The parent's groups.</param>
    /// <param name="used">For each: the columns that it uses.</param>
    public static SiteGroup[][]? Split(SiteGroup[] groups, List<(SiteColumn Column, double Use)>[] used)
    {
        SiteGroup[] With(int number, params SiteGroup[] parts) =>
            [.. groups.Where((_, k) => k != number), .. parts.Where(part => part.Most > 0)];
        foreach (var (k, free) in groups.Index())
        {
            double count = used[k].Sum(some => some.Use);
            int whole = (int)count;
            if (Math.Abs(count - Math.Round(count)) > LeastFraction && whole >= free.Fewest && whole < free.Most)
            {
                return [With(k, free with { Most = whole }), With(k, free with { Fewest = whole + 1 })];
            }
        }

        if (ChooseBox(used) is not var (number, box))
        {
            return null;
        }

        // The box holds none of the group's sites, or at least one.
        SiteGroup group = groups[number];
        SiteGroup one = new(1, 1, group.Inside(box));
        SiteGroup rest = new(Math.Max(0, group.Fewest - 1), group.Most - 1, group.Area);
        return [With(number, group with { Area = group.Outside(box) }), With(number, one, rest)];
    }

    /// <summary>A group, and a square round one of its columns; null if no site is split.</summary>
    private static (int Group, Box Box)? ChooseBox(List<(SiteColumn Column, double Use)>[] used)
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
