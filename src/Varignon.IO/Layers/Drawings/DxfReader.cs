using System.IO.Enumeration;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Drawings;

/// <summary>Reads the chosen layers of a DXF drawing as seen from above, with its blocks inserted.</summary>
internal sealed class DxfReader
{
    private static readonly string[] Annotations = ["TEXT", "MTEXT", "ATTDEF", "DIMENSION", "LEADER", "MULTILEADER", "MLEADER", "TOLERANCE", "VIEWPORT", "XLINE", "RAY", "IMAGE", "WIPEOUT", "ACAD_TABLE"];

    private readonly string name;
    private readonly DxfFile file;
    private readonly bool points;
    private readonly List<string> columns = ["layer"];
    private readonly List<Feature> features = [];
    private readonly SortedSet<string> layers = new(StringComparer.OrdinalIgnoreCase), unread = new(StringComparer.Ordinal);
    private readonly Dictionary<Entity, double> sizes = [];
    private Func<string, bool> wanted = _ => false;
    private long corners;
    private int curves;

    private DxfReader(string name, DxfFile file, bool points) => (this.name, this.file, this.points) = (name, file, points);

    public static Layer Read(string name, byte[] content, List<string> warnings, Request request)
    {
        var reader = new DxfReader(name, new(name, content), request.Purpose == Purpose.Points);
        reader.Spend(reader.file.Entities.Sum(entity => reader.Size(entity, 0)));
        reader.Draw();
        List<string> names = [.. reader.layers];
        string[] patterns = request.Layer is null || reader.layers.Contains(request.Layer) ? [] : request.Layer.Split(',', StringSplitOptions.TrimEntries);
        var chosen = patterns.Length == 0 ? [request.Choose(name, "layer", names, [], warnings)] : patterns.SelectMany(pattern =>
            names.FindAll(layer => FileSystemName.MatchesSimpleExpression(pattern, layer)) is [_, ..] found ? found : [(request with { Layer = pattern }).Choose(name, "layer", names, [], warnings)]);
        reader.wanted = chosen.ToHashSet(StringComparer.OrdinalIgnoreCase).Contains;
        reader.Draw();

        name = request.Layer is null ? name : $"{name}:{request.Layer}";
        if (reader.unread.Count > 0)
        {
            warnings.Add($"{name}: skipped what cannot be read: {Wording.Few([.. reader.unread], 8)}. If it matters, draw its outline as a polyline.");
        }

        if (reader.curves > 0 && !reader.points)
        {
            warnings.Add($"{name}: took {Wording.Count(reader.curves, "curve")} as short chords. On arcs they stray by at most 0.1% of the radius.");
        }

        var features = reader.points ? reader.features : Joinery.Join(reader.features, regions: request.Purpose == Purpose.Regions, name, warnings);
        return new FeatureLayer(name, new(null, Drawing: true, Unit: reader.file.Unit), reader.columns, features);
    }

    private static double Copies(Entity insert, int code) => Math.Max(1, Math.Floor(insert.Number(code, 1)));

    /// <summary>From an entity's own plane to the drawing's, by DXF's arbitrary axis rule. Mirrored entities face down.</summary>
    private static AffineTransformation Plane(Entity entity)
    {
        double x = entity.Number(210), y = entity.Number(220), z = entity.Number(230, 1), length = Math.Sqrt((x * x) + (y * y) + (z * z));
        if (entity.Type is "LINE" or "POINT" or "ELLIPSE" or "SPLINE" || (entity.Type == "POLYLINE" && entity.Has(8)) || (x == 0 && y == 0 && z >= 0))
        {
            return new();
        }

        (x, y, z) = (x / length, y / length, z / length);
        var (ax, ay, az) = Math.Abs(x) < 1.0 / 64 && Math.Abs(y) < 1.0 / 64 ? (z, 0, -x) : (-y, x, 0.0);
        double size = Math.Sqrt((ax * ax) + (ay * ay) + (az * az)), height = entity.Number(38, entity.Number(30));
        return new(ax / size, ((y * az) - (z * ay)) / size, x * height, ay / size, ((z * ax) - (x * az)) / size, y * height);
    }

    /// <summary>How many entities one stands for. Counted first, so that blocks that multiply are refused before they are drawn.</summary>
    private double Size(Entity entity, int depth)
    {
        if (entity.Type != "INSERT" || !file.Blocks.TryGetValue(entity.Text(2) ?? "", out var block))
        {
            return 1;
        }

        if (!sizes.TryGetValue(block, out double size))
        {
            sizes[block] = size = depth < Limits.Nesting ? 1 + block.Parts.Sum(part => Size(part, depth + 1)) : throw Limits.TooDeep($"{name}: the block {Wording.Quote(entity.Text(2) ?? "")}");
        }

        return size * Copies(entity, 70) * Copies(entity, 71);
    }

    private void Spend(double parts)
    {
        if (parts > Limits.DrawingParts)
        {
            throw new InputException(Invariant($"{name} has more than {Limits.DrawingParts:N0} entities or corners once its blocks are inserted. Save only the layers that are needed."));
        }
    }

    private void Draw() => file.Entities.ForEach(entity => Draw(entity, new(), "0", entity.Line, inside: false, depth: 0));

    /// <summary>An entity on layer 0 takes the layer of its insert, and all of a block counts if its insert does.</summary>
    private void Draw(Entity entity, AffineTransformation outer, string inherited, int line, bool inside, int depth)
    {
        if (Annotations.Contains(entity.Type) || (entity.Type == "POINT" && !points))
        {
            return;
        }

        string layer = entity.Text(8) is null or "0" ? inherited : entity.Text(8)!;
        layers.Add(layer);
        inside |= wanted(layer);
        if (entity.Type == "INSERT")
        {
            Insert(entity, Plane(entity).Compose(outer), layer, line, inside, depth < Limits.Nesting ? depth : throw Limits.TooDeep($"{name}: a block"));
        }
        else if (inside)
        {
            Stroke(entity, Plane(entity).Compose(outer), layer, line);
        }
    }

    private void Insert(Entity insert, AffineTransformation plane, string layer, int line, bool inside, int depth)
    {
        var block = file.Blocks.GetValueOrDefault(insert.Text(2) ?? "");
        if (inside && !points && (block is null || (block.Parts.Count == 0 && block.Has(4))))
        {
            unread.Add($"the block {Wording.Quote(insert.Text(2) ?? "")}, which is not in the file");
        }

        var (origin, at) = (block?.Point(10) ?? default, insert.Point(10));
        for (int copy = 0, across = (int)Copies(insert, 70); block is not null && copy < across * Copies(insert, 71); copy++)
        {
            var place = AffineTransformation.TranslationInstance(-origin.X, -origin.Y).Scale(insert.Number(41, 1), insert.Number(42, 1))
                .Translate(copy % across * insert.Number(44), copy / across * insert.Number(45));
            var (sin, cos) = double.SinCosPi(insert.Number(50) / 180);
            place.Rotate(sin, cos).Translate(at.X, at.Y).Compose(plane);
            if (points && inside)
            {
                var feature = Add(insert, line, layer, new Point(Apply(insert, place, origin)));
                insert.Parts.ForEach(attribute => feature.Set(columns, attribute.Text(2) ?? "", attribute.Text(1)));
                feature.Set(columns, "block", insert.Text(2));
            }
            else
            {
                block.Parts.ForEach(part => Draw(part, place, layer, line, inside, depth + 1));
            }
        }
    }

    private void Stroke(Entity entity, AffineTransformation place, string layer, int line)
    {
        double[] m = place.MatrixEntries;
        double scale = double.Hypot(m[0], m[3]);
        bool round = Math.Abs(scale - double.Hypot(m[1], m[4])) <= 1e-12 * scale && Math.Abs((m[0] * m[1]) + (m[3] * m[4])) <= 1e-12 * scale * scale;
        if (entity.Type == "POINT" || (entity.Type == "CIRCLE" && round && scale * entity.Number(40) > 0))
        {
            Add(entity, line, layer, new Point(Apply(entity, place, entity.Point(10)))).Set(columns, "radius", Invariant($"{scale * entity.Number(40)}"));
        }
        else if (Strokes.Of(entity, out bool curved) is { } path)
        {
            Spend(corners += path.Count);
            curves += curved ? 1 : 0;
            var image = CoordinateArrays.RemoveRepeatedPoints([.. path.Select(at => Apply(entity, place, at))]);
            bool closed = image.Length > 3 && image[0].Equals2D(image[^1]);
            if (image.Length > 1)
            {
                Add(entity, line, layer, closed ? new Polygon(new LinearRing(image)) : points ? null : new LineString(image));
            }
        }
        else
        {
            unread.Add(entity.Type);
        }
    }

    private static Coordinate Apply(Entity entity, AffineTransformation place, Position at) =>
        place.Transform(at.ToCoordinate(), new Coordinate()) is { X: > -1e15 and < 1e15, Y: > -1e15 and < 1e15 } image ? image : throw entity.Fault("lies beyond all measure");

    private Feature Add(Entity entity, int line, string layer, NetTopologySuite.Geometries.Geometry? geometry)
    {
        features.Add(new(Invariant($"{entity.Type} at line {line}"), geometry, [layer]));
        return features[^1];
    }
}
