using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Drawings;

namespace Varignon.IO.Problems;

/// <summary>The shapes of one role, such as the barriers, gathered from the problem file and from other files.</summary>
internal sealed class ShapeList
{
    private readonly string role;
    private readonly List<string> warnings;
    private readonly List<Group> groups = [];

    /// <summary>Reads the sources, and adds each to the origins whose coordinate system is to be settled.</summary>
    public ShapeList(Draft draft, string role, List<ShapeSource> sources, List<Origin> origins)
    {
        (this.role, warnings) = (role, draft.Warnings);
        int count = 0;
        for (int k = 0; k < sources.Count; k++)
        {
            var source = sources[k];
            if (source.File is { } path)
            {
                var layer = draft.Open(path, new(role == "barriers" ? Purpose.Barriers : Purpose.Regions, X: source.X, Y: source.Y));
                Add(layer.Name, layer.Claim, Read(layer, draft.RadiusColumn, source.Radius));
                Files.Add(groups[^1].Origin);
            }
            else
            {
                // The solver calls a shape without a name by its index, which is wrong once a file's shapes stand before it.
                var shape = source.Shape!;
                Add(source.Place, Claim.None, [shape.Name is null && count != k ? Named(shape, source.Place) : shape]);
            }
        }

        void Add(string name, Claim claim, List<Shape> shapes)
        {
            groups.Add(new(new(name, claim, Positions(shapes)), shapes));
            origins.Add(groups[^1].Origin);
            count += shapes.Count;
        }
    }

    /// <summary>The sources that are files.</summary>
    public List<Origin> Files { get; } = [];

    /// <summary>The shapes in the problem's coordinate system, once that is settled.</summary>
    /// <param name="demand">For barriers: tells a drawing's rooms from its solids.</param>
    public List<Shape> Shapes(IReadOnlyList<Demand>? demand = null)
    {
        List<Shape> all = [];
        foreach (var group in groups)
        {
            var shapes = group.Origin.Conversion is { } convert ? group.Shapes.ConvertAll(convert.Apply) : group.Shapes;
            if (group.Origin.Claim.Drawing && demand is not null)
            {
                Joinery.OpenRooms(shapes, demand, warnings);
            }

            all.AddRange(shapes);
        }

        return all;
    }

    /// <summary>The shapes of a role in which having none would lift the limit.</summary>
    public List<Shape> Limit() => groups.Count == 0 || groups.Exists(g => g.Shapes.Count > 0)
        ? Shapes()
        : throw new InputException($"{groups[0].Origin.Name} holds no shape, so \"{role}\" would leave no room. Give a polygon, or leave it out.");

    private static IEnumerable<Position> Positions(List<Shape> shapes)
    {
        foreach (var shape in shapes)
        {
            foreach (var at in shape.Positions())
            {
                yield return at;
            }
        }
    }

    private static Shape Named(Shape shape, string name) => shape switch
    {
        Circle circle => new Circle(circle.Center, circle.Radius, name),
        EndlessWall wall => new EndlessWall(wall.First, wall.Second, wall.Passages, name),
        _ => new Outline(((Outline)shape).Geometry, name),
    };

    private List<Shape> Read(Layer layer, string? anyRadius, string? ownRadius)
    {
        List<Shape> shapes = [];
        List<string> skipped = [], points = [];
        string file = Path.GetFileName(layer.Name);
        int? radius = null;
        while (layer.Read())
        {
            var geometry = layer.Geometry();
            if (geometry is null)
            {
                skipped.Add(layer.Place);
            }
            else if (geometry is IPuntal && !geometry.IsEmpty)
            {
                radius ??= (layer.Claim.Drawing ? null : anyRadius ?? ownRadius) is { } named ? layer.Require(named) : layer.Find("radius", "rayon", "radio", "raggio", "raio", "straal", "r");
                if (radius < 0)
                {
                    points.Add(layer.Place);
                    continue;
                }

                double size = layer.Number(radius.Value, "Give each point the radius of its circle.");
                Array.ForEach(geometry.Coordinates, center => Add(name => new Circle(center.ToPosition(), size, name)));
            }
            else if (!geometry.IsEmpty)
            {
                Add(name => new Outline(geometry, name));
            }
        }

        if (points.Count > 0)
        {
            warnings.Add(shapes.Count > 0
                ? $"{layer.Name}: skipped {Wording.Count(points.Count, "point")} without a radius: {Wording.Few(points, 3)}."
                : throw new InputException($"{layer.Name}, {points[0]}: a point has no extent, so it is no barrier or region. Add a column \"radius\", or name one with --radius."));
        }

        if (shapes.Count == 0)
        {
            warnings.Add($"{layer.Name} holds no shape.");
        }
        else if (skipped.Count > 0)
        {
            warnings.Add($"{layer.Name}: skipped {Wording.Count(skipped.Count, "feature")} without a geometry: {Wording.Few(skipped, 3)}.");
        }

        return shapes;

        void Add(Func<string, Shape> build)
        {
            try
            {
                shapes.Add(build($"{file} {layer.Place}"));
            }
            catch (InputException fault)
            {
                throw layer.Fault(fault.Message, fault);
            }
        }
    }

    private sealed record Group(Origin Origin, List<Shape> Shapes);
}
