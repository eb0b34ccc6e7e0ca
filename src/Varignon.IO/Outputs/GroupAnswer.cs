using System.Text.Json;

namespace Varignon.IO.Outputs;

/// <summary>An answer for each group of demand.</summary>
internal sealed class GroupAnswer(Scenario scenario, IReadOnlyList<GroupSolution> solutions) : IResult
{
    public Scenario Scenario => scenario;

    public IReadOnlyList<(string Key, Answer Answer)> Groups { get; } =
        [.. solutions.Select(group => (group.Key, new Answer(scenario.Part(group), group.Solution) { Points = group.Points }))];

    public IReadOnlyList<string> Warnings => [.. scenario.Warnings, .. Wording.Merge([.. solutions.Select(group => ($"In the group {Wording.Quote(group.Key)}", group.Solution.Warnings))])];

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.Rows("groups", Groups, (row, group) =>
        {
            row.WriteString("group", group.Key);
            row.Numbers("demand", group.Answer.Points!.Select(point => (double)point));
            ResultDocument.WriteFindings(row, group.Answer);
        });
        ResultDocument.WriteContext(json, scenario, Warnings);
        ResultDocument.WriteSeconds(json, scenario, [.. solutions.Select(group => group.Solution)]);
    }

    public IEnumerable<ResultFeature> Features() => Groups.SelectMany(group => group.Answer.Features().Select(feature => feature.Tagged("group", group.Key)));

    /// <summary>The groups' tables as one. Rows of demand come in the input's order, and trade-offs group by group.</summary>
    public ResultTable Table()
    {
        ResultTable[] tables = [.. Groups.Select(group => group.Answer.Table())];
        var all = tables.SelectMany((table, group) => Enumerable.Range(0, table.Count).Select(row => (Group: group, Row: row)));
        (int Group, int Row)[] rows = [.. scenario.Problem.Criteria.Count > 0 ? all : all.OrderBy(entry => solutions[entry.Group].Points[entry.Row])];
        return new(
            ["group", .. tables[0].Header],
            rows.Length,
            k => [Groups[rows[k].Group].Key, .. tables[rows[k].Group].Row(rows[k].Row)],
            tables.SelectMany(table => table.Names).Concat(Groups.Select(group => group.Key)));
    }
}
