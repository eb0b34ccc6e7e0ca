namespace Varignon.Web.Pictures;

/// <summary>Says how much of the demand each site serves, and how full that makes it.</summary>
internal static class SiteLoads
{
    /// <summary>One for each site, new or existing; none if the problem has no answer.</summary>
    public static List<Load> Of(Answer answer, SiteLabels labels)
    {
        Scenario scenario = answer.Scenario;
        Problem problem = scenario.Problem;
        if (answer.Trips.Count == 0)
        {
            return [];
        }

        Coverage coverage = new(answer);
        var served = Enumerable.Range(0, answer.Trips.Count)
            .Where(coverage.IsServed)
            .ToLookup(point => answer.Trips[point].Site!.Value, point => problem.Demand[point]);
        double total = coverage.Weight;
        bool weighted = problem.Demand.Any(point => point.Weight != 1);
        return [.. Enumerable.Range(0, labels.Places.Count).Select(Describe)];

        Load Describe(int site)
        {
            double weight = served[site].Sum(point => point.Weight);
            Catchment own = answer.Catchments[site];
            var (load, capacity) = (own.Load, own.Capacity);
            string amount =
                capacity is { } most ? $", load {CostFormatter.Number(load)} of {CostFormatter.Number(most)}"
                : weighted ? $", weight {CostFormatter.Number(weight)}"
                : "";
            return new(
                labels.Name(site) + (own.Name is { } name ? $": {name}" : ""),
                labels.Symbol(site),
                labels.Colours[site],
                scenario.Place(labels.Places[site]),
                Wording.Count(served[site].Count(), "point") + amount,
                total > 0 ? weight / total : 0)
            {
                OwnName = own.Name,
                Full = capacity is null ? null : Math.Min(1, capacity > 0 ? load / capacity.Value : 1),
            };
        }
    }
}
