using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>Looks for good sites in a cell, and finishes a convex one. One for each thread.</summary>
internal sealed class CellSampler(Instance instance, Goal goal, IEstimator[] estimators, CutChooser cuts)
{
    private const int NewtonSteps = 3, MostCuttingPlanes = 12;

    /// <summary>
    /// A convex cell that is still open after so many cuts has a kink or a flat valley, on which Newton's method
    /// stalls.
    /// </summary>
    private const int GenerationsBeforeCuttingPlanes = 6;

    private readonly bool polyhedral = instance.IsPolyhedral;
    private readonly bool repels = Array.Exists(instance.Costs, cost => cost.Repels);
    private ShortestPathSearch? search;

    /// <summary>Samples a cell at its anchor, and where each criterion's bound is attained.</summary>
    public void TakeSamples(Cell cell)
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

    /// <summary>Adds a site to a cell's samples, if it is allowed and its costs are finite.</summary>
    public void Record(Cell cell, Vec site, double[] values)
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

    public bool IsOnRim(Vec site) =>
        instance.Space.Circles.IsExact
        && instance.Space.Circles.Covering(site, -instance.Frame.BoundaryTolerance) is not null;

    /// <summary>A cost and its slope at a point of a cell, from the roots that the cell has kept.</summary>
    private Plane Probe(Cell cell, int criterion, Vec site)
    {
        InheritedTerms terms = cell.Estimates[criterion].Terms!;
        Patch point = new([site], cell.Patch.Constraints, instance.Frame);
        cuts.Begin(point);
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
