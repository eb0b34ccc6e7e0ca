using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>The shapes of one role, such as the barriers, gathered from the problem file and from other files.</summary>
internal sealed class ShapeList
{
    private readonly string role;
    private readonly List<Group> groups = [];

    /// <summary>Reads the sources, and adds each to the origins whose coordinate system is to be settled.</summary>
    public ShapeList(Draft draft, string role, List<ShapeSource> sources, List<Origin> origins)
    {
        this.role = role;
        int count = 0;
        for (int k = 0; k < sources.Count; k++)
        {
            var source = sources[k];
            if (source.File is { } path)
            {
                var layer = draft.Open(path);
                Add(layer.Name, layer.Claim, Read(layer, draft.Warnings));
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

    /// <summary>The shapes in the problem's coordinate system, once that is settled.</summary>
    public List<Shape> Shapes() => [.. groups.SelectMany(g => g.Origin.Conversion is { } convert ? g.Shapes.ConvertAll(s => s.Map(convert)) : g.Shapes)];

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

    private static List<Shape> Read(Layer layer, List<string> warnings)
    {
        List<Shape> shapes = [];
        List<string> skipped = [];
        string file = Path.GetFileName(layer.Name);
        while (layer.Read())
        {
            var geometry = layer.Geometry();
            if (geometry is null)
            {
                skipped.Add(layer.Place);
            }
            else if (!geometry.IsEmpty)
            {
                try
                {
                    shapes.Add(new Outline(geometry, $"{file} {layer.Place}"));
                }
                catch (InputException fault)
                {
                    throw layer.Fault(fault.Message, fault);
                }
            }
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
    }

    private sealed record Group(Origin Origin, List<Shape> Shapes);
}
