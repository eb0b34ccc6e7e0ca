using System.Text.Json;

namespace Varignon.IO.Tests;

public sealed class CommandTests : InFolder
{
    private const string Depot = "examples/depot/problem.json";

    /// <summary>Two points on either side of a wall. The way round its nearer end is 5 + 5.</summary>
    private string Wall => Write("wall.json", """
        {"objective": "center", "demand": [{"at": [-3, 0], "name": "West"}, {"at": [3, 0]}],
        "barriers": "LINESTRING (0 -9, 0 4)"}
        """);

    public static TheoryData<string> Examples =>
        [.. Directory.GetFiles("examples", "*.json", SearchOption.AllDirectories)];

    [Theory]
    [MemberData(nameof(Examples))]
    public void Every_example_solves(string example)
    {
        var run = Run("solve", example, "--out", PathOf("map.geojson"));
        Assert.True(run.Exit == 0, run.Error);
        Assert.Contains("Status", run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void The_summary_says_where_what_it_costs_and_how_sure_that_is()
    {
        var run = Run("solve", Wall);
        Assert.Equal((0, ""), (run.Exit, run.Error));
        const string Start = "Site      (0, 4)\nCost      5, the largest distance over 2 points\n"
            + "Status    optimal: no site costs less than ";
        Assert.StartsWith(Start, run.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Flags_win_over_the_problem_file()
    {
        var median = Run("solve", Wall, "--objective", "median", "--metric", "l1", "--json");
        Assert.Equal(14, median.Json.GetProperty("value").GetDouble(), 1e-6);
        var curved = Run("solve", Wall, "--barriers", "LINESTRING (9 0, 9 1)", "--metric", """{"p": 3}""", "--json");
        Assert.Equal(3, curved.Json.GetProperty("value").GetDouble(), 1e-6);
    }

    [Fact]
    public void A_site_in_degrees_evaluates_to_the_solved_value_and_its_routes_add_up_to_it()
    {
        var solved = Run("solve", Depot, "--json", "--out", PathOf("map.geojson"), "--out", PathOf("result.json"));
        double value = solved.Json.GetProperty("value").GetDouble();
        string at = solved.Json.GetProperty("sites")[0].GetProperty("at").GetRawText().Trim('[', ']');
        var evaluated = Run("evaluate", Depot, "--at", at, "--json").Json;
        var features = JsonElement.Parse(File.ReadAllText(PathOf("map.geojson"))).GetProperty("features")
            .EnumerateArray();
        var routes = features.Skip(1).Select(f => f.GetProperty("properties"));

        Assert.Equal(solved.Output, File.ReadAllText(PathOf("result.json")));
        Assert.Equal(value, evaluated.GetProperty("value").GetDouble(), 1e-10 * value);
        Assert.Equal(16, evaluated.GetProperty("distances").GetArrayLength());
        Assert.Equal(
            value,
            routes.Sum(route => route.GetProperty("weight").GetDouble() * route.GetProperty("distance").GetDouble()),
            1e-10 * value);
    }

    [Fact]
    public void Evaluate_takes_negative_coordinates_and_names_the_longest_trip()
    {
        Assert.Contains(
            "The longest trip is 10, from demand[1].",
            Run("evaluate", Wall, "--at", "-3,0").Output,
            StringComparison.Ordinal);
        Assert.Contains(
            "The longest trip is 10, from West.", Run("evaluate", Wall, "--at=3,0").Output, StringComparison.Ordinal);
    }

    [Fact]
    public void Distances_adds_a_column_that_is_empty_where_there_is_no_way()
    {
        string pairs = Write("pairs.csv", "trip,x1,y1,x2,y2\n\"a, b\",-3,0,3,0\nc,-3,0,20,0\n");
        var run = Run(
            "distances",
            Wall,
            "--pairs",
            pairs,
            "--enclosure",
            "MULTIPOLYGON (((-9 -20, 9 -20, 9 9, -9 9, -9 -20)), ((19 -1, 22 -1, 19 2, 19 -1)))");

        Assert.Equal((0, "trip,x1,y1,x2,y2,distance\n\"a, b\",-3,0,3,0,10\nc,-3,0,20,0,\n"), (run.Exit, run.Output));
        Assert.StartsWith("warning: ", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_empty_feasible_region_exits_3_with_a_message()
    {
        var run = Run(
            "solve",
            Wall,
            "--within",
            "POLYGON ((5 5, 6 5, 6 6, 5 5))",
            "--forbidden",
            "POLYGON ((1 0, 9 0, 9 20, 1 9, 1 0))",
            "--json");
        Assert.Equal((3, "infeasible"), (run.Exit, run.Json.GetProperty("status").GetString()));
        Assert.NotEmpty(run.Json.GetProperty("message").GetString()!);
    }

    [Fact]
    public void Ctrl_C_gives_the_best_site_so_far()
    {
        var run = Run(["solve", Depot, "--json"], interactive: false, interrupted: true);
        Assert.Equal(
            (0, "feasible", 1),
            (run.Exit, run.Json.GetProperty("status").GetString(), run.Json.GetProperty("sites").GetArrayLength()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Progress_shows_on_a_terminal_only(bool interactive) =>
        Assert.Equal(
            interactive,
            Run(["solve", Depot], interactive, interrupted: false).Error.Contains("bound", StringComparison.Ordinal));

    [Theory]
    [InlineData("solve", "There is no demand")]
    [InlineData("slove", "Did you mean \"solve\"?")]
    [InlineData("solve @ --wieght=w", "Did you mean \"--weight\"?")]
    [InlineData("solve @ --weight w", "has no columns")]
    [InlineData("solve @ --weight", "--weight")]
    [InlineData("solve @ other.json", "Give one problem file")]
    [InlineData("solve @ --metric l0.5", "--metric: p is 0.5")]
    [InlineData("solve @ --time-limit soon", "--time-limit is \"soon\"")]
    [InlineData("solve @ --time-limit -1", "negative")]
    [InlineData("solve @ --threads 0", "threads is 0")]
    [InlineData("solve @ --out @", "is one of the inputs")]
    [InlineData("solve @ --out site.doc", "End its name in .geojson")]
    [InlineData("solve @ --out nowhere/site.json", "a folder that exists")]
    [InlineData("solve examples/depot/lakes.geojson", "not a problem file")]
    [InlineData("solve --demand examples", "is a folder")]
    [InlineData("evaluate @", "no site to evaluate")]
    [InlineData("evaluate @ --at 3", "--at is \"3\"")]
    [InlineData("contours @ --levels 12,000", "--levels is \"12,000\"")]
    [InlineData("contours @ --levels=-1%", "--levels is \"-1%\"")]
    [InlineData("contours @ --out levels.svg", "draws no picture")]
    [InlineData("contours @ --size 2x1", "a facility with a shape")]
    [InlineData("contours @ --facilities 2", "several or existing")]
    [InlineData("solve @ --criterion 1", "only one criterion")]
    [InlineData("solve @ --criterion 1 --criterion centre:1", "Did you mean \"center\"?")]
    [InlineData("solve @ --criterion 1 --criterion center:", "Give a column or a weight")]
    [InlineData(
        "solve --demand examples/depot/towns.csv --criterion 1 --criterion populaton", "Did you mean \"population\"?")]
    [InlineData("solve @ --size 8", "--size is \"8\"")]
    [InlineData("solve @ --size 8x0", "above 0")]
    [InlineData("solve @ --door 1,0", "--door needs a facility with a shape")]
    [InlineData("solve @ --size 8x4 --door 1,1", "--door: The facility's server is not on")]
    [InlineData("solve @ --size 8x4 --rotations 0,,90", "--rotations is")]
    [InlineData(
        "solve @ --size 8x4 --facilities 2", "Several facilities cannot be combined with a facility with a shape")]
    [InlineData("solve @ --facilities 8..1", "a rising range")]
    [InlineData("solve @ --facilities 1..3 --by g", "cannot be combined with --by")]
    [InlineData("solve @ --facilities 1..3 --criterion 1 --criterion center:1", "cannot be combined with criteria")]
    [InlineData("solve @ --by g", "has no columns")]
    [InlineData("solve @ --by g --out map.html", "cannot be combined with --by")]
    [InlineData("evaluate @ --at 1,1 --facilities 1..3", "evaluate takes no range")]
    [InlineData("distances @ --pairs examples/depot/towns.csv", "x1, y1, x2, y2")]
    public void Bad_input_exits_2_with_one_line_that_names_the_cause(string line, string message)
    {
        var run = Run([.. line.Split(' ').Select(word => word == "@" ? Wall : word)]);
        Assert.Equal((2, ""), (run.Exit, run.Output));
        Assert.Contains(message, Assert.Single(run.Error.TrimEnd().Split('\n')), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "p.json is empty")]
    [InlineData("""{"demand": {"file": "data\places.csv"}}""", "Write each backslash twice")]
    public void A_problem_file_that_is_no_JSON_gets_its_own_cure(string content, string cure) =>
        Assert.Contains(cure, Run("solve", Write("p.json", content)).Error, StringComparison.Ordinal);

    [Theory]
    [InlineData("solve")]
    [InlineData("evaluate")]
    [InlineData("contours")]
    [InlineData("distances")]
    public void Help_shows_examples(string command) => Assert.Contains(
        $"Examples:\n  varignon {command} ",
        Run(command, "--help").Output.ReplaceLineEndings("\n"),
        StringComparison.Ordinal);
}
