using System.Text;

namespace Varignon.IO.Tests;

/// <summary>Ranges, shares, candidates, site costs, capacities and loads, in problem files and as flags.</summary>
public sealed class PlanningInputTests : InFolder
{
    private const string Plots = "name,x,y,cost,capacity,rent\nMill,0,0,5,30,1\nDock,9,0,7,,2\n";

    [Fact]
    public void Every_planning_field_reaches_the_problem_and_survives_saving()
    {
        var scenario = Resaved(ProblemFile.Parse("""
            {"unit": "m", "range": "2.5 km", "share": "95%", "siteCost": 4, "capacity": 9,
            "demand": [{"at": [0, 0], "load": 3}, {"at": [1, 0]}],
            "candidates": [[1, 2], {"at": [3, 4], "name": "Mill", "cost": 5, "capacity": 6}],
            "existing": [[7, 8], {"at": [9, 9], "name": "Dock", "capacity": 2}]}
            """));
        var problem = scenario.Problem;

        Assert.Equal((2500, 0.95, 4, 9), (problem.Range, problem.Share, problem.SiteCost, problem.Capacity));
        Assert.Equal([3, null], problem.Demand.Select(point => point.Load));
        Assert.Equal([new(new(1, 2)), new Candidate(new(3, 4), "Mill", 5, 6)], problem.Candidates);
        Assert.Equal([null, 2], problem.ExistingCapacities);
        Assert.Equal([null, "Dock"], scenario.ExistingNames);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData(", \"facilities\": 1", false)]
    public void A_count_of_one_differs_from_no_count_also_after_saving(string count, bool chooses)
    {
        var scenario = ProblemFile.Parse($$"""{"demand": [{"at": [0, 0]}], "siteCost": 4{{count}}}""");
        Assert.Equal(chooses, Resaved(scenario).Problem.ChoosesCount);
    }

    [Fact]
    public void Candidates_in_degrees_are_projected_with_the_demand_which_keeps_its_loads()
    {
        var problem = ProblemFile.Parse("""
            {"crs": "EPSG:4326", "range": "1mi", "demand": [{"at": [9, 50], "load": 3}, {"at": [10, 50]}],
            "candidates": [{"at": [10, 50], "cost": 2}]}
            """).Problem;

        Assert.Equal(new Candidate(problem.Demand[1].At, cost: 2), problem.Candidates.Single());
        Assert.Equal((1609.344, 3), (problem.Range, problem.Demand[0].Load));
    }

    [Theory]
    [InlineData("", 5)]
    [InlineData(", \"siteCost\": \"rent\"", 1)]
    public void A_file_of_candidates_gives_names_costs_and_capacities(string more, double cost)
    {
        var scenario = WithPlots("candidates", more);
        Assert.Equal(new Candidate(new(0, 0), "Mill", cost, 30), scenario.Problem.Candidates[0]);
        Assert.Contains("empty in 1 row, which is taken as no limit", scenario.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void Columns_that_the_objective_cannot_use_are_ignored_with_a_warning()
    {
        var scenario = WithPlots("candidates", ", \"objective\": \"center\"");
        Assert.Equal(new Candidate(new(0, 0), "Mill"), scenario.Problem.Candidates[0]);
        Assert.Equal(2, scenario.Notices.Count(notice => notice.Code == "not-used"));
    }

    [Fact]
    public void Existing_sites_use_their_capacity_column_only_in_a_problem_with_capacities()
    {
        Assert.Empty(WithPlots("existing", "").Problem.ExistingCapacities);
        Assert.Equal([30, null], WithPlots("existing", ", \"capacity\": 8").Problem.ExistingCapacities);
        Assert.Equal([1, 2], WithPlots("existing", ", \"capacity\": \"rent\"").Problem.ExistingCapacities);
    }

    [Theory]
    [InlineData("--range=0", "is no range")]
    [InlineData("--range=-5km", "is no range")]
    [InlineData("--range=5km", "--unit")]
    [InlineData("--range=5parsecs", "no unit of length")]
    [InlineData("--share=95", "is no share")]
    [InlineData("--share=50%", "only with the objective fewest")]
    [InlineData("--capacity=-1", "--capacity: capacity is -1")]
    [InlineData("--capacity=beds", "no file of candidates or existing sites")]
    [InlineData("--site-cost=rent", "no file of candidates")]
    [InlineData("--load=w", "line 2")]
    [InlineData("--objective=cover", "needs a range")]
    public void A_wrong_flag_exits_2_with_the_cause(string flag, string cause)
    {
        var run = Run("solve", "--demand", Write("t.csv", "x,y,w\n0,0,-1\n"), flag);
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("x,y\n", "holds no candidate")]
    [InlineData("x,y,cost\n1,1,\n", "line 2: cost is empty")]
    [InlineData("x,y,capacity\n1,1,-4\n", "line 2: capacity is \"-4\"")]
    public void A_wrong_file_of_candidates_exits_2_with_the_place(string table, string cause)
    {
        var run = Run("solve", "--demand", Write("t.csv", "x,y\n0,0\n"), "--candidates", Write("c.csv", table));
        Assert.Equal(2, run.Exit);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_empty_list_of_candidates_is_refused() =>
        Refuses(() => ProblemFile.Parse("""{"demand": [{"at": [0, 0]}], "candidates": []}"""), "candidates", "empty");

    private static Scenario Resaved(Scenario scenario)
    {
        using MemoryStream saved = new();
        ProblemFile.Write(saved, scenario);
        return ProblemFile.Parse(Encoding.UTF8.GetString(saved.ToArray()));
    }

    private Scenario WithPlots(string role, string more)
    {
        Write("plots.csv", Plots);
        string json = $$"""{"crs": "planar", "demand": [{"at": [0, 0]}], "{{role}}": {"file": "plots.csv"}{{more}}}""";
        return ProblemFile.Read(Write("p.json", json));
    }
}
