using System.Globalization;

namespace Varignon.IO.Layers.Tables;

/// <summary>A number as people write it, read both ways. 1,5 has one reading, 1,234 has two.</summary>
/// <param name="WithPoint">Its value if decimals follow a point; null if it cannot be read so.</param>
/// <param name="WithComma">Its value if decimals follow a comma.</param>
internal sealed record Numeral(double? WithPoint, double? WithComma)
{
    /// <summary>Its value, if there is no doubt.</summary>
    public double? Value => WithPoint is null || WithComma is null || WithPoint == WithComma ? WithPoint ?? WithComma : null;

    /// <summary>The decimal mark that its spelling proves, if any.</summary>
    public char? Proves => WithComma is null ? '.' : WithPoint is null ? ',' : null;

    /// <summary>Null if the text is no number either way.</summary>
    public static Numeral? Parse(string? text)
    {
        // Spreadsheets keep a number as text with an apostrophe in front, or as ="12".
        text = text?.Trim().Trim('\u200B', '\uFEFF').TrimStart('\'').Replace('\u2212', '-');
        text = text.AsSpan().ContainsAnyInRange('\uFF0B', '\uFF19') ? string.Concat(text!.Select(c => c is >= '\uFF0B' and <= '\uFF19' ? (char)(c - 0xFEE0) : c)) : text;
        text = text is ['=', '"', .. var inner, '"'] ? inner : text;
        if (text is not [>= '0' and <= '9' or '-' or '+' or '.' or ',', ..])
        {
            return null;
        }

        var (point, comma) = (Read(text, '.', ','), Read(text, ',', '.'));
        return point is null && comma is null ? null : new(point, comma);
    }

    private static double? Read(string text, char mark, char other)
    {
        int start = text[0] is '-' or '+' ? 1 : 0, end = text.IndexOfAny([mark, 'e', 'E']) is >= 0 and var k ? k : text.Length;
        string[] groups = text[start..end].Split([other, ' ', '\u00A0', '\u202F', '\u2009', '\'', '\u2019']);

        // Groups have three digits, or two before the last as in India.
        bool grouped = groups.Length == 1 || (groups[0] is [>= '1' and <= '9', ..] and { Length: <= 3 } && groups[^1].Length == 3
            && (Array.TrueForAll(groups[1..], group => group.Length == 3) || (groups[0].Length < 3 && Array.TrueForAll(groups[1..^1], group => group.Length == 2))));
        string rest = text[end..];
        return grouped && !rest.Contains(other, StringComparison.Ordinal) && (groups.Length == 1 || !rest.Contains('e', StringComparison.OrdinalIgnoreCase))
            && double.TryParse(text[..start] + string.Concat(groups) + rest.Replace(mark, '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : null;
    }
}
