using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;

namespace Varignon.Solvers.Shaped;

/// <summary>The goal of the best placement of a shape.</summary>
/// <remarks>
/// A shape only adds to every distance, so the bounds of a point facility hold for it. They narrow the search to cells
/// about the shape's size. Each such cell then becomes a node of the <see cref="PlacementSearch"/> for each rotation,
/// where the shape's own shadow is reckoned with.
/// </remarks>
internal sealed class PlacementGoal(Instance instance, FacilityShape[] bodies, PlacementSearch placements) : Goal
{
    private double lowestTried = double.PositiveInfinity;

    /// <summary>The last cell that became nodes. They account for its bound.</summary>
    private Cell? handedOver;

    public override bool HasAnswer => placements.HasAnswer;

    public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] >= placements.Cutoff;

    /// <summary>Tries the shape at each site that is the best so far for a point.</summary>
    public override void Offer(Sample sample)
    {
        if (sample.Values[0] >= lowestTried)
        {
            return;
        }

        foreach (FacilityShape body in bodies)
        {
            if (placements.ConfigurationSpace.Collision(body, sample.At, instance.Frame.Snap) is null)
            {
                lowestTried = sample.Values[0];
                double slack = Tolerances.PlacementOverlap * instance.Frame.Snap;
                double[] distances = placements.Measure(body, sample.At, slack);
                placements.Offer(new(body, sample.At, instance.Costs[0].Value(distances)));
            }
        }
    }

    public override bool Settles(Cell cell)
    {
        if (cell.Patch.Extent.Diagonal.Size > placements.CellSize && !cell.IsLinear)
        {
            return false;
        }

        handedOver = cell;
        foreach (FacilityShape body in bodies)
        {
            placements.Add(new(body, cell.Patch, cell.Bounds[0], 0));
        }

        placements.Advance(cell.Bounds[0]);
        return true;
    }

    public override void Retire(double[] bounds, Cell? cell)
    {
        if (cell is null || cell != handedOver)
        {
            placements.Exclude(bounds[0]);
        }
    }

    public override SolveProgress Progress(double bound) => placements.Progress(bound);
}
