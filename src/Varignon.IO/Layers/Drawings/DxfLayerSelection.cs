namespace Varignon.IO.Layers.Drawings;

/// <summary>
/// Which of a drawing's entities are on the layers that the user chose, and which of those are hidden.
/// </summary>
internal sealed class DxfLayerSelection
{
    private readonly DxfFile file;

    /// <summary>Null if the drawing has only one layer with geometry, so that all of it is meant.</summary>
    private readonly HashSet<string>? chosen;

    /// <summary>Layers that are read even if they are hidden, since nothing else can be meant.</summary>
    private readonly HashSet<string> insisted = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="name">What messages call the file.</param>
    /// <param name="file">The drawing.</param>
    /// <param name="blocks">Its entities.</param>
    /// <param name="isGeometry">Whether an entity makes its layer worth offering.</param>
    /// <param name="query">What the user asked for.</param>
    /// <param name="warnings">Told of a choice among several.</param>
    public DxfLayerSelection(
        string name,
        DxfFile file,
        DxfBlockExpander blocks,
        Func<Entity, bool> isGeometry,
        LayerQuery query,
        List<Notice> warnings)
    {
        this.file = file;
        SortedSet<string> layers = new(StringComparer.OrdinalIgnoreCase);
        blocks.Walk(placed =>
        {
            bool inModelSpace = !IsInPaperSpace(placed);
            if (inModelSpace && (isGeometry(placed.Entity) || IsNamed(placed.Layer)))
            {
                layers.Add(placed.Layer);
            }

            return inModelSpace;
        });

        List<string> shown = [.. layers.Where(layer => !IsHidden(layer))];
        var picked = query.ChooseSeveral(name, "layer", [.. layers], shown, warnings);
        chosen = query.Layer is null && layers.Count == 1 ? null : new(picked, StringComparer.OrdinalIgnoreCase);
        insisted.UnionWith(picked.Where(layer => chosen is null || IsNamed(layer)));

        bool IsNamed(string layer) =>
            layer.Equals(query.Layer, StringComparison.OrdinalIgnoreCase)
            || query.LayerPatterns.Contains(layer, StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>All of a block counts if its insert does.</summary>
    public bool Includes(PlacedEntity placed) =>
        chosen is null || placed.OrAnyInsert(each => chosen.Contains(each.Layer));

    /// <summary>Why the drawing does not show the entity, in words that follow its type; null if it does.</summary>
    public string? WhyHidden(PlacedEntity placed)
    {
        if (placed.OrAnyInsert(IsInPaperSpace))
        {
            return "in paper space";
        }

        if (placed.OrAnyInsert(each => each.Entity.Number(Code.Invisible) != 0))
        {
            return "marked invisible";
        }

        if (placed.OrAnyInsert(each => file.FrozenLayers.Contains(each.Layer) && !insisted.Contains(each.Layer)))
        {
            return "on a frozen layer";
        }

        bool off = file.LayersTurnedOff.Contains(placed.Layer) && !insisted.Contains(placed.Layer);
        return off ? "on a layer that is off" : null;
    }

    private static bool IsInPaperSpace(PlacedEntity placed) =>
        placed.Insert is null && placed.Entity.Text(Code.PaperSpace) == "1";

    private bool IsHidden(string layer) => file.FrozenLayers.Contains(layer) || file.LayersTurnedOff.Contains(layer);
}
