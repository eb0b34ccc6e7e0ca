using System.Text.Json;
using Varignon.IO.Problems;
using static Varignon.IO.Outputs.ResultTable;

namespace Varignon.IO.Outputs;

/// <summary>An answer for each count of new sites in a range.</summary>
internal sealed class RangeAnswer(
    Scenario scenario, int fewest, IReadOnlyList<Solution> solutions, SolveOptions? options = null) : IResult
{
    public Scenario Scenario => scenario;

    public IReadOnlyList<Step> Steps { get; } =
    [
        .. solutions.Select((solution, k) =>
        {
            double? saving = k > 0 ? solutions[k - 1].Value - solution.Value : null;
            return new Step(fewest + k, new(scenario, solution) { Options = options }, solution, saving);
        }),
    ];

    public IReadOnlyList<Notice> Notices => [.. scenario.Notices, .. Wording.Merge([.. Steps.Select(Labelled)])];

    private static (string, IReadOnlyList<Notice>) Labelled(Step step) =>
        ($"With {Wording.Count(step.Count, "site")}", step.Solution.Notices);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.Rows("counts", Steps, (row, step) =>
        {
            row.WriteNumber("facilities", step.Count);
            row.Number("saving", step.Saving);
            ResultDocument.WriteEntry(row, step.Answer);
        });
        ResultDocument.WriteContext(json, scenario, Notices, scenario.Projection);
        ResultDocument.WriteSeconds(json, scenario, solutions);
    }

    public IEnumerable<ResultFeature> Features() =>
        Steps.SelectMany(step => step.Answer.Features().Select(feature => feature.Tagged("facilities", step.Count)));

    public ResultTable Table()
    {
        string[] ofRange = scenario.Problem.Range is null ? [] : ["covered"];
        string[] header = ["facilities", "status", "value", "saving", "bound", "gap", "unit", .. ofRange];
        return new(header, Steps.Count, k => Row(k)[..header.Length], []);
    }

    private string?[] Row(int k)
    {
        var (count, _, solution, saving) = Steps[k];
        string?[] figures = [Cell(solution.Value), Cell(saving), Cell(solution.Bound), Cell(solution.Gap)];
        string? unit = scenario.Problem.UnitOfTrips();
        return [Cell(count), solution.Status.Word(), .. figures, unit, Cell(solution.Covered)];
    }

    /// <param name="Count">How many new sites there are.</param>
    /// <param name="Answer">Where they are.</param>
    /// <param name="Solution">The answer's solution.</param>
    /// <param name="Saving">How much less they cost than one site fewer; null for the first count.</param>
    internal sealed record Step(int Count, Answer Answer, Solution Solution, double? Saving)
    {
        /// <summary>The saving as a share of the cost before it; null where that is not positive.</summary>
        public double? Share => Solution.Value + Saving is > 0 and var before ? Saving / before : null;
    }
}
