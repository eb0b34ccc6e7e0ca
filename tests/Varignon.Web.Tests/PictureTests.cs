using System.Text.Json;
using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Varignon.IO;
using Varignon.Web.Pictures;

namespace Varignon.Web.Tests;

public sealed class PictureTests
{
    [Theory]
    [InlineData("circle", "Within 1% of the best", "Within 10%", "Best if the barriers are ignored")]
    [InlineData("blocks", "Equally good sites", "Trip that sets the worst cost")]
    [InlineData("neighbours", "Repelling point, sized by weight", "No site here")]
    [InlineData("river", "Efficient sites", "Passage", "↑ Workers, weighted km")]
    [InlineData("factory", "The facility, as placed", "Outside the enclosure")]
    [InlineData("depots", "New site", "Existing site")]
    public void Each_example_shows_what_it_is_there_for(string example, params string[] shown)
    {
        Scene scene = SceneOf(Html.Resource(example + ".json"));

        Assert.Equal("optimal", scene.Findings!.Status);
        Assert.Subset(Texts(scene).ToHashSet(), shown.ToHashSet());
    }

    [Fact]
    public void The_river_has_a_broken_front() =>
        Assert.True(Solver.Solve(Example("river").Problem).Front!.Count > 1);

    [Fact]
    public void Names_stay_text()
    {
        const string Name = "</script><img onerror=a>&\"'";
        string name = JsonSerializer.Serialize(Name + "\u0001");
        Scene scene = SceneOf($$"""
            {
              "unit": {{name}},
              "demand": [{"at": [0, 0], "name": {{name}}}, {"at": [4, 1]}],
              "criteria": [{"name": {{name}}, "weights": [1, 2]}, {"weights": [2, 1]}]
            }
            """);

        Assert.Contains(Name + " ", Texts(scene));
        Assert.DoesNotContain("<img onerror", SvgPicture.Of(scene) + Html.Report(scene), StringComparison.Ordinal);
        Assert.Equal(3, Html.Report(scene).Split("</script>").Length - 1);
    }

    [Fact]
    public void Routes_that_share_a_segment_add_their_weights()
    {
        RouteFlows flows = new();
        flows.Add([new(0, 5), new(1, 1), new(3, 2)], 2, "blue", false);
        flows.Add([new(0, -5), new(1, 1), new(3, 2)], 3, "blue", false);
        flows.Add([new(10, 0), new(14, 0)], 1, "blue", false);
        flows.Add([new(12, 0), new(14, 0)], 7, "blue", false);

        var merged = flows.Merged().OrderBy(entry => (entry.Segment.From.X, entry.Segment.From.Y));
        Assert.Equal(
            [(0, 3), (0, 2), (1, 5), (10, 1), (12, 8)],
            merged.Select(entry => (entry.Segment.From.X, entry.Flow)));
    }

    [Theory]
    [InlineData("blocks")]
    [InlineData("factory")]
    public void Routes_along_the_axes_have_the_trips_lengths_and_cross_nothing(string example)
    {
        Problem problem = Example(example).Problem;
        Solution solution = Solver.Solve(problem);
        RectilinearRoutes rectilinear = new(problem, solution.Sites);
        var solids = problem.Barriers.Select(BarrierLayer.Geometry)
            .Concat(solution.Sites.Select(site => site.Footprint).OfType<Polygon>())
            .Select(solid => solid.Buffer(-1e-6))
            .ToList();

        Assert.All(solution.Trips, trip =>
        {
            LineString route = new([.. rectilinear.Along(trip.Route()!.Coordinates)]);
            var corners = route.Coordinates;
            var legs = corners.Zip(corners[1..], (a, b) => Math.Abs(a.X - b.X) + Math.Abs(a.Y - b.Y));
            Assert.Equal(trip.Distance!.Value, legs.Sum(), 1e-6);
            Assert.DoesNotContain(solids, route.Intersects);
        });
        Assert.Contains(
            solution.Trips,
            trip => rectilinear.Along(trip.Route()!.Coordinates).Count > trip.Route()!.NumPoints);
    }

    [Theory]
    [InlineData(10, 60)]
    [InlineData(179.5, -40)]
    public void The_scale_is_true_on_the_globe_and_across_the_date_line(double longitude, double latitude)
    {
        double oneDegreeEast = Math.IEEERemainder(longitude + 1, 360);
        Scene scene = SceneOf($$"""
            {
              "crs": "EPSG:4326",
              "demand": [{"at": [{{longitude}}, {{latitude}}]}, {"at": [{{oneDegreeEast}}, {{latitude}}]}]
            }
            """);

        Assert.True(scene.Frame.Degrees);
        double byScale = Math.Abs(scene.Dots[1].X - scene.Dots[0].X) * scene.Frame.Scale;
        Assert.Equal(1, byScale / scene.Findings!.Value!.Value, 0.002);
    }

    [Fact]
    public void Points_take_the_colour_of_the_site_that_serves_them()
    {
        Scene scene = SceneOf("""
            {
              "demand": [{"at": [0, 0], "weight": 3}, {"at": [1, 0], "weight": 4}, {"at": [20, 1]}],
              "existing": [[20, 0]]
            }
            """);
        var loads = scene.Findings!.Loads.Select(load => (load.Name, load.Share, load.Text));
        var dotColours = scene.Dots.OrderBy(dot => dot.Index).Select(dot => dot.Colour);
        var routeColours = scene.Layers.Where(layer => layer.Key == "routes").Select(layer => layer.Style.Stroke);

        Assert.Equal([("Site 1", 0.875, "2 points, weight 7"), ("Existing site 2", 0.125, "1 point, weight 1")], loads);
        Assert.Equal([Theme.Sites[0], Theme.Sites[0], Theme.Sites[1]], dotColours);
        Assert.Equal(Theme.Sites.Take(2).Order(), routeColours.Distinct().Order());
    }

    [Theory]
    [InlineData("""{"demand": [{"at": [3, 4]}]}""", "The best site")]
    [InlineData("""{"demand": [{"at": [3, 4], "weight": 0}, {"at": [3, 9], "weight": 0}]}""", "The best site")]
    [InlineData("""{"demand": [{"at": [3e-9, 0]}, {"at": [0, 4e-9], "weight": 2}]}""", "The best site")]
    [InlineData("""{"demand": [{"at": [3, 4]}], "criteria": [{"weights": [1]}, {"weights": [2]}]}""", "The trade-offs")]
    [InlineData("""{"demand": [{"at": [3, 4], "weight": -1}]}""", "No site is best")]
    [InlineData(
        """
        {
          "demand": [{"at": [3, 4]}],
          "within": {"circle": [0, 0], "radius": 1},
          "forbidden": {"circle": [0, 0], "radius": 2}
        }
        """,
        "No site is allowed")]
    public void Degenerate_problems_get_a_picture(string problem, string headline)
    {
        Scene scene = SceneOf(problem);

        Assert.Contains(headline, Texts(scene));
        Assert.DoesNotMatch("NaN|Infinity", SvgPicture.Of(scene));
        Assert.Contains($"<title>{headline}", Html.Report(scene), StringComparison.Ordinal);
    }

    [Fact]
    public void Bands_that_take_too_long_are_left_out_with_a_note()
    {
        Overlay bands = ContourLayer.Of(Example("circle"), 1, TimeSpan.Zero, CancellationToken.None);

        Assert.Empty(bands.Layers);
        Assert.Contains("not shaded", Assert.Single(bands.Notes), StringComparison.Ordinal);
    }

    [Fact]
    public void A_huge_demand_is_thinned_with_a_note()
    {
        var demand = Enumerable.Range(0, DemandLayer.MostPoints + 5).Select(k => new Demand(k % 141, k / 141, k + 1));
        Scenario scenario = new(new(demand));
        Scene scene = SceneComposer.Compose(scenario, new(scenario, Solver.Evaluate(scenario.Problem, [new(70, 70)])));

        Assert.Equal(5, scene.Dots.Min(dot => dot.Index));
        Assert.Contains("heaviest 20,000 of 20,005", Assert.Single(scene.Findings!.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(375.5597, "375.559")]
    [InlineData(-375.5591, "-375.56")]
    [InlineData(0, "0")]
    public void A_bound_is_rounded_down(double bound, string shown) =>
        Assert.Equal(shown, new CostFormatter(new([new Demand(0, 0)])).AtLeast(bound));

    [Theory]
    [InlineData(0, "")]
    [InlineData(2e-16, ", apart from rounding")]
    [InlineData(4.4e-9, ", to within one part in 100 million")]
    [InlineData(8.9e-4, ", to within one part in 1,000")]
    [InlineData(0.02, ", to within 2%")]
    public void A_gap_is_put_in_words(double gap, string words) =>
        Assert.Equal(words, ProofText.GapInWords(gap));

    private static Scenario Example(string name) => ProblemFile.Parse(Html.Resource(name + ".json"));

    internal static Scene SceneOf(string problem)
    {
        Scenario scenario = ProblemFile.Parse(problem);
        Solution solution = Solver.Solve(scenario.Problem);
        bool banded = solution.Status == Status.Optimal && ContourLayer.Suit(scenario.Problem);
        Overlay? bands = banded ? ContourLayer.Of(scenario, 1, TimeSpan.FromMinutes(5), CancellationToken.None) : null;
        return SceneComposer.Compose(scenario, new(scenario, solution), bands);
    }

    internal static IEnumerable<string> Texts(Scene scene) => XDocument.Parse(SvgPicture.Of(scene))
        .Descendants()
        .Where(element => element.Name.LocalName == "text")
        .Select(element => element.Value);
}
