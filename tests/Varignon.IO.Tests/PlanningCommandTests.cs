using Varignon.IO.Outputs;

namespace Varignon.IO.Tests;

/// <summary>What summaries, documents, maps and tables say of proofs, coverage, candidates and capacities.</summary>
public sealed class PlanningCommandTests : InFolder
{
    /// <summary>Shuts D in.</summary>
    private const string Fence = "LINESTRING (103 -1, 105 -1, 105 1, 103 1, 103 -1)";

    private string[] Towns =>
    [
        "--demand", Write("towns.csv", "name,x,y,w,side\nA,0,0,3,w\nB,2,0,1,w\nC,100,0,4,e\nD,104,0,2,e\n"),
        "--weight", "w", "--crs", "planar",
    ];

    private string[] Plots => ["--candidates", Write("plots.csv", "name,x,y\nFar,50,50\nMill,1,0\nDock,101,0\n")];

    private string[] Outputs =>
        ["--out", PathOf("r.json"), "--out", PathOf("r.csv"), "--out", PathOf("r.geojson"), "--out", PathOf("r.gpkg")];

    [Theory]
    [InlineData(1e-4, "0.01%", "0.01%")]
    [InlineData(1.01e-4, "0.011%", "0.01%")]
    [InlineData(0.0999, "10%", "9.9%")]
    public void Shares_are_rounded_to_the_side_that_stays_true(double share, string up, string down) =>
        Assert.Equal((up, down), (Phrases.PercentUp(share), Phrases.PercentDown(share)));

    [Fact]
    public void Almost_everybody_is_not_called_everybody() =>
        Assert.Equal(("99.99%", "100%"), (Phrases.Covered(0.999999), Phrases.CoveredAtMost(0.999999)));

    [Theory]
    [InlineData("--facilities=2", "no two sites cost")]
    [InlineData("--facilities=2..3", "no three sites cost")]
    public void Several_sites_state_their_proof_in_words(string count, string proof) =>
        Assert.Matches(proof + @" ([0-9.]+% )?less", Run(["solve", .. Towns, count]).Output);

    [Fact]
    public void Groups_state_their_proof_in_the_table_and_the_document()
    {
        Says(Run(["solve", .. Towns, "--facilities=2", "--by=side", .. Outputs]), "no two sites cost less");
        var first = JsonOf("r.json").GetProperty("groups")[0];
        Assert.Equal("no two sites cost less", first.GetProperty("proof").GetString());
    }

    [Fact]
    public void Chosen_candidates_are_named_and_compared_with_free_sites()
    {
        var run = Run(["solve", .. Towns, .. Plots, "--facilities=2", .. Outputs]);

        // The candidates cost 14, and sites on A and C cost 10.
        Says(run, "(1, 0), Mill", "no two candidates cost", "free sites would save 28% to 29% of the cost");
        Assert.Equal(
            """{"at":[101,0],"candidate":2,"name":"Dock","points":2,"load":6}""",
            JsonOf("r.json").GetProperty("sites")[1].GetRawText());
        Assert.Equal(["Mill", "Mill", "Dock", "Dock"], Column("site_name"));
    }

    [Fact]
    public void Free_sites_are_not_sought_after_an_interrupt_or_beside_costs_of_the_candidates()
    {
        var interrupted = Run(["solve", .. Towns, .. Plots], interactive: false, interrupted: true);
        var priced = Run(["solve", .. Towns, "--candidates", Write("c.csv", "x,y,cost\n1,0,5\n")]);
        Assert.Equal((0, 0), (interrupted.Exit, priced.Exit));
        Assert.DoesNotContain("free sites", interrupted.Output + priced.Output, StringComparison.Ordinal);
    }

    [Fact]
    public void A_cost_is_split_into_travel_and_opening() => Says(
        Run(["solve", .. Towns, .. Plots, "--site-cost=20"]),
        "Sites     2 new sites",
        "Travel costs 14, and opening the sites 40.",
        "The average trip is 1.4.");

    [Fact]
    public void Loads_show_against_capacities()
    {
        var run = Run(["solve", .. Towns, .. Plots, "--facilities=2", "--capacity=8", .. Outputs]);
        Says(run, "load 6 of 8 (75% full)");
        Assert.Equal(8, JsonOf("r.json").GetProperty("sites")[0].GetProperty("capacity").GetDouble());
        Assert.Equal(["8", "8", "8", "8"], Column("site_capacity"));
    }

    [Fact]
    public void A_point_that_reaches_no_site_is_out_of_range_but_not_dropped()
    {
        string[] cover = ["--objective=cover", "--range=5", "--facilities=2", "--barriers", Fence];
        string[] drop = ["--stranded=drop", "--barriers", "POLYGON ((1.5 -1, 3 -1, 3 1, 1.5 1, 1.5 -1))"];
        var run = Run(["solve", .. Towns, .. cover, .. Outputs]);
        Says(run, "80% of the weight is within 5", "no two sites cover more");
        Assert.Equal(["1", "1", "1", "0"], Column("covered"));
        Assert.Equal(0.8, JsonOf("r.json").GetProperty("covered").GetDouble());
        Assert.Equal((1, 0), (Features("r.geojson", "unreached").Count, Features("r.geojson", "dropped").Count));

        // Only on request is it dropped, as a point in a barrier is.
        Run(["solve", .. Towns, .. cover, .. drop, .. Outputs]);
        Assert.Equal(["1", "", "1", ""], Column("covered"));
        Assert.Equal((0, 2), (Features("r.geojson", "unreached").Count, Features("r.geojson", "dropped").Count));
    }

    [Theory]
    [InlineData("--at=100,0")]
    [InlineData("--at=100,0", "--at=-50,0")]
    public void A_cut_off_point_is_not_covered_by_being_moved_or_by_crossing(params string[] sites)
    {
        Says(Run(["evaluate", .. Towns, .. sites, "--range=5", "--barriers", Fence, .. Outputs]), "40% of the weight");
        Assert.Equal(["0", "0", "1", "0"], Column("covered"));
    }

    [Theory]
    [InlineData("solve", "--objective=fewest", "--range=5", "--share=60%")]
    [InlineData("solve", "--site-cost=1000")]
    [InlineData("evaluate", "--site-cost=1000")]
    public void No_new_site_is_an_answer_where_the_count_is_chosen(params string[] question)
    {
        Says(Run([.. question, .. Towns, "--existing", Write("o.csv", "x,y\n100,0\n"), .. Outputs]), "no new site");
        Assert.Equal("[0,0,0,0]", JsonOf("r.json").GetProperty("servedBy").GetRawText());
        Assert.Single(Features("r.geojson", "existing"));
    }

    [Fact]
    public void A_range_of_counts_gives_the_coverage_curve()
    {
        var run = Run(["solve", .. Towns, "--objective=cover", "--range=5", "--facilities=1..2", .. Outputs]);
        Assert.Matches(@"\n +1 +4 +60% +optimal .*\n +2 +0 +4 +100% +optimal", run.Output);
        Assert.Equal(["0.6", "1"], Column("covered"));
    }

    [Theory]
    [InlineData("median", true)]
    [InlineData("center", true)]
    [InlineData("cover", false)]
    [InlineData("fewest", false)]
    public void Only_a_cost_of_routes_has_a_ground_value(string objective, bool has)
    {
        string towns = Write("t.csv", "lon,lat\n9.1,50.1\n9.3,50.1\n");
        string[] files = ["--demand", towns, "--candidates", towns];
        var result = Run(["solve", .. files, "--range=50km", "--objective", objective, "--json"]).Json;
        Assert.Equal(has, result.GetProperty("projection").TryGetProperty("groundValue", out _));
        Assert.Matches(@"^\[9\.[13],50\.1\]$", result.GetProperty("sites")[0].GetProperty("at").GetRawText());
    }

    private static void Says(Outcome run, params string[] phrases)
    {
        Assert.True(run.Exit == 0, run.Error);
        Assert.All(phrases, phrase => Assert.Contains(phrase, run.Output, StringComparison.Ordinal));
    }

    private string[] Column(string name)
    {
        string[][] rows = [.. File.ReadLines(PathOf("r.csv")).Select(line => line.Split(','))];
        return [.. rows.Skip(1).Select(row => row[Array.IndexOf(rows[0], name)])];
    }
}
