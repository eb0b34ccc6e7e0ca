using NetTopologySuite.Geometries;
using Varignon.Tests.Properties;

namespace Varignon.Tests.Twin;

public class BruteForceTests
{
    private const double None = double.PositiveInfinity;
    private const string Square = "POLYGON ((0 0, 2 0, 2 2, 0 2, 0 0))";

    [Theory]
    [InlineData(Square, -1, 0, 3, 0, 4)] // along an edge
    [InlineData(Square, 0, 0, 2, 2, 4)] // not through two corners
    [InlineData(Square, 0, 0, 1, 1, None)]
    [InlineData(Square + ";POLYGON ((0 0, 2 0, 2 -3, 0 -3, 0 0))", -1, 0, 3, 0, 8)] // a shared edge
    [InlineData(Square + ";POLYGON ((0 0, 2 0, 2 -3, 0 -3, 0 0))", -1, 0, 1, 0, None)]
    [InlineData(Square + ";POLYGON ((0 0, -3 0, -3 -3, 0 -3, 0 0))", -1, 1, 1, -1, 8)] // a shared corner
    [InlineData(Square + ";LINESTRING (1 2, 1 8)", 0, 3, 2, 3, 8)] // a wall that ends on an edge
    [InlineData(Square + ";LINESTRING (-1 0, 3 0)", -2, 0, 4, 0, 6)] // a wall along an edge
    // A hole that touches the shell.
    [InlineData("POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0), (2 0, 3 2, 1 2, 2 0))", 2, 1, 2, -1, None)]
    [InlineData("LINESTRING (-2 0, 2 0);LINESTRING (0 -2, 0 2)", 1, 0, -1, 0, 6)] // walls that cross
    // No change of side halfway.
    [InlineData("LINESTRING (0 0, 6 0);LINESTRING (1 0, 1 3);LINESTRING (5 0, 5 -3)", 0, 0, 6, 0, 12)]
    [InlineData("LINESTRING (0 0, 3 0);LINESTRING (2 0, 6 0)", 3, 1, 3, -1, 8)] // walls that overlap
    public void Distances_under_l1_are_those_worked_by_hand(
        string barriers, double x, double y, double toX, double toY, double expected)
    {
        var twin = new BruteForce(Around(barriers, new Demand(x, y)) with { Metric = Metric.L1 });
        Assert.Equal(expected, twin.Distances(new(toX, toY))[0], 1e-12);
    }

    [Fact]
    public void A_site_on_a_wall_takes_one_side_and_demand_on_it_takes_both()
    {
        var twin = new BruteForce(Around("LINESTRING (-4 0, 4 0)", new(0, 3, 2), new(0, -3), new(1, 0)));
        Assert.Equal([6 + 9 + 1, 18 + 3 + 1], twin.Prices(new Vec(0, 0)).Select(p => p.Value).Order());
        Assert.Equal([10, 0, Math.Sqrt(10)], twin.Distances(new(0, -3)));
    }

    [Fact]
    public void A_river_is_crossed_only_at_a_passage()
    {
        var problem = new Problem([new(0, 3)]) { Barriers = [new EndlessWall(new(0, 0), new(1, 0), [new(4, 0)])] };
        Assert.Equal(10, new BruteForce(problem).Value(new(0, -3)));
        var closed = problem with { Barriers = [new EndlessWall(new(0, 0), new(1, 0), [])] };
        Assert.Null(new BruteForce(closed).Value(new(0, -3)));
    }

    [Fact]
    public void Travel_runs_from_the_point_to_the_site()
    {
        var skewed = Metric.Ball([new(2, 0), new(-1, 1), new(-1, -1)]);
        var twin = new BruteForce(new Problem([new(0, 0)]) { Metric = skewed });
        Assert.Equal((2, 4), (twin.Value(new(4, 0)), twin.Value(new(-4, 0))));
    }

    [Fact]
    public void Paths_follow_circles_and_do_not_pass_where_they_touch()
    {
        Shape disc = new Circle(new(0, 0), 1);
        Assert.Equal((2 * Math.Sqrt(3)) + (Math.PI / 3), Distance(new(-2, 0), new(2, 0), disc), 1e-12);
        Assert.Equal(Math.PI, Distance(new(-1, 0), new(1, 0), disc), 1e-12);
        Shape tangent = Shape.Parse("LINESTRING (-9 -1, 9 -1)"), stem = Shape.Parse("LINESTRING (0 -1, 0 -9)");
        Assert.Equal(2 + Math.PI, Distance(new(-1, -1), new(1, -1), disc, tangent, stem), 1e-12);
        Assert.Equal(2 + Math.PI, Distance(new(1, 1), new(1, -1), disc, new Circle(new(2, 0), 1)), 1e-12);
        Assert.Equal(1, Distance(new(1, 1), new(1, 0), disc, new Circle(new(2, 0), 1)), 1e-12);

        static double Distance(Vec from, Vec to, params Shape[] barriers) =>
            new BruteForce(new Problem([new(from.X, from.Y)]) { Barriers = barriers }).Distances(to)[0];
    }

    [Fact]
    public void What_is_forbidden_is_the_interior_of_the_union()
    {
        var twin = new BruteForce(new Problem([new(0, 0)])
        {
            Forbidden =
            [
                Shape.Parse(Square),
                Shape.Parse("POLYGON ((2 0, 4 0, 4 2, 2 2, 2 0))"),
                new Circle(new(1, 3), 1),
            ],
            Within = [new Circle(new(0, 0), 5)],
        });
        Assert.All<Vec>([new(2, 0), new(1, 2), new(3, 4)], site => Assert.True(twin.Permits(site)));
        Assert.All<Vec>([new(2, 1), new(1, 3), new(4, 4)], site => Assert.False(twin.Permits(site)));
    }

    [Fact]
    public void Each_criterion_has_its_value_and_each_point_its_nearest_site()
    {
        var problem = new Problem([new(3, 4, addend: 1), new(20, 1)])
        {
            Criteria = [new([2, -1]), new([1, 3], Objective.Center, Metric.L1)],
            Existing = [new(20, 0)],
        };
        Assert.Equal([10, 8], Assert.Single(new BruteForce(problem).Prices(new Vec(0, 0))).Values);
    }

    [Fact]
    public void A_facility_is_a_barrier_with_a_way_along_its_boundary()
    {
        const string Aisle = "POLYGON ((0 0, 3 0, 3 8, 0 8, 0 0));POLYGON ((7 0, 10 0, 10 8, 7 8, 7 0))";
        var twin = new BruteForce(Around(Aisle, new Demand(5, 7)) with
        {
            Metric = Metric.L1,
            Facility = new((Polygon)Shape.Parse("POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))").Geometry, new(2, 0)),
        });
        Assert.Equal(10, twin.Value(new(5, 1), 0));
        Assert.Equal(3, twin.Value(new(5, 4), 180));
        Assert.Equal(8, twin.Value(new(7, 1), 90));
        Assert.Null(twin.Value(new(5.5, 1), 0));
        Assert.Null(twin.Value(new(5, 5), 0));
    }

    [Theory]
    [InlineData("LINESTRING (-1 1, 0 2, 2 2, 2 0, 1 -1)", 8.0)]
    [InlineData("LINESTRING (-1 1, 0 0, 1 -1)", null)]
    [InlineData("LINESTRING (-1 0, 3 0)", null)]
    [InlineData("LINESTRING (0 1, 2 1)", null)]
    public void A_route_is_measured_unless_it_passes_through_or_between_barriers(string route, double? length)
    {
        var twin = new BruteForce(Around(Square + ";LINESTRING (0 0, -3 -3)", new Demand(9, 9)));
        Assert.Equal(length, twin.Measure((LineString)Shape.Parse(route).Geometry, Metric.L1));
    }

    [Fact]
    public void Short_chords_of_a_circle_are_measured_as_arcs()
    {
        var problem = new Problem([new(9, 9)]) { Barriers = [new Circle(new(0, 0), 1)] };
        var route = new LineString([.. Enumerable.Range(0, 10).Select(k => Vec.Degrees(20 * k).Coordinate())]);
        Check.Equal(Math.PI, new BruteForce(problem).Measure(route, Metric.L2), "Half the circle");
        var blocked = problem with { Barriers = [.. problem.Barriers, new Circle(new(0, 2), 1)] };
        Assert.Null(new BruteForce(blocked).Measure(route, Metric.L2));
    }

    [Fact]
    public void The_scan_finds_known_optima()
    {
        var hall = new Problem([new(1, 9), new(9, 9)])
        {
            Objective = Objective.Center,
            Enclosure = [Shape.Parse("POLYGON ((0 0, 10 0, 10 10, 7 10, 7 3, 3 3, 3 10, 0 10, 0 0))")],
        };
        var overlap = new Problem([new(-6, 1), new(3, 5), new(2, -5), new(8, 0), new(-3, 6)])
        {
            Barriers =
            [
                new Circle(new(0, 0), 3),
                new Circle(new(4, 1), 2),
                Shape.Parse("POLYGON ((-1 2, 1 2, 1 7, -1 7, -1 2))"),
            ],
        };
        Check.Equal(8.32455532033676, Scan.Best(new(hall))?.Value, "The hall's center");
        Check.Equal(39.1696407, Scan.Best(new(overlap))?.Value, "The median among circles", 1e-6);
    }

    [Theory]
    [InlineData(false, false)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    public void A_turn_that_rounds_every_coordinate_changes_no_value(bool circles, bool facility)
    {
        Recipe recipe = new() { Circles = circles, Facility = facility, Polyhedral = !circles, Negative = facility };
        double? Value(BruteForce twin, Vec site) => facility ? twin.Value(site, 90) : twin.Value(site);
        Campaign.Run(recipe, 8, (problem, random) =>
        {
            // Rounding would leave a crack between rooms that share an edge.
            problem = problem with
            {
                Enclosure = [.. problem.Enclosure.Take(1)],
                Within = [.. problem.Within.Take(facility ? 1 : 0)],
            };
            var turn = new Similarity(Vec.Degrees(360 * random.NextDouble()) * 1.7, new(0.1, 3.3));
            BruteForce twin = new(problem), turned = new(turn.Apply(problem));
            foreach (var site in random.GetItems([.. Scan.Lattice(twin.Extent, 1)], 40))
            {
                double? before = Value(twin, site), after = Value(turned, turn.Apply(site));
                if (before is not null)
                {
                    Campaign.Reach();
                }

                Assert.True(
                    before is { } value ? Check.Close(value, after / turn.Scale) : after is null,
                    $"At {site}, {before} becomes {after / turn.Scale}.");
            }
        });
    }

    private static Problem Around(string barriers, params Demand[] demand) =>
        new(demand) { Barriers = [.. barriers.Split(';').Select(wkt => Shape.Parse(wkt))] };
}
