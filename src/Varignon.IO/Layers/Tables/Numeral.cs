using System.Globalization;

namespace Varignon.IO.Layers.Tables;

/// <summary>A number as people write it, read both ways. 1,5 has one reading, 1,234 has two.</summary>
/// <param name="WithPoint">Its value if decimals follow a point; null if it cannot be read so.</param>
/// <param name="WithComma">Its value if decimals follow a comma.</param>
internal sealed record Numeral(double? WithPoint, double? WithComma)
{
    /// <summary>
    /// East Asian keyboards type the signs from + to 9 as characters of their own, so far from ASCII's.
    /// </summary>
    private const char WidePlus = '\uFF0B', WideNine = '\uFF19';

    private const int WideOffset = WidePlus - '+';

    /// <summary>
    /// Currencies that are written in letters. Those with a sign of their own are known from Unicode.
    /// </summary>
    private static readonly string[] Currencies =
    [
        "US$", "CA$", "AU$", "NZ$", "HK$", "MX$", "R$", "A$", "C$", "S$", "USD", "EUR", "GBP", "CHF", "JPY", "CNY",
        "CAD", "AUD", "NZD", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "INR", "BRL", "MXN", "ZAR", "RUB", "TRY",
        "kr.", "kr", "zł", "Kč", "Ft", "Fr.", "Rs.", "Rs", "Rp", "lei", "руб.", "円", "元",
    ];

    /// <summary>Its value, if there is no doubt.</summary>
    public double? Value =>
        WithPoint is null || WithComma is null || WithPoint == WithComma ? WithPoint ?? WithComma : null;

    /// <summary>The decimal mark that its spelling proves, if any.</summary>
    public char? Proves => WithComma is null ? '.' : WithPoint is null ? ',' : null;

    /// <summary>Null if the text is no number either way. A currency is dropped, and 40% is 0.4.</summary>
    public static Numeral? Parse(string? text)
    {
        // Spreadsheets keep a number as text with an apostrophe in front, or as ="12".
        text = text?.Trim().Trim('\u200B', '\uFEFF').TrimStart('\'').Replace('\u2212', '-') ?? "";
        if (text.AsSpan().ContainsAnyInRange(WidePlus, WideNine))
        {
            text = string.Concat(text.Select(c => c is >= WidePlus and <= WideNine ? (char)(c - WideOffset) : c));
        }

        text = text is ['=', '"', .. var inner, '"'] ? inner : text;
        return text switch
        {
            [.. var share, '%'] => Plain(share.TrimEnd())?.Over(100),
            ['%', .. var share] => Plain(share.TrimStart())?.Over(100),
            _ => Plain(text) ?? Money(text),
        };
    }

    private static Numeral? Plain(string text)
    {
        if (text is not [>= '0' and <= '9' or '-' or '+' or '.' or ',', ..])
        {
            return null;
        }

        var (point, comma) = (Read(text, '.', ','), Read(text, ',', '.'));
        return point is null && comma is null ? null : new(point, comma);
    }

    /// <summary>An amount such as -$5, $-5 or 5 €. Accounts put a loss in brackets, and a dash for nothing.</summary>
    private static Numeral? Money(string text)
    {
        bool isLoss = text is ['(', .., ')'] or ['-', ..];
        text = text is ['(', .. var inner, ')'] ? inner : isLoss ? text[1..] : text;
        int before = CurrencyLength(text, atStart: true), after = before > 0 ? 0 : CurrencyLength(text, atStart: false);
        if (before + after == 0)
        {
            return null;
        }

        string amount = text[before..^after].Trim();
        (isLoss, amount) = amount is ['(', .. var lost, ')'] ? (true, lost) : (isLoss, amount);
        var numeral = Plain(amount is "-" or "" && (isLoss || amount == "-") ? "0" : amount);

        // Money seldom has three decimals, and where its sign comes first a comma mostly parts thousands.
        bool hasThousands = before > 0 && numeral is { Value: null } && amount.Contains(',', StringComparison.Ordinal);
        return (hasThousands ? numeral! with { WithComma = null } : numeral)?.Over(isLoss ? -1 : 1);
    }

    private static int CurrencyLength(string text, bool atStart)
    {
        string? word = Array.Find(Currencies, currency => atStart
            ? text.StartsWith(currency, StringComparison.Ordinal)
            : text.EndsWith(currency, StringComparison.Ordinal));
        bool hasSign = text.Length > 0
            && char.GetUnicodeCategory(text[atStart ? 0 : ^1]) == UnicodeCategory.CurrencySymbol;
        return word?.Length ?? (hasSign ? 1 : 0);
    }

    private static double? Read(string text, char mark, char other)
    {
        int start = text[0] is '-' or '+' ? 1 : 0;
        int end = text.IndexOfAny([mark, 'e', 'E']) is >= 0 and var k ? k : text.Length;
        string[] groups = text[start..end].Split([other, ' ', '\u00A0', '\u202F', '\u2009', '\'', '\u2019']);
        string rest = text[end..];
        bool hasExponent = rest.Contains('e', StringComparison.OrdinalIgnoreCase);
        bool isBadlyGrouped = groups.Length > 1 && (hasExponent || !AreThousands(groups));
        if (rest.Contains(other, StringComparison.Ordinal) || isBadlyGrouped)
        {
            return null;
        }

        string plain = text[..start] + string.Concat(groups) + rest.Replace(mark, '.');
        bool isNumber = double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }

    /// <summary>Groups have three digits, or two before the last as in India.</summary>
    private static bool AreThousands(string[] groups)
    {
        bool inThrees = Array.TrueForAll(groups[1..^1], group => group.Length == 3);
        bool inTwos = groups[0].Length < 3 && Array.TrueForAll(groups[1..^1], group => group.Length == 2);
        bool startsWell = groups[0] is [>= '1' and <= '9', ..] and { Length: <= 3 };
        return startsWell && groups[^1].Length == 3 && (inThrees || inTwos);
    }

    private Numeral Over(double divisor) => new((WithPoint / divisor) + 0, (WithComma / divisor) + 0);
}
