namespace Varignon.IO.Tests;

public sealed class ReadmeTests : InFolder
{
    [Fact]
    public void The_library_snippet_finds_the_site_that_it_says()
    {
        var cancellation = CancellationToken.None;
        var problem = new Problem([new Demand(-3, 0), new Demand(3, 0)])
        {
            Objective = Objective.Center,
            Barriers = [Shape.Parse("LINESTRING (0 -9, 0 4)")],
        };
        var options = new SolveOptions { Progress = new Progress<SolveProgress>(p => Console.WriteLine(p.Gap)) };
        Solution best = Solver.Solve(problem, options, cancellation); // Optimal: (0, 4), at a cost of 5

        Assert.Equal(Status.Optimal, best.Status);
        Assert.Equal(5, best.Value!.Value, 1e-7);
        Assert.Equal(0, double.Hypot(best.Sites[0].At.X, best.Sites[0].At.Y - 4), 1e-6);
    }

    [Fact]
    public void The_file_snippet_saves_a_map()
    {
        Scenario scenario = ProblemFile.Read("examples/depot/problem.json");
        ResultFile.Save("site.geojson", scenario, Solver.Solve(scenario.Problem));

        File.Move("site.geojson", PathOf("site.geojson"));
        Assert.Contains("\"name\":\"Alderby\"", File.ReadAllText(PathOf("site.geojson")), StringComparison.Ordinal);
    }

    [Fact]
    public void Each_snippet_in_the_readme_is_one_of_these_tests()
    {
        string tests = string.Join('\n', File.ReadLines("ReadmeTests.cs").Select(line => line.Trim()));
        string readme = string.Join('\n', File.ReadLines("README.md").Select(line => line.Trim()));
        string[] snippets = [.. readme.Split("```csharp").Skip(1).Select(rest => rest.Split("```")[0])];

        Assert.Equal(2, snippets.Length);
        Assert.All(snippets, snippet => Assert.Contains(snippet, tests, StringComparison.Ordinal));
    }
}
