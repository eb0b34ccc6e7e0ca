using System.Text;

namespace Varignon.Web.Pictures;

/// <summary>A scene as one still picture: the map, and beside it the findings and the legend.</summary>
internal sealed class SvgPicture
{
    private const int MapWidth = 800, PanelWidth = 330, Padding = 24, TextWidth = PanelWidth - (2 * Padding), MostLoads = 10;

    private readonly StringBuilder panel = new();
    private double y = 14;

    public static string Of(Scene scene)
    {
        SvgPicture picture = new();
        Findings findings = scene.Findings!;
        picture.Tell(findings);
        picture.Plot(scene.Front);
        picture.Explain(scene.Legend);
        double[] bounds = scene.Frame.Bounds;
        double natural = ((MapWidth - (2 * SvgMap.Margin)) * (bounds[3] - bounds[1]) / (bounds[2] - bounds[0])) + (2 * SvgMap.Margin);
        double height = Math.Ceiling(Math.Max(picture.y + Padding, Math.Min(natural, MapWidth))), width = MapWidth + PanelWidth;
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" font-family="Helvetica, Arial, sans-serif" fill="{Theme.Ink}">
            <title>{findings.Headline}</title>
            <desc>{Theme.Escape(string.Join(' ', findings.Facts.Select(fact => $"{fact.Label}: {fact.Value} {fact.Note}").Concat(findings.Warnings)))}</desc>
            <defs>{Theme.Hatch()}</defs>
            <rect width="{width}" height="{height}" fill="#fff"/>
            {SvgMap.Draw(scene, MapWidth, height)}<g transform="translate({MapWidth + Padding} 0)">
            {picture.panel}</g>
            <path d="M.5 .5H{width - 0.5}V{height - 0.5}H.5ZM{MapWidth} 0V{height}" fill="none" stroke="#d5d9de"/>
            </svg>

            """;
    }

    private void Tell(Findings findings)
    {
        Write(findings.Headline, 22, Theme.Ink, bold: true);
        Write(findings.Verdict ?? "", 13, findings.Status == "optimal" ? Theme.Probe : Theme.Best, bold: true);
        foreach (var fact in findings.Facts)
        {
            y += 11;
            Write(fact.Label.ToUpperInvariant(), 10, Theme.Muted, bold: true);
            Write(fact.Value, 16, Theme.Ink, bold: true);
            Array.ForEach(fact.Note.Split('\n'), paragraph => Write(paragraph, 12, Theme.Muted));
        }

        y += findings.Loads.Count > 0 ? 11 : 0;
        Write(findings.Loads.Count > 0 ? "WHO SERVES HOW MUCH" : "", 10, Theme.Muted, bold: true);
        foreach (var load in findings.Loads.Take(MostLoads))
        {
            Row($"""<g transform="scale(.8)">{load.Symbol}</g>""", $"{Wording.Percent(load.Share)}: {load.Text}", 23);
        }

        Write(findings.Loads.Count > MostLoads ? $"and {Wording.Count(findings.Loads.Count - MostLoads, "more site")}" : "", 12, Theme.Muted);
    }

    private void Plot(Front? front)
    {
        foreach (string chart in front?.Charts ?? [])
        {
            const double Scale = (double)TextWidth / FrontChart.Width;
            panel.Append($"""<g transform="translate(0 {y + 16:0.#}) scale({Scale})">{chart}</g>""").Append('\n');
            y += 10 + (Scale * FrontChart.Height);
        }
    }

    private void Explain(List<LegendEntry> legend)
    {
        panel.Append($"""<path d="M0 {y + 18:0.#}h{TextWidth}" stroke="#d5d9de"/>""");
        y += 24;
        legend.ForEach(entry => Row(entry.Swatch, entry.Text, 20));
    }

    private void Row(string symbol, string text, double height)
    {
        y += height;
        panel.Append($"""<g transform="translate(11 {y - 4:0.#})">{symbol}</g><text x="31" y="{y:0.#}" font-size="12">{Theme.Escape(text)}</text>""").Append('\n');
    }

    /// <summary>Writes a paragraph, broken into lines.</summary>
    private void Write(string text, double size, string colour, bool bold = false)
    {
        List<string> lines = [];
        foreach (string word in text.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => SvgMap.Shorten(word, 36)))
        {
            if (lines.Count > 0 && SvgMap.Measure($"{lines[^1]} {word}", bold ? 1.06 * size : size) <= TextWidth)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        foreach (string line in lines)
        {
            y += size + 5;
            panel.Append($"""<text y="{y:0.#}" font-size="{size}" fill="{colour}" font-weight="{(bold ? 700 : 400)}">{Theme.Escape(line)}</text>""").Append('\n');
        }
    }
}
