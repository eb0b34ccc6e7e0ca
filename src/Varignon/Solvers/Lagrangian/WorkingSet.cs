using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>The columns on which prices are raised, for some groups of sites.</summary>
internal sealed class WorkingSet(AllocationModel model, SiteGroup[] groups, IEnumerable<SiteColumn> columns)
{
    private const int LeastSize = 100, ColumnsPerSite = 16;

    public SiteGroup[] Groups => groups;

    public List<SiteColumn> Columns { get; private set; } = [.. columns];

    /// <summary>The most sites that can be of use.</summary>
    public int Sites => Math.Clamp(groups.Sum(group => group.Most), 1, model.Count);

    /// <summary>The number of columns that it is trimmed to.</summary>
    public int Size => LeastSize + (ColumnsPerSite * Sites);

    public void Add(IEnumerable<SiteColumn> more) =>
        Columns = [.. Columns.Concat(more).DistinctBy(column => column.Key)];

    /// <summary>The set for other groups, with the columns that suit one of them.</summary>
    public WorkingSet For(SiteGroup[] others) =>
        new(model, others, Columns.Where(column => Array.Exists(others, group => Holds(group, column))));

    /// <summary>For each group: the best net saving; minus infinity if it has no column.</summary>
    public double[] BestSavings(double[] prices) =>
        Array.ConvertAll(Savings(prices), savings => savings.DefaultIfEmpty(double.NegativeInfinity).Max());

    /// <summary>The most that the groups gain from these columns.</summary>
    public double Gain(double[] prices, bool distinct) => groups.Zip(Savings(prices))
        .Where(pair => pair.Second.Length > 0)
        .Sum(pair => distinct ? pair.First.Gain(pair.Second) : pair.First.Gain(pair.Second.Max()));

    /// <summary>Keeps the columns in use, and those that come closest to the best of some group.</summary>
    public void Trim(double[] prices, HashSet<SiteColumn> used)
    {
        if (Columns.Count <= Size)
        {
            return;
        }

        double[] best = BestSavings(prices);
        double Shortfall(SiteColumn column) =>
            best.Where((_, g) => Holds(groups[g], column)).DefaultIfEmpty(double.PositiveInfinity).Min()
            - model.NetSaving(column, prices);
        int size = Size;
        bool Stays(SiteColumn column, int rank) => rank < size || (rank < 2 * size && used.Contains(column));
        Columns = [.. Columns.OrderBy(Shortfall).Where(Stays)];
    }

    private static bool Holds(SiteGroup group, SiteColumn column) => group.Meets(Box.Of(column.At));

    private double[][] Savings(double[] prices)
    {
        double[] savings = [.. Columns.Select(column => model.NetSaving(column, prices))];
        return Array.ConvertAll(groups, group => savings.Where((_, j) => Holds(group, Columns[j])).ToArray());
    }
}
