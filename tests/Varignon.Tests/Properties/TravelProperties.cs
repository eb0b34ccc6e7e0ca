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
                    Assert.True(
                        fault is InputException,
                        $"{site} is in a barrier or out of reach, but gives {(object?)fault ?? found?.Value}.");
                    continue;
                }

                Assert.True(found is not null, $"{site} costs {prices.Min(p => p.Value)}, but gives {fault}");
                Check.Equal(prices.Min(p => p.Value), found.Value, $"The value at {site}");
                bool AgreesWith(Price price) => Check.Close(price.Value, found.Value)
                    && price.Distances.Length <= found.Trips.Count
                    && price.Distances.Zip(found.Trips).All(pair => Check.Close(pair.First, pair.Second.Distance));

                string actual = string.Join(' ', found.Trips.Select(trip => trip.Distance));
                string expected = string.Join(' ', prices.MinBy(price => price.Value)!.Distances);
                Assert.True(prices.Any(AgreesWith), $"The distances to {site} are {actual}, not {expected}.");
                Assert.True(
                    twin.Permits(site) || found.Warnings.Count > 0,
                    $"{site} is not permitted, but there is no warning.");
            }
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Distances_between_pairs_are_the_twins(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            var plain = new BruteForce(problem);
            var free = Sites(problem, plain, random, 40).Where(site => plain.Sides(site) > 0);
            Vec[] places = [.. free, .. problem.Demand.Select(d => (Vec)d.At)];
            Vec[] starts = random.GetItems(places, 8);
            var twin = new BruteForce(problem with { Demand = [.. starts.Select(p => new Demand(p.X, p.Y))] });
            (Vec From, Vec To, double Distance)[] pairs =
                [.. places.SelectMany(to => starts.Zip(twin.Distances(to), (from, distance) => (from, to, distance)))];
            (Position, Position)[] ends = [.. pairs.Select(pair => ((Position)pair.From, (Position)pair.To))];
            var found = Solver.Distances(ends, problem.Barriers, problem.Enclosure, problem.Metric, 0, Check.Options);
            Assert.Equal(pairs.Length, found.Values.Count);
            foreach (var ((from, to, distance), value) in pairs.Zip(found.Values))
            {
                Campaign.Reach();
                Assert.True(
                    double.IsFinite(distance) ? Check.Close(distance, value) : value is null,
                    $"From {from} to {to} is {distance}, not {value?.ToString("R", null) ?? "null"}.");
            }

            Assert.True(
                found.Values.All(v => v is not null) || found.Warnings.Count > 0,
                "A pair has no way between, but there is no warning.");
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
        var outlines = problem.Barriers.Concat(problem.Enclosure).OfType<Outline>();
        var vertices = outlines.SelectMany(outline => outline.Geometry.Coordinates).Select(c => (Vec)c);
        var passages = problem.Barriers.OfType<EndlessWall>().SelectMany(wall => wall.Passages).Select(p => (Vec)p);
        Vec[] corners = [.. vertices, .. problem.Demand.Select(d => (Vec)d.At), .. passages];
        Vec[] halfLattice = [.. Scan.Lattice(twin.Extent, 0.5)];
        Vec[] wholeLattice = [.. Scan.Lattice(twin.Extent, 1, margin: 0)];
        return
        [
            .. random.GetItems(corners, count / 4),
            .. random.GetItems(halfLattice, count / 4),
            .. random.GetItems(wholeLattice, count / 2),
        ];
    }
}
