using System.Text;

namespace Varignon.Web.Pictures;

/// <summary>Plots the Pareto front: the first criterion against each other one.</summary>
internal sealed class FrontChart
{
    public const int Width = 320, Height = 230;

    private const int Left = 52, Right = Width - 14, Top = 26, Bottom = Height - 42;

    private readonly Solution solution;
    private readonly IReadOnlyList<Tradeoff> tradeoffs;
    private readonly CostFormatter costs;
    private readonly ChartAxis[] axes;
    private readonly int compromise;

    private FrontChart(Problem problem, Solution solution)
    {
        (this.solution, tradeoffs, costs) = (solution, solution.Tradeoffs!, new(problem));
        axes = [.. problem.Criteria.Select((_, criterion) => AxisOf(criterion))];
        compromise = tradeoffs.Index().MinBy(entry => entry.Item.At.DistanceTo(solution.Sites[0].At)).Index;
    }

    public static Front Of(Scenario scenario, Solution solution, DisplayProjection projection)
    {
        FrontChart chart = new(scenario.Problem, solution);
        int[] otherCriteria = [.. Enumerable.Range(1, chart.axes.Length - 1)];
        return new([.. otherCriteria.Select(chart.Draw)], [.. chart.tradeoffs.Select(Describe)], chart.compromise);

        EfficientSite Describe(Tradeoff tradeoff)
        {
            var (x, y) = projection.At(tradeoff.At);
            double[][] pixels = [.. otherCriteria.Select(criterion => chart.Pixel(tradeoff, criterion))];
            return new(x, y, pixels, chart.costs.Of(tradeoff.Values));
        }
    }

    private ChartAxis AxisOf(int criterion) => new(
        tradeoffs.Min(tradeoff => tradeoff.Values[criterion]),
        tradeoffs.Max(tradeoff => tradeoff.Values[criterion]));

    private double[] Pixel(Tradeoff tradeoff, int criterion) =>
        Pixel(tradeoff.Values[0], tradeoff.Values[criterion], criterion);

    private double[] Pixel(double first, double other, int criterion) =>
        [Math.Round(axes[0].Pixel(first, Left, Right), 1), Math.Round(axes[criterion].Pixel(other, Bottom, Top), 1)];

    private string Draw(int criterion)
    {
        double[] chosen = Pixel(tradeoffs[compromise], criterion);
        return Axes(criterion) + Curve(criterion) + Svg.Translate(chosen[0], chosen[1], Symbols.SmallSite);
    }

    private string Axes(int criterion)
    {
        var svg = new StringBuilder($"""<g font-size="11" fill="{Theme.Muted}">""");
        foreach (var (value, text) in axes[0].Ticks(costs.Divisor))
        {
            double x = axes[0].Pixel(value, Left, Right);
            svg.Append($"""<path d="M{x:0.#} {Top}V{Bottom}" stroke="{Theme.GridLine}"/>""");
            svg.Append(Svg.Text(x, Bottom + 15, "middle", text));
        }

        foreach (var (value, text) in axes[criterion].Ticks(costs.Divisor))
        {
            double y = axes[criterion].Pixel(value, Bottom, Top);
            svg.Append($"""<path d="M{Left} {y:0.#}H{Right}" stroke="{Theme.GridLine}"/>""");
            svg.Append(Svg.Text(Left - 6, y + 4, "end", text));
        }

        svg.Append($"""<path d="M{Left} {Top}V{Bottom}H{Right}" fill="none" stroke="{Theme.Muted}"/>""");
        svg.Append($"""<g fill="{Theme.Ink}" font-size="12"><text y="13">↑ {Title(criterion)}</text>""");
        svg.Append(Svg.Text(Right, Height - 8, "end", $"{Title(0)} →"));
        return svg.Append("</g></g>").ToString();
    }

    private string Title(int criterion) =>
        Svg.Escape(costs.Name(criterion) + (costs.Unit(criterion) is { } unit ? $", {unit}" : ""));

    /// <summary>The front's pieces or, where only single sites are known, a dot for each.</summary>
    private string Curve(int criterion)
    {
        var pieces = solution.Front is { } front
            ? front.Select(piece => Subpath([.. piece.Select(point => Pixel(point.X, point.Y, criterion))]))
            : tradeoffs.Select(tradeoff => Subpath([Pixel(tradeoff, criterion)]));
        Style style = new(Theme.Best, solution.Front is null ? 5 : 3);
        return $"""<path d="{string.Concat(pieces)}" {Svg.Attributes(style)}/>""";

        // The last point is repeated, so that a single one shows.
        static string Subpath(double[][] pixels) =>
            "M" + string.Join(' ', pixels.Append(pixels[^1]).Select(pixel => $"{pixel[0]} {pixel[1]}"));
    }
}
