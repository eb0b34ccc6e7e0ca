using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace Varignon.IO;

/// <summary>The one place where the encoding of a text file is found out.</summary>
internal static class TextEncoding
{
    /// <summary>A text file's content as valid UTF-8 without a byte-order mark. A legacy code page can only be guessed, which gets a warning.</summary>
    public static ReadOnlyMemory<byte> ToUtf8(byte[] content, string name, List<string>? warnings)
    {
        ReadOnlyMemory<byte> text = content switch
        {
            [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.Convert(Encoding.UTF32, Encoding.UTF8, content),
            [0, 0, 0xFE, 0xFF, ..] => Encoding.Convert(new UTF32Encoding(true, false), Encoding.UTF8, content),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Convert(Encoding.Unicode, Encoding.UTF8, content),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.Convert(Encoding.BigEndianUnicode, Encoding.UTF8, content),
            _ => content,
        };
        while (text.Span is [0xEF, 0xBB, 0xBF, ..])
        {
            text = text[3..];
        }

        // DOS programs end a file with Ctrl-Z.
        text = text.Span is [.., 0x1A] ? text[..^1] : text;
        if (text.Span[..Math.Min(text.Length, 256)].Contains((byte)0))
        {
            throw Layers.FileKind.Mismatch(name, content, "text");
        }

        return Utf8.IsValid(text.Span) ? text : FromCodePage(text.ToArray(), name, warnings);
    }

    /// <summary>The encoding of a name such as UTF-8, 1252, ANSI 1251 or 8859-2; null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        RegisterCodePages();
        string key = Wording.Letters(name), digits = string.Concat(key.Where(char.IsAsciiDigit));
        try
        {
            return key == "utf8" ? Encoding.UTF8
                : digits.StartsWith("8859", StringComparison.Ordinal) ? Encoding.GetEncoding("iso-8859-" + digits[4..])
                : digits.Length >= 3 && int.TryParse(digits, out int page) ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.Trim());
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    private static byte[] FromCodePage(byte[] text, string name, List<string>? warnings)
    {
        RegisterCodePages();

        // The detector needs a fair amount of text. With a few accents only, Western European is the better guess.
        int start = Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)127) - 100);
        byte[] sample = text[start..Math.Min(text.Length, start + 50_000)];
        bool telling = sample.Count(b => b > 127) >= 12;
        var encoding = telling && CharsetDetector.DetectFromBytes(sample).Detected is { Confidence: > 0.6f, Encoding: { CodePage: not (28591 or 65001) } found } ? found : Encoding.GetEncoding(1252);
        warnings?.Add($"{name} is not in UTF-8, and is read as {encoding.WebName}. If names come out wrong, save it as UTF-8.");
        return Encoding.Convert(encoding, Encoding.UTF8, text);
    }
}
