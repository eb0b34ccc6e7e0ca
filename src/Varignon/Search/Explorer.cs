using Varignon.Cells;
using Varignon.Search.Objectives;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>The branch and bound that every goal shares: rule out most triangles from afar, then cut the others until the goal is content.</summary>
/// <remarks>Work goes in rounds. Threads refine a round's cells against the same state, and their results are taken in a fixed order.</remarks>
internal sealed class Explorer(Instance instance, Goal goal, Budget budget)
{
    private readonly SearchLimits limits = budget.Limits;
    private readonly PerWorker<LaneSweep> sweeps = new(budget.Workers, () => new(instance.Graph));
    private readonly Stack<List<Lead>> batches = new();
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

    public Explorer Run()
    {
        if (Majority.Bound(instance, goal) is var floor && double.IsFinite(floor) && Discards([floor]))
        {
            return this;
        }

        Survey survey = new(instance, goal, budget, sweeps);
        if (LoneDisc.Of(instance, goal) is { } demand)
        {
            Sow(survey.OpenTriangles(), triangle => new(triangle, [], 0));
            Branch(new(budget.Workers, () => new(instance, goal, [], new LoneDiscEstimator(demand))), effort: instance.Origins.Count / 4);
            return this;
        }

        batches.Push(survey.Run(Discards, bound => Report(bound)));
        while (batches.TryPop(out List<Lead>? leads))
        {
            leads.RemoveAll(lead => Discards(lead.Bounds));
            if (leads.Count > 0 && (IsExhausted || (MustStop && survey.HasBounds) || !Search(leads, survey)))
            {
                leads.ForEach(lead => Abandon(lead.Bounds, null));
            }
        }

        return this;
    }

    /// <summary>Searches a batch, or puts its halves back if it is too large. Returns false if time ran out before it began.</summary>
    private bool Search(List<Lead> leads, Survey survey)
    {
        Columns[] columns = survey.ActiveColumns(leads);
        var active = new bool[instance.Origins.Count];
        foreach (Columns some in columns)
        {
            foreach (int origin in some.Origin)
            {
                active[Math.Max(origin, 0)] |= origin >= 0;
            }
        }

        IGrouping<int, Lead>[] groups = [.. leads.GroupBy(lead => lead.Triangle)];
        Vec[][] parts = Array.ConvertAll(groups, group => group.First() is { IsWhole: true } whole ? whole.Corners : Convex.Hull(group.SelectMany(lead => lead.Corners)));
        View[]? views = ViewBuilder.Build(instance.Origins, Array.ConvertAll(groups, group => group.Key), active, leads.Count > 1 ? limits.MostSights : long.MaxValue, budget.Workers, parts);
        DistanceTable[] tables = views is null ? [] : Array.ConvertAll(columns, some => new DistanceTable(some, instance.Origins, views));
        if (views is null || tables.Sum(table => table.Size) > (leads.Count > 1 ? limits.MostDistances : Array.MaxLength))
        {
            if (leads.Count == 1)
            {
                throw new InputException("So many demand points see so many corners that their distances cannot be held. Simplify the barriers, or merge demand points.");
            }

            foreach (List<Lead> half in new[] { leads[..(leads.Count / 2)], leads[(leads.Count / 2)..] }.OrderByDescending(half => half.Min(lead => goal.Priority(lead.Bounds))))
            {
                batches.Push(half);
            }

            return true;
        }

        for (int q = 0; q < tables.Length; q++)
        {
            double[]? farthest = null;
            Target? Aim(Gauge gauge) => survey.HasBounds ? Target.Of(instance.Graph, gauge, views, parts, farthest ??= survey.Farthest(leads, q)) : null;
            if (!tables[q].Fill(sweeps, budget.Workers, () => MustStop && survey.HasBounds, Aim))
            {
                return false;
            }
        }

        Dictionary<int, View> viewOf = views.ToDictionary(view => view.Triangle);
        if (survey.HasBounds && Screen.Suits(instance))
        {
            leads = new Screen(instance, goal, budget.Workers, tables, viewOf).Run(leads, Discards, () => MustStop);
        }

        Sow(leads, triangle => viewOf[triangle]);
        Branch(new(budget.Workers, () => new(instance, goal, tables)));
        return true;
    }

    private void Sow(List<Lead> leads, Func<int, View> viewOf) =>
        leads.ForEach(lead => lead.Patches(instance.Limits).ForEach(patch => Enqueue(new(patch, viewOf(lead.Triangle), lead.Bounds, 0) { Cradle = lead.Corners })));

    /// <summary>Refines the waiting cells. Each takes some <paramref name="effort"/> beyond its terms, which decides whether threads pay.</summary>
    private void Branch(PerWorker<Refiner> refiners, int effort = 0)
    {
        double later = batches.SelectMany(batch => batch).Aggregate(double.PositiveInfinity, (least, lead) => Math.Min(least, lead.Bounds[0]));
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
                    work += 40 + effort + (cell.Estimates is [{ Terms: { } terms }, ..] ? terms.Lists.Length + terms.Folds.Length + (terms.Cluster?.Count ?? 0) : 8L * instance.Origins.Count);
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
        if (cell.Estimates[0].Terms is null || goal.Rejects(cell) || goal.Settles(cell) || cell.Patch.Extent.Diagonal.Size <= 4 * cell.Patch.Hair)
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
