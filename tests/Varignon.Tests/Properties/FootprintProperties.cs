using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class FootprintProperties
{
    [Theory]
    [InlineData(true, true, 15)]
    [InlineData(true, false, 20)]
    [InlineData(false, false, 10)]
    public void The_placement_is_real_and_no_scanned_one_is_better(bool polyhedral, bool axes, int seeds) =>
        Campaign.Run(new() { Facility = true, Polyhedral = polyhedral, AxisParallel = axes }, seeds, (drawn, random) =>
        {
            var problem = WithoutCircles(drawn) with { Tolerance = polyhedral ? null : 1e-4 };
            var twin = new BruteForce(problem);
            var solution = Check.Proved(problem);
            foreach (double rotation in problem.Facility!.Rotations)
            {
                foreach (var site in Scan.Lattice(twin.Extent, 1, margin: 2))
                {
                    double? value = twin.Value(site, rotation);
                    Check.BoundHolds(solution, value is { } v ? (site, v) : null);
                    if (random.Next(12) == 0)
                    {
                        EvaluateAgrees(problem, site, rotation, value);
                    }
                }
            }

            if (solution.Status == Status.Optimal)
            {
                Check.SiteIsReal(problem, twin, solution);
                Check.Routes(problem, twin, solution.Trips, solution.Sites[0]);
            }
        });

    [Fact]
    public void The_value_is_that_of_a_point_with_the_shape_as_one_more_barrier() =>
        Campaign.Run(new() { Facility = true, Polyhedral = true, Real = true }, 25, (problem, _) =>
        {
            // An ordinary barrier would close the ways along which it touches others, so this one keeps its distance.
            var facility = problem.Facility!;
            Facility apart = new(facility.Shape, facility.Server, facility.Rotations, clearance: 0.01);
            problem = problem with { Facility = apart };
            if (Check.Proved(problem) is { Sites: [var site] } solution)
            {
                Outline footprint = new(site.Footprint!);
                var ordinary = problem with { Facility = null, Barriers = [.. problem.Barriers, footprint] };
                Check.Equal(solution.Value!.Value, Solver.Evaluate(ordinary, [site.At]).Value, "The ordinary value");
                Assert.All(
                    problem.Barriers.OfType<Outline>(),
                    barrier => Assert.True(barrier.Geometry.Distance(site.Footprint) >= 0.01 - 1e-9));
            }
        });

    [Fact]
    public void As_the_shape_shrinks_the_value_tends_to_that_of_a_point() =>
        Campaign.Run(new() { Facility = true, Polyhedral = true, Real = true }, 8, (problem, _) =>
        {
            var facility = problem.Facility!;
            double? point = Check.Proved(problem with { Facility = null }).Value;
            double Excess(double scale) =>
                Check.Proved(problem with { Facility = Scaled(facility, scale) }).Value - point
                    ?? double.PositiveInfinity;

            if (point is not null)
            {
                // Each trip grows by the shift of the site and by a way round the shape. Off a corner of the allowed
                // region that is not sharp, the shift is under a perimeter, and so is the way round.
                var rates = problem.Demand.Select(d => d.Weight * Check.DearestStep(d.Metric ?? problem.Metric));
                double rate = problem.Objective == Objective.Median ? rates.Sum() : rates.Max();
                Campaign.Reach();
                foreach (double scale in new[] { 1e-3, 1e-5 })
                {
                    Assert.InRange(Excess(scale), -1e-8 * point.Value, 2 * scale * facility.Shape.Length * rate);
                }
            }
        });

    [Fact]
    public void A_machine_that_fits_a_niche_exactly_sits_at_one_point()
    {
        Problem problem = new([new(9, 9)])
        {
            Within = [Shape.Parse("POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))")],
            Facility = new((Polygon)Shape.Parse("POLYGON ((0 0, 3 0, 3 4, 0 4, 0 0))").Geometry, new(3, 1), [0, 90]),
        };
        var site = Assert.Single(Solver.Solve(problem).Sites);
        Assert.Equal((3, 3, 90), (Math.Round(site.At.X, 9), Math.Round(site.At.Y, 9), site.Rotation));
        var unturned = problem with { Facility = new(problem.Facility.Shape, problem.Facility.Server) };
        Assert.Contains("fits nowhere", Solver.Solve(unturned).Message);
    }

    [Theory]
    [InlineData(-1, 0, "overlaps the press")]
    [InlineData(-2.5, 0, "closer than its clearance to the press")]
    [InlineData(9, 9, "covers the demand point Dock")]
    [InlineData(20, 0, "overlaps forbidden[0]")]
    public void A_placement_that_collides_says_with_what(double x, double y, string message)
    {
        var square = (Polygon)Shape.Parse("POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))").Geometry;
        Problem problem = new([new(10, 10, name: "Dock")])
        {
            Barriers = [Shape.Parse("POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0))", "the press")],
            Forbidden = [new Circle(new(21, 1), 4)],
            Facility = new(square, new(0, 0), clearance: 1),
        };
        Assert.Contains(message, Assert.Throws<InputException>(() => Solver.Evaluate(problem, [new(x, y)])).Message);
    }

    /// <summary>The twin follows round barriers exactly, where polygons stand in for a shaped facility.</summary>
    private static Problem WithoutCircles(Problem problem) =>
        problem with { Barriers = [.. problem.Barriers.Where(b => b is not Circle)] };

    /// <summary>A placement has the twin's value, or is refused if the twin gives none.</summary>
    private static void EvaluateAgrees(Problem problem, Vec site, double rotation, double? value)
    {
        double? priced = null;
        var fault = Record.Exception(() => priced = Solver.Evaluate(problem, [site], rotation, Check.Options).Value);
        Assert.True(
            value is { } expected ? Check.Close(expected, priced) : fault is InputException,
            $"At {site}, turned by {rotation}, it costs {value}, not {priced} {fault?.Message}");
    }

    private static Facility Scaled(Facility facility, double scale)
    {
        var shape = (Polygon)AffineTransformation.ScaleInstance(scale, scale).Transform(facility.Shape);
        return new(shape, (Vec)facility.Server * scale, facility.Rotations);
    }
}
