using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>The report of a range of facility counts: its chart, and a table of each count's sites.</summary>
internal sealed class CountReport(RangeAnswer range)
{
    private readonly Scenario scenario = range.Scenario;
    private readonly CostFormatter costs = new(range.Scenario.Problem);
    private readonly CountChart chart = new(range);

    private bool IsCoverage => scenario.Problem.Objective == Objective.Cover;

    private string Heads => IsCoverage ? "<th>Covered</th><th>Weight gained</th>" : "<th>Cost</th><th>Saving</th>";

    public string ToHtml() => $$"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{{chart.Title}} · Varignon</title>
        <style>
        body { max-width: {{CountChart.Width}}px; margin: 16px auto;
          color: {{Theme.Ink}}; background: #fff; font: 14px/1.45 system-ui, sans-serif; }
        svg { max-width: 100%; height: auto; }
        main { padding: 0 24px; overflow-x: auto; }
        table { width: 100%; border-collapse: collapse; }
        th, td { padding: 6px 10px; border-bottom: 1px solid #dde1e5; text-align: right; vertical-align: top; }
        :is(th, td):nth-child(n+4) { text-align: left; }
        th, p { color: {{Theme.Muted}}; }
        summary { cursor: pointer; }
        </style>
        </head>
        <body>
        {{chart.Draw()}}<main>
        <table>
        <tr><th>Sites</th>{{Heads}}<th>Status</th><th>Places and loads</th></tr>
        {{string.Join('\n', range.Steps.Select(Row))}}
        </table>
        {{string.Concat(range.Notices.Select(warning => $"<p>{Svg.Escape(warning.Text)}</p>"))}}
        </main>
        </body>
        </html>

        """;

    private static string Cell(double? value, Func<double, string> format) =>
        value is { } known ? Svg.Escape(format(known)) : "";

    private string Row(RangeAnswer.Step step)
    {
        string sites = step.Solution.Message is { } message ? Svg.Escape(message) : SiteList(step.Answer);
        string[] figures = IsCoverage
            ? [Cell(step.Solution.Covered, Phrases.Covered), Cell(step.Saving, CostFormatter.Number)]
            : [Cell(step.Solution.Value, costs.Of), Cell(step.Saving, costs.Of)];
        string proof = step.Solution.Message is null ? $". {new ProofText(step.Answer, step.Solution).Claim()}" : "";
        string[] cells = [$"{step.Count}", .. figures, step.Solution.Status.Word() + Svg.Escape(proof), sites];
        return $"<tr>{string.Concat(cells.Select(cell => $"<td>{cell}</td>"))}</tr>";
    }

    private string SiteList(Answer answer)
    {
        List<Load> loads = SiteLoads.Of(answer, new(scenario.Problem, answer.Sites));
        var items = loads.Select((load, site) =>
        {
            string name = load.OwnName is null ? "" : $"{load.OwnName}, ";
            string existing = site < answer.Sites.Count ? "" : ", existing";
            return $"<li>{Svg.Escape($"{name}{load.Place}{existing}: {load.Text}")}</li>";
        });
        return $"<details><summary>Show</summary><ol>{string.Concat(items)}</ol></details>";
    }
}
