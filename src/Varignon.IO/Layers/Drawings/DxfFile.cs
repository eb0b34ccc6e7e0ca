using System.Globalization;
using System.Text;

namespace Varignon.IO.Layers.Drawings;

/// <summary>A record of a DXF file: its type, and its values by group code in the file's order.</summary>
internal sealed class Entity(string file, string type, int line)
{
    public string Type => type;

    public int Line => line;

    public List<(int Code, string Value)> Groups { get; } = [];

    /// <summary>A block's entities, a polyline's vertices, or an insert's attributes.</summary>
    public List<Entity> Parts { get; } = [];

    public string? Text(int code) => Groups.Find(group => group.Code == code).Value;

    public double Number(int code, double absent = 0) => Text(code) is { } text ? Parse(text) : absent;

    public double[] Numbers(int code) => [.. Groups.Where(group => group.Code == code).Select(group => Parse(group.Value))];

    public bool Has(int flags) => ((long)Number(70) & (long)flags) != 0;

    public Position Point(int code) => new(Number(code), Number(code + 10));

    public double Parse(string text) => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
        ? value
        : throw Fault($"has {Wording.Quote(text)} where a number belongs");

    public InputException Fault(string what) => new(Invariant($"{file}, line {line}: the {Wording.Printable(type)} {what}. Save the drawing again as DXF."));
}

/// <summary>The sections of a DXF text file that bear on geometry.</summary>
internal sealed class DxfFile
{
    public DxfFile(string name, byte[] content)
    {
        if (content.AsSpan().StartsWith("AutoCAD Binary"u8))
        {
            throw FileKind.Mismatch(name, content, "ASCII DXF");
        }

        string? section = null;
        List<Entity>? list = null;
        foreach (var entity in Records(name, content))
        {
            switch (entity.Type)
            {
                case "SECTION":
                    section = entity.Text(2);
                    list = section == "ENTITIES" ? Entities : null;
                    Unit = section == "HEADER" ? UnitOf(entity) : Unit;
                    break;
                case "BLOCK" when section == "BLOCKS":
                    (Blocks[entity.Text(2) ?? ""], list) = (entity, entity.Parts);
                    break;
                case "ENDBLK" or "ENDSEC":
                    list = null;
                    break;
                case "VERTEX" or "ATTRIB" when list is [.., var owner]:
                    owner.Parts.Add(entity);
                    break;
                case not "SEQEND":
                    list?.Add(entity);
                    break;
            }
        }

        // Paper space holds frames and title blocks, and nothing of the plan.
        Entities.RemoveAll(entity => entity.Text(67) == "1");
    }

    public List<Entity> Entities { get; } = [];

    public Dictionary<string, Entity> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    public string? Unit { get; }

    private static string? UnitOf(Entity header) => header.Groups.SkipWhile(group => group.Value != "$INSUNITS").ElementAtOrDefault(1).Value switch
    {
        "1" => "in",
        "2" => "ft",
        "3" => "mi",
        "4" => "mm",
        "5" => "cm",
        "6" => "m",
        "7" => "km",
        "10" => "yd",
        "14" => "dm",
        "21" => "US ft",
        _ => null,
    };

    private static IEnumerable<Entity> Records(string name, byte[] content)
    {
        using var text = new StringReader(Encoding.UTF8.GetString(TextEncoding.ToUtf8(content, name, null).Span));
        Entity? entity = null;
        for (int line = 1; text.ReadLine() is { } first; line += 2)
        {
            if (!int.TryParse(first, NumberStyles.Integer, CultureInfo.InvariantCulture, out int code))
            {
                throw entity is null ? FileKind.Mismatch(name, content, "ASCII DXF") : FileKind.Damaged(name, "DXF", Invariant($"line {line} is no group code"));
            }

            string value = text.ReadLine()?.Trim() ?? "";
            if (code != 0)
            {
                entity?.Groups.Add((code, value));
                continue;
            }

            if (entity is not null)
            {
                yield return entity;
            }

            if (value == "EOF")
            {
                yield break;
            }

            entity = new(name, value, line + 1);
        }

        throw FileKind.Damaged(name, "DXF", "it is cut short, before its EOF mark");
    }
}
