using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class DemandFeatureTests : ReaderTest
{
    private const string Multipoints = "name,w,zone,wkt\nA,2,N,\"MULTIPOINT (1 1, 2 2)\"\nB,3,S,POINT (3 3)\n";
    private const string Map = "w,radius,wkt\n2,,POINT (9 9)\n,,\"POLYGON ((0 0, 2 0, 2 2, 0 0))\"\n";

    [Fact]
    public void Each_point_of_a_multipoint_is_demand_with_the_columns_of_its_feature()
    {
        string table = Write("t.csv", Multipoints);
        var spec = new ProblemSpec { DemandFile = table, WeightColumn = "w", GroupColumn = "zone" };
        var scenario = spec.Load();
        Demand[] expected = [new(1, 1, 2, name: "A"), new(2, 2, 2, name: "A"), new(3, 3, 3, name: "B")];
        Assert.Equal(expected, scenario.Problem.Demand);
        Assert.Equal("N N S", string.Join(' ', scenario.GroupKeys!));
    }

    [Fact]
    public void Each_point_of_a_multipoint_is_an_existing_site()
    {
        string sites = Write("t.csv", Multipoints);
        var problem = Load(new() { Demand = [new(0, 0)], ExistingFiles = [new("", null, sites)] });
        Assert.Equal([new(1, 1), new(2, 2), new Position(3, 3)], problem.Existing);
    }

    [Fact]
    public void A_line_among_points_counts_halfway_along_but_lines_alone_are_refused()
    {
        const string Line = "name,wkt\nA,\"LINESTRING (0 0, 1 0, 1 5)\"\n";
        Assert.Equal(new Position(1, 2), DemandOf(Write("t.csv", Line + "B,POINT (3 3)\n"))[0].At);
        AssertWarning("halfway along 1 line");
        Refuses(() => DemandOf(Write("t.csv", Line)), "holds only lines");
    }

    [Fact]
    public void A_file_that_is_also_the_barriers_gives_only_its_points_as_demand()
    {
        string map = Write("t.csv", Map);
        var problem = Load(new() { DemandFile = map, WeightColumn = "w", Barriers = [new("", null, map)] });
        Assert.Equal((new Demand(9, 9, 2), 1), (problem.Demand.Single(), problem.Barriers.Count));
        Assert.Equal(2, DemandOf(map).Count);
    }

    [Fact]
    public void A_drawing_that_is_also_the_barriers_gives_only_its_points_as_demand()
    {
        string plan = Write("p.dxf", Samples.Drawing("0 POINT 10 9 0 CIRCLE 40 1"));
        var problem = Load(new() { DemandFile = plan, Barriers = [new("", null, plan)] });
        Assert.Equal((new Demand(9, 0), 1), (problem.Demand.Single(), problem.Barriers.Count));
    }
}
