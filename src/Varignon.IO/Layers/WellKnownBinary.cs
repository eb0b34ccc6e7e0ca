using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>
/// Decodes ISO and PostGIS well-known binary, with the curves and surfaces that NetTopologySuite lacks.
/// </summary>
internal sealed class WellKnownBinary(GeometryBuilder builder)
{
    /// <summary>PostGIS sets these bits in a type. ISO adds 1000 for heights and 2000 for measures.</summary>
    private const uint HasZ = 0x8000_0000, HasM = 0x4000_0000, HasSrid = 0x2000_0000;

    private ReadOnlyMemory<byte> rest;
    private bool littleEndian;

    public enum Type
    {
        Point = 1,
        LineString,
        Polygon,
        MultiPoint,
        MultiLineString,
        MultiPolygon,
        GeometryCollection,
        CircularString,
        CompoundCurve,
        CurvePolygon,
        MultiCurve,
        MultiSurface,
        PolyhedralSurface = 15,
        Tin,
        Triangle,
    }

    /// <summary>How many circular strings have been replaced by chords.</summary>
    public int CurveCount { get; private set; }

    public NtsGeometry Read(ReadOnlyMemory<byte> bytes)
    {
        rest = bytes;
        return ReadGeometry(depth: 0);
    }

    private static InputException Damaged(string what) => new($"the geometry {what}. Export the layer again.");

    private static Coordinate[] Join(IEnumerable<Coordinate[]> paths) =>
        CoordinateArrays.RemoveRepeatedPoints([.. paths.SelectMany(path => path)]);

    private NtsGeometry ReadGeometry(int depth)
    {
        if (depth > Limits.Nesting)
        {
            throw Limits.TooDeep("the geometry");
        }

        var (type, pointSize) = ReadHeader();
        return type switch
        {
            Type.Point => ReadPoint(pointSize) is { IsValid: true } at ? new Point(at) : Point.Empty,
            Type.LineString => builder.Line(ReadPoints(pointSize)),
            Type.CircularString => builder.Line(FollowArcs(ReadPoints(pointSize))),
            Type.CompoundCurve => builder.Line(Join(Members().Select(curve => curve.Coordinates))),
            Type.Polygon or Type.Triangle => builder.Polygon(ReadList(() => ReadPoints(pointSize))),
            Type.CurvePolygon => builder.Polygon(Members().Select(ring => ring.Coordinates)),
            Type.MultiPoint or Type.MultiLineString or Type.MultiPolygon or Type.MultiCurve or Type.MultiSurface =>
                GeometryFactory.Default.BuildGeometry(Members().FindAll(member => !member.IsEmpty)),

            // The faces of a surface share edges, which the parts of a multipolygon may not.
            Type.GeometryCollection or Type.PolyhedralSurface or Type.Tin => new GeometryCollection([.. Members()]),
            _ => throw Damaged(Invariant($"is of the unknown type {(int)type}")),
        };

        List<NtsGeometry> Members() => ReadList(() => ReadGeometry(depth + 1));
    }

    private (Type Type, int PointSize) ReadHeader()
    {
        littleEndian = Take(1)[0] == 1;
        uint code = ReadInteger();
        if ((code & HasSrid) != 0)
        {
            ReadInteger();
        }

        var (thousands, type) = Math.DivRem(code & ~(HasZ | HasM | HasSrid), 1000);
        bool heights = (code & HasZ) != 0 || thousands is 1 or 3;
        bool measures = (code & HasM) != 0 || thousands is 2 or 3;
        return ((Type)type, sizeof(double) * (2 + (heights ? 1 : 0) + (measures ? 1 : 0)));
    }

    /// <summary>A circular string's points are the start, and then a middle and an end for each arc.</summary>
    private Coordinate[] FollowArcs(Coordinate[] points)
    {
        if (points.Length > 0 && points.Length % 2 == 0)
        {
            throw Damaged("has an arc without an end");
        }

        CurveCount++;
        List<Coordinate[]> arcs = [];
        for (int k = 2; k < points.Length; k += 2)
        {
            var (start, middle, end) = (points[k - 2].ToPosition(), points[k - 1].ToPosition(), points[k].ToPosition());
            var corners = Chords.Through(start, middle, end);
            arcs.Add([.. corners.Select(corner => corner.ToCoordinate())]);
        }

        return Join(arcs);
    }

    private Coordinate[] ReadPoints(int pointSize)
    {
        Coordinate[] points = [.. ReadList(() => ReadPoint(pointSize))];
        bool finite = Array.TrueForAll(points, point => point.IsValid);
        return finite ? points : throw Damaged("has a coordinate that is no number");
    }

    private Coordinate ReadPoint(int pointSize)
    {
        var bytes = Take(pointSize);
        return new(Number(bytes), Number(bytes[sizeof(double)..]));

        double Number(ReadOnlySpan<byte> number) => littleEndian
            ? BinaryPrimitives.ReadDoubleLittleEndian(number)
            : BinaryPrimitives.ReadDoubleBigEndian(number);
    }

    private List<T> ReadList<T>(Func<T> readItem)
    {
        List<T> items = [];
        for (uint left = ReadInteger(); left > 0; left--)
        {
            items.Add(readItem());
        }

        return items;
    }

    private uint ReadInteger()
    {
        uint value = BinaryPrimitives.ReadUInt32LittleEndian(Take(sizeof(uint)));
        return littleEndian ? value : BinaryPrimitives.ReverseEndianness(value);
    }

    private ReadOnlySpan<byte> Take(int count)
    {
        var taken = count <= rest.Length ? rest.Span[..count] : throw Damaged("is cut short");
        rest = rest[count..];
        return taken;
    }
}
