using System.Text.Json;
using NetTopologySuite.Geometries;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>Builds GeoJSON geometries, and mends what would make a strict reader refuse the whole file.</summary>
/// <remarks>A geometry's type may follow its coordinates, so these are first read as nested lists of <see cref="Coordinate"/>.</remarks>
internal sealed class GeoJsonGeometry
{
    private static readonly GeometryFactory Factory = GeometryFactory.Default;

    private readonly List<string> skipped = [], closed = [];
    private bool skippedHere, closedHere;

    /// <summary>Reads the value of a "coordinates" member.</summary>
    public static object ReadCoordinates(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw new InputException("The coordinates are not lists of numbers. Write a position like [3, 4].");
        }

        json.Read();
        if (json.TokenType == JsonTokenType.Number)
        {
            var at = new Coordinate(ReadNumber(ref json), json.Read() ? ReadNumber(ref json) : 0);
            while (json.Read() && json.TokenType != JsonTokenType.EndArray)
            {
                json.Skip();
            }

            return at;
        }

        List<object> parts = [];
        for (; json.TokenType != JsonTokenType.EndArray; json.Read())
        {
            parts.Add(ReadCoordinates(ref json));
        }

        return parts;
    }

    public NtsGeometry Build(string? type, object? coordinates, List<NtsGeometry>? members) => type switch
    {
        "GeometryCollection" => Factory.CreateGeometryCollection([.. members ?? throw new InputException("The GeometryCollection has no \"geometries\". Add the list.")]),
        "Point" => coordinates is List<object> { Count: 0 } ? Factory.CreatePoint() : Factory.CreatePoint(As<Coordinate>(coordinates)),
        "MultiPoint" => Factory.CreateMultiPointFromCoords(Positions(coordinates)),
        "LineString" => Line(coordinates),
        "MultiLineString" => Factory.CreateMultiLineString([.. As<List<object>>(coordinates).Select(Line).Where(line => !line.IsEmpty)]),
        "Polygon" => Polygon(coordinates),
        "MultiPolygon" => Factory.CreateMultiPolygon([.. As<List<object>>(coordinates).Select(Polygon).Where(polygon => !polygon.IsEmpty)]),
        null => throw new InputException("The object has no \"type\", so it is not GeoJSON. Give a FeatureCollection, a Feature or a geometry."),
        _ => throw new InputException($"{Wording.Quote(type)} is no GeoJSON geometry. "
            + Wording.Suggest(type, ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"])),
    };

    /// <summary>Puts the repairs since the last call down to a feature.</summary>
    public void Blame(Func<string> feature)
    {
        if (skippedHere)
        {
            skipped.Add(feature());
        }

        if (closedHere)
        {
            closed.Add(feature());
        }

        skippedHere = closedHere = false;
    }

    public void Report(string file, List<string> warnings)
    {
        if (skipped.Count > 0)
        {
            warnings.Add($"{file}: skipped degenerate rings or lines, which have too few points, in {Wording.Count(skipped.Count, "feature")}: {Wording.Few(skipped, 5)}.");
        }

        if (closed.Count > 0)
        {
            warnings.Add($"{file}: closed rings that did not end where they start, in {Wording.Count(closed.Count, "feature")}: {Wording.Few(closed, 5)}.");
        }
    }

    private static double ReadNumber(ref Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.Number && (PlainNumber.TryParse(json.ValueSpan, out double value) || json.TryGetDouble(out value)) && double.IsFinite(value)
            ? value
            : throw new InputException("A position is not two finite numbers. Write it like [3, 4].");

    private static T As<T>(object? nested)
        where T : class =>
        nested as T ?? throw new InputException("The coordinates are missing, or not nested as the geometry's type needs. A Polygon is written [[[0, 0], [2, 0], [2, 2], [0, 0]]].");

    private static Coordinate[] Positions(object? nested)
    {
        var list = As<List<object>>(nested);
        var positions = new Coordinate[list.Count];
        for (int k = 0; k < positions.Length; k++)
        {
            positions[k] = As<Coordinate>(list[k]);
        }

        return positions;
    }

    private LineString Line(object? nested)
    {
        var points = Positions(nested);
        bool degenerate = Array.TrueForAll(points, p => p.Equals2D(points[0]));
        skippedHere |= degenerate && points.Length > 0;
        return Factory.CreateLineString(degenerate ? [] : points);
    }

    private Polygon Polygon(object? nested)
    {
        var rings = As<List<object>>(nested).ConvertAll(Ring);
        return rings is [{ } shell, ..] ? Factory.CreatePolygon(shell, rings.Count == 1 ? null : [.. rings.Skip(1).OfType<LinearRing>()]) : Factory.CreatePolygon();
    }

    private LinearRing? Ring(object nested)
    {
        var points = Positions(nested);
        var second = Array.Find(points, p => !p.Equals2D(points[0]));
        if (second is null || !Array.Exists(points, p => !p.Equals2D(points[0]) && !p.Equals2D(second)))
        {
            skippedHere = true;
            return null;
        }

        bool open = !points[0].Equals2D(points[^1]);
        closedHere |= open;
        return Factory.CreateLinearRing(open ? [.. points, points[0].Copy()] : points);
    }
}
