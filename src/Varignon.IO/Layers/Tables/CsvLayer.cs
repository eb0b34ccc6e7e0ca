using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Varignon.IO.Layers.Tables;

/// <summary>A table in a text file. Plain numbers are read straight from its bytes.</summary>
internal sealed class CsvLayer : TableLayer
{
    private readonly CsvReader rows;
    private readonly int width;

    /// <summary>Whether 1.234 is taken for a little over one without a look at the rest, since the first rows give no cause for doubt.</summary>
    private readonly bool trustsPoints;
    private readonly bool guessed;

    private CsvLayer(string name, CsvReader rows, List<Row> start, Header header, Request request, DecimalMarks marks)
        : base(name, start, header, request, marks)
    {
        (this.rows, width, guessed) = (rows, header.Names.Length, request.DecimalMark is null);
        bool point = false, comma = false;
        foreach (var row in start[header.Rows..])
        {
            foreach (string? cell in row.Cells)
            {
                char? mark = cell.AsSpan().ContainsAny('.', ',') ? Numeral.Parse(cell)?.Proves : null;
                (point, comma) = (point || mark == '.', comma || mark == ',');
            }
        }

        trustsPoints = guessed ? !comma && (point || rows.Separator != ';') : request.DecimalMark == '.';
    }

    private CsvLayer(CsvLayer whole, CsvReader part)
        : base(whole) => (rows, width, trustsPoints, guessed) = (part, whole.width, whole.trustsPoints, whole.guessed);

    public override string Place => $"line {rows.Line}";

    /// <summary>Takes the first separator with which some row names coordinates, or else the one that gives the most columns.</summary>
    public static CsvLayer Open(string name, ReadOnlyMemory<byte> content, List<string> warnings, Request request)
    {
        var bytes = MemoryMarshal.TryGetArray(content, out var segment) ? segment : content.ToArray();
        (List<Row> Start, Header Header, byte Separator)? best = null;
        foreach (byte separator in ",;\t| "u8)
        {
            var start = new CsvReader(name, bytes, separator).Start(Header.Depth);
            if (start.Count > 0 && Header.Find(start, request) is var header && (header.Located || separator != ' ') && Rank(header) > (best is { } known ? Rank(known.Header) : 0))
            {
                best = (start, header, separator);
                if (header.Located && header.Names.Length > 1)
                {
                    break;
                }
            }
        }

        if (best is not var (first, chosen, mark))
        {
            new CsvReader(name, bytes, (byte)',').Read();
            throw new InputException($"{name} is empty. Give a header row such as name,x,y and a row for each point.");
        }

        return !chosen.Located && content.Span is [(byte)'{' or (byte)'<' or (byte)'%', ..]
            ? throw FileKind.Mismatch(name, content.Span, "a table")
            : new(name, Data(), first, chosen, request, new(name, () => Data().Rows(), warnings));

        static int Rank(Header header) => header.Names.Length + (header.Located ? 1 << 24 : 0);

        CsvReader Data()
        {
            var reader = new CsvReader(name, bytes, mark);
            for (int k = 0; k < chosen.Rows; k++)
            {
                reader.Read();
            }

            return reader;
        }
    }

    public override int Capacity() => rows.CountLines();

    public override List<Layer> Split(int most) => rows.Split(most).ConvertAll<Layer>(part => new CsvLayer(this, part));

    public override bool Read()
    {
        if (!rows.Read())
        {
            return false;
        }

        // A surplus cell means that the others may have slipped into the wrong columns.
        for (int cell = width; cell < rows.Count; cell++)
        {
            if (!rows.Bytes(cell).IsEmpty && (HasPosition() || Numeral.Parse(rows.Text(cell)) is not null))
            {
                throw Fault($"the row has {rows.Count} cells and the header has {width}. Quote cells that hold the separator, such as numbers with a comma.");
            }
        }

        return true;
    }

    public override bool TryPoint(out Position at)
    {
        if (Coordinates is { } columns && TryPlain(columns.X, out double x) && TryPlain(columns.Y, out double y))
        {
            at = new(x, y);
            return true;
        }

        return base.TryPoint(out at);
    }

    public override string? Text(int column) => rows.Text(column);

    public override double Number(int column, string cure)
    {
        if (TryPlain(column, out double value))
        {
            return value;
        }

        // A decimal comma far down puts in doubt what was read on trust.
        return trustsPoints && guessed && Numeral.Parse(Text(column))?.Proves == ',' && Marks.IsDoubtful(column) ? throw Doubtful(column) : base.Number(column, cure);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPlain(int column, out double value)
    {
        var cell = rows.Bytes(column);
        return (PlainNumber.TryParse(cell, out value) || (double.TryParse(cell, System.Globalization.NumberStyles.Float, System.Globalization.CultureInfo.InvariantCulture, out value) && double.IsFinite(value)))
            && (trustsPoints || cell is not [.., (byte)'.', _, _, _]);
    }
}
