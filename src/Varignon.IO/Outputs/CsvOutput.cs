using System.Globalization;
using System.Text;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Outputs;

/// <summary>Writes comma-separated rows.</summary>
internal static class CsvOutput
{
    /// <summary>Writes a row for each demand point, with its distance. Without a site, and for a point that was dropped, that is empty.</summary>
    public static void Write(Stream stream, Answer answer)
    {
        var (scenario, trips) = (answer.Scenario, answer.Trips);
        var demand = scenario.Stated.Demand;

        // Excel takes a file without a byte-order mark for the local code page.
        using var text = new StreamWriter(stream, new UTF8Encoding(demand.Any(point => !Ascii.IsValid(point.Name.AsSpan()))), 1 << 16, leaveOpen: true);
        Row(text, ["point", "name", scenario.System.InDegrees ? "lon" : "x", scenario.System.InDegrees ? "lat" : "y", "weight", "site", "distance", "moved", "unit"]);
        for (int k = 0; k < demand.Count; k++)
        {
            var (point, trip) = (demand[k], k < trips.Count ? trips[k] : null);
            double? moved = trip?.From.DistanceTo(scenario.Problem.Demand[k].At);
            Row(text, [Cell(k), point.Name, Cell(point.At.X), Cell(point.At.Y), Cell(point.Weight), Cell(trip?.Site), Cell(trip?.Distance), Cell(moved > 0 ? moved : null), scenario.Problem.Unit]);
        }

        static string? Cell(double? value) => value?.ToString("R", CultureInfo.InvariantCulture);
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
