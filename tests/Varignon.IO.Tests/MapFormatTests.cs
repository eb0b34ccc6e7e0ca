using Varignon.IO.Layers;
using Varignon.IO.Problems;

namespace Varignon.IO.Tests;

/// <summary>KML, GeoJSON, GPX and OpenStreetMap, and the files that are refused for what they are.</summary>
public sealed class MapFormatTests : ReaderTest
{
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
        string kml = $"<?xml version='1.0' encoding='ISO-8859-2'?><kml><Placemark><name>Łódź</name>{Pin}</Placemark></kml>";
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
        Assert.Equal(Shape("LINESTRING (3 4, 0 0)"), BarriersOf(Write("m.kml", $"<Placemark>{Track}</Placemark>")).Single());
    }

    [Theory]
    [InlineData("t.json", $"{Point}\n{Point}\n")]
    [InlineData("t.geojsonl", $"{Point}\r\n\r\n{Point}")]
    [InlineData("t.ndjson", $"{Point}\n{Point}")]
    [InlineData("t.jsonl", $"{Point}\n{Point}")]
    [InlineData("t.geojsons", $"\u001E{Point}\n\u001E{Point}\n")]
    public void GeoJSON_may_have_one_feature_a_line(string name, string json) =>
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
        var scenario = new Draft { DemandFile = file }.Load();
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
        Assert.Equal(["Polygon", "Polygon", "LineString"], BarriersOf(Town + ":buildings,water").Select(b => b.GeometryType));
    }

    [Fact]
    public void A_road_keeps_its_direction_and_its_tags_and_a_roundabout_is_a_line()
    {
        var roads = new Draft().Open(Town + ":roads", new(Purpose.Barriers));
        Assert.True(roads.Read());
        Assert.Equal(Shape("LINESTRING (9 49, 8 49, 7 48)"), roads.Geometry());
        string[] tags = ["highway", "oneway", "maxspeed", "name"];
        Assert.Equal(["primary", "yes", "50", "Storgatan"], tags.Select(tag => roads.Text(roads.Require(tag))));
        Assert.True(roads.Read());
        Assert.Equal(("LineString", false), (roads.Geometry()!.GeometryType, roads.Read()));
    }

    [Theory]
    [InlineData("t.kml", "<kml><Placemark><address>1 Made-up Road</address></Placemark></kml>", "has addresses but no coord")]
    [InlineData("t.csv", "name,Street address\nA,1 Made-up Road\n", "has addresses but no coordinates")]
    [InlineData("t.geojson", """{"type": "Feature", "properties": {"address": "Road"}}""", "has addresses but no coord")]
    [InlineData("t.kml", "<kml><NetworkLink><Link><href>other.kml</href></Link></NetworkLink></kml>", "only a network link")]
    [InlineData("t.gsheet", "{}", "only a link")]
    [InlineData("t.mdb", "", "geodatabase")]
    public void A_file_without_places_says_what_it_holds(string name, string content, string words) =>
        Refuses(() => DemandOf(Write(name, content)), name, words);

    [Fact]
    public void A_geodatabase_is_known_as_a_folder_with_a_layer_and_zipped()
    {
        Directory.CreateDirectory(PathOf("t.gdb"));
        Save("t.zip", Samples.Zip(("t.gdb/a00000001.gdbtable", [1])));
        Assert.All(["t.gdb", "t.gdb/", "t.gdb:towns", "t.zip"], name => Refuses(() => DemandOf(PathOf(name)), "geodatabase"));
    }
}
