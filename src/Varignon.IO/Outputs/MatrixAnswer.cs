using System.Buffers;
using System.Globalization;
using System.Text;
using System.Text.Json;

namespace Varignon.IO.Outputs;

/// <summary>A matrix of distances, in the forms that files hold.</summary>
/// <param name="Whole">What was read.</param>
/// <param name="Map">The same on the map on which the routes were found.</param>
/// <param name="From">The starts' names.</param>
/// <param name="To">The ends' names.</param>
/// <param name="Matrix">The distances.</param>
/// <param name="Notices">The warnings from measuring.</param>
internal sealed record MatrixAnswer(
    Scenario Whole, Scenario Map, string[] From, string[] To, DistanceMatrix Matrix, List<Notice> Notices)
{
    /// <summary>More bytes than any number takes.</summary>
    private const int LongestNumber = 32;

    /// <summary>About this many cells are turned into text together, by one thread.</summary>
    private const int CellsPerPart = 2048;

    /// <summary>This many parts are held before they are written.</summary>
    private const int PartsAtOnce = 32;

    public bool HasOnlyAscii => From.Concat(To).All(name => Ascii.IsValid(name));

    /// <summary>Writes rows of from, to and distance, or a row for each start and a column for each end.</summary>
    public void WriteCsv(Stream stream, bool isWide, int threads)
    {
        stream.Write(isWide ? Line(["from", .. To]) : Line(["from", "to", "distance"]));
        byte[][] from = Array.ConvertAll(From, Cell), to = Array.ConvertAll(To, Cell);
        int rowsPerPart = 1 + (CellsPerPart / To.Length);
        var texts = new ArrayBufferWriter<byte>[PartsAtOnce];
        ParallelOptions parallel = new() { MaxDegreeOfParallelism = threads };
        foreach (int[][] parts in Enumerable.Range(0, From.Length).Chunk(rowsPerPart).Chunk(PartsAtOnce))
        {
            Parallel.For(0, parts.Length, parallel, part =>
            {
                var text = texts[part] ??= new();
                text.ResetWrittenCount();
                Array.ForEach(parts[part], row => WriteRow(text, row, from[row], isWide ? null : to));
            });
            Array.ForEach(texts[..parts.Length], text => stream.Write(text.WrittenSpan));
        }
    }

    public void WriteJson(Stream stream) => JsonOutput.Document(stream, json =>
    {
        WriteNames(json, "from", From);
        WriteNames(json, "to", To);
        json.WriteStartArray("distances");
        ArrayBufferWriter<byte> line = new();
        for (int row = 0; row < From.Length; row++)
        {
            line.ResetWrittenCount();
            line.Write("\n    ["u8);
            for (int column = 0; column < To.Length; column++)
            {
                WriteNumber(line, Matrix[row, column], "null"u8);
                line.Write(column < To.Length - 1 ? ","u8 : "]"u8);
            }

            json.WriteRawValue(line.WrittenSpan, skipInputValidation: true);
            json.Flush();
        }

        json.WriteEndArray();
        ResultDocument.WriteContext(json, Whole, [.. Whole.Notices, .. Notices], Map.Projection);
    });

    /// <summary>A route for each pair that has a way, built one at a time.</summary>
    public IEnumerable<ResultFeature> Routes() =>
        from row in Enumerable.Range(0, From.Length)
        from column in Enumerable.Range(0, To.Length)
        let trip = Matrix.Trip(row, column)
        where trip.Distance is not null
        select PairRoute.Of(Map, trip, [new("from", From[row]), new("to", To[column]), new("distance", trip.Distance)]);

    private static byte[] Line(string[] cells)
    {
        using StringWriter text = new(CultureInfo.InvariantCulture);
        CsvOutput.Row(text, cells);
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    /// <summary>A name as a cell, with the comma that follows it.</summary>
    private static byte[] Cell(string name) => [.. Line([name]).AsSpan(..^1), (byte)','];

    private static void WriteNames(Utf8JsonWriter json, string field, string[] names)
    {
        json.WriteStartArray(field);
        Array.ForEach(names, json.WriteStringValue);
        json.WriteEndArray();
    }

    private static void WriteNumber(ArrayBufferWriter<byte> text, double? number, ReadOnlySpan<byte> missing)
    {
        Span<byte> room = text.GetSpan(LongestNumber);
        if (number is { } value && value.TryFormat(room, out int length, default, CultureInfo.InvariantCulture))
        {
            text.Advance(length);
        }
        else
        {
            text.Write(missing);
        }
    }

    /// <summary>Writes a start's distances: a line for each if the ends' cells are given, and otherwise one.</summary>
    private void WriteRow(ArrayBufferWriter<byte> text, int row, byte[] start, byte[][]? ends)
    {
        for (int column = 0; column < To.Length; column++)
        {
            text.Write(ends is not null || column == 0 ? start : []);
            text.Write(ends?[column]);
            WriteNumber(text, Matrix[row, column], []);
            text.Write(ends is not null || column == To.Length - 1 ? "\n"u8 : ","u8);
        }
    }
}
