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
        using var text = new StreamWriter(stream, new UTF8Encoding(table.Names.Any(name => !Ascii.IsValid(name.AsSpan()))), BufferSize, leaveOpen: true);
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
            if (cell is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] && !double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out _))
            {
                cell = "'" + cell;
            }

            text.Write(cell.AsSpan().ContainsAny(",;\"\r\n") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell);
            text.Write(k < cells.Length - 1 ? ',' : '\n');
        }
    }
}
