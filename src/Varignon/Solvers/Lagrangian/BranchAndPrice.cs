using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Bounds the cost of several sites by Lagrangian relaxation with column generation, and branches where a gap is left.</summary>
/// <remarks>
/// Prices are raised on a working set of columns, and the pricing step turns them into a bound that holds for all sites.
/// A branch says that a box holds none of a group's sites, or at least one.
/// </remarks>
internal sealed class BranchAndPrice(AllocationModel model, IPricing pricing, IIncumbent incumbent, Budget budget)
{
    private const int MostRounds = 400, StepsPerRound = 120;

    /// <summary>The share of the present gap that is left to the inaccuracy of the pricing step.</summary>
    private const double PricingShare = 0.15;

    /// <summary>The factor by which smoothing is reduced, once it is what holds the bound back.</summary>
    private const double Cooling = 0.4;
    private readonly PriorityQueue<Node, (double, int)> open = new();
    private double closedBound = double.PositiveInfinity;
    private long ownWork;
    private int nodes;

    /// <summary>No allowed sites cost less.</summary>
    public double Bound => Math.Min(closedBound, open.TryPeek(out Node? first, out _) ? first.Bound : double.PositiveInfinity);

    /// <summary>The prices of the best bound before any branching.</summary>
    public double[] RootPrices { get; private set; } = [];

    /// <summary>Told of the bound after each round.</summary>
    public Action<double>? Report { get; init; }

    /// <summary>Whether more work could raise the bound.</summary>
    public bool IsOpen => open.TryPeek(out Node? first, out _) && first.Bound < incumbent.Cutoff && !pricing.IsExhausted;

    public long Work => ownWork + pricing.Work + incumbent.Work;

    /// <summary>Bounds the whole problem without branching, until <see cref="Work"/> reaches a limit.</summary>
    public void Start(SiteGroup sites, double[] prices, IEnumerable<SiteColumn> columns, long mostWork)
    {
        double scale = double.IsFinite(incumbent.Value) ? incumbent.Value - model.Constant : model.Unit.Sum();
        Smoothing smoothing = new(Math.Max(0.01 * scale, model.Granularity) / Math.Min(sites.Most, model.Count), 0.1);
        Node root = new([sites], prices, [.. columns], smoothing) { Bound = model.Constant };
        Process(root, mostWork);
        RootPrices = root.Prices;
    }

    /// <summary>Branches, lowest bound first, until <see cref="Work"/> reaches a limit.</summary>
    public void Continue(long mostWork)
    {
        while (IsOpen && !MustStop(mostWork))
        {
            Process(open.Dequeue(), mostWork);
        }
    }

    private bool MustStop(long mostWork) => Work > mostWork || budget.IsSpent() || open.Count > budget.Limits.MostWaiting / 10;

    private void Enqueue(Node node) => open.Enqueue(node, (node.Bound, --nodes));

    private void Process(Node node, long mostWork)
    {
        double[] prices = [.. node.Prices];
        for (int round = 1; node.Bound < incumbent.Cutoff; round++)
        {
            // Prices need a column in every group, or nothing holds them down.
            if (Array.Exists(BestKnown(node, prices), double.IsNegativeInfinity) || (pricing.IsDistinct && round == 1))
            {
                Price(node, prices, gap: Scale(node), mostWork);
            }

            SmoothedDual dual = new(model, node.Groups, node.Columns, pricing.IsDistinct);
            var (softness, rounding) = dual.Maximize(prices, node.Smoothing, StepsPerRound);
            ownWork += dual.Work;
            var used = Enumerable.Range(0, node.Groups.Length).Select(dual.UsedBy).ToArray();
            double estimate = Lagrangian(prices, KnownGain(node, prices)), blur = softness + rounding;

            // The gap that pricing has to resolve is that to the cutoff or, where the relaxation falls short of it, to its own value.
            double bound = Price(node, prices, Math.Max(Math.Min(Scale(node), Math.Abs(incumbent.Cutoff - estimate) + blur), Slack), mostWork);
            node.Add(incumbent.Improve([.. used.SelectMany(some => some).OrderByDescending(some => some.Use)], node.Columns));
            Report?.Invoke(Math.Min(Bound, node.Bound));
            if (node.Bound >= incumbent.Cutoff)
            {
                break;
            }

            if (MustStop(mostWork) || pricing.IsExhausted)
            {
                Enqueue(node);
                return;
            }

            // The relaxation's own value is at most about the estimate plus what smoothing hides.
            double shortfall = incumbent.Cutoff - estimate - blur, missing = estimate - bound;
            bool converged = shortfall > 0 && missing < shortfall && (nodes < 0 || blur + missing < shortfall / 2);
            if (converged || round == MostRounds || blur + missing < Tolerances.SmallestDualGain * Math.Abs(estimate))
            {
                Branch(node, used);
                return;
            }

            if (missing < Math.Max(blur, (incumbent.Cutoff - estimate) / 2))
            {
                node.Smoothing = new(
                    node.Smoothing.Temperature * (softness > blur / 4 ? Cooling : 1),
                    node.Smoothing.Width * (rounding > blur / 4 ? Math.Sqrt(Cooling) : 1));
            }

            Trim(node, prices, [.. used.SelectMany(some => some).Select(some => some.Column)]);
        }

        closedBound = Math.Min(closedBound, node.Bound);
    }

    /// <summary>The distance from the cutoff to the value, of which pricing may use a share however small the gap.</summary>
    private double Slack => double.IsFinite(incumbent.Value) ? incumbent.Value - incumbent.Cutoff : 0;

    private double Scale(Node node) => Math.Min(incumbent.Cutoff - node.Bound, model.Unit.Sum());

    private int WorkingSetSize(Node node) => 100 + (16 * Math.Min(node.Groups.Sum(group => group.Most), model.Count));

    /// <summary>Raises a node's bound by the pricing step, and takes its columns. Returns the bound at these prices.</summary>
    private double Price(Node node, double[] prices, double gap, long mostWork)
    {
        int sites = Math.Min(node.Groups.Sum(group => group.Most), model.Count);
        long workLeft = mostWork - Work;
        PricingResult result = pricing.Price(new(prices, node.Groups, BestKnown(node, prices), PricingShare * gap / sites, WorkingSetSize(node) / 3, pricing.Work + workLeft));
        node.Add(result.Columns);
        double bound = Lagrangian(prices, result.Gain);
        if (model.RoundUp(bound) > node.Bound)
        {
            (node.Bound, node.Prices) = (model.RoundUp(bound), [.. prices]);
        }

        return bound;
    }

    /// <summary>The sum of the prices less the sites' gain, and less what rounding may have done to either.</summary>
    private double Lagrangian(double[] prices, double gain)
    {
        CompensatedSum total = default;
        Array.ForEach(prices, price => total.Add(price));
        gain += model.Fixed.Sum(column => model.NetSaving(column, prices));
        return double.IsNegativeInfinity(gain) ? double.PositiveInfinity
            : model.Constant + total.Value - gain - (Tolerances.Rounding * (1 + (prices.Length / 64.0)) * (total.Value + Math.Abs(gain)));
    }

    private double[][] KnownSavings(Node node, double[] prices)
    {
        double[] savings = [.. node.Columns.Select(column => model.NetSaving(column, prices))];
        return Array.ConvertAll(node.Groups, group => savings.Where((_, j) => group.Meets(Box.Of(node.Columns[j].At))).ToArray());
    }

    private double[] BestKnown(Node node, double[] prices) =>
        Array.ConvertAll(KnownSavings(node, prices), savings => savings.Length == 0 ? double.NegativeInfinity : savings.Max());

    private double KnownGain(Node node, double[] prices) => node.Groups.Zip(KnownSavings(node, prices), (group, savings) =>
        savings.Length == 0 ? 0 : pricing.IsDistinct ? group.Gain(savings) : group.Gain(savings.Max())).Sum();

    /// <summary>Keeps the working set small: the columns in use, and those that come closest to the best of some group.</summary>
    private void Trim(Node node, double[] prices, HashSet<SiteColumn> used)
    {
        int most = WorkingSetSize(node);
        if (node.Columns.Count <= most)
        {
            return;
        }

        double[] best = BestKnown(node, prices);
        double Shortfall(SiteColumn column) =>
            best.Where((_, g) => node.Groups[g].Meets(Box.Of(column.At))).DefaultIfEmpty(double.PositiveInfinity).Min() - model.NetSaving(column, prices);
        node.Keep([.. node.Columns.OrderBy(Shortfall).Where((column, rank) => rank < most || (rank < 2 * most && used.Contains(column)))]);
    }

    private void Branch(Node node, List<(SiteColumn Column, double Use)>[] used)
    {
        if (SpatialBranching.Choose(node.Groups, used) is not var (g, box, single))
        {
            closedBound = Math.Min(closedBound, node.Bound);
            return;
        }

        SiteGroup group = node.Groups[g];
        SiteGroup[] others = [.. node.Groups.Where((_, k) => k != g)];
        SiteGroup none = group with { Area = group.Outside(box) }, one = new(1, 1, group.Inside(box));
        Box[] remaining = pricing.IsDistinct && single ? none.Area : group.Area;
        SiteGroup[] rest = group.Most > 1 ? [new(Math.Max(0, group.Fewest - 1), group.Most - 1, remaining)] : [];
        foreach (SiteGroup[] groups in (SiteGroup[][])[[.. others, none], [.. others, one, .. rest]])
        {
            // A child's prices have further to go, which is quicker with more smoothing.
            Smoothing warmer = new(node.Smoothing.Temperature / Cooling, Math.Min(0.1, node.Smoothing.Width / Math.Sqrt(Cooling)));
            List<SiteColumn> columns = node.Columns.FindAll(column => Array.Exists(groups, some => some.Meets(Box.Of(column.At))));
            Enqueue(new(groups, node.Prices, columns, warmer) { Bound = node.Bound });
        }
    }

    /// <summary>The choices of sites that fit some groups, with the working set and the prices that bound them best so far.</summary>
    private sealed class Node(SiteGroup[] groups, double[] prices, List<SiteColumn> columns, Smoothing smoothing)
    {
        public SiteGroup[] Groups => groups;

        public double[] Prices { get; set; } = prices;

        public List<SiteColumn> Columns { get; private set; } = columns;

        public Smoothing Smoothing { get; set; } = smoothing;

        public double Bound { get; set; }

        public void Add(IEnumerable<SiteColumn> more) =>
            Columns = [.. Columns.Concat(more).DistinctBy(column => (column.At, column.Triangle, column.Candidate))];

        public void Keep(List<SiteColumn> kept) => Columns = kept;
    }
}
