using System.Text;
using System.Text.Unicode;
using UtfUnknown;

namespace Varignon.IO;

/// <summary>The one place where the encoding of a text file is found out.</summary>
internal static class TextEncoding
{
    private const int WesternEuropean = 1252, Latin1 = 28591, Utf8CodePage = 65001;

    /// <summary>DOS programs end a file with it.</summary>
    private const byte ControlZ = 0x1A;

    /// <summary>A binary file nearly always has a zero among so many first bytes, and text never has.</summary>
    private const int BinaryProbeLength = 256;

    /// <summary>The detector is shown so many bytes, from a little before the first one beyond ASCII.</summary>
    private const int SampleLength = 50_000, SampleLead = 100;

    /// <summary>With fewer bytes beyond ASCII, or less confidence, Western European is the better guess.</summary>
    private const int FewestTellingBytes = 12;

    private const float LeastConfidence = 0.6f;

    /// <summary>A text file's content as valid UTF-8 without a byte-order mark.</summary>
    /// <param name="content">The file.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="warnings">Told if a legacy code page has to be guessed.</param>
    /// <param name="declared">
    /// The encoding that the file names. Text that is valid UTF-8 is read as that all the same.
    /// </param>
    public static ReadOnlyMemory<byte> ToUtf8(
        byte[] content, string name, List<Notice>? warnings, string? declared = null)
    {
        var wide = WideEncodingOf(content);
        ReadOnlyMemory<byte> text = wide is null ? content : Encoding.Convert(wide, Encoding.UTF8, content);
        while (text.Span is [0xEF, 0xBB, 0xBF, ..])
        {
            text = text[3..];
        }

        text = text.Span is [.., ControlZ] ? text[..^1] : text;
        if (text.Span[..Math.Min(text.Length, BinaryProbeLength)].Contains((byte)0))
        {
            throw Layers.FileKind.Mismatch(name, content, "text");
        }

        return Utf8.IsValid(text.Span) ? text : FromCodePage(text.ToArray(), name, warnings, declared);
    }

    /// <summary>The encoding of a name such as UTF-8, 1252, ANSI 1251, 88592 or GBK; null if there is none.</summary>
    public static Encoding? Named(string name)
    {
        string key = Wording.Letters(name);
        string digits = string.Concat(key.Where(char.IsAsciiDigit));
        var encoding = key switch
        {
            "utf8" or "utf8bom" or "utf8sig" => Encoding.UTF8,
            "sjis" or "shiftjis" or "windows31j" => Find("shift_jis"),
            "euckr" or "ksc5601" or "uhc" => OfCodePage(949),
            "eucjp" => Find("euc-jp"),
            "koi8r" or "koi8u" => Find(key.Insert(4, "-")),
            _ when digits.StartsWith("8859", StringComparison.Ordinal) => Find("iso-8859-" + digits[4..]),
            _ => Find(name.Trim()) ?? Find(key) ?? FindCodePage(digits),
        };

        // What is called Latin-1 is Windows' extension of it. A file that is read byte by byte is not UTF-16.
        return encoding switch
        {
            { CodePage: Latin1 } => OfCodePage(WesternEuropean),
            UnicodeEncoding or UTF32Encoding or ASCIIEncoding => null,
            _ => encoding,
        };
    }

    public static Encoding OfCodePage(int page)
    {
        RegisterCodePages();
        return Encoding.GetEncoding(page);
    }

    /// <summary>The likeliest legacy code page of text that is not UTF-8.</summary>
    public static Encoding Guess(byte[] text)
    {
        RegisterCodePages();
        int start = Math.Max(0, text.AsSpan().IndexOfAnyExceptInRange((byte)0, (byte)127) - SampleLead);
        byte[] sample = text[start..Math.Min(text.Length, start + SampleLength)];
        bool telling = sample.Count(code => !Ascii.IsValid(code)) >= FewestTellingBytes;
        var detected = telling ? CharsetDetector.DetectFromBytes(sample).Detected : null;
        return detected is { Confidence: > LeastConfidence, Encoding.CodePage: not (Latin1 or Utf8CodePage) }
            ? detected.Encoding
            : OfCodePage(WesternEuropean);
    }

    /// <summary>Whether most characters beyond ASCII are sound UTF-8, so that the others are mere damage.</summary>
    public static bool IsMostlyUtf8(byte[] text)
    {
        string decoded = Encoding.UTF8.GetString(text);
        int damaged = decoded.Count(letter => letter == Rune.ReplacementChar.Value);
        return 2 * damaged < decoded.Count(letter => !char.IsAscii(letter));
    }

    public static void RegisterCodePages() => Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);

    /// <summary>UTF-32 or UTF-16, told by the byte-order mark or by the zeros in the first characters.</summary>
    private static Encoding? WideEncodingOf(byte[] content) => content switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [not 0, 0, 0, 0, not 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: false),
        [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
        _ => null,
    };

    private static Encoding? FindCodePage(string digits) =>
        int.TryParse(digits, out int page) && page > 0 ? IfSupported(() => Encoding.GetEncoding(page)) : null;

    private static Encoding? Find(string name) => IfSupported(() => Encoding.GetEncoding(name));

    private static Encoding? IfSupported(Func<Encoding> get)
    {
        RegisterCodePages();
        try
        {
            return get();
        }
        catch (Exception fault) when (fault is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }

    private static byte[] FromCodePage(byte[] text, string name, List<Notice>? warnings, string? declared)
    {
        var encoding = declared is null ? null : Named(declared);
        if (encoding is null or UTF8Encoding)
        {
            encoding = Guess(text);
            warnings?.Add(new(
                NoticeCodes.EncodingGuessed,
                $"{name} is not in UTF-8, and is read as {encoding.WebName}. "
                + "If names come out wrong, save it as UTF-8."));
        }

        return Encoding.Convert(encoding, Encoding.UTF8, text);
    }
}
