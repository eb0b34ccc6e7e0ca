using System.Text;
using System.Text.Json;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>A GeoJSON feature collection, feature or geometry, or a sequence of them.</summary>
/// <remarks>Properties are its columns.</remarks>
internal sealed class GeoJsonLayer : Layer
{
    /// <summary>Stands before each value in a sequence after RFC 8142.</summary>
    private const byte RecordSeparator = 0x1E;

    private static readonly JsonReaderOptions Lenient = new()
    {
        CommentHandling = JsonCommentHandling.Skip,
        AllowTrailingCommas = true,
        AllowMultipleValues = true,
    };

    private readonly List<Item> features = [];
    private readonly ColumnNames columns = new();
    private readonly GeometryBuilder builder = new();
    private bool hasSeveral, insideFeature;
    private string? crs;
    private int current = -1;

    public GeoJsonLayer(string name, ReadOnlySpan<byte> content, List<Notice> warnings)
        : base(name)
    {
        try
        {
            ReadAll(WithoutSeparators(content));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw JsonSyntax.Fault(name, fault);
        }
        catch (InputException fault)
        {
            string place = insideFeature ? $", features[{features.Count}]" : "";
            throw new InputException($"{name}{place}: {fault.Message}", fault);
        }

        builder.Report(name, warnings);
        UnifySystems(warnings);
        current = -1;
    }

    public override IReadOnlyList<string> Columns => columns.All;

    public override DeclaredSystem Declared =>
        crs is null ? new(CoordinateSystem.Degrees, Implied: true) : new(Wording.At(Name, () => SystemOf(crs)));

    public override string Place => WithName(hasSeveral ? $"features[{current}]" : "the geometry");

    public override int Capacity() => features.Count;

    public override bool Read() => ++current < features.Count;

    public override NtsGeometry? Geometry() => features[current].Geometry;

    public override string? Text(int column) => features[current].Values?[column];

    private static CoordinateSystem SystemOf(string? crs) =>
        crs is null ? CoordinateSystem.Degrees : CoordinateSystem.Named(crs);

    private static ReadOnlySpan<byte> WithoutSeparators(ReadOnlySpan<byte> content)
    {
        if (content is not [RecordSeparator, ..])
        {
            return content;
        }

        byte[] copy = new byte[content.Length];
        content.Replace(copy, RecordSeparator, (byte)' ');
        return copy;
    }

    /// <summary>The reader is a copy, so the caller's stays where it is.</summary>
    private static bool StartsListOfObjects(Utf8JsonReader json) =>
        json.TokenType == JsonTokenType.StartArray && json.Read() && json.TokenType == JsonTokenType.StartObject;

    private static string? ReadScalar(ref Utf8JsonReader json)
    {
        string? text = json.TokenType switch
        {
            JsonTokenType.String => json.GetString(),
            JsonTokenType.Number => Encoding.UTF8.GetString(json.ValueSpan),
            JsonTokenType.True => "true",
            JsonTokenType.False => "false",
            _ => null,
        };
        json.Skip();
        return text is "" ? null : text;
    }

    private static void Expect(ref Utf8JsonReader json, JsonTokenType token, string what)
    {
        if (json.TokenType != token)
        {
            string wanted = token == JsonTokenType.StartArray ? "a list" : "an object";
            throw new InputException($"{what} is not {wanted}, so this is not GeoJSON. Export it again.");
        }
    }

    /// <summary>The name in the "crs" member that GeoJSON had before 2016, and that GIS programs still write.</summary>
    private static string ReadCrs(ref Utf8JsonReader json)
    {
        var member = JsonElement.ParseValue(ref json);
        if (Member(member, "properties") is not { ValueKind: JsonValueKind.Object } properties)
        {
            return member.ToString();
        }

        return Member(properties, "name")?.ToString()
            ?? (Member(properties, "code") is { } code ? $"EPSG:{code}" : properties.ToString());

        static JsonElement? Member(JsonElement parent, string name) =>
            parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) ? value : null;
    }

    private void ReadAll(ReadOnlySpan<byte> content)
    {
        var json = new Utf8JsonReader(content, Lenient);
        if (!json.Read())
        {
            throw new JsonException("The input does not contain any JSON tokens.");
        }

        do
        {
            if (StartsListOfObjects(json))
            {
                ReadFeatures(ref json);
            }
            else if (ReadObject(ref json, outermost: true) is { } single)
            {
                Add(single);
            }

            hasSeveral |= insideFeature = json.Read();
        }
        while (insideFeature);
    }

    private void Add(Item feature)
    {
        current = features.Count;
        features.Add(feature);
        builder.EndFeature(() => Place);
    }

    /// <summary>Reads a feature or a geometry; or a collection, whose features it adds, returning null.</summary>
    private Item? ReadObject(ref Utf8JsonReader json, bool outermost = false)
    {
        Expect(ref json, JsonTokenType.StartObject, outermost ? "The content" : "A feature or geometry");
        string? type = null, ownCrs = null;
        object? coordinates = null;
        Item? geometry = null;
        List<Item>? members = null;
        FeatureValues? values = null;
        int? firstFeature = null;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string member = json.GetString()!;
            json.Read();
            switch (json.TokenType == JsonTokenType.Null ? null : member)
            {
                case "type":
                    type = ReadScalar(ref json);
                    break;
                case "coordinates":
                    coordinates = GeoJsonGeometry.ReadCoordinates(ref json);
                    break;
                case "geometry":
                    geometry = ReadObject(ref json);
                    break;
                case "geometries":
                    members = ReadMembers(ref json);
                    break;
                case "properties" when json.TokenType == JsonTokenType.StartObject:
                    values = ReadProperties(ref json);
                    break;
                case "features" when outermost:
                    firstFeature = features.Count;
                    ReadFeatures(ref json);
                    break;
                case "crs":
                    ownCrs = ReadCrs(ref json);
                    break;
                case "geometryType" when type is null && json.TokenType == JsonTokenType.String
                    && json.ValueSpan.StartsWith("esri"u8):
                    throw new InputException("This is Esri's JSON. Export it as GeoJSON, from a service by f=geojson.");
                default:
                    json.Skip();
                    break;
            }
        }

        if (outermost && (firstFeature is not null || type == "FeatureCollection"))
        {
            int first = firstFeature
                ?? throw new InputException("The FeatureCollection has no \"features\". Add the list.");
            crs ??= ownCrs;
            for (int k = first; k < features.Count; k++)
            {
                features[k].Crs ??= ownCrs;
            }

            return null;
        }

        return type == "Feature"
            ? new() { Geometry = geometry?.Geometry, Crs = geometry?.Crs ?? ownCrs, Values = values }
            : BuildGeometry(type, coordinates, members, ownCrs, values);
    }

    private Item BuildGeometry(
        string? type, object? coordinates, List<Item>? members, string? ownCrs, FeatureValues? values)
    {
        List<NtsGeometry>? parts = null;
        if (members is not null)
        {
            parts = [.. members.Select(member => member.Geometry).OfType<NtsGeometry>()];
            string?[] systems = [.. members.Select(member => member.Crs ?? ownCrs).Distinct()];
            ownCrs = systems.Length <= 1
                ? systems.FirstOrDefault(ownCrs)
                : throw new InputException("The geometry's parts are in different coordinate systems. Give them one.");
        }

        var geometry = GeoJsonGeometry.Build(type, coordinates, parts, builder);
        return new() { Geometry = geometry, Crs = ownCrs, Values = values };
    }

    private void ReadFeatures(ref Utf8JsonReader json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"features\"");
        hasSeveral = insideFeature = true;
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            Add(ReadObject(ref json)!);
        }

        insideFeature = false;
    }

    private List<Item> ReadMembers(ref Utf8JsonReader json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"geometries\"");
        List<Item> members = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            members.Add(ReadObject(ref json)!);
        }

        return members;
    }

    private FeatureValues ReadProperties(ref Utf8JsonReader json)
    {
        FeatureValues values = new();
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            int column = columns.Include(json.GetString()!);
            json.Read();
            values[column] = ReadScalar(ref json);
        }

        return values;
    }

    /// <summary>PostGIS writes a "crs" on each geometry.</summary>
    /// <remarks>All are brought to the file's system, or to the first one's.</remarks>
    private void UnifySystems(List<Notice> warnings)
    {
        crs ??= features.Find(feature => feature.Geometry is not null)?.Crs;
        var target = features.Exists(feature => feature.Crs != crs) ? SystemOf(crs) : null;
        Dictionary<string, CoordinateSystem> systems = [];
        int converted = 0;
        for (current = 0; target is not null && current < features.Count; current++)
        {
            var feature = features[current];
            if (!systems.TryGetValue(feature.Crs ?? "", out var system))
            {
                systems[feature.Crs ?? ""] = system = SystemOf(feature.Crs);
            }

            if (feature.Geometry is { IsEmpty: false } geometry && system.Name != target.Name)
            {
                feature.Geometry = Convert(geometry, system, target);
                converted++;
            }
        }

        if (converted > 0)
        {
            string count = Wording.Count(converted, "feature");
            warnings.Add(new(
                NoticeCodes.CrsConverted,
                $"{Name}: converted {count} from another coordinate system to {target!.Description}."));
        }
    }

    private NtsGeometry Convert(NtsGeometry geometry, CoordinateSystem from, CoordinateSystem to)
    {
        if (!from.OnGlobe || !to.OnGlobe || !Array.TrueForAll(geometry.Coordinates, at => from.Holds(at.ToPosition())))
        {
            throw Fault($"the geometry cannot be converted from {from.Description} to {to.Description}, "
                + "in which other features are. Export the file in one coordinate system.");
        }

        var conversion = new Conversion($"{Name}, {Place}", from, to, scale: 1, neighbours: []);
        return ConvertPart(geometry);

        NtsGeometry ConvertPart(NtsGeometry part) => part switch
        {
            { IsEmpty: true } => part,
            Point point => new Point(conversion.Apply(point.Coordinate.ToPosition()).ToCoordinate()),
            GeometryCollection parts => part.Factory.BuildGeometry(parts.Geometries.Select(ConvertPart)),
            _ => ((Outline)conversion.Apply(new Outline(part))).Geometry,
        };
    }

    /// <summary>A feature or a geometry.</summary>
    private sealed class Item
    {
        public NtsGeometry? Geometry { get; set; }

        /// <summary>The system that it names, or that the object around it does.</summary>
        public string? Crs { get; set; }

        public FeatureValues? Values { get; init; }
    }
}
