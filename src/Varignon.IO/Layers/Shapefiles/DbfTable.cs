using System.Buffers;
using System.Buffers.Binary;
using System.Text;
using System.Text.Unicode;

namespace Varignon.IO.Layers.Shapefiles;

/// <summary>A Shapefile's dBASE table.</summary>
/// <remarks>A cell is decoded when it is asked for, so a bad one elsewhere does no harm.</remarks>
internal sealed class DbfTable
{
    public const string Kind = "a Shapefile's table";

    /// <summary>The layout of the file's header, in bytes.</summary>
    private const int HeaderSize = 32, RowCountAt = 4, FirstRowAt = 8, RowSizeAt = 10, LanguageDriverAt = 29;

    /// <summary>The layout of a field's descriptor, in bytes.</summary>
    private const int DescriptorSize = 32, NameSize = 11, TypeAt = 11, WidthAt = 16;

    private const byte EndOfDescriptors = 0x0D;

    private readonly byte[] content;
    private readonly int firstRow, rowSize;
    private readonly List<Field> fields = [];
    private readonly Encoding encoding;

    /// <param name="name">What messages call it.</param>
    /// <param name="content">The .dbf file.</param>
    /// <param name="codePage">The text of the .cpg file, if there is one.</param>
    /// <param name="warnings">Told if the encoding is a guess.</param>
    public DbfTable(string name, byte[] content, string? codePage, List<Notice> warnings)
    {
        this.content = content.Length >= HeaderSize ? content : throw FileKind.Damaged(name, Kind, "it is cut short");
        long rowCount = BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(RowCountAt));
        firstRow = BinaryPrimitives.ReadUInt16LittleEndian(content.AsSpan(FirstRowAt));
        rowSize = BinaryPrimitives.ReadUInt16LittleEndian(content.AsSpan(RowSizeAt));
        if (firstRow + (rowCount * rowSize) > content.Length)
        {
            throw FileKind.Damaged(name, Kind, "it is cut short");
        }

        // A row's first byte says whether it is deleted.
        int offset = 1;
        int lastDescriptor = firstRow - DescriptorSize;
        for (int at = HeaderSize; at <= lastDescriptor && content[at] != EndOfDescriptors; at += DescriptorSize)
        {
            fields.Add(new(at, (char)content[at + TypeAt], offset, content[at + WidthAt]));
            offset += fields[^1].Width;
        }

        if (offset > rowSize)
        {
            throw FileKind.Damaged(name, Kind, "its columns overrun its rows");
        }

        RowCount = (int)rowCount;
        encoding = ChooseEncoding(name, codePage, warnings);
        Columns = fields.ConvertAll(field => Decode(NameOf(field)));
    }

    public int RowCount { get; }

    public IReadOnlyList<string> Columns { get; }

    public bool IsDeleted(int row) => content[firstRow + (row * rowSize)] == '*';

    /// <summary>Null if the cell is empty.</summary>
    public string? Text(int row, int column)
    {
        var cell = Cell(row, fields[column]);
        string? text = (fields[column].Type, cell.Length) switch
        {
            ('I', sizeof(int)) => Invariant($"{BinaryPrimitives.ReadInt32LittleEndian(cell)}"),
            ('B', sizeof(double)) => Invariant($"{BinaryPrimitives.ReadDoubleLittleEndian(cell)}"),
            ('N' or 'F', _) => Number(Decode(cell)),
            ('L', _) => Logical(Decode(cell)),
            ('D', _) => Date(Decode(cell)),
            _ => Decode(cell),
        };
        return text is "" ? null : text;
    }

    private static string? Logical(string text) => text.ToUpperInvariant() switch
    {
        "T" or "Y" => "True",
        "F" or "N" => "False",
        _ => null,
    };

    private static string Date(string text) => text.Length == 8 ? $"{text[..4]}-{text[4..6]}-{text[6..]}" : text;

    /// <summary>Without the zeros that pad it.</summary>
    /// <remarks>Asterisks mean no value, and some programs write a decimal comma.</remarks>
    private static string? Number(string text)
    {
        text = text.Trim('*').Replace(',', '.');
        bool fraction = text.Contains('.', StringComparison.Ordinal);
        return fraction && PlainNumber.Finite(text) is { } value ? Invariant($"{value}") : text;
    }

    /// <summary>
    /// The code page that a header's language driver stands for; null if it names none that is known.
    /// </summary>
    private static int? CodePageOf(int languageDriver) => languageDriver switch
    {
        0x01 or 0x09 or 0x0B or 0x0D or 0x0F or 0x11 or 0x15 or 0x18 or 0x19 or 0x1B => 437,
        0x02 or 0x0A or 0x0E or 0x10 or 0x12 or 0x14 or 0x16 or 0x1A or 0x1D or 0x25 or 0x37 => 850,
        0x03 or 0x57 or 0x58 or 0x59 => 1252,
        0x04 => 10000,
        0x08 or 0x17 or 0x66 => 865,
        0x13 or 0x7B => 932,
        0x1C or 0x6C => 863,
        0x1F or 0x22 or 0x23 or 0x40 or 0x64 or 0x87 => 852,
        0x24 => 860,
        0x26 or 0x65 => 866,
        0x4D or 0x7A => 936,
        0x4E or 0x79 => 949,
        0x4F or 0x78 => 950,
        0x50 or 0x7C => 874,
        0x67 => 861,
        0x6A or 0x86 => 737,
        0x6B or 0x88 => 857,
        0x7D => 1255,
        0x7E => 1256,
        0x96 => 10007,
        0x97 => 10029,
        0x98 => 10006,
        0xC8 => 1250,
        0xC9 => 1251,
        0xCA => 1254,
        0xCB => 1253,
        0xCC => 1257,
        _ => null,
    };

    private static ReadOnlySpan<byte> UpToNul(ReadOnlySpan<byte> text) =>
        text.IndexOf((byte)0) is >= 0 and var end ? text[..end] : text;

    private static ReadOnlySpan<byte> WithoutCutCharacter(ReadOnlySpan<byte> text) =>
        Rune.DecodeLastFromUtf8(text, out _, out int length) == OperationStatus.NeedMoreData ? text[..^length] : text;

    private ReadOnlySpan<byte> Cell(int row, Field field) =>
        content.AsSpan(firstRow + (row * rowSize) + field.Offset, field.Width);

    private ReadOnlySpan<byte> NameOf(Field field) => UpToNul(content.AsSpan(field.DescriptorAt, NameSize));

    private string Decode(ReadOnlySpan<byte> text)
    {
        text = UpToNul(text);
        return encoding.GetString(encoding is UTF8Encoding ? WithoutCutCharacter(text) : text).Trim();
    }

    /// <summary>What the .cpg says; or UTF-8, if the text is that; or what the header says; or a guess.</summary>
    private Encoding ChooseEncoding(string name, string? codePage, List<Notice> warnings)
    {
        int languageDriver = content[LanguageDriverAt];
        if (codePage?.Split('/') is ["LDID", var number] && int.TryParse(number, out int stated))
        {
            (languageDriver, codePage) = (stated, null);
        }

        var declared = codePage is null ? null : TextEncoding.Named(codePage);
        if (declared is not (null or UTF8Encoding))
        {
            return declared;
        }

        var (text, wholeCharacters) = TextBeyondAscii();
        bool looksLikeUtf8 = Utf8.IsValid(wholeCharacters) && (declared is not null || !Ascii.IsValid(wholeCharacters));
        if (text.Length == 0 || looksLikeUtf8)
        {
            return Encoding.UTF8;
        }

        if (declared is not null && TextEncoding.IsMostlyUtf8(wholeCharacters))
        {
            return declared;
        }

        if (CodePageOf(languageDriver) is { } page)
        {
            return TextEncoding.OfCodePage(page);
        }

        var guess = TextEncoding.Guess(text);
        warnings.Add(new(
            NoticeCodes.EncodingGuessed,
            $"{name} does not say how its text is encoded, and is read as {guess.WebName}. "
            + "If names come out wrong, write the encoding's name in a .cpg file beside it."));
        return guess;
    }

    /// <summary>
    /// The names and cells that are not ASCII: as they are, and without UTF-8 characters that a width cuts.
    /// </summary>
    private (byte[] Text, byte[] WholeCharacters) TextBeyondAscii()
    {
        List<byte> text = [], whole = [];
        foreach (var field in fields)
        {
            Gather(NameOf(field));
            for (int row = 0; row < RowCount && field.Type == 'C'; row++)
            {
                Gather(UpToNul(Cell(row, field)));
            }
        }

        return ([.. text], [.. whole]);

        void Gather(ReadOnlySpan<byte> cell)
        {
            if (!Ascii.IsValid(cell))
            {
                text.AddRange(cell.TrimEnd((byte)' '));
                text.Add((byte)' ');
                whole.AddRange(WithoutCutCharacter(cell).TrimEnd((byte)' '));
                whole.Add((byte)' ');
            }
        }
    }

    private sealed record Field(int DescriptorAt, char Type, int Offset, int Width);
}
