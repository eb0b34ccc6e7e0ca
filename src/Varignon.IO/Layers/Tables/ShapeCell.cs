using System.Buffers;
using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NetTopologySuite.IO;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Tables;

/// <summary>A cell that holds a shape, as WKT, hexadecimal WKB or GeoJSON. Each may name its system.</summary>
internal static class ShapeCell
{
    private const string SridPrefix = "SRID=";

    /// <summary>In hexadecimal digits: the byte order, the type and a point.</summary>
    private const int ShortestBinary = 42;

    private const uint SridFlag = 0x2000_0000, FlagBits = 0xE000_0000;

    private static readonly SearchValues<char> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef");

    private static readonly string[] Keywords =
    [
        "POINT", "LINESTRING", "POLYGON", "MULTIP", "MULTIL", "GEOMETRYCOLLECTION", SridPrefix, "CIRCULARSTRING",
        "COMPOUNDCURVE", "CURVEPOLYGON", "MULTICURVE", "MULTISURFACE", "POLYHEDRALSURFACE",
    ];

    public static bool IsShape(string? text) => text is not null && (IsText(text) || IsBinary(text) || IsJson(text));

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
        else if (text is not null && IsJson(text))
        {
            code = text.Contains("\"crs\"", StringComparison.Ordinal) ? ParseJson(text).Declared.System!.Name : "4326";
        }

        return code is "0" or "-1" ? null : code;
    }

    /// <summary>The current row's shape; null for text without one, such as a footnote in the first column.</summary>
    /// <param name="layer">The table.</param>
    /// <param name="column">The cell's column.</param>
    /// <param name="decoder">Counts the curves that become chords.</param>
    public static NtsGeometry? Read(Layer layer, int column, WellKnownBinary decoder)
    {
        if (layer.Text(column) is not { } text)
        {
            return null;
        }

        if (IsJson(text))
        {
            var json = Wording.At($"{layer.Name}, {layer.Place}", () => ParseJson(text));
            return json.Read() ? json.Geometry() : null;
        }

        bool startsLikeBinary = Digits(text).StartsWith("010", StringComparison.Ordinal);
        return IsBinary(text) || startsLikeBinary ? ReadBinary(layer, column, text, decoder)
            : IsText(text) || text.Contains("((", StringComparison.Ordinal) ? ReadText(layer, column, text, decoder)
            : null;
    }

    private static bool IsJson(string text) => text.StartsWith('{')
        && text.Contains("\"type\"", StringComparison.Ordinal)
        && text.Contains("\"coordinates\"", StringComparison.Ordinal);

    private static GeoJsonLayer ParseJson(string text) => new("a cell of GeoJSON", Encoding.UTF8.GetBytes(text), []);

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

    private static NtsGeometry ReadBinary(Layer layer, int column, string text, WellKnownBinary decoder)
    {
        try
        {
            return decoder.Read(Convert.FromHexString(Digits(text)));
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

    private static NtsGeometry ReadText(Layer layer, int column, string text, WellKnownBinary decoder)
    {
        int depth = 0;
        if (text.Any(c => (depth += c == '(' ? 1 : c == ')' ? -1 : 0) > Limits.Nesting))
        {
            throw Limits.TooDeep($"{layer.Name}, {layer.Place}: the WKT");
        }

        try
        {
            int start = HasPrefix(text) ? text.IndexOf(';', StringComparison.Ordinal) + 1 : 0;
            return CurvedText.HasCurves(text)
                ? decoder.Read(CurvedText.ToBinary(text[start..]))
                : new WKTReader { FixStructure = true }.Read(text[start..]);
        }
        catch (InputException fault)
        {
            throw layer.Fault(fault.Message, fault);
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
