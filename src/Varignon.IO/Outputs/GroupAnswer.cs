using System.Text.Json;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Outputs;

/// <summary>An answer for each group of demand.</summary>
/// <param name="scenario">The whole problem, which has no map of its own.</param>
/// <param name="groups">The groups, in the order of their first points.</param>
/// <param name="mapWarnings">What their maps changed.</param>
internal sealed class GroupAnswer(
    Scenario scenario, IReadOnlyList<(string Key, Answer Answer)> groups, IReadOnlyList<Notice> mapWarnings) : IResult
{
    public Scenario Scenario => scenario;

    public IReadOnlyList<(string Key, Answer Answer)> Groups => groups;

    public IReadOnlyList<Notice> Notices
    {
        get
        {
            Notice? scale = WorkingProjection.ScaleWarning(WidestMap?.ScaleError ?? 0, "within a group");
            var own = groups.Select(group => ($"In the group {Wording.Quote(group.Key)}", group.Answer.Notices));
            Notice[] ofScale = scale is null ? [] : new[] { scale };
            return [.. scenario.Notices, .. mapWarnings, .. ofScale, .. Wording.Merge([.. own])];
        }
    }

    private WorkingProjection? WidestMap =>
        groups.Select(group => group.Answer.Scenario.Projection).MaxBy(map => map?.ScaleError);

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.Rows("groups", groups, (row, group) =>
        {
            row.WriteString("group", group.Key);
            row.Numbers("demand", group.Answer.Points!.Select(point => (double)point));
            ResultDocument.WriteEntry(row, group.Answer);
        });
        ResultDocument.WriteContext(json, scenario, Notices, WidestMap);
        ResultDocument.WriteSeconds(json, scenario, [.. groups.Select(group => group.Answer.Solution!)]);
    }

    public IEnumerable<ResultFeature> Features() =>
        groups.SelectMany(group => group.Answer.Features().Select(feature => feature.Tagged("group", group.Key)));

    /// <summary>The groups' tables as one. Demand comes in the input's order, and trade-offs group by group.</summary>
    public ResultTable Table()
    {
        ResultTable[] tables = [.. groups.Select(group => group.Answer.Table())];
        var all = tables.SelectMany((table, group) => Enumerable.Range(0, table.Count).Select(row => (group, row)));
        (int Group, int Row)[] rows = scenario.Problem.Criteria.Count > 0
            ? [.. all]
            : [.. all.OrderBy(entry => groups[entry.group].Answer.Points![entry.row])];
        return new(
            ["group", .. tables[0].Header],
            rows.Length,
            k => [groups[rows[k].Group].Key, .. tables[rows[k].Group].Row(rows[k].Row)],
            tables.SelectMany(table => table.Names).Concat(groups.Select(group => group.Key)));
    }
}
