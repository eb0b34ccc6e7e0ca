using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Bounds the cost of several sites by Lagrangian relaxation with column generation, and branches.</summary>
/// <remarks>
/// Prices are raised on a working set of columns, and the pricing step turns them into a bound for all sites.
/// </remarks>
internal sealed class BranchAndPrice(AllocationModel model, IPricing pricing, IIncumbent incumbent, Budget budget)
{
    private const int MostRounds = 400, StepsPerRound = 120;

    /// <summary>The share of the present gap that is left to the inaccuracy of the pricing step.</summary>
    private const double PricingShare = 0.15;

    /// <summary>The factor by which smoothing is reduced, once it is what holds the bound back.</summary>
    private const double Cooling = 0.4;

    /// <summary>So it is when a round changes the estimate by less than this share of what smoothing hides.</summary>
    private const double SettledShare = 0.02;

    /// <summary>The first smoothing: a share of a site's saving, and of each point's unit.</summary>
    private const double FirstTemperature = 0.01, FirstWidth = 0.1;

    /// <summary>A node holds prices and columns, and so about ten times the memory of a cell.</summary>
    private const int CellsPerNode = 10;
    private readonly PriorityQueue<Node, (double, int)> open = new();
    private double closedBound = double.PositiveInfinity, coreBound = double.NegativeInfinity;
    private Node root = null!;
    private int nodes;

    /// <summary>No allowed sites cost less.</summary>
    public double Bound => Math.Max(coreBound, Math.Min(closedBound, OpenBound));

    /// <summary>The prices of the best bound before any branching.</summary>
    public double[] RootPrices => root.Prices;

    /// <summary>Told of the bound after each round.</summary>
    public Action<double>? Report { get; init; }

    /// <summary>The work done, in steps of about a nanosecond, apart from that of pricing and the incumbent.</summary>
    public long OwnWork { get; private set; }

    public long Work => OwnWork + pricing.Work + incumbent.Work;

    private double OpenBound => open.TryPeek(out Node? first, out _) ? first.Bound : double.PositiveInfinity;

    /// <summary>The gap of which pricing may use a share, however close the bound is.</summary>
    private double Slack => incumbent.Value - model.Target(incumbent.Cutoff);

    /// <summary>Bounds the whole problem without branching.</summary>
    /// <param name="sites">How many there are.</param>
    /// <param name="prices">The prices to start from.</param>
    /// <param name="columns">The columns to start from.</param>
    /// <param name="scale">About what all sites together save.</param>
    /// <param name="mostWork">The <see cref="Work"/> at which to stop.</param>
    public void Start(SiteGroup sites, double[] prices, IEnumerable<SiteColumn> columns, double scale, long mostWork)
    {
        WorkingSet working = new(model, [sites], columns.Select(column => model.Filled(column, prices)));
        double temperature = Math.Max(FirstTemperature * scale, model.Granularity) / working.Sites;
        root = new(working) { Prices = prices, Smoothing = new(temperature, FirstWidth), Bound = model.Constant };
        Process(root, mostWork);
    }

    /// <summary>Branches, lowest bound first, until <see cref="Work"/> reaches a limit.</summary>
    public void Continue(long mostWork)
    {
        while (Math.Max(coreBound, OpenBound) < incumbent.Cutoff && !MustStop(mostWork))
        {
            Process(open.Dequeue(), mostWork);
        }
    }

    /// <summary>Hands the sites that the root's prices leave in question to the integer solver, if any.</summary>
    public void SolveCore(long mostWork)
    {
        CoreSearch search = new(model, pricing, incumbent, budget);
        coreBound = Math.Max(coreBound, search.Run(root.Working, root.Prices, mostWork - OwnWork));
        OwnWork += search.OwnWork;
    }

    private bool MustStop(long mostWork) => Work > mostWork
        || budget.IsSpent()
        || pricing.IsExhausted
        || open.Count > budget.Limits.MostWaiting / CellsPerNode;

    /// <summary>Of nodes with equal bounds the newest comes first.</summary>
    private void Enqueue(Node node) => open.Enqueue(node, (node.Bound, -++nodes));

    private void Process(Node node, long mostWork)
    {
        double[] prices = [.. node.Prices];
        WorkingSet working = node.Working;

        // Prices need columns in every group, or nothing holds them down.
        if (pricing.IsDistinct || Array.Exists(working.BestSavings(prices), double.IsNegativeInfinity))
        {
            Price(node, prices, Scale(node), mostWork);
        }

        double lastEstimate = double.NegativeInfinity;
        for (int round = 1; node.Bound < incumbent.Cutoff; round++)
        {
            SmoothedDual dual = new(model, working.Groups, working.Columns, pricing.IsDistinct, budget.IsSpent);
            var (softness, rounding) = dual.Maximize(prices, node.Smoothing, StepsPerRound);
            OwnWork += dual.Work;
            var used = Enumerable.Range(0, working.Groups.Length).Select(dual.UsedBy).ToArray();

            // The relaxation's own value is at most about the estimate plus what smoothing hides.
            double estimate = model.Bound(prices, working.Gain(prices, pricing.IsDistinct));
            double hidden = softness + rounding;
            double toResolve = Math.Min(Scale(node), Math.Abs(model.Target(incumbent.Cutoff) - estimate) + hidden);
            double missing = estimate - Price(node, prices, Math.Max(toResolve, Slack), mostWork);

            List<(SiteColumn Column, double Use)> inUse = [.. used.SelectMany(some => some)];
            var placed = incumbent.Improve([.. inUse.OrderByDescending(some => some.Use)], working.Columns);
            working.Add(placed.Select(column => model.Filled(column, prices)));
            Report?.Invoke(Math.Min(Bound, node.Bound));
            if (node.Bound >= incumbent.Cutoff)
            {
                break;
            }

            if (MustStop(mostWork))
            {
                Enqueue(node);
                return;
            }

            double lacking = model.Target(incumbent.Cutoff) - estimate;
            bool isStalled = hidden + missing < Tolerances.SmallestDualGain * Math.Abs(estimate);
            bool isLast = isStalled || round == MostRounds;
            if ((isLast || FallsShort(node, lacking - hidden, hidden, missing)) && TryToBranch(node, used))
            {
                return;
            }

            // A relaxation that uses no fraction is a choice of sites, and only its prices can be short.
            if (isLast)
            {
                break;
            }

            bool hasSettled = Math.Abs(estimate - lastEstimate) < SettledShare * hidden;
            lastEstimate = estimate;
            if (hasSettled || missing < Math.Max(hidden, lacking / 2))
            {
                node.Smoothing = Cooled(node.Smoothing, softness, rounding);
            }

            working.Trim(prices, [.. inUse.Select(some => some.Column)]);
        }

        closedBound = Math.Min(closedBound, node.Bound);
    }

    /// <summary>Whether the relaxation cannot reach the cutoff. The root goes on until its bound is close.</summary>
    private bool FallsShort(Node node, double shortfall, double hidden, double missing) =>
        shortfall > 0 && missing < shortfall && (node != root || hidden + missing < shortfall / 2);

    /// <summary>Reduces each kind of smoothing that hides over a quarter of what both do.</summary>
    private static Smoothing Cooled(Smoothing smoothing, double softness, double rounding)
    {
        double quarter = (softness + rounding) / 4;
        return new(
            smoothing.Temperature * (softness > quarter ? Cooling : 1),
            smoothing.Width * (rounding > quarter ? Math.Sqrt(Cooling) : 1));
    }

    private double Scale(Node node) => Math.Min(incumbent.Cutoff - node.Bound, model.Unit.Sum());

    /// <summary>Raises a node's bound by the pricing step, and takes its columns. Returns the bound here.</summary>
    private double Price(Node node, double[] prices, double gap, long mostWork)
    {
        WorkingSet working = node.Working;
        PricingResult result = pricing.Price(new(
            prices,
            working.Groups,
            working.BestSavings(prices),
            Accuracy: PricingShare * gap / working.Sites,
            MostColumns: working.Size / 3,
            MostWork: pricing.Work + (mostWork - Work)));
        working.Add(result.Columns.Select(column => model.Filled(column, prices)));
        double bound = model.Bound(prices, result.Gain);
        if (bound > node.PricedBound)
        {
            (node.PricedBound, node.Prices) = (bound, [.. prices]);
            node.Bound = Math.Max(node.Bound, model.RoundUp(bound));
        }

        return bound;
    }

    private bool TryToBranch(Node node, List<(SiteColumn Column, double Use)>[] used)
    {
        if (Branching.Split(node.Working.Groups, used) is not { } children)
        {
            return false;
        }

        // A child's prices have further to go, which is quicker with more smoothing.
        Smoothing warmer = new(
            node.Smoothing.Temperature / Cooling, Math.Min(FirstWidth, node.Smoothing.Width / Math.Sqrt(Cooling)));
        foreach (SiteGroup[] groups in children)
        {
            Enqueue(new(node.Working.For(groups)) { Prices = node.Prices, Smoothing = warmer, Bound = node.Bound });
        }

        return true;
    }

    /// <summary>The choices of sites that fit some groups, with the prices that bound them best so far.</summary>
    private sealed class Node(WorkingSet working)
    {
        public WorkingSet Working => working;

        public required double[] Prices { get; set; }

        public required Smoothing Smoothing { get; set; }

        public required double Bound { get; set; }

        /// <summary>The bound at the prices, before it is rounded up or raised to the parent's.</summary>
        public double PricedBound { get; set; } = double.NegativeInfinity;
    }
}
