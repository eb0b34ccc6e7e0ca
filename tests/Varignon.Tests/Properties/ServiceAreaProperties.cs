using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class ServiceAreaProperties
{
    /// <summary>The stated accuracy.</summary>
    private const double Share = 0.002;

    private const int Samples = 60;

    [Theory]
    [InlineData("grid", 40)]
    [InlineData("circles", 12)]
    [InlineData("real", 12)]
    public void A_place_is_in_the_area_of_its_nearest_site_exactly_if_that_is_within_range(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (drawn, random) =>
        {
            BruteForce map = new(drawn);
            Envelope extent = map.Extent;
            Vec Anywhere() => new(
                extent.MinX + (random.NextDouble() * extent.Width),
                extent.MinY + (random.NextDouble() * extent.Height));
            Vec Rounded(Vec at) => random.Next(2) == 0 ? at : new(Math.Round(at.X), Math.Round(at.Y));
            Vec[] Free(int count, Func<Vec> draw) =>
                [.. Enumerable.Range(0, 4 * count).Select(_ => draw()).Where(at => map.Sides(at) == 1).Take(count)];
            Vec[] sites = Free(1 + random.Next(5), () => Rounded(Anywhere())), places = Free(Samples, Anywhere);
            if (sites.Length == 0 || places.Length == 0)
            {
                return;
            }

            Position[] given = [.. sites.Select(site => new Position(site.X, site.Y))];
            int added = 1 + random.Next(sites.Length);
            Problem problem = drawn with
            {
                Demand = [.. places.Select(at => new Demand(at.X, at.Y))],
                Existing = given[added..],
                Range = random.Next(2) == 0 ? null : 1 + (8 * random.NextDouble()),
            };
            var areas = Solver.ServiceAreas(problem, given[..added], Check.Options);
            Assert.Equal(sites.Length, areas.Count);
            Assert.All(areas, area => Assert.True(area.IsValid, $"{area} is not valid."));

            BruteForce twin = new(problem);
            double[][] distances = Array.ConvertAll(sites, twin.Distances);
            foreach (var (k, place) in places.Index())
            {
                string story = $"{place}, with sites {string.Join(' ', sites)} and range {problem.Range},";
                MustBeInNearest(place, [.. distances.Select(toSite => toSite[k])], areas, problem.Range, story);
            }
        });

    [Fact]
    public void At_any_scale_the_areas_are_valid_and_hold_the_demand_that_reaches_a_site() =>
        Campaign.RunMixed(40, (drawn, _) =>
        {
            Problem problem = drawn with
            {
                Demand = [.. drawn.Demand.Select(point => new Demand(point.At.X, point.At.Y))],
                Stranded = Stranded.Move,
            };
            var pairs = problem.Demand.Select(point => (point.At, point.At)).ToArray();
            var stays = Solver.Distances(pairs, problem.Barriers, problem.Enclosure, problem.Metric, problem.Clearance);
            Position[] sites = [.. pairs.Where((_, k) => stays.Values[k] is not null).Select(p => p.Item1).Take(3)];
            if (sites.Length < 2)
            {
                return;
            }

            var areas = Solver.ServiceAreas(problem, sites, Check.Options);
            Assert.All(areas, area => Assert.True(area.IsValid, $"{area} is not valid."));
            MultiPolygon all = new([.. areas.SelectMany(area => area.Geometries.Cast<Polygon>())]);
            var trips = Solver.Evaluate(problem, sites).Trips;
            foreach (Trip trip in trips.Where((trip, k) => !trip.IsCutOff && trip.From == problem.Demand[k].At))
            {
                Campaign.Reach();
                double away = all.Distance(new Point(trip.From.X, trip.From.Y));
                Assert.True(away <= Share * all.EnvelopeInternal.Diameter, $"{trip.From} is {away} from all areas.");
            }
        });

    private static void MustBeInNearest(
        Vec place, double[] distances, IReadOnlyList<MultiPolygon> areas, double? range, string story)
    {
        Campaign.Reach();
        Point point = new(place.X, place.Y);
        int[] holders = [.. Enumerable.Range(0, areas.Count).Where(site => areas[site].Intersects(point))];
        double nearest = distances.Min(), limit = range ?? 1e9;
        story += $" is {string.Join(", ", distances)} away, and in the areas [{string.Join(", ", holders)}].";
        Assert.True(holders.Length <= 1, story);
        Assert.True(
            holders is [var site]
                ? distances[site] * (1 - Share) <= Math.Min(nearest, limit)
                : nearest >= limit * (1 - Share),
            story);
    }
}
