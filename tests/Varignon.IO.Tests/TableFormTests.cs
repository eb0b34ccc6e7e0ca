using System.Text;
using Microsoft.Data.Sqlite;
using Varignon.IO.Layers;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

/// <summary>The forms in which a table may come, and the choices among files, layers and columns.</summary>
public sealed class TableFormTests : ReaderTest
{
    private static readonly Demand Town = new(3, 4, name: "Växjö");

    [Theory]
    [InlineData("t.tsv", "name\tx\ty\nVäxjö\t3\t4")]
    [InlineData("t.txt", "label|POINT_X|POINT_Y\nVäxjö|3|4")]
    [InlineData("t.csv", "title,northing,easting\nVäxjö,4,3")]
    [InlineData("t.csv", "id,x [m],y [m]\nVäxjö,3,4")]
    public void Each_extension_separator_and_usual_name_gives_the_point(string name, string table) =>
        Assert.Equal(Town, DemandOf(Write(name, table)).Single());

    [Fact]
    public void A_table_may_be_in_UTF32() =>
        Assert.Equal(Town, DemandOf(Save("t.csv", Encoding.UTF32.GetBytes("\uFEFFname,x,y\nVäxjö,3,4"))).Single());

    [Fact]
    public void A_workbook_of_Excel_97_opens() =>
        Assert.Equal(Town, DemandOf(Path.Combine(AppContext.BaseDirectory, "towns.xls")).Single());

    [Fact]
    public void A_workbook_with_macros_opens_and_a_formula_counts_with_its_saved_value()
    {
        string book = Save("t.xlsm", Samples.Workbook());
        Assert.Equal(new(9.5, 54.5, 1, name: "A"), DemandOf(book, "People male").Single());
    }

    [Theory]
    [InlineData("point", 1234)]
    [InlineData("comma", 1.234)]
    public void A_flag_settles_the_decimal_mark(string mark, double distance)
    {
        string table = Write("t.csv", "x;y\n1,234;0");
        var outcome = Run("evaluate", "--demand", table, "--at=0,0", "--decimal", mark, "--json");
        Assert.Equal(distance, outcome.Json.GetProperty("value").GetDouble());
    }

    [Theory]
    [InlineData("r", null)]
    [InlineData("reach", "reach")]
    public void A_column_of_radii_goes_by_its_usual_name_or_the_one_given(string column, string? named)
    {
        var spec = new ProblemSpec { Demand = [new(9, 9)], RadiusColumn = named };
        spec.Barriers.Add(new("", null, Write("t.csv", $"x,y,{column}\n0,0,2")));
        Assert.Equal(2, Assert.IsType<Circle>(Load(spec).Barriers.Single()).Radius);
    }

    [Theory]
    [InlineData("CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0))", Math.PI)]
    [InlineData("MultiSurfaceZ (CurvePolygonZ (CompoundCurveZ (CircularStringZ (1 0 5, 0 1 5, -1 0 5), "
        + "(-1 0 5, 1 0 5))), ((5 0 5, 7 0 5, 5 1 5, 5 0 5)))", 1 + (Math.PI / 2))]
    [InlineData("GEOMETRYCOLLECTION (POINT (9 9), CURVEPOLYGON M (CIRCULARSTRING M (0 0 1, 2 0 1, 0 0 1)))", Math.PI)]
    public void Curves_in_WKT_become_chords(string wkt, double area)
    {
        Assert.Equal(area, BarriersOf(Write("t.csv", $"id,WKT\n1,\"{wkt}\"")).Single().Area, 0.005);
        AssertWarning("short chords");
    }

    [Theory]
    [InlineData("CURVEPOLYGON (CIRCULARSTRING (0 0, 2 0, 0 0)", "cut short")]
    [InlineData("CURVEPOLYGON (ARC (0 0, 2 0, 0 0))", "Unknown type: ARC")]
    [InlineData("CIRCULARSTRING (0 0, 2 0)", "an arc without an end")]
    public void A_damaged_curve_is_refused_with_its_line(string wkt, string cause) =>
        Refuses(() => BarriersOf(Write("t.csv", $"id,WKT\n1,\"{wkt}\"")), "line 2", cause);

    [Fact]
    public void A_name_picks_a_file_in_an_archive_or_a_KML_folder()
    {
        byte[] zip = Samples.Zip(("a.csv", Samples.Bytes("x,y\n1,2")), ("b/c.kml", Samples.Bytes(Samples.Kml)));
        string archive = Save("t.zip", zip);
        Assert.Equal(new(1, 2), DemandOf(archive + ":a").Single().At);
        Assert.Equal(new(10, 50), DemandOf(archive + ":c.kml:Map").Single().At);
        Refuses(() => DemandOf(archive + ":c.kml:Lakes"), "has no folder \"Lakes\"");
    }

    [Fact]
    public void Too_many_files_and_too_deep_shapes_are_refused()
    {
        var files = Enumerable.Range(0, Limits.ArchiveEntries + 1).Select(k => ($"{k}.csv", Array.Empty<byte>()));
        Refuses(() => DemandOf(Save("t.zip", Samples.Zip([.. files]))), "more than 10,000 files");
        string deep = string.Concat(Enumerable.Repeat("GEOMETRYCOLLECTION (", 65)) + "POINT (1 2)";
        Refuses(() => DemandOf(Write("t.csv", $"id,WKT\n1,{deep}")), "nested more than 64");
        Refuses(() => Shape(deep), "nested more than 32");
        string json = string.Concat(Enumerable.Repeat("""{"geometry":""", 65));
        Refuses(() => DemandOf(Write("t.json", json)), "t.json", "64");
    }

    [Fact]
    public void Edits_that_a_GIS_still_holds_in_its_log_are_read()
    {
        Assert.Equal(0, Run("solve", "--demand", Write("t.csv", "x,y\n1,2"), "--out", PathOf("m.gpkg")).Exit);
        using var gis = GeoPackageReader.Connect(PathOf("m.gpkg"));
        using var edit = new SqliteCommand("PRAGMA journal_mode = WAL; UPDATE sites SET value = 7", gis);
        edit.ExecuteNonQuery();
        Assert.Equal(7, DemandOf(PathOf("m.gpkg") + ":sites", "value").Single().Weight);
    }

    [Theory]
    [InlineData("cm", 100)]
    [InlineData("dm", 10)]
    [InlineData("km", 1e-3)]
    [InlineData("in", 1 / 0.0254)]
    [InlineData("ft", 1 / 0.3048)]
    [InlineData("US ft", 39.37 / 12)]
    [InlineData("yd", 1 / 0.9144)]
    [InlineData("mi", 1 / 1609.344)]
    public void A_drawing_in_millimetres_is_converted_to_each_unit(string unit, double perMetre)
    {
        string drawing = Write("t.dxf", Samples.Drawing("0 POINT 8 0 10 1000 20 0"));
        string[] command = ["evaluate", "--demand", drawing, "--at=0,0", "--unit", unit, "--json"];
        Assert.Equal(perMetre, Run(command).Json.GetProperty("value").GetDouble(), 1e-9);
        Assert.Equal(1000, Run([.. command, "--crs", "planar"]).Json.GetProperty("value").GetDouble());
    }
}
