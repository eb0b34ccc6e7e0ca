using System.Globalization;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>Reads the placemarks of a KML file, or of one folder in it. It follows no link and resolves no entity.</summary>
internal static class KmlReader
{
    public static Layer Read(string name, byte[] content, List<string> warnings, Request request)
    {
        var root = Parse(name, content, warnings);
        var marks = All(root, "Placemark").ToList();
        if (request.Layer is not null)
        {
            string folder = request.Choose(name, "folder", [.. marks.SelectMany(Folders).Distinct()], [], warnings);
            (marks, name) = (marks.FindAll(mark => Folders(mark).Contains(folder)), $"{name}:{folder}");
        }

        if (All(root, "NetworkLink").Any())
        {
            warnings.Add($"{name} links to other files, which are not read. Save their content into it.");
        }

        List<string> columns = ["name"];
        var builder = new GeoJsonGeometry();
        var features = marks.ConvertAll(mark =>
        {
            string place = Invariant($"line {((IXmlLineInfo)mark).LineNumber}");
            var feature = new Feature(place, Wording.At($"{name}, {place}", () => Geometry(mark, builder)), [Child(mark, "name")]);
            builder.Blame(() => place);
            foreach (var data in All(mark, "Data").Concat(All(mark, "SimpleData")))
            {
                feature.Set(columns, data.Attribute("name")?.Value ?? "", data.HasElements ? Child(data, "value") : data.Value.Trim());
            }

            if (Child(mark, "description") is { } description)
            {
                feature.Set(columns, "description", description);
            }

            return feature;
        });
        builder.Report(name, warnings);

        // One file often holds the whole map: pins for the demand, and outlines for the barriers.
        if (request.Purpose == Purpose.Points && features.Exists(f => f.Geometry is IPuntal) && features.RemoveAll(f => f.Geometry is not (null or IPuntal)) is > 0 and var others)
        {
            warnings.Add($"{name}: only the pins are demand. Skipped {Wording.Count(others, "other placemark")}.");
        }

        return new FeatureLayer(name, new(CoordinateSystem.Degrees), columns, features);
    }

    private static XElement Parse(string name, byte[] content, List<string> warnings)
    {
        string text = Encoding.UTF8.GetString(TextEncoding.ToUtf8(content, name, warnings).Span).TrimStart();
        return !text.StartsWith('<') ? throw FileKind.Mismatch(name, content, "KML") : FileKind.Guard(name, "KML", () =>
        {
            using (var scan = Open())
            {
                while (scan.Read())
                {
                    if (scan.Depth > Limits.Nesting)
                    {
                        throw Limits.TooDeep(name);
                    }
                }
            }

            using var xml = Open();
            var root = XElement.Load(xml, LoadOptions.SetLineInfo);
            return root.Name.LocalName is "kml" or "Document" or "Folder" or "Placemark" ? root : throw FileKind.Mismatch(name, content, "KML");
        });

        XmlReader Open() => XmlReader.Create(new StringReader(text), new() { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null }, Prefixes());
    }

    /// <summary>Programs often write these prefixes without declaring them.</summary>
    private static XmlParserContext Prefixes()
    {
        var prefixes = new XmlNamespaceManager(new NameTable());
        Array.ForEach(["gx", "xsi", "atom", "kml"], prefix => prefixes.AddNamespace(prefix, "urn:" + prefix));
        return new(null, prefixes, null, XmlSpace.None);
    }

    private static IEnumerable<XElement> All(XElement parent, string name) => parent.DescendantsAndSelf().Where(e => e.Name.LocalName == name);

    private static string? Child(XElement parent, string name) => parent.Elements().FirstOrDefault(e => e.Name.LocalName == name)?.Value.Trim();

    private static IEnumerable<string> Folders(XElement mark) => mark.Ancestors().Select(folder => Child(folder, "name")).OfType<string>();

    private static NtsGeometry? Geometry(XElement parent, GeoJsonGeometry builder)
    {
        List<NtsGeometry> parts = [.. parent.Elements().Select(e => e.Name.LocalName switch
        {
            "Point" => Positions(e) is [var at, ..] ? builder.Build("Point", at, null) : null,
            "LineString" => builder.Build("LineString", Positions(e), null),
            "LinearRing" => builder.Build("Polygon", new List<object> { Positions(e) }, null),
            "Polygon" => builder.Build("Polygon", All(e, "outerBoundaryIs").Concat(All(e, "innerBoundaryIs")).SelectMany(ring => All(ring, "LinearRing")).Select(object (ring) => Positions(ring)).ToList(), null),
            "MultiGeometry" => Geometry(e, builder),
            _ => null,
        }).OfType<NtsGeometry>().Where(part => !part.IsEmpty)];

        // A pin that comes with an outline only carries its label.
        parts = parts.TrueForAll(part => part is IPuntal) ? parts : parts.FindAll(part => part is not IPuntal);
        return parts.Count <= 1 ? parts.FirstOrDefault() : GeometryFactory.Default.BuildGeometry(parts);
    }

    private static List<object> Positions(XElement element)
    {
        string text = string.Join(',', (Child(element, "coordinates") ?? "").Split(',', StringSplitOptions.TrimEntries));
        return [.. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).Select(tuple =>
            tuple.Split(',') is { Length: 2 or 3 } parts && Number(parts[0]) is { } x && Number(parts[1]) is { } y
                ? new Coordinate(x, y)
                : throw new InputException($"{Wording.Quote(tuple)} is no position. Write longitude,latitude with decimal points, and spaces between positions."))];

        static double? Number(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value) ? value : null;
    }
}
