using System.Text;
using System.Xml;

namespace Varignon.Web.Pictures;

/// <summary>Writes pieces of SVG. Content is markup: a user's text must go through <see cref="Escape"/>.</summary>
internal static class Svg
{
    /// <summary>The attributes that a whole picture's root element starts with.</summary>
    public static string RootAttributes(double width, double height) =>
        $"""xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" """
        + "role=\"img\" font-family=\"Helvetica, Arial, sans-serif\"";

    public static string Translate(double x, double y, string content) =>
        $"""<g transform="translate({x:0.#} {y:0.#})">{content}</g>""";

    public static string Text(double x, double y, string anchor, string content) =>
        $"""<text x="{x:0.#}" y="{y:0.#}" text-anchor="{anchor}">{content}</text>""";

    /// <summary>A user's text that stays legible on top of a map.</summary>
    /// <remarks>The halo is a copy beneath the text, since not every SVG viewer knows paint-order.</remarks>
    public static string TextWithHalo(double x, double y, string anchor, string text)
    {
        const string Halo = $"fill=\"none\" stroke=\"{Theme.Paper}\" "
            + "stroke-width=\"3\" stroke-opacity=\".85\" stroke-linejoin=\"round\"";
        string place = $"x=\"{x:0.#}\" y=\"{y:0.#}\" text-anchor=\"{anchor}\" font-size=\"12\"";
        string content = Escape(text);
        return $"<text {place} {Halo} aria-hidden=\"true\">{content}</text><text {place}>{content}</text>\n";
    }

    /// <summary>A style as attributes. Hatching refers to <see cref="Symbols.HatchPattern"/>.</summary>
    public static string Attributes(Style style)
    {
        string paint = style.Hatched ? "url(#hatch)" : style.Fill ?? "none";
        string fill = $"fill=\"{paint}\" fill-opacity=\"{style.FillOpacity}\" fill-rule=\"evenodd\"";
        string stroke = $"stroke=\"{style.Stroke}\" stroke-width=\"{style.Width}\" stroke-opacity=\"{style.Opacity}\"";
        string dash = style.Dash is null ? "" : $" stroke-dasharray=\"{style.Dash}\"";
        return $"{fill} {stroke} stroke-linecap=\"round\" stroke-linejoin=\"round\"{dash}";
    }

    /// <summary>A user's text for XML or HTML, in content and in attributes.</summary>
    /// <remarks>Characters that XML cannot hold become spaces.</remarks>
    public static string Escape(string text)
    {
        var safe = new StringBuilder();
        foreach (var rune in text.EnumerateRunes())
        {
            safe.Append(rune.Value switch
            {
                '<' or '>' or '&' or '"' or '\'' => $"&#{rune.Value};",
                _ when rune.IsBmp && !XmlConvert.IsXmlChar((char)rune.Value) => " ",
                _ => rune.ToString(),
            });
        }

        return safe.ToString();
    }

    /// <summary>A guess at a text's width that errs on the wide side, since the reader's font is unknown.</summary>
    public static double TextWidth(string text, double fontSize) => fontSize * text.Sum(WidthInEms);

    public static string Shorten(string text, int length) => text.Length > length ? text[..(length - 1)] + "…" : text;

    private static double WidthInEms(char character) => character switch
    {
        // The East Asian scripts start here.
        >= '\u2E80' => 1,
        _ when " \u00A0.,:;iljtf()'".Contains(character) => 0.3,
        _ when char.IsUpper(character) || character is 'm' or 'w' or '%' => 0.76,
        _ => 0.56,
    };
}
