namespace Varignon.IO.Tests;

public sealed class FacilityCommandTests : InFolder
{
    /// <summary>A corridor 5 wide, with a point at its western end.</summary>
    private string Corridor => Write(
        "hall.json",
        """{"metric": "l1", "demand": [{"at": [0, 0]}], "enclosure": "POLYGON ((0 0, 30 0, 30 5, 0 5, 0 0))"}""");

    [Fact]
    public void Flags_make_the_same_facility_as_a_problem_file()
    {
        string stated = Write("stated.json", File.ReadAllText(Corridor)[..^1] + """
            , "facility": {"shape": "POLYGON ((0 0, 8 0, 8 4, 0 4, 0 0))",
                           "server": [7, 0], "rotations": [0, 90], "clearance": 0.25}}
            """);
        var run = Run(
            "solve",
            Corridor,
            "--size",
            "8x4",
            "--door",
            "7,0",
            "--rotations",
            "0,90",
            "--facility-clearance",
            "0.25",
            "--json");

        Assert.Equal(7.5, run.Json.GetProperty("value").GetDouble(), 1e-7);
        Assert.Equal(
            Run("solve", stated, "--json").Json.GetProperty("sites").GetRawText(),
            run.Json.GetProperty("sites").GetRawText());
        Assert.Equal(
            7, Run("solve", stated, "--facility-clearance", "0", "--json").Json.GetProperty("value").GetDouble(), 1e-7);
        Assert.Equal(3, Run("solve", stated, "--rotations", "90").Exit);
    }

    [Fact]
    public void A_priced_placement_has_its_rotation_and_footprint_in_every_output()
    {
        var run = Run(
            "evaluate",
            Corridor,
            "--size",
            "8x4",
            "--at=10,4",
            "--rotation",
            "180",
            "--out",
            PathOf("f.geojson"),
            "--out",
            PathOf("f.csv"));

        const string Start = "Site      (10, 4), the door; turned by 180 degrees\nFootprint (14, 4), (6, 4), (6, 0), "
            + "(14, 0)\nCost      14,";
        Assert.StartsWith(Start, run.Output, StringComparison.Ordinal);
        var footprint = Assert.Single(Features("f.geojson", "footprint"));
        Assert.Equal(180, footprint.GetProperty("properties").GetProperty("rotation").GetDouble());
        Assert.EndsWith(
            ",site_rotation\n0,,0,0,1,0,14,,,10,4,1,180\n",
            File.ReadAllText(PathOf("f.csv")),
            StringComparison.Ordinal);
    }

    [Fact]
    public void A_placement_that_collides_says_with_what()
    {
        var run = Run(
            "evaluate", Corridor, "--barriers", "POLYGON ((9 1, 10 1, 10 2, 9 1))", "--size", "8x4", "--at=10,0");
        Assert.Equal(2, run.Exit);
        Assert.Contains("overlaps barriers[0]", run.Error, StringComparison.Ordinal);
    }
}
