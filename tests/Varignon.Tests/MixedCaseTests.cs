namespace Varignon.Tests;

/// <summary>Small cases of the faults that mixed problems have shown.</summary>
public class MixedCaseTests
{
    private static readonly SolveOptions Options = new() { Threads = 1, TimeLimit = TimeSpan.FromSeconds(20) };

    [Fact]
    public void A_wall_at_coordinates_of_UTM_size_is_in_the_way()
    {
        Problem problem = new([new(500_000, 5_400_000, 2), new(500_006, 5_400_000)])
        {
            Barriers = [Shape.Parse("LINESTRING (500003 5399996, 500003 5400004)")],
        };
        Assert.Equal(10, Solver.Solve(problem, Options).Value!.Value, 1e-7);
    }

    [Fact]
    public void An_existing_site_on_a_wall_serves_the_side_on_which_no_new_site_can_stand()
    {
        Problem problem = new([new(1, 1), new(9, 1, 5)])
        {
            Barriers = [Shape.Parse("LINESTRING (0 0, 2 0, 2 2, 0 2, 0 0)")],
            Within = [Shape.Parse("POLYGON ((5 0, 7 0, 7 2, 5 2, 5 0))")],
            Existing = [new(2, 1)],
            Stranded = Stranded.Drop,
        };
        var solution = Solver.Solve(problem, Options);
        Assert.Equal(1 + (5 * 2), solution.Value!.Value, 1e-7);
        Assert.Equal(1 + (5 * 2), Solver.Evaluate(problem, [solution.Sites[0].At]).Value!.Value, 1e-7);
    }

    [Fact]
    public void A_far_forbidden_region_leaves_the_site_that_ignores_barriers_alone()
    {
        Problem problem = new([new(0, 0, 2), new(6, 0)])
        {
            Barriers = [Shape.Parse("LINESTRING (3 -4, 3 4)")],
            Forbidden = [Shape.Parse("POLYGON ((-10000 -10000, -9998 -10000, -10000 -9999, -10000 -10000))")],
        };
        Assert.Equal(10, Solver.Solve(problem, Options).IgnoringBarriers!.Value, 1e-5);
    }

    [Fact]
    public void A_point_on_a_circle_does_not_seem_farther_from_what_repels_it()
    {
        Problem problem = new([new(500_384, 4_100_700, 2.1), new(499_284, 4_102_150, -2)])
        {
            Barriers = [new Circle(new(500_434, 4_100_350), 250)],
        };
        var solution = Solver.Solve(problem, Options);
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(-2 * double.Hypot(1100, 1450), solution.Value!.Value, 1e-4);
    }

    [Fact]
    public void A_dropped_point_does_not_draw_the_site_into_an_empty_region()
    {
        Problem problem = new([new(0, 0), new(2, 0), new(15, 15, 20)])
        {
            Barriers =
            [
                Shape.Parse("LINESTRING (10 10, 20 10, 20 20, 10 20, 10 10)"),
                new Circle(new(15, 15), 1),
            ],
            Stranded = Stranded.Drop,
        };
        Assert.Equal(2, Solver.Solve(problem, Options).Value!.Value, 1e-7);
        Assert.Equal(0, Solver.Solve(problem with { Existing = [new(0, 0)] }, Options).Value!.Value, 1e-7);
    }

    [Fact]
    public void A_point_with_half_the_weight_is_proved_the_best_at_once()
    {
        Problem problem = new([new(7, 9, 3), new(5, 3, 3)])
        {
            Barriers = [new Circle(new(6, 4), 1), new Circle(new(7, 4), 2)],
        };
        var solution = Solver.Solve(problem, Options with { TimeLimit = TimeSpan.Zero });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(19.216828161272446, solution.Value!.Value, 1e-9);
    }
}
