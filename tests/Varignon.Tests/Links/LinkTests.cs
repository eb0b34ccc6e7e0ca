using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Varignon.Tests.Properties;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Links;

/// <summary>Distances worked by hand, for the engine and the twin alike, and each error and warning of links.</summary>
public class LinkTests
{
    private const string Lake = "POLYGON ((2 -50, 8 -50, 8 50, 2 50, 2 -50))";
    private const string Fence = "LINESTRING (5 -50, 5 50)";
    private static readonly Position East = new(10, 0);
    private static readonly Shape River = new EndlessWall(new(5, 0), new(5, 1), []);

    [Theory]
    [InlineData("LINESTRING (2 0, 8 0)", 0.5, 1, false, 8)]
    [InlineData("LINESTRING (8 0, 2 0)", 0.5, 1, false, 8)]
    [InlineData("LINESTRING (2 0, 8 0)", 2, 0, true, 16)]
    [InlineData("LINESTRING (8 0, 2 0)", 2, 0, true, 110)] // round the lake
    [InlineData("LINESTRING (2 0, 5 4, 8 0)", 1, 0, false, 14)] // its length is Euclidean
    [InlineData("LINESTRING (2 0, 8 0)", 0.5, 1e12, false, 110)]
    [InlineData("LINESTRING (3 0, 7.5 0)", 2, 0, false, 16)] // drawn on at its own pace
    [InlineData("LINESTRING (0 9, 0 0, 10 0, 10 9)", 0.5, 0, false, 32)] // entered only at its ends
    public void A_crossing_costs_its_length_at_its_pace_and_its_toll(
        string line, double pace, double toll, bool oneWay, double expected) =>
        IsToTheEast(expected, Across(Lake) with { Crossings = [new(Read(line), pace, toll, oneWay)] });

    [Theory]
    [InlineData(Lake, "LINESTRING (0 9, 0 0, 10 0, 10 9)", 5)]
    [InlineData(Lake, "LINESTRING (0 0, 5 0);LINESTRING (5 0, 10 0)", 5)] // a junction in a barrier
    [InlineData(Lake, "LINESTRING (0 0, 6 0);LINESTRING (4 0, 10 0)", 110)] // no shared vertex
    [InlineData(Fence, "LINESTRING (5 0, 5 4)", 14)] // along the wall and back, to its other side
    public void Roads_are_entered_and_meet_at_their_vertices(string barrier, string lines, double expected) =>
        IsToTheEast(expected, Across(barrier) with { Roads = Links(lines, pace: 0.5) });

    [Fact]
    public void The_ground_pace_scales_links_but_not_tolls() =>
        IsToTheEast(22, Across(Lake) with { Crossings = [new(Read("LINESTRING (2 0, 8 0)"), 0.5, 1)], GroundPace = 3 });

    [Fact]
    public void A_gate_near_a_wall_is_moved_onto_it_with_a_warning()
    {
        var problem = Across(Fence) with { Crossings = [new(new Point(5.5, 1), toll: 3, name: "Wicket")] };
        IsToTheEast(15, problem);
        Assert.Matches("Wicket.* moved 0.5 ", Warning(problem, "passage-moved"));
        Assert.Empty(Solver.Evaluate(problem with { Crossings = [new(new Point(5, 1))] }, [East]).Notices);
    }

    [Theory]
    [InlineData("LINESTRING (5 -50, 5 50)")]
    [InlineData("LINESTRING (-25 -40, 35 40)")]
    public void A_gate_leads_through_a_clearance(string wall)
    {
        var problem = Across(wall) with { Metric = Metric.L2, Clearance = 0.3, Crossings = [new(new Point(5, 0))] };
        var found = Solver.Evaluate(problem, [East]);
        Assert.InRange(found.Value!.Value, 10 - 1e-9, 10.2);
        Assert.DoesNotContain(found.Notices, notice => notice.Code == "crossing-extended");
    }

    [Fact]
    public void A_crossing_that_ends_in_a_barrier_is_named_with_the_length_that_it_lacks()
    {
        var problem = Across(Lake) with { Crossings = Links("LINESTRING (0 9, 9 9);LINESTRING (3 0, 6.5 0)") };
        Assert.Matches(@": crossings\[1\] \(by 1.5\)", Warning(problem, "crossing-extended"));
    }

    [Fact]
    public void A_long_edge_of_a_road_is_named_until_a_spacing_divides_it()
    {
        var problem = new Problem([new(0, 0)]) { Roads = Links("LINESTRING (-20 0, 20 0)", pace: 0.5) };
        IsToTheEast(10, problem);
        Assert.Matches(@"roads\[0\].*roadSpacing", Warning(problem, "road-edge-long"));
        IsToTheEast(5, problem with { RoadSpacing = 5 });
        Assert.Empty(Solver.Evaluate(problem with { RoadSpacing = 5 }, [East]).Notices);
    }

    [Theory]
    [InlineData(Lake, "LINESTRING (0 0, 4.9 0);LINESTRING (5.1 0, 10 0)")]
    [InlineData(Lake + ";LINESTRING (1 -1, 1 1);LINESTRING (9 -1, 9 1)",
        "LINESTRING (0 0, 1 0, 4.9 0);LINESTRING (5.1 0, 9 0, 10 0)")] // the last free vertices have two sides
    public void Road_ends_in_a_barrier_are_joined_within_the_snap_and_named_otherwise(string barriers, string lines)
    {
        var problem = Across(barriers) with { Roads = Links(lines, pace: 0.5), RoadSnap = 0.1 };
        Assert.Matches(@"roads\[0\].*roads\[1\]", Warning(problem, "road-dead-end"));
        Assert.True(Solver.Evaluate(problem, [East]).Value > 100);
        Assert.Matches(@"within 0.3: roads\[0\]", Warning(problem with { RoadSnap = 0.3 }, "roads-joined"));
        Check.Equal(5, Solver.Evaluate(problem with { RoadSnap = 0.3 }, [East]).Value, "The joined road");
    }

    [Fact]
    public void With_no_way_back_the_site_is_where_all_demand_arrives()
    {
        var problem = new Problem([new(0, 0, weight: 9), new(10, 0)])
        {
            Barriers = [River],
            Crossings = [new(Read("LINESTRING (4 0, 6 0)"), oneWay: true)],
        };
        var solution = Check.Proved(problem);
        Check.Equal((9 * 6) + 4, solution.Value, "The value", 1e-8);
        Assert.Empty(solution.Notices);
        Assert.Throws<InputException>(() => Solver.Evaluate(problem, [new(0, 0)]));
    }

    [Theory]
    [InlineData("POLYGON ((0 0, 1 0, 0 1, 0 0))", 1, 0, "is an area")]
    [InlineData("LINESTRING (0 0, 1 0)", 0, 0, "pace is 0")]
    [InlineData("LINESTRING (0 0, 1 0)", -2, 0, "pace is -2")]
    [InlineData("LINESTRING (0 0, 1 0)", double.NaN, 0, "pace")]
    [InlineData("LINESTRING (0 0, 1 0)", double.PositiveInfinity, 0, "pace")]
    [InlineData("LINESTRING (0 0, 1 0)", 1, -1, "toll is -1")]
    [InlineData("LINESTRING (0 0, 1 0)", 1, double.PositiveInfinity, "toll")]
    [InlineData("LINESTRING (0 0, NaN 0)", 1, 0, "coordinate")]
    public void A_wrong_link_cannot_be_made(string shape, double pace, double toll, string cause) =>
        IsRefused(cause, () => new Link(Read(shape), pace, toll));

    [Fact]
    public void A_wrong_setting_is_named()
    {
        IsRefused("roadSpacing is 0", () => Across(Lake) with { RoadSpacing = 0 });
        IsRefused("roadSnap is -1", () => Across(Lake) with { RoadSnap = -1 });
        IsRefused("pace is 0", () => Across(Lake) with { GroundPace = 0 });
        IsUnsolved("two million", Across(Lake) with { Roads = Links("LINESTRING (0 0, 9 0)"), RoadSpacing = 1e-9 });
    }

    [Fact]
    public void A_road_is_no_point_and_has_no_toll()
    {
        IsUnsolved("roads[0] is a point", Across(Fence) with { Roads = Links("POINT (5 0)") });
        IsUnsolved("roads[0] has a toll", Across(Fence) with { Roads = [new(Read("LINESTRING (0 0, 9 0)"), toll: 1)] });
    }

    [Fact]
    public void A_gate_needs_a_wall_near_it_and_has_no_direction()
    {
        IsUnsolved("no wall near", Across(Fence) with { Crossings = Links("POINT (40 0)") });
        IsUnsolved("no wall near", Across(Lake) with { Crossings = Links("POINT (2 0)") });
        IsUnsolved("no direction", Across(Fence) with { Crossings = [new(new Point(5, 0), oneWay: true)] });
    }

    [Theory]
    [InlineData("roads")]
    [InlineData("crossings")]
    public void Negative_weights_and_a_shaped_facility_are_refused_by_name(string list)
    {
        Link[] links = Links("LINESTRING (0 0, 10 0)");
        var problem = list == "roads" ? Across(Lake) with { Roads = links } : Across(Lake) with { Crossings = links };
        var repelled = problem with { Demand = [new(0, 0, 2), new(1, 1, -1)] };
        string cause = $"Negative weights cannot be combined with {list}";
        IsUnsolved(cause, repelled);
        IsRefused(cause, () => Solver.Contours(repelled, [Level.Margin(0.1)]));
        IsUnsolved(cause, problem with { Criteria = [new([1]), new([-1])] });
        Facility hall = new((Polygon)Read("POLYGON ((0 0, 1 0, 1 1, 0 1, 0 0))"), new(0, 0));
        IsUnsolved(list, problem with { Facility = hall });
    }

    [Theory]
    [InlineData("LINESTRING EMPTY")]
    [InlineData("LINESTRING (1 1, 1 1)")]
    public void A_link_of_no_length_changes_nothing(string line)
    {
        Check.Equal(110, Solver.Evaluate(Across(Lake) with { Roads = Links(line) }, [East]).Value, "With a road");
        Check.Equal(110, Solver.Evaluate(Across(Lake) with { Crossings = Links(line) }, [East]).Value, "A crossing");
    }

    private static Geometry Read(string text) => new WKTReader().Read(text);

    private static Link[] Links(string lines, double pace = 1) =>
        [.. lines.Split(';').Select(line => new Link(Read(line), pace))];

    private static Problem Across(string barriers) =>
        new([new(0, 0)]) { Metric = Metric.L1, Barriers = [.. barriers.Split(';').Select(text => Shape.Parse(text))] };

    private static void IsToTheEast(double expected, Problem problem)
    {
        BruteForce twin = new(problem);
        Check.Equal(expected, twin.Value(East), "The twin's distance");
        LinkCheck.EvaluatesAsTwin(problem, twin, East);
    }

    private static string Warning(Problem problem, string code) =>
        Assert.Single(Solver.Evaluate(problem, [East]).Notices, notice => notice.Code == code).Text;

    private static void IsRefused(string cause, Func<object> action) =>
        Assert.Contains(cause, Assert.Throws<InputException>(action).Message, StringComparison.Ordinal);

    private static void IsUnsolved(string cause, Problem problem)
    {
        IsRefused(cause, () => Solver.Solve(problem));
        IsRefused(cause, () => Solver.Evaluate(problem, [East]));
    }
}
