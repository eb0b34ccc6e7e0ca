using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Shapefiles;

/// <summary>Decodes one record of a .shp file. Heights and measures follow the points, and are not read.</summary>
internal static class ShapeRecord
{
    /// <summary>In bytes. The counts follow the shape's type and its bounding box.</summary>
    private const int PointSize = 16, CountsAt = 36;

    /// <summary>The format's mark for "no data" is any number below this.</summary>
    private const double NoData = -1e38;

    /// <exception cref="InvalidDataException">The record is damaged. The message continues "feature 7".</exception>
    public static NtsGeometry? Decode(ReadOnlySpan<byte> record, GeometryBuilder builder)
    {
        // Each type comes plain, with heights (+10) and with measures (+20).
        switch (Integer(record, 0))
        {
            case 0:
                return null;
            case 1 or 11 or 21:
                var point = Points(record, sizeof(int), 1)[0];
                return point.X > NoData && point.Y > NoData ? new Point(point) : null;
            case 8 or 18 or 28:
                var points = Points(record, CountsAt + sizeof(int), Integer(record, CountsAt));
                return GeometryFactory.Default.CreateMultiPointFromCoords(points);
            case 3 or 13 or 23:
                var lines = builder.Lines(Parts(record));
                return lines.Count == 1 ? lines[0] : lines;
            case 5 or 15 or 25:
                var polygons = builder.Polygons(Parts(record), FillRule.Orientation);
                return polygons is [var only] ? only : new MultiPolygon(polygons);
            case 31:
                throw new InvalidDataException("is a multipatch, a body in three dimensions: export its footprint");
            default:
                throw new InvalidDataException("is of no known type");
        }
    }

    private static List<Coordinate[]> Parts(ReadOnlySpan<byte> record)
    {
        const int StartsAt = CountsAt + (2 * sizeof(int));
        int partCount = Integer(record, CountsAt);
        int pointCount = Integer(record, CountsAt + sizeof(int));
        var points = Points(record, StartsAt + ((long)partCount * sizeof(int)), pointCount);
        if (!Array.TrueForAll(points, point => Math.Abs(point.X) < -NoData && Math.Abs(point.Y) < -NoData))
        {
            throw new InvalidDataException("has a coordinate that is not a usable number");
        }

        List<Coordinate[]> parts = [];
        for (int part = 0; part < partCount; part++)
        {
            int start = Integer(record, StartsAt + (part * sizeof(int)));
            int end = part + 1 < partCount ? Integer(record, StartsAt + ((part + 1) * sizeof(int))) : pointCount;
            parts.Add(start <= end && end <= pointCount ? points[start..end] : throw WrongLength());
        }

        return parts;
    }

    private static Coordinate[] Points(ReadOnlySpan<byte> record, long at, int count)
    {
        var points = at + ((long)count * PointSize) <= record.Length ? new Coordinate[count] : throw WrongLength();
        for (int k = 0; k < count; k++)
        {
            var bytes = record[((int)at + (k * PointSize))..];
            double x = BinaryPrimitives.ReadDoubleLittleEndian(bytes);
            double y = BinaryPrimitives.ReadDoubleLittleEndian(bytes[sizeof(double)..]);
            points[k] = new(x, y);
        }

        return points;
    }

    private static int Integer(ReadOnlySpan<byte> record, int at) =>
        BinaryPrimitives.TryReadInt32LittleEndian(record[Math.Min(at, record.Length)..], out int value) && value >= 0
            ? value
            : throw WrongLength();

    private static InvalidDataException WrongLength() => new("has a wrong length");
}
