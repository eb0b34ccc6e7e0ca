using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>
/// An objective with its data, in flat arrays by origin. Each term is weight · min(distance, cap) + addend,
/// and the derived type says how the terms combine.
/// </summary>
internal abstract record Cost
{
    private double lipschitz;

    protected Cost()
    {
    }

    /// <summary>A copy is about to be changed, so it does not inherit the Lipschitz constant.</summary>
    protected Cost(Cost other)
    {
        (Terms, Weight, Addend, Cap) = (other.Terms, other.Weight, other.Addend, other.Cap);
        (Gauges, GaugeOf) = (other.Gauges, other.GaugeOf);
    }

    /// <summary>The origins that count, in rising order.</summary>
    public int[] Terms { get; init; } = [];

    public double[] Weight { get; init; } = [];

    public double[] Addend { get; init; } = [];

    /// <summary>The different gauges in use.</summary>
    public Gauge[] Gauges { get; init; } = [];

    /// <summary>Each origin's index among the gauges.</summary>
    public int[] GaugeOf { get; init; } = [];

    /// <summary>Each origin's distance to the nearest site that is already there; null if there are none.</summary>
    public double[]? Cap { get; init; }

    public bool Repels => Array.Exists(Terms, i => Weight[i] < 0);

    public bool IsPolyhedral => Array.TrueForAll(Gauges, g => g.IsPolyhedral);

    /// <summary>The most by which the value changes over a step of length 1.</summary>
    public double Lipschitz => lipschitz > 0 ? lipschitz : lipschitz = MeasureLipschitz();

    /// <summary>The value of no terms at all.</summary>
    public abstract double Empty { get; }

    /// <summary>Whether sites are of no use unless every point reaches one.</summary>
    public virtual bool NeedsEveryPointReached => true;

    /// <summary>A cost without terms, of the type that stands for an objective.</summary>
    public static Cost Of(Objective objective, Problem problem) => objective switch
    {
        Objective.Median => new MedianCost(),
        Objective.Center => new CenterCost(),
        Objective.Cover or Objective.Fewest => new CoverCost(CoverCost.RangeOf(problem)),
        _ => throw new ArgumentOutOfRangeException(nameof(objective)),
    };

    public double CapOf(int origin) =>
        Weight[origin] == 0 ? 0 : Cap is null ? double.PositiveInfinity : Cap[origin];

    /// <summary>The value of two sets of terms together, given the value of each.</summary>
    public abstract double Combine(double some, double others);

    /// <summary>The value, given each origin's distance.</summary>
    public abstract double Value(double[] distance);

    /// <summary>What a switch over the objectives throws for one that it does not know.</summary>
    public NotSupportedException Unsupported() => new($"{GetType().Name} is not supported here.");

    public double Term(int origin, double distance)
    {
        double cap = CapOf(origin);
        return (Weight[origin] * (distance < cap ? distance : cap)) + Addend[origin];
    }

    private double MeasureLipschitz()
    {
        double total = 0;
        foreach (int i in Terms)
        {
            total = Combine(total, Math.Abs(Weight[i]) * Gauges[GaugeOf[i]].Most);
        }

        return total;
    }
}

/// <summary>The sum of the terms.</summary>
internal sealed record MedianCost : Cost
{
    public override double Empty => 0;

    public override double Combine(double some, double others) => some + others;

    public override double Value(double[] distance)
    {
        CompensatedSum sum = default;
        foreach (int i in Terms)
        {
            sum.Add(Term(i, distance[i]));
        }

        return sum.Value;
    }
}

/// <summary>The largest of the terms.</summary>
internal sealed record CenterCost : Cost
{
    public override double Empty => double.NegativeInfinity;

    public override double Combine(double some, double others) => Math.Max(some, others);

    public override double Value(double[] distance)
    {
        double most = double.NegativeInfinity;
        foreach (int i in Terms)
        {
            double term = Term(i, distance[i]);
            most = term > most ? term : most;
        }

        return most;
    }
}
