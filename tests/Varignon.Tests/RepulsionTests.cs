using NetTopologySuite.Geometries;

namespace Varignon.Tests;

public class RepulsionTests
{
    [Fact]
    public void A_positive_total_can_be_unbounded_and_the_message_gives_the_way_out()
    {
        var solution = Solver.Solve(new([new(0, 0, 2, metric: Metric.LInfinity), new(4, 1, -1.5, metric: Metric.L1)]));
        Assert.Equal(Status.Unbounded, solution.Status);
        Assert.Matches(@"direction \(-?0.7071, -?0.7071\).*within", solution.Message);
    }

    [Fact]
    public void An_infimum_at_infinity_is_not_called_optimal()
    {
        // The cost is |y − a| + |y − b| − 2|y − c|, which tends to −6 straight downwards.
        var solution = Solver.Solve(new([new(-1, 0), new(1, 0), new(0, 3, -2)]));
        Assert.Equal(Status.Unbounded, solution.Status);
        Assert.Matches(@"approaches -6 .*direction \(-?0(\.000\d)?, -1\), but never reaches", solution.Message);
    }

    [Theory]
    [InlineData("POLYGON EMPTY", -5)]
    [InlineData("LINESTRING (3 -2, 3 2)", -6.433978400210179)]
    public void A_zero_total_whose_least_value_is_reached_is_proved(string barrier, double value)
    {
        var solution = Solver.Solve(new([new(0, 0), new(5, 0, -1)]) { Barriers = [Shape.Parse(barrier)] });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(value, solution.Value!.Value, 1e-7);
    }

    [Fact]
    public void A_root_that_ties_only_at_a_cells_middle_does_not_tilt_the_cell()
    {
        var solution = Solver.Solve(new([new(1, 1, -2, 3), new(1, 7, -1, 1)])
        {
            Objective = Objective.Center,
            Metric = Metric.L1,
            Barriers = [Shape.Parse("POLYGON ((0 3, 0 4, 4 4, 4 3, 0 3))")],
            Within = [Shape.Parse("POLYGON ((1 0, 1 7, -2 7, -2 0, 1 0), (1 1, -1 6, -1 1, 1 1))")],
        });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(-19 / 3.0, solution.Value!.Value, 1e-9);
    }

    [Fact]
    public void A_cell_that_two_equal_roots_share_is_bounded_exactly()
    {
        var solution = Solver.Solve(new([new(4, 4, -1), new(3.5, 2, -2), new(5.5, 2, -1)])
        {
            Objective = Objective.Center,
            Metric = Metric.LInfinity,
            Barriers =
            [
                Shape.Parse("POLYGON ((3 -2, 7 1, 4 3, 3 1, 3 -2))"),
                Shape.Parse("LINESTRING (5 2, 2 -2, -2 -6, -1 -8)"),
            ],
            Within = [Shape.Parse("POLYGON ((3 2, 0 -5, 3 5, 3 2))")],
        });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(-8.5, solution.Value!.Value, 1e-9);
    }

    [Fact]
    public void An_optimum_far_from_the_data_is_found()
    {
        var solution = Solver.Solve(new([new(-1, 0), new(1, 0), new(0, 3, -1.9999)]));
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(-100, solution.Sites[0].At.Y, 1.0);
    }

    [Fact]
    public void Walls_without_passages_can_close_every_way_out()
    {
        Shape[] fence = [new EndlessWall(new(0, -1), new(1, -1), []), new EndlessWall(new(0, 2), new(1, 2), [])];
        var wide = Metric.Ball([new(9, 0), new(0, 1), new(-9, 0), new(0, -1)]);
        Problem problem = new([new(0, 0, 1, metric: Metric.L1), new(0, 1, -2, metric: wide)]);
        Assert.Equal(Status.Unbounded, Solver.Solve(problem).Status);
        Assert.Equal(-3, Solver.Solve(problem with { Barriers = fence }).Value!.Value, 1e-9);
    }

    [Fact]
    public void An_island_bounds_the_site_farthest_from_everyone()
    {
        Problem problem = new([new(1, 1, -1)]) { Objective = Objective.Center };
        Assert.Equal(Status.Unbounded, Solver.Solve(problem).Status);
        var shore = Shape.Parse("LINESTRING (0 0, 4 0, 4 5, 0 5, 0 0)");
        Assert.Equal(new(4, 5), Solver.Solve(problem with { Barriers = [shore] }).Sites[0].At);
    }

    [Fact]
    public void An_endless_optimal_set_is_cut_with_a_warning()
    {
        var solution = Solver.Solve(new([new(0, 0), new(4, 1, -1)]) { Metric = Metric.L1 });
        Assert.Equal(new Envelope(-4, 0, -4, 0), solution.OptimalSet!.EnvelopeInternal);
        Assert.Contains("endless", Assert.Single(solution.Warnings));
    }

    [Fact]
    public void A_round_forbidden_region_is_cut_out_of_the_optimal_set()
    {
        Problem problem = new([new(0, 0), new(4, 4)]) { Metric = Metric.L1, Forbidden = [new Circle(new(2, 2), 1)] };
        var solution = Solver.Solve(problem);
        Assert.Equal(16 - Math.PI, solution.OptimalSet!.Area, 1e-3);
    }

    [Fact]
    public void A_contour_may_reach_far_beyond_the_data()
    {
        Problem problem = new([new(0, 0), new(1, 0)]) { Metric = Metric.L1 };
        var contour = Solver.Contours(problem, [Level.Cost(2001)]).Contours[0];
        Assert.Equal(new Envelope(-1000, 1001, -1000, 1000), contour.Region.EnvelopeInternal);
    }

    [Fact]
    public void Too_many_local_optima_are_refused_with_a_cure()
    {
        Random random = new(1);
        var demand = Enumerable.Range(0, 2000)
            .Select(k => new Demand(random.NextDouble(), random.NextDouble(), k % 2 == 0 ? 1.01 : -1));
        Problem problem = new(demand) { Metric = Metric.LInfinity };
        var refusal = Assert.Throws<InputException>(() => Solver.Solve(problem, new() { LocalOptima = true }));
        Assert.Contains("within", refusal.Message);
    }
}
