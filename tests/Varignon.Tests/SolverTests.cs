using Varignon.Numerics;
using Varignon.Solvers.ClosedForms;
using Varignon.Tests.Properties;

namespace Varignon.Tests;

public class SolverTests
{
    private static readonly Shape Pond = Shape.Parse("POLYGON ((0 0, 10 0, 10 4, 0 4, 0 0))");

    [Fact]
    public void Barriers_that_share_a_corner_leave_no_way_between()
    {
        Shape[] barriers =
        [
            Shape.Parse("POLYGON ((-3 -3, 0 -3, 0 0, -3 0, -3 -3))"),
            Shape.Parse("POLYGON ((0 0, 3 0, 3 3, 0 3, 0 0))"),
        ];
        var result = Solver.Distances([(new(-1, 1), new(1, -1))], barriers);
        Assert.Equal(6 + (2 * Math.Sqrt(5)), result.Values[0]!.Value, 1e-12);
    }

    [Fact]
    public void The_instance_of_Katz_and_Cooper_has_its_published_value()
    {
        Demand[] demand = [new(-8, -6), new(-7, 13), new(-1, -5), new(6.6, -0.5), new(4.4, 10)];
        var solution = Solver.Solve(new(demand) { Barriers = [new Circle(new(0, 0), 2)] });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(48.254814858, solution.Value!.Value, 1e-6);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(8)]
    public void A_crowd_in_the_open_has_the_value_that_the_general_search_finds(double skew)
    {
        Random random = new(1);
        Problem problem = new(Enumerable.Range(0, 40_001).Select(k => new Demand(
            5e5 + (900 * Math.Pow(random.NextDouble(), 3)),
            6e6 + (k / 99.0),
            weight: Math.Exp(skew * random.NextDouble()),
            addend: k % 3)));
        var found = new OpenPlane(problem, new(2)).Find(1e-8);
        var general = Check.Proved(problem with { Forbidden = [new Circle(new(5e5, 6e6), 1)] });
        Check.Equal(general.Value!.Value, found?.Value, "The value", 1e-8);
        Assert.Equal(found, new OpenPlane(problem, Workers.One).Find(1e-8));
    }

    [Fact]
    public void The_bound_by_curvature_holds_and_is_tighter_than_the_tangent_plane()
    {
        Random random = new(3);
        Demand Draw() => new(9 * random.NextDouble(), random.NextDouble());
        Demand[] demand = [.. Enumerable.Range(0, 5000).Select(_ => Draw())];
        var (optimum, least, _) = new OpenPlane(new(demand), Workers.One).Find(1e-13)!.Value;
        for (int k = 0; k < 50; k++)
        {
            Vec site = new Vec(optimum.X, optimum.Y) + (1e-4 * Vec.Polar(k));
            var reading = new DemandReading(site, radius: 0.01).Read(demand, stride: 1, euclidean: true);
            Assert.InRange(reading.QuadraticBound, reading.LinearBound, least * (1 + 1e-14));
        }

        var far = new DemandReading(new(1, 1), radius: 0.01).Read(demand, stride: 1, euclidean: true);
        Assert.Equal(double.NegativeInfinity, far.QuadraticBound);
    }

    [Fact]
    public void Two_far_towns_in_the_open_need_no_general_search()
    {
        Random random = new(2);
        Demand InTown(int town) => new((100 * town) + random.NextDouble(), (40 * town) + random.NextDouble(), 1 + town);
        Problem problem = new(Enumerable.Range(0, 2000).Select(k => InTown(k % 2)));
        var found = new OpenPlane(problem, Workers.One).Find(1e-8);
        var general = Check.Proved(problem with { Forbidden = [new Circle(new(0, 30), 1)] });
        Check.Equal(general.Value!.Value, found?.Value, "The value", 1e-8);
    }

    [Fact]
    public void A_whole_arc_of_optima_is_proved()
    {
        var solution = Solver.Solve(new([new(-1, 0), new(1, 0)]) { Barriers = [new Circle(new(0, 0), 1)] });
        Assert.Equal(Status.Optimal, solution.Status);
        Assert.Equal(Math.PI, solution.Value!.Value, 1e-7);
    }

    [Fact]
    public void A_stranded_point_is_moved_dropped_or_refused()
    {
        Problem problem = new([new(3, 1, name: "Pier"), new(3, -2), new(3, -5)]) { Barriers = [Pond] };
        var moved = Solver.Solve(problem);
        Assert.Equal((5, new Position(3, 0)), (moved.Value, moved.Trips[0].From));
        Assert.Contains("Pier is in a barrier", Assert.Single(moved.Warnings));

        var dropped = Solver.Solve(problem with { Stranded = Stranded.Drop });
        Assert.Equal(3, dropped.Value!.Value, 1e-9);
        Assert.Null(dropped.Trips[0].Distance);

        var refusal = Assert.Throws<InputException>(() => Solver.Solve(problem with { Stranded = Stranded.Error }));
        Assert.Contains("Pier", refusal.Message);
    }

    [Fact]
    public void Demand_on_a_light_island_moves_to_the_mainland()
    {
        var lake = Shape.Parse("POLYGON ((0 0, 9 0, 9 9, 0 9, 0 0), (3 3, 6 3, 6 6, 3 6, 3 3))");
        var solution = Solver.Solve(new([new(4, 3.5), new(4, -1, weight: 2)]) { Barriers = [lake] });
        Assert.Equal(new(4, 0), solution.Trips[0].From);
    }

    [Fact]
    public void The_site_that_ignores_the_barriers_is_priced_where_it_could_stand()
    {
        Problem problem = new([new(5, -3), new(5, 5)]) { Barriers = [Pond], Objective = Objective.Center };
        var naive = Solver.Solve(problem).IgnoringBarriers!;
        Assert.Equal(1, naive.At.Y, 1e-5);
        Assert.Equal(0, naive.NearestAllowed.Y);
        Assert.Equal(9 + Math.Sqrt(26), naive.Value, 1e-2);
    }

    [Fact]
    public void A_clearance_keeps_travel_away_from_a_wall()
    {
        var wall = Shape.Parse("LINESTRING (0 0, 0 -20)");
        var result = Solver.Distances([(new(-1, -5), new(1, -5))], [wall], clearance: 1);
        Assert.Equal(10 + Math.PI, result.Values[0]!.Value, 2e-3);
        Assert.Contains("clearance", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Under_another_metric_a_polygon_stands_in_for_a_circle_and_says_so()
    {
        var solution = Solver.Solve(new([new(-2, 0), new(2, 0)])
        {
            Barriers = [new Circle(new(0, 0), 1)],
            Metric = Metric.L1,
            Objective = Objective.Center,
        });
        Assert.Equal(3, solution.Value!.Value, 1e-7);
        Assert.Contains("polygons", Assert.Single(solution.Warnings));
    }

    [Fact]
    public void Progress_never_claims_more_than_the_end_proves()
    {
        Recorder seen = new();
        Problem problem = new([new(5, -3), new(5, 5), new(-2, 9)]) { Barriers = [Pond] };
        var solution = Solver.Solve(problem, new() { Progress = seen });
        Assert.Contains(seen, state => state.Gap > 0);
        Assert.All(seen, state => Assert.False(state.Bound > solution.Value || state.Value < solution.Bound));
    }

    private sealed class Recorder : List<SolveProgress>, IProgress<SolveProgress>
    {
        public void Report(SolveProgress value) => Add(value);
    }

    [Fact]
    public void Walls_on_one_line_are_crossed_at_the_passages_that_they_share()
    {
        Shape[] walls =
        [
            new EndlessWall(new(0, 0), new(1, 0), [new(0, 0), new(4, 0)]),
            new EndlessWall(new(9, 0), new(5, 0), [new(4, 0)]),
        ];
        Assert.Equal(10, Solver.Distances([(new(0, 3), new(0, -3))], walls).Values[0]!.Value, 1e-12);
    }
}
