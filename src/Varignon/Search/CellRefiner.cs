using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>Opens and splits cells, bounds the pieces, and samples those that survive. One for each thread.</summary>
internal sealed class CellRefiner
{
    private const int MostHalvingsUnseen = 4, MostCuttingPlanes = 12, NewtonSteps = 3;

    /// <summary>
    /// A convex cell that is still open after so many cuts has a kink or a flat valley, on which Newton's method
    /// stalls.
    /// </summary>
    private const int GenerationsBeforeCuttingPlanes = 6;

    /// <summary>
    /// A patch no larger than this many snaps is a point, on which rounding decides what the roots see.
    /// </summary>
    private const int PointSnaps = 16;

    private readonly Instance instance;
    private readonly Goal goal;
    private readonly DistanceTable[] tables;
    private readonly RootDominanceFilter filter = new();
    private readonly IEstimator[] estimators;
    private readonly bool polyhedral;
    private readonly bool repels;
    private InitialRootFilter? initialFilter;
    private ShortestPathSearch? search;

    /// <summary>
    /// Estimates come from a table for each criterion, or else from a <paramref name="formula"/> that needs no roots.
    /// </summary>
    public CellRefiner(Instance instance, Goal goal, DistanceTable[] tables, IEstimator? formula = null)
    {
        (this.instance, this.goal, this.tables) = (instance, goal, tables);
        IEstimator EstimatorOf(DistanceTable table) =>
            IObjectiveBounds.For(table.Tiles.Cost).CreateEstimator(instance, table, filter);
        estimators = formula is not null ? [formula] : Array.ConvertAll(tables, EstimatorOf);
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
        if (repels && cell.Patch.Extent.Diagonal.Size <= PointSnaps * cell.Patch.Slack && IsOnRim(cell.Patch.Anchor))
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
            TakeSamples(cell);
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

            Record(cell, patch.Anchor, sides[0].Values);
        }
    }

    private void TakeSamples(Cell cell)
    {
        Patch patch = cell.Patch;
        Record(cell, patch.Anchor, Array.ConvertAll(cell.Estimates, e => e.Tangent.Value));
        foreach (Estimate estimate in cell.Estimates)
        {
            Vec lowest = estimate.Lowest;
            foreach (Vec site in patch.Allows(lowest) ? [lowest] : DiscConstraint.Nearby(patch, lowest))
            {
                Record(cell, site, [.. Enumerable.Range(0, estimators.Length).Select(q => Probe(cell, q, site).Value)]);
            }
        }

        bool seeksSmoothMinimum = !polyhedral && patch.Constraints.Length == 0 && goal.SeeksMinimum;
        if (seeksSmoothMinimum && cell.Estimates is [{ IsConvex: true, IsLinear: false } only])
        {
            Descend(cell, only);
        }
    }

    private void Record(Cell cell, Vec site, double[] values)
    {
        if (!cell.Patch.Allows(site) || !Array.TrueForAll(values, double.IsFinite))
        {
            return;
        }

        // On a circle, rounding may hide the nearest root. A repelling term then makes the site seem too cheap.
        if (repels && !goal.Rejects(values) && IsOnRim(site))
        {
            LocatedPoint place =
                instance.Space.Locator.Enter(site, cell.Visibility.Triangle, instance.Frame.BoundaryTolerance);
            values = instance.Evaluate(place, search ??= new(instance.Graph)).Values;
        }

        if (Array.TrueForAll(values, double.IsFinite))
        {
            cell.Samples.Add(new(site, values));
        }
    }

    private bool IsOnRim(Vec site) =>
        instance.Space.Circles.IsExact
        && instance.Space.Circles.Covering(site, -instance.Frame.BoundaryTolerance) is not null;

    /// <summary>A cost and its slope at a point of a cell, from the roots that the cell has kept.</summary>
    private Plane Probe(Cell cell, int criterion, Vec site)
    {
        InheritedTerms terms = cell.Estimates[criterion].Terms!;
        Patch point = new([site], cell.Patch.Constraints, instance.Frame);
        filter.Cuts.Begin(point);
        Estimate? estimate =
            estimators[criterion].Estimate(point, cell.Visibility, terms.Lists, terms, EstimateLevel.Value);
        return estimate?.Tangent ?? new(site, double.PositiveInfinity, default);
    }

    /// <summary>
    /// Finishes a convex cell by Newton's method. The tangent plane where it ends is a bound for the whole cell, flat
    /// valleys included.
    /// </summary>
    private void Descend(Cell cell, Estimate estimate)
    {
        Vec[] corners = cell.Patch.Corners;
        Plane best = Newton.Descend(
            estimate.Tangent,
            tangent: site => Probe(cell, 0, site),
            confine: site => Convex.Nearest(corners, site),
            size: cell.Patch.Extent.Diagonal.Size,
            steps: NewtonSteps);
        cell.Bounds[0] = Math.Max(cell.Bounds[0], best.Over(corners).Least);
        Record(cell, best.Origin, [best.Value]);

        // Kelley's method: each further plane touches where the highest of those so far is least.
        List<Plane> planes = [estimate.Tangent, best];
        bool stalled = cell.Generation > GenerationsBeforeCuttingPlanes;
        while (stalled && planes.Count < MostCuttingPlanes && !goal.Rejects(cell.Bounds))
        {
            var (bound, lowest) = UpperEnvelope.Minimize(corners, CollectionsMarshal.AsSpan(planes), planes.Count - 1);
            cell.Bounds[0] = Math.Max(cell.Bounds[0], bound);
            planes.Add(Probe(cell, 0, lowest));
            Record(cell, lowest, [planes[^1].Value]);
        }
    }
}
