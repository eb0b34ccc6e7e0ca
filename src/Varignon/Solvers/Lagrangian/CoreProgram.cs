using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>The choice among some columns as an integer program. Costs and loads are rounded down.</summary>
internal sealed class CoreProgram
{
    /// <summary>Costs that are not whole are measured in so many steps of the cutoff; loads, of the capacity.</summary>
    private const double Steps = 1e9;

    /// <summary>The most entries of columns, where one that needs a variable of its own counts several times.</summary>
    private const long MostEntries = 600_000, EntriesPerVariable = 10;
    private readonly AllocationModel model;
    private readonly List<SiteColumn> core;
    private readonly double step;

    /// <summary>For each point: the variables that serve it.</summary>
    private readonly List<int>?[] serving;

    /// <param name="model">The points.</param>
    /// <param name="counts">How many columns are taken.</param>
    /// <param name="core">The columns. Theirs are the first variables.</param>
    /// <param name="cutoff">Only choices that cost less are wanted.</param>
    public CoreProgram(AllocationModel model, SiteGroup counts, List<SiteColumn> core, double cutoff)
    {
        (this.model, this.core, serving) = (model, core, new List<int>?[model.Count]);
        step = model.Granularity > 0 ? model.Granularity : (cutoff - model.Constant) / Steps;
        Program.MostCost = (long)Math.Ceiling((cutoff - model.Constant) / step) - 1;
        int[] opened = [.. core.Select(column => AddVariable(column.OpeningCost))];
        Program.AddCount(opened, counts.Fewest, counts.Most);
        foreach (var sides in opened.Where(j => core[j].Candidate >= 0).GroupBy(j => core[j].Candidate))
        {
            Program.AddCount([.. sides], fewest: 0, most: 1);
        }

        Array.ForEach(opened, j => AddServices(core[j], j));
        foreach (SiteColumn existing in model.Fixed)
        {
            AddServices(existing, AddVariable(cost: 0));
        }

        foreach (int point in Enumerable.Range(0, model.Count).Where(point => model.Ceiling[point] > 0))
        {
            int unserved = AddVariable(model.Ceiling[point]);
            Program.AddCount([unserved, .. serving[point] ?? []], fewest: 1, most: long.MaxValue);
        }
    }

    public BinaryProgram Program { get; } = new();

    public static bool IsSmallEnough(AllocationModel model, List<SiteColumn> core) =>
        core.Concat(model.Fixed).Sum(column => column.Points.Length * (IsFree(column) ? 1 : EntriesPerVariable))
        <= MostEntries;

    /// <summary>No choice among the columns costs less.</summary>
    public double BoundOf(BinaryResult result) =>
        model.Constant + (step * Math.Min(result.Bound, Program.MostCost + 1));

    public List<SiteColumn>? SitesOf(BinaryResult result) =>
        result.Values is { } values ? [.. core.Where((_, j) => values[j])] : null;

    /// <summary>Whether opening a column serves all its points at no cost, as in coverage.</summary>
    private static bool IsFree(SiteColumn column) =>
        double.IsPositiveInfinity(column.Capacity) && Array.TrueForAll(column.Costs, cost => cost == 0);

    private int AddVariable(double cost) => Program.AddVariable((long)Math.Min(cost / step, Program.MostCost + 1));

    private void AddServices(SiteColumn column, int opened)
    {
        bool isFree = IsFree(column);
        int[] services = Array.ConvertAll(column.Costs, cost => isFree ? opened : AddVariable(cost));
        foreach (var (point, service) in column.Points.Zip(services))
        {
            (serving[point] ??= []).Add(service);
            if (!isFree)
            {
                Program.Rows.Add(new([service, opened], [1, -1], long.MinValue, 0));
            }
        }

        if (model.Load is { } loads && double.IsFinite(column.Capacity))
        {
            double capacity = column.Capacity;
            double divisor = WholeNumbers.CommonDivisor(column.Points.Select(point => loads[point]));
            bool isWhole = divisor > 0 && capacity / divisor < Steps;
            double unit = isWhole ? divisor : Math.Max(capacity / Steps, double.Epsilon);
            long room = (long)(capacity / unit) + (isWhole ? 0 : 1);
            long[] taken = Array.ConvertAll(column.Points, point => (long)Math.Min(loads[point] / unit, room + 1));
            Program.Rows.Add(new([.. services, opened], [.. taken, -room], long.MinValue, 0));
        }
    }
}
