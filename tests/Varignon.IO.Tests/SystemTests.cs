using System.Globalization;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class SystemTests : InFolder
{
    private const double Centimetre = 0.01;

    [Fact]
    public void Every_listed_grid_projects_as_cs2cs_does_and_is_found_again_by_its_WKT()
    {
        List<string> wrong = [];
        foreach (var (grid, own, at, _) in Samples())
        {
            double forward = grid.Project(own).DistanceTo(at) * grid.UnitLength, back = Apart(grid.Unproject(at), own);
            var again = CoordinateSystem.Named(grid.Definition(authority: ""));
            if (!(forward < Centimetre && back < Centimetre && again.Code == grid.Code))
            {
                wrong.Add($"{grid.Description} {grid.Method}: {forward:F3} m, back {back:F3} m, as {again.Code}");
            }
        }

        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    /// <summary>cs2cs may choose another change of datum, or none where the place is outside their areas.</summary>
    [Fact]
    public void Changes_of_datum_agree_with_cs2cs_to_twice_their_stated_error()
    {
        var wrong = Samples()
            .Where(sample => sample.Grid.Base.Shift is not null && Apart(sample.Own, sample.Wgs84) > Centimetre)
            .Select(sample => (sample.Grid, Off: Apart(sample.Grid.Base.ToWgs84(sample.Own), sample.Wgs84)))
            .Where(sample => !(sample.Off < Centimetre + (2 * sample.Grid.Base.Error)))
            .Select(sample => $"{sample.Grid.Description}: {sample.Off:F1} m, not {sample.Grid.Base.Error}")
            .ToList();
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    [Fact]
    public void A_prj_is_named_by_its_usual_code()
    {
        var wrong = Lines("prj.tsv")
            .Select(line => line.Split('\t'))
            .Select(cells => (Code: "EPSG:" + cells[0], Found: CoordinateSystem.Named(cells[1])))
            .Where(sample => sample.Found.Name != sample.Code)
            .Select(sample => $"{sample.Code} is read as {sample.Found.Description}")
            .ToList();
        Assert.True(wrong.Count == 0, string.Join('\n', wrong));
    }

    [Theory]
    [InlineData("EPSG:5845", "EPSG:3006")]
    [InlineData("EPSG:25832+5783", "EPSG:25832")]
    [InlineData("urn:ogc:def:crs,crs:EPSG::28992,crs:EPSG::5709", "EPSG:28992")]
    [InlineData("EPSG:4937", "EPSG:4258")]
    [InlineData("EPSG:9518", "EPSG:4326")]
    public void A_system_with_heights_counts_by_its_horizontal_part(string name, string horizontal) =>
        Assert.Equal(CoordinateSystem.Parse(horizontal), CoordinateSystem.Parse(name));

    [Theory]
    [InlineData("WGS_1984_Web_Mercator_Auxiliary_Sphere (deprecated)", "", "EPSG:3857")]
    [InlineData("unnamed", """,EXTENSION["PROJ4","+proj=merc +a=6378137 +b=6378137 +nadgrids=@null"]""", "EPSG:3857")]
    [InlineData("unnamed", "", "EPSG:3395")]
    public void Web_Mercator_is_told_from_the_true_one_by_its_title_or_its_radii(string title, string more, string code)
    {
        string wkt = $"""
            PROJCS["{title}",{CoordinateSystem.Degrees.Wkt},PROJECTION["Mercator_1SP"],UNIT["metre",1]{more}]
            """;
        Assert.Equal(code, CoordinateSystem.Named(wkt).Name);
    }

    [Fact]
    public void Walls_that_meet_still_do_in_another_system()
    {
        string walls = Write(
            "w.geojson",
            """{"type": "MultiLineString", "coordinates": [[[9, 50], [9.01, 50]], [[9.003, 50], [9.003, 50.01]]]}""");
        var grid = CoordinateSystem.Parse("EPSG:25832");
        var scenario = new ProblemSpec
        {
            Demand = [new(500_000, 5_540_000)],
            Crs = grid,
            Barriers = [new("", null, walls)],
        }.Load();
        var geometry = ((Outline)scenario.Problem.Barriers[0]).Geometry;
        Assert.True(geometry.GetGeometryN(0).Touches(geometry.GetGeometryN(1)));
    }

    [Theory]
    [InlineData("lon,lat\n50.1,9.1", "EPSG:4326", 2, "would fit them with its axes swapped")]
    [InlineData("lon,lat\n35,139", "EPSG:4326", 2, "latitude is beyond 90")]
    [InlineData("x,y\n5550000,507000", "EPSG:25832", 2, "axes swapped")]
    [InlineData(
        "x,y\n507000,5550000\n1400000,5550000", "EPSG:25832", 0, "scale error within the demand's extent is about 0.9")]
    [InlineData("x,y\n1,2", "EPSG:99999", 2, "is not supported")]
    public void Doubtful_coordinates_get_a_message_that_names_the_cause(
        string table, string crs, int exit, string message)
    {
        var outcome = Run(
            "solve",
            "--demand",
            Write("t.csv", table),
            "--crs",
            crs,
            "--barriers",
            Write("w.geojson", """{"type": "LineString", "coordinates": [[9, 50], [9.3, 50.2]]}"""));
        Assert.Contains(message, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(exit, outcome.Exit);
    }

    private static double Apart(Position a, Position b) => new LocalProjection(a).Forward(b).DistanceTo(default);

    private static string[] Lines(string name)
    {
        string[] lines = File.ReadAllLines(Path.Combine(AppContext.BaseDirectory, name))[1..];
        Assert.True(lines.Length > 100);
        return lines;
    }

    private static IEnumerable<(ProjectedSystem Grid, Position Own, Position At, Position Wgs84)> Samples() =>
        Lines("cs2cs.tsv")
        .Select(
            line => line.Split('\t', ' ').Select(word => double.Parse(word, CultureInfo.InvariantCulture)).ToArray())
        .Select(n => (
            (ProjectedSystem)CoordinateSystem.Parse($"EPSG:{n[0]}"),
            new Position(n[1], n[2]),
            new Position(n[3], n[4]),
            new Position(n[5], n[6])));
}
