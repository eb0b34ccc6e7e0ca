using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using NetTopologySuite.IO;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Tables;

/// <summary>A cell that holds a shape, as WKT or as hexadecimal WKB. PostGIS puts an SRID in either.</summary>
internal static class ShapeCell
{
    private const string SridPrefix = "SRID=";

    /// <summary>In hexadecimal digits: the byte order, the type and a point.</summary>
    private const int ShortestBinary = 42;

    private const uint SridFlag = 0x2000_0000, FlagBits = 0xE000_0000;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");

    private static readonly string[] Keywords =
        ["POINT", "LINESTRING", "POLYGON", "MULTIP", "MULTIL", "GEOMETRYCOLLECTION", SridPrefix];

    public static bool IsShape(string? text) => text is not null && (IsText(text) || IsBinary(text));

    /// <summary>The code of its system; null if it names none.</summary>
    public static string? Srid(string? text)
    {
        string? code = null;
        if (text is not null && HasPrefix(text))
        {
            code = text[SridPrefix.Length..text.IndexOf(';', StringComparison.Ordinal)].Trim();
        }
        else if (text is not null && IsBinary(text) && (HeaderWord(text, 0) & SridFlag) != 0)
        {
            code = HeaderWord(text, 1).ToString(CultureInfo.InvariantCulture);
        }

        return code is "0" or "-1" ? null : code;
    }

    /// <summary>The current row's shape; null for text without one, such as a footnote in the first column.</summary>
    public static NtsGeometry? Read(Layer layer, int column)
    {
        if (layer.Text(column) is not { } text)
        {
            return null;
        }

        bool startsLikeBinary = Digits(text).StartsWith("010", StringComparison.Ordinal);
        return IsBinary(text) || startsLikeBinary ? ReadBinary(layer, column, text)
            : IsText(text) || text.Contains("((", StringComparison.Ordinal) ? ReadText(layer, column, text)
            : null;
    }

    private static bool HasPrefix(string text) =>
        text.StartsWith(SridPrefix, StringComparison.OrdinalIgnoreCase) && text.Contains(';', StringComparison.Ordinal);

    private static bool IsText(string text) =>
        text.IndexOf('(', StringComparison.Ordinal) is >= 0 and var bracket
        && Keywords.Any(word => text.AsSpan().TrimStart().StartsWith(word, StringComparison.OrdinalIgnoreCase))
        && text.AsSpan(bracket).ContainsAnyInRange('0', '9');

    /// <summary>The type is checked too, since a hash or a long number is all hexadecimal digits as well.</summary>
    private static bool IsBinary(string text) =>
        Digits(text) is ['0', '0' or '1', ..] and { Length: >= ShortestBinary } digits
        && !digits.ContainsAnyExcept(HexDigits)
        && (HeaderWord(text, 0) & ~FlagBits) is < 4000 and var type
        && type % 1000 is >= 1 and <= 17;

    /// <summary>Databases put \x or 0x before binary data.</summary>
    private static ReadOnlySpan<char> Digits(string text) => text.AsSpan(text is ['\\' or '0', 'x', ..] ? 2 : 0);

    /// <summary>The type or the SRID, which follow the byte order.</summary>
    private static uint HeaderWord(string text, int index)
    {
        var digits = Digits(text);
        uint word = uint.Parse(digits.Slice(2 + (8 * index), 8), NumberStyles.HexNumber, CultureInfo.InvariantCulture);
        return digits[1] == '1' ? BinaryPrimitives.ReverseEndianness(word) : word;
    }

    private static NtsGeometry ReadBinary(Layer layer, int column, string text)
    {
        try
        {
            return new WellKnownBinary(new()).Read(Convert.FromHexString(Digits(text)));
        }
        catch (FormatException fault)
        {
            throw layer.Fault($"{layer.Columns[column]} is not valid hexadecimal WKB. Export the table again.", fault);
        }
        catch (InputException fault)
        {
            throw layer.Fault(fault.Message, fault);
        }
    }

    private static NtsGeometry ReadText(Layer layer, int column, string text)
    {
        int depth = 0;
        if (text.Any(c => (depth += c == '(' ? 1 : c == ')' ? -1 : 0) > Limits.Nesting))
        {
            throw Limits.TooDeep($"{layer.Name}, {layer.Place}: the WKT");
        }

        try
        {
            int start = HasPrefix(text) ? text.IndexOf(';', StringComparison.Ordinal) + 1 : 0;
            return new WKTReader { FixStructure = true }.Read(text[start..]);
        }
        catch (Exception fault) when (fault is ParseException or ArgumentException or FormatException or IOException
            or OverflowException or IndexOutOfRangeException or NetTopologySuite.Utilities.AssertionFailedException)
        {
            throw layer.Fault(
                $"{layer.Columns[column]} is not valid WKT ({fault.Message.TrimEnd('.')}). "
                + "Write it in quotes, like \"POLYGON ((0 0, 2 0, 2 2, 0 0))\".",
                fault);
        }
    }
}
