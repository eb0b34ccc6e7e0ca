using NetTopologySuite.Geometries;

namespace Varignon.IO.Outputs;

/// <summary>Which answers show service areas, and how they are saved.</summary>
internal static class ServiceAreas
{
    /// <summary>One for each site, in the solver's plane; none unless there are several sites or a range.</summary>
    /// <remarks>With capacities a point's site need not be its nearest, so areas would mislead.</remarks>
    public static IReadOnlyList<MultiPolygon> Of(Answer answer)
    {
        Problem problem = answer.Scenario.Problem;
        bool hasSites = answer.Value is not null && answer.Sites.Count + problem.Existing.Count > 0;
        bool isAsked = answer.Sites.Count + problem.Existing.Count > 1 || problem.Range is not null;
        if (!hasSites || !isAsked || problem.Facility is not null || problem.HasCapacities())
        {
            return [];
        }

        Position[] sites = [.. answer.Sites.Select(site => site.At)];
        SolveOptions options = answer.Options ?? new() { Threads = 1 };
        var areas = answer.Map?.Invoke().ServiceAreas(problem, sites, options)
            ?? Solver.ServiceAreas(problem, sites, options);
        return [.. areas.Select(answer.Scenario.CutAtRim)];
    }

    public static IEnumerable<ResultFeature> Features(Answer answer)
    {
        Scenario scenario = answer.Scenario;
        foreach (var (site, area) in answer.Areas.Index().Where(entry => !entry.Item.IsEmpty))
        {
            ResultFeature.Field[] fields =
            [
                new("site", site), new("range", scenario.Problem.Range), new("area", area.Area),
                .. ResultFeature.Units(scenario.Problem),
            ];
            yield return new("serviceArea", scenario.FromPlane(area), fields);
        }
    }
}
