using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;

namespace Varignon.Solvers.Pareto;

/// <summary>What the goals for a Pareto front share: the measure of a relative gap, and the order of cells.</summary>
internal abstract class ParetoGoal : Goal
{
    private readonly double[] leastSize, scale;

    protected ParetoGoal(Instance instance, double tolerance)
    {
        (Instance, Tolerance) = (instance, tolerance);
        scale = Array.ConvertAll(instance.Costs, cost => Math.Max(cost.Lipschitz, Tolerances.LeastCriterionScale));
        leastSize = [.. Enumerable.Range(0, scale.Length).Select(LeastSize)];
    }

    protected Instance Instance { get; }

    protected double Tolerance { get; }

    /// <summary>The size against which a difference in a criterion is measured, for values in a range.</summary>
    public double Size(int criterion, double from, double to)
    {
        double nearestToZero = from * to <= 0 ? 0 : Math.Min(Math.Abs(from), Math.Abs(to));
        return Math.Max(leastSize[criterion], nearestToZero);
    }

    public override double Priority(double[] bounds)
    {
        double sum = 0;
        for (int q = 0; q < bounds.Length; q++)
        {
            sum += bounds[q] / scale[q];
        }

        return sum;
    }

    /// <summary>A size whose tolerance is more than rounding, also where the cost passes through 0.</summary>
    private double LeastSize(int criterion)
    {
        Cost cost = Instance.Costs[criterion];
        double noise = Tolerances.ParetoTieInNoise * Instance.Noise(criterion);
        double resolvable = Tolerances.LeastCriterionScale + (noise / Tolerance);
        bool canChangeSign = cost.Repels || Array.Exists(cost.Addend, addend => addend < 0);
        double nearZero = Tolerances.ParetoSizeNearZero * cost.Lipschitz * Instance.Frame.Radius;
        return Math.Max(resolvable, canChangeSign ? nearZero : 0);
    }
}
