using System.Text;

namespace Varignon.IO.Tests;

public sealed class ProblemFileTests : InFolder
{
    private const string Everything = """
        // A comment.
        {
          "$schema": "problem.schema.json", "version": 1, "objective": "center", "metric": {"p": 1.5}, "unit": "ft",
          "stranded": "drop", "tolerance": 1e-6, "clearance": 0.25, "facilities": 2, "existing": [[7, 0.1]],
          "demand": [
            {"at": [0.30000000000000004, 4], "weight": -2, "addend": 3, "name": "Mühle \"Süd\"", "metric": "l1"},
            {"at": [5, 6], "metric": {"ball": [[2, 0], [-1, 1], [-1, -1]]}},
          ],
          "barriers": [
            "POLYGON ((0 0, 2 0, 2 2, 0 0))",
            {"type": "LineString", "coordinates": [[5, 0], [5, 9]], /* inline */ },
            {"circle": [9, 9], "radius": 2, "name": "Pond"},
            {"line": [[0, 15], [1, 15]], "passages": [[4, 15], [9, 15]]}
          ],
          "forbidden": ["POLYGON ((6 0, 8 0, 8 3, 6 0))"], "within": {"circle": [0, 0], "radius": 50},
          "enclosure": "MULTIPOLYGON (((-90 -90, 90 -90, 0 90, -90 -90), (-9 -9, -8 -9, -8 -8, -9 -9)))",
          "criteria": [{"name": "fair", "weights": [1, 2], "objective": "median", "metric": "linf"}, {}],
          "facility": {"shape": "POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))",
              "server": [2, 0], "rotations": [0, 90], "clearance": 1}
        }
        """;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_field_reaches_the_problem_and_survives_saving(bool saved)
    {
        var problem = ProblemFile.Parse(saved ? Saved(ProblemFile.Parse(Everything)) : Everything).Problem;

        Assert.Equal(
            (Objective.Center, Metric.Lp(1.5), "ft", Stranded.Drop),
            (problem.Objective, problem.Metric, problem.Unit, problem.Stranded));
        Assert.Equal(
            (1e-6, 0.25, 2, new Position(7, 0.1)),
            (problem.Tolerance, problem.Clearance, problem.Facilities, problem.Existing.Single()));
        var triangle = Metric.Ball([new(2, 0), new(-1, 1), new(-1, -1)]);
        Assert.Equal(
            [new(0.1 + 0.2, 4, -2, 3, "Mühle \"Süd\"", Metric.L1), new Demand(5, 6, metric: triangle)], problem.Demand);
        Assert.Equal(
            ["POLYGON ((0 0, 2 0, 2 2, 0 0))", "LINESTRING (5 0, 5 9)"],
            problem.Barriers.OfType<Outline>().Select(o => o.Geometry.AsText()));
        Assert.Equal([null, null, "Pond", null], problem.Barriers.Select(b => b.Name));
        Assert.Equal(
            (new Position(9, 9), 2), (((Circle)problem.Barriers[2]).Center, ((Circle)problem.Barriers[2]).Radius));
        Assert.Equal([new(4, 15), new Position(9, 15)], ((EndlessWall)problem.Barriers[3]).Passages);
        Assert.Equal(3, ((Outline)problem.Forbidden.Single()).Geometry.Area);
        Assert.Equal(50, ((Circle)problem.Within.Single()).Radius);
        Assert.Equal(16199.5, ((Outline)problem.Enclosure.Single()).Geometry.Area);
        Assert.Equal(
            [("fair", Objective.Median, Metric.LInfinity), (null, null, null)],
            problem.Criteria.Select(c => (c.Name, c.Objective, c.Metric)));
        Assert.Equal([1, 2, -2, 1], problem.Criteria.SelectMany(c => c.Weights));
        Assert.Equal(
            (12, new Position(2, 0), 1),
            (problem.Facility!.Shape.Area, problem.Facility.Server, problem.Facility.Clearance));
        Assert.Equal([0, 90], problem.Facility.Rotations);
    }

    [Fact]
    public void A_saved_problem_in_degrees_needs_no_other_file_and_projects_to_the_same_bits()
    {
        var first = ProblemFile.Read("examples/depot/problem.json");
        var second = ProblemFile.Parse(Saved(first));

        Assert.Equal("EPSG:4326", second.Crs);
        Assert.Equal(first.Problem.Demand, second.Problem.Demand);
        Assert.Equal(
            first.Problem.Barriers.Select(b => (b.Name, ((Outline)b).Geometry.AsText())),
            second.Problem.Barriers.Select(b => (b.Name, ((Outline)b).Geometry.AsText())));
    }

    [Theory]
    [InlineData(""" "barrier": [] """, "Did you mean \"barriers\"?")]
    [InlineData(""" "zzz": 1 """, "Choose from demand, objective")]
    [InlineData(
        """ "objective": "centre" """, "p.json, objective: \"centre\" is no objective. Did you mean \"center\"?")]
    [InlineData(""" "version": 2, "novelty": 1 """, "version: found 2")]
    [InlineData(""" "demand": [] """, "\"demand\" is given twice")]
    [InlineData(""" "barriers": ["POLYGON ((0 0"] """, "barriers[0]: The shape is not valid WKT")]
    [InlineData(""" "barriers": [{"circle": [0, 0], "radius": -1}] """, "barriers[0]: radius is -1")]
    [InlineData(""" "barriers": [{"circle": [0, "0"], "radius": 1}] """, "barriers[0].circle[1]: found \"0\"")]
    [InlineData(""" "barriers": [{"circle": [0, 0]}] """, "\"radius\" is missing")]
    [InlineData(""" "barriers": [{"line": [[0, 0], [1, 0]], "pasages": []}] """, "Did you mean \"passages\"?")]
    [InlineData(""" "barriers": [{"type": "Point", "coordinates": [1, 1]}] """, "barriers[0]: A point has no extent")]
    [InlineData(""" "metric": {"ball": [[1, 1], [2, 1], [1, 2]]} """, "metric.ball: The ball does not have the origin")]
    [InlineData(""" "metric": {"p": 2, "ball": []} """, "metric: found")]
    [InlineData(""" "tolerance": 1e999 """, "tolerance: found 1e999")]
    [InlineData(""" "tolerance": NaN """, "p.json, line 1, column")]
    [InlineData(""" "facilities": 1.5 """, "a whole number")]
    [InlineData(""" "criteria": [{"weights": [1, 2]}] """, "criteria[0]: It has 2 weights for 1 demand point")]
    [InlineData(""" "criteria": [{"weights": "people"}] """, "has no columns")]
    [InlineData(""" "crs": "EPSG:99999" """, "not supported")]
    [InlineData(""" "unit": "\ud800" """, "not valid JSON")]
    [InlineData(""" "within": {"file": "gone.geojson"} """, "There is no file")]
    public void A_wrong_field_is_named_with_its_place(string field, string message) =>
        Refuses(() => ProblemFile.Read(Write("p.json", $$"""{"demand": [{"at": [5, 5]}], {{field}}}""")), message);

    [Theory]
    [InlineData("""{"demand": {"file": "examples/depot/towns.csv"}}""")]
    [InlineData("""{"demand": [{"at": [15, 60]}], "within": {"file": "examples/depot/lakes.geojson"}}""")]
    public void A_problem_given_as_text_cannot_name_a_file(string json) =>
        Refuses(() => ProblemFile.Parse(json), "may not name files");

    [Fact]
    public void Files_are_found_beside_the_problem_and_lend_their_columns_and_names()
    {
        Write("towns.csv", "Town,x,y,people,toll,beds\nA,1,2,30,4,5\nB,6,7,80,9,10\n");
        Write("walls.geojson", """
            {"features": [{"type": "Feature", "properties": {"NAME": "Dyke"}, "geometry": {"type": "LineString",
            "coordinates": [[0, 0], [500, 0]]}}, {"type": "LineString", "coordinates": [[0, 1], [1, 1]]}]}
            """);
        var problem = ProblemFile.Read(Write("p.json", """
            {"demand": {"file": "towns.csv", "weight": "people", "addend": "toll", "name": "town"},
             "criteria": [{"weights": "beds"}], "barriers": [{"file": "walls.geojson"}, "LINESTRING (0 3, 1 3)"]}
            """)).Problem;

        Assert.Equal([new(1, 2, 30, 4, "A"), new Demand(6, 7, 80, 9, "B")], problem.Demand);
        Assert.Equal([5, 10], problem.Criteria.Single().Weights);
        Assert.Equal(
            ["walls.geojson features[0] (Dyke)", "walls.geojson features[1]", PathOf("p.json") + ", barriers[1]"],
            problem.Barriers.Select(b => b.Name));
    }

    [Fact]
    public void An_empty_limit_is_refused_and_not_taken_for_no_limit()
    {
        Write("none.geojson", """{"type": "FeatureCollection", "features": []}""");
        string path = Write("p.json", """{"demand": [{"at": [0, 0]}], "within": {"file": "none.geojson"}}""");
        Refuses(() => ProblemFile.Read(path), "none.geojson holds no shape");
    }

    [Theory]
    [InlineData("problem.json")]
    [InlineData("towns.csv")]
    [InlineData("reserve.geojson")]
    [InlineData("everything.json")]
    public void A_damaged_file_gives_a_problem_or_an_input_error(string name)
    {
        Array.ForEach(Directory.GetFiles("examples/depot"), file => File.Copy(file, PathOf(Path.GetFileName(file))));
        Write("everything.json", Everything);
        byte[] sound = File.ReadAllBytes(PathOf(name)), noise = [.. "{}[]\",:-.e09 \n\r\\"u8, 0xFF];
        var random = new Random(7);
        for (int round = 0; round < 400; round++)
        {
            byte[] damaged = sound[..(round % 5 == 0 ? random.Next(1, sound.Length) : sound.Length)];
            damaged[random.Next(damaged.Length)] = noise[random.Next(noise.Length)];
            File.WriteAllBytes(PathOf(name), damaged);
            var fault = Record.Exception(
                () => ProblemFile.Read(PathOf(name == "everything.json" ? name : "problem.json")));
            Assert.True(fault is null or InputException, $"round {round}: {fault}");
        }
    }

    private static string Saved(Scenario scenario)
    {
        using var stream = new MemoryStream();
        ProblemFile.Write(stream, scenario);
        return Encoding.UTF8.GetString(stream.ToArray());
    }
}
