using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Covering;

/// <summary>Looks for sites that cover much weight, among a pool of columns that the pricing step fills.</summary>
/// <param name="model">The points, with their weights as ceilings.</param>
/// <param name="pricing">Where sites may stand.</param>
/// <param name="budget">When to stop.</param>
internal sealed class CoverSearch(AllocationModel model, IPricing pricing, Budget budget)
{
    /// <summary>The pool's best column is taken while it gains this share of what the last pricing found.</summary>
    private const double GoodEnough = 0.85;

    private const int ColumnsPerPricing = 30;

    /// <summary>The pool keeps its newest columns, up to so many entries.</summary>
    private const long MostEntries = 600_000;
    private readonly double lightest = model.Ceiling.Where(weight => weight > 0).DefaultIfEmpty().Min();

    /// <summary>The prices of each pricing, summed, and the most that one site saves at them.</summary>
    private readonly List<(double Total, double Saving)> priced = [];
    private List<SiteColumn> pool = [];

    public IReadOnlyList<SiteColumn> Pool => pool;

    /// <summary>The work done apart from pricing, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>The weight that some sites leave out.</summary>
    public double Missed(IEnumerable<SiteColumn> sites) => Sum(Uncovered(sites));

    /// <summary>By what has been priced, no so many sites leave out less.</summary>
    public double Bound(int count) =>
        model.RoundUp(priced.Select(some => model.Bound(some.Total, count * some.Saving)).Append(0).Max());

    /// <summary>Each point's weight, or 0 if one of some sites covers it.</summary>
    public double[] Uncovered(IEnumerable<SiteColumn> sites)
    {
        double[] weights = [.. model.Ceiling];
        foreach (SiteColumn site in sites)
        {
            Array.ForEach(site.Points, point => weights[point] = 0);
            Work += 3L * site.Points.Length;
        }

        return weights;
    }

    public void Add(IEnumerable<SiteColumn> columns)
    {
        long entries = 0;
        pool = [.. columns.Where(column => !column.IsRelaxed).Concat(pool)
            .DistinctBy(column => column.Key)
            .TakeWhile(column => (entries += column.Points.Length) <= MostEntries + column.Points.Length)];
        Work += 100L * pool.Count;
    }

    /// <summary>Adds the sites that gain most, until there are so many, enough is covered, or none gains.</summary>
    public List<SiteColumn> Greedy(List<SiteColumn> start, int count, double enough, long mostWork)
    {
        List<SiteColumn> sites = [.. start];
        double lastPriced = double.PositiveInfinity;
        while (sites.Count < count && Missed(sites) > enough)
        {
            double[] weights = Uncovered(sites);
            var (best, gain) = BestInPool(weights);
            if (gain < GoodEnough * lastPriced || gain == 0)
            {
                Price(weights, gain, Math.Max(lightest / 2, (1 - GoodEnough) * gain / 2), mostWork);
                (best, gain) = BestInPool(weights);
                lastPriced = gain;
            }

            if (best is null)
            {
                break;
            }

            sites.Add(best);
        }

        return sites;
    }

    /// <summary>Whether it is proved that no site covers any point that some sites leave out.</summary>
    public bool CoversAllInReach(List<SiteColumn> sites, long mostWork)
    {
        Price(Uncovered(sites), known: 0, lightest / 2, mostWork);
        return priced[^1].Saving < lightest;
    }

    /// <summary>Takes each site in turn to its best place beside the others, to an accuracy.</summary>
    public List<SiteColumn> Relocate(List<SiteColumn> start, double accuracy, long mostWork)
    {
        List<SiteColumn> sites = [.. start];
        for (int site = 0, idle = 0; idle < sites.Count; site = (site + 1) % sites.Count)
        {
            if (pricing.Work > mostWork || budget.IsSpent())
            {
                break;
            }

            double[] weights = Uncovered(sites.Where((_, other) => other != site));
            double own = model.NetSaving(sites[site], weights);
            Price(weights, own, accuracy, mostWork);
            var (best, gain) = BestInPool(weights);
            (sites[site], idle) = gain > own * (1 + Tolerances.SmallestDualGain) ? (best!, 1) : (sites[site], idle + 1);
        }

        return sites;
    }

    /// <summary>Exchanges sites within some columns, and then perturbs them for so much work.</summary>
    public List<SiteColumn> Exchange(
        IEnumerable<SiteColumn> start, int count, IReadOnlyList<SiteColumn> columns, long work = 0, double enough = 0)
    {
        SwapSearch swaps = new(model, count, count) { Enough = enough };
        List<SiteColumn> sites = swaps.Iterate(start, columns, work, budget).Sites;
        Work += swaps.Work;
        return sites;
    }

    /// <summary>So many sites of the pool that cover every point; null if so much work found none.</summary>
    public List<SiteColumn>? CoverAll(List<SiteColumn> near, int count, long work)
    {
        int[] points = [.. Enumerable.Range(0, model.Count).Where(point => model.Ceiling[point] > 0)];
        SetCover problem = new([.. near, .. pool], points, count, budget);
        problem.Search(work, near.Select(site => site.At));
        Work += problem.TotalWork + (100 * pool.Sum(column => (long)column.Points.Length));
        return problem.Cover;
    }

    private static double Sum(double[] weights)
    {
        CompensatedSum sum = default;
        Array.ForEach(weights, weight => sum.Add(weight));
        return sum.Value;
    }

    private (SiteColumn? Column, double Gain) BestInPool(double[] weights)
    {
        (SiteColumn? Column, double Gain) best = (null, 0);
        foreach (SiteColumn column in pool)
        {
            double gain = model.NetSaving(column, weights);
            best = gain > best.Gain ? (column, gain) : best;
            Work += 10 + column.Points.Length;
        }

        return best;
    }

    private void Price(double[] weights, double known, double accuracy, long mostWork)
    {
        PricingResult result =
            pricing.Price(new(weights, [SiteGroup.Anywhere(1, 1)], [known], accuracy, ColumnsPerPricing, mostWork));
        Add(result.Columns);
        priced.Add((Sum(weights), Math.Max(0, result.Gain)));
    }
}
