using Varignon.IO.Layers;
using Varignon.IO.Layers.OpenStreetMap;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

/// <summary>KML, GeoJSON, GPX and OpenStreetMap, and the files that are refused for what they are.</summary>
public sealed class MapFormatTests : ReaderTest
{
    private const string OnlyAddresses = "has addresses but no coordinates";
    private const string Pin = "<Point><coordinates>1,2</coordinates></Point>";
    private const string Point = """{"type": "Point", "coordinates": [1, 2]}""";

    private const string Gpx = """
        <gpx xmlns="http://www.topografix.com/GPX/1/0">
        <wpt lat="2" lon="1"><name>Å</name><extensions><size>3</size></extensions></wpt>
        <rte><rtept lat="0" lon="5"/><rtept lat="0" lon="4"/></rte>
        <trk><trkseg><trkpt lat="0" lon="0"/><trkpt lat="0" lon="2"/><trkpt lat="2" lon="2"/></trkseg></trk>
        </gpx>
        """;

    /// <summary>Made by: osmium cat town.opl -f pbf,add_metadata=false -o town.osm.pbf.</summary>
    private static readonly string Town = Path.Combine(AppContext.BaseDirectory, "town.osm.pbf");

    [Fact]
    public void KML_is_read_in_the_encoding_that_it_declares()
    {
        string kml = $"<?xml version='1.0' encoding='ISO-8859-2'?><Placemark><name>Łódź</name>{Pin}</Placemark>";
        Assert.Equal("Łódź", DemandOf(Save("m.kml", TextEncoding.OfCodePage(28592).GetBytes(kml))).Single().Name);
    }

    [Fact]
    public void A_pin_with_an_outline_is_demand_at_the_pin_and_a_barrier_by_the_outline()
    {
        const string Outline = "<LinearRing><coordinates>0,0 8,0 8,8 0,0</coordinates></LinearRing>";
        string map = Write("m.kml", $"<kml><Placemark><MultiGeometry>{Pin}{Outline}</MultiGeometry></Placemark></kml>");
        Assert.Equal((new Position(1, 2), 32), (DemandOf(map).Single().At, BarriersOf(map).Single().Area));
    }

    [Fact]
    public void A_KML_track_is_a_line()
    {
        const string Track = "<gx:Track><gx:coord>3 4 0</gx:coord><gx:coord>0 0 0</gx:coord></gx:Track>";
        string map = Write("m.kml", $"<Placemark>{Track}</Placemark>");
        Assert.Equal(Shape("LINESTRING (3 4, 0 0)"), BarriersOf(map).Single());
    }

    [Theory]
    [InlineData("t.json", $"{Point}\n{Point}\n")]
    [InlineData("t.geojsonl", $"{Point}\r\n\r\n{Point}")]
    [InlineData("t.json", $$"""[{{Point}}, {"type": "Point", "coordinates": ["1", "2.0"]}]""")]
    [InlineData("t.ndjson", $"{Point}\n{Point}")]
    [InlineData("t.jsonl", $"{Point}\n{Point}")]
    [InlineData("t.geojsons", $"\u001E{Point}\n\u001E{Point}\n")]
    public void GeoJSON_may_have_one_feature_a_line_or_a_bare_list(string name, string json) =>
        Assert.Equal([new(1, 2), new Demand(1, 2)], DemandOf(Write(name, json)));

    [Fact]
    public void A_geometry_may_name_its_own_system_and_others_are_converted_to_it()
    {
        string file = Write("t.geojson", """
            {"type": "FeatureCollection", "features": [
              {"type": "Feature", "geometry": {"type": "Point", "coordinates": [500100, 0],
                "crs": {"type": "name", "properties": {"name": "EPSG:32633"}}}},
              {"type": "Feature", "geometry": {"type": "Point", "coordinates": [15, 0]}}]}
            """);
        var scenario = new ProblemSpec { DemandFile = file }.Load();
        Assert.Equal("EPSG:32633", scenario.Crs);
        Assert.Equal(500_000, scenario.Problem.Demand[1].At.X, 1e-3);
    }

    [Fact]
    public void GPX_gives_waypoints_as_demand_lines_as_walls_and_a_walk_as_a_region()
    {
        string file = Write("t.gpx", Gpx);
        Assert.Equal(new Demand(1, 2, 3, name: "Å"), DemandOf(file, "size").Single());
        Assert.Equal((2, 3), (DemandOf(file + ":route_points").Count, DemandOf(file + ":track_points").Count));
        Assert.Equal([1, 4], BarriersOf(file + ":routes,tracks").Select(wall => wall.Length));
        Assert.Equal(2, RegionsOf(file + ":tracks").Single().Area);
    }

    [Fact]
    public void An_OpenStreetMap_extract_has_buildings_water_and_roads()
    {
        Refuses(() => BarriersOf(Town), "3 layers: buildings, roads, water");
        Assert.Equal("Rådhus", DemandOf(Town + ":buildings").Single().Name);
        AssertWarning("in 1 feature: way 2");
        Assert.Equal(0.16 - 0.005, RegionsOf(Town + ":water").Single().Area, 1e-12);
        var barriers = BarriersOf(Town + ":buildings,water");
        Assert.Equal(["Polygon", "Polygon", "LineString"], barriers.Select(barrier => barrier.GeometryType));
    }

    [Theory]
    [InlineData("waterway=riverbank", "water", null)]
    [InlineData("waterway=dock", "water", null)]
    [InlineData("landuse=reservoir", "water", null)]
    [InlineData("landuse=basin", "water", null)]
    [InlineData("waterway=canal", null, "water")]
    [InlineData("natural=coastline", null, "water")]
    [InlineData("waterway=river tunnel=culvert", null, null)]
    [InlineData("highway=primary tunnel=yes", null, "roads")]
    [InlineData("highway=pedestrian area=yes", null, null)]
    public void Tags_say_in_which_layer_a_way_is_an_area_or_a_line(string written, string? asArea, string? asLine)
    {
        var tags = written.Split(' ').Select(tag => tag.Split('=')).ToDictionary(tag => tag[0], tag => tag[1]);
        Assert.Equal((asArea, asLine), (OsmThemes.OfArea(tags), OsmThemes.OfLine(tags)));
    }

    [Fact]
    public void A_road_keeps_its_direction_and_its_tags_and_a_roundabout_is_a_line()
    {
        var roads = new ProblemSpec().Open(Town + ":roads", new(Purpose.Barriers));
        Assert.True(roads.Read());
        Assert.Equal(Shape("LINESTRING (9 49, 8 49, 7 48)"), roads.Geometry());
        string[] tags = ["highway", "oneway", "maxspeed", "name"];
        Assert.Equal(["primary", "yes", "50", "Storgatan"], tags.Select(tag => roads.Text(roads.Require(tag))));
        Assert.True(roads.Read());
        Assert.Equal(("LineString", false), (roads.Geometry()!.GeometryType, roads.Read()));
    }

    [Theory]
    [InlineData("t.kml", "<kml><Placemark><address>1 Made-up Road</address></Placemark></kml>", OnlyAddresses)]
    [InlineData("t.csv", "name,Street address\nA,1 Made-up Road\n", OnlyAddresses)]
    [InlineData("t.geojson", """{"type": "Feature", "properties": {"address": "1 Made-up Road"}}""", OnlyAddresses)]
    [InlineData("t.kml", "<kml><NetworkLink><Link><href>b.kml</href></Link></NetworkLink></kml>", "a network link")]
    [InlineData("t.gsheet", "{}", "only a link")]
    [InlineData("t.mdb", "", "geodatabase")]
    public void A_file_without_places_says_what_it_holds(string name, string content, string words) =>
        Refuses(() => DemandOf(Write(name, content)), name, words);

    [Fact]
    public void A_geodatabase_is_known_as_a_folder_with_a_layer_and_zipped()
    {
        Directory.CreateDirectory(PathOf("t.gdb"));
        Save("t.zip", Samples.Zip(("t.gdb/a00000001.gdbtable", [1])));
        string[] names = ["t.gdb", "t.gdb/", "t.gdb:towns", "t.zip"];
        Assert.All(names, name => Refuses(() => DemandOf(PathOf(name)), "geodatabase"));
    }

    [Fact]
    public void One_KMZ_gives_its_pins_as_demand_and_its_outlines_as_barriers()
    {
        string map = Save("m.kmz", Samples.Zip(("doc.kml", Samples.Bytes(Samples.Kml))));
        Assert.Equal(new Demand(10, 50, 3, name: "A"), DemandOf(map + ":Map", "w").Single());
        Assert.Equal(0.5, BarriersOf(map).Single().Area);
    }

    [Fact]
    public void An_external_entity_is_not_resolved()
    {
        string declaration = $"<!DOCTYPE kml [<!ENTITY e SYSTEM '{new Uri(Write("name.txt", "B"))}'>]>";
        string kml = declaration + Samples.Kml.Replace(">A<", ">&e;<", StringComparison.Ordinal);
        Refuses(() => DemandOf(Write("m.kml", kml)), "m.kml", "undeclared entity");
    }

    [Fact]
    public void GeoJSON_points_are_demand_with_their_properties_as_columns()
    {
        string json = $$"""{"type": "Feature", "properties": {"name": "Å", "w": 2.5}, "geometry": {{Point}} }""";
        Assert.Equal(new Demand(1, 2, 2.5, name: "Å"), DemandOf(Write("d.geojson", json), "w").Single());
    }

    [Fact]
    public void Degenerate_rings_are_skipped_and_open_ones_closed_with_warnings_that_name_the_feature()
    {
        string file = Write("b.geojson", """
            {"features": [
              {"geometry": {"coordinates": [[[0, 0, 7], [4, 0, 7], [4, 4, 7], [0, 0, 7]], [[1, 1], [2, 1], [1, 1]]],
                "type": "Polygon"}, "type": "Feature", "properties": {"name": "Hall"}},
              {"type": "Feature", "properties": null,
                "geometry": {"type": "MultiPolygon", "coordinates": [[[[5, 5], [5, 5]]]]}},
              {"type": "Feature", "properties": {"tags": {"a": [1]}}, "geometry": null},
              {"type": "Feature", "geometry": {"type": "GeometryCollection",
                "geometries": [{"type": "Polygon", "coordinates": [[[6, 0], [8, 0], [8, 2]]]}]}}
            ], "type": "FeatureCollection"}
            """);
        Assert.Equal([8, 2], BarriersOf(file).Select(barrier => barrier.Area));
        AssertWarning("too few points, in 2 features: features[0] (Hall), features[1].");
        AssertWarning("where they start, in 1 feature: features[3].");
        AssertWarning("without a geometry: features[2].");
    }

    [Theory]
    [InlineData(
        """{"type": "FeatureCollection", "features": [{"type": "Polygon", "coordinates": [[0, 0], [1, 1]]}]}""",
        "b.geojson, features[0]: The coordinates are missing, or not nested")]
    [InlineData("""{"type": "LineString", "coordinates": [[0, 0], [1]]}""", "not two finite numbers")]
    [InlineData("""{"type": "Polygone", "coordinates": []}""", "Did you mean \"Polygon\"?")]
    [InlineData("""{"type": "FeatureCollection", "features": [""", "b.geojson, line 1")]
    [InlineData($"{Point} x", "not valid JSON")]
    [InlineData("""{"geometryType": "esriGeometryPolygon", "features": [{}]}""", "Esri's JSON")]
    [InlineData("""{"type": "Topology", "arcs": []}""", "TopoJSON")]
    [InlineData("[]", "not GeoJSON")]
    [InlineData(" ", "is empty")]
    public void Wrong_GeoJSON_is_refused_with_the_place_and_the_cause(string json, string message) =>
        Refuses(() => BarriersOf(Write("b.geojson", json)), message);

    [Fact]
    public void Files_past_a_limit_are_refused_by_name()
    {
        using (var huge = File.Create(PathOf("huge.csv")))
        {
            huge.SetLength(Limits.Bytes + 1L);
        }

        // The highest byte of the size that the archive's directory states.
        byte[] zip = Samples.Zip(("t.csv", [1]));
        zip[zip.AsSpan().IndexOf("PK\u0001\u0002"u8) + 27] = 0x7F;
        string deep = Write("deep.kml", string.Concat(Enumerable.Repeat("<Folder>", 100)));
        Refuses(() => DemandOf(PathOf("huge.csv")), "huge.csv", "1 GiB");
        Refuses(() => DemandOf(Save("big.zip", zip)), "big.zip, once unzipped");
        Refuses(() => DemandOf(deep), "deep.kml", "nested more than 64");
    }

    [Fact]
    public void A_file_of_another_kind_is_called_what_it_is()
    {
        byte[] zip = Samples.Zip(("t.csv", [1]));
        string[] names = ["w.csv", "w.gpkg", "w.shp", "w.dxf", "w.kml", "w.geojson", "w.gpx", "w.pbf"];
        Assert.All(names, name => Refuses(() => DemandOf(Save(name, zip)), name, "it is a zip archive"));
    }
}
