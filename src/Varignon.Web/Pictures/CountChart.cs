using System.Text;
using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Plots the cost, or the share covered, against the number of new sites.</summary>
internal sealed class CountChart(RangeAnswer range)
{
    public const int Width = 760;

    private const int Height = 450;
    private const int Left = 96, Right = Width - 28, Top = 96, Bottom = Height - 64;
    private const int LegendBaseline = Height - 18;
    private const int MostLabels = 16;

    private readonly Problem problem = range.Scenario.Problem;
    private readonly CostFormatter costs = new(range.Scenario.Problem);

    public string Title => IsCoverage ? "How many sites cover how much" : "What the next site is worth";

    private bool IsCoverage => problem.Objective == Objective.Cover;

    private bool LabelsEveryStep => range.Steps.Count <= MostLabels;

    public string Draw()
    {
        string beside = problem.Existing.Count > 0 ? $", beside {problem.Existing.Count:N0} existing" : "";
        string title = $"New sites{beside} →";
        return $"""
            <svg {Svg.RootAttributes(Width, Height)} font-size="12" fill="{Theme.Muted}">
            <title>{Title}</title>
            <rect width="{Width}" height="{Height}" fill="#fff"/>
            <text x="24" y="38" font-size="22" font-weight="700" fill="{Theme.Ink}">{Title}</text>
            <text x="24" y="60" font-size="13">{Svg.Escape(Meaning())}</text>
            {Plot()}
            <text x="{Right}" y="{LegendBaseline}" text-anchor="end" font-size="13" fill="{Theme.Ink}">{title}</text>
            {Legend()}
            </svg>

            """;
    }

    private static string LegendEntry(int x, bool proved, string text) =>
        $"""{Marker(x, LegendBaseline - 4, proved, 5)}<text x="{x + 12}" y="{LegendBaseline}">{text}</text>""";

    /// <summary>A line from a marker that ends in a bar at the bound.</summary>
    private static string Whisker(double x, double y, double end) =>
        $"""<path d="M{x:0.#} {y:0.#}V{end:0.#}m-6 0h12" fill="none" stroke="{Theme.Ink}" stroke-width="1.4"/>""";

    private static string Marker(double x, double y, bool proved, double radius)
    {
        string fill = proved ? Theme.Demand : "#fff";
        string paint = $"fill=\"{fill}\" stroke=\"{Theme.Demand}\" stroke-width=\"{radius / 2.5}\"";
        return $"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{radius}" {paint}/>""";
    }

    private string Meaning()
    {
        string points = Wording.Count(problem.Demand.Count, "point");
        if (IsCoverage)
        {
            string whole = costs.Weighted ? $"the weight of {points}" : points;
            return $"The share of {whole} that is within {costs.OfTrip(problem.Range!.Value)} of a site";
        }

        string unit = costs.LengthUnit is null ? "" : $" in {costs.LengthUnit}";
        return problem.HasSiteCosts()
            ? $"The {costs.Total}{unit} over {points}, plus the cost of opening the sites"
            : $"The {costs.Total}{unit} over {points}, and what each site takes off it";
    }

    private string Legend()
    {
        string proved = LegendEntry(Left + 6, proved: true, "Proved best");
        if (!range.Steps.Any(step => step.Solution.Status == Status.Feasible))
        {
            return proved;
        }

        const int X = Left + 240;
        string limit = IsCoverage ? "No sites cover more" : "No sites cost less";
        var (from, to) = IsCoverage ? (LegendBaseline, LegendBaseline - 9) : (LegendBaseline - 10, LegendBaseline - 1);
        return proved + LegendEntry(Left + 116, proved: false, "The best found")
            + Whisker(X, from, to) + Svg.Text(X + 12, LegendBaseline, "start", limit);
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

        double least = Math.Min(0, solved.Min(Level)), most = IsCoverage ? 100 : Math.Max(0, solved.Max(Level));
        double tick = most > least ? ChartAxis.RoundDown((most - least) / 3) : 1;
        double firstTick = Math.Floor(least / tick), lastTick = Math.Max(firstTick + 1, Math.Ceiling(most / tick));
        double Y(double cost) => double.Lerp(Bottom, Top, ((cost / tick) - firstTick) / (lastTick - firstTick));

        var svg = new StringBuilder();
        string percent = IsCoverage ? "%" : "";
        for (double k = firstTick; k <= lastTick; k++)
        {
            string colour = k == 0 ? Theme.Muted : Theme.GridLine;
            svg.Append($"""<path d="M{Left} {Y(k * tick):0.#}H{Right}" stroke="{colour}"/>""");
            svg.Append(Svg.Text(Left - 8, Y(k * tick) + 4, "end", CostFormatter.Number(k * tick) + percent));
        }

        int stride = LabelsEveryStep ? 1 : (int)ChartAxis.RoundDown(range.Steps.Count / 6.0);
        foreach (var step in range.Steps.Where(step => step.Count % stride == 0))
        {
            svg.Append(Svg.Text(X(step), Bottom + 20, "middle", $"{step.Count}"));
        }

        string curve = string.Join(' ', solved.Select(step => $"{X(step):0.#} {Y(Level(step)):0.#}"));
        svg.Append($"""<path d="M{curve}" {Svg.Attributes(new(Theme.Route, 2.5))}/>""");
        foreach (var step in solved.Where(step => step.Solution is { Status: Status.Feasible, Bound: not null }))
        {
            svg.Append(Whisker(X(step), Y(Level(step)), Math.Clamp(Y(Bound(step)), Top, Bottom)));
        }

        solved.ForEach(step => svg.Append(LabelledMarker(step, Y(Level(step)))));
        return svg.ToString();
    }

    private string LabelledMarker(RangeAnswer.Step step, double y)
    {
        string marker = Marker(X(step), y, step.Solution.Status == Status.Optimal, LabelsEveryStep ? 5 : 2.5);
        string? label = step switch
        {
            _ when !LabelsEveryStep => null,
            { Solution.Covered: { } covered } when IsCoverage => Phrases.Covered(covered),
            { Share: > 0 and { } saved } => $"−{Wording.Percent(saved)}",
            { Share: < 0 and { } saved } => $"+{Wording.Percent(-saved)}",
            _ => null,
        };

        // The label keeps to the side that the curve and the bound leave free.
        string place = $"x=\"{X(step) + 2:0.#}\" y=\"{(IsCoverage ? y + 20 : y - 11):0.#}\"";
        return label is null ? marker : $"""{marker}<text {place} fill="{Theme.Ink}">{label}</text>""";
    }

    private double Level(RangeAnswer.Step step) =>
        IsCoverage ? 100 * step.Solution.Covered!.Value : step.Solution.Value!.Value / costs.Divisor;

    private double Bound(RangeAnswer.Step step) => IsCoverage
        ? 100 * step.Solution.MostCovered()!.Value
        : step.Solution.Bound!.Value / costs.Divisor;

    private double X(RangeAnswer.Step step) =>
        double.Lerp(Left, Right, (step.Count - range.Steps[0].Count + 0.5) / range.Steps.Count);
}
