namespace Varignon.Solvers.Lagrangian;

/// <summary>Picks columns that differ from each other. With similar ones, column generation stalls.</summary>
internal static class Diverse
{
    /// <summary>How many of the picked columns may already serve a column's points, on average by saving.</summary>
    private const double Overlap = 3;

    /// <summary>Up to so many columns, in order, without those whose points enough picked ones serve.</summary>
    public static List<SiteColumn> Among(IEnumerable<SiteColumn> columns, double[] prices, int count)
    {
        var served = new int[prices.Length];
        List<SiteColumn> picked = [];
        foreach (SiteColumn column in columns.TakeWhile(_ => picked.Count < count))
        {
            if (IsFresh(column.Points, column.Costs, prices, served))
            {
                picked.Add(column);
            }
        }

        return picked;
    }

    /// <summary>Whether a site's points are served seldom enough. If so, they count as served once more.</summary>
    public static bool IsFresh(int[] points, ReadOnlySpan<double> costs, double[] prices, int[] served)
    {
        double saving = 0, overlap = 0;
        for (int k = 0; k < points.Length; k++)
        {
            double gain = double.MaxNative(0, prices[points[k]] - (costs.IsEmpty ? 0 : costs[k]));
            (saving, overlap) = (saving + gain, overlap + (gain * served[points[k]]));
        }

        for (int k = 0; k < points.Length && overlap <= Overlap * saving; k++)
        {
            served[points[k]] += prices[points[k]] > (costs.IsEmpty ? 0 : costs[k]) ? 1 : 0;
        }

        return overlap <= Overlap * saving;
    }
}
