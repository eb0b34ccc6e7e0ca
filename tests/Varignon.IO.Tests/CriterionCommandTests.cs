using System.Globalization;

namespace Varignon.IO.Tests;

public sealed class CriterionCommandTests : InFolder
{
    /// <summary>
    /// At (x, 0) between them, the sum by population is 10 + 2 (10 - x), and the longest trip is the larger of x and 10
    /// - x.
    /// </summary>
    private string Towns => Write("towns.csv", "x,y,population,2020,median\n0,0,1,5,7\n10,0,3,0,0\n");

    [Theory]
    [InlineData("population", 26)]
    [InlineData("center:population", 24)]
    [InlineData("1", 10)]
    [InlineData("center:-1", -2)]
    [InlineData("2020", 10)]
    [InlineData("median", 14)]
    [InlineData("center", 24)]
    public void A_criterion_is_a_column_or_else_a_weight_or_an_objective(string criterion, double value)
    {
        var run = Run(
            "evaluate",
            "--demand",
            Towns,
            "--weight",
            "population",
            "--criterion",
            criterion,
            "--criterion",
            "center:1",
            "--at=2,0",
            "--json");
        Assert.Equal("", run.Error);
        Assert.Equal(
            [value, 8],
            run.Json.GetProperty("values").EnumerateArray().Select(cost => Math.Round(cost.GetDouble(), 9)));
    }

    [Fact]
    public void A_year_that_is_no_column_gets_a_warning() =>
        Assert.Contains(
            "has no column \"2021\"",
            Run("evaluate", "--demand", Towns, "--criterion", "2021", "--criterion", "1", "--at=2,0").Error,
            StringComparison.Ordinal);

    [Fact]
    public void The_summary_has_both_ends_and_every_output_has_the_same_compromise()
    {
        var run = Run(
            "solve",
            "--demand",
            Towns,
            "--metric",
            "l1",
            "--criterion",
            "population",
            "--criterion",
            "center:1",
            "--out",
            PathOf("t.csv"),
            "--out",
            PathOf("t.geojson"));
        string[] lines = File.ReadAllLines(PathOf("t.csv"));
        double[][] rows = [.. lines.Skip(1).Select(Numbers)];
        static double[] Numbers(string line) =>
            [.. line.Split(',')[..5].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];

        double[] chosen = Assert.Single(rows, row => row[4] == 1);

        Assert.Contains(
            "Best for population: (10, 0), where population = 10; center:1 = 10\n",
            run.Output,
            StringComparison.Ordinal);
        Assert.Contains(
            "Best for center:1: (5, 0), where population = 20; center:1 = 5\n", run.Output, StringComparison.Ordinal);
        Assert.Equal("x,y,value1,value2,compromise,unit", lines[0]);
        Assert.All(rows, row => Assert.Equal(0, double.Hypot(row[2] - (30 - (2 * row[0])), row[3] - row[0]), 1e-9));
        Assert.Equal(7.5, chosen[0], 0.1);
        Assert.Equal(
            chosen[2], Features("t.geojson", "site")[0].GetProperty("properties").GetProperty("value1").GetDouble());
        Assert.Equal(rows.Length, Features("t.geojson", "tradeoff").Count);
    }
}
