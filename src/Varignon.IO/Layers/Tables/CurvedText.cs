using System.Text.RegularExpressions;
using Type = Varignon.IO.Layers.WellKnownBinary.Type;

namespace Varignon.IO.Layers.Tables;

/// <summary>
/// Rewrites WKT with the curves and surfaces that NetTopologySuite lacks, for <see cref="WellKnownBinary"/> to decode.
/// </summary>
internal sealed partial class CurvedText
{
    private const byte LittleEndian = 1;

    private static readonly string[] Keywords = ["CURVE", "CIRCULARSTRING", "SURFACE", "TIN", "TRIANGLE"];

    private readonly Queue<string> tokens;
    private readonly List<byte> bytes = [];

    private CurvedText(string text) => tokens = new(Token().Matches(text).Select(match => match.Value));

    public static bool HasCurves(string text) =>
        Array.Exists(Keywords, word => text.Contains(word, StringComparison.OrdinalIgnoreCase));

    /// <exception cref="FormatException">The text is no WKT.</exception>
    public static byte[] ToBinary(string text)
    {
        var writer = new CurvedText(text);
        writer.AddGeometry(Type.GeometryCollection);
        return writer.tokens.Count == 0 ? [.. writer.bytes] : throw new FormatException("text follows the shape");
    }

    [GeneratedRegex(@"[(),]|[^(),\s]+")]
    private static partial Regex Token();

    /// <summary>The type of a member that does not name its own.</summary>
    private static Type PlainMemberOf(Type type) => type switch
    {
        Type.MultiPoint => Type.Point,
        Type.MultiPolygon or Type.MultiSurface or Type.PolyhedralSurface or Type.Tin => Type.Polygon,
        _ => Type.LineString,
    };

    private static Type Named(string word) =>
        char.IsLetter(word[0]) && Enum.TryParse(word.TrimEnd('M').TrimEnd('Z'), ignoreCase: true, out Type type)
            ? type
            : throw new FormatException($"Unknown type: {word}");

    private void AddGeometry(Type type)
    {
        type = Next() is "(" or "EMPTY" ? type : Named(Take());
        if (Next() is "Z" or "M" or "ZM")
        {
            Take();
        }

        bytes.Add(LittleEndian);
        bytes.AddRange(BitConverter.GetBytes((int)type));
        switch (type)
        {
            case Type.Point:
                Expect("(");
                AddPosition();
                Expect(")");
                break;
            case Type.LineString or Type.CircularString:
                AddList(AddPosition);
                break;
            case Type.Polygon or Type.Triangle:
                AddList(() => AddList(AddPosition));
                break;
            default:
                AddList(() => AddGeometry(PlainMemberOf(type)));
                break;
        }
    }

    /// <summary>The count comes first, and is filled in at the end.</summary>
    private void AddList(Action addItem)
    {
        int countAt = bytes.Count, count = 0;
        bytes.AddRange(new byte[sizeof(int)]);
        if (Next() == "EMPTY")
        {
            Take();
            return;
        }

        do
        {
            Expect(count++ == 0 ? "(" : ",");
            addItem();
        }
        while (Next() != ")");

        Take();
        BitConverter.TryWriteBytes(System.Runtime.InteropServices.CollectionsMarshal.AsSpan(bytes)[countAt..], count);
    }

    /// <summary>Heights and measures are passed over.</summary>
    private void AddPosition()
    {
        for (int axis = 0; axis < 2 || Next() is not ("," or ")"); axis++)
        {
            string word = Take();
            if (axis < 2)
            {
                double value = FiniteNumber.Parse(word) ?? throw new FormatException($"{word} is no number");
                bytes.AddRange(BitConverter.GetBytes(value));
            }
        }
    }

    private string Next() =>
        tokens.TryPeek(out string? token) ? token.ToUpperInvariant() : throw new FormatException("it is cut short");

    private string Take()
    {
        string token = Next();
        tokens.Dequeue();
        return token;
    }

    private void Expect(string token)
    {
        if (Take() != token)
        {
            throw new FormatException($"\"{token}\" is missing");
        }
    }
}
