using System.Globalization;

namespace Varignon.IO.Layers.Tables;

/// <summary>A longitude or latitude such as 84.25 W, N 54° 46.9', -9°26'15" or 60:30:15.</summary>
/// <param name="Degrees">Negative to the south and the west.</param>
/// <param name="Side">
/// Its letter, if it has one. O is east in some languages and west in others, and changes no sign.
/// </param>
internal sealed record Angle(double Degrees, char? Side)
{
    private static readonly char[] Separators = ['°', 'º', '˚', '\'', '"', '′', '″', '’', '”', ':', ' ', '\u00A0'];

    /// <summary>Null for a plain number, and for anything that is no angle.</summary>
    /// <param name="text">A cell.</param>
    /// <param name="expected">
    /// Whether its column holds degrees, so that spaces alone may part minutes and seconds.
    /// </param>
    public static Angle? Parse(string? text, bool expected = false)
    {
        text = text?.Trim().ToUpperInvariant().Replace('\u2212', '-') ?? "";
        char? side = null;
        if (text is [_, .., 'N' or 'S' or 'E' or 'W' or 'O'])
        {
            (side, text) = (text[^1], text[..^1].Trim());
        }
        else if (text is ['N' or 'S' or 'E' or 'W' or 'O', _, ..])
        {
            (side, text) = (text[0], text[1..].Trim());
        }
        else if (!text.AsSpan().ContainsAny(expected ? "°º˚: " : "°º˚:"))
        {
            return null;
        }

        bool negative = text.StartsWith('-');
        if (Size(text is ['-' or '+', ..] ? text[1..] : text) is not { } degrees || (negative && side is not null))
        {
            return null;
        }

        return new(negative || side is 'S' or 'W' ? -degrees : degrees, side);
    }

    /// <summary>Degrees, minutes and seconds, of which only the last that is given may have decimals.</summary>
    private static double? Size(string text)
    {
        string[] parts = text.Replace(',', '.').Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        double degrees = 0;
        for (int k = 0; k < parts.Length; k++)
        {
            var style = k == parts.Length - 1 ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
            bool isNumber = double.TryParse(parts[k], style, CultureInfo.InvariantCulture, out double part);
            if (!isNumber || !(part >= 0 && part <= (k == 0 ? 360 : 60)))
            {
                return null;
            }

            degrees += part / Math.Pow(60, k);
        }

        return parts.Length is >= 1 and <= 3 ? degrees : null;
    }
}
