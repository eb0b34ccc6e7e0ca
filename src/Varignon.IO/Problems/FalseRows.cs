namespace Varignon.IO.Problems;

/// <summary>Recognizes rows of a table that have coordinates, and yet are no places.</summary>
internal static class FalseRows
{
    /// <summary>In degrees. This close to longitude 0 and latitude 0 there is hardly any land.</summary>
    private const double EmptyOcean = 5;

    /// <summary>A total may be the sum of numbers that were rounded afterwards, and be off by this share.</summary>
    private const double TotalTolerance = 1e-4;

    private static readonly string[] TotalWords =
    [
        "total", "totals", "grandtotal", "sum", "summe", "gesamt", "insgesamt", "totale", "totaal", "suma", "summa",
        "razem",
    ];

    /// <summary>Whether the last row is called a total, and sums the coordinates too.</summary>
    public static bool EndsInTotal(Demand[] points) =>
        points is [.., var last] && IsCalledTotal(last.Name) && EndsInSums(points);

    public static bool IsCalledTotal(string? name) =>
        name is not null && Array.IndexOf(TotalWords, Wording.Letters(name)) >= 0;

    public static bool EndsInSums(Demand[] points)
    {
        return points is [_, _, .., { At: var (x, y) }]
            && IsTotal(x, points.Sum(point => point.At.X) - x)
            && IsTotal(y, points.Sum(point => point.At.Y) - y);

        static bool IsTotal(double total, double sum) => Math.Abs(sum - total) <= TotalTolerance * Math.Abs(total);
    }

    /// <summary>
    /// Whether 0, 0 stands for a place that is not known: it is in a third of the rows at most, and far from all
    /// others.
    /// </summary>
    /// <remarks>Such rows would pull the site and the map's center into the Atlantic.</remarks>
    public static bool HasUnknownPlaces(Demand[] points)
    {
        int zeros = 0;
        foreach (var point in points)
        {
            if (point.At == default)
            {
                zeros++;
            }
            else if (Math.Abs(point.At.X) < EmptyOcean && Math.Abs(point.At.Y) < EmptyOcean)
            {
                return false;
            }
        }

        return zeros > 0 && 3 * zeros <= points.Length;
    }
}
