using Varignon.IO.Coordinates;

namespace Varignon.IO.Outputs;

/// <summary>Measures an answer's routes on the WGS 84 ellipsoid instead of the map.</summary>
internal static class GroundCost
{
    /// <summary>Null without a projection or a single cost, and where the value is no cost of routes.</summary>
    public static double? Of(Answer answer)
    {
        var (map, problem) = (answer.Scenario.Projection, answer.Scenario.Problem);
        if (map is null || answer.Value is not { } value || problem.AsksForCoverage())
        {
            return null;
        }

        bool isOpen = problem.Barriers.Count + problem.Enclosure.Count == 0 && problem.Facility is null;
        Position[] sites = [.. answer.Sites.Select(site => site.At), .. problem.Existing];
        double change = 0, largest = double.NegativeInfinity;
        foreach (var (index, trip) in answer.Trips.Index())
        {
            if (trip is { Distance: { } distance, Site: { } site })
            {
                var point = problem.Demand[index];
                double ratio = isOpen ? map.GroundRatio([trip.From, sites[site]]) : map.GroundRatio(trip.Route()!);
                change += point.Weight * distance * (ratio - 1);
                largest = Math.Max(largest, (point.Weight * distance * ratio) + point.Addend);
            }
        }

        return problem.Objective == Objective.Center ? largest : value + change;
    }

    public static double GroundRatio(this WorkingProjection map, NetTopologySuite.Geometries.LineString route) =>
        map.GroundRatio(Array.ConvertAll(route.Coordinates, Mapping.ToPosition));
}
