using NetTopologySuite.Geometries;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

public sealed class DrawingTests : ReaderTest
{
    /// <summary>The share of a disc's area that its chords cut off is less than this.</summary>
    private const double ChordLoss = 0.002;

    private const string NestedSquares =
        "92 2 72 0 73 1 93 4 10 2 20 2 10 8 20 2 10 8 20 8 10 2 20 8 97 0 "
        + "92 3 72 0 73 1 93 4 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10 97 0 "
        + "92 2 72 0 73 1 93 4 10 4 20 4 10 6 20 4 10 6 20 6 10 4 20 6 97 0";

    private const string Layers = "0 SECTION 2 TABLES 0 LAYER 2 Old 70 1 62 7 0 LAYER 2 Off 70 0 62 -7 0 ENDSEC ";

    [Theory]
    [InlineData(0, 100 - 36 + 4)]
    [InlineData(1, 100 - 36)]
    [InlineData(2, 100)]
    public void A_hatch_has_the_holes_that_its_style_says(int style, double area) =>
        Assert.Equal(area, Barriers($"0 HATCH 10 0 20 0 91 3 {NestedSquares} 75 {style} 98 1 10 50 20 50")[0].Area);

    [Theory]
    [InlineData("92 1 93 2 72 1 10 -1 20 0 11 1 21 0 72 2 10 0 20 0 40 1 50 0 51 180 73 1", Math.PI / 2, 1)]
    [InlineData("92 1 93 2 72 1 10 1 20 0 11 -1 21 0 72 2 10 0 20 0 40 1 50 180 51 360 73 0", Math.PI / 2, 1)]
    [InlineData("92 1 93 1 72 3 10 0 20 0 11 2 21 0 40 0.5 50 0 51 360 73 1", 2 * Math.PI, 1)]
    [InlineData("92 3 72 1 73 1 93 2 10 -1 20 0 42 1 10 1 20 0 42 1", Math.PI, 1)]
    [InlineData("92 1 93 2 72 4 94 2 40 0 40 0 40 0 40 1 40 1 40 1 10 0 20 0 10 1 20 2 10 2 20 0 97 0 "
        + "72 1 10 0 20 0 11 2 21 0", 4.0 / 3, 1)]
    public void A_hatch_follows_arcs_ellipses_and_splines(string boundary, double area, double top)
    {
        var hatch = Barriers($"0 HATCH 91 1 {boundary} 97 0 75 0").Single();
        Assert.Equal(area, hatch.Area, ChordLoss * area);
        Assert.Equal(top, hatch.EnvelopeInternal.MaxY, 1e-9);
    }

    [Theory]
    [InlineData("0 LWPOLYLINE 43 2 10 0 20 0 10 10 20 0 10 10 20 10", 40)]
    [InlineData("0 LWPOLYLINE 10 0 20 0 40 2 41 0 10 10 20 0", 10)]
    [InlineData("0 LWPOLYLINE 43 2 10 0 20 0 40 0 41 0 10 10 20 0 40 0 41 0", 20)]
    [InlineData("0 POLYLINE 40 2 41 2 0 VERTEX 10 0 20 0 0 VERTEX 10 10 20 0 0 SEQEND", 20)]
    [InlineData("0 LWPOLYLINE 70 1 43 2 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10", 144 - 64)]
    public void A_wide_polyline_covers_its_band(string polyline, double area) =>
        Assert.Equal(area, Barriers(polyline)[0].Area, 1e-9);

    [Theory]
    [InlineData("43 2 10 5 20 0 42 1 10 -5 20 0", Math.PI * (36 - 16) / 2)]
    [InlineData("10 5 20 0 40 2 41 0 42 1 10 -5 20 0", Math.PI * 5)]
    [InlineData("70 1 43 2 10 1 20 0 42 1 10 -1 20 0 42 1", Math.PI * 4)]
    public void A_wide_arc_covers_its_band(string polyline, double area) =>
        Assert.Equal(area, Barriers("0 LWPOLYLINE " + polyline)[0].Area, ChordLoss * area);

    [Fact]
    public void Hidden_entities_in_a_block_are_skipped_with_a_warning()
    {
        const string Block = "0 BLOCK 2 B 0 LINE 11 1 0 LINE 60 1 11 2 0 LINE 8 Old 11 3 0 LINE 8 Off 11 4 0 ENDBLK";
        string plan = Write("p.dxf", Layers.Replace(' ', '\n') + Samples.Drawing("0 INSERT 8 Walls 2 B", Block));
        Assert.Equal(1, BarriersOf(plan + ":Walls").Single().Length);
        AssertWarning("1 LINE marked invisible, 1 LINE on a frozen layer, 1 LINE on a layer that is off");
        Assert.Equal(1, BarriersOf(plan + ":*").Single().Length);
        Assert.Equal(3, BarriersOf(plan + ":Old").Single().Length);
    }

    [Theory]
    [InlineData("0 ELLIPSE 11 2 40 0.5 220 -0.8 230 0.6", -2, 2, -0.6, 0.6)]
    [InlineData("0 CIRCLE 30 5 40 1 220 -0.8 230 0.6", -1, 1, -4.6, -3.4)]
    [InlineData("0 INSERT 2 Post 220 -0.8 230 0.6", 0, 1, -4, 0)]
    public void A_tilted_entity_is_seen_from_above(string entity, double west, double east, double south, double north)
    {
        var extent = Barriers(entity, "0 BLOCK 2 Post 0 LINE 11 1 31 5 0 ENDBLK").Single().EnvelopeInternal;
        double[] found = [extent.MinX, extent.MaxX, extent.MinY, extent.MaxY];
        Assert.Equal([west, east, south, north], found, (a, b) => Math.Abs(a - b) < 1e-9);
    }

    [Fact]
    public void An_upright_circle_is_a_wall() =>
        Assert.IsType<LineString>(Barriers("0 CIRCLE 40 1 220 1 230 0").Single());

    [Fact]
    public void A_hatch_alone_is_a_region_or_demand()
    {
        string plan = Write("p.dxf", Samples.Drawing($"0 HATCH {NestedSquares} 75 2"));
        Assert.Equal((100, new Position(5, 5)), (RegionsOf(plan).Single().Area, DemandOf(plan).Single().At));
    }

    [Theory]
    [InlineData("ANSI_1250", 1250, "Ściany", "Ściany")]
    [InlineData("ANSI_1251", 1251, "Стены", "Стены")]
    [InlineData("ANSI_1252", 65001, "Ściany", "Ściany")]
    [InlineData("ANSI_1252", 1252, @"\U+015Aciany", "Ściany")]
    [InlineData("ANSI_1252", 1252, @"\M+195C7", "壁")]
    public void A_layer_is_named_by_code_page_and_escapes(string declared, int page, string written, string layer)
    {
        string drawing = Samples.Drawing($"0 LINE 8 {written} 11 1 0 LINE 8 Other 11 2")
            .Replace("$INSUNITS", $"$DWGCODEPAGE\n3\n{declared}\n9\n$INSUNITS", StringComparison.Ordinal);
        string plan = Save("p.dxf", TextEncoding.OfCodePage(page).GetBytes(drawing));
        Assert.Equal(1, BarriersOf($"{plan}:{layer}").Single().Length);
    }

    [Theory]
    [InlineData("0 XLINE 21 1", "1 XLINE")]
    [InlineData("0 TEXT 1 Hall 0 TEXT 1 Yard", "2 TEXT")]
    [InlineData("0 MLINE", "1 MLINE")]
    [InlineData("0 SPLINE 71 3 11 0 21 0 11 1 21 1", "1 SPLINE")]
    [InlineData("0 LINE 67 1 21 1", "1 LINE in paper space")]
    [InlineData("0 INSERT 2 Gone", "1 INSERT of the block \"Gone\"")]
    public void Whatever_is_skipped_gets_a_warning(string entities, string words)
    {
        Assert.Single(Barriers("0 LINE 11 1 " + entities));
        AssertWarning("skipped " + words);
    }

    [Fact]
    public void A_solid_is_an_area() => Assert.Equal(4, Barriers("0 SOLID 11 2 22 2 13 2 23 2").Single().Area);

    [Fact]
    public void Points_circles_outlines_and_inserts_are_demand_but_not_the_hatch_in_an_outline()
    {
        const string Entities = "0 POINT 10 1 0 CIRCLE 10 2 40 1 "
            + "0 LWPOLYLINE 70 1 10 2 20 -1 10 4 20 -1 10 4 20 1 10 2 20 1 "
            + $"0 INSERT 2 B 10 4 0 ATTRIB 2 NAME 1 Lathe 0 SEQEND 0 HATCH {NestedSquares} 75 0";
        var demand = DemandOf(Write("p.dxf", Samples.Drawing(Entities, "0 BLOCK 2 B 0 ENDBLK")));
        Assert.Equal([new(1, 0), new(2, 0), new(3, 0), new Demand(4, 0, name: "Lathe")], demand);
    }

    [Fact]
    public void A_drawing_has_its_bulges_mirrored_arcs_and_splines()
    {
        string plan = Write("p.dxf", Samples.Dxf);
        var halfDisc = BarriersOf(plan + ":solid").Single();
        Assert.Equal(Math.PI / 2, halfDisc.Area, 0.003);
        Assert.Equal(-1, halfDisc.EnvelopeInternal.MinY, 1e-9);
        Assert.Equal(new Envelope(-6, -5, 0, 1), BarriersOf(plan + ":Arc")[0].EnvelopeInternal);
        Assert.Equal(new Envelope(0, 2, 0, 1), BarriersOf(plan + ":Spline")[0].EnvelopeInternal);
        Refuses(() => BarriersOf(plan), "Arc, Solid, Spline, Walls");
    }

    [Fact]
    public void A_block_is_scaled_and_turned_and_the_drawing_names_its_unit()
    {
        string walls = Write("p.dxf", Samples.Dxf) + ":W*";
        var problem = new ProblemSpec { Demand = [new(0, 0)], Barriers = [new("", null, walls)] }.Load().Problem;
        var post = (Circle)problem.Barriers[0];
        Assert.Equal(("mm", new Position(6, 0), 1.0), (problem.Unit, post.Center, post.Radius));
        Assert.Equal("LINESTRING (10 0, 10 6)", ((Outline)problem.Barriers[1]).Geometry.AsText());
    }

    [Fact]
    public void Walls_that_miss_by_rounding_leave_no_way_between_and_are_converted_to_the_unit_asked_for()
    {
        const string Walls = "0 LINE 10 -9000 20 0 11 9000 21 0 0 LINE 10 0 20 1e-7 11 0 21 4000";
        string plan = Write("p.dxf", Samples.Drawing(Walls));
        string trip = Write("t.csv", "x1,y1,x2,y2\n-4,1,4,1");
        var outcome = Run("distances", "--barriers", plan, "--unit", "m", "--pairs", trip, "--json");
        Assert.Equal(10, outcome.Json.GetProperty("distances")[0].GetDouble(), 1e-6);
    }

    [Fact]
    public void A_closed_polyline_around_the_demand_is_a_room_and_loose_lines_enclose_one()
    {
        const string Corners = "10 0 20 0 10 4 20 0 10 4 20 4";
        string room = Write("r.dxf", Samples.Drawing($"0 LWPOLYLINE 70 1 {Corners}"));
        string lines = Write("l.dxf", Samples.Drawing($"0 LWPOLYLINE {Corners} 0 LINE 10 4 20 4 11 0 21 0"));
        var problem = Load(new() { Demand = [new(3, 1), new(3, 2)], Barriers = [new("", null, room)] });
        Assert.Equal(0, ((Outline)problem.Barriers[0]).Geometry.Area);
        Assert.Equal(8, RegionsOf(lines).Single().Area);
    }

    [Theory]
    [InlineData("0 INSERT 2 A", "0 BLOCK 2 A 0 INSERT 2 A 0 ENDBLK", "nested more than 64")]
    [InlineData("0 INSERT 2 A 70 9999 71 9999", "0 BLOCK 2 A 0 LINE 0 ENDBLK", "5,000,000")]
    public void Blocks_past_a_limit_are_refused(string entities, string blocks, string words) =>
        Refuses(() => Barriers(entities, blocks), "p.dxf", words);

    private Geometry[] Barriers(string entities, string blocks = "0 ENDBLK") =>
        BarriersOf(Write("p.dxf", Samples.Drawing(entities, blocks)));
}
