using Varignon.Bounds;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>
/// The branch and bound over cells of sites, which every goal shares: prune most triangles by landmarks, then cut the
/// others until the goal is met. Its bound is on the first criterion.
/// </summary>
internal sealed class CellSearch(Instance instance, Goal goal, Budget budget)
    : BranchAndBound<Cell>(budget, budget.Limits.MostWaiting, budget.Limits.MostCells)
{
    /// <summary>A round takes a few cells and a small share of the queue, so that it stays nearly best-first.</summary>
    private const int SmallestRound = 6, LargestRound = 256, WaitingPerExtraCell = 24;

    /// <summary>
    /// Work in terms bounded: for any cell, for each origin of an unopened one, and to start threads.
    /// </summary>
    private const long WorkPerCell = 40, WorkPerOrigin = 8, WorkForThreads = 4000;

    private readonly PerWorker<BatchShortestPathSearch> batchSearches = new(budget.Workers, () => new(instance.Graph));
    private readonly Stack<List<CandidateTriangle>> batches = new();

    /// <summary>The least bound of the batches that wait for their turn.</summary>
    private double laterBound;

    /// <summary>The work that each cell takes beyond its terms.</summary>
    private int extraWork;

    /// <inheritdoc/>
    /// <remarks>It goes on until it has an answer, since having none means that the problem is infeasible.</remarks>
    public override bool IsExhausted => HasAnswer && base.IsExhausted;

    public override bool HasAnswer => goal.HasAnswer;

    /// <summary>Told of each cell as soon as it has its bounds.</summary>
    public Action<Cell>? Watcher { get; init; }

    public CellSearch Run()
    {
        double majorityBound = Majority.Bound(instance, goal);
        if (double.IsFinite(majorityBound) && PruneBounds([majorityBound]))
        {
            return this;
        }

        LandmarkPruner pruner = new(instance, goal, Budget, batchSearches);
        if (goal is { SeeksMinimum: true, NeedsUpper: false } && LoneDisc.Of(instance) is { } demand)
        {
            extraWork = instance.Origins.Count / 4;
            EnqueueTriangles(pruner.OpenTriangles(), triangle => new(triangle, [], 0));
            RefineAll(() => new(instance, goal, [], new LoneDiscEstimator(demand)));
            return this;
        }

        batches.Push(pruner.Run(PruneBounds, ReportBound));
        while (batches.TryPop(out List<CandidateTriangle>? candidates))
        {
            candidates.RemoveAll(candidate => PruneBounds(candidate.Bounds));
            if (candidates.Count == 0)
            {
                continue;
            }

            bool stops = IsExhausted || (MustStop && pruner.HasBounds);
            if (stops || !SearchWithinMemory(candidates, pruner))
            {
                MarkIncomplete();
                candidates.ForEach(candidate => Retire(candidate.Bounds, null));
            }
        }

        return this;
    }

    protected override int RoundSize(int waiting) =>
        Math.Min(LargestRound, SmallestRound + (waiting / WaitingPerExtraCell));

    /// <summary>
    /// A cell without a finite bound is refined even when time is up, so that the search has a bound.
    /// </summary>
    protected override bool StopsAt(Cell first) => MustStop && double.IsFinite(first.Bounds[0]);

    protected override bool Prune(Cell node)
    {
        bool rejected = IsOpened(node) ? goal.Rejects(node) : goal.Rejects(node.Bounds);
        if (rejected)
        {
            Close(node);
        }

        return rejected;
    }

    protected override Workers BeginRound(List<Cell> round)
    {
        long work = 0;
        foreach (Cell cell in round)
        {
            work += WorkPerCell + extraWork + WorkOnTerms(cell);
        }

        return work > WorkForThreads ? Budget.Workers : Workers.One;
    }

    protected override void Inspect(Cell child)
    {
        foreach (Sample sample in child.Samples)
        {
            goal.Offer(sample);
        }
    }

    protected override void Take(Cell child)
    {
        if (!IsOpened(child))
        {
            Close(child);
            return;
        }

        Watcher?.Invoke(child);
        bool finished = child.Estimates[0].Terms is null
            || goal.Rejects(child)
            || goal.Settles(child)
            || child.Patch.Extent.Diagonal.Size <= Tolerances.SmallestNodeInRoundings * child.Patch.Rounding;
        if (finished)
        {
            Close(child);
        }
        else
        {
            Enqueue(child, goal.Priority(child.Bounds));
        }
    }

    protected override void Close(Cell node) => Retire(node.Bounds, IsOpened(node) ? node : null);

    protected override void Report(Cell first) => ReportBound(Math.Min(laterBound, first.Bounds[0]));

    private static bool IsOpened(Cell cell) => cell.Estimates.Length > 0;

    private long WorkOnTerms(Cell cell) => cell.Estimates is [{ Terms: { } terms }, ..]
        ? terms.Lists.Length + terms.Aggregated.Length + (terms.Batch?.Count ?? 0)
        : WorkPerOrigin * instance.Origins.Count;

    /// <summary>Searches a batch. Where memory runs out, the search ends with the bounds that the batch had.</summary>
    /// <returns>False if the batch has not been searched.</returns>
    private bool SearchWithinMemory(List<CandidateTriangle> candidates, LandmarkPruner pruner)
    {
        try
        {
            return SearchBatch(candidates, pruner);
        }
        catch (OutOfMemoryException) when (HasAnswer)
        {
            Abandon();
            return false;
        }
    }

    /// <summary>Searches a batch, or puts its halves back if it is too large.</summary>
    /// <returns>False if time ran out before the search began.</returns>
    private bool SearchBatch(List<CandidateTriangle> candidates, LandmarkPruner pruner)
    {
        bool divisible = candidates.Count > 1;
        long mostCones = divisible ? Budget.Limits.MostSights : long.MaxValue;
        long mostDistances = divisible ? Budget.Limits.MostDistances : Array.MaxLength;

        TermTiles[] columns = pruner.ActiveColumns(candidates);
        CandidateHull[] hulls = CandidateHull.Of(candidates);
        int[] triangles = Array.ConvertAll(hulls, hull => hull.Triangle);
        Vec[][] parts = Array.ConvertAll(hulls, hull => hull.Corners);
        TriangleVisibility[]? visibilities = TriangleVisibilityBuilder.Build(
            instance.Origins, triangles, ActiveOrigins(columns), mostCones, Budget.Workers, parts);
        DistanceTable[] tables = visibilities is null
            ? []
            : Array.ConvertAll(columns, tiles => new DistanceTable(tiles, instance.Origins, visibilities));
        if (visibilities is null || tables.Sum(table => table.Size) > mostDistances)
        {
            PushHalves(candidates);
            return true;
        }

        for (int criterion = 0; criterion < tables.Length; criterion++)
        {
            double[]? farthest = null;
            GoalPotentials? Potentials(Gauge gauge)
            {
                if (!pruner.HasBounds || pruner.PoolsTerms)
                {
                    return null;
                }

                farthest ??= pruner.Farthest(candidates, criterion);
                return GoalPotentials.Of(instance.Graph, gauge, visibilities, parts, farthest);
            }

            if (!tables[criterion].Fill(batchSearches, Budget.Workers, () => MustStop && pruner.HasBounds, Potentials))
            {
                return false;
            }
        }

        Dictionary<int, TriangleVisibility> visibilityOf = visibilities.ToDictionary(visibility => visibility.Triangle);
        if (pruner.PoolsTerms && goal.SeeksMinimum)
        {
            EnqueueHulls(hulls, visibilityOf);
        }
        else
        {
            if (pruner.HasBounds && MedianPrefilter.Suits(instance))
            {
                MedianPrefilter prefilter = new(instance, goal, Budget.Workers, tables, visibilityOf);
                candidates = prefilter.Run(candidates, PruneBounds, () => MustStop);
            }

            EnqueueTriangles(candidates, triangle => visibilityOf[triangle]);
        }

        RefineAll(() => new(instance, goal, tables));
        return true;
    }

    private bool[] ActiveOrigins(TermTiles[] columns)
    {
        var active = new bool[instance.Origins.Count];
        foreach (TermTiles tiles in columns)
        {
            foreach (int origin in tiles.Origin)
            {
                if (origin >= 0)
                {
                    active[origin] = true;
                }
            }
        }

        return active;
    }

    /// <summary>Splits a batch, with the more promising half on top.</summary>
    private void PushHalves(List<CandidateTriangle> candidates)
    {
        if (candidates.Count == 1)
        {
            throw new InputException(
                "So many demand points see so many corners that their distances cannot be held. "
                + "Simplify the barriers, or merge demand points.");
        }

        double Priority(List<CandidateTriangle> half) => half.Min(candidate => goal.Priority(candidate.Bounds));
        int middle = candidates.Count / 2;
        List<CandidateTriangle>[] halves = [candidates[..middle], candidates[middle..]];
        foreach (List<CandidateTriangle> half in halves.OrderByDescending(Priority))
        {
            batches.Push(half);
        }
    }

    private void EnqueueTriangles(List<CandidateTriangle> candidates, Func<int, TriangleVisibility> visibilityOf)
    {
        foreach (CandidateTriangle candidate in candidates)
        {
            foreach (Patch patch in candidate.Patches(instance.FeasibleRegion))
            {
                TriangleVisibility visibility = visibilityOf(candidate.Triangle);
                Cell cell = new(patch, visibility, candidate.Bounds, 0) { Triangle = candidate.Corners };
                Enqueue(cell, goal.Priority(cell.Bounds));
            }
        }
    }

    /// <summary>Makes few cells of many small candidates, since opening each would pass over all the demand.</summary>
    private void EnqueueHulls(CandidateHull[] hulls, Dictionary<int, TriangleVisibility> visibilityOf)
    {
        foreach (var (triangle, corners, bounds) in hulls)
        {
            Vec[] around = Convex.ShrunkTo(instance.Space.Mesh.Triangle(triangle), corners);
            foreach (Patch patch in instance.FeasibleRegion.Patches(triangle, corners))
            {
                Enqueue(new(patch, visibilityOf[triangle], bounds, 0) { Triangle = around }, goal.Priority(bounds));
            }
        }
    }

    private void RefineAll(Func<CellRefiner> newRefiner)
    {
        laterBound = double.PositiveInfinity;
        foreach (CandidateTriangle candidate in batches.SelectMany(batch => batch))
        {
            laterBound = Math.Min(laterBound, candidate.Bounds[0]);
        }

        PerWorker<CellRefiner> refiners = new(Budget.Workers, newRefiner);
        RunRounds((cell, worker) => refiners[worker].Advance(cell));
        CloseWaiting();
    }

    /// <summary>Prunes sites that have bounds but no cell yet, if the goal rejects them.</summary>
    private bool PruneBounds(double[] bounds)
    {
        bool rejected = goal.Rejects(bounds);
        if (rejected)
        {
            Retire(bounds, null);
        }

        return rejected;
    }

    private void Retire(double[] bounds, Cell? cell)
    {
        goal.Retire(bounds, cell);
        RecordBound(bounds[0]);
    }

    private void ReportBound(double waiting) => Budget.Progress?.Report(goal.Progress(Math.Min(Bound, waiting)));
}
