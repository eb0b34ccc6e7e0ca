using System.Text;
using System.Xml;

namespace Varignon.Web.Pictures;

/// <summary>The colours and symbols. Things that must be told apart differ in lightness or shape, never in hue alone.</summary>
internal static class Theme
{
    public const string Paper = "#faf8f3", Ink = "#1c2733", Muted = "#566372", Demand = "#17507f", Route = "#2f76b0", Repelling = "#7b3294", Best = "#c62f17", Dropped = "#8b939c", Probe = "#00795c";

    /// <summary>Points with a smaller radius have no rim, and lie under the others.</summary>
    public const double Speck = 2.5;

    private const string Stone = "#c0d6e7", StoneEdge = "#7c9bb5", Fence = "#6d6577";

    public static Style Barrier { get; } = new(StoneEdge, 0.9, Fill: Stone);

    public static Style Outside { get; } = new("#5d7488", 1.6, Fill: "#dde4ea");

    public static Style Wall { get; } = new("#5d7488", 3);

    public static Style EndlessWall { get; } = new("#93b2cb", 9);

    public static Style Forbidden { get; } = new(Fence, 1, 0.8, Fence, 0.4, Hatched: true);

    public static Style Within { get; } = new("#0b7a5c", 1.8, Fill: "#0b7a5c", FillOpacity: 0.04, Dash: "7 5");

    public static Style Moved { get; } = new(Muted, 1.2, Dash: "1 3");

    public static Style Footprint { get; } = new(Best, 1.5, Fill: "#f4b9aa");

    public static Style SetArea { get; } = new(Best, 2, Fill: Best, FillOpacity: 0.6);

    public static Style SetLine { get; } = new(Best, 6, 0.9);

    public static IReadOnlyList<Style> Bands { get; } = [new("#d98a12", 0.8, Fill: "#f8bf5c"), new("#e6b257", 0.7, Fill: "#fbdc9c"), new("#e9cd93", 0.7, Fill: "#fcefd0")];

    /// <summary>One for each site, from the palettes of Okabe and Ito and of Paul Tol, without those too pale for thin lines.</summary>
    public static IReadOnlyList<string> Sites { get; } = ["#0072b2", "#d55e00", "#009e73", "#332288", "#cc79a7", "#b8860b", "#56b4e9", "#882255"];

    public static string Site { get; } = $"""<circle r="12" fill="#fff" stroke="{Best}" stroke-width="2.5"/><path d="M0-8.6 2.2-3 8.2-2.7 3.5 1.1 5.1 7 0 3.7-5.1 7-3.5 1.1-8.2-2.7-2.2-3Z" fill="{Best}"/>""";

    /// <summary>For a site that stands on its footprint or among its equals, and must not hide them.</summary>
    public static string SmallSite { get; } = $"""<g transform="scale(.72)">{Site}</g>""";

    public static Style SetPoint { get; } = new(Best, 6);

    public static Style Ribbon { get; } = new("#f6d3c8", 15);

    public static string Naive { get; } = $"""<path d="M-5-5 5 5M-5 5 5-5" stroke="#fff" stroke-width="6" stroke-linecap="round"/><path d="M-5-5 5 5M-5 5 5-5" stroke="{Ink}" stroke-width="2.4" stroke-linecap="round"/>""";

    public static string LocalOptimum { get; } = $"""<path d="M0-7 7 0 0 7-7 0Z" fill="#fff" stroke="{Best}" stroke-width="2"/>""";

    public static string Passage { get; } = $"""<circle r="6.5" fill="{Paper}" stroke="#5d7488" stroke-width="2"/>""";

    /// <summary>New sites are round, and existing ones square.</summary>
    public static string Numbered(string label, string colour, bool existing) =>
        (existing ? $"""<rect x="-10" y="-10" width="20" height="20" rx="2" fill="#fff" stroke="{colour}" stroke-width="3.5"/>""" : $"""<circle r="11" fill="#fff" stroke="{colour}" stroke-width="4"/>""")
        + $"""<text y="4" text-anchor="middle" font-size="{(label.Length > 2 ? 9 : 12)}" font-weight="700" fill="{Ink}">{label}</text>""";

    /// <summary>A disc or, for a point that repels, a triangle.</summary>
    public static string Dot(double x, double y, double r, string colour, bool repels) => (repels
        ? $"""<path d="M{x:0.#} {y - (1.4 * r):0.#}l{1.25 * r:0.#} {2.2 * r:0.#}h{-2.5 * r:0.#}z" """
        : $"""<circle cx="{x:0.#}" cy="{y:0.#}" r="{r:0.#}" """) + (r < Speck ? $"""fill="{colour}"/>""" : $"""fill="{colour}" stroke="#fff" stroke-width="{Math.Min(1.5, r / 4):0.#}"/>""");

    /// <summary>A style as SVG attributes. Hatching refers to the pattern in <see cref="Hatch"/>.</summary>
    public static string Attributes(Style style) =>
        $"fill=\"{(style.Hatched ? "url(#hatch)" : style.Fill ?? "none")}\" fill-opacity=\"{style.FillOpacity}\" fill-rule=\"evenodd\" "
        + $"stroke=\"{style.Stroke}\" stroke-width=\"{style.Width}\" stroke-opacity=\"{style.Opacity}\" stroke-linecap=\"round\" stroke-linejoin=\"round\""
        + (style.Dash is null ? "" : $" stroke-dasharray=\"{style.Dash}\"");

    public static string Hatch() => $"""<pattern id="hatch" width="8" height="8" patternUnits="userSpaceOnUse"><path d="M-1 9 9-1M-1 1 1-1M7 9 9 7" stroke="{Fence}" stroke-width="1.2"/></pattern>""";

    public static string Swatch(Style style) => style switch
    {
        { Hatched: true } => $"""<rect x="-10" y="-6" width="20" height="12" fill="none" stroke="{Fence}"/><path d="M-10 2-2-6M-6 6 6-6M2 6 10-2" stroke="{Fence}" stroke-opacity=".6"/>""",
        { Fill: null } => $"""<path d="M-9 0H9" {Attributes(style with { Width = Math.Min(style.Width, 6) })}/>""",
        _ => $"""<rect x="-10" y="-6" width="20" height="12" rx="2" {Attributes(style)}/>""",
    };

    /// <summary>A user's text for XML or HTML, in content and in attributes. Characters that XML cannot hold become spaces.</summary>
    public static string Escape(string text)
    {
        var safe = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            safe.Append(rune.Value is '<' or '>' or '&' or '"' or '\'' ? $"&#{rune.Value};" : rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) ? " " : rune.ToString());
        }

        return safe.ToString();
    }
}
