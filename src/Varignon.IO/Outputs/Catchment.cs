namespace Varignon.IO.Outputs;

/// <summary>A site, new or existing, and the demand that it serves.</summary>
/// <param name="at">Where it is, in the user's coordinates.</param>
/// <param name="name">A candidate's or an existing site's name, if it has one.</param>
/// <param name="capacity">The most load that it can serve; null for no limit.</param>
internal sealed class Catchment(Position at, string? name, double? capacity)
{
    public Position At { get; } = at;

    public string? Name { get; } = name;

    public double? Capacity { get; } = capacity;

    /// <summary>The indices of its points in the scenario's demand.</summary>
    public List<int> Points { get; } = [];

    /// <summary>The sum of their loads, which are their weights unless they have their own.</summary>
    public double Load { get; private set; }

    /// <summary>One for each site, as <see cref="Trip.Site"/> counts them; none if the answer has no site.</summary>
    public static List<Catchment> Of(Answer answer)
    {
        var (scenario, problem) = (answer.Scenario, answer.Scenario.Stated);
        Catchment New(Site site) =>
            new(answer.PlaceOf(site), site.Name, problem.CandidateOf(site)?.Capacity ?? problem.Capacity);
        Catchment Existing(Position at, int k) => new(
            at,
            scenario.ExistingNames.ElementAtOrDefault(k),
            problem.ExistingCapacities.ElementAtOrDefault(k) ?? problem.Capacity);

        List<Catchment> all = [.. answer.Sites.Select(New), .. answer.IsFound ? problem.Existing.Select(Existing) : []];
        foreach (var (point, trip) in answer.Trips.Index())
        {
            if (trip.Site is { } site)
            {
                all[site].Points.Add(point);
                all[site].Load += problem.Demand[point].Load ?? problem.Demand[point].Weight;
            }
        }

        return all;
    }
}
