using System.Text;
using System.Text.Json;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers;

/// <summary>A GeoJSON feature collection, single feature or bare geometry. Properties are its columns.</summary>
internal sealed class GeoJsonLayer : Layer
{
    private readonly List<Feature> features = [];
    private readonly List<string> columns = [];
    private readonly Dictionary<string, int> columnIndex = [];
    private readonly GeoJsonGeometry builder = new();
    private bool collection, insideFeature;
    private string? crs;
    private int current = -1;

    public GeoJsonLayer(string name, ReadOnlySpan<byte> content, List<string> warnings)
        : base(name)
    {
        var json = new Utf8JsonReader(content, new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        try
        {
            json.Read();
            if (ReadObject(ref json, top: true) is { } single)
            {
                Add(single);
            }

            json.Read();
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            throw JsonSyntax.Fault(name, fault);
        }
        catch (InputException fault)
        {
            throw new InputException($"{name}{(insideFeature ? $", features[{features.Count}]" : "")}: {fault.Message}", fault);
        }

        builder.Report(name, warnings);
        current = -1;
    }

    public override IReadOnlyList<string> Columns => columns;

    public override Claim Claim => crs is null ? new(CoordinateSystem.Degrees, Implied: true) : new(CoordinateSystem.Named(crs));

    public override string Place => (collection ? $"features[{current}]" : "the geometry")
        + (NameColumn is >= 0 and var column && Text(column) is { } label ? $" ({Wording.Printable(label)})" : "");

    public override int Capacity() => features.Count;

    public override bool Read() => ++current < features.Count;

    public override NtsGeometry? Geometry() => features[current].Geometry;

    public override string? Text(int column) => features[current].Values?.Find(value => value.Column == column)?.Text;

    private static string? Scalar(ref Utf8JsonReader json)
    {
        string? text = json.TokenType switch
        {
            JsonTokenType.String => json.GetString(),
            JsonTokenType.Number or JsonTokenType.True or JsonTokenType.False => Encoding.UTF8.GetString(json.ValueSpan),
            _ => null,
        };
        json.Skip();
        return text is "" ? null : text;
    }

    private static void Expect(ref Utf8JsonReader json, JsonTokenType token, string what)
    {
        if (json.TokenType != token)
        {
            throw new InputException($"{what} is not {(token == JsonTokenType.StartArray ? "a list" : "an object")}, so this is not GeoJSON. Export it again.");
        }
    }

    /// <summary>The system's name in the "crs" member that GeoJSON had before 2016, and that GIS programs still write.</summary>
    private static string ReadCrs(ref Utf8JsonReader json)
    {
        var member = JsonElement.ParseValue(ref json);
        if (member.ValueKind == JsonValueKind.Object && member.TryGetProperty("properties", out var inner) && inner.ValueKind == JsonValueKind.Object)
        {
            return inner.TryGetProperty("name", out var name) ? name.ToString() : inner.TryGetProperty("code", out var code) ? $"EPSG:{code}" : inner.ToString();
        }

        return member.ToString();
    }

    private void Add(Feature feature)
    {
        current = features.Count;
        features.Add(feature);
        builder.Blame(() => Place);
    }

    /// <summary>Reads a feature or a geometry; or a collection, whose features it adds, returning null.</summary>
    private Feature? ReadObject(ref Utf8JsonReader json, bool top = false)
    {
        Expect(ref json, JsonTokenType.StartObject, top ? "The content" : "A feature or geometry");
        string? type = null;
        object? coordinates = null;
        NtsGeometry? geometry = null;
        List<NtsGeometry>? members = null;
        List<Value>? values = null;
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string member = json.GetString()!;
            json.Read();
            switch (json.TokenType == JsonTokenType.Null ? null : member)
            {
                case "type":
                    type = Scalar(ref json);
                    break;
                case "coordinates":
                    coordinates = GeoJsonGeometry.ReadCoordinates(ref json);
                    break;
                case "geometry":
                    geometry = ReadObject(ref json)!.Geometry;
                    break;
                case "geometries":
                    members = ReadMembers(ref json);
                    break;
                case "properties" when json.TokenType == JsonTokenType.StartObject:
                    values = ReadProperties(ref json);
                    break;
                case "features" when top:
                    ReadFeatures(ref json);
                    break;
                case "crs" when top:
                    crs = ReadCrs(ref json);
                    break;
                default:
                    json.Skip();
                    break;
            }
        }

        if (top && (collection || type == "FeatureCollection"))
        {
            return collection ? null : throw new InputException("The FeatureCollection has no \"features\". Add the list.");
        }

        return new(type == "Feature" ? geometry : builder.Build(type, coordinates, members), values);
    }

    private void ReadFeatures(ref Utf8JsonReader json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"features\"");
        collection = insideFeature = true;
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            Add(ReadObject(ref json)!);
        }

        insideFeature = false;
    }

    private List<NtsGeometry> ReadMembers(ref Utf8JsonReader json)
    {
        Expect(ref json, JsonTokenType.StartArray, "\"geometries\"");
        List<NtsGeometry> members = [];
        while (json.Read() && json.TokenType != JsonTokenType.EndArray)
        {
            if (ReadObject(ref json)!.Geometry is { } member)
            {
                members.Add(member);
            }
        }

        return members;
    }

    private List<Value> ReadProperties(ref Utf8JsonReader json)
    {
        List<Value> values = [];
        while (json.Read() && json.TokenType == JsonTokenType.PropertyName)
        {
            string key = json.GetString()!;
            if (!columnIndex.TryGetValue(key, out int column))
            {
                columnIndex[key] = column = columns.Count;
                columns.Add(key);
            }

            json.Read();
            if (Scalar(ref json) is { } text)
            {
                values.Add(new(column, text));
            }
        }

        return values;
    }

    private sealed record Feature(NtsGeometry? Geometry, List<Value>? Values);

    private sealed record Value(int Column, string Text);
}
