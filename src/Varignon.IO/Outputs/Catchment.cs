namespace Varignon.IO.Outputs;

/// <summary>A site, new or existing, and the demand that it serves.</summary>
/// <param name="at">Where it is, in the user's coordinates.</param>
/// <param name="name">An existing site's name, if its file gives one.</param>
internal sealed class Catchment(Position at, string? name)
{
    public Position At { get; } = at;

    public string? Name { get; } = name;

    /// <summary>The indices of its points in the scenario's demand.</summary>
    public List<int> Points { get; } = [];

    /// <summary>The sum of their weights.</summary>
    public double Load { get; private set; }

    /// <summary>One for each site, as <see cref="Trip.Site"/> counts them; none if the answer has no site.</summary>
    public static List<Catchment> Of(Answer answer)
    {
        var scenario = answer.Scenario;
        List<Catchment> all = [.. answer.Sites.Select(site => new Catchment(scenario.FromPlane(site.At), null))];
        var existing = all.Count > 0 ? scenario.Stated.Existing : [];
        all.AddRange(existing.Select((at, k) => new Catchment(at, scenario.ExistingNames.ElementAtOrDefault(k))));
        foreach (var (point, trip) in answer.Trips.Index())
        {
            if (trip.Site is { } site)
            {
                all[site].Points.Add(point);
                all[site].Load += scenario.Problem.Demand[point].Weight;
            }
        }

        return all;
    }
}
