using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Sites among the candidates. One on a wall is listed once for each side.</summary>
internal sealed class ListSource : ISiteSource
{
    /// <summary>The work of a thorough search, in steps of about a nanosecond.</summary>
    private const long SearchWork = 500_000_000;
    private readonly TrialSite[] all;
    private readonly Dictionary<(int Candidate, int Triangle), int> numbers = [];
    private readonly Budget budget;
    private (AllocationModel Model, SiteColumn[] Columns)? whole;

    /// <param name="demand">The demand.</param>
    /// <param name="sides">Each side of each candidate, with its distances by origin.</param>
    /// <param name="budget">Threads and time.</param>
    public ListSource(
        DemandSet demand, List<(int Candidate, LocatedPoint Place, double[] Distances)> sides, Budget budget)
    {
        (Demand, this.budget) = (demand, budget);
        all = new TrialSite[sides.Count];
        foreach (var (k, (candidate, place, distances)) in sides.Index())
        {
            double[] own = demand.Count == distances.Length ? distances : [.. demand.Origin.Select(i => distances[i])];
            all[k] = new(place, demand.Prepared.RegionOf(place), own) { Candidate = candidate };
            numbers[(candidate, place.Triangle)] = k;
        }
    }

    public DemandSet Demand { get; }

    public IReadOnlyList<TrialSite> Pool => all;

    public long Work { get; private set; }

    private SiteRules Rules => Demand.Prepared.Rules;

    public TrialSite? Evaluate(SiteColumn column) => all[numbers[(column.Candidate, column.Triangle)]];

    public TrialSite Evaluate(ChosenSite site) =>
        all.Where(side => side.Candidate == site.Candidate).MaxBy(side => side.Distance.Count(double.IsFinite))!;

    public TrialSite? Near(int point, IReadOnlyCollection<TrialSite> taken) =>
        Unused(taken).MinBy(site => site.Distance[point]);

    public TrialSite Relocate(IReadOnlyList<TrialSite> sites, int site, int[] points, bool exactly)
    {
        double load = Rules.Loads is { } loads ? points.Sum(point => loads[Demand.Origin[point]]) : 0;
        Work += all.Length * (20 + (2L * points.Length));
        return Unused(sites.Where((_, other) => other != site))
            .Where(other => Rules.Capacity(other.Candidate) >= load)
            .Prepend(sites[site])
            .MinBy(other => Demand.Value(points, other) + Rules.OpeningCost(other.Candidate))!;
    }

    public Allocation Start(SiteGroup counts, ChosenSite[] earlier)
    {
        Allocation allocation = new(Demand, [.. earlier.Select(Evaluate)]);
        while (!Demand.IsSum && allocation.Sites.Length < counts.Most)
        {
            allocation = new(Demand, [.. allocation.Sites, Near(allocation.Worst(), allocation.Sites)!]);
        }

        return Descend(allocation, counts);
    }

    public Allocation Descend(Allocation allocation, SiteGroup counts) =>
        Demand.IsSum ? Exchange(allocation, counts, work: 0) : Recenter(allocation);

    public Allocation Improve(Allocation allocation, SiteGroup counts) =>
        Demand.IsSum ? Exchange(allocation, counts, SearchWork) : allocation;

    public Allocation Finish(Allocation allocation, double tolerance, bool exactly) =>
        Demand.IsSum ? allocation : Recenter(allocation);

    /// <summary>None are needed, since a scan finds them.</summary>
    public IEnumerable<SiteColumn> FirstColumns(AllocationModel model) => [];

    public IPricing MedianPricing(AllocationModel model, double[] horizon)
    {
        var columns = new SiteColumn[all.Length];
        budget.Workers.For(all.Length, (k, _) => columns[k] = Demand.ColumnOf(all[k], model));

        // Where a number of sites must be paid for, the cheapest candidate would otherwise be taken again and again.
        bool mustPay = !Demand.Prepared.Problem.ChoosesCount && columns.DistinctBy(c => c.OpeningCost).Count() > 1;
        return new ListPricing(model, columns, distinct: model.Load is not null || mustPay);
    }

    public IPricing CoveragePricing(AllocationModel model, int[] points, double[] range, double[] covered)
    {
        int[] places = Array.ConvertAll(points, point => Array.BinarySearch(Demand.Origin, point));
        SiteColumn ColumnOf(TrialSite site)
        {
            int[] near = [.. points.Where((point, k) => site.Distance[places[k]] <= covered[point])];
            return new(site.Place.At, near, new double[near.Length])
            {
                Triangle = site.Place.Triangle,
                Candidate = site.Candidate,
            };
        }

        Work += 10L * all.Length * points.Length;
        return new ListPricing(model, Array.ConvertAll(all, ColumnOf), distinct: false);
    }

    private IEnumerable<TrialSite> Unused(IEnumerable<TrialSite> taken)
    {
        HashSet<int> used = [.. taken.Select(site => site.Candidate)];
        return all.Where(site => !used.Contains(site.Candidate));
    }

    /// <summary>For a sum: exchanges sites among all candidates, and then perturbs them for so much work.</summary>
    private Allocation Exchange(Allocation from, SiteGroup counts, long work)
    {
        var (model, columns) = whole ??= WholeModel();
        SwapSearch swaps = new(model, counts.Fewest, counts.Most);
        var start = from.Sites.Select(site => columns[numbers[(site.Candidate, site.Place.Triangle)]]);
        List<SiteColumn> sites = swaps.Iterate(start, columns, work, budget).Sites;
        Work += swaps.Work;
        return new(Demand, [.. sites.Select(column => Evaluate(column)!)]);
    }

    /// <summary>Every distance counts in full. A point that reaches no site pays more than any choice costs.</summary>
    private (AllocationModel, SiteColumn[]) WholeModel()
    {
        double farthest = all.Max(site => site.Distance.Where(double.IsFinite).DefaultIfEmpty().Max());
        double penalty = 1 + (2 * ((farthest * Demand.Weight.Sum()) + Rules.OpeningCost(all)));
        var ceiling = new double[Demand.Cost.Weight.Length];
        for (int k = 0; k < Demand.Count; k++)
        {
            ceiling[Demand.Origin[k]] = double.IsFinite(Demand.Cap[k]) ? Demand.Weight[k] * Demand.Cap[k] : penalty;
        }

        AllocationModel model = new() { Ceiling = ceiling, Unit = ceiling };
        var columns = new SiteColumn[all.Length];
        budget.Workers.For(all.Length, (k, _) => columns[k] = Demand.ColumnOf(all[k], model));
        return (model, columns);
    }

    /// <summary>For a maximum: moves each site to the best candidate for its points, until none moves.</summary>
    private Allocation Recenter(Allocation from)
    {
        const int MostRounds = 20;
        Allocation allocation = new(from);
        bool moved = true;
        for (int round = 0; moved && round < MostRounds; round++)
        {
            moved = false;
            for (int site = 0; site < allocation.Sites.Length; site++)
            {
                TrialSite better = Relocate(allocation.Sites, site, allocation.PointsOf(site), exactly: false);
                moved |= !ReferenceEquals(better, allocation.Sites[site]);
                allocation.Replace(site, better);
            }
        }

        return allocation;
    }
}
