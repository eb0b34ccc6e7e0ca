using System.Text;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class FormatTests : InFolder
{
    [Theory]
    [InlineData("x;y;w\n1,5;2;1.234", 1234)]
    [InlineData("x,y,w\n1.5,2,\"1,234\"", 1234)]
    [InlineData("x,y,w\n1,2,1.234", 1.234)]
    [InlineData("x;y;w\n1.5;2;1,234\n1;2;0,5", 1.234)]
    [InlineData("x;y;w\n1;2;1 234 567,5", 1234567.5)]
    public void A_doubtful_number_is_read_like_the_rest_of_its_column_or_table(string table, double weight) => Assert.Equal(weight, Points(Write("t.csv", table), "w").Demand[0].Weight);

    [Fact]
    public void Degrees_may_have_minutes_and_sides() => Assert.Equal(new(-84.25, -45.51), Points(Write("t.csv", "x;y\n84°15'W;S 45,51")).Demand[0].At);

    [Theory]
    [InlineData("lon,lat\n9,50\n0,0\n10,51", 2)]
    [InlineData("lon,lat\n9,50\n0,0\n1,2", 3)]
    [InlineData("x,y\n9,50\n0,0\n10,51", 3)]
    public void Zero_degrees_far_from_all_else_is_an_unknown_place(string table, int kept) => Assert.Equal(kept, Points(Write("t.csv", table)).Demand.Count);

    [Fact]
    public void Legacy_code_pages_and_unmarked_UTF16_keep_their_names() =>
        Assert.All([Encoding.Latin1, Encoding.Unicode], encoding => Assert.Equal("Köln", Points(Save("t.csv", encoding.GetBytes("name,x,y\nKöln,1,2"))).Demand[0].Name));

    [Fact]
    public void Further_columns_are_kept_for_the_rows_that_are()
    {
        var draft = new Draft { DemandFile = Write("t.csv", "a,b,zone\n1,2,N\n,,all\n3,4,S"), XColumn = "a", YColumn = "b", GroupColumn = "zone" };
        Assert.Equal("N S", string.Join(' ', draft.Load().GroupKeys!));
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_with_coordinates_under_a_header_of_two_rows()
    {
        string book = Save("b.xlsx", Samples.Workbook());
        Assert.Equal(new Demand(9.5, 54.5, 1.234, name: "A"), Points(book, "people").Demand.Single());
        Assert.Equal(1, Points(book + ":data", "People male").Demand[0].Weight);
        Refuses(() => Points(book + ":Dta"), "Did you mean \"Data\"?");
    }

    [Fact]
    public void A_zipped_Shapefile_brings_its_columns_and_its_feet()
    {
        var (shp, dbf) = Samples.Shapefile();
        var scenario = new Draft { DemandFile = Save("s.zip", Samples.Zip(("a/s.shp", shp), ("a/s.DBF", dbf), ("a/s.prj", Samples.Bytes(Samples.Prj)))), WeightColumn = "w" }.Load();
        Assert.Equal((new Demand(984_050, 200_050, 2.5, name: "Łódź"), "EPSG:2263", "US ft"), (scenario.Problem.Demand.Single(), scenario.Crs, scenario.Problem.Unit));
        Refuses(() => Points(Save("cut.shp", shp[..^8])), "cut.shp", "cut short");
    }

    [Fact]
    public void One_KMZ_gives_its_pins_as_demand_and_its_outlines_as_barriers()
    {
        string map = Save("m.kmz", Samples.Zip(("doc.kml", Samples.Bytes(Samples.Kml))));
        Assert.Equal(new Demand(10, 50, 3, name: "A"), Points(map + ":Map", "w").Demand.Single());
        Assert.Equal(0.5, Shapes(map).Single().Area);
    }

    [Fact]
    public void An_external_entity_is_not_resolved() => Refuses(
        () => Points(Write("m.kml", $"<!DOCTYPE kml [<!ENTITY e SYSTEM '{new Uri(Write("name.txt", "B"))}'>]>" + Samples.Kml.Replace(">A<", ">&e;<", StringComparison.Ordinal))), "m.kml", "undeclared entity");

    [Fact]
    public void A_drawing_has_its_bulges_blocks_mirrored_arcs_and_unit()
    {
        string plan = Write("p.dxf", Samples.Dxf);
        Assert.Equal(Math.PI / 2, Shapes(plan + ":solid")[0].Area, 0.003);
        Assert.Equal(-1, Shapes(plan + ":solid")[0].EnvelopeInternal.MinY, 1e-9);
        Assert.Equal(new Envelope(-6, -5, 0, 1), Shapes(plan + ":Arc")[0].EnvelopeInternal);
        Assert.Equal(new Envelope(0, 2, 0, 1), Shapes(plan + ":Spline")[0].EnvelopeInternal);
        var problem = new Draft { Demand = [new(0, 0)], Barriers = [new("", null, plan + ":W*")] }.Load().Problem;
        Assert.Equal(("mm", new Position(6, 0), 1.0), (problem.Unit, ((Circle)problem.Barriers[0]).Center, ((Circle)problem.Barriers[0]).Radius));
        Assert.Equal("LINESTRING (10 0, 10 6)", ((Outline)problem.Barriers[1]).Geometry.AsText());
        Refuses(() => Shapes(plan), "Arc, Solid, Spline, Walls");
    }

    [Fact]
    public void Walls_that_miss_by_rounding_leave_no_way_between_and_are_converted_to_the_unit_asked_for()
    {
        string plan = Write("p.dxf", Samples.Drawing("0 LINE 10 -9000 20 0 11 9000 21 0 0 LINE 10 0 20 1e-7 11 0 21 4000"));
        var outcome = Run("distances", "--barriers", plan, "--unit", "m", "--pairs", Write("t.csv", "x1,y1,x2,y2\n-4,1,4,1"), "--json");
        Assert.Equal(10, outcome.Json.GetProperty("distances")[0].GetDouble(), 1e-6);
    }

    [Fact]
    public void A_closed_polyline_around_the_demand_is_a_room_and_loose_lines_enclose_one()
    {
        Demand[] inside = [new(3, 1), new(3, 2)];
        string room = Write("r.dxf", Samples.Drawing("0 LWPOLYLINE 70 1 10 0 20 0 10 4 20 0 10 4 20 4"));
        string lines = Write("l.dxf", Samples.Drawing("0 LWPOLYLINE 10 0 20 0 10 4 20 0 10 4 20 4 0 LINE 10 4 20 4 11 0 21 0"));
        var problem = new Draft { Demand = inside, Barriers = [new("", null, room)], Enclosure = [new("", null, lines)] }.Load().Problem;
        Assert.Equal((0, 8), (((Outline)problem.Barriers[0]).Geometry.Area, ((Outline)problem.Enclosure[0]).Geometry.Area));
    }

    [Fact]
    public void Points_with_a_radius_are_circles_and_a_clearance_widens_them()
    {
        var outcome = Run("distances", "--barriers", Write("c.csv", "x,y,Radius\n0,0,0.5"), "--clearance", "0.5", "--pairs", Write("t.csv", "x1,y1,x2,y2\n-2,0,2,0"), "--json");
        Assert.Equal((2 * Math.Sqrt(3)) + (Math.PI / 3), outcome.Json.GetProperty("distances")[0].GetDouble(), 1e-9);
    }

    [Fact]
    public void Outputs_read_back_keep_formulas_as_text_and_spare_the_inputs()
    {
        string towns = Write("t.csv", "name,x,y\n=1+1,500000,5000000\nB,500006,5000008");
        Assert.Equal(0, Run("solve", "--demand", towns, "--crs", "EPSG:25832", "--objective", "center", "--out", PathOf("o.gpkg"), "--out", PathOf("o.csv")).Exit);
        var back = new Draft { DemandFile = PathOf("o.gpkg"), WeightColumn = "value" }.Load();
        Assert.Equal("EPSG:25832", back.Crs);
        Assert.Equal(5, back.Problem.Demand.Single().Weight, 1e-6);
        Assert.StartsWith("0,'=1+1,500000,5000000,1,0,", File.ReadAllLines(PathOf("o.csv"))[1], StringComparison.Ordinal);
        Assert.Contains("one of the inputs", Run("solve", "--demand", PathOf("o.gpkg:sites"), "--out", PathOf("o.gpkg")).Error, StringComparison.Ordinal);
    }

    [Fact]
    public void Files_past_a_limit_or_of_the_wrong_kind_are_refused_by_name()
    {
        using (var huge = File.Create(PathOf("huge.csv")))
        {
            huge.SetLength(Limits.Bytes + 1L);
        }

        byte[] zip = Samples.Zip(("t.csv", [1]));
        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x7F;
        Refuses(() => Points(PathOf("huge.csv")), "huge.csv", "1 GiB");
        Refuses(() => Points(Save("big.zip", zip)), "big.zip, once unzipped");
        Refuses(() => Points(Write("deep.kml", string.Concat(Enumerable.Repeat("<Folder>", 100)))), "deep.kml", "nested more than 64");
        Refuses(() => Shapes(Write("loop.dxf", Samples.Drawing("0 INSERT 2 A", "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK"))), "loop.dxf", "nested more than 64");
        Refuses(() => Shapes(Write("many.dxf", Samples.Drawing("0 INSERT 2 A 70 9999 71 9999", "0 BLOCK 2 A 0 LINE 0 ENDBLK"))), "many.dxf", "5,000,000");
        Assert.All(["w.csv", "w.gpkg", "w.shp", "w.dxf", "w.kml", "w.geojson"], name => Refuses(() => Points(Save(name, zip)), name, "it is a zip archive"));
    }

    private static Problem Points(string file, string? weight = null) => new Draft { DemandFile = file, WeightColumn = weight }.Load().Stated;

    private static Geometry[] Shapes(string file) =>
        [.. new Draft { Demand = [new(0, 0)], Crs = CoordinateSystem.Planar, Barriers = [new("", null, file)] }.Load().Problem.Barriers.Select(shape => ((Outline)shape).Geometry)];

    private string Save(string name, byte[] content)
    {
        File.WriteAllBytes(PathOf(name), content);
        return PathOf(name);
    }
}
