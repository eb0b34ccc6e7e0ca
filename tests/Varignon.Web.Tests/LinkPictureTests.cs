using Varignon.Web.Pictures;
using static Varignon.Web.Tests.PictureTests;

namespace Varignon.Web.Tests;

public sealed class LinkPictureTests
{
    private const string River = """
        "barriers": ["POLYGON ((4 -90, 6 -90, 6 90, 4 90, 4 -90))"],
        "demand": [{"at": [0, 0], "weight": 3}, {"at": [0, 1], "weight": 4}, {"at": [10, 8], "weight": 20}]
        """;

    [Fact]
    public void A_crossing_shows_the_weight_that_takes_it_and_an_unused_one_shows_none()
    {
        Scene scene = SceneOf($$"""{"crossings": ["LINESTRING (4 3, 6 5)", "LINESTRING (4 60, 6 60)"], {{River}} }""");

        Assert.Equal(["Flow 7"], scene.Pins.Select(pin => pin.Name).OfType<string>());
        Assert.Contains(scene.Pins, pin => pin.Title == "Crossing: pace 1; a weight of 0 crosses");
        Assert.Contains("Flow 7", Texts(scene));
    }

    [Fact]
    public void Roads_crossings_and_gates_have_entries_in_the_legend_and_know_their_index()
    {
        Scene scene = SceneOf("""
            {"demand": [{"at": [-4, 5]}, {"at": [4, -1]}], "barriers": ["LINESTRING (0 -50, 0 50)"],
             "crossings": ["POINT (0 2)", {"shape": "LINESTRING (-1 4, 1 4)", "oneWay": true}],
             "roads": [{"shape": "LINESTRING (1 0, 3 0)", "pace": 0.5}]}
            """);
        var crossings = scene.Layers.Where(layer => layer.Key == "crossings").SelectMany(layer => layer.Figures);

        Assert.Superset(new HashSet<string> { "Road", "Crossing", "Gate", "One-way" }, Texts(scene).ToHashSet());
        Assert.Equal([0, 1], crossings.Select(figure => figure.Index).Distinct().Order());
    }

    [Theory]
    [InlineData("crossings")]
    [InlineData("roads")]
    public void Under_l1_only_the_legs_over_ground_are_steps(string role)
    {
        Scene scene = SceneOf($$"""
            {"metric": "l1", "{{role}}": [{"shape": "LINESTRING (1 1, 8 6)", "pace": 0.1}],
             "demand": [{"at": [0, 0]}, {"at": [10, 8], "weight": 20}]}
            """);

        Assert.Equal([1, 1, 8, 6], Assert.Single(Segments(scene), path => path[0] != path[2] && path[1] != path[3]));
    }

    [Fact]
    public void A_bridge_between_two_places_on_a_circle_is_not_drawn_as_its_arc()
    {
        Scene scene = SceneOf("""
            {"barriers": [{"circle": [0, 0], "radius": 2}], "crossings": ["LINESTRING (-2 0, 2 0)"],
             "demand": [{"at": [-5, 0]}, {"at": [5, 0], "weight": 2}]}
            """);

        Assert.Equal([-5, -2, 2], Segments(scene).Select(path => path[0]).Order());
    }

    [Fact]
    public void With_a_speed_trips_are_minutes_and_places_keep_their_distances()
    {
        Scene scene = SceneOf("""
            {"crs": "EPSG:32633", "speed": 60, "range": 10,
             "demand": [{"at": [500000, 0], "weight": 3}, {"at": [530000, 0]}]}
            """);
        var facts = scene.Findings!.Facts;

        Assert.Equal(new(1, "min", "weighted min", "min"), scene.Units);
        Assert.Equal("m", scene.Frame.Unit);
        Assert.Contains(facts, fact => fact.Value.EndsWith(" weighted min", StringComparison.Ordinal));
        Assert.Contains(facts, fact => fact.Label == "Within 10\u00A0min");
        Assert.Matches(@"weight × time.*the longest 30[.\d]*\smin", facts.Single(f => f.Label == "Total cost").Note);
        Assert.Contains("Out of reach: over 10 min", Texts(scene));
    }

    private static IEnumerable<double[]> Segments(Scene scene) => scene.Layers
        .Where(layer => layer.Key == "routes")
        .SelectMany(layer => layer.Figures)
        .SelectMany(figure => figure.Paths);
}
