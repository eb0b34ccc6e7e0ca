using System.Text.Json;
using NetTopologySuite.Geometries;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>Builds GeoJSON geometries.</summary>
/// <remarks>A geometry's type may follow its coordinates, so these are first read as nested lists.</remarks>
internal static class GeoJsonGeometry
{
    private static readonly string[] Types =
        ["Point", "MultiPoint", "LineString", "MultiLineString", "Polygon", "MultiPolygon", "GeometryCollection"];

    /// <summary>
    /// Reads the value of a "coordinates" member: a <see cref="Coordinate"/>, or a list of such values.
    /// </summary>
    public static object ReadCoordinates(ref Utf8JsonReader json)
    {
        if (json.TokenType != JsonTokenType.StartArray)
        {
            throw new InputException("The coordinates are not lists of numbers. Write a position like [3, 4].");
        }

        json.Read();
        if (json.TokenType is JsonTokenType.Number or JsonTokenType.String)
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

    public static NtsGeometry Build(
        string? type, object? coordinates, List<NtsGeometry>? members, GeometryBuilder builder)
    {
        switch (type)
        {
            case "Point":
                return coordinates is List<object> { Count: 0 } ? Point.Empty : new Point(As<Coordinate>(coordinates));
            case "MultiPoint":
                return GeometryFactory.Default.CreateMultiPointFromCoords(Positions(coordinates));
            case "LineString":
                return builder.Line(Positions(coordinates));
            case "MultiLineString":
                return builder.Lines(Paths(coordinates));
            case "Polygon":
                return builder.Polygon(Paths(coordinates));
            case "MultiPolygon":
                var polygons = As<List<object>>(coordinates).Select(Paths).Select(builder.Polygon);
                return new MultiPolygon([.. polygons.Where(polygon => !polygon.IsEmpty)]);
            case "GeometryCollection":
                return members is null
                    ? throw new InputException("The GeometryCollection has no \"geometries\". Add the list.")
                    : new GeometryCollection([.. members]);
            case "Topology":
                throw new InputException("This is TopoJSON. Convert it to GeoJSON, as with: ogr2ogr new.geojson FILE");
            case null:
                throw new InputException("The object has no \"type\", so it is not GeoJSON. "
                    + "Give a FeatureCollection, a Feature or a geometry.");
            default:
                string cure = Wording.Suggest(type, Types);
                throw new InputException($"{Wording.Quote(type)} is no GeoJSON geometry. {cure}");
        }
    }

    private static double ReadNumber(ref Utf8JsonReader json)
    {
        // Maps that are made from forms and spreadsheets often have their numbers in quotes.
        if (json.TokenType == JsonTokenType.String && FiniteNumber.Parse(json.GetString()) is { } quoted)
        {
            return quoted;
        }

        double value = 0;
        bool parsed = json.TokenType == JsonTokenType.Number
            && (PlainNumber.TryParse(json.ValueSpan, out value) || json.TryGetDouble(out value));
        return parsed && double.IsFinite(value)
            ? value
            : throw new InputException("A position is not two finite numbers. Write it like [3, 4].");
    }

    private static T As<T>(object? nested)
        where T : class =>
        nested as T ?? throw new InputException(
            "The coordinates are missing, or not nested as the geometry's type needs. "
            + "A Polygon is written [[[0, 0], [2, 0], [2, 2], [0, 0]]].");

    private static List<Coordinate[]> Paths(object? nested) => As<List<object>>(nested).ConvertAll(Positions);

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
}
