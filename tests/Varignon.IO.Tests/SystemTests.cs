using System.Globalization;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class SystemTests : InFolder
{
    /// <summary>The projection holds to a centimetre. cs2cs may choose another change of datum, so that holds to twice its stated error.</summary>
    [Fact]
    public void Every_listed_grid_agrees_with_cs2cs_and_is_found_again_by_its_WKT()
    {
        string[] lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, "cs2cs.tsv"))[1..];
        List<string> wrong = [];
        foreach (string line in lines)
        {
            double[] n = [.. line.Split('\t', ' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture))];
            var grid = (Grid)CoordinateSystem.Parse($"EPSG:{n[0]}");
            Position own = new(n[1], n[2]), at = new(n[3], n[4]), wgs84 = new(n[5], n[6]);
            double forward = grid.Project(own).DistanceTo(at) * grid.UnitLength, back = Apart(grid.Unproject(at), own), shifted = Apart(grid.ToDegrees(at), wgs84);
            var again = CoordinateSystem.Named(grid.Wkt[..grid.Wkt.LastIndexOf(",AUTHORITY", StringComparison.Ordinal)] + "]");
            if (!(forward < 0.01 && back < 0.01 && shifted < 0.01 + (2 * grid.Base.Error) && again.Code is not null && again.FromDegrees(grid.ToDegrees(at)).DistanceTo(at) < 0.01))
            {
                wrong.Add($"{grid.Description}: {forward:F3} {back:F3} {shifted:F1} m, {again.Code}");
            }
        }

        Assert.True(lines.Length > 1000 && wrong.Count == 0, string.Join('\n', wrong));

        static double Apart(Position a, Position b) => new LocalProjection(a).Forward(b).DistanceTo(default);
    }

    [Fact]
    public void Walls_that_meet_still_do_in_another_system()
    {
        string walls = Write("w.geojson", """{"type": "MultiLineString", "coordinates": [[[9, 50], [9.01, 50]], [[9.003, 50], [9.003, 50.01]]]}""");
        var scenario = new Draft { Demand = [new(500_000, 5_540_000)], Crs = CoordinateSystem.Parse("EPSG:25832"), Barriers = [new("", null, walls)] }.Load();
        var geometry = ((Outline)scenario.Problem.Barriers[0]).Geometry;
        Assert.True(geometry.GetGeometryN(0).Touches(geometry.GetGeometryN(1)));
    }

    [Theory]
    [InlineData("lon,lat\n50.1,9.1", "EPSG:4326", 2, "would fit them with its axes swapped")]
    [InlineData("lon,lat\n35,139", "EPSG:4326", 2, "latitude is beyond 90")]
    [InlineData("x,y\n5550000,507000", "EPSG:25832", 2, "axes swapped")]
    [InlineData("x,y\n507000,5550000\n1400000,5550000", "EPSG:25832", 0, "scale error within the demand's extent is about 0.9")]
    [InlineData("x,y\n1,2", "EPSG:99999", 2, "is not supported")]
    public void Doubtful_coordinates_get_a_message_that_names_the_cause(string table, string crs, int exit, string message)
    {
        var outcome = Run("solve", "--demand", Write("t.csv", table), "--crs", crs, "--barriers", Write("w.geojson", """{"type": "LineString", "coordinates": [[9, 50], [9.3, 50.2]]}"""));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(exit, outcome.Exit);
    }
}
