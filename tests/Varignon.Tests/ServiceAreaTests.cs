using NetTopologySuite.Geometries;

namespace Varignon.Tests;

public class ServiceAreaTests
{
    private static readonly Problem Open = new([new Demand(0, 0), new Demand(10, 10)]);

    [Theory]
    [InlineData(0.001)]
    [InlineData(3)]
    [InlineData(5000)]
    public void In_the_open_an_area_is_the_disc_of_the_range(double range)
    {
        var area = Assert.Single(Solver.ServiceAreas(Open with { Range = range }, [new(2, 2)]));
        Assert.InRange(area.Area / (Math.PI * range * range), 0.996, 1.004);
        Assert.InRange(area.NumPoints, 30, 600);
    }

    [Fact]
    public void Without_a_range_the_areas_fill_a_box_round_the_demand()
    {
        var areas = Solver.ServiceAreas(Open with { Existing = [new(8, 5)] }, [new(2, 5)]);
        Assert.All(areas, area => Assert.Equal(13 * 6.5, area.Area, 0.05));
        Assert.Equal(13 * 13, areas.Sum(area => area.Area), 1e-9);
        Assert.True(areas[1].Contains(new Point(9, 0)));
    }

    [Fact]
    public void Travel_runs_to_the_site()
    {
        Metric eastwards = Metric.Ball([new(4, 0), new(0, 1), new(-1, 0), new(0, -1)]);
        var area = Solver.ServiceAreas(Open with { Metric = eastwards, Range = 1 }, [new(5, 5)])[0];
        Assert.Equal(1, area.EnvelopeInternal.MinX, 1e-9);
        Assert.Equal(6, area.EnvelopeInternal.MaxX, 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(10)]
    public void A_site_on_a_wall_has_its_area_on_the_side_that_it_serves(double demandAt)
    {
        Problem problem = new([new Demand(demandAt, 0)])
        {
            Barriers = [Shape.Parse("LINESTRING (5 -20, 5 20)")],
            Range = 2,
        };
        var area = Solver.ServiceAreas(problem, [new(5, 0)])[0];
        Assert.Equal(2 * Math.PI, area.Area, 0.03);
        Assert.Equal(demandAt < 5, area.Centroid.X < 5);
    }

    [Fact]
    public void Of_two_sites_in_one_place_the_first_has_the_area()
    {
        var areas = Solver.ServiceAreas(Open, [new(3, 3), new(3, 3)]);
        Assert.Equal([false, true], areas.Select(area => area.IsEmpty));
    }

    [Fact]
    public void A_prepared_map_gives_the_same_areas_on_any_threads_without_a_new_mesh()
    {
        Problem problem = Open with { Barriers = [Shape.Parse("POLYGON ((4 2, 6 2, 6 8, 4 8, 4 2))")], Range = 6 };
        Position[] sites = [new(2, 4), new(8, 7)];
        PreparedMap map = new(problem);
        var alone = Solver.ServiceAreas(problem, sites, new() { Threads = 1 });
        var prepared = map.ServiceAreas(problem, sites, new() { Threads = 3 });
        Assert.Equal(alone.Select(area => area.AsText()), prepared.Select(area => area.AsText()));
        Assert.Equal(1, map.Triangulations);
    }

    [Fact]
    public void No_site_or_one_in_a_barrier_is_refused()
    {
        Problem problem = Open with { Barriers = [Shape.Parse("POLYGON ((4 2, 6 2, 6 8, 4 8, 4 2))")] };
        Assert.Throws<InputException>(() => Solver.ServiceAreas(problem, []));
        var fault = Assert.Throws<InputException>(() => Solver.ServiceAreas(problem, [new(5, 5)]));
        Assert.Contains("inside a barrier", fault.Message, StringComparison.Ordinal);
    }
}
