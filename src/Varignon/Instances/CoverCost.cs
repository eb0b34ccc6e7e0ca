using Varignon.Numerics;

namespace Varignon.Instances;

/// <summary>The weight of the points that are farther than a range from every site.</summary>
/// <param name="Range">The longest distance that counts as covered, its tolerance included.</param>
internal sealed record CoverCost(double Range) : Cost
{
    public override double Empty => 0;

    public override bool NeedsEveryPointReached => false;

    /// <summary>The longest distance over open ground that counts as within a problem's range.</summary>
    public static double RangeOf(Problem problem) => problem.Range is { } range
        ? range * (1 + Tolerances.Range) / problem.GroundPace
        : throw new InputException(
            $"The objective {(problem.Objective == Objective.Cover ? "cover" : "fewest")} needs a range. "
            + "Give the longest trip that counts as covered.");

    /// <summary>The share of the weight whose trips are within range; null if the problem has none.</summary>
    /// <remarks>Dropped points do not count.</remarks>
    public static double? ShareCovered(Problem problem, IReadOnlyList<Trip> trips)
    {
        if (problem.Range is null || trips.Count == 0)
        {
            return null;
        }

        CompensatedSum covered = default, all = default;
        foreach (var (point, trip) in trips.Index())
        {
            double weight = Math.Max(0, problem.Demand[point].Weight);
            all.Add(trip.IsCovered is null ? 0 : weight);
            covered.Add(trip.IsCovered == true ? weight : 0);
        }

        return all.Value > 0 ? covered.Value / all.Value : 1;
    }

    public override double Combine(double some, double others) => some + others;

    public bool IsCoveredAlready(int origin) => Cap?[origin] <= Range;

    public override double Value(double[] distance)
    {
        CompensatedSum missed = default;
        foreach (int i in Terms)
        {
            missed.Add(distance[i] <= Range || IsCoveredAlready(i) ? 0 : Weight[i]);
        }

        return missed.Value;
    }

    /// <summary>The most weight that may stay out of range if a share is to be covered.</summary>
    public double MostMissed(double share) =>
        share == 1 ? 0 : (1 - share + Tolerances.Share) * Terms.Sum(i => Weight[i]);
}
