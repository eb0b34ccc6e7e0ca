using System.Globalization;

namespace Varignon.IO.Layers.Drawings;

/// <summary>The sections of a DXF text file that bear on geometry.</summary>
internal sealed class DxfFile
{
    private const int FrozenFlag = 1;

    /// <summary>Groups with codes below this hold text.</summary>
    private const int FirstNumberCode = 10;

    public DxfFile(string name, byte[] content, List<Notice> warnings)
    {
        if (content.AsSpan().StartsWith("AutoCAD Binary"u8))
        {
            throw FileKind.Mismatch(name, content, "ASCII DXF");
        }

        string? section = null;
        List<Entity>? list = null;
        foreach (var entity in Records(name, content, warnings))
        {
            switch (entity.Type)
            {
                case "SECTION":
                    section = entity.Name;
                    list = section == "ENTITIES" ? Entities : null;
                    Unit = section == "HEADER" ? UnitOf(entity) : Unit;
                    break;
                case "LAYER" when section == "TABLES":
                    AddLayer(entity);
                    break;
                case "SPATIAL_FILTER":
                    HasClippedBlocks = true;
                    break;
                case "BLOCK" when section == "BLOCKS":
                    Blocks[entity.Name] = entity;
                    list = entity.Parts;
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
    }

    public List<Entity> Entities { get; } = [];

    public Dictionary<string, Entity> Blocks { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>These hide their entities, and all of the blocks that are inserted on them.</summary>
    public HashSet<string> FrozenLayers { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>These hide only their own entities.</summary>
    public HashSet<string> LayersTurnedOff { get; } = new(StringComparer.OrdinalIgnoreCase);

    public bool HasClippedBlocks { get; }

    public string? Unit { get; }

    private static string? UnitOf(Entity header)
    {
        string? code = header.Groups.SkipWhile(group => group.Value != "$INSUNITS").ElementAtOrDefault(1).Value;
        return code switch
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
    }

    private static IEnumerable<Entity> Records(string name, byte[] content, List<Notice> warnings)
    {
        using var text = new StringReader(DxfText.Decode(name, content, warnings));
        Entity? entity = null;
        for (int line = 1; text.ReadLine() is { } codeLine; line += 2)
        {
            if (!int.TryParse(codeLine, NumberStyles.Integer, CultureInfo.InvariantCulture, out int code))
            {
                throw entity is null
                    ? FileKind.Mismatch(name, content, "ASCII DXF")
                    : FileKind.Damaged(name, "DXF", Invariant($"line {line} is no group code"));
            }

            string value = text.ReadLine()?.Trim() ?? "";
            if (code != 0)
            {
                entity?.Groups.Add((code, code < FirstNumberCode ? DxfText.Unescape(value) : value));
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

    private void AddLayer(Entity layer)
    {
        if (layer.HasFlag(FrozenFlag))
        {
            FrozenLayers.Add(layer.Name);
        }

        if (layer.Number(Code.Color) < 0)
        {
            LayersTurnedOff.Add(layer.Name);
        }
    }
}
