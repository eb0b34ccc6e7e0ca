using System.Text.Json;

namespace Varignon.IO.Problems;

/// <content>Crossings, roads and the speed.</content>
internal sealed partial class ProblemReader
{
    private static readonly string[] TermFields = ["pace", "speed", "toll", "oneWay"];

    private static StatedLength? ReadLength(Node? node, Func<string, StatedLength> parse)
    {
        if (node is null or { IsText: true })
        {
            return node?.Parse(parse);
        }

        double number = node.Number();
        return node.Build(() => parse(Invariant($"{number}")));
    }

    private static LinkTerms ReadTerms(Node entry, bool areRoads)
    {
        if (entry["pace"] is not null && entry["speed"] is not null)
        {
            throw entry.Fault("it has both a pace and a speed. Keep one.");
        }

        if (areRoads && entry["toll"] is { } toll && (toll.IsText || toll.Number() != 0))
        {
            throw toll.Fault("only a crossing has a toll. Give the link among the crossings, or leave the toll out.");
        }

        bool isFile = entry["file"] is not null;
        return new(
            Amount(entry["pace"], LinkTerm.Pace),
            entry["speed"] is { IsText: true } speed
                ? speed.Parse(text => isFile ? LinkTerm.ParseSpeed(text) : new(Speeds.Parse(text)))
                : Amount(entry["speed"], LinkTerm.Speed),
            Amount(entry["toll"], LinkTerm.Toll),
            entry["oneWay"] is { } oneWay ? Switch(oneWay) : null);

        LinkTerm? Amount(Node? node, Func<double, LinkTerm> check)
        {
            if (node is null || (node.IsText && isFile))
            {
                return node?.Parse(LinkTerm.From);
            }

            double number = node.Number();
            return node.Build(() => check(number));
        }

        LinkTerm Switch(Node node) => node.Json.ValueKind switch
        {
            JsonValueKind.True => new(1),
            JsonValueKind.False => new(0),
            JsonValueKind.String when isFile => LinkTerm.From(node.Text()),
            _ => throw node.Wanted(isFile ? "true, false or a column" : "true or false, without quotes"),
        };
    }

    private void ReadLinks(Node root)
    {
        var links = spec.Links;
        links.Crossings = Entries(root["crossings"]).ConvertAll(entry => ReadLink(entry, areRoads: false));
        links.Roads = Entries(root["roads"]).ConvertAll(entry => ReadLink(entry, areRoads: true));
        links.RoadSpacing = ReadLength(root["roadSpacing"], StatedLength.ParseSpacing);
        links.RoadSnap = ReadLength(root["roadSnap"], StatedLength.ParseSnap);
        if (root["speed"] is { } speed)
        {
            string text = speed.IsText ? speed.Text() : Invariant($"{speed.Number()}");
            links.Speed = speed.Build(() => Speeds.Parse(text));
        }
    }

    private LinkSource ReadLink(Node node, bool areRoads)
    {
        if (node["file"] is not null)
        {
            string path = FilePath(node.Fields(["file", "layer", "x", "y", .. TermFields]));
            ShapeSource file = new(node.Place, Shape: null, path, node["x"]?.Text(), node["y"]?.Text());
            return new(node.Place, Shape: null, file, ReadTerms(node, areRoads));
        }

        if (node.IsText || node["type"] is not null)
        {
            // GeoJSON may have any member, so that a pace here would be passed over.
            var stray = TermFields.Select(field => node[field] ?? node["properties"]?[field]).OfType<Node>();
            return stray.FirstOrDefault() is { } term
                ? throw term.Fault("it is not read inside GeoJSON. Write {\"shape\": ..., \"pace\": 0.2}.")
                : new(node.Place, ReadCourse(node, node["name"]?.Text()), File: null, LinkTerms.None);
        }

        var shape = node.IsObject
            ? node.Fields(["shape", "name", "file", .. TermFields]).Required("shape", "\"LINESTRING (0 0, 4 3)\"")
            : throw node.Wanted("WKT, a GeoJSON geometry, {\"shape\": ..., \"pace\": 0.2} or {\"file\": ...}");
        var course = ReadCourse(shape, (node["name"] ?? shape["name"])?.Text());
        return new(node.Place, course, File: null, ReadTerms(node, areRoads));
    }

    /// <summary>A link's lines or points, without its terms.</summary>
    private Link ReadCourse(Node node, string? name)
    {
        var geometry = node.IsText ? node.Parse(Link.Parse).Geometry
            : node["type"] is not null ? ReadGeoJson(node)
            : throw node.Wanted("WKT or a GeoJSON geometry, like \"LINESTRING (0 0, 4 3)\"");
        return node.Build(() => new Link(geometry, name: name));
    }
}
