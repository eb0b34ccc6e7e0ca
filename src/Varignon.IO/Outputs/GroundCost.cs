using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Outputs;

/// <summary>Measures an answer's routes on the WGS 84 ellipsoid instead of the map.</summary>
internal static class GroundCost
{
    /// <summary>If less than this share of a route is left beside its links, that is rounding.</summary>
    private const double NoOpenGround = 1e-9;

    /// <summary>Null without a projection or a single cost, and where the value is no cost of routes.</summary>
    public static double? Of(Answer answer)
    {
        var (map, problem) = (answer.Scenario.Projection, answer.Scenario.Problem);
        if (map is null || answer.Value is not { } value || problem.AsksForCoverage())
        {
            return null;
        }

        bool isOpen = problem.Barriers.Count + problem.Enclosure.Count == 0 && problem.Facility is null
            && !problem.HasLinks();
        Position[] sites = [.. answer.Sites.Select(site => site.At), .. problem.Existing];
        double change = 0, largest = double.NegativeInfinity;
        foreach (var (index, trip) in answer.Trips.Index())
        {
            if (trip is { Distance: { } distance, Site: { } site })
            {
                var point = problem.Demand[index];
                double onGround = isOpen
                    ? distance * map.GroundRatio([trip.From, sites[site]])
                    : map.GroundDistance(problem, distance, trip.Route()!, trip.Links());
                change += point.Weight * (onGround - distance);
                largest = Math.Max(largest, (point.Weight * onGround) + point.Addend);
            }
        }

        return problem.Objective == Objective.Center ? largest : value + change;
    }

    /// <summary>A trip's distance on the ellipsoid. Each link is measured at its own pace, and tolls stay.</summary>
    public static double GroundDistance(
        this WorkingProjection map, Problem problem, double distance, LineString route, IReadOnlyList<LinkLeg> legs)
    {
        double openCost = distance, openOnMap = route.Length, openOnGround = route.Length * map.GroundRatio(route);
        double change = 0;
        foreach (var leg in legs)
        {
            var link = (leg.IsRoad ? problem.Roads : problem.Crossings)[leg.Index];
            double length = leg.Path.Length, ratio = map.GroundRatio(leg.Path);
            double cost = problem.GroundPace * link.Pace * length;
            change += cost * (ratio - 1);
            openCost -= cost + link.Toll;
            openOnMap -= length;
            openOnGround -= length * ratio;
        }

        bool leavesLinks = openOnMap > NoOpenGround * route.Length;
        return distance + change + (leavesLinks ? openCost * ((openOnGround / openOnMap) - 1) : 0);
    }

    public static double GroundRatio(this WorkingProjection map, LineString route) =>
        map.GroundRatio(Array.ConvertAll(route.Coordinates, Mapping.ToPosition));
}
