using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Varignon.IO.Layers.Tables;

/// <summary>A table in a text file. Plain numbers are read straight from its bytes.</summary>
internal sealed class CsvLayer : TableLayer
{
    private readonly CsvReader rows;

    /// <summary>The coordinates' columns, if their numbers count as they stand.</summary>
    private readonly CoordinateColumns? plainColumns;

    private readonly int width;

    /// <summary>
    /// Whether 1.234 is taken for a little over one at once, since the first rows give no cause for doubt.
    /// </summary>
    private readonly bool trustsPoints;

    private readonly bool guessesMark;

    private CsvLayer(string name, Func<CsvReader> data, Reading reading, LayerQuery query, List<Notice> warnings)
        : base(name, reading.Start, reading.Header, query, () => data().Rows(), warnings)
    {
        (rows, width, guessesMark) = (data(), reading.Header.Names.Length, query.DecimalMark is null);
        plainColumns = HasRowSystems ? null : Positions as CoordinateColumns;
        plainColumns = plainColumns is { West: false, South: false, XParts: null } ? plainColumns : null;
        bool point = false, comma = false;
        foreach (var row in reading.Start[reading.Header.Rows..])
        {
            foreach (string? cell in row.Cells)
            {
                char? mark = cell.AsSpan().ContainsAny('.', ',') ? Numeral.Parse(cell)?.Proves : null;
                (point, comma) = (point || mark == '.', comma || mark == ',');
            }
        }

        trustsPoints = guessesMark ? !comma && (point || rows.Separator != ';') : query.DecimalMark == '.';
    }

    private CsvLayer(CsvLayer whole, CsvReader part)
        : base(whole)
    {
        (rows, plainColumns, width) = (part, whole.plainColumns, whole.width);
        (trustsPoints, guessesMark) = (whole.trustsPoints, whole.guessesMark);
    }

    public override string Place => $"line {rows.Line}";

    public static CsvLayer Open(string name, ReadOnlyMemory<byte> content, List<Notice> warnings, LayerQuery query)
    {
        var bytes = MemoryMarshal.TryGetArray(content, out var segment) ? segment : content.ToArray();
        if (BestReading(name, bytes, query) is not { } best)
        {
            new CsvReader(name, bytes, (byte)',').Read();
            throw new InputException($"{name} is empty. Give a header row such as name,x,y and a row for each point.");
        }

        bool startsLikeMarkup = content.Span is [(byte)'{' or (byte)'<' or (byte)'%', ..];
        return best.Header.Evidence < HeaderEvidence.UsualNames && startsLikeMarkup
            ? throw FileKind.Mismatch(name, content.Span, "a table")
            : new(name, Data, best, query, warnings);

        CsvReader Data()
        {
            var reader = new CsvReader(name, bytes, best.Separator);
            for (int k = 0; k < best.Header.Rows; k++)
            {
                reader.Read();
            }

            return reader;
        }
    }

    public override int Capacity() => rows.CountLines();

    public override List<Layer> Split(int most) =>
        HasRowSystems ? [this] : rows.Split(most).ConvertAll<Layer>(part => new CsvLayer(this, part));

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
                throw Fault($"the row has {rows.Count} cells and the header has {width}. "
                    + "Quote cells that hold the separator, such as numbers with a comma.");
            }
        }

        return true;
    }

    public override bool TryPoint(out Position at)
    {
        if (plainColumns is { } columns && TryPlain(columns.X, out double x) && TryPlain(columns.Y, out double y))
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
        bool breaksTrust = trustsPoints && guessesMark && Numeral.Parse(Text(column))?.Proves == ',';
        return breaksTrust && Marks.IsDoubtful(column) ? throw Doubtful(column) : base.Number(column, cure);
    }

    /// <summary>Tries each separator, and takes the first that gives the usual names, or else the likeliest.</summary>
    private static Reading? BestReading(string name, ArraySegment<byte> bytes, LayerQuery query)
    {
        Reading? best = null;
        foreach (byte separator in ",;\t| "u8)
        {
            var start = new CsvReader(name, bytes, separator).Start(Header.Depth);
            var reading = start.Count > 0 ? new Reading(separator, start, Header.Find(start, query)) : null;
            if (reading is { Header: { Evidence: HeaderEvidence.UsualNames, Names.Length: > 1 }, IsPlausible: true })
            {
                return reading;
            }

            bool isBetter = reading is { IsPlausible: true } && (best is null || reading.Rank.CompareTo(best.Rank) > 0);
            best = isBetter ? reading : best;
        }

        return best;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryPlain(int column, out double value)
    {
        var cell = rows.Bytes(column);
        bool isNumber = PlainNumber.TryParse(cell, out value) || TryFinite(cell, out value);
        return isNumber && (trustsPoints || cell is not [.., (byte)'.', _, _, _]);

        static bool TryFinite(ReadOnlySpan<byte> text, out double value) =>
            double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out value)
            && double.IsFinite(value);
    }

    /// <summary>The table's start as one separator cuts it.</summary>
    private sealed record Reading(byte Separator, List<Row> Start, Header Header)
    {
        /// <summary>Any text has spaces. They part cells only if that gives coordinates, and the rows agree.</summary>
        public bool IsPlausible => Separator != ' ' || Header.Evidence switch
        {
            HeaderEvidence.UsualNames => Start.Skip(Header.Rows).Any(HasCoordinates),
            HeaderEvidence.LongNames or HeaderEvidence.DataAlone => !HasOtherSeparator(Start[^1]),
            _ => false,
        };

        /// <summary>
        /// Without a header, a wrong separator shows by cutting numbers apart or leaving them joined.
        /// </summary>
        public (HeaderEvidence Evidence, double Fit) Rank => (Header.Evidence, Header.IsMissing
            ? Start[0].Cells.Average(cell => CoordinateColumns.IsCoordinate(cell) || ShapeCell.IsShape(cell) ? 1 : 0)
            : Header.Names.Length);

        private static bool HasCoordinates(Row row) => Array.Exists(row.Cells, ShapeCell.IsShape)
            || (row.Cells.Count(CoordinateColumns.IsCoordinate) > 1 && !HasOtherSeparator(row));

        /// <summary>"Lat, Long" over "60.1, 10.2" is one column, though spaces would make two of it.</summary>
        private static bool HasOtherSeparator(Row row) =>
            Array.Exists(row.Cells[..^1], cell => cell is [.., ','] || cell.AsSpan().ContainsAny(';', '\t'));
    }
}
