using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class MutationTests : InFolder
{
    private static readonly string[] Splices =
        ["-1", "1e308", "NaN", "\"", "[", ")", ",", "\n", "0", "99999999999", "null", ";"];

    private const string River = """
        // A fire station with the shortest worst trip, in a made-up town on a river with two bridges.
        {
          "version": 1,
          "unit": "km",
          "objective": "center",
          "demand": [
            {"name": "School", "at": [1, 8]},
            {"name": "Hospital", "at": [6, 9], "weight": 1.5}, // more urgent than the others
            {"name": "Sawmill", "at": [12, 7]},
            {"name": "Old town", "at": [2, 1]},
            {"name": "Harbour", "at": [11, 0], "addend": 0.5}  // its gate takes as long as half a kilometre
          ],
          "barriers": [
            {"name": "River", "line": [[0, 5], [1, 5]], "passages": [[3, 5], [10, 5]]},
            {"name": "Pond", "circle": [8, 7], "radius": 1},
            "POLYGON ((5 1, 8 1, 8 3, 5 3, 5 1))", // the rail yard
            "LINESTRING (2 6.5, 4 8)"              // a noise wall
          ]
        }

        """;

    [Theory]
    [InlineData("t.csv")]
    [InlineData("wkt.csv")]
    [InlineData("t.geojson")]
    [InlineData("t.json")]
    [InlineData("t.kml")]
    [InlineData("t.dxf")]
    [InlineData("t.shp")]
    [InlineData("t.dbf")]
    [InlineData("t.prj")]
    [InlineData("t.zip")]
    [InlineData("t.xlsx")]
    [InlineData("t.gpkg")]
    [InlineData("t.gpx")]
    [InlineData("t.pbf")]
    public async Task A_damaged_file_gives_a_problem_or_an_input_error(string name)
    {
        byte[] whole = Sample(name);
        var random = new Random(11);
        int refused = 0;
        for (int round = 0; round <= 300; round++)
        {
            await File.WriteAllBytesAsync(PathOf(name), round == 0 ? whole : Damage(whole, random));
            bool asDemand = round % 2 == 0;

            // The cap tells a hang from an answer, and is far above what any run takes.
            var loading = Task.Run(() => Load(name, asDemand));
            var fault = await Record.ExceptionAsync(() => loading.WaitAsync(TimeSpan.FromSeconds(60)));
            Assert.True(fault is null || (fault is InputException && round > 0), $"round {round}: {fault}");
            refused += fault is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 300);
    }

    private static byte[] Damage(byte[] whole, Random random)
    {
        int at = random.Next(whole.Length);
        return random.Next(5) switch
        {
            0 => whole[..at],
            1 => [.. whole[..at], (byte)random.Next(256), .. whole[(at + 1)..]],
            2 => [.. whole[..at], .. whole[Math.Min(whole.Length, at + random.Next(1, 20))..]],
            3 => [.. whole[..at], .. whole[random.Next(at + 1)..]],
            _ => [.. whole[..at], .. Samples.Bytes(Splices[random.Next(Splices.Length)]), .. whole[at..]],
        };
    }

    private Scenario Load(string name, bool asDemand)
    {
        string path = PathOf(name switch
        {
            "t.dbf" or "t.prj" => "t.shp",
            "t.dxf" or "t.pbf" => name + ":*",
            _ => name,
        });
        ProblemSpec spec = asDemand
            ? new() { DemandFile = path }
            : new() { Demand = [new(10, 50)], Barriers = [new("", null, path)] };
        return name == "t.json" ? ProblemFile.Read(path) : spec.Load();
    }

    private byte[] Sample(string name)
    {
        var (shp, dbf) = Samples.Shapefile();
        string river = Write("river.json", River);
        File.WriteAllBytes(PathOf("t.shp"), shp);
        File.WriteAllBytes(PathOf("t.dbf"), dbf);
        Write("t.prj", Samples.Prj);
        Write("t.csv", "Towns\nname;lon;lat;radius\n\"A\";10,5;50°30'N;1.234,5\nB;11;51;1.200\nTotal;;;3\n");
        Write("wkt.csv", "name,wkt\nA,\"SRID=4326;POLYGON ((10 50, 11 50, 11 51, 10 50))\"\n");
        Write("t.geojson", """
            {"type": "Feature", "properties": {"name": "A"},
             "geometry": {"type": "Polygon", "coordinates": [[[10, 50], [11, 50], [11, 51], [10, 50]]]}}
            """);
        Write("t.kml", Samples.Kml);
        Write("t.gpx", "<gpx><rte><rtept lat='50' lon='11'/><rtept lat='51' lon='11'/></rte></gpx>");
        Write("t.dxf", Samples.Dxf);
        return name switch
        {
            "t.json" => File.ReadAllBytes(river),
            "t.pbf" => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "town.osm.pbf")),
            "t.zip" => Samples.Zip(("t.shp", shp), ("t.dbf", dbf)),
            "t.xlsx" => Samples.Workbook(),
            "t.gpkg" when Run("solve", river, "--out", PathOf(name)).Exit != 0 => [],
            _ => File.ReadAllBytes(PathOf(name)),
        };
    }
}
