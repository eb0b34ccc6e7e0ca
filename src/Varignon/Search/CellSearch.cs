using Varignon.Bounds;
using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>The branch and bound that every goal shares: rule out most triangles from afar, then cut the others until the goal is content.</summary>
/// <remarks>Work goes in rounds. Threads refine a round's cells against the same state, and their results are taken in a fixed order.</remarks>
internal sealed class CellSearch(Instance instance, Goal goal, Budget budget)
{
    private readonly SearchLimits limits = budget.Limits;
    private readonly PerWorker<BatchShortestPathSearch> batchSearches = new(budget.Workers, () => new(instance.Graph));
    private readonly Stack<List<CandidateTriangle>> batches = new();
    private readonly PriorityQueue<Cell, (double, int)> queue = new();
    private int cells;

    /// <summary>The least bound, on the first criterion, of all cells that have left the search.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether every cell was finished.</summary>
    public bool IsComplete { get; private set; } = true;

    /// <summary>Whether the search gave up because it had made too many cells.</summary>
    /// <remarks>It goes on until it has an answer, since having none means that the problem is infeasible.</remarks>
    public bool IsExhausted => goal.HasAnswer && (queue.Count > limits.MostWaiting || cells > limits.MostCells);

    /// <summary>Why a gap remains, if one does.</summary>
    public StopReason Reason => IsComplete ? StopReason.Precision : IsExhausted ? StopReason.Effort : budget.Reason ?? StopReason.Effort;

    /// <summary>Told of each cell as soon as it has its bounds.</summary>
    public Action<Cell>? Watcher { get; init; }

    private bool MustStop => goal.HasAnswer && budget.IsSpent();

    public CellSearch Run()
    {
        if (Majority.Bound(instance, goal) is var floor && double.IsFinite(floor) && Discards([floor]))
        {
            return this;
        }

        LandmarkPruner pruner = new(instance, goal, budget, batchSearches);
        if (goal is { SeeksMinimum: true, NeedsUpper: false } && LoneDisc.Of(instance) is { } demand)
        {
            Sow(pruner.OpenTriangles(), triangle => new(triangle, [], 0));
            Branch(new(budget.Workers, () => new(instance, goal, [], new LoneDiscEstimator(demand))), effort: instance.Origins.Count / 4);
            return this;
        }

        batches.Push(pruner.Run(Discards, bound => Report(bound)));
        while (batches.TryPop(out List<CandidateTriangle>? candidates))
        {
            candidates.RemoveAll(candidate => Discards(candidate.Bounds));
            if (candidates.Count > 0 && (IsExhausted || (MustStop && pruner.HasBounds) || !Search(candidates, pruner)))
            {
                candidates.ForEach(candidate => Abandon(candidate.Bounds, null));
            }
        }

        return this;
    }

    /// <summary>Searches a batch, or puts its halves back if it is too large. Returns false if time ran out before it began.</summary>
    private bool Search(List<CandidateTriangle> candidates, LandmarkPruner pruner)
    {
        TermTiles[] columns = pruner.ActiveColumns(candidates);
        var active = new bool[instance.Origins.Count];
        foreach (TermTiles some in columns)
        {
            foreach (int origin in some.Origin)
            {
                active[Math.Max(origin, 0)] |= origin >= 0;
            }
        }

        IGrouping<int, CandidateTriangle>[] groups = [.. candidates.GroupBy(candidate => candidate.Triangle)];
        Vec[][] parts = Array.ConvertAll(groups, group => group.First() is { IsWhole: true } whole ? whole.Corners : Convex.Hull(group.SelectMany(candidate => candidate.Corners)));
        TriangleVisibility[]? visibilities = TriangleVisibilityBuilder.Build(instance.Origins, Array.ConvertAll(groups, group => group.Key), active, candidates.Count > 1 ? limits.MostSights : long.MaxValue, budget.Workers, parts);
        DistanceTable[] tables = visibilities is null ? [] : Array.ConvertAll(columns, some => new DistanceTable(some, instance.Origins, visibilities));
        if (visibilities is null || tables.Sum(table => table.Size) > (candidates.Count > 1 ? limits.MostDistances : Array.MaxLength))
        {
            if (candidates.Count == 1)
            {
                throw new InputException("So many demand points see so many corners that their distances cannot be held. Simplify the barriers, or merge demand points.");
            }

            foreach (List<CandidateTriangle> half in new[] { candidates[..(candidates.Count / 2)], candidates[(candidates.Count / 2)..] }.OrderByDescending(half => half.Min(candidate => goal.Priority(candidate.Bounds))))
            {
                batches.Push(half);
            }

            return true;
        }

        for (int q = 0; q < tables.Length; q++)
        {
            double[]? farthest = null;
            GoalPotentials? Aim(Gauge gauge) => pruner.HasBounds ? GoalPotentials.Of(instance.Graph, gauge, visibilities, parts, farthest ??= pruner.Farthest(candidates, q)) : null;
            if (!tables[q].Fill(batchSearches, budget.Workers, () => MustStop && pruner.HasBounds, Aim))
            {
                return false;
            }
        }

        Dictionary<int, TriangleVisibility> viewOf = visibilities.ToDictionary(visibility => visibility.Triangle);
        if (pruner.HasBounds && MedianPrefilter.Suits(instance))
        {
            candidates = new MedianPrefilter(instance, goal, budget.Workers, tables, viewOf).Run(candidates, Discards, () => MustStop);
        }

        Sow(candidates, triangle => viewOf[triangle]);
        Branch(new(budget.Workers, () => new(instance, goal, tables)));
        return true;
    }

    private void Sow(List<CandidateTriangle> candidates, Func<int, TriangleVisibility> viewOf) =>
        candidates.ForEach(candidate => candidate.Patches(instance.FeasibleRegion).ForEach(patch => Enqueue(new(patch, viewOf(candidate.Triangle), candidate.Bounds, 0) { Triangle = candidate.Corners })));

    /// <summary>Refines the waiting cells. Each takes some <paramref name="effort"/> beyond its terms, which decides whether threads pay.</summary>
    private void Branch(PerWorker<CellRefiner> refiners, int effort = 0)
    {
        double later = batches.SelectMany(batch => batch).Aggregate(double.PositiveInfinity, (least, candidate) => Math.Min(least, candidate.Bounds[0]));
        List<Cell> round = [];
        while (queue.TryPeek(out Cell? first, out _) && !IsExhausted && !(MustStop && double.IsFinite(first.Bounds[0])))
        {
            Report(Math.Min(later, first.Bounds[0]));
            round.Clear();
            long work = 0;
            for (int size = Math.Min(256, 6 + (queue.Count / 24)); round.Count < size && queue.TryDequeue(out Cell? cell, out _);)
            {
                if (!Discards(cell))
                {
                    round.Add(cell);
                    work += 40 + effort + (cell.Estimates is [{ Terms: { } terms }, ..] ? terms.Lists.Length + terms.Aggregated.Length + (terms.Batch?.Count ?? 0) : 8L * instance.Origins.Count);
                }
            }

            var results = new List<Cell>[round.Count];
            (work > 4000 ? budget.Workers : Workers.One).For(round.Count, (k, worker) => results[k] = refiners[worker].Advance(round[k]));
            foreach (List<Cell> pieces in results)
            {
                pieces.ForEach(piece => piece.Samples.ForEach(goal.Offer));
            }

            foreach (List<Cell> pieces in results)
            {
                pieces.ForEach(Take);
            }
        }

        cells = IsExhausted ? limits.MostCells + 1 : cells;
        while (queue.TryDequeue(out Cell? cell, out _))
        {
            if (!Discards(cell))
            {
                Abandon(cell.Bounds, cell);
            }
        }
    }

    private void Take(Cell cell)
    {
        if (cell.Estimates.Length == 0)
        {
            Close(cell.Bounds, null);
            return;
        }

        Watcher?.Invoke(cell);
        if (cell.Estimates[0].Terms is null || goal.Rejects(cell) || goal.Settles(cell) || cell.Patch.Extent.Diagonal.Size <= 4 * cell.Patch.Rounding)
        {
            Close(cell.Bounds, cell);
        }
        else
        {
            Enqueue(cell);
        }
    }

    private void Enqueue(Cell cell) => queue.Enqueue(cell, (goal.Priority(cell.Bounds), -++cells));

    private bool Discards(double[] bounds) => goal.Rejects(bounds) && Close(bounds, null);

    private bool Discards(Cell cell) => cell.Estimates.Length == 0 ? Discards(cell.Bounds) : goal.Rejects(cell) && Close(cell.Bounds, cell);

    private bool Close(double[] bounds, Cell? cell)
    {
        goal.Retire(bounds, cell is { Estimates.Length: > 0 } ? cell : null);
        Bound = Math.Min(Bound, bounds[0]);
        return true;
    }

    private void Abandon(double[] bounds, Cell? cell)
    {
        IsComplete = false;
        Close(bounds, cell);
    }

    private void Report(double waiting) => budget.Progress?.Report(goal.Progress(Math.Min(Bound, waiting)));
}
