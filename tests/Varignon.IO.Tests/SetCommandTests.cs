using System.Text.Json;

namespace Varignon.IO.Tests;

/// <summary>Contours, optimal sets and local optima, from the command line.</summary>
public sealed class SetCommandTests : InFolder
{
    /// <summary>One point under l1. The sites that cost at most 10 + r are a diamond of area 2 r².</summary>
    private string Diamond => Write("diamond.json", """{"metric": "l1", "demand": [{"at": [0, 0], "addend": 10}]}""");

    [Fact]
    public void Levels_are_costs_or_margins_and_one_under_the_optimum_is_empty()
    {
        var run = Run("contours", Diamond, "--levels", "13,20%", "--levels=9", "--json");

        Assert.Equal([13, 12, 9], Numbers(run.Json.GetProperty("contours"), "value"));
        Assert.Equal([18, 8, 0], Numbers(run.Json.GetProperty("contours"), "area"));
        Assert.Equal([0, 0, 0], Numbers(run.Json.GetProperty("contours"), "error"));
        Assert.Contains("The level 9 is under the least cost, 10,", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Without_an_output_the_summary_lists_the_levels_and_says_how_to_save_them() =>
        Assert.Matches(@"\n10% +11 +2 +1 +0\n\n--out levels.geojson", Run("contours", Diamond).Output);

    [Fact]
    public void A_contour_in_degrees_is_within_its_stated_error_of_the_level()
    {
        const string Depot = "examples/depot/problem.json";
        Run("contours", Depot, "--levels", "1%,5%", "--out", PathOf("levels.geojson"), "--out", PathOf("levels.gpkg"));
        var contours = Features("levels.geojson", "contour");
        var ring = contours[0].GetProperty("geometry").GetProperty("coordinates")[0][0].EnumerateArray();
        var widest = contours[0].GetProperty("properties");
        var (level, error) = (widest.GetProperty("value").GetDouble(), widest.GetProperty("error").GetDouble());
        var west = ring.MinBy(corner => corner[0].GetDouble());

        Assert.Equal(
            [0.05, 0.01],
            contours.Select(contour => contour.GetProperty("properties").GetProperty("margin").GetDouble()));
        Assert.InRange(error, 1, 0.002 * 0.05 * level);
        var onEdge = Run("evaluate", Depot, $"--at={west.GetRawText().Trim('[', ']')}", "--json");
        Assert.Equal(level, onEdge.Json.GetProperty("value").GetDouble(), error);
        Assert.Equal(0, Run("solve", Depot, "--within", PathOf("levels.gpkg:regions")).Exit);
    }

    [Fact]
    public void The_summary_and_the_map_hold_ties_and_local_optima()
    {
        string problem = Write("p.json", """
            {"metric": "l1", "demand": [{"at": [0, 0]}, {"at": [4, 0]}],
            "forbidden": "POLYGON ((1 -1, 5 -1, 5 2, 1 2, 1 -1))"}
            """);
        string summary = Run("solve", problem, "--local-optima", "--out", PathOf("map.geojson")).Output;

        Assert.Matches(@"Ties +The best sites are a line of length 1 from \([01], 0\) to \([01], 0\)\.", summary);
        Assert.Contains("6 at (5, 0)\n", summary, StringComparison.Ordinal);
        Assert.Single(Features("map.geojson", "optimalSet"));
        var optima = Features("map.geojson", "localOptimum").Select(optimum => optimum.GetProperty("properties"));
        Assert.Equal([4, 6], optima.Select(optimum => Math.Round(optimum.GetProperty("value").GetDouble(), 9)));
    }

    [Theory]
    [InlineData("solve")]
    [InlineData("contours")]
    public void An_unbounded_problem_exits_3_and_gives_the_cure(string command)
    {
        var run = Run(command, Write("p.json", """{"demand": [{"at": [0, 0], "weight": -1}]}"""));
        Assert.Equal(3, run.Exit);
        Assert.Matches("^Status +unbounded\n.*direction.*within", run.Output);
    }

    private static IEnumerable<double> Numbers(JsonElement rows, string name) =>
        rows.EnumerateArray().Select(row => Math.Round(row.GetProperty(name).GetDouble(), 9));
}
