using System.Globalization;
using System.Text;

namespace Varignon.IO.Outputs;

/// <summary>Writes comma-separated rows.</summary>
internal static class CsvOutput
{
    public const int BufferSize = 1 << 16;

    public static void Write(Stream stream, ResultTable table)
    {
        // Excel takes a file without a byte-order mark for the local code page.
        bool needsMark = table.Names.Any(name => !Ascii.IsValid(name.AsSpan()));
        using var text = new StreamWriter(stream, new UTF8Encoding(needsMark), BufferSize, leaveOpen: true);
        Row(text, table.Header);
        for (int k = 0; k < table.Count; k++)
        {
            Row(text, table.Row(k));
        }
    }

    /// <summary>Writes a row. Text that a spreadsheet would run as a formula gets an apostrophe in front.</summary>
    public static void Row(TextWriter text, ReadOnlySpan<string?> cells)
    {
        for (int k = 0; k < cells.Length; k++)
        {
            string cell = cells[k] ?? "";
            bool startsLikeFormula = cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];
            if (startsLikeFormula && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            {
                cell = "'" + cell;
            }

            bool needsQuotes = cell.AsSpan().ContainsAny(",;\"\r\n");
            text.Write(needsQuotes ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
            text.Write(k < cells.Length - 1 ? ',' : '\n');
        }
    }
}
