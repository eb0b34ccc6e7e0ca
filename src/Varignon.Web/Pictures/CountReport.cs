using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>The report of a range of facility counts: its chart, and a table of each count's sites.</summary>
internal sealed class CountReport(RangeAnswer range)
{
    private readonly Scenario scenario = range.Scenario;
    private readonly CostFormatter costs = new(range.Scenario.Problem);

    public string ToHtml() => $$"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{{CountChart.Title}} · Varignon</title>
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
        {{new CountChart(range).Draw()}}<main>
        <table>
        <tr><th>Sites</th><th>Cost</th><th>Saving</th><th>Status</th><th>Places and loads</th></tr>
        {{string.Join('\n', range.Steps.Select(Row))}}
        </table>
        {{string.Concat(range.Notices.Select(warning => $"<p>{Svg.Escape(warning.Text)}</p>"))}}
        </main>
        </body>
        </html>

        """;

    private string Row(RangeAnswer.Step step)
    {
        string sites = step.Solution.Message is { } message ? Svg.Escape(message) : SiteList(step.Answer);
        string[] cells =
            [$"{step.Count}", Cost(step.Solution.Value), Cost(step.Saving), step.Solution.Status.Word(), sites];
        return $"<tr>{string.Concat(cells.Select(cell => $"<td>{cell}</td>"))}</tr>";
    }

    private string Cost(double? value) => value is { } known ? Svg.Escape(costs.Of(known)) : "";

    private string SiteList(Answer answer)
    {
        var added = answer.Sites.Select(site => scenario.Place(site.At));
        var existing = scenario.Problem.Existing.Select(at => scenario.Place(at) + ", existing");
        var items = added.Concat(existing).Zip(answer.Catchments, (place, site) =>
            $"<li>{place}: {Wording.Count(site.Points.Count, "point")}, load {CostFormatter.Number(site.Load)}</li>");
        return $"<details><summary>Show</summary><ol>{string.Concat(items)}</ol></details>";
    }
}
