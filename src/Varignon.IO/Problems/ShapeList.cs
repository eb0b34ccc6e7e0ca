using Varignon.IO.Coordinates;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Drawings;

namespace Varignon.IO.Problems;

/// <summary>
/// The shapes of one role, such as the barriers, gathered from the problem file and from other files.
/// </summary>
internal sealed class ShapeList
{
    private readonly string role;
    private readonly List<Notice> warnings;
    private readonly List<Group> groups = [];

    /// <summary>
    /// Reads the sources, and adds each to the coordinateSources whose coordinate system is to be settled.
    /// </summary>
    public ShapeList(ProblemSpec spec, string role, List<ShapeSource> sources, List<CoordinateSource> coordinateSources)
    {
        (this.role, warnings) = (role, spec.Notices);
        int count = 0;
        for (int k = 0; k < sources.Count; k++)
        {
            var source = sources[k];
            if (source.File is { } path)
            {
                var purpose = role == "barriers" ? Purpose.Barriers : Purpose.Regions;
                var layer = spec.Open(path, new(purpose, X: source.X, Y: source.Y));
                bool alsoDemand = DemandTable.IsSameLayer(spec.DemandFile, path);
                var reader = new ShapeReader(layer, spec.RadiusColumn ?? source.Radius, alsoDemand);
                Add(layer.Name, layer.Declared, reader.Read(warnings));
                Files.Add(groups[^1].Source);
            }
            else
            {
                // The solver calls a shape without a name by its index, which a file's shapes before it would shift.
                var shape = source.Shape!;
                bool shifted = shape.Name is null && count != k;
                Add(source.Place, DeclaredSystem.None, [shifted ? Named(shape, source.Place) : shape]);
            }
        }

        void Add(string name, DeclaredSystem declared, List<Shape> shapes)
        {
            groups.Add(new(new(name, declared, Positions(shapes)), shapes));
            coordinateSources.Add(groups[^1].Source);
            count += shapes.Count;
        }
    }

    /// <summary>The sources that are files.</summary>
    public List<CoordinateSource> Files { get; } = [];

    /// <summary>The shapes in the problem's coordinate system, once that is settled.</summary>
    /// <param name="demand">For barriers: tells a drawing's rooms from its solids.</param>
    public List<Shape> Shapes(IReadOnlyList<Demand>? demand = null)
    {
        List<Shape> all = [];
        foreach (var group in groups)
        {
            var shapes = group.Source.Conversion is { } convert ? group.Shapes.ConvertAll(convert.Apply) : group.Shapes;
            if (group.Source.Declared.Drawing && demand is not null)
            {
                DxfPolygonizer.OpenRooms(shapes, demand, warnings);
            }

            all.AddRange(shapes);
        }

        return all;
    }

    /// <summary>The shapes of a role in which having none would lift the limit.</summary>
    public List<Shape> Limit() => groups.Count == 0 || groups.Exists(group => group.Shapes.Count > 0)
        ? Shapes()
        : throw new InputException($"{groups[0].Source.Name} holds no shape, so \"{role}\" would leave no room. "
            + "Give a polygon, or leave it out.");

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

    private sealed record Group(CoordinateSource Source, List<Shape> Shapes);
}
