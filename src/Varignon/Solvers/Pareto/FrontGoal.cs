using Varignon.Instances;
using Varignon.Search;

namespace Varignon.Solvers.Pareto;

/// <summary>What the goals for several criteria share: how a relative tolerance is measured, and the order of the cells.</summary>
internal abstract class FrontGoal : Goal
{
    private readonly double[] least, scale;

    protected FrontGoal(Instance instance, double tolerance)
    {
        (Instance, Tolerance) = (instance, tolerance);
        scale = Array.ConvertAll(instance.Costs, cost => Math.Max(cost.Lipschitz, 1e-300));

        // A cost that can pass through 0 has no relative error there, so a small share of its range stands in for its size.
        least = [.. instance.Costs.Select((cost, q) => Math.Max(
            1e-300 + (8 * instance.Noise(q) / tolerance),
            cost.Repels || Array.Exists(cost.Addend, a => a < 0) ? 1e-3 * cost.Lipschitz * instance.Frame.Radius : 0))];
    }

    protected Instance Instance { get; }

    protected double Tolerance { get; }

    /// <summary>The size against which a difference in a criterion is measured, for values in a range.</summary>
    public double Size(int criterion, double from, double to) => Math.Max(least[criterion], from * to <= 0 ? 0 : Math.Min(Math.Abs(from), Math.Abs(to)));

    public override double Priority(double[] bounds)
    {
        double sum = 0;
        for (int q = 0; q < bounds.Length; q++)
        {
            sum += bounds[q] / scale[q];
        }

        return sum;
    }
}
