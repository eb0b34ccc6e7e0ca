using System.Text.Json;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Varignon.Tests.Properties;
using Varignon.Tests.Twin;
using Xunit.Sdk;

namespace Varignon.Tests.Links;

/// <summary>What the properties of links share.</summary>
internal static class LinkCheck
{
    /// <summary>Points of a route that are this close are one.</summary>
    private const double Same = 1e-9;

    public static void Run(Recipe recipe, int seeds, Action<Problem, Random> property) =>
        Campaign.Run(recipe, seeds, (drawn, random) =>
        {
            var problem = new LinkDraw(random, recipe).AddTo(drawn);
            Explain(problem, () => property(problem, random));
        });

    /// <summary>Runs a step, and adds the problem with its links to any fault.</summary>
    public static void Explain(Problem problem, Action step)
    {
        if (Record.Exception(step) is { } fault)
        {
            string story = fault is XunitException ? fault.Message : $"{fault}";
            Assert.Fail($"{story}\nWith its links, at a ground pace of {problem.GroundPace}:\n{Text(problem)}\n");
        }
    }

    /// <summary>The trips are the twin's to one side of the site, which is refused if the twin has no price.</summary>
    public static void EvaluatesAsTwin(Problem problem, BruteForce twin, Vec site, PreparedMap? map = null)
    {
        var prices = twin.Prices(site);
        Evaluation? found = null;
        var fault = Record.Exception(() => found = map?.Evaluate(problem, [site], null, Check.Options)
            ?? Solver.Evaluate(problem, [site], null, Check.Options));
        if (prices.Length == 0)
        {
            Assert.True(fault is InputException, $"{site} is out of reach, but gives {fault}{found?.Value}.");
            return;
        }

        var best = prices.MinBy(price => price.Value)!;
        Assert.True(found is not null, $"{site} costs {best.Value}, but gives {fault}");
        double?[] distances = [.. found.Trips.Select(trip => trip.Distance)];
        Assert.True(
            prices.Any(price => price.Distances.Zip(distances).All(pair => Check.Close(pair.First, pair.Second))),
            $"The distances to {site} are {string.Join(' ', distances)}, not {string.Join(' ', best.Distances)}.");
        Check.Equal(best.Value, found.Value, $"The value at {site}");
        Routes(problem, twin, found.Trips, [site]);
    }

    /// <summary>Each route costs what its trip says, and passes barriers only on its legs along links.</summary>
    public static void Routes(Problem problem, BruteForce twin, IReadOnlyList<Trip> trips, Vec[] sites)
    {
        foreach (var (demand, trip) in problem.Demand.Zip(trips))
        {
            LineString route = trip.Route()!;
            Vec[] rest = Points(route);
            Vec site = sites[trip.Site!.Value];
            Assert.True(rest[0].To(demand.At) < Same && rest[^1].To(site) < Same, $"{route} does not end at {site}.");
            double cost = 0;
            foreach (var leg in trip.Links())
            {
                Vec[] path = Points(leg.Path);
                int start = Enumerable.Range(0, rest.Length).FirstOrDefault(k => StartsWith(rest[k..], path), -1);
                Assert.True(start >= 0, $"{leg.Path} is not the next part of {route}.");
                cost += OverGround(rest[..(start + 1)]) + AlongLink(problem, twin, leg);
                rest = rest[(start + path.Length - 1)..];
            }

            Check.Equal(cost + OverGround(rest), trip.Distance, $"The distance of {route}");

            double OverGround(Vec[] path)
            {
                Metric metric = demand.Metric ?? problem.Metric;
                double? length = path.Length > 1 ? twin.Measure(LinkDraw.Line(path), metric) : 0;
                Assert.True(length is not null, $"{route} crosses a barrier between {path[0]} and {path[^1]}.");
                return problem.GroundPace * length.Value;
            }
        }
    }

    private static double AlongLink(Problem problem, BruteForce twin, LinkLeg leg)
    {
        Vec[] path = Points(leg.Path);
        return leg.IsRoad ? path.Zip(path.Skip(1), (from, to) => Cost([from, to])).Sum() : Cost(path);

        double Cost(Vec[] part)
        {
            bool Is(IEnumerable<Vec> drawn) => Points(drawn) is var own && own.Length == part.Length
                && StartsWith(own, part);
            var taken = twin.Ways.Where(way => (way.IsRoad, way.Index) == (leg.IsRoad, leg.Index))
                .FirstOrDefault(way => Is(way.Path) || (!way.Link.OneWay && Is(Enumerable.Reverse(way.Path))));
            Assert.True(taken is not null, $"{leg.Path} does not follow link {leg.Index} in its direction.");
            return taken.Cost(problem.GroundPace);
        }
    }

    private static bool StartsWith(Vec[] path, Vec[] start) =>
        path.Length >= start.Length && start.Zip(path).All(pair => pair.First.To(pair.Second) < Same);

    private static Vec[] Points(LineString line) => Points(line.Coordinates.Select(c => (Vec)c));

    private static Vec[] Points(IEnumerable<Vec> path)
    {
        Vec[] all = [.. path];
        return [.. all.Where((at, k) => k == 0 || at.To(all[k - 1]) >= Same)];
    }

    private static string Text(Problem problem)
    {
        var file = JsonNode.Parse(ProblemText.Of(problem))!;
        file["crossings"] = JsonSerializer.SerializeToNode(problem.Crossings.Select(Entry));
        file["roads"] = JsonSerializer.SerializeToNode(problem.Roads.Select(Entry));
        file["roadSpacing"] = problem.RoadSpacing;
        return file.ToJsonString();

        static object Entry(Link link) =>
            new { shape = link.Geometry.AsText(), pace = link.Pace, toll = link.Toll, oneWay = link.OneWay };
    }
}
