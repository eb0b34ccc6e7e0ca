using System.Globalization;
using ExcelDataReader;

namespace Varignon.IO.Layers.Tables;

/// <summary>A sheet of an Excel workbook. A formula counts with the value that was last saved.</summary>
internal sealed class SheetLayer : TableLayer
{
    private const string Kind = "an Excel workbook";

    private readonly List<SheetRow> rows;
    private int current;

    private SheetLayer(string name, Sheet sheet, Header header, LayerQuery query, List<Notice> warnings)
        : base(name, sheet.Start(), header, query, () => sheet.TextRows().Skip(header.Rows), warnings) =>
        (rows, current) = (sheet.Rows, header.Rows - 1);

    public override string Place => $"row {rows[current].Line}";

    /// <summary>A hidden sheet is read only if it is asked for, or if no other has anything in it.</summary>
    public static Layer Load(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        var all = FileKind.IsZip(content) || FileKind.IsOldOffice(content)
            ? FileKind.Guard(name, Kind, () => ReadSheets(name, content))
            : throw FileKind.Mismatch(name, content, Kind);
        bool skipsHidden = query.Layer is null && all.Exists(sheet => sheet.IsVisible);
        var sheets = skipsHidden ? all.FindAll(sheet => sheet.IsVisible) : all;
        var evidence = sheets.ConvertAll(sheet => Header.Find(sheet.Start(), query).Evidence);
        bool anyHasHeader = evidence.Exists(found => found > HeaderEvidence.DataAlone);
        var least = anyHasHeader ? HeaderEvidence.DataAlone : HeaderEvidence.None;
        List<string> likely = [.. sheets.Where((_, k) => evidence[k] > least).Select(sheet => sheet.Name)];
        string chosen = query.Choose(name, "sheet", sheets.ConvertAll(sheet => sheet.Name), likely, warnings);
        List<string> hidden = [.. all.Except(sheets).Where(HasCoordinates).Select(sheet => Wording.Quote(sheet.Name))];
        if (hidden.Count > 0)
        {
            warnings.Add(new(
                NoticeCodes.LayerChosen,
                $"{name}: hidden sheets are not read: {Wording.Few(hidden, 3)}. "
                + "To choose one, write its name after the file's and a colon."));
        }

        var found = sheets.Find(sheet => sheet.Name == chosen)!;
        string title = all.Count > 1 ? $"{name}:{chosen}" : name;
        return new SheetLayer(title, found, Header.Find(found.Start(), query), query, warnings);

        bool HasCoordinates(Sheet sheet) => Header.Find(sheet.Start(), query).Evidence > HeaderEvidence.DataAlone;
    }

    public override int Capacity() => rows.Count;

    public override bool Read() => ++current < rows.Count;

    public override string? Text(int column) => ToText(Value(column));

    public override double Number(int column, string cure) =>
        Value(column) is double value && double.IsFinite(value) ? value : base.Number(column, cure);

    protected override bool IsTyped(int column) => Value(column) is double;

    /// <summary>Excel takes degrees that are typed with colons for a duration.</summary>
    private static string? ToText(object? value) => value switch
    {
        null => null,
        DateTime date => date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        TimeSpan { Ticks: >= 0 } time =>
            Invariant($"{(long)time.TotalHours}:{time.Minutes:00}:{time.Seconds + (time.Milliseconds / 1e3):00.###}"),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture),
    };

    /// <summary>The sheets that have something in them.</summary>
    private static List<Sheet> ReadSheets(string name, byte[] content)
    {
        if (FileKind.IsZip(content))
        {
            Archive.Open(name, content).Dispose();
        }

        TextEncoding.RegisterCodePages();
        using var book = ExcelReaderFactory.CreateReader(new MemoryStream(content));
        List<Sheet> sheets = [];
        long kept = 0, visited = 0;
        do
        {
            var sheet = new Sheet(book.Name, book.VisibleState is null or "visible", []);
            for (int line = 1; book.Read(); line++)
            {
                object?[] values = ReadRow(book);
                (kept, visited) = (kept + values.Length, visited + book.FieldCount);
                if (kept > Limits.SheetCells || visited > Limits.SheetArea)
                {
                    throw new InputException(
                        Invariant($"{name} has more than {Limits.SheetCells:N0} cells. ")
                        + "Save the sheet that is needed as CSV.");
                }

                if (values.Length > 0)
                {
                    sheet.Rows.Add(new(line, values));
                }
            }

            sheets.Add(sheet);
        }
        while (book.NextResult());

        return sheets.FindAll(sheet => sheet.Rows.Count > 0);
    }

    /// <summary>The cells up to the last that has a value. A format alone is none.</summary>
    private static object?[] ReadRow(IExcelDataReader book)
    {
        int length = book.FieldCount;
        while (length > 0 && Cell(length - 1) is null)
        {
            length--;
        }

        object?[] values = length == 0 ? [] : new object?[length];
        for (int column = 0; column < length; column++)
        {
            values[column] = Cell(column);
        }

        return values;

        object? Cell(int column) => book.GetValue(column) switch
        {
            string text => string.IsNullOrWhiteSpace(text) ? null : text.Trim(),
            int whole => (double)whole,
            var other => other,
        };
    }

    private object? Value(int column) => rows[current].Values.ElementAtOrDefault(column);

    private sealed record SheetRow(int Line, object?[] Values);

    private sealed record Sheet(string Name, bool IsVisible, List<SheetRow> Rows)
    {
        /// <summary>The first rows as text, all of one width.</summary>
        public List<Row> Start()
        {
            var first = Rows.Take(Header.Depth);
            var columns = Enumerable.Range(0, first.Max(row => row.Values.Length));
            return [.. first.Select(row => new Row(row.Line, Cells(row)))];

            string?[] Cells(SheetRow row) => [.. columns.Select(k => ToText(row.Values.ElementAtOrDefault(k)))];
        }

        /// <summary>The cells that are stored as text.</summary>
        public IEnumerable<Row> TextRows() =>
            Rows.Select(row => new Row(row.Line, Array.ConvertAll(row.Values, value => value as string)));
    }
}
