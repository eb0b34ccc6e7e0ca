using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>Reads the placemarks of a KML file, or of one folder in it. It follows no link.</summary>
internal static class KmlReader
{
    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        var root = XmlFile.Parse(name, content, warnings, "KML", ["kml", "Document", "Folder", "Placemark"]);
        var placemarks = root.All("Placemark").ToList();
        if (root.All("NetworkLink").Any())
        {
            warnings.Add(new(
                NoticeCodes.LinksNotFollowed,
                placemarks.Count > 0
                ? $"{name} links to other files, which are not read. Save their content into it."
                : throw new InputException($"{name} holds only a network link, and links are not followed. "
                    + "Save the map with its data: in Google My Maps, export it without \"Keep data up to date\".")));
        }

        if (query.Layer is not null)
        {
            string folder = query.Choose(name, "folder", [.. placemarks.SelectMany(Folders).Distinct()], [], warnings);
            placemarks.RemoveAll(placemark => !Folders(placemark).Contains(folder));
            name = $"{name}:{folder}";
        }

        var columns = new ColumnNames();
        var builder = new GeometryBuilder();
        var features = placemarks.ConvertAll(placemark => ReadPlacemark(name, placemark, columns, builder));
        builder.Report(name, warnings);
        if (features.TrueForAll(feature => feature.Geometry is null) && placemarks.Exists(HasAddress))
        {
            throw Addresses.WithoutCoordinates(name);
        }

        if (query.Purpose == Purpose.Points)
        {
            KeepPins(name, features, warnings);
        }

        return new FeatureLayer(name, new(CoordinateSystem.Degrees), columns, features);
    }

    /// <summary>One file often holds the whole map: pins for the demand, and outlines for the barriers.</summary>
    private static void KeepPins(string name, List<Feature> features, List<Notice> warnings)
    {
        if (!features.Exists(HasPin))
        {
            return;
        }

        int others = features.RemoveAll(feature => feature.Geometry is not null && !HasPin(feature));
        if (others > 0)
        {
            string skipped = Wording.Count(others, "other placemark");
            warnings.Add(new(
                NoticeCodes.FeaturesSkipped,
                $"{name}: only the pins are demand. Skipped {skipped}, with a line or a polygon."));
        }

        static bool HasPin(Feature feature) => feature.Geometry is { } geometry && FeaturePoints.HasPoints(geometry);
    }

    private static bool HasAddress(XElement placemark) =>
        placemark.Children("address").Any() || placemark.Children("AddressDetails").Any()
        || placemark.All("Data").Any(data => Addresses.IsColumn(data.Attribute("name")?.Value ?? ""));

    private static IEnumerable<string> Folders(XElement placemark) =>
        placemark.Ancestors().Select(folder => folder.ChildText("name")).OfType<string>();

    private static Feature ReadPlacemark(string name, XElement placemark, ColumnNames columns, GeometryBuilder builder)
    {
        string place = placemark.Place();
        var feature = new Feature(place, Wording.At($"{name}, {place}", () => ReadGeometry(placemark, builder)));
        builder.EndFeature(() => place);
        feature.Values[columns.Include("name")] = placemark.ChildText("name");
        foreach (var data in placemark.All("Data").Concat(placemark.All("SimpleData")))
        {
            int column = columns.Include(data.Attribute("name")?.Value ?? "");
            feature.Values[column] = data.HasElements ? data.ChildText("value") : data.Value.Trim();
        }

        foreach (string column in (string[])["description", "address"])
        {
            if (placemark.ChildText(column) is { } text)
            {
                feature.Values[columns.Include(column)] = text;
            }
        }

        return feature;
    }

    private static NtsGeometry? ReadGeometry(XElement parent, GeometryBuilder builder)
    {
        var parts = parent.Elements().Select(element => element.Name.LocalName switch
        {
            "Point" => Positions(element) is [var at, ..] ? new Point(at) : null,
            "LineString" => builder.Line(Positions(element)),
            "Track" => builder.Line([.. element.Children("coord").Select(at => Position(Words(at.Value), at.Value))]),
            "LinearRing" => builder.Polygon([Positions(element)]),
            "Polygon" => builder.Polygon(Rings(element, "outerBoundaryIs").Concat(Rings(element, "innerBoundaryIs"))),
            "MultiGeometry" or "MultiTrack" => ReadGeometry(element, builder),
            _ => null,
        });
        List<NtsGeometry> filled = [.. parts.OfType<NtsGeometry>().Where(part => !part.IsEmpty)];
        return filled.Count == 0 ? null : GeometryFactory.Default.BuildGeometry(filled);
    }

    private static IEnumerable<Coordinate[]> Rings(XElement polygon, string boundary) =>
        polygon.Children(boundary).SelectMany(element => element.All("LinearRing")).Select(Positions);

    private static Coordinate[] Positions(XElement element)
    {
        // A space after a comma is against the standard, and common.
        string[] betweenCommas = (element.ChildText("coordinates") ?? "").Split(',', StringSplitOptions.TrimEntries);
        return Array.ConvertAll(Words(string.Join(',', betweenCommas)), tuple => Position(tuple.Split(','), tuple));
    }

    private static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);

    private static Coordinate Position(string[] numbers, string text) =>
        numbers.Length is 2 or 3 && PlainNumber.Finite(numbers[0]) is { } x && PlainNumber.Finite(numbers[1]) is { } y
            ? new(x, y)
            : throw new InputException($"{Wording.Quote(text)} is no position. "
                + "Write longitude,latitude with decimal points, and spaces between positions.");
}
