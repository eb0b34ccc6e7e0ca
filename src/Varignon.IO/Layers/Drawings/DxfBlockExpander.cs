namespace Varignon.IO.Layers.Drawings;

/// <summary>An entity where it is seen: in the drawing itself, or in one copy of a block.</summary>
/// <param name="Entity">The entity.</param>
/// <param name="ToDrawing">From the coordinates of its block to the drawing's.</param>
/// <param name="Layer">Its layer. In a block, an entity on layer 0 takes the layer of the insert.</param>
/// <param name="Insert">The insert that brings it; null in the drawing itself.</param>
internal sealed record PlacedEntity(Entity Entity, Transform3 ToDrawing, string Layer, PlacedEntity? Insert)
{
    /// <summary>The line of the file at which the outermost insert stands.</summary>
    public int Line => Insert?.Line ?? Entity.Line;

    /// <summary>From the plane in which the entity gives its points to the drawing.</summary>
    public Transform3 FromOwnPlane =>
        Entity.Type is "LINE" or "POINT" or "ELLIPSE" or "SPLINE" || DxfPolyline.IsSpatial(Entity)
            ? ToDrawing
            : Transform3.OfPlane(Entity.Extrusion).Then(ToDrawing);

    /// <summary>Whether it, or any insert around it, meets the condition.</summary>
    public bool OrAnyInsert(Func<PlacedEntity, bool> condition) =>
        condition(this) || Insert?.OrAnyInsert(condition) == true;
}

/// <summary>Walks through a drawing's entities, and through those of the blocks that it inserts.</summary>
internal sealed class DxfBlockExpander
{
    private const int XScale = 41, YScale = 42, ZScale = 43, Rotation = 50;
    private const int ColumnCount = 70, RowCount = 71, ColumnSpacing = 44, RowSpacing = 45;

    private readonly string name;
    private readonly DxfFile file;
    private readonly Dictionary<Entity, double> blockSizes = [];

    /// <summary>Counts first, so that blocks that multiply are refused before they are drawn.</summary>
    public DxfBlockExpander(string name, DxfFile file)
    {
        (this.name, this.file) = (name, file);
        CheckSize(file.Entities.Sum(entity => Size(entity, depth: 0)));
    }

    /// <summary>From an insert's block to the drawing, for each copy in its rows and columns.</summary>
    public static IEnumerable<Transform3> Copies(PlacedEntity placed, Entity block)
    {
        var insert = placed.Entity;
        var scaled = Transform3.Translation(-1 * block.Point(Code.Point))
            .Then(Transform3.Scaling(insert.Number(XScale, 1), insert.Number(YScale, 1), insert.Number(ZScale, 1)));
        var toDrawing = Transform3.Rotation(insert.Number(Rotation))
            .Then(Transform3.Translation(insert.Point(Code.Point)))
            .Then(placed.FromOwnPlane);
        for (int row = 0; row < Count(insert, RowCount); row++)
        {
            for (int column = 0; column < Count(insert, ColumnCount); column++)
            {
                Point3 offset = new(column * insert.Number(ColumnSpacing), row * insert.Number(RowSpacing));
                yield return scaled.Then(Transform3.Translation(offset)).Then(toDrawing);
            }
        }
    }

    public void CheckSize(double parts)
    {
        if (parts > Limits.DrawingParts)
        {
            throw new InputException(Invariant($"{name} has more than {Limits.DrawingParts:N0} entities or corners ")
                + "once its blocks are inserted. Save only the layers that are needed.");
        }
    }

    /// <summary>Visits every entity. For an insert, the visitor says whether to go on into its block.</summary>
    public void Walk(Func<PlacedEntity, bool> visit)
    {
        file.Entities.ForEach(entity => Visit(entity, Transform3.Identity, insert: null, depth: 0));

        void Visit(Entity entity, Transform3 toDrawing, PlacedEntity? insert, int depth)
        {
            string layer = entity.Text(Code.Layer) is { } own and not "0" ? own : insert?.Layer ?? "0";
            PlacedEntity placed = new(entity, toDrawing, layer, insert);
            if (visit(placed) && BlockOf(entity) is { } block)
            {
                CheckDepth(block, depth);
                foreach (var copy in Copies(placed, block))
                {
                    block.Parts.ForEach(part => Visit(part, copy, placed, depth + 1));
                }
            }
        }
    }

    /// <summary>Null if the entity is no insert, or its block is missing.</summary>
    public Entity? BlockOf(Entity entity) =>
        entity.Type == "INSERT" ? file.Blocks.GetValueOrDefault(entity.Name) : null;

    private static double Count(Entity insert, int code) => Math.Max(1, Math.Floor(insert.Number(code, 1)));

    private void CheckDepth(Entity block, int depth)
    {
        if (depth >= Limits.Nesting)
        {
            throw Limits.TooDeep($"{name}: the block {Wording.Quote(block.Name)}");
        }
    }

    /// <summary>How many entities one stands for.</summary>
    private double Size(Entity entity, int depth)
    {
        if (BlockOf(entity) is not { } block)
        {
            return 1;
        }

        if (!blockSizes.TryGetValue(block, out double size))
        {
            CheckDepth(block, depth);
            blockSizes[block] = size = 1 + block.Parts.Sum(part => Size(part, depth + 1));
        }

        return size * Count(entity, ColumnCount) * Count(entity, RowCount);
    }
}
