using System.Text.Json;
using Varignon.IO.Layers.OpenStreetMap;

namespace Varignon.IO.Tests;

/// <summary>Crossings, roads and speeds, from files and flags to the outputs.</summary>
public sealed class LinkCommandTests : InFolder
{
    private const string River = "POLYGON ((0 -99, 10 -99, 10 99, 0 99, 0 -99))";

    /// <summary>A trip of 100 km from the west to the origin.</summary>
    private string[] OneTrip =>
        ["evaluate", "--demand", Write("t.csv", "x,y\n-100,0\n"), "--unit", "km", "--at=0,0", "--json"];

    private string[] OverTheRiver =>
    [
        "evaluate", "--demand", Write("t.csv", "x,y,w\n-3,4,5\n-3,-4,2\n20,4,1\n"), "--weight", "w", "--unit", "km",
        "--barriers", River, "--at=13,4", "--crossing-toll", "wait", "--crossings",
        Write("b.csv", "name,wait,wkt\nFar,,\"LINESTRING (0 90, 10 90)\"\nOld,2,\"LINESTRING (0 0, 10 0)\"\n"),
    ];

    [Theory]
    [InlineData("50", 50.0)]
    [InlineData("30 mph", 48.28032)]
    [InlineData("5 knots", 9.26)]
    [InlineData("walk", 5.0)]
    [InlineData("none", 130.0)]
    [InlineData("DE:urban", 50.0)]
    [InlineData("DE:zone:30", 30.0)]
    [InlineData("70;50", 50.0)]
    [InlineData("signals", null)]
    public void A_maxspeed_is_read_as_it_is_written(string text, double? speed) =>
        Assert.Equal(speed, OsmTravel.MaxSpeed(text) is { } read ? Math.Round(read, 9) : null);

    [Theory]
    [InlineData("yes", "", 10, 100)]
    [InlineData("1", "", 10, 100)]
    [InlineData("-1", "", 100, 10)]
    [InlineData("no", "roundabout", 10, 10)]
    [InlineData("", "roundabout", 10, 100)]
    [InlineData("reversible", "", 10, 10)]
    public void A_oneway_value_gives_the_direction(string value, string junction, double along, double against)
    {
        Assert.Equal((along, against), (Trip("-100 0, 0 0"), Trip("0 0, -100 0")));

        double Trip(string line)
        {
            string roads = Write("r.csv", $"oneway,junction,wkt\n{value},{junction},\"LINESTRING ({line})\"\n");
            var result = Run([.. OneTrip, "--roads", roads, "--road-pace", "0.1", "--one-way", "oneway"]).Json;
            Assert.Equal(value == "reversible", Codes(result).Contains("direction-assumed"));
            return Math.Round(Value(result), 9);
        }
    }

    [Theory]
    [InlineData("100", "", 60, false)]
    [InlineData("", "residential", 200, true)]
    [InlineData("signals", "", 1200, true)]
    public void Speeds_make_trips_minutes(string limit, string highway, double minutes, bool warns)
    {
        string roads = Write("r.csv", $"maxspeed,highway,wkt\n{limit},{highway},\"LINESTRING (-100 0, 0 0)\"\n");
        var result = Run([.. OneTrip, "--roads", roads, "--speed", "5", "--road-speed", "maxspeed"]).Json;

        Assert.Equal(minutes, Value(result), 1e-9);
        Assert.Equal(warns, Codes(result).Contains("speed-assumed"));
        Assert.Equal(("min", "km"), (Text(result, "unit"), Text(result, "lengthUnit")));
    }

    [Fact]
    public void A_speed_whose_pace_is_one_still_gives_minutes() => Assert.Contains(
        "100% of the weight is within 120 min",
        Run([.. OneTrip[..^1], "--speed", "60", "--range", "2h"]).Output,
        StringComparison.Ordinal);

    [Fact]
    public void Roads_without_a_pace_get_a_warning() =>
        Assert.Contains("road-pace-missing", Codes(Run([.. OneTrip, "--roads", "LINESTRING (0 0, 1 1)"]).Json));

    [Theory]
    [InlineData("--road-pace=p", "r.csv, line 2: pace is 0")]
    [InlineData("--road-pace=q", "has no column \"q\"")]
    [InlineData("--road-speed=50", "such as --speed 5")]
    [InlineData("--one-way=dir", "has a column \"dir\"")]
    [InlineData("--speed=0", "--speed: speed is 0")]
    [InlineData("--range=30min", "Give the speed over open ground")]
    [InlineData("--road-spacing=0", "is no road spacing")]
    public void Bad_links_are_refused_with_the_place_and_the_cure(string flag, string message)
    {
        var outcome = Run([.. OneTrip, "--roads", Write("r.csv", "p,wkt\n0,\"LINESTRING (0 0, 1 1)\"\n"), flag]);

        Assert.Equal(2, outcome.Exit);
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Every_output_tells_the_links_of_a_route_and_their_flows()
    {
        string[] files = ["r.json", "r.csv", "r.geojson", "r.gpkg"];
        var outcome = Run([.. OverTheRiver, .. files.Select(file => "--out=" + PathOf(file))]);

        Assert.Contains("(Old): weight 7 in 2 trips", outcome.Output, StringComparison.Ordinal);
        Assert.Equal((7 * 22) + 7, Value(JsonOf("r.json")), 1e-9);
        var flows = JsonOf("r.json").GetProperty("links").EnumerateArray();
        Assert.Equal([0, 7], flows.Select(link => link.GetProperty("weight").GetDouble()));
        Assert.Equal("crossings[1]", JsonOf("r.json").GetProperty("routes")[0].GetProperty("links")[0].GetString());
        Assert.Equal("crossings[1]", Text(Features("r.geojson", "route")[1].GetProperty("properties"), "links"));
        Assert.Equal(2, Features("r.geojson", "crossing")[1].GetProperty("properties").GetProperty("trips").GetInt32());
        var lastCells = File.ReadLines(PathOf("r.csv")).Select(row => row.Split(',')[^1]);
        Assert.Equal(["links", "crossings[1]", "crossings[1]", ""], lastCells);
        string[] again = [.. OverTheRiver[..^3], "toll", "--crossings", PathOf("r.gpkg") + ":links", "--json"];
        Assert.Equal((7 * 22) + 7, Value(Run(again).Json), 1e-9);
    }

    [Fact]
    public void In_degrees_a_road_gains_no_vertex_and_a_far_one_keeps_its_index()
    {
        var problem = ProblemFile.Read(Write("p.json", """
            {"crs": "EPSG:4326", "demand": [{"at": [10, 60]}, {"at": [20, 60]}],
             "roads": ["LINESTRING (-170 -60, -171 -60)", "LINESTRING (10 60, 20 60)", "LINESTRING (20 60, 20 65)"]}
            """)).Problem;

        Assert.Equal([0, 2, 2], problem.Roads.Select(road => road.Geometry.NumPoints));
        Assert.Equal(problem.Roads[1].Geometry.Coordinates[1], problem.Roads[2].Geometry.Coordinates[0]);
        Assert.Equal(1, problem.RoadSnap);
    }

    [Fact]
    public void The_ground_value_takes_a_link_at_its_pace_and_leaves_its_toll()
    {
        string path = Write("p.json", """
            {"crs": "EPSG:4326", "speed": 6, "demand": [{"at": [-5, 0]}, {"at": [0, 30], "weight": 0}],
             "crossings": {"shape": "LINESTRING (-5 0, 5 0)", "speed": 60, "toll": 500}}
            """);
        const double KilometresOfEquator = 6378.137 * Math.PI / 18;

        var projection = Run("evaluate", path, "--at=5,0", "--json").Json.GetProperty("projection");

        Assert.Equal(KilometresOfEquator + 500, projection.GetProperty("groundValue").GetDouble(), 1e-4);
    }

    [Fact]
    public void A_written_problem_keeps_its_links_and_its_speed()
    {
        var first = ProblemFile.Read(Write("p.json", """
            {"unit": "ft", "speed": "3 mph", "demand": [{"at": [0, 0]}], "roadSpacing": "1 yd", "roadSnap": 0,
             "crossings": {"shape": "LINESTRING (0 0, 1 0)", "name": "Ferry", "toll": 4, "oneWay": true},
             "roads": {"shape": "LINESTRING (0 0, 9 9)", "speed": "30 mph"}}
            """));
        using (var file = File.Create(PathOf("q.json")))
        {
            Problems.ProblemWriter.Write(file, first);
        }

        var problem = ProblemFile.Read(PathOf("q.json")).Problem;

        Assert.Equal(1 / 264.0, problem.GroundPace, 1e-15);
        Assert.Equal(0.1, problem.Roads[0].Pace, 1e-15);
        Assert.Equal(3, problem.RoadSpacing!.Value, 1e-12);
        Assert.Equal(0, problem.RoadSnap);
        Assert.True(problem.Crossings is [{ Name: "Ferry", Toll: 4, OneWay: true }]);
    }

    private static double Value(JsonElement result) => result.GetProperty("value").GetDouble();

    private static string? Text(JsonElement json, string field) => json.GetProperty(field).GetString();

    private static List<string?> Codes(JsonElement result) =>
        [.. result.GetProperty("notices").EnumerateArray().Select(notice => Text(notice, "code"))];
}
