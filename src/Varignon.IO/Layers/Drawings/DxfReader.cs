using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.IO.Layers.Drawings;

/// <summary>Reads the chosen layers of a DXF drawing as seen from above, with its blocks inserted.</summary>
internal sealed class DxfReader
{
    private const int ExternalReferenceFlag = 4;
    private const int KindsInWarning = 20;

    /// <summary>Beyond this, a double no longer tells whole units apart.</summary>
    private const double LargestCoordinate = 1e15;

    private static readonly HashSet<string> Annotations =
    [
        "TEXT", "MTEXT", "ATTDEF", "DIMENSION", "ARC_DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "TOLERANCE",
        "VIEWPORT", "XLINE", "RAY", "IMAGE", "WIPEOUT", "ACAD_TABLE",
    ];

    private readonly Purpose purpose;
    private readonly DxfBlockExpander blocks;
    private readonly DxfLayerSelection selection;
    private readonly ColumnNames columns = new();
    private readonly List<(string Type, Feature Feature)> drawn = [];

    /// <summary>How many entities of each kind are left out.</summary>
    private readonly SortedDictionary<string, int> skipped = new(StringComparer.Ordinal);

    private long cornerCount;
    private int curveCount;

    private DxfReader(string name, DxfFile file, List<Notice> warnings, LayerQuery query)
    {
        purpose = query.Purpose;
        blocks = new(name, file);
        selection = new(name, file, blocks, IsGeometry, query, warnings);
    }

    private bool AsPoints => purpose == Purpose.Points;

    /// <summary>Whether a POINT counts: as a place, or as a gate.</summary>
    private bool ReadsPoints => AsPoints || purpose == Purpose.Crossings;

    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        var file = new DxfFile(name, content, warnings);
        var reader = new DxfReader(name, file, warnings, query);
        reader.blocks.Walk(reader.Visit);
        if (reader.AsPoints)
        {
            reader.SkipOutlinesOfOthers(query.AlsoReadAsShapes);
        }

        name = query.Layer is null ? name : $"{name}:{query.Layer}";
        reader.Report(name, file, warnings);
        var features = reader.drawn.ConvertAll(item => item.Feature);
        if (!reader.AsPoints)
        {
            features = DxfPolygonizer.Join(features, regions: query.Purpose == Purpose.Regions, name, warnings);
        }

        return new FeatureLayer(name, new(null, Drawing: true, Unit: file.Unit), reader.columns, features);
    }

    private static Coordinate FromAbove(Entity entity, Transform3 toDrawing, Point3 at)
    {
        var image = toDrawing.Apply(at);
        return Math.Abs(image.X) < LargestCoordinate && Math.Abs(image.Y) < LargestCoordinate
            ? new(image.X, image.Y)
            : throw entity.Fault("has a coordinate that is too large");
    }

    private bool IsGeometry(Entity entity) => entity.Type == "POINT" ? ReadsPoints : !Annotations.Contains(entity.Type);

    /// <summary>Draws an entity, or says that the walk should go into its block.</summary>
    private bool Visit(PlacedEntity placed)
    {
        var entity = placed.Entity;
        if (!selection.Includes(placed))
        {
            return true;
        }

        var block = blocks.BlockOf(entity);
        bool missing = block is null || (block.Parts.Count == 0 && block.HasFlag(ExternalReferenceFlag));
        if (!AsPoints && !missing)
        {
            return true;
        }

        if (selection.WhyHidden(placed) is { } reason)
        {
            Skip($"{entity.Type} {reason}");
        }
        else if (AsPoints && block is not null)
        {
            AddInsertionPoints(placed, block);
        }
        else if (entity.Type == "INSERT")
        {
            Skip($"INSERT of the block {Wording.Quote(entity.Name)}, which is not in the file");
        }
        else
        {
            Draw(placed);
        }

        return false;
    }

    private void AddInsertionPoints(PlacedEntity insert, Entity block)
    {
        foreach (var copy in DxfBlockExpander.Copies(insert, block))
        {
            var values = Add(insert, new Point(FromAbove(insert.Entity, copy, block.Point(Code.Point)))).Values;
            foreach (var attribute in insert.Entity.Parts)
            {
                values[columns.Include(attribute.Name)] = attribute.Text(Code.Text);
            }

            values[columns.Include("block")] = insert.Entity.Name;
        }
    }

    private void Draw(PlacedEntity placed)
    {
        var entity = placed.Entity;
        var toDrawing = placed.FromOwnPlane;
        double radius = entity.Type == "CIRCLE" ? (toDrawing.CircleScale ?? 0) * entity.Number(Code.Radius) : 0;
        if ((entity.Type == "POINT" && ReadsPoints) || radius > 0)
        {
            var center = new Point(FromAbove(entity, toDrawing, entity.Point(Code.Point)));
            Add(placed, center).Values[columns.Include("radius")] = Invariant($"{radius}");
        }
        else if (DxfPolyline.Of(entity) is { } polyline)
        {
            AddPolyline(placed, polyline);
        }
        else if (DxfTessellator.PathOf(entity) is { } path)
        {
            AddPath(placed, path, DxfTessellator.IsCurve(entity));
        }
        else if (DxfHatch.Of(entity) is { } hatch && TryAddArea(placed, hatch.Loops, hatch.Rule))
        {
            curveCount += hatch.IsCurved ? 1 : 0;
        }
        else
        {
            Skip(entity.Type);
        }
    }

    /// <summary>
    /// Beside a band, the center line is kept where it may close a room, meet a line or have no width.
    /// </summary>
    private void AddPolyline(PlacedEntity placed, DxfPolyline polyline)
    {
        bool hasBand = purpose == Purpose.Barriers && polyline.HasWidth
            && Project(placed, polyline.Path).Length > 1
            && TryAddArea(placed, polyline.BandRings(), FillRule.EvenOdd);
        if (!hasBand || !polyline.IsPlainBand)
        {
            AddPath(placed, polyline.Path, polyline.IsCurved);
        }
    }

    /// <summary>A filled area is a multipolygon, and so is never taken for the wall around a room.</summary>
    private bool TryAddArea(PlacedEntity placed, IEnumerable<List<Point3>> loops, FillRule rule)
    {
        var polygons = new GeometryBuilder().Polygons(loops.Select(loop => Project(placed, loop)), rule);
        if (polygons.Length > 0)
        {
            Add(placed, new MultiPolygon(polygons));
        }

        return polygons.Length > 0;
    }

    private void AddPath(PlacedEntity placed, List<Point3> path, bool curved)
    {
        var corners = Project(placed, path);
        bool closed = DxfPolygonizer.IsRing(corners);
        if (corners.Length < 2 || (AsPoints && !closed))
        {
            Skip(placed.Entity.Type + (corners.Length < 2 ? " without length" : " without an inside"));
            return;
        }

        curveCount += curved ? 1 : 0;
        Add(placed, closed ? new Polygon(new LinearRing(corners)) : new LineString(corners));
    }

    private Coordinate[] Project(PlacedEntity placed, List<Point3> path)
    {
        blocks.CheckSize(cornerCount += path.Count);
        var toDrawing = placed.FromOwnPlane;
        return CoordinateArrays.RemoveRepeatedPoints([.. path.Select(at => FromAbove(placed.Entity, toDrawing, at))]);
    }

    private Feature Add(PlacedEntity placed, NtsGeometry geometry)
    {
        var feature = new Feature(Invariant($"{placed.Entity.Type} at line {placed.Line}"), geometry);
        feature.Values[columns.Include("layer")] = placed.Layer;
        drawn.Add((placed.Entity.Type, feature));
        return feature;
    }

    private void Skip(string kind) => skipped[kind] = skipped.GetValueOrDefault(kind) + 1;

    /// <summary>A hatch mostly fills an outline that counts already.</summary>
    /// <remarks>Beside points, outlines that are barriers do not count.</remarks>
    private void SkipOutlinesOfOthers(bool alsoReadAsShapes)
    {
        bool pointsOnly = alsoReadAsShapes && drawn.Exists(item => item.Type == "POINT");
        bool onlyHatches = drawn.TrueForAll(item => item.Type == "HATCH");
        drawn.FindAll(item => IsLeftOut(item.Type)).ForEach(item => Skip(item.Type));
        drawn.RemoveAll(item => IsLeftOut(item.Type));

        bool IsLeftOut(string type) => pointsOnly ? type != "POINT" : type == "HATCH" && !onlyHatches;
    }

    private void Report(string name, DxfFile file, List<Notice> warnings)
    {
        if (skipped.Count > 0)
        {
            List<string> kinds = [.. skipped.Select(kind => Invariant($"{kind.Value:N0} {kind.Key}"))];
            string cure = AsPoints ? "mark its place with a point" : "draw its outline as a visible polyline";
            warnings.Add(new(
                NoticeCodes.FeaturesSkipped,
                $"{name}: skipped {Wording.Few(kinds, KindsInWarning)}. If one of them matters, {cure}."));
        }

        if (file.HasClippedBlocks && !AsPoints)
        {
            warnings.Add(new(
                NoticeCodes.BlocksUnclipped,
                $"{name} has clipped blocks, which are read whole. Explode and trim them if that matters."));
        }

        if (curveCount > 0 && !AsPoints)
        {
            warnings.Add(Chords.Warning(name, curveCount));
        }
    }
}
