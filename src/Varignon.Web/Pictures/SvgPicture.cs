using System.Text;

namespace Varignon.Web.Pictures;

/// <summary>A scene as one still picture: the map, and beside it the findings and the legend.</summary>
internal sealed class SvgPicture
{
    private const int MapWidth = 800, PanelWidth = 330, Padding = 24;
    private const int TextWidth = PanelWidth - (2 * Padding);
    private const int MostLoads = 10;
    private const int LongestWord = 36, LongestName = 26;

    /// <summary>Where the text starts beside a symbol.</summary>
    private const int Indent = 31;

    private readonly StringBuilder panel = new();
    private double y = 14;

    public static string Of(Scene scene)
    {
        SvgPicture picture = new();
        Findings findings = scene.Findings!;
        picture.WriteFindings(findings);
        picture.DrawCharts(scene.Front);
        picture.DrawLegend(scene.Legend);
        double mapHeight = Math.Min(Viewport.HeightToFill(scene.Frame, MapWidth), MapWidth);
        double height = Math.Ceiling(Math.Max(picture.y + Padding, mapHeight));
        double width = MapWidth + PanelWidth;
        var facts = findings.Facts.Select(fact => $"{fact.Label}: {fact.Value} {fact.Note}");
        string borders = $"M.5 .5H{width - 0.5}V{height - 0.5}H.5ZM{MapWidth} 0V{height}";
        return $"""
            <svg {Svg.RootAttributes(width, height)} fill="{Theme.Ink}">
            <title>{findings.Headline}</title>
            <desc>{Svg.Escape(string.Join(' ', facts.Concat(findings.Warnings)))}</desc>
            <defs>{Symbols.HatchPattern}</defs>
            <rect width="{width}" height="{height}" fill="#fff"/>
            {SvgMap.Draw(scene, MapWidth, height)}<g transform="translate({MapWidth + Padding} 0)">
            {picture.panel}</g>
            <path d="{borders}" fill="none" stroke="{Theme.Divider}"/>
            </svg>

            """;
    }

    private void WriteFindings(Findings findings)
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

        if (findings.Loads.Count > 0)
        {
            WriteLoads(findings.Loads);
        }
    }

    private void WriteLoads(List<Load> loads)
    {
        y += 11;
        Write("WHO SERVES HOW MUCH", 10, Theme.Muted, bold: true);
        foreach (var load in loads.Take(MostLoads))
        {
            string symbol = $"""<g transform="scale(.8)">{load.Symbol}</g>""";
            string amount = load.Full is { } used ? $"{Math.Floor(100 * used)}% full" : Wording.Percent(load.Share);
            if (load is { OwnName: null, Full: null })
            {
                WriteRow(symbol, $"{amount}: {load.Text}", 23);
                continue;
            }

            WriteRow(symbol, $"{Svg.Shorten(load.OwnName ?? load.Name, LongestName)}: {amount}", 23);
            if (load.Full is { } full)
            {
                DrawBar(full, load.Colour);
            }

            WriteRow("", load.Text, 15);
        }

        if (loads.Count > MostLoads)
        {
            Write($"and {Wording.Count(loads.Count - MostLoads, "more site")}", 12, Theme.Muted);
        }
    }

    private void DrawBar(double full, string colour)
    {
        const int Length = TextWidth - Indent;
        y += 8;
        panel.Append($"""<path d="M{Indent} {y:0.#}h{Length}" stroke="{Theme.GridLine}" stroke-width="5"/>""");
        panel.Append($"""<path d="M{Indent} {y:0.#}h{full * Length:0.#}" stroke="{colour}" stroke-width="5"/>""");
    }

    private void DrawCharts(Front? front)
    {
        foreach (string chart in front?.Charts ?? [])
        {
            const double Scale = (double)TextWidth / FrontChart.Width;
            panel.Append($"""<g transform="translate(0 {y + 16:0.#}) scale({Scale})">{chart}</g>""").Append('\n');
            y += 10 + (Scale * FrontChart.Height);
        }
    }

    private void DrawLegend(List<LegendEntry> legend)
    {
        panel.Append($"""<path d="M0 {y + 18:0.#}h{TextWidth}" stroke="{Theme.Divider}"/>""");
        y += 24;
        legend.ForEach(entry => WriteRow(entry.Swatch, entry.Text, 20));
    }

    private void WriteRow(string symbol, string text, double height)
    {
        y += height;
        panel.Append(Svg.Translate(11, y - 4, symbol));
        panel.Append($"""<text x="{Indent}" y="{y:0.#}" font-size="12">{Svg.Escape(text)}</text>""").Append('\n');
    }

    /// <summary>Writes a paragraph, broken into lines.</summary>
    private void Write(string text, double size, string colour, bool bold = false)
    {
        List<string> lines = [];
        var words = text.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        foreach (string word in words.Select(word => Svg.Shorten(word, LongestWord)))
        {
            if (lines.Count > 0 && Svg.TextWidth($"{lines[^1]} {word}", (bold ? 1.25 : 1.05) * size) <= TextWidth)
            {
                lines[^1] += " " + word;
            }
            else
            {
                lines.Add(word);
            }
        }

        string font = $"font-size=\"{size}\" fill=\"{colour}\" font-weight=\"{(bold ? 700 : 400)}\"";
        foreach (string line in lines)
        {
            y += size + 5;
            panel.Append($"""<text y="{y:0.#}" {font}>{Svg.Escape(line)}</text>""").Append('\n');
        }
    }
}
