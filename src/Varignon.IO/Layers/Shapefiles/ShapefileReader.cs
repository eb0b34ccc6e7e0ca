using System.Buffers.Binary;
using System.Text;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Shapefiles;

/// <summary>Reads a Shapefile with whichever of its .shx, .dbf, .prj and .cpg lie beside it.</summary>
internal static class ShapefileReader
{
    private const string Kind = "a Shapefile";

    /// <summary>In bytes. A record's header and an entry of the index are two big-endian integers each.</summary>
    private const int FileHeaderSize = 100, FileLengthAt = 24, RecordHeaderSize = 8, IndexEntrySize = 8;

    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        if (!FileKind.IsShapefile(content))
        {
            throw FileKind.Mismatch(name, content, Kind);
        }

        // A feature that is edited in place may move to the file's end, and only the index tells old from new.
        var offsets = query.Beside(".shx") is { Length: > 0 } index
            ? IndexedOffsets(Path.ChangeExtension(name, ".shx"), index)
            : ConsecutiveOffsets(name, content);
        var table = ReadTable(name, offsets.Count, warnings, query);
        var builder = new GeometryBuilder();
        List<(int Row, NtsGeometry? Geometry)> shapes = new(offsets.Count);
        for (int row = 0; row < offsets.Count; row++)
        {
            if (table?.IsDeleted(row) != true)
            {
                shapes.Add((row, ReadShape(name, content, offsets[row], row, builder)));
                builder.EndFeature(() => PlaceOf(row));
            }
        }

        builder.Report(name, warnings);
        return new ShapefileLayer(name, ReadSystem(name, warnings, query), table, shapes);
    }

    private static string PlaceOf(int row) => Invariant($"feature {row}");

    /// <summary>Offsets and lengths are stated in words of 16 bits.</summary>
    private static long Bytes(byte[] file, long at) => 2L * BinaryPrimitives.ReadUInt32BigEndian(file.AsSpan((int)at));

    private static long StatedLength(string name, byte[] file)
    {
        long length = file.Length < FileHeaderSize ? FileHeaderSize : Bytes(file, FileLengthAt);
        return length <= file.Length ? length : throw CutShort(name, file, length);
    }

    private static InputException CutShort(string name, byte[] file, long needed) =>
        FileKind.Damaged(name, Kind, Invariant($"it is cut short, at {file.Length:N0} of {needed:N0} bytes"));

    private static List<long> IndexedOffsets(string name, byte[] index)
    {
        if (!FileKind.IsShapefile(index))
        {
            throw FileKind.Mismatch(name, index, "a Shapefile's index");
        }

        List<long> offsets = [];
        long end = StatedLength(name, index);
        for (long at = FileHeaderSize; at + IndexEntrySize <= end; at += IndexEntrySize)
        {
            offsets.Add(Bytes(index, at));
        }

        return offsets;
    }

    private static List<long> ConsecutiveOffsets(string name, byte[] content)
    {
        List<long> offsets = [];
        for (long at = FileHeaderSize, end = StatedLength(name, content); at < end; at = RecordEnd(name, content, at))
        {
            offsets.Add(at);
        }

        return offsets;
    }

    private static long RecordEnd(string name, byte[] content, long offset)
    {
        long body = offset + RecordHeaderSize;
        long end = body > content.Length ? body : body + Bytes(content, offset + sizeof(int));
        return end <= content.Length ? end : throw CutShort(name, content, end);
    }

    private static NtsGeometry? ReadShape(string name, byte[] content, long offset, int row, GeometryBuilder builder)
    {
        // Some programs index a feature without a shape at offset 0.
        if (offset == 0)
        {
            return null;
        }

        int end = (int)RecordEnd(name, content, offset);
        try
        {
            return ShapeRecord.Decode(content.AsSpan(((int)offset + RecordHeaderSize)..end), builder);
        }
        catch (InvalidDataException fault)
        {
            throw FileKind.Damaged(name, Kind, $"{PlaceOf(row)} {fault.Message}", fault);
        }
    }

    private static DbfTable? ReadTable(string name, int shapeCount, List<Notice> warnings, LayerQuery query)
    {
        if (query.Beside(".dbf") is not { } content)
        {
            if (query.Purpose == Purpose.Points)
            {
                warnings.Add(new(
                    NoticeCodes.CompanionMissing,
                    $"{name} has no .dbf file beside it, and so no columns."));
            }

            return null;
        }

        string tableName = Path.ChangeExtension(name, ".dbf");
        var table = new DbfTable(tableName, content, TextBeside(name, ".cpg", query), warnings);
        if (table.RowCount != shapeCount)
        {
            string cause = $"it has {Wording.Count(table.RowCount, "row")} for {Wording.Count(shapeCount, "shape")}";
            throw FileKind.Damaged(tableName, DbfTable.Kind, cause);
        }

        return table;
    }

    private static DeclaredSystem ReadSystem(string name, List<Notice> warnings, LayerQuery query)
    {
        if (TextBeside(name, ".prj", query) is { } wkt)
        {
            return new(Wording.At(Path.ChangeExtension(name, ".prj"), () => CoordinateSystem.Named(wkt)));
        }

        warnings.Add(new(
            NoticeCodes.CompanionMissing,
            $"{name} has no .prj file beside it, so it names no coordinate system. "
            + "If it is in degrees, use --crs EPSG:4326."));
        return DeclaredSystem.None;
    }

    /// <summary>Null if the file is missing or blank.</summary>
    private static string? TextBeside(string name, string extension, LayerQuery query)
    {
        var utf8 = TextEncoding.ToUtf8(query.Beside(extension) ?? [], Path.ChangeExtension(name, extension), null);
        return Encoding.UTF8.GetString(utf8.Span).Trim() is { Length: > 0 } text ? text : null;
    }

    private sealed class ShapefileLayer(
        string name, DeclaredSystem declared, DbfTable? table, List<(int Row, NtsGeometry? Geometry)> shapes)
            : Layer(name)
    {
        private int current = -1;

        public override IReadOnlyList<string> Columns => table?.Columns ?? [];

        public override DeclaredSystem Declared => declared;

        public override string Place => WithName(PlaceOf(shapes[current].Row));

        public override int Capacity() => shapes.Count;

        public override bool Read() => ++current < shapes.Count;

        public override NtsGeometry? Geometry() => shapes[current].Geometry is { IsEmpty: false } shape ? shape : null;

        public override string? Text(int column) => table?.Text(shapes[current].Row, column);
    }
}
