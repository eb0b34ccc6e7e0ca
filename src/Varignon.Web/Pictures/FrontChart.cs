using System.Text;

namespace Varignon.Web.Pictures;

/// <summary>Plots what one criterion costs against another.</summary>
internal static class FrontChart
{
    public const int Width = 320, Height = 230;

    private const int Left = 52, Right = Width - 14, Top = 26, Bottom = Height - 42;

    public static Front Of(Scenario scenario, Solution solution, DisplayProjection sheet)
    {
        CostFormatter costs = new(scenario.Problem);
        var options = solution.Tradeoffs!;
        Axis[] axes = [.. scenario.Problem.Criteria.Select((_, k) => new Axis(options.Min(option => option.Values[k]), options.Max(option => option.Values[k])))];
        int compromise = options.Index().MinBy(entry => entry.Item.At.DistanceTo(solution.Sites[0].At)).Index;
        int[] others = [.. Enumerable.Range(1, axes.Length - 1)];
        return new([.. others.Select(Chart)], [.. options.Select(Describe)], compromise);

        double[] Pixel(double first, double other, int k) => [Math.Round(axes[0].Place(first, Left, Right), 1), Math.Round(axes[k].Place(other, Bottom, Top), 1)];

        Option Describe(Tradeoff option)
        {
            var (x, y) = sheet.At(option.At);
            return new(x, y, [.. others.Select(k => Pixel(option.Values[0], option.Values[k], k))], costs.Of(option.Values));
        }

        string Title(int k) => Theme.Escape(costs.Name(k) + (costs.Unit(k) is { } unit ? $", {unit}" : ""));

        string Chart(int k)
        {
            var svg = new StringBuilder($"""<g font-size="11" fill="{Theme.Muted}">""");
            foreach (var (value, text) in axes[0].Ticks(costs.Divisor))
            {
                double x = axes[0].Place(value, Left, Right);
                svg.Append($"""<path d="M{x:0.#} {Top}V{Bottom}" stroke="#e4e7ea"/><text x="{x:0.#}" y="{Bottom + 15}" text-anchor="middle">{text}</text>""");
            }

            foreach (var (value, text) in axes[k].Ticks(costs.Divisor))
            {
                double y = axes[k].Place(value, Bottom, Top);
                svg.Append($"""<path d="M{Left} {y:0.#}H{Right}" stroke="#e4e7ea"/><text x="{Left - 6}" y="{y + 4:0.#}" text-anchor="end">{text}</text>""");
            }

            svg.Append($"""<path d="M{Left} {Top}V{Bottom}H{Right}" fill="none" stroke="{Theme.Muted}"/>""");
            svg.Append($"""<g fill="{Theme.Ink}" font-size="12"><text y="13">↑ {Title(k)}</text><text x="{Right}" y="{Height - 8}" text-anchor="end">{Title(0)} →</text></g></g>""");
            var pieces = solution.Front?.Select(piece => piece.Select(point => Pixel(point.X, point.Y, k)).ToList()) ?? options.Select(option => new List<double[]> { Pixel(option.Values[0], option.Values[k], k) });
            string path = string.Concat(pieces.Select(piece => "M" + string.Join(' ', piece.Append(piece[^1]).Select(pixel => $"{pixel[0]} {pixel[1]}"))));
            double[] chosen = Pixel(options[compromise].Values[0], options[compromise].Values[k], k);
            return svg.Append($"""<path d="{path}" {Theme.Attributes(new(Theme.Best, solution.Front is null ? 5 : 3))}/><g transform="translate({chosen[0]} {chosen[1]})">{Theme.SmallSite}</g>""").ToString();
        }
    }

    /// <summary>The largest of 1, 2 and 5 times a power of ten that is no more than this.</summary>
    public static double RoundDown(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
    }

    private sealed class Axis
    {
        private readonly double low, high;

        public Axis(double least, double most)
        {
            double margin = Math.Max(0.07 * (most - least), least == 0 && most == 0 ? 1 : 1e-6 * Math.Abs(most));
            (low, high) = (least - margin, most + margin);
        }

        public double Place(double value, double from, double to) => double.Lerp(from, to, (value - low) / (high - low));

        public IEnumerable<(double Value, string Text)> Ticks(double divisor)
        {
            double step = RoundDown((high - low) / 2.4), size = Math.Max(Math.Abs(low), Math.Abs(high)) / divisor;
            var (scale, suffix) = size >= 1e9 ? (1e9, "G") : size >= 1e6 ? (1e6, "M") : size >= 1e4 ? (1e3, "k") : (1, "");
            for (double k = Math.Ceiling(low / step); k * step <= high; k++)
            {
                yield return (k * step, Wording.Digits(k * step / divisor / scale, 8) + suffix);
            }
        }
    }
}
