namespace Varignon.Web.Pictures;

/// <summary>Says how much of the demand each site serves.</summary>
internal static class SiteLoads
{
    /// <summary>One for each site, new or existing; none where there is no choice of sites.</summary>
    public static List<Load> Of(Answer answer, SiteLabels labels, bool weighted)
    {
        if (!labels.AreNumbered || answer.Sites.Count == 0)
        {
            return [];
        }

        Scenario scenario = answer.Scenario;
        int[] counts = new int[labels.Places.Count];
        double[] weights = new double[labels.Places.Count];
        foreach (var (point, trip) in scenario.Problem.Demand.Zip(answer.Trips))
        {
            if (trip.Site is { } site)
            {
                counts[site]++;
                weights[site] += point.Weight;
            }
        }

        double total = weights.Sum();
        return [.. Enumerable.Range(0, counts.Length).Select(Describe)];

        Load Describe(int site)
        {
            // A new site's index among the existing ones is negative, so it has no name.
            string? ownName = scenario.ExistingNames.ElementAtOrDefault(site - answer.Sites.Count);
            string weight = weighted ? $", weight {CostFormatter.Number(weights[site])}" : "";
            return new(
                labels.Name(site) + (ownName is null ? "" : $": {ownName}"),
                labels.Symbol(site),
                labels.Colours[site],
                scenario.Place(labels.Places[site]),
                Wording.Count(counts[site], "point") + weight,
                total > 0 ? weights[site] / total : 0);
        }
    }
}
