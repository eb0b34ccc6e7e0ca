using System.Text;
using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Plots the cost against the number of new sites: what the next one is worth.</summary>
internal sealed class CountChart(RangeAnswer range)
{
    public const string Title = "What the next site is worth";
    public const int Width = 760;

    private const int Height = 450;
    private const int Left = 96, Right = Width - 28, Top = 96, Bottom = Height - 64;
    private const int LegendBaseline = Height - 18;
    private const int MostLabels = 16;

    private readonly Problem problem = range.Scenario.Problem;
    private readonly CostFormatter costs = new(range.Scenario.Problem);

    private bool LabelsEveryStep => range.Steps.Count <= MostLabels;

    public string Draw()
    {
        string unit = costs.LengthUnit is null ? "" : $" in {costs.LengthUnit}";
        string points = Wording.Count(problem.Demand.Count, "point");
        string meaning = $"The {costs.Total}{unit} over {points}, and what each site takes off it";
        string beside = problem.Existing.Count > 0 ? $", beside {problem.Existing.Count:N0} existing" : "";
        string title = $"New sites{beside} →";
        return $"""
            <svg {Svg.RootAttributes(Width, Height)} font-size="12" fill="{Theme.Muted}">
            <title>{Title}</title>
            <rect width="{Width}" height="{Height}" fill="#fff"/>
            <text x="24" y="38" font-size="22" font-weight="700" fill="{Theme.Ink}">{Title}</text>
            <text x="24" y="60" font-size="13">{Svg.Escape(meaning)}</text>
            {Plot()}
            <text x="{Right}" y="{LegendBaseline}" text-anchor="end" font-size="13" fill="{Theme.Ink}">{title}</text>
            {LegendEntry(Left + 6, proved: true, "Proved best")}
            {LegendEntry(Left + 116, proved: false, "The best found")}
            </svg>

            """;
    }

    private static string LegendEntry(int x, bool proved, string text) =>
        $"""{Marker(x, LegendBaseline - 4, proved, 5)}<text x="{x + 12}" y="{LegendBaseline}">{text}</text>""";

    private static string Marker(double x, double y, bool proved, double radius)
    {
        string fill = proved ? Theme.Demand : "#fff";
        string paint = $"fill=\"{fill}\" stroke=\"{Theme.Demand}\" stroke-width=\"{radius / 2.5}\"";
        return $"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{radius}" {paint}/>""";
    }

    /// <summary>The axis of costs takes in 0, so that the height of a step is its worth.</summary>
    private string Plot()
    {
        var solved = range.Steps.Where(step => step.Solution.Value is not null).ToList();
        if (solved.Count == 0)
        {
            string middle = $"x=\"{Width / 2}\" y=\"{Height / 2}\"";
            return $"""<text {middle} text-anchor="middle" font-size="16">There is no site.</text>""";
        }

        double least = Math.Min(0, solved.Min(Cost)), most = Math.Max(0, solved.Max(Cost));
        double tick = most > least ? ChartAxis.RoundDown((most - least) / 3) : 1;
        double firstTick = Math.Floor(least / tick), lastTick = Math.Max(firstTick + 1, Math.Ceiling(most / tick));
        double Y(double cost) => double.Lerp(Bottom, Top, ((cost / tick) - firstTick) / (lastTick - firstTick));

        var svg = new StringBuilder();
        for (double k = firstTick; k <= lastTick; k++)
        {
            string colour = k == 0 ? Theme.Muted : Theme.GridLine;
            svg.Append($"""<path d="M{Left} {Y(k * tick):0.#}H{Right}" stroke="{colour}"/>""");
            svg.Append(Svg.Text(Left - 8, Y(k * tick) + 4, "end", CostFormatter.Number(k * tick)));
        }

        int stride = LabelsEveryStep ? 1 : (int)ChartAxis.RoundDown(range.Steps.Count / 6.0);
        foreach (var step in range.Steps.Where(step => step.Count % stride == 0))
        {
            svg.Append(Svg.Text(X(step), Bottom + 20, "middle", $"{step.Count}"));
        }

        string curve = string.Join(' ', solved.Select(step => $"{X(step):0.#} {Y(Cost(step)):0.#}"));
        svg.Append($"""<path d="M{curve}" {Svg.Attributes(new(Theme.Route, 2.5))}/>""");
        solved.ForEach(step => svg.Append(MarkerWithSaving(step, Y(Cost(step)))));
        return svg.ToString();
    }

    private string MarkerWithSaving(RangeAnswer.Step step, double y)
    {
        string marker = Marker(X(step), y, step.Solution.Status == Status.Optimal, LabelsEveryStep ? 5 : 2.5);
        if (!LabelsEveryStep || step.Share is not (> 0 and { } share))
        {
            return marker;
        }

        string saving = $"−{Wording.Percent(share)}";
        return $"""{marker}<text x="{X(step) + 2:0.#}" y="{y - 11:0.#}" fill="{Theme.Ink}">{saving}</text>""";
    }

    private double Cost(RangeAnswer.Step step) => step.Solution.Value!.Value / costs.Divisor;

    private double X(RangeAnswer.Step step) =>
        double.Lerp(Left, Right, (step.Count - range.Steps[0].Count + 0.5) / range.Steps.Count);
}
