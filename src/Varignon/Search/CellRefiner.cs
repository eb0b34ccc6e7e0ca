using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Search;

/// <summary>Opens and splits cells, and bounds the pieces. One for each thread.</summary>
internal sealed class CellRefiner
{
    private const int MostHalvingsUnseen = 4;

    /// <summary>
    /// A patch no larger than this many snaps is a point, on which rounding decides what the roots see.
    /// </summary>
    private const int PointSnaps = 16;

    private readonly Instance instance;
    private readonly Goal goal;
    private readonly DistanceTable[] tables;
    private readonly RootDominanceFilter filter = new();
    private readonly IEstimator[] estimators;
    private readonly CellSampler sampler;
    private readonly bool polyhedral;
    private readonly bool repels;
    private InitialRootFilter? initialFilter;

    /// <summary>
    /// Estimates come from a table for each criterion, or else from a <paramref name="formula"/> that needs no roots.
    /// </summary>
    public CellRefiner(Instance instance, Goal goal, DistanceTable[] tables, IEstimator? formula = null)
    {
        (this.instance, this.goal, this.tables) = (instance, goal, tables);
        IEstimator EstimatorOf(DistanceTable table) =>
            IObjectiveBounds.For(table.Tiles.Cost).CreateEstimator(instance, table, filter);
        estimators = formula is not null ? [formula] : Array.ConvertAll(tables, EstimatorOf);
        sampler = new(instance, goal, estimators, filter.Cuts);
        polyhedral = instance.IsPolyhedral;
        repels = Array.Exists(instance.Costs, cost => cost.Repels);
    }

    /// <summary>
    /// An unopened cell with its estimates, or an opened one's two pieces. Pieces without an allowed site are left out.
    /// </summary>
    public List<Cell> Advance(Cell cell)
    {
        List<Cell> pieces = [];
        Patch patch = cell.Patch;
        if (cell.Estimates.Length == 0)
        {
            Add(cell, patch.Corners, pieces);
        }
        else
        {
            Add(cell, Convex.Clip(patch.Corners, cell.Cut, patch.Rounding), pieces);
            Add(cell, Convex.Clip(patch.Corners, -cell.Cut, patch.Rounding), pieces);
        }

        return pieces;
    }

    private void Add(Cell parent, Vec[] shape, List<Cell> pieces, int halvings = 0)
    {
        if (shape.Length == 0)
        {
            return;
        }

        (shape, var constraints) = DiscConstraint.Trim(shape, parent.Patch.Constraints, parent.Patch.Slack);
        if (shape.Length == 0)
        {
            return;
        }

        Patch patch = new(shape, constraints, instance.Frame);
        Cell cell = new(patch, parent.Visibility, [.. parent.Bounds], parent.Generation + 1)
        {
            Estimates = new Estimate[estimators.Length],
        };
        bool isPoint = patch.Extent.Diagonal.Size <= PointSnaps * patch.Slack;
        if (repels && isPoint && sampler.IsOnRim(patch.Anchor))
        {
            AddUnseen(parent, cell.Patch, pieces, MostHalvingsUnseen);
            return;
        }

        filter.Cuts.Begin(cell.Patch);
        for (int q = 0; q < estimators.Length; q++)
        {
            InheritedTerms? terms = parent.Estimates.Length == 0 ? null : parent.Estimates[q].Terms;
            ReadOnlySpan<int> lists = terms is null ? InitialLists(parent, q) : terms.Lists;
            EstimateLevel wanted = goal.NeedsUpper ? EstimateLevel.Both : EstimateLevel.Lower;
            if (estimators[q].Estimate(patch, cell.Visibility, lists, terms, wanted) is not { } estimate)
            {
                AddUnseen(parent, cell.Patch, pieces, halvings);
                return;
            }

            cell.Estimates[q] = estimate;
            cell.Bounds[q] = estimate.Bound > cell.Bounds[q] ? estimate.Bound : cell.Bounds[q];
        }

        pieces.Add(cell);
        if (goal.Rejects(cell))
        {
            return;
        }

        cell.Cut = filter.Cuts.Choose(polyhedral, cell.Generation);
        for (int q = 0; q < estimators.Length; q++)
        {
            cell.Estimates[q].Terms = estimators[q].Keep();
        }

        if (goal.NeedsSamples)
        {
            sampler.TakeSamples(cell);
        }
    }

    /// <summary>The root lists of a cell that has not been opened. A formula needs none.</summary>
    private ReadOnlySpan<int> InitialLists(Cell cell, int criterion)
    {
        if (tables.Length == 0)
        {
            return [];
        }

        initialFilter ??= new(filter, instance.Origins.Count);
        Patch triangle = instance.FeasibleRegion.Unconstrained(cell.Visibility.Triangle, cell.Triangle);
        return initialFilter.Open(triangle, cell.Visibility, tables[criterion]);
    }

    /// <summary>
    /// Deals with a patch that some point's roots do not see. Usually circles cover it, and halving shows that.
    /// </summary>
    /// <remarks>
    /// What is left, such as a point on a rim, is evaluated by a shortest-path search, and leaves the search with the
    /// bound that this gives.
    /// </remarks>
    private void AddUnseen(Cell parent, Patch patch, List<Cell> pieces, int halvings)
    {
        Vec size = patch.Extent.Diagonal;
        if (halvings < MostHalvingsUnseen && size.Size > Tolerances.SmallestNodeInRoundings * patch.Rounding)
        {
            Plane cut = CutChooser.Halving(patch);
            Add(parent, Convex.Clip(patch.Corners, cut, patch.Rounding), pieces, halvings + 1);
            Add(parent, Convex.Clip(patch.Corners, -cut, patch.Rounding), pieces, halvings + 1);
            return;
        }

        Cell cell = new(patch, parent.Visibility, [.. parent.Bounds], parent.Generation + 1);
        pieces.Add(cell);
        if (patch.IsAnchorFree
            && !goal.Rejects(cell.Bounds)
            && instance.EvaluateSides(patch.Anchor, instance.Frame.BoundaryTolerance) is [_, ..] sides)
        {
            for (int q = 0; q < cell.Bounds.Length; q++)
            {
                double fall = instance.Costs[q].Lipschitz * patch.Detour * size.Length;
                cell.Bounds[q] = Math.Max(cell.Bounds[q], sides.Min(side => side.Values[q]) - fall);
            }

            sampler.Record(cell, patch.Anchor, sides[0].Values);
        }
    }
}
