using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>The best site, with no limit on it, for points whose last legs run straight from given roots.</summary>
/// <remarks>
/// The cost is convex. Each tangent plane cuts about half off the polygon that holds the optimum, under any gauges
/// and both objectives.
/// </remarks>
internal sealed class CuttingPlaneSolver
{
    /// <summary>Halving the area so often is more than it takes to bring both sides down to rounding.</summary>
    private const int MostCuts = 160;

    /// <summary>The work of a tangent plane: for the call, and for each point of a vectorised batch.</summary>
    private const long CallWork = 200, BatchPointWork = 2;
    private readonly DemandSet demand;
    private readonly int[] points;
    private readonly Vec[] roots;
    private readonly double[]? before;
    private readonly WeightedPointBatch? batch;

    /// <param name="demand">The demand.</param>
    /// <param name="points">Those to serve.</param>
    /// <param name="roots">Where each one's last leg starts.</param>
    /// <param name="before">The distance to there; null if the roots are the points.</param>
    public CuttingPlaneSolver(DemandSet demand, int[] points, Vec[] roots, double[]? before)
    {
        (this.demand, this.points, this.roots, this.before) = (demand, points, roots, before);
        batch = demand.Cost is MedianCost { Gauges: [{ IsEuclidean: true }] } ? new(points.Length) : null;
        for (int k = 0; batch is not null && k < points.Length; k++)
        {
            batch.Set(k, roots[k], demand.Weight[points[k]]);
        }
    }

    public long Work { get; private set; }

    /// <remarks>
    /// Not <see cref="Newton"/>: a maximum and a polyhedral gauge have their optimum on a kink, where it stalls.
    /// </remarks>
    public Vec Solve(double tolerance)
    {
        Box box = SearchBox();
        Frame frame = demand.Instance.Frame;
        Box bounds = frame.Bounds.Grown(-Tolerances.CuttingBoxMargin * frame.Radius);
        Vec[] shape = Array.ConvertAll(box.Corners, bounds.Clamp);
        Plane best = Tangent(box.Center), here = best;
        for (int cuts = 0; cuts < MostCuts && !here.Slope.IsZero; cuts++)
        {
            shape = Convex.Clip(shape, new Plane(here.Origin, best.Value - here.Value, -here.Slope), 0);
            if (shape.Length == 0 || best.Value - here.Over(shape).Least <= tolerance * Math.Abs(best.Value))
            {
                break;
            }

            here = Tangent(Convex.Middle(shape));
            best = here.Value < best.Value ? here : best;
        }

        // An optimum is often a root, which cutting only approaches.
        Vec nearest = roots[0];
        foreach (Vec root in roots)
        {
            nearest = (root - best.Origin).Square < (nearest - best.Origin).Square ? root : nearest;
        }

        return Tangent(nearest).Value <= best.Value ? nearest : best.Origin;
    }

    /// <summary>A box that holds an optimum. Under lp norms a site gains nothing by leaving the roots' box.</summary>
    private Box SearchBox()
    {
        Box box = Box.Of(roots);
        double diagonals = demand.Cost.Gauges.Max(gauge => gauge.Metric.P is null ? 2 * gauge.Most / gauge.Least : 0);
        return box.Grown((diagonals * box.Diagonal.Length) + (Tolerances.CuttingBoxMargin * box.Diagonal.Size));
    }

    private Plane Tangent(Vec site)
    {
        // A leg with its slope is twice the work of its length alone.
        long pointWork = batch is null ? 2 * demand.LegWork : BatchPointWork;
        Work += CallWork + (points.Length * pointWork);
        if (batch is not null)
        {
            return batch.Tangent(site);
        }

        bool isSum = demand.IsSum;
        (double value, Vec slope) = (demand.Cost.Empty, default);
        for (int k = 0; k < points.Length; k++)
        {
            int point = points[k];
            double weight = demand.Weight[point];
            double leg = demand.Gauge(point).Length(site - roots[k], out Vec legSlope);
            double term = weight * (leg + (before?[k] ?? 0));
            if (isSum)
            {
                (value, slope) = (value + term, slope + (weight * legSlope));
            }
            else if (term + demand.Addend[point] > value)
            {
                (value, slope) = (term + demand.Addend[point], weight * legSlope);
            }
        }

        return new(site, value, slope);
    }
}
