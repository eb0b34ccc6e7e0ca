using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;

namespace Varignon.Solvers.Shaped;

/// <summary>The branch and bound over placements of a shape. <see cref="PlacementGoal"/> gives it its nodes.</summary>
internal sealed class PlacementSearch : BranchAndBound<PlacementNode>
{
    /// <summary>Keeps the queue within a few hundred megabytes.</summary>
    private const int MostNodes = 2_000_000;

    /// <summary>A round takes a few nodes and a small share of the queue, so that it stays nearly best-first.</summary>
    private const int SmallestRound = 8, LargestRound = 128, WaitingPerExtraNode = 32;

    private readonly Instance instance;
    private readonly double tolerance;
    private readonly TriangleVisibility?[] visibilities;
    private readonly BoxTree triangles;
    private readonly PerWorker<PlacementRefiner> refiners;

    /// <summary>Nodes with a bound of this or more wait, unless no placement is known.</summary>
    private double boundLimit;

    public PlacementSearch(Problem problem, Instance instance, FacilityShape body, double tolerance, Budget budget)
        : base(budget, MostNodes, MostNodes)
    {
        this.instance = instance;
        this.tolerance = tolerance;
        ConfigurationSpace = new(problem, instance);
        CellSize = 2 * body.Extent.Diagonal.Size;
        visibilities = new TriangleVisibility?[instance.Space.Mesh.Count];
        triangles = new([.. Enumerable.Range(0, visibilities.Length).Select(instance.Space.Mesh.Extent)]);
        refiners = new(
            budget.Workers,
            () => new(instance, ConfigurationSpace, new(instance.Space, visibilities, triangles)));
    }

    public ConfigurationSpace ConfigurationSpace { get; }

    /// <summary>The size of a cell of sites below which the facility's own shape matters.</summary>
    public double CellSize { get; }

    public EvaluatedPlacement? Best { get; private set; }

    public override bool HasAnswer => Best is not null;

    /// <summary>Placements that cost this much or more do not beat the best by enough to matter.</summary>
    public double Cutoff
    {
        get
        {
            if (Best is null)
            {
                return double.PositiveInfinity;
            }

            double siteRounding = Tolerances.ClippedCorner * Tolerances.Rounding * Best.At.Size;
            double noise = instance.Noise(0) + (siteRounding * instance.Costs[0].Lipschitz);

            // Half the tolerance is left for the final evaluation.
            return Best.Value - Math.Max(noise, tolerance / 2 * Math.Abs(Best.Value));
        }
    }

    public void Add(PlacementNode node) => Enqueue(node, node.Bound);

    /// <summary>Keeps a placement if it is the best so far.</summary>
    public void Offer(EvaluatedPlacement? placement)
    {
        if (placement?.Value < (Best?.Value ?? double.PositiveInfinity))
        {
            Best = placement;
        }
    }

    /// <summary>Accounts for sites that were pruned before they became nodes.</summary>
    public void Exclude(double bound) => RecordBound(bound);

    /// <summary>Works on the nodes whose bounds are under a limit, and on any while no placement is known.</summary>
    public void Advance(double limit)
    {
        boundLimit = limit;
        RunRounds((node, worker) => refiners[worker].Branch(node, Cutoff));
    }

    /// <summary>Works off the nodes that remain once the cells are done.</summary>
    public void Finish()
    {
        Advance(double.PositiveInfinity);
        CloseWaiting();
    }

    /// <summary>What to show, given the least bound.</summary>
    public SolveProgress Progress(double bound) =>
        new Certificate(tolerance, instance.Noise(0)).Progress(Best?.Value, bound);

    /// <inheritdoc cref="PlacementRefiner.Measure"/>
    public double[] Measure(FacilityShape body, Vec site, double slack, List<Vec>?[]? routes = null)
    {
        EnsureVisibility([PlacementVisibility.SweptBox(body, Box.Of(site))]);
        return refiners[0].Measure(body, site, slack, routes);
    }

    protected override int RoundSize(int waiting) =>
        Math.Min(LargestRound, SmallestRound + (waiting / WaitingPerExtraNode));

    protected override bool StopsAt(PlacementNode first) =>
        Defers(first) || (HasAnswer && first.Bound >= boundLimit) || MustStop;

    protected override bool Defers(PlacementNode node) => !(node.Bound < Cutoff);

    protected override bool Prune(PlacementNode node)
    {
        bool beaten = node.Bound >= Cutoff;
        if (beaten)
        {
            Close(node);
        }

        return beaten;
    }

    protected override Workers BeginRound(List<PlacementNode> round)
    {
        // A node with a cut lies within one that was there before it.
        IEnumerable<PlacementNode> fresh = round.Where(node => node.Cut is null);
        EnsureVisibility([.. fresh.Select(node => PlacementVisibility.SweptBox(node.Body, node.Patch.Extent))]);
        return Budget.Workers;
    }

    protected override void Take(PlacementNode child)
    {
        Offer(child.Sample);
        bool tooSmall = child.Patch.Extent.Diagonal.Size <= Tolerances.SmallestNodeInRoundings * child.Patch.Rounding;
        if (child.Bound >= Cutoff || tooSmall)
        {
            Close(child);
        }
        else
        {
            Add(child);
        }
    }

    protected override void Close(PlacementNode node) => RecordBound(node.Bound);

    /// <summary>Until the cells are done, their search reports.</summary>
    protected override void Report(PlacementNode first)
    {
        if (double.IsPositiveInfinity(boundLimit))
        {
            Budget.Progress?.Report(Progress(Math.Min(Bound, first.Bound)));
        }
    }

    /// <summary>Makes sure that the served triangles in some boxes have their visibility.</summary>
    private void EnsureVisibility(List<Box> boxes)
    {
        int[] Missing(double margin) =>
        [
            .. boxes.SelectMany(box => triangles.Find(box.Grown(margin), []))
                .Distinct()
                .Where(triangle => visibilities[triangle] is null && instance.FeasibleRegion.IsServed(triangle)),
        ];

        if (Missing(instance.Frame.BoundaryTolerance).Length == 0)
        {
            return;
        }

        // Tracing is dear, so it takes in the surroundings: some hundred triangles, and at most half a radius.
        double surroundings = instance.Frame.Radius * 16 / Math.Sqrt(visibilities.Length + 1024);
        bool[] active = [.. Enumerable.Range(0, instance.Origins.Count).Select(instance.Origins.Has)];
        TriangleVisibility[] built = TriangleVisibilityBuilder.Build(
            instance.Origins, Missing(CellSize + surroundings), active, long.MaxValue, Budget.Workers)!;
        foreach (TriangleVisibility visibility in built)
        {
            visibilities[visibility.Triangle] = visibility;
        }
    }
}
