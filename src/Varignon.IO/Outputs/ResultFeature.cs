using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Outputs;

/// <summary>
/// One thing on the map of a result, in the user's coordinates, whatever format it is then written in.
/// </summary>
/// <param name="Role">What it is, such as "site" or "route".</param>
/// <param name="Geometry">Where it is.</param>
/// <param name="Fields">Its attributes: text, whole numbers, numbers, or null.</param>
internal sealed record ResultFeature(string Role, NtsGeometry Geometry, IReadOnlyList<ResultFeature.Field> Fields)
{
    /// <summary>The sites, the sets, a route for each point (built one at a time), the areas and the links.</summary>
    public static IEnumerable<ResultFeature> Of(Answer answer) => Sites(answer)
        .Concat(Sets(answer))
        .Concat(Routes(answer))
        .Concat(ServiceAreas.Features(answer))
        .Concat(answer.Flows.Features());

    public static Field[] Units(Problem problem) =>
        [new("unit", problem.UnitOfTrips()), .. IfAny("lengthUnit", problem.SeparateLengthUnit())];

    public static IEnumerable<ResultFeature> Sites(Answer answer)
    {
        var (scenario, solution) = (answer.Scenario, answer.Solution);
        int index = 0;
        foreach (var site in answer.Sites)
        {
            Field[] fields =
            [
                new("site", index), new("status", solution?.Status.Word()), new("value", answer.Value),
                .. Values(answer.Values),
                new("bound", solution?.Bound), new("gap", solution?.Gap), new("rotation", site.Rotation),
                .. Units(scenario.Problem), .. Candidate(site), .. Load(index++),
                .. IfAny("covered", answer.Covered),
            ];
            yield return new("site", At(answer.PlaceOf(site)), fields);
            if (site.Footprint is { } footprint)
            {
                var outline = scenario.FromPlane(footprint);
                yield return new("footprint", outline, [fields[0], new("rotation", site.Rotation)]);
            }
        }

        foreach (var existing in answer.IsShared ? answer.Catchments.Skip(index) : [])
        {
            Field[] fields = [new("site", index), new("name", existing.Name), .. Load(index++)];
            yield return new("existing", At(existing.At), fields);
        }

        Field[] Load(int site) => answer.IsShared && answer.Catchments[site] is var served
            ? [new("points", served.Points.Count), new("load", served.Load), .. IfAny("capacity", served.Capacity)]
            : [];

        static Field[] Candidate(Site site) => [.. IfAny("candidate", site.Candidate), .. IfAny("name", site.Name)];
    }

    /// <summary>The same feature, with a first attribute that says which of several answers it belongs to.</summary>
    public ResultFeature Tagged(string name, object value) => this with { Fields = [new(name, value), .. Fields] };

    private static Point At(Position at) => new(at.ToCoordinate());

    /// <summary>A field without a value would still become a column of a GeoPackage.</summary>
    private static Field[] IfAny(string name, object? value) => value is null ? [] : [new(name, value)];

    private static IEnumerable<Field> Values(IReadOnlyList<double>? values) =>
        (values ?? []).Select((value, k) => new Field($"value{k + 1}", value));

    private static IEnumerable<ResultFeature> Sets(Answer answer)
    {
        var (scenario, solution) = (answer.Scenario, answer.Solution);
        if (solution?.OptimalSet is { } optimal)
        {
            yield return new("optimalSet", scenario.FromPlane(optimal), [new("value", solution.Value)]);
        }

        foreach (var optimum in solution?.LocalOptima ?? [])
        {
            yield return new("localOptimum", scenario.FromPlane(optimum.Set), [new("value", optimum.Value)]);
        }

        if (solution?.EfficientSet is { } efficient)
        {
            yield return new("efficientSet", scenario.FromPlane(efficient), []);
        }

        foreach (var tradeoff in solution?.Tradeoffs ?? [])
        {
            yield return new("tradeoff", At(scenario.FromPlane(tradeoff.At)), [.. Values(tradeoff.Values)]);
        }
    }

    private static IEnumerable<ResultFeature> Routes(Answer answer)
    {
        var scenario = answer.Scenario;
        int index = 0;
        foreach (var trip in answer.Trips)
        {
            var point = scenario.Stated.Demand[index];
            double moved = trip.From.DistanceTo(scenario.Problem.Demand[index].At);
            bool? covered = answer.CoveredPoints.ElementAtOrDefault(index);
            Field[] fields =
            [
                new("point", answer.Points?[index] ?? index), new("name", point.Name), new("weight", point.Weight),
                new("distance", trip.Distance), new("site", trip.Site), new("moved", moved > 0 ? moved : null),
                .. IfAny("load", point.Load), .. IfAny("covered", covered is { } within ? (within ? 1 : 0) : null),
                .. IfAny("links", answer.Flows.Of(index)),
            ];
            index++;
            yield return trip.Route() is { } route
                ? new("route", scenario.FromPlane(route), fields)
                : new(covered is null ? "dropped" : "unreached", At(point.At), fields);
        }
    }

    internal sealed record Field(string Name, object? Value);
}
