using System.Xml.Linq;

namespace Varignon.IO.Tests;

/// <summary>Existing sites, ranges of counts and groups, from the command line.</summary>
public sealed class SeveralCommandTests : InFolder
{
    /// <summary>Two pairs on a line, far apart. A pair's best site is its heavier point.</summary>
    private string[] Towns =>
        ["--demand", Write("towns.csv", "name,x,y,w,side\nA,0,0,3,=west\nC,100,0,5,east\nB,2,0,1,=west\n"
            + "D,104,0,2,east\n"), "--weight", "w"];

    private string[] Outputs =>
        ["--out", PathOf("r.json"), "--out", PathOf("r.csv"), "--out", PathOf("r.geojson"), "--out", PathOf("r.gpkg")];

    [Fact]
    public void Every_output_says_who_is_served_by_which_site_and_its_load()
    {
        var run = Run(["solve", .. Towns, "--existing", Write("old.csv", "name,x,y\nMill,2,0\n"), .. Outputs]);
        var result = JsonOf("r.json");

        const string Start = "Site 1    (100, 0)\n          load 7 (64%): C, D\nSite 2    (2, 0), existing: Mill\n"
            + "          load 4 (36%): A, B\nCost      14,";
        Assert.StartsWith(Start, run.Output, StringComparison.Ordinal);
        Assert.Equal("[1,0,1,0]", result.GetProperty("servedBy").GetRawText());
        Assert.Equal(7, result.GetProperty("sites")[0].GetProperty("load").GetDouble());
        Assert.Equal(
            """{"at":[2,0],"name":"Mill","points":2,"load":4}""", result.GetProperty("existing")[0].GetRawText());
        Assert.Equal(
            """{"role":"existing","site":1,"name":"Mill","points":2,"load":4}""",
            Features("r.geojson", "existing")[0].GetProperty("properties").GetRawText());
        Assert.Equal("0,A,0,0,3,1,2,,,2,0,4", File.ReadAllLines(PathOf("r.csv"))[1]);
    }

    [Fact]
    public void Existing_sites_are_converted_from_their_own_system_and_never_overwritten()
    {
        string old = Write("old.geojson", """{"type": "Point", "coordinates": [9, 0]}""");
        string problem = Write("p.json", """
            {"crs": "EPSG:32632", "demand": [{"at": [500000, 300]}, {"at": [520000, 0]}],
            "existing": {"file": "old.geojson"}}
            """);

        Assert.Equal(300, Run("solve", problem, "--json").Json.GetProperty("value").GetDouble(), 1e-3);
        Assert.Contains(
            "is one of the inputs",
            Run("solve", problem, "--existing", Write("o.csv", "x,y\n500000,0\n"), "--out", old).Error,
            StringComparison.Ordinal);
    }

    [Fact]
    public void Existing_sites_may_have_the_coordinate_columns_of_the_demand()
    {
        var run = Run(
            "solve",
            "--demand",
            Write("t.csv", "a,b\n0,0\n50,0\n"),
            "--x",
            "a",
            "--y",
            "b",
            "--existing",
            Write("o.csv", "a,b\n3,4\n"),
            "--json");
        Assert.Equal(5, run.Json.GetProperty("value").GetDouble(), 1e-7);
    }

    [Theory]
    [InlineData("60.1,14.7", "with its axes swapped")]
    [InlineData("3,4", "far from the demand. Check")]
    public void Existing_sites_far_from_the_demand_get_a_warning(string row, string warning)
    {
        string old = Write("o.csv", $"lon,lat\n{row}\n");
        var run = Run("evaluate", "examples/depot/problem.json", "--at=14.7,60.1", "--existing", old);
        Assert.Contains(warning, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void A_range_gives_each_counts_cost_as_a_table_and_a_curve()
    {
        string[] pictures = ["--out", PathOf("r.svg"), "--out", PathOf("r.html")];
        var run = Run(["solve", .. Towns, "--facilities", "2..4", .. Outputs, .. pictures]);
        var dots = XDocument.Load(PathOf("r.svg")).Root!.Elements()
            .Where(element => element.Name.LocalName == "circle");
        var curve = dots.Take(3).Select(dot => (double)dot.Attribute("cy")!).ToList();

        Assert.Matches(@"\n +3 +2 +8 +80% +optimal", run.Output);
        var counts = JsonOf("r.json").GetProperty("counts").EnumerateArray();
        Assert.Equal([10, 2, 0], counts.Select(count => Math.Round(count.GetProperty("value").GetDouble(), 7)));
        Assert.Equal(
            ["facilities,status,value,saving", "2,optimal,10,", "3,optimal,2,8", "4,optimal,0,2"],
            File.ReadLines(PathOf("r.csv")).Select(line => string.Join(',', line.Split(',')[..4])));
        var properties = Features("r.geojson", "site").Select(site => site.GetProperty("properties"));
        Assert.Equal([2, 2, 3, 3, 3, 4, 4, 4, 4], properties.Select(site => site.GetProperty("facilities").GetInt32()));
        Assert.Equal(0.8, (curve[1] - curve[0]) / (curve[2] - curve[0]), 1e-3);
        Assert.Contains("<td>3</td><td>2</td><td>8</td>", File.ReadAllText(PathOf("r.html")), StringComparison.Ordinal);
    }

    [Fact]
    public void Groups_are_solved_apart_and_their_points_keep_their_numbers()
    {
        var run = Run(["solve", .. Towns, "--by", "side", .. Outputs]);
        var east = JsonOf("r.json").GetProperty("groups")[1];

        Assert.Matches(@"\n=west +2 +2 +optimal +\(0, 0\)\neast +2 +8 +optimal +\(100, 0\)\n", run.Output);
        Assert.Equal(
            ("east", "[1,3]"), (east.GetProperty("group").GetString(), east.GetProperty("demand").GetRawText()));
        Assert.Equal(
            ["'=west,0,A", "east,1,C", "'=west,2,B", "east,3,D"],
            File.ReadLines(PathOf("r.csv")).Skip(1).Select(line => string.Join(',', line.Split(',')[..3])));
        Assert.Equal(
            """{"role":"route","group":"east","point":3,"name":"D","weight":2,"distance":4,"site":0}""",
            Features("r.geojson", "route")[^1].GetProperty("properties").GetRawText());
    }

    [Fact]
    public void A_groups_warning_names_the_group_and_the_point_and_a_group_without_a_site_exits_3()
    {
        var run = Run(
            "solve",
            "--demand",
            Write("t.csv", "x,y,w,g\n0,0,-1,a\n9,9,1,b\n5,1,1,b\n"),
            "--weight",
            "w",
            "--by",
            "g",
            "--barriers",
            "POLYGON ((4 0, 6 0, 6 4, 4 4, 4 0))");

        Assert.Equal(3, run.Exit);
        Assert.Contains("2 groups: 1 unbounded, 1 optimal.", run.Output, StringComparison.Ordinal);
        Assert.StartsWith(
            "warning: In the group \"b\": demand[2] is in a barrier", run.Error, StringComparison.Ordinal);
    }
}
