using System.Globalization;
using System.Text.RegularExpressions;

namespace Varignon.IO.Layers.Tables;

/// <summary>A longitude or latitude such as 84.25 W, N 54° 46.9', -9°26'15" or 60:30:15.</summary>
/// <param name="Degrees">Negative to the south and the west.</param>
/// <param name="Side">
/// Its letter, if it has one. O is east in some languages and west in others, and changes no sign.
/// </param>
internal sealed partial record Angle(double Degrees, char? Side)
{
    private static readonly char[] Separators = ['°', 'º', '˚', '\'', '"', '′', '″', '’', '”', ':', ' ', '\u00A0'];

    /// <summary>Null for a plain number, and for anything that is no angle.</summary>
    /// <param name="text">A cell.</param>
    /// <param name="expected">
    /// Whether its column holds degrees, so that spaces, hyphens, letters or nothing may part minutes and seconds.
    /// </param>
    public static Angle? Parse(string? text, bool expected = false)
    {
        text = expected && text?.Contains('d', StringComparison.Ordinal) == true ? WithoutUnitWords(text) : text;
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
        text = expected && side is not null && !negative ? Unpack(text.Replace('-', ' ')) : text;
        if (Size(text is ['-' or '+', ..] ? text[1..] : text) is not { } degrees || (negative && side is not null))
        {
            return null;
        }

        return new(negative || side is 'S' or 'W' ? -degrees : degrees, side);
    }

    /// <summary>For 60d30m15s and 60 deg 30'. Only a small s is a second; a capital one is the south.</summary>
    private static string WithoutUnitWords(string text) => UnitWord().Replace(text, "°");

    [GeneratedRegex(@"(?<=\d)\s*(deg|d|min|m|sec|s)")]
    private static partial Regex UnitWord();

    /// <summary>Parts the 603015 and 6030.25 of aviation and GPS, which have more digits than any degrees.</summary>
    private static string Unpack(string text) => (text + " ").AsSpan().IndexOfAnyExceptInRange('0', '9') switch
    {
        (4 or 5) and var digits => text.Insert(digits - 2, " "),
        (6 or 7) and var digits => text.Insert(digits - 2, " ").Insert(digits - 4, " "),
        _ => text,
    };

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
