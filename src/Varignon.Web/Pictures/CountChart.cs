using System.Text;
using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Plots the cost against the number of new sites: what the next one is worth.</summary>
internal sealed class CountChart(RangeAnswer range)
{
    private const string Title = "What the next site is worth";
    private const int Width = 760, Height = 450, Left = 96, Right = Width - 28, Top = 96, Bottom = Height - 64, MostLabels = 16;

    private readonly Problem problem = range.Scenario.Problem;
    private readonly CostFormatter costs = new(range.Scenario.Problem);

    /// <summary>Saves the curve alone (.svg), or with its table (.html).</summary>
    public static Action<string> Saver(RangeAnswer range) => path =>
    {
        CountChart chart = new(range);
        string text = path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase) ? chart.Svg() : chart.Page();
        Disk.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));
    };

    private static string Mark(double x, double y, bool proved, double radius = 5) =>
        $"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{radius}" fill="{(proved ? Theme.Demand : "#fff")}" stroke="{Theme.Demand}" stroke-width="{radius / 2.5}"/>""";

    private string Svg()
    {
        string unit = costs.LengthUnit is null ? "" : $" in {costs.LengthUnit}";
        string meaning = $"The {(problem.Objective == Objective.Median ? "sum of" : "largest")} {costs.Term}{unit} over {Wording.Count(problem.Demand.Count, "point")}, and what each site takes off it";
        string beside = problem.Existing.Count > 0 ? $", beside {problem.Existing.Count:N0} existing" : "";
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Width}" height="{Height}" viewBox="0 0 {Width} {Height}" role="img" font-family="Helvetica, Arial, sans-serif" font-size="12" fill="{Theme.Muted}">
            <title>{Title}</title>
            <rect width="{Width}" height="{Height}" fill="#fff"/>
            <text x="24" y="38" font-size="22" font-weight="700" fill="{Theme.Ink}">{Title}</text>
            <text x="24" y="60" font-size="13">{Theme.Escape(meaning)}</text>
            {Plot()}
            <text x="{Right}" y="{Height - 18}" text-anchor="end" font-size="13" fill="{Theme.Ink}">New sites{beside} →</text>
            {Mark(Left + 6, Height - 22, true)}<text x="{Left + 18}" y="{Height - 18}">Proved best</text>
            {Mark(Left + 116, Height - 22, false)}<text x="{Left + 128}" y="{Height - 18}">The best found</text>
            </svg>

            """;
    }

    /// <summary>The axis of costs takes in 0, so that the height of a step is its worth.</summary>
    private string Plot()
    {
        var steps = range.Steps;
        var priced = steps.Where(step => step.Solution.Value is not null).Select(step => (Step: step, Value: step.Solution.Value!.Value / costs.Divisor)).ToList();
        if (priced.Count == 0)
        {
            return $"""<text x="{Width / 2}" y="{Height / 2}" text-anchor="middle" font-size="16">There is no site.</text>""";
        }

        double least = Math.Min(0, priced.Min(point => point.Value)), most = Math.Max(0, priced.Max(point => point.Value));
        double tick = most > least ? FrontChart.RoundDown((most - least) / 3) : 1, low = Math.Floor(least / tick), high = Math.Max(low + 1, Math.Ceiling(most / tick));
        double X(int count) => double.Lerp(Left, Right, (count - steps[0].Count + 0.5) / steps.Count);
        double Y(double value) => double.Lerp(Bottom, Top, ((value / tick) - low) / (high - low));

        var svg = new StringBuilder();
        for (double k = low; k <= high; k++)
        {
            svg.Append($"""<path d="M{Left} {Y(k * tick):0.#}H{Right}" stroke="{(k == 0 ? Theme.Muted : "#e4e7ea")}"/><text x="{Left - 8}" y="{Y(k * tick) + 4:0.#}" text-anchor="end">{CostFormatter.Number(k * tick)}</text>""");
        }

        bool roomy = steps.Count <= MostLabels;
        int every = roomy ? 1 : (int)FrontChart.RoundDown(steps.Count / 6.0);
        foreach (var step in steps.Where(step => step.Count % every == 0))
        {
            svg.Append($"""<text x="{X(step.Count):0.#}" y="{Bottom + 20}" text-anchor="middle">{step.Count}</text>""");
        }

        svg.Append($"""<path d="M{string.Join(' ', priced.Select(point => $"{X(point.Step.Count):0.#} {Y(point.Value):0.#}"))}" {Theme.Attributes(new(Theme.Route, 2.5))}/>""");
        foreach (var (step, value) in priced)
        {
            svg.Append(Mark(X(step.Count), Y(value), step.Solution.Status == Status.Optimal, roomy ? 5 : 2.5));
            svg.Append(roomy && step.Share is > 0 and { } share ? $"""<text x="{X(step.Count) + 2:0.#}" y="{Y(value) - 11:0.#}" fill="{Theme.Ink}">−{Wording.Percent(share)}</text>""" : "");
        }

        return svg.ToString();
    }

    private string Page() => $$"""
        <!doctype html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>{{Title}} · Varignon</title>
        <style>
        body { max-width: {{Width}}px; margin: 16px auto; color: {{Theme.Ink}}; background: #fff; font: 14px/1.45 system-ui, sans-serif; }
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
        {{Svg()}}<main>
        <table>
        <tr><th>Sites</th><th>Cost</th><th>Saving</th><th>Status</th><th>Places and loads</th></tr>
        {{string.Join('\n', range.Steps.Select(Row))}}
        </table>
        {{string.Concat(range.Warnings.Select(warning => $"<p>{Theme.Escape(warning)}</p>"))}}
        </main>
        </body>
        </html>

        """;

    private string Row(RangeAnswer.Step step)
    {
        var (answer, scenario) = (step.Answer, range.Scenario);
        var places = answer.Sites.Select(site => scenario.Place(site.At)).Concat(problem.Existing.Select(at => scenario.Place(at) + ", existing"))
            .Zip(answer.Catchments, (place, site) => $"<li>{place}: {Wording.Count(site.Points.Count, "point")}, load {CostFormatter.Number(site.Load)}</li>");
        string sites = step.Solution.Message is { } message ? Theme.Escape(message) : $"<details><summary>Show</summary><ol>{string.Concat(places)}</ol></details>";
        return $"<tr><td>{step.Count}</td><td>{Cost(step.Solution.Value)}</td><td>{Cost(step.Saving)}</td><td>{step.Solution.Status.Word()}</td><td>{sites}</td></tr>";

        string Cost(double? value) => value is { } known ? Theme.Escape(costs.Of(known)) : "";
    }
}
