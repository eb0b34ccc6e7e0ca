using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers;

/// <summary>Reads a Shapefile with whichever of its .dbf, .prj and .cpg lie beside it.</summary>
internal static class ShapefileReader
{
    public static Layer Read(string name, byte[] content, List<string> warnings, Request request)
    {
        CheckRecords(name, content);
        var features = FileKind.Guard(name, "a Shapefile", () =>
        {
            using var shapes = Shp.OpenRead(new MemoryStream(content), new() { GeometryBuilderMode = GeometryBuilderMode.QuickFixInvalidShapes });
            List<Feature> read = [];
            while (shapes.Read())
            {
                read.Add(new(Invariant($"feature {read.Count}"), shapes.Geometry, []));
            }

            return read;
        });

        List<string> columns = [];
        if (request.Beside(".dbf") is { } table)
        {
            string tableName = Path.ChangeExtension(name, ".dbf");
            features = FileKind.Guard(tableName, "a Shapefile's table", () => Join(tableName, table, EncodingOf(table, request), features, columns));
        }
        else if (request.Purpose == Purpose.Points)
        {
            warnings.Add($"{name} has no .dbf file beside it, and so no columns.");
        }

        string prjName = Path.ChangeExtension(name, ".prj");
        string wkt = request.Beside(".prj") is { } prj ? Encoding.UTF8.GetString(TextEncoding.ToUtf8(prj, prjName, null).Span) : "";
        if (string.IsNullOrWhiteSpace(wkt))
        {
            warnings.Add($"{name} has no .prj file beside it, so it names no coordinate system. If it is in degrees, use --crs EPSG:4326.");
            return new FeatureLayer(name, Claim.None, columns, features);
        }

        return new FeatureLayer(name, new(Wording.At(prjName, () => CoordinateSystem.Named(wkt))), columns, features);
    }

    /// <summary>The library reads a truncated file up to the cut without a word, and believes the counts that a record states.</summary>
    private static void CheckRecords(string name, ReadOnlySpan<byte> content)
    {
        if (!FileKind.IsShapefile(content))
        {
            throw FileKind.Mismatch(name, content, "a Shapefile");
        }

        long end = content.Length < 100 ? 100 : 2L * BinaryPrimitives.ReadUInt32BigEndian(content[24..]);
        if (end > content.Length)
        {
            throw FileKind.Damaged(name, "a Shapefile", Invariant($"it is cut short, at {content.Length:N0} of {end:N0} bytes"));
        }

        for (int at = 100, record = 0; at < end; record++)
        {
            long size = at + 12 > end ? end : 2L * BinaryPrimitives.ReadUInt32BigEndian(content[(at + 4)..]);
            bool sound = size >= 4 && at + 8 + size <= end && (content[at + 8] % 10) switch
            {
                3 or 5 => size >= 44 && 44 + (4L * Count(content, at + 44)) + (16L * Count(content, at + 48)) <= size,
                8 => size >= 40 && 40 + (16L * Count(content, at + 44)) <= size,
                _ => true,
            };
            at += sound ? 8 + (int)size : throw FileKind.Damaged(name, "a Shapefile", Invariant($"feature {record} has a wrong length"));
        }

        static uint Count(ReadOnlySpan<byte> content, int at) => BinaryPrimitives.ReadUInt32LittleEndian(content[at..]);
    }

    /// <summary>What the .cpg says; or UTF-8, if the records are that; or what the table's header says; or Western European.</summary>
    private static Encoding? EncodingOf(byte[] table, Request request)
    {
        TextEncoding.RegisterCodePages();
        return (request.Beside(".cpg") is { } page ? TextEncoding.Named(Encoding.UTF8.GetString(page)) : null)
            ?? (System.Text.Unicode.Utf8.IsValid(table.AsSpan(BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan(8)))) ? Encoding.UTF8 : table[29] == 0 ? Encoding.GetEncoding(1252) : null);
    }

    private static List<Feature> Join(string name, byte[] table, Encoding? encoding, List<Feature> features, List<string> columns)
    {
        using var rows = new DbfReader(new MemoryStream(table), encoding);
        long needed = BinaryPrimitives.ReadUInt16LittleEndian(table.AsSpan(8)) + ((long)rows.RecordCount * rows.RecordSize);
        if (rows.RecordCount != features.Count || needed > table.Length)
        {
            throw FileKind.Damaged(name, "a Shapefile's table", needed > table.Length ? "it is cut short" : $"it has {Wording.Count(rows.RecordCount, "row")} for {Wording.Count(features.Count, "shape")}");
        }

        columns.AddRange(rows.Fields.Select(field => field.Name));
        List<Feature> kept = [];
        foreach (var feature in features)
        {
            if (rows.Read(out bool deleted) && !deleted)
            {
                feature.Values.AddRange(rows.Fields.Select(field => Convert.ToString(field.Value, CultureInfo.InvariantCulture)));
                kept.Add(feature);
            }
        }

        return kept;
    }
}
