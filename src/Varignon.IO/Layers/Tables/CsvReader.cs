using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;

namespace Varignon.IO.Layers.Tables;

/// <summary>
/// Cuts UTF-8 text into rows and cells in place. Quoted cells may hold separators, doubled quotes and line breaks.
/// </summary>
internal sealed class CsvReader
{
    private const byte Quote = (byte)'"', Newline = (byte)'\n', Return = (byte)'\r', Space = (byte)' ';

    private readonly string name;
    private readonly byte[] text;
    private readonly int end;
    private readonly byte separator;
    private Extent[] cells = new Extent[16];
    private int next, nextLine = 1;

    public CsvReader(string name, ArraySegment<byte> content, byte separator) =>
        (this.name, this.separator, text, next, end) =
            (name, separator, content.Array!, content.Offset, content.Offset + content.Count);

    private CsvReader(CsvReader whole, int start, int end, int line) =>
        (name, text, separator, next, this.end, nextLine) = (whole.name, whole.text, whole.separator, start, end, line);

    public byte Separator => separator;

    /// <summary>The line on which the current row starts, counted from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The number of cells in the current row.</summary>
    public int Count { get; private set; }

    /// <summary>The number of lines still to be read, whichever way they end.</summary>
    public int CountLines()
    {
        var rest = text.AsSpan(next, end - next);
        int loneReturns = rest.Contains(Return) ? rest.Count(Return) - rest.Count("\r\n"u8) : 0;
        int unended = rest is [] or [.., Newline or Return] ? 0 : 1;
        return rest.Count(Newline) + loneReturns + unended;
    }

    /// <summary>
    /// Cuts what is left into at most so many readers, of a megabyte or more. Text with quotes stays whole, since a
    /// line break in it need not end a row.
    /// </summary>
    public List<CsvReader> Split(int most)
    {
        int size = Math.Max(1 << 20, (end - next) / most);
        if (end - next <= size || text.AsSpan(next, end - next).Contains(Quote))
        {
            return [this];
        }

        List<CsvReader> parts = [];
        for (int start = next, line = nextLine; start < end; start = parts[^1].end)
        {
            int toBreak = end - start > size ? text.AsSpan(start + size, end - start - size).IndexOf(Newline) : -1;
            int stop = toBreak >= 0 ? start + size + toBreak + 1 : end;
            parts.Add(new(this, start, stop, line));
            line += stop < end ? parts[^1].CountLines() : 0;
        }

        return parts;
    }

    /// <summary>Moves to the next row that has something in it.</summary>
    public bool Read()
    {
        while (next < end)
        {
            if (ReadRow())
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A cell without the spaces and quotes around it; empty past the row's end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<byte> Bytes(int cell) =>
        cell < Count ? new(text, cells[cell].Start, cells[cell].Length) : default;

    public string? Text(int cell)
    {
        if (cell >= Count || cells[cell].Length == 0)
        {
            return null;
        }

        string value = Encoding.UTF8.GetString(text, cells[cell].Start, cells[cell].Length);
        return cells[cell].Quoted ? value.Replace("\"\"", "\"", StringComparison.Ordinal) : value;
    }

    /// <summary>The remaining rows as text.</summary>
    public IEnumerable<Row> Rows()
    {
        while (Read())
        {
            string?[] texts = new string?[Count];
            for (int cell = 0; cell < texts.Length; cell++)
            {
                texts[cell] = Text(cell);
            }

            yield return new(Line, texts);
        }
    }

    /// <summary>The first rows, up to any that cannot be read with this separator.</summary>
    public List<Row> Start(int most)
    {
        List<Row> rows = [];
        try
        {
            using var all = Rows().GetEnumerator();
            while (rows.Count < most && all.MoveNext())
            {
                rows.Add(all.Current);
            }
        }
        catch (InputException)
        {
            // If the separator is the right one, reading meets this fault again and reports it.
        }

        return rows;
    }

    private bool ReadRow()
    {
        byte[] text = this.text;
        int at = next, end = this.end, count = 0, filled = 0;
        byte separator = this.separator;
        Line = nextLine;
        do
        {
            while (at < end && text[at] == Space)
            {
                at++;
            }

            bool quoted = at < end && text[at] == Quote;
            int start = quoted ? at + 1 : at, stop;
            if (quoted)
            {
                stop = ClosingQuote(start);
                at = EndOfQuotedCell(stop + 1);
            }
            else
            {
                at = EndOfPlainCell(at);
                for (stop = at; stop > start && text[stop - 1] == Space;)
                {
                    stop--;
                }
            }

            if (count == cells.Length)
            {
                Array.Resize(ref cells, 2 * count);
            }

            cells[count++] = new(start, stop - start, quoted);
            filled |= stop - start;
        }
        while (at++ < end && text[at - 1] == separator);

        next = at < end && text[at - 1] == Return && text[at] == Newline ? at + 1 : Math.Min(at, end);
        nextLine++;
        Count = count;
        return filled != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndOfPlainCell(int at)
    {
        for (; at <= end - Vector128<byte>.Count; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(text, at);
            var ends = Vector128.Equals(bytes, Vector128.Create(separator))
                | Vector128.Equals(bytes, Vector128.Create(Newline))
                | Vector128.Equals(bytes, Vector128.Create(Return));
            if (ends.ExtractMostSignificantBits() is not 0 and var found)
            {
                return at + BitOperations.TrailingZeroCount(found);
            }
        }

        while (at < end && text[at] != separator && text[at] is not (Newline or Return))
        {
            at++;
        }

        return at;
    }

    private int ClosingQuote(int at)
    {
        for (; at < end; at++)
        {
            if (text[at] == Newline)
            {
                nextLine++;
            }
            else if (text[at] == Quote && (++at == end || text[at] != Quote))
            {
                return at - 1;
            }
        }

        throw new InputException(
            $"{name}, line {Line}: a quote is opened and never closed. Close it, or check that the file is complete.");
    }

    private int EndOfQuotedCell(int at)
    {
        while (at < end && text[at] == Space && separator != Space)
        {
            at++;
        }

        return at == end || text[at] == separator || text[at] is Newline or Return
            ? at
            : throw new InputException(
                $"{name}, line {Line}: text follows a closing quote. Quote the whole cell, "
                + "and double the quotes inside it.");
    }

    private readonly record struct Extent(int Start, int Length, bool Quoted);
}
