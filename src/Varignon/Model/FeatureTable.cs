namespace Varignon;

/// <summary>Finds the features of a problem, and names them in messages.</summary>
internal static class FeatureTable
{
    /// <summary>Every feature, in the order in which refusals name them.</summary>
    /// <remarks>A test fails while a property of a problem or a demand point is neither here nor neutral.</remarks>
    public static IReadOnlyList<Row> Rows { get; } =
    [
        new(Features.Criteria, "criteria", nameof(Problem.Criteria), p => p.Criteria.Count > 0),
        new(Features.ShapedFacility, "a facility with a shape", nameof(Problem.Facility), p => p.Facility is not null),
        new(Features.Cover, "the objective cover", nameof(Problem.Objective), p => Uses(p, Objective.Cover)),
        new(Features.Fewest, "the objective fewest", nameof(Problem.Objective), p => Uses(p, Objective.Fewest)),
        new(Features.Capacities, "capacities", nameof(Problem.Capacity), p => p.HasCapacities),
        new(Features.SiteCosts, "site costs", nameof(Problem.SiteCost), p => p.HasSiteCosts),
        new(Features.Candidates, "candidates", nameof(Problem.Candidates), p => p.Candidates.Count > 0),
        new(Features.SeveralSites, "several facilities", nameof(Problem.Facilities), p => p.Facilities > 1),
        new(Features.ExistingSites, "existing sites", nameof(Problem.Existing), p => p.Existing.Count > 0),
        new(Features.LocalOptima, "local optima", nameof(SolveOptions.LocalOptima)),
        new(Features.NegativeWeights, "negative weights", nameof(Demand.Weight), HasRepellingCriterion),
        new(Features.Addends, "addends", nameof(Demand.Addend)),
        new(Features.Metrics, "a metric other than l2", nameof(Problem.Metric), HasOtherMetric),
        new(Features.Median, "the objective median", nameof(Problem.Objective), p => Uses(p, Objective.Median)),
        new(Features.Center, "the objective center", nameof(Problem.Objective), p => Uses(p, Objective.Center)),
        new(Features.Range, "a range", nameof(Problem.Range), p => p.Range is not null),
        new(Features.Share, "a share", nameof(Problem.Share), p => p.Share != 1),
        new(Features.Crossings, "crossings", nameof(Problem.Crossings), p => p.Crossings.Count > 0),
        new(Features.Roads, "roads", nameof(Problem.Roads), p => p.Roads.Count > 0),
        new(Features.GroundPace, "a speed", nameof(Problem.GroundPace), p => p.GroundPace != 1),
        new(Features.Barriers, "barriers", nameof(Problem.Barriers), p => p.Barriers.Count > 0),
        new(Features.Enclosure, "an enclosure", nameof(Problem.Enclosure), p => p.Enclosure.Count > 0),
        new(Features.Forbidden, "forbidden regions", nameof(Problem.Forbidden), p => p.Forbidden.Count > 0),
        new(Features.Within, "within", nameof(Problem.Within), p => p.Within.Count > 0),
        new(Features.Clearance, "a clearance", nameof(Problem.Clearance), p => p.Clearance > 0),
        new(Features.StrandedRule, "stranded", nameof(Problem.Stranded), p => p.Stranded != Stranded.Move),
    ];

    /// <summary>The properties that every solver obeys, or that change no number.</summary>
    public static IReadOnlyList<string> Neutral { get; } =
    [
        nameof(Problem.Demand), nameof(Problem.Tolerance), nameof(Problem.Unit), nameof(Demand.At), nameof(Demand.Name),

        // These count only as part of another feature.
        nameof(Demand.Load), nameof(Problem.ExistingCapacities), nameof(Problem.ChoosesCount),
        nameof(Problem.RoadSpacing), nameof(Problem.RoadSnap), nameof(Problem.TripUnit),
    ];

    public static Features Of(Problem problem)
    {
        Features features = problem.DemandFeatures;
        foreach (Row row in Rows)
        {
            features |= row.IsIn?.Invoke(problem) == true ? row.Feature : Features.None;
        }

        return features;
    }

    public static Features Of(ReadOnlySpan<Demand> points)
    {
        Features features = Features.None;
        foreach (ref readonly Demand point in points)
        {
            features |= point.Weight < 0 ? Features.NegativeWeights : Features.None;
            features |= point.Addend != 0 ? Features.Addends : Features.None;
            features |= IsOther(point.Metric) ? Features.Metrics : Features.None;
        }

        return features;
    }

    /// <summary>The first of some features.</summary>
    public static Row First(Features features) => Rows.First(row => features.HasFlag(row.Feature));

    private static bool HasRepellingCriterion(Problem problem) =>
        problem.Criteria.Any(criterion => criterion.Weights.Any(weight => weight < 0));

    private static bool Uses(Problem problem, Objective objective) => problem.Criteria.Count == 0
        ? problem.Objective == objective
        : problem.Criteria.Any(criterion => (criterion.Objective ?? problem.Objective) == objective);

    private static bool HasOtherMetric(Problem problem) =>
        IsOther(problem.Metric) || problem.Criteria.Any(criterion => IsOther(criterion.Metric));

    private static bool IsOther(Metric? metric) => metric is not null && !metric.Equals(Metric.L2);

    /// <param name="Feature">One flag.</param>
    /// <param name="Name">What messages call it.</param>
    /// <param name="Property">The property that asks for it.</param>
    /// <param name="IsIn">Whether a problem has it; null if the demand or the options tell.</param>
    internal sealed record Row(Features Feature, string Name, string Property, Func<Problem, bool>? IsIn = null);
}
