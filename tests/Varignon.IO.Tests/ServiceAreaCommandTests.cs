using System.Text.Json;
using Varignon.IO.Layers;

namespace Varignon.IO.Tests;

/// <summary>Service areas in saved maps.</summary>
public sealed class ServiceAreaCommandTests : InFolder
{
    private const string Area = "serviceArea";

    [Theory]
    [InlineData("", 0)]
    [InlineData(""", "range": 3""", 1)]
    [InlineData(""", "facilities": 2""", 2)]
    [InlineData(""", "existing": [[5, 5], [5, -5]]""", 3)]
    [InlineData(""", "facilities": 2, "capacity": 5""", 0)]
    public void Areas_come_last_with_several_sites_or_a_range_but_not_with_capacities(string fields, int count)
    {
        string problem = Write("p.json", $$"""{"demand": [{"at": [0, 0]}, {"at": [10, 0], "weight": 2}]{{fields}}}""");
        Assert.Equal(0, Run("solve", problem, "--out", PathOf("r.geojson")).Exit);

        var last = JsonOf("r.geojson").GetProperty("features").EnumerateArray().TakeLast(count).ToList();
        Assert.Equal(count, Features("r.geojson", Area).Count);
        Assert.All(last, feature => Assert.Equal(Area, Property(feature, "role").GetString()));
        Assert.Equal(Enumerable.Range(0, count), last.Select(feature => Property(feature, "site").GetInt32()));
    }

    [Fact]
    public void An_area_is_saved_in_the_system_of_the_input_and_in_a_layer_of_its_own()
    {
        string problem = Write("p.json", """{"crs": "EPSG:4326", "demand": [{"at": [9, 0]}], "range": 11132}""");
        Run("solve", problem, "--out", PathOf("r.geojson"), "--out", PathOf("r.gpkg"));

        var area = Assert.Single(Features("r.geojson", Area));
        var ring = area.GetProperty("geometry").GetProperty("coordinates")[0][0].EnumerateArray();
        Assert.Equal(9.1, ring.Max(corner => corner[0].GetDouble()), 3e-4);
        Assert.Equal(1, Property(area, "area").GetDouble() / (Math.PI * 11132 * 11132), 0.004);

        using var database = GeoPackageReader.Connect(PathOf("r.gpkg"));
        using var query = database.CreateCommand();
        query.CommandText = "SELECT (SELECT count(*) FROM regions) || ' ' || role || ' ' || site FROM areas";
        Assert.Equal("0 serviceArea 0", query.ExecuteScalar());
    }

    [Fact]
    public void A_range_that_goes_round_the_globe_is_cut_where_the_map_ends()
    {
        string problem = Write("p.json", """
            {"crs": "EPSG:4326", "demand": [{"at": [9, 0]}, {"at": [10, 1]}], "range": 1e8}
            """);
        Assert.Equal(0, Run("solve", problem, "--out", PathOf("r.geojson")).Exit);

        var area = Assert.Single(Features("r.geojson", Area));
        Assert.InRange(Property(area, "area").GetDouble(), 1e14, Math.PI * 1e14);
    }

    private static JsonElement Property(JsonElement feature, string name) =>
        feature.GetProperty("properties").GetProperty(name);
}
