using System.Text.Json;

namespace Varignon.IO.Problems;

/// <summary>A value in a problem file that knows its place there, so that every complaint can name it.</summary>
internal sealed class Node
{
    private readonly Node? parent;
    private readonly string? name;
    private readonly int index;

    public Node(JsonElement root, string file) => (Json, File) = (root, file);

    private Node(JsonElement json, Node parent, string? name, int index) =>
        (Json, File, this.parent, this.name, this.index) = (json, parent.File, parent, name, index);

    public JsonElement Json { get; }

    public string File { get; }

    /// <summary>Such as demand[3].at; empty for the root.</summary>
    public string Path => parent is null ? ""
        : name is null ? $"{parent.Path}[{index}]"
        : parent.parent is null ? name
        : $"{parent.Path}.{name}";

    public string Place => parent is null ? File : $"{File}, {Path}";

    public bool IsList => Json.ValueKind == JsonValueKind.Array;

    public bool IsObject => Json.ValueKind == JsonValueKind.Object;

    public bool IsText => Json.ValueKind == JsonValueKind.String;

    /// <summary>A field of an object; null if it is absent or null.</summary>
    public Node? this[string field] =>
        IsObject && Json.TryGetProperty(field, out var value) && value.ValueKind != JsonValueKind.Null
            ? new(value, this, field, 0)
            : null;

    /// <summary>Requires an object that has no other fields than these, and none twice.</summary>
    public Node Fields(string[] known)
    {
        if (!IsObject)
        {
            throw Wanted($"an object with fields such as \"{known[0]}\"");
        }

        int seen = 0;
        foreach (var field in Json.EnumerateObject())
        {
            int k = Array.IndexOf(known, field.Name);
            if (k < 0)
            {
                throw Fault($"there is no field {Wording.Quote(field.Name)}. {Wording.Suggest(field.Name, known)}");
            }

            seen = (seen & (1 << k)) == 0
                ? seen | (1 << k)
                : throw Fault($"{Wording.Quote(field.Name)} is given twice. Keep one.");
        }

        return this;
    }

    public Node Required(string field, string example) =>
        this[field] ?? throw Fault($"\"{field}\" is missing. Add it, like \"{field}\": {example}.");

    public List<Node> Items()
    {
        List<Node> items = [];
        foreach (var item in IsList ? Json.EnumerateArray() : throw Wanted("a list in square brackets"))
        {
            items.Add(new(item, this, null, items.Count));
        }

        return items;
    }

    public double Number() =>
        Json.ValueKind == JsonValueKind.Number && Json.TryGetDouble(out double value) && double.IsFinite(value)
            ? value
            : throw Wanted("a finite number, without quotes");

    public int Whole() => Number() is var value && double.IsInteger(value) && Math.Abs(value) <= int.MaxValue
        ? (int)value
        : throw Wanted("a whole number");

    public string Text() => IsText ? Json.GetString()! : throw Wanted("text in quotes");

    public Position Position() =>
        IsList && Items() is [var x, var y] ? new(x.Number(), y.Number()) : throw Wanted("a position like [3, 4]");

    public Position[] Positions()
    {
        var items = Items();
        var positions = new Position[items.Count];
        for (int k = 0; k < positions.Length; k++)
        {
            positions[k] = items[k].Position();
        }

        return positions;
    }

    public double[] Numbers() => [.. Items().Select(item => item.Number())];

    /// <summary>Builds a model value from what has been read, and gives the model's complaint this place.</summary>
    public T Build<T>(Func<T> build) => Wording.At(Place, build);

    /// <summary>Reads text with a parser that the command line shares.</summary>
    public T Parse<T>(Func<string, T> parse)
    {
        string text = Text();
        return Build(() => parse(text));
    }

    public InputException Fault(string message, Exception? cause = null) => new($"{Place}: {message}", cause);

    public InputException Wanted(string what)
    {
        string raw = Json.GetRawText();
        return Fault($"found {Wording.Printable(raw.Length > 40 ? raw[..37] + "..." : raw)}. Give {what}.");
    }
}
