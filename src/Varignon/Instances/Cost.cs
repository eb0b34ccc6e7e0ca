using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>One criterion in flat arrays by origin: each counts weight · min(distance, cap) + addend.</summary>
/// <param name="Objective">How the terms combine.</param>
/// <param name="Terms">The origins that count, in rising order.</param>
/// <param name="Weight">Each origin's weight.</param>
/// <param name="Addend">Each origin's addend.</param>
/// <param name="Gauges">The different gauges in use.</param>
/// <param name="GaugeOf">Each origin's place among them.</param>
/// <param name="Cap">Each origin's distance to the nearest site that is already there; null if there are none.</param>
internal sealed record Cost(Objective Objective, int[] Terms, double[] Weight, double[] Addend, Gauge[] Gauges, int[] GaugeOf, double[]? Cap = null)
{
    private double steepness;

    /// <summary>A copy is about to be changed, so it measures itself again.</summary>
    private Cost(Cost other) => (Objective, Terms, Weight, Addend, Gauges, GaugeOf, Cap) = (other.Objective, other.Terms, other.Weight, other.Addend, other.Gauges, other.GaugeOf, other.Cap);

    public bool IsSum => Objective == Objective.Median;

    public bool Repels => Array.Exists(Terms, i => Weight[i] < 0);

    public bool IsPolyhedral => Array.TrueForAll(Gauges, g => g.IsPolyhedral);

    /// <summary>The most by which the value changes over a step of length 1.</summary>
    public double Lipschitz => steepness > 0 ? steepness : steepness = MeasureSteepness();

    public double CapOf(int origin) => Weight[origin] == 0 ? 0 : Cap is null ? double.PositiveInfinity : Cap[origin];

    /// <summary>The value, given each origin's distance.</summary>
    public double Value(double[] distance)
    {
        CompensatedSum sum = default;
        double most = double.NegativeInfinity;
        foreach (int i in Terms)
        {
            double cap = CapOf(i), term = (Weight[i] * (distance[i] < cap ? distance[i] : cap)) + Addend[i];
            sum.Add(term);
            most = term > most ? term : most;
        }

        return IsSum ? sum.Value : most;
    }

    private double MeasureSteepness()
    {
        double total = 0;
        foreach (int i in Terms)
        {
            double own = Math.Abs(Weight[i]) * Gauges[GaugeOf[i]].Most;
            total = IsSum ? total + own : Math.Max(total, own);
        }

        return total;
    }
}

/// <summary>A sum that carries its own rounding error, so that the error does not grow with the number of terms.</summary>
internal struct CompensatedSum
{
    private double total, lost;

    public readonly double Value => double.IsFinite(total) ? total + lost : total;

    public void Add(double term)
    {
        double next = total + term, share = next - total;
        lost += total - (next - share) + (term - share);
        total = next;
    }
}
