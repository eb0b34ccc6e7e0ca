using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>Reads the waypoints, routes or tracks of a GPX file. Its layers are named as in GDAL.</summary>
internal static class GpxReader
{
    private static readonly (string Layer, string Element)[] PointLayers =
        [("waypoints", "wpt"), ("route_points", "rtept"), ("track_points", "trkpt")];

    private static readonly (string Layer, string Element)[] ShapeLayers =
        [("waypoints", "wpt"), ("routes", "rte"), ("tracks", "trk")];

    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        var root = XmlFile.Parse(name, content, warnings, "GPX", ["gpx"]);
        bool asPoints = query.Purpose == Purpose.Points;
        var layers = (asPoints ? PointLayers : ShapeLayers).Where(layer => root.All(layer.Element).Any()).ToList();
        var names = layers.ConvertAll(layer => layer.Layer);
        var likely = names.FindAll(layer => asPoints ? layer == "waypoints" : layer != "waypoints");
        var chosen = query.ChooseSeveral(name, "layer", names, likely, warnings);
        name = query.Layer is null ? name : $"{name}:{query.Layer}";

        var columns = new ColumnNames();
        var builder = new GeometryBuilder();
        List<Feature> features = [];
        layers.RemoveAll(layer => !chosen.Contains(layer.Layer));
        foreach (var element in layers.SelectMany(layer => root.All(layer.Element)))
        {
            var feature = new Feature(element.Place(), ReadGeometry(name, element, builder, query.Purpose));
            builder.EndFeature(() => feature.Place);
            var extensions = element.Children("extensions").Descendants();
            foreach (var value in element.Elements().Concat(extensions).Where(IsValue))
            {
                feature.Values[columns.Include(value.Name.LocalName)] = value.Value.Trim();
            }

            features.Add(feature);
        }

        builder.Report(name, warnings);
        return new FeatureLayer(name, new(CoordinateSystem.Degrees), columns, features);
    }

    private static bool IsValue(XElement element) => !element.HasElements && element.Value.Length > 0;

    private static NtsGeometry ReadGeometry(string name, XElement element, GeometryBuilder builder, Purpose purpose)
    {
        if (element.Name.LocalName is not ("rte" or "trk"))
        {
            return new Point(Position(name, element));
        }

        var segments = element.Name.LocalName == "rte"
            ? [element.Children("rtept")]
            : element.Children("trkseg").Select(segment => segment.Children("trkpt"));
        var paths = segments.Select(points => points.Select(point => Position(name, point)).ToArray());

        // The format has no polygons. A region is recorded by walking around it.
        return purpose == Purpose.Regions
            ? new MultiPolygon(builder.Polygons(paths, FillRule.EvenOdd))
            : builder.Lines(paths);
    }

    private static Coordinate Position(string name, XElement point) =>
        PlainNumber.Finite(point.Attribute("lon")?.Value) is { } x
        && PlainNumber.Finite(point.Attribute("lat")?.Value) is { } y
            ? new(x, y)
            : throw new InputException($"{name}, {point.Place()}: the point has no position. "
                + "Write it like lat=\"60.1\" lon=\"10.4\".");
}
