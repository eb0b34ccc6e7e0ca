using System.Globalization;
using ExcelDataReader;

namespace Varignon.IO.Layers.Tables;

/// <summary>A sheet of an Excel workbook. A formula counts with the value that was last saved.</summary>
internal sealed class SheetLayer : TableLayer
{
    private readonly List<Cells> rows;
    private int current;

    private SheetLayer(string name, List<Cells> rows, List<Row> start, Header header, Request request, List<string> warnings)
        : base(name, start, header, request, new(name, () => rows.Skip(header.Rows).Select(row => new Row(row.Line, Array.ConvertAll(row.Values, value => value as string))), warnings)) =>
        (this.rows, current) = (rows, header.Rows - 1);

    public override string Place => $"row {rows[current].Line}";

    public static Layer Load(string name, byte[] content, List<string> warnings, Request request)
    {
        var sheets = FileKind.IsZip(content) || FileKind.IsOldOffice(content)
            ? FileKind.Guard(name, "an Excel workbook", () => ReadSheets(name, content))
            : throw FileKind.Mismatch(name, content, "an Excel workbook");
        var likely = sheets.FindAll(sheet => Header.Find(Start(sheet.Rows), request).Located);
        string chosen = request.Choose(name, "sheet", sheets.ConvertAll(sheet => sheet.Name), likely.ConvertAll(sheet => sheet.Name), warnings);
        var rows = sheets.Find(sheet => sheet.Name == chosen)!.Rows;
        return new SheetLayer(sheets.Count > 1 ? $"{name}:{chosen}" : name, rows, Start(rows), Header.Find(Start(rows), request), request, warnings);
    }

    public override int Capacity() => rows.Count;

    public override bool Read() => ++current < rows.Count;

    public override string? Text(int column) => ToText(Value(column));

    public override double Number(int column, string cure) => Value(column) is double value && double.IsFinite(value) ? value : base.Number(column, cure);

    protected override bool IsTyped(int column) => Value(column) is double;

    private static string? ToText(object? value) => value is DateTime date ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture) : value is null ? null : Convert.ToString(value, CultureInfo.InvariantCulture);

    private static List<Row> Start(List<Cells> rows) => [.. rows.Take(Header.Depth).Select(row => new Row(row.Line, Array.ConvertAll(row.Values, ToText)))];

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
        long cells = 0;
        do
        {
            var sheet = new Sheet(book.Name, []);
            for (int line = 1; book.Read(); line++)
            {
                if ((cells += Math.Max(1, book.FieldCount)) > Limits.SheetCells)
                {
                    throw new InputException(Invariant($"{name} has more than {Limits.SheetCells:N0} cells. Save the sheet that is needed as CSV."));
                }

                object?[] values = new object?[book.FieldCount];
                for (int k = 0; k < values.Length; k++)
                {
                    values[k] = book.GetValue(k) switch
                    {
                        string text => string.IsNullOrWhiteSpace(text) ? null : text.Trim(),
                        int whole => (double)whole,
                        var other => other,
                    };
                }

                if (Array.Exists(values, value => value is not null))
                {
                    sheet.Rows.Add(new(line, values));
                }
            }

            sheets.Add(sheet);
        }
        while (book.NextResult());

        return sheets.FindAll(sheet => sheet.Rows.Count > 0);
    }

    private object? Value(int column) => rows[current].Values.ElementAtOrDefault(column);

    private sealed record Cells(int Line, object?[] Values);

    private sealed record Sheet(string Name, List<Cells> Rows);
}
