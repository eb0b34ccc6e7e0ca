using System.Globalization;

namespace Varignon.IO.Layers.Tables;

/// <summary>A longitude or latitude such as 84.25 W, N 54° 46.9' or -9°26'15".</summary>
/// <param name="Degrees">Negative to the south and the west.</param>
/// <param name="Side">Its letter, if it has one. O is east in some languages and west in others, and changes no sign.</param>
internal sealed record Angle(double Degrees, char? Side)
{
    public static Angle? Parse(string? text)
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
        else if (!text.AsSpan().ContainsAny('°', 'º'))
        {
            return null;
        }

        bool negative = text.StartsWith('-');
        string[] parts = (negative ? text[1..] : text).Split(['°', 'º', '˚', '\'', '"', '′', '″', '’', '”', ':', ' ', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);
        double degrees = 0;
        for (int k = 0; k < parts.Length; k++)
        {
            var style = k == parts.Length - 1 ? NumberStyles.AllowDecimalPoint : NumberStyles.None;
            if (!double.TryParse(parts[k].Replace(',', '.'), style, CultureInfo.InvariantCulture, out double part) || !(part <= (k == 0 ? 360 : 60)) || part < 0)
            {
                return null;
            }

            degrees += part / Math.Pow(60, k);
        }

        return parts.Length is 0 or > 3 || (negative && side is not null) ? null : new(negative || side is 'S' or 'W' ? -degrees : degrees, side);
    }
}
