using System.Buffers;
using System.Text.Encodings.Web;
using System.Text.Json;
using NetTopologySuite.Geometries;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Outputs;

/// <summary>
/// Writes JSON that people can read too: indented, with each position, geometry or row on one line. Numbers read back
/// to the same bits.
/// </summary>
internal static class JsonOutput
{
    /// <summary>
    /// Writes one object as a file. Its text is escaped for JSON only: to embed it in a page, hand the writing methods
    /// a writer with the default encoder.
    /// </summary>
    public static void Document(Stream stream, Action<Utf8JsonWriter> members)
    {
        var encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping;
        using (var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n", Encoder = encoder }))
        {
            json.WriteStartObject();
            members(json);
            json.WriteEndObject();
        }

        stream.WriteByte((byte)'\n');
    }

    public static void Optional(this Utf8JsonWriter json, string name, string? text)
    {
        if (text is not null)
        {
            json.WriteString(name, text);
        }
    }

    public static void Optional(this Utf8JsonWriter json, string name, double? number)
    {
        if (number is not null)
        {
            json.Number(name, number);
        }
    }

    /// <summary>Writes null for a number that is missing or infinite.</summary>
    public static void Number(this Utf8JsonWriter json, string name, double? number)
    {
        json.WritePropertyName(name);
        WriteNumber(json, number);
    }

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double> numbers) =>
        json.Numbers(name, numbers.Select(n => (double?)n));

    public static void Numbers(this Utf8JsonWriter json, string name, IEnumerable<double?> numbers) =>
        json.OneLine(name, line => WriteList(line, numbers, WriteNumber));

    public static void Position(this Utf8JsonWriter json, string name, Position at) =>
        json.OneLine(name, line => WritePosition(line, at));

    public static void Positions(this Utf8JsonWriter json, string name, IEnumerable<Position> positions) =>
        json.OneLine(name, line => WriteList(line, positions, WritePosition));

    public static void Paths(this Utf8JsonWriter json, string name, IEnumerable<IEnumerable<Position>> paths) =>
        json.OneLine(name, line => WriteList(line, paths, (_, path) => WriteList(line, path, WritePosition)));

    public static void Geometry(this Utf8JsonWriter json, string name, NtsGeometry geometry) =>
        json.OneLine(name, line => WriteGeometry(line, geometry));

    /// <summary>Writes a list of objects, one to a line, without holding them all in memory.</summary>
    public static void Rows<T>(
        this Utf8JsonWriter json, string name, IEnumerable<T> rows, Action<Utf8JsonWriter, T> members)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using var line = new Utf8JsonWriter(buffer, json.Options with { Indented = false });
        json.WriteStartArray(name);
        foreach (var row in rows)
        {
            buffer.ResetWrittenCount();
            buffer.Write(json.Options.Indented ? "\n    "u8 : []);
            line.Reset();
            line.WriteStartObject();
            members(line, row);
            line.WriteEndObject();
            line.Flush();
            json.WriteRawValue(buffer.WrittenSpan, skipInputValidation: true);
            if (json.BytesPending > 1 << 16)
            {
                json.Flush();
            }
        }

        json.WriteEndArray();
    }

    /// <summary>Writes a geometry's type and coordinates into the open object.</summary>
    public static void GeometryMembers(this Utf8JsonWriter json, NtsGeometry geometry)
    {
        json.WriteString("type", geometry is LinearRing ? "LineString" : geometry.GeometryType);
        if (geometry.OgcGeometryType == OgcGeometryType.GeometryCollection)
        {
            json.WritePropertyName("geometries");
            WriteList(json, ((GeometryCollection)geometry).Geometries, WriteGeometry);
        }
        else
        {
            json.WritePropertyName("coordinates");
            WriteCoordinates(json, geometry);
        }
    }

    private static void OneLine(this Utf8JsonWriter json, string name, Action<Utf8JsonWriter> value)
    {
        json.WritePropertyName(name);
        if (!json.Options.Indented)
        {
            value(json);
            return;
        }

        var buffer = new ArrayBufferWriter<byte>();
        using (var line = new Utf8JsonWriter(buffer, json.Options with { Indented = false }))
        {
            value(line);
        }

        json.WriteRawValue(buffer.WrittenSpan, skipInputValidation: true);
    }

    private static void WriteList<T>(Utf8JsonWriter json, IEnumerable<T> items, Action<Utf8JsonWriter, T> write)
    {
        json.WriteStartArray();
        foreach (var item in items)
        {
            write(json, item);
        }

        json.WriteEndArray();
    }

    private static void WriteNumber(Utf8JsonWriter json, double? number)
    {
        if (number is { } value && double.IsFinite(value))
        {
            json.WriteNumberValue(value == 0 ? 0 : value);
        }
        else
        {
            json.WriteNullValue();
        }
    }

    private static void WritePosition(Utf8JsonWriter json, Position at)
    {
        json.WriteStartArray();
        WriteNumber(json, at.X);
        WriteNumber(json, at.Y);
        json.WriteEndArray();
    }

    private static void WriteGeometry(Utf8JsonWriter json, NtsGeometry geometry)
    {
        json.WriteStartObject();
        json.GeometryMembers(geometry);
        json.WriteEndObject();
    }

    private static void WriteCoordinates(Utf8JsonWriter json, NtsGeometry geometry)
    {
        switch (geometry)
        {
            case Point { IsEmpty: false } point:
                WritePosition(json, new(point.X, point.Y));
                break;
            case LineString line:
                WriteList(json, line.Coordinates, (writer, c) => WritePosition(writer, new(c.X, c.Y)));
                break;
            case Polygon { IsEmpty: false } polygon:
                WriteList<NtsGeometry>(json, [polygon.Shell, .. polygon.Holes], WriteCoordinates);
                break;
            default:
                WriteList(json, (geometry as GeometryCollection)?.Geometries ?? [], WriteCoordinates);
                break;
        }
    }
}
