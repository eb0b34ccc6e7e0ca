using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Repulsion;

/// <summary>Finds the least of Σ weight · gauge(u) over unit directions u, closely enough to know its sign.</summary>
/// <param name="totals">Each gauge with the sum of its weights.</param>
/// <param name="noise">A rate this small counts as zero.</param>
internal sealed class GrowthRate((Gauge Gauge, double Weight)[] totals, double noise)
{
    /// <summary>The least rate found.</summary>
    public (double Rate, Vec Direction) Lowest { get; private set; } = (double.PositiveInfinity, default);

    /// <summary>If positive, no rate is less.</summary>
    public double LowerBound { get; private set; } = double.PositiveInfinity;

    /// <summary>Bisects an arc of directions until a rate is negative, or the bound is half the least rate.</summary>
    public void Examine(Vec from, Vec to)
    {
        Vec middle = (from + to).Unit;
        foreach (Vec direction in (Vec[])[from, middle, to])
        {
            double rate = totals.Sum(total => total.Weight * total.Gauge.Length(direction));
            if (rate < Lowest.Rate - noise)
            {
                Lowest = (rate, direction);
            }
        }

        double bound = Math.Min(Minorant(from, middle), Minorant(to, middle));
        bool signIsKnown = Lowest.Rate < -noise || bound >= (Lowest.Rate / 2) - noise;
        if (signIsKnown || from.DistanceTo(to) < Tolerances.ShortestGrowthArc)
        {
            LowerBound = Math.Min(LowerBound, bound);
            return;
        }

        Examine(from, middle);
        Examine(middle, to);
    }

    /// <summary>The rate with each attracting gauge replaced by its tangent at the arc's middle.</summary>
    /// <remarks>
    /// It is concave, so on the arc's chord it is least at an end. It is also homogeneous, and the arc lies beyond
    /// the chord, so a positive bound holds on the arc too.
    /// </remarks>
    private double Minorant(Vec direction, Vec middle)
    {
        double sum = 0;
        foreach (var (gauge, weight) in totals)
        {
            gauge.Length(middle, out Vec slope);
            sum += weight * (weight > 0 ? slope.Dot(direction) : gauge.Length(direction));
        }

        return sum;
    }
}
