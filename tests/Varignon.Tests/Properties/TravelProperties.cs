using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class TravelProperties
{
    public static TheoryData<string, int> Kinds => new() { { "grid", 60 }, { "circles", 20 }, { "real", 15 } };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Evaluate_prices_sites_as_the_twin_does(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            var twin = new BruteForce(problem);
            foreach (var site in Sites(problem, twin, random, 24))
            {
                var prices = twin.Prices(site);
                Evaluation? found = null;
                var fault = Record.Exception(() => found = Solver.Evaluate(problem, [site], null, Check.Options));
                if (prices.Length == 0)
                {
                    Assert.True(fault is InputException, $"{site} is in a barrier or out of reach, but gives {(object?)fault ?? found?.Value}.");
                    continue;
                }

                Assert.True(found is not null, $"{site} costs {prices.Min(p => p.Value)}, but gives {fault}");
                Check.Equal(prices.Min(p => p.Value), found.Value, $"The value at {site}");
                Assert.True(
                    prices.Any(p => Check.Close(p.Value, found.Value) && p.Distances.Zip(found.Trips, (d, trip) => Check.Close(d, trip.Distance)).Count(same => same) == p.Distances.Length),
                    $"The distances to {site} are {string.Join(' ', found.Trips.Select(t => t.Distance))}, not {string.Join(' ', prices.MinBy(p => p.Value)!.Distances)}.");
                Assert.True(twin.Permits(site) || found.Warnings.Count > 0, $"{site} is not permitted, but there is no warning.");
            }
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Distances_between_pairs_are_the_twins(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            var plain = new BruteForce(problem);
            Vec[] places = [.. Sites(problem, plain, random, 40).Where(p => plain.Sides(p) > 0).Concat(problem.Demand.Select(d => (Vec)d.At))];
            Vec[] starts = random.GetItems(places, 8);
            var twin = new BruteForce(problem with { Demand = [.. starts.Select(p => new Demand(p.X, p.Y))] });
            var pairs = places.SelectMany(to => starts.Zip(twin.Distances(to), (start, distance) => (From: start, To: to, Distance: distance))).ToArray();
            var found = Solver.Distances([.. pairs.Select(p => ((Position)p.From, (Position)p.To))], problem.Barriers, problem.Enclosure, problem.Metric, 0, Check.Options);
            Assert.Equal(pairs.Length, found.Values.Count);
            foreach (var ((from, to, distance), value) in pairs.Zip(found.Values))
            {
                Campaign.Reach();
                Assert.True(double.IsFinite(distance) ? Check.Close(distance, value) : value is null, $"From {from} to {to} is {distance}, not {value?.ToString("R", null) ?? "null"}.");
            }

            Assert.True(found.Values.All(v => v is not null) || found.Warnings.Count > 0, "A pair has no way between, but there is no warning.");
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Routes_have_their_length_and_cross_no_barrier(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            var twin = new BruteForce(problem);
            foreach (var site in Sites(problem, twin, random, 12).Where(s => twin.Prices(s).Length > 0))
            {
                var found = Solver.Evaluate(problem, [site], null, Check.Options);
                Check.Routes(problem, twin, found.Trips, Assert.Single(found.Sites));
            }
        });

    /// <summary>
    /// Whole and half lattice points, and corners. Corners that are computed are left out: rounding decides their
    /// side.
    /// </summary>
    private static Vec[] Sites(Problem problem, BruteForce twin, Random random, int count)
    {
        var given = problem.Barriers.Concat(problem.Enclosure).OfType<Outline>().SelectMany(o => o.Geometry.Coordinates).Select(c => (Vec)c);
        Vec[] corners = [.. given.Concat(problem.Demand.Select(d => (Vec)d.At)).Concat(problem.Barriers.OfType<EndlessWall>().SelectMany(w => w.Passages).Select(p => (Vec)p))];
        Vec[] lattice = [.. Scan.Lattice(twin.Extent, 0.5)];
        return [.. random.GetItems(corners, count / 4), .. random.GetItems(lattice, count / 4), .. random.GetItems([.. Scan.Lattice(twin.Extent, 1, 0)], count / 2)];
    }
}
