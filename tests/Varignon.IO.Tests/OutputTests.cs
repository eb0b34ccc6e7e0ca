using System.Collections;
using System.Reflection;
using System.Text.Json;
using NetTopologySuite.Geometries;
using Varignon.IO.Outputs;

namespace Varignon.IO.Tests;

/// <summary>The writers, on a solution made by hand so that it has every field at once.</summary>
public sealed class OutputTests : InFolder
{
    private static readonly Scenario Equator = new(new([new(10, 0, 2, name: "</script>")]), "EPSG:4326");
    private static readonly Position East = new(6378137 * Math.PI / 180, 0);

    [Fact]
    public void The_result_document_has_every_field_in_the_users_coordinates_and_builds_no_planar_trips()
    {
        ResultFile.Write(Stream.Null, new Scenario(Equator.Problem), Everything(new Untouchable()));
        var result = Saved("r.json", Everything([]));

        const string Fields = "status value values bound gap sites optimalSet localOptima tradeoffs front "
            + "efficientSet ignoringBarriers crs unit projection warnings notices seconds";
        Assert.Equal(Fields.Split(' '), result.EnumerateObject().Select(f => f.Name));
        Assert.Equal(0.1 + 0.2, result.GetProperty("value").GetDouble());
        Assert.Equal(JsonValueKind.Null, result.GetProperty("bound").ValueKind);
        Assert.Equal("feasible", result.GetProperty("status").GetString());
        var site = result.GetProperty("sites")[0];
        Assert.Equal(90, site.GetProperty("rotation").GetDouble());
        JsonElement[] positions =
        [
            site.GetProperty("at"), site.GetProperty("footprint").GetProperty("coordinates")[0][0],
            result.GetProperty("optimalSet").GetProperty("geometries")[0].GetProperty("coordinates"),
            result.GetProperty("localOptima")[0].GetProperty("set").GetProperty("coordinates"),
            result.GetProperty("tradeoffs")[0].GetProperty("at"),
            result.GetProperty("efficientSet").GetProperty("coordinates")[0],
            result.GetProperty("ignoringBarriers").GetProperty("nearestAllowed"),
        ];
        Assert.All(positions, at => Assert.Equal(11, at[0].GetDouble(), 1e-12));
        Assert.Equal("[[[132,71],[144,57]]]", result.GetProperty("front").GetRawText());
    }

    [Fact]
    public void The_map_has_a_feature_for_every_part_with_outer_rings_anticlockwise()
    {
        var route = () => new LineString([new(0, 0), new(East.X, 0)]);
        Trip[] trips = [Make<Trip>(default(Position), (double?)7.5, (int?)0, route)];
        var features = Saved("r.geojson", Everything(trips)).GetProperty("features").EnumerateArray().ToList();

        Assert.Equal(
            "site footprint optimalSet localOptimum efficientSet tradeoff route".Split(' '),
            features.Select(f => f.GetProperty("properties").GetProperty("role").GetString()));
        Assert.Equal(
            """{"role":"route","point":0,"name":"</script>","weight":2,"distance":7.5,"site":0}""",
            features[^1].GetProperty("properties").GetRawText());
        var corners = features[1].GetProperty("geometry").GetProperty("coordinates")[0].EnumerateArray();
        Coordinate[] ring = [.. corners.Select(c => new Coordinate(c[0].GetDouble(), c[1].GetDouble()))];
        Assert.True(new LinearRing(ring).IsCCW);
    }

    [Fact]
    public void A_failed_write_leaves_the_old_file_and_no_other()
    {
        string path = Write("r.geojson", "old");
        Assert.Throws<NotSupportedException>(() => ResultFile.Save(path, Equator, Everything(new Untouchable())));
        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(Folder))));
    }

    [Fact]
    public void Text_stays_text_in_a_spreadsheet()
    {
        using var text = new StringWriter();
        CsvOutput.Row(text, ["=1+1", "-2.5", "a,\"b\"", null, "@x"]);
        Assert.Equal("'=1+1,-2.5,\"a,\"\"b\"\"\",,'@x\n", text.ToString());
    }

    private static T Make<T>(params object[] arguments) =>
        (T)Activator.CreateInstance(typeof(T), BindingFlags.Instance | BindingFlags.NonPublic, null, arguments, null)!;

    private static T With<T>(T target, params (string Name, object Value)[] properties)
    {
        Array.ForEach(properties, p => typeof(T).GetProperty(p.Name)!.SetValue(target, p.Value));
        return target;
    }

    private static Solution Everything(IReadOnlyList<Trip> trips)
    {
        var point = new Point(East.X, 0);
        var clockwise = new Polygon(
            new LinearRing([new(East.X, 0), new(East.X, 9), new(East.X + 9, 0), new(East.X, 0)]));
        return With(
            Make<Solution>(),
            (nameof(Solution.Status), Status.Feasible),
            (nameof(Solution.Value), 0.1 + 0.2),
            (nameof(Solution.Trips), trips),
            (nameof(Solution.Sites),
                new[] { With(Make<Site>(East), (nameof(Site.Rotation), 90.0), (nameof(Site.Footprint), clockwise)) }),
            (nameof(Solution.OptimalSet), new GeometryCollection([point, clockwise])),
            (nameof(Solution.LocalOptima), new[] { Make<LocalOptimum>(point, 4.0) }),
            (nameof(Solution.Tradeoffs), new[] { Make<Tradeoff>(East, new[] { 132.0, 71 }) }),
            (nameof(Solution.Front), new Position[][] { [new(132, 71), new(144, 57)] }),
            (nameof(Solution.EfficientSet), new MultiPoint([point])),
            (nameof(Solution.IgnoringBarriers), Make<NaiveSite>(default(Position), East, 5.0)));
    }

    private JsonElement Saved(string name, Solution solution)
    {
        ResultFile.Save(PathOf(name), Equator, solution);
        return JsonOf(name);
    }

    private sealed class Untouchable : IReadOnlyList<Trip>
    {
        public int Count => throw new NotSupportedException();

        public Trip this[int index] => throw new NotSupportedException();

        public IEnumerator<Trip> GetEnumerator() => throw new NotSupportedException();

        IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
