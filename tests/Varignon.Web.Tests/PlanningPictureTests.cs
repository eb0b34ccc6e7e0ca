using Varignon.IO;
using Varignon.IO.Outputs;
using Varignon.Web.Pictures;
using static Varignon.Web.Tests.PictureTests;

namespace Varignon.Web.Tests;

public sealed class PlanningPictureTests
{
    private const string Towns = """
        "demand": [
          {"at": [0, 0], "weight": 5, "name": "A"}, {"at": [2, 0], "weight": 3, "name": "B"},
          {"at": [20, 0], "weight": 2, "name": "C"}
        ]
        """;

    [Fact]
    public void Coverage_speaks_of_the_share_and_marks_who_is_out_of_reach()
    {
        Scene scene = SceneOf($$"""{"objective": "cover", "range": 3, {{Towns}}}""");
        Fact reach = scene.Findings!.Facts.Single(fact => fact.Label == "Within 3");

        Assert.Equal(("80% of the weight", "1 point, of weight 2, is out of reach: C."), (reach.Value, reach.Note));
        Assert.Equal("C", Assert.Single(scene.Dots, dot => dot.OutOfReach).Name);
        Assert.DoesNotContain(scene.Findings.Facts, fact => fact.Label.Contains("cost", StringComparison.Ordinal));
    }

    [Fact]
    public void A_point_that_reaches_no_site_is_out_of_reach_and_not_dropped()
    {
        Scene scene = SceneOf($$"""
            {"objective": "cover", "range": 30, "facilities": 1, "existing": [[1, 1]], {{Towns}},
             "within": {"circle": [0, 0], "radius": 1}, "barriers": [{"line": [[10, 0], [10, 1]]}]}
            """);

        Assert.Equal("C", Assert.Single(scene.Dots, dot => dot.OutOfReach).Name);
        Assert.DoesNotContain("Dropped demand", Texts(scene));
    }

    [Theory]
    [InlineData(""" "objective": "fewest", "range": 3 """, "The fewest: 2 sites")]
    [InlineData(""" "objective": "fewest", "range": 3, "share": 0 """, "No new site is needed")]
    [InlineData(""" "objective": "fewest", "range": 30, "existing": [[1, 1]] """, "No new site is needed")]
    [InlineData(""" "siteCost": 10 """, "The best number: 2 sites")]
    [InlineData(""" "siteCost": 1000, "existing": [[1, 1]] """, "The best: no new site")]
    [InlineData(""" "capacity": 6 """, "No sites can do this")]
    public void The_headline_answers_the_question(string settings, string headline)
    {
        Scene scene = SceneOf($$"""{{{settings}}, {{Towns}}}""");

        Assert.Equal(headline, scene.Findings!.Headline);
        Assert.DoesNotMatch("NaN|Infinity", SvgPicture.Of(scene));
    }

    [Fact]
    public void Chosen_candidates_are_named_with_their_loads_and_opening_costs()
    {
        Scene scene = SceneOf($$"""
            {"facilities": 2, "siteCost": 7, "capacity": 10, {{Towns}}, "candidates": [
              {"at": [0, 0], "name": "<West>", "capacity": 5}, {"at": [2, 0], "name": "Middle", "cost": 1},
              {"at": [90, 0], "name": "Far"}]}
            """);
        Findings findings = scene.Findings!;

        Assert.Equal(3, scene.Candidates.Count);
        Assert.Subset(Texts(scene).ToHashSet(), new HashSet<string> { "<West>", "Middle", "Middle: 50% full" });
        Assert.Equal(["1 point, load 5 of 5", "2 points, load 5 of 10"], findings.Loads.Select(load => load.Text));
        Assert.StartsWith("Opening 2 sites costs 8. Travel costs 36", findings.Facts[0].Note, StringComparison.Ordinal);
        Assert.Matches(@"^No two candidates cost ([\d.]+% )?less\.$", findings.Facts[^1].Note);
    }

    [Fact]
    public void A_range_of_counts_under_cover_draws_the_coverage_curve()
    {
        Scenario scenario = ProblemFile.Parse($$"""{"objective": "cover", "range": 3, {{Towns}}}""");
        Solution[] solutions = [Solver.Solve(scenario.Problem), Solver.Solve(scenario.Problem with { Facilities = 2 })];
        string report = new CountReport(new RangeAnswer(scenario, 1, solutions)).ToHtml();

        Assert.Contains("<title>How many sites cover how much", report, StringComparison.Ordinal);
        Assert.Contains("<td>1</td><td>80%</td>", report, StringComparison.Ordinal);
        Assert.Contains("<td>2</td><td>100%</td><td>2</td>", report, StringComparison.Ordinal);
    }
}
