using System.Text.Json;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Outputs;

/// <summary>Writes features as a GeoJSON collection.</summary>
internal static class GeoJsonOutput
{
    public static void Write(Stream stream, CoordinateSystem system, IEnumerable<ResultFeature> features) =>
        JsonOutput.Document(stream, json =>
    {
        json.WriteString("type", "FeatureCollection");
        if (system != CoordinateSystem.Degrees)
        {
            // The standard has dropped this member, but without it a GIS takes any numbers for degrees.
            json.WriteStartObject("crs");
            json.WriteString("type", "name");
            json.WriteStartObject("properties");
            string urn = "urn:ogc:def:crs:" + system.Name.Replace(":", "::", StringComparison.Ordinal);
            json.WriteString("name", system.Code is null ? system.Wkt : urn);
            json.WriteEndObject();
            json.WriteEndObject();
        }

        json.Rows("features", features, WriteFeature);
    });

    private static void WriteFeature(Utf8JsonWriter json, ResultFeature feature)
    {
        json.WriteString("type", "Feature");
        json.WriteStartObject("properties");
        json.WriteString("role", feature.Role);
        foreach (var (name, value) in feature.Fields)
        {
            json.Optional(name, value as string);
            json.Optional(name, value as double? ?? value as int?);
        }

        json.WriteEndObject();
        json.Geometry("geometry", Anticlockwise(feature.Geometry));
    }

    /// <summary>
    /// The standard wants outer rings anticlockwise and holes clockwise, and web maps on the sphere rely on a fixed
    /// order.
    /// </summary>
    private static NtsGeometry Anticlockwise(NtsGeometry geometry) =>
        geometry.Dimension == Dimension.Surface ? geometry.Normalized().Reverse() : geometry;
}
