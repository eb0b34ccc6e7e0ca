using System.Text.Json;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Tests;

public sealed class MatrixCommandTests : InFolder
{
    private const string Wall = "LINESTRING (0 -9, 0 4)", Lake = "POLYGON ((-1 -9, 1 -9, 1 4, -1 4, -1 -9))";

    private string Towns => Write("towns.csv", "name,x,y\n\"Mill, Old\",-3,0\n=Inn,3,0\n");

    [Theory]
    [InlineData("from,to,distance\n\"Mill, Old\",\"Mill, Old\",0\n\"Mill, Old\",'=Inn,10\n"
        + "'=Inn,\"Mill, Old\",10\n'=Inn,'=Inn,0\n")]
    [InlineData("from,\"Mill, Old\",'=Inn\n\"Mill, Old\",0,10\n'=Inn,10,0\n", "--wide")]
    public void The_table_is_long_or_wide_and_names_stay_text(string table, params string[] flags) =>
        Assert.Equal(table, Planar(["matrix", "--from", Towns, "--barriers", Wall, .. flags]).Output);

    [Theory]
    [InlineData("drop", "[[4,null],[null,null]]", "no-way")]
    [InlineData("move", "[[4,2],[4,2]]", "pair-ends-moved")]
    public void Stranded_ends_are_dropped_or_moved_pair_by_pair(string rule, string rows, string code)
    {
        string ends = Write("ends.csv", "x,y\n-3,-4\n0,0\n");
        string starts = Write("starts.csv", "x,y\n-3,0\n3,0\n");
        string halves = "MULTIPOLYGON (((-9 -9, -1 -9, -1 9, -9 9, -9 -9)), ((1 -9, 9 -9, 9 9, 1 9, 1 -9)))";
        var json = Planar("matrix", "--from", starts, "--to", ends, "--enclosure", halves, "--stranded", rule, "--json")
            .Json;
        var found = json.GetProperty("distances").Deserialize<double?[][]>()!;

        // A start that is cut off comes to (-1, 0), which is the root of 20 from the first end.
        Assert.Equal(rows, JsonSerializer.Serialize(found.Select(row => row.Select(Whole))));
        Assert.Equal(code, Assert.Single(json.GetProperty("notices").EnumerateArray()).GetProperty("code").GetString());
        Assert.Equal(["1", "2"], json.GetProperty("to").EnumerateArray().Select(name => name.GetString()));

        static double? Whole(double? value) => value is { } number ? Math.Round(number) : null;
    }

    [Theory]
    [InlineData("--stranded", "error", "from \"Mill, Old\" to \"1\"")]
    [InlineData("--out", "matrix.svg", "not of a kind that matrix writes")]
    public void Faults_are_refused_with_their_cause(string flag, string value, string words)
    {
        string ends = Write("ends.csv", "x,y\n0,0\n");
        var run = Planar("matrix", "--from", Towns, "--to", ends, "--barriers", Lake, flag, value);

        Assert.Equal(2, run.Exit);
        Assert.Contains(words, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void No_output_replaces_the_ends()
    {
        string ends = Write("ends.csv", "x,y\n0,0\n");

        Assert.Equal(2, Planar("matrix", "--from", Towns, "--to", ends, "--out", ends).Exit);
        Assert.Equal("x,y\n0,0\n", File.ReadAllText(ends));
    }

    [Fact]
    public void Both_commands_save_their_routes()
    {
        string pairs = Write("pairs.csv", "x1,y1,x2,y2\n1,1,,\n-3,0,3,0\n");
        Planar("distances", "--pairs", pairs, "--barriers", Wall, "--out", PathOf("pairs.geojson"));
        string[] outputs = ["--out", PathOf("all.geojson"), "--out", PathOf("all.gpkg")];
        Assert.Equal(0, Planar(["matrix", "--from", Towns, "--barriers", Wall, .. outputs]).Exit);

        var route = Assert.Single(Features("pairs.geojson", "route"));
        Assert.Equal(2, route.GetProperty("properties").GetProperty("pair").GetInt32());
        Assert.Equal("[[-3,0],[0,4],[3,0]]", Corners(route));
        Assert.Equal("[[3,0],[0,4],[-3,0]]", Corners(Features("all.geojson", "route")[2]));

        static string Corners(JsonElement line) => line.GetProperty("geometry").GetProperty("coordinates").GetRawText();
    }

    [Fact]
    public void A_one_way_bridge_is_taken_one_way_and_named_and_speed_gives_minutes()
    {
        string problem = Write("problem.json", $$"""
            {"crs": "planar", "unit": "km", "speed": 30, "barriers": ["{{Wall}}"],
             "crossings": [{"shape": "LINESTRING (-1 0, 1 0)", "toll": 1, "oneWay": true}]}
            """);
        string pairs = Write("pairs.csv", "x1,y1,x2,y2\n-3,0,3,0\n3,0,-3,0\n");
        var matrix = Run("matrix", problem, "--from", Towns, "--json", "--out", PathOf("all.geojson")).Json;
        var alone = Run("distances", problem, "--pairs", pairs, "--json", "--out", PathOf("pairs.geojson")).Json;

        Assert.Equal("[[0,13],[20,0]]", JsonSerializer.Serialize(matrix.GetProperty("distances")));
        Assert.Equal("[13,20]", JsonSerializer.Serialize(alone.GetProperty("distances")));
        Assert.Equal(["", "crossings[0]", "", ""], Links("all.geojson"));
        Assert.Equal(["crossings[0]", ""], Links("pairs.geojson"));

        IEnumerable<string?> Links(string file) =>
            Features(file, "route").Select(route => route.GetProperty("properties").GetProperty("links").GetString());
    }

    [Theory]
    [InlineData(7)]
    [InlineData(20)]
    public void In_degrees_a_cell_is_measured_on_the_ellipsoid_as_its_pair_is(int spread)
    {
        string[] places = [$"{-spread},45", $"{spread},44", $"{spread},{45 + spread}", $"1,{45 - spread}"];
        string towns = Write("towns.csv", $"lon,lat\n{string.Join('\n', places)}\n");
        var rows = places.SelectMany(from => places.Select(to => $"{from},{to}\n"));
        string pairs = Write("pairs.csv", $"lon1,lat1,lon2,lat2\n{string.Concat(rows)}");
        string[] flags = ["--barriers", "LINESTRING (3 41, 3 50)", "--crs", "EPSG:4326", "--json"];
        var cells = Run(["matrix", "--from", towns, .. flags]).Json.GetProperty("distances").Deserialize<double[][]>()!;
        var document = Run(["distances", "--pairs", pairs, .. flags]).Json;
        var alone = document.GetProperty("distances").Deserialize<double[]>()!;

        Assert.Equal(16, alone.Length);
        Assert.All(alone.Zip(cells.SelectMany(row => row)), p => Assert.Equal(p.First, p.Second, 1e-5 * p.First));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(45)]
    [InlineData(80)]
    public void The_series_measures_a_leg_as_the_geodesic_does(int latitude)
    {
        var map = new WorkingProjection(CoordinateSystem.Degrees, new([new Demand(10, latitude)]));
        var (legs, random) = (new GroundLegs(map), new Random(latitude));
        for (int k = 0; k < 2000; k++)
        {
            var (from, to) = (Place(), Place());
            Assert.Equal(map.GroundRatio([from, to]), legs.Length(from, to) / from.DistanceTo(to), 1e-5);
        }

        Position Place()
        {
            var (sin, cos) = Math.SinCos(Math.Tau * random.NextDouble());
            double radius = 1e6 * Math.Cbrt(random.NextDouble());
            return new(radius * cos, radius * sin);
        }
    }

    private static Outcome Planar(params string[] arguments) => Run([.. arguments, "--crs", "planar"]);
}
