using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>The best site for some points whose last legs are straight and start at given roots, with no limit on the site.</summary>
/// <remarks>The cost is convex. Each tangent plane cuts about half off the polygon that holds the optimum, under any gauges and both objectives.</remarks>
internal sealed class CuttingPlaneSolver
{
    private const int MostCuts = 160;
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
        // Under lp norms a site gains nothing by leaving the roots' box.
        Box box = Box.Of(roots);
        double margin = demand.Cost.Gauges.Max(g => g.Metric.P is null ? 2 * g.Most / g.Least : 0) * box.Diagonal.Length;
        Box bounds = demand.Instance.Frame.Bounds.Grown(-1e-3 * demand.Instance.Frame.Radius);
        box = box.Grown(margin + (1e-3 * box.Diagonal.Size));
        Vec[] shape = Array.ConvertAll(box.Corners, bounds.Clamp);
        Plane best = Tangent(box.Center);
        for (var (cuts, here) = (0, best); cuts < MostCuts && !here.Slope.IsZero; cuts++)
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

    private Plane Tangent(Vec site)
    {
        Work += 200 + (points.Length * (batch is null ? 2 * demand.LegWork : 2));
        if (batch is not null)
        {
            return batch.Tangent(site);
        }

        bool sum = demand.Cost is MedianCost;
        (double value, Vec slope) = (sum ? 0 : double.NegativeInfinity, default);
        for (int k = 0; k < points.Length; k++)
        {
            int point = points[k];
            double weight = demand.Weight[point], term = weight * (demand.Gauge(point).Length(site - roots[k], out Vec own) + (before?[k] ?? 0));
            if (sum)
            {
                (value, slope) = (value + term, slope + (weight * own));
            }
            else if (term + demand.Addend[point] > value)
            {
                (value, slope) = (term + demand.Addend[point], weight * own);
            }
        }

        return new(site, value, slope);
    }
}
