using NetTopologySuite.Geometries;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Tests.Properties;

namespace Varignon.Tests;

/// <summary>Small problems on which rounding, scale or a tie could spoil the answer or its proof.</summary>
public class HardCaseTests
{
    private static readonly Problem Triangle = new([new(0, 0), new(10, 0), new(3, 9)]) { Objective = Objective.Center };

    [Fact]
    public void A_limit_that_crosses_a_barrier_beside_a_circle_changes_no_distance()
    {
        Problem problem = new([new(12, 6)])
        {
            Barriers = [Shape.Parse("POLYGON ((6 5, 12.25 7, 7 12, 12 7, 6 5))"), new Circle(new(6, 2.5), 2.5)],
            Within = [Shape.Parse("POLYGON ((0 3, 11 8, 11 9, 0 3))")],
        };
        double expected = double.Hypot(0.25, 1) + double.Hypot(5.25, 5) + double.Hypot(1.2, 5.8);
        Check.Equal(expected, Solver.Evaluate(problem, [new(5.8, 6.2)]).Value, "The distance");
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1e9)]
    [InlineData(1e15)]
    public void A_stray_shape_far_away_costs_no_precision(double x) =>
        Proves(Triangle with { Barriers = [new Outline(new LineString([new(x, 0), new(x, 1)]))] }, 6.009252125773316);

    [Fact]
    public void A_map_too_wide_to_resolve_the_demand_gives_a_true_bound_and_says_why()
    {
        var solution = Solver.Solve(Triangle with { Barriers = [Shape.Parse("LINESTRING (20 0, 1e12 0)")] });
        Assert.Equal((Status.Feasible, StopReason.Precision), (solution.Status, solution.Stopped));
        Assert.InRange(solution.Bound!.Value, 0, 6.009252125773316);
    }

    [Fact]
    public void A_value_under_its_bound_proves_nothing()
    {
        var solution = new Certificate(1e-8, Noise: 1e-12).Issue(1, 1 + 1e-7, []);
        Assert.Equal((Status.Feasible, null, null), (solution.Status, solution.Bound, solution.Gap));
    }

    [Fact]
    public void A_stopped_search_says_why()
    {
        Problem problem = Triangle with { Barriers = [new Circle(new(5, 3), 2)] };
        Assert.Equal(StopReason.Time, Solver.Solve(problem, new() { TimeLimit = TimeSpan.Zero }).Stopped);
        Assert.Equal(StopReason.Cancelled, Solver.Solve(problem, null, new(true)).Stopped);
        Assert.Null(Solver.Solve(problem).Stopped);
    }

    [Fact]
    public void A_shape_that_fits_only_far_away_is_placed_there() => Proves(
        new([new(0, 0.5)])
        {
            Metric = Metric.L1,
            Barriers = [new EndlessWall(new(0, 0), new(1, 0), []), new EndlessWall(new(0, 1), new(1e6, 2), [])],
            Facility = new((Polygon)Shape.Parse("POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))").Geometry, new(0, 1)),
        },
        1_000_000.5);

    [Fact]
    public void A_heaviest_region_that_allows_no_site_is_passed_over()
    {
        Problem problem = new([new(4, 2), new(11, 2, 2)])
        {
            Barriers = [Shape.Parse("LINESTRING (10 0, 14 0, 14 4, 10 4, 10 0)")],
            Within = [Shape.Parse("POLYGON ((0 0, 5 0, 5 5, 0 5, 0 0))")],
        };
        Proves(problem, 1 + (2 * 5));
        Proves(problem with { Existing = [new(4, 2)] }, 2 * 6);
        Assert.Equal(1, Solver.Evaluate(problem, [new(11, 2)]).Value);
    }

    [Theory]
    [InlineData(1, 9)]
    [InlineData(9, 1)]
    public void Of_regions_with_equal_weight_the_first_points_is_the_main_one(double first, double second)
    {
        EndlessWall wall = new(new(5, 0), new(5, 1), []);
        Problem problem = new([new(first, 0), new(second, 0)]) { Barriers = [wall] };
        Assert.Equal(new(first, 0), Proves(problem, 4).Trips[0].From);
    }

    [Fact]
    public void A_circle_that_is_small_beside_the_extent_is_proved() => Proves(
        new([new(1e6, 0), new(-5, 1, 2), new(3, 10, 2)])
        {
            Barriers = [Shape.Parse("POLYGON ((4 7, 5 7, 5 11, 4 11, 4 7))"), new Circle(new(0, 0), 2)],
        },
        (2 * double.Hypot(8, 9)) + double.Hypot(1, 1) + 1 + double.Hypot(1e6 - 5, 11));

    [Fact]
    public void Weights_that_nearly_cancel_are_proved()
    {
        Problem problem = new([new(3, 2, -8.999), new(7, 11, 3), new(2, 1, -2), new(6, 12, 3), new(1, 3, 5)])
        {
            Barriers = [new Circle(new(11.6, -4.2), 3)],
        };
        var twin = new Twin.BruteForce(problem);
        var solution = Check.Proved(problem);
        Check.SiteIsReal(problem, twin, solution);
        Check.BoundHolds(solution, Twin.Scan.Best(twin.Value, Twin.Scan.Lattice(new(-300, 300, -300, 300), 20), 20));
    }

    [Fact]
    public void A_flat_optimum_under_lp_is_proved() =>
        Proves(new([new(12, 7, 3), new(12, 8, 3, metric: Metric.Lp(1.01))]) { Existing = [new(11, 0)] }, 3);

    [Fact]
    public void A_heavy_point_on_a_wall_in_grid_coordinates_is_proved() => Proves(
        new([new(512345.2, 5412333.7, 1000), new(512349, 5412331)])
        {
            Barriers = [Shape.Parse("LINESTRING (512340.1 5412330.3, 512350.3 5412337.1)")],
        },
        double.Hypot(3.8, 2.7));

    [Fact]
    public void A_circle_inside_another_part_of_the_enclosure_leaves_no_edges()
    {
        Problem problem = new([new(6, 11)])
        {
            Barriers = [new Circle(new(0, -5), 3)],
            Enclosure = [Shape.Parse("POLYGON ((6 -6, 18 6, 6 18, -6 6, 6 -6))"), new Circle(new(5, 8), 1.25)],
        };
        Proves(problem, 0);
        Assert.InRange(new InstanceBuilder(problem, Workers.One).Prepare(0).Space.Mesh.Count, 1, 100);
    }

    [Fact]
    public void The_optimal_set_stays_in_a_round_limit()
    {
        Problem problem = new([new(-9, -9), new(9, 9)]) { Metric = Metric.L1, Within = [new Circle(new(0, 0), 2)] };
        var solution = Proves(problem, 36);
        Assert.All(solution.OptimalSet!.Coordinates, c => Assert.InRange(double.Hypot(c.X, c.Y), 0, 2 + 1e-9));
        Assert.Equal(4 * Math.PI, solution.OptimalSet.Area, 0.01);
    }

    private static Solution Proves(Problem problem, double value)
    {
        var solution = Check.Proved(problem);
        Check.Equal(value, solution.Value, "The value", 1e-8);
        var site = solution.Sites[0];
        var again = Solver.Evaluate(problem, [site.At], site.Rotation);
        Check.Equal(solution.Value!.Value, again.Value, "Evaluated again, the value");
        return solution;
    }
}
