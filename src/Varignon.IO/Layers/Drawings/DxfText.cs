using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Varignon.IO.Layers.Drawings;

/// <summary>
/// Decodes a DXF file's text: the code page that its header names, and escapes for all other letters.
/// </summary>
internal static partial class DxfText
{
    /// <summary>The variable's value follows its name within so many bytes.</summary>
    private const int VariableLength = 80;

    /// <summary>
    /// What the digit in \M+nXXXX stands for: Japanese, traditional Chinese, Korean twice, simplified Chinese.
    /// </summary>
    private static readonly int[] MultibyteCodePages = [932, 950, 949, 1361, 936];

    public static string Decode(string name, byte[] content, List<Notice> warnings) =>
        Encoding.UTF8.GetString(TextEncoding.ToUtf8(content, name, warnings, DeclaredCodePage(content)).Span);

    public static string Unescape(string value) =>
        value.AsSpan().ContainsAny('\\', '%', '^') ? Escape().Replace(value, match => Letter(match.Value)) : value;

    private static string? DeclaredCodePage(byte[] content)
    {
        int at = content.AsSpan().IndexOf("$DWGCODEPAGE"u8);
        if (at < 0)
        {
            return null;
        }

        string variable = Encoding.Latin1.GetString(content, at, Math.Min(VariableLength, content.Length - at));
        string[] lines = variable.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return lines is [_, _, var value, ..] ? value : null;
    }

    private static string Letter(string escape) => escape.ToUpperInvariant() switch
    {
        "%%C" => "Ø",
        "%%D" => "°",
        "%%P" => "±",
        "^ " => "^",
        [_, 'U', ..] => ((char)int.Parse(escape[3..], NumberStyles.HexNumber, CultureInfo.InvariantCulture)).ToString(),
        _ => TextEncoding.OfCodePage(MultibyteCodePages[escape[3] - '1']).GetString(Convert.FromHexString(escape[4..])),
    };

    [GeneratedRegex(@"\\[Uu]\+[0-9A-Fa-f]{4}|\\[Mm]\+[1-5][0-9A-Fa-f]{4}|%%[cdpCDP]|\^ ")]
    private static partial Regex Escape();
}
