using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class SetProperties
{
    [Theory]
    [InlineData("grid", 40)]
    [InlineData("circles", 12)]
    [InlineData("real", 8)]
    public void With_repulsion_the_site_is_real_and_no_scanned_site_is_under_the_bound(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind) with { Negative = true }, seeds, (problem, random) =>
        {
            var solution = Check.Proved(problem);
            if (solution.Status == Status.Optimal)
            {
                Check.SiteIsReal(problem, new(problem), solution);
            }

            CellProperties.BoundsHold(problem, random);
        });

    [Fact]
    public void Nor_is_one_on_a_larger_map() =>
        Campaign.Run(new() { Negative = true, Barriers = 24, Size = 40, Demand = 12 }, 5, CellProperties.BoundsHold);

    [Fact]
    public void Without_a_region_the_cost_falls_for_ever_or_no_far_site_is_better() =>
        Campaign.Run(new() { Negative = true, Barriers = 2 }, 60, (problem, _) =>
        {
            problem = problem with { Within = [], Barriers = [.. problem.Barriers.Where(b => b is not EndlessWall)] };
            var twin = new BruteForce(problem);
            var solution = Solver.Solve(problem, Check.Options);
            double? Least(double distance) =>
                Enumerable.Range(0, 720).Min(k => twin.Value(Vec.Degrees(k / 2.0) * distance));
            if (solution.Status == Status.Unbounded)
            {
                Campaign.Reach();
                Assert.True(Least(1e4) < Least(1e2) && Least(1e5) < Least(1e4), solution.Message);
            }
            else if (solution.Bound is { } bound)
            {
                Campaign.Reach();
                Assert.All([20, 50, 300, 1e4], distance => Assert.False(
                    Least(distance) < bound - 1e-7,
                    $"The bound is {bound}, but a site {distance} away costs {Least(distance)}."));
            }
        });

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_lattice_site_is_in_the_optimal_set_or_a_contour_exactly_when_its_value_says_so(
        bool negative, bool axes) =>
        Campaign.Run(Polyhedral(negative, axes), 20, (problem, _) =>
        {
            if (Check.Proved(problem).Value is not { } best)
            {
                return;
            }

            var twin = new BruteForce(problem);
            Level[] levels = [Level.Cost(Math.Ceiling(best) + 1), Level.Margin(0.25), Level.Cost(best - 1)];
            var map = Solver.Contours(problem, levels, Check.Options);
            var contours = map.Contours.Select(contour => (contour.Value, contour.Region));
            (double Level, Geometry Region)[] sets = [(best, map.Solution.OptimalSet!), .. contours];
            Assert.All(sets, set => Assert.True(set.Region.IsValid, $"{set.Region} is not valid."));
            var corners = sets.SelectMany(set => set.Region.Coordinates.Take(8).Select(c => (Vec)c));
            foreach (var site in Scan.Lattice(twin.Extent, 0.5, margin: 0).Concat(corners))
            {
                double? value = twin.Value(site);
                foreach (var (level, region) in sets)
                {
                    bool inside = !region.IsEmpty && region.Distance(new Point(site.X, site.Y)) < 1e-8;
                    Campaign.Reach();
                    bool agrees = inside
                        ? Check.Near(site).Any(near => twin.Value(near) <= level + 1e-6)
                        : !(value <= level + 1e-9);
                    Assert.True(agrees, $"{site} costs {value}; up to {level} is {region}.");
                }
            }
        });

    [Theory]
    [InlineData("circles")]
    [InlineData("real")]
    public void A_curved_contour_is_within_its_error(string kind) =>
        Campaign.Run(Check.Kind(kind), 6, (problem, random) =>
        {
            var twin = new BruteForce(problem);
            var map = Solver.Contours(problem, [Level.Margin(0.03), Level.Margin(0.3)], Check.Options);
            foreach (var contour in map.Contours)
            {
                foreach (var site in Scan.Lattice(twin.Extent, 0.37, margin: 0))
                {
                    double away = contour.Region.Distance(new Point(site.X, site.Y));
                    double? value = twin.Value(site);
                    Campaign.Reach();
                    bool isWronglyIn = away == 0 && value > contour.Value + contour.Error + 1e-9;
                    bool isWronglyOut = away > 1e-3 && value < contour.Value - contour.Error;
                    Assert.False(
                        isWronglyIn || isWronglyOut,
                        $"{site} costs {value}, and is {away} from the contour at {contour.Value}.");
                }
            }
        });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Local_optima_cannot_be_left_downhill_and_every_pit_of_a_lattice_is_one(bool axes) =>
        Campaign.Run(Polyhedral(negative: true, axes), 20, (problem, _) =>
        {
            var twin = new BruteForce(problem);
            var solution = Solver.Solve(problem, Check.Options with { LocalOptima = true });
            var optima = solution.LocalOptima!;
            Assert.Equal(solution.Value is null, optima.Count == 0);
            IEnumerable<double> Around(Vec site) => Enumerable.Range(0, 1440)
                .Select(k => twin.Value(site + (Vec.Degrees(k / 4.0) * 1e-5)))
                .OfType<double>();
            foreach (var optimum in optima)
            {
                Check.Equal(solution.Value!.Value, optima[0].Value, "The best local optimum");
                Assert.All(optimum.Set.Coordinates.Take(3), corner => Assert.False(
                    Around(corner).Any(value => value < optimum.Value - 1e-9),
                    $"{optimum.Set} at {optimum.Value} can be left downhill."));
                Assert.Single(optima, other => other.Set.Distance(optimum.Set) < 1e-9);
            }

            // With l1 and edges along the axes, a way down from a lattice site would run along an axis or a
            // diagonal's side, which the circle samples.
            foreach (var site in axes && problem.Objective == Objective.Median ? Scan.Lattice(twin.Extent, 1) : [])
            {
                if (twin.Value(site) is { } value && Around(site).All(v => v > value + 1e-7))
                {
                    bool isListed = optima.Any(optimum => optimum.Set.Distance(new Point(site.X, site.Y)) < 1e-8);
                    Assert.True(isListed, $"The pit at {site} is missing.");
                }
            }
        });

    [Fact]
    public void The_l1_pass_agrees_with_the_general_search() =>
        Campaign.Run(new() { Metric = Metric.L1, Polyhedral = true, Negative = true, Demand = 9 }, 100, (drawn, _) =>
        {
            var options = Check.Options with { LocalOptima = true };
            var demand = drawn.Demand.Select(d => new Demand(d.At.X, d.At.Y, d.Weight, d.Addend));
            Problem open = new(demand) { Metric = Metric.L1 };
            var quick = Solver.Solve(open, options);

            // A barrier of no extent changes nothing but the path taken.
            var general = Solver.Solve(open with { Barriers = [Shape.Parse("POLYGON EMPTY")] }, options);
            Assert.Equal((general.Status, general.LocalOptima?.Count), (quick.Status, quick.LocalOptima?.Count));
            if (general.Value is { } value)
            {
                Check.Equal(value, quick.Value, "The value");
                CornersLieIn(general.OptimalSet!, quick.OptimalSet!);
                CornersLieIn(quick.OptimalSet!, general.OptimalSet!);
            }
        });

    private static Recipe Polyhedral(bool negative, bool axes) =>
        new() { Polyhedral = true, Negative = negative, AxisParallel = axes, Metric = axes ? Metric.L1 : null };

    private static void CornersLieIn(Geometry part, Geometry whole) =>
        Assert.True(part.Coordinates.All(c => whole.Distance(new Point(c)) < 1e-8), $"{part} is not in {whole}.");
}
