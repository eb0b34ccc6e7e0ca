using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Repulsion;

/// <summary>The directions in which a site can go on for ever. Only endless walls can close some and leave others.</summary>
internal sealed class RecessionCone
{
    private readonly (Vec At, Vec Along)[] walls = [];

    /// <summary>For each served stretch of the frame's edge: on which side of each wall it lies.</summary>
    private readonly List<int[]> sectors = [[]];

    public RecessionCone(Instance instance)
    {
        Frame frame = instance.Frame;
        Triangulation mesh = instance.Space.Mesh;
        walls = [.. instance.Space.Shapes.Barriers.Endless.Select(e => (frame.ToLocal(e.Wall.First), new Vec(e.Wall.Second.X - e.Wall.First.X, e.Wall.Second.Y - e.Wall.First.Y).Unit))];
        sectors.Clear();
        for (int edge = 0; edge < 3 * mesh.Count; edge++)
        {
            if (mesh.Twin[edge] < 0 && instance.FeasibleRegion.IsServed(edge / 3))
            {
                Vec middle = mesh.Middle(edge / 3);
                sectors.Add(Array.ConvertAll(walls, wall => Math.Sign(wall.Along.Cross(middle - wall.At))));
            }
        }

        foreach (var (at, along) in walls)
        {
            WallRadius = Math.Max(WallRadius, 2 + (Math.Abs(along.Cross(frame.Data.Center - at)) / frame.Radius));
            foreach (var other in Array.FindAll(walls, other => Math.Abs(along.Cross(other.Along)) > 1e-12))
            {
                Vec crossing = at + ((other.At - at).Cross(other.Along) / along.Cross(other.Along) * along);
                WallRadius = Math.Max(WallRadius, 2 + (crossing.DistanceTo(frame.Data.Center) / frame.Radius));
            }
        }
    }

    private RecessionCone()
    {
    }

    public static RecessionCone All { get; } = new();

    /// <summary>Whether no served region reaches the frame.</summary>
    public bool IsClosed => sectors.Count == 0;

    /// <summary>Within this many radii of the data's middle, every wall passes and all of them cross.</summary>
    public double WallRadius { get; } = 1;

    /// <summary>Whether the directions span an angle, so that there is room for any shape far enough away.</summary>
    public bool Widens => Directions([]) is var spokes && spokes.Where((spoke, k) => Allows((spoke + spokes[(k + 1) % spokes.Count]).Unit)).Any();

    public bool Allows(Vec direction) => sectors.Exists(sides => Enumerable.Range(0, walls.Length).All(k => sides[k] * walls[k].Along.Cross(direction) >= -1e-12));

    /// <summary>The given directions, the axes and those of the walls, as unit vectors, anticlockwise.</summary>
    public List<Vec> Directions(IEnumerable<Vec> given)
    {
        List<Vec> spokes = [];
        foreach (Vec spoke in given.Concat([new(1, 0), new(0, 1), new(-1, 0), new(0, -1)]).Concat(walls.SelectMany(w => (Vec[])[w.Along, -w.Along])).Select(v => v.Unit + default(Vec)).OrderBy(v => v.Angle))
        {
            if (spokes.Count == 0 || Math.Min(spoke.DistanceTo(spokes[^1]), spoke.DistanceTo(spokes[0])) > 1e-12)
            {
                spokes.Add(spoke);
            }
        }

        return spokes;
    }
}
