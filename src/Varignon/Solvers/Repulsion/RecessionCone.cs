using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Repulsion;

/// <summary>The directions in which a site can go on for ever. Only endless walls can close some and not all.</summary>
internal sealed class RecessionCone
{
    private static readonly Vec[] Axes = [new(1, 0), new(0, 1), new(-1, 0), new(0, -1)];
    private readonly (Vec At, Vec Along)[] walls = [];

    /// <summary>For each served part of the frame's edge: on which side of each wall it lies.</summary>
    private readonly List<int[]> sectors = [];

    public RecessionCone(Instance instance)
    {
        Frame frame = instance.Frame;
        Triangulation mesh = instance.Space.Mesh;
        walls = [.. instance.Space.Shapes.Barriers.Endless.Select(endless => LineOf(endless.Wall, frame))];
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
            double distance = Math.Abs(along.Cross(frame.Data.Center - at));
            foreach (var other in walls)
            {
                double sine = along.Cross(other.Along);
                if (Math.Abs(sine) > Tolerances.RecessionAngle)
                {
                    Vec crossing = at + ((other.At - at).Cross(other.Along) / sine * along);
                    distance = Math.Max(distance, crossing.DistanceTo(frame.Data.Center));
                }
            }

            WallRadius = Math.Max(WallRadius, 2 + (distance / frame.Radius));
        }
    }

    private RecessionCone() => sectors.Add([]);

    public static RecessionCone All { get; } = new();

    /// <summary>Whether no served region reaches the frame.</summary>
    public bool IsClosed => sectors.Count == 0;

    /// <summary>Within this many radii of the data's middle, every wall passes and all of them cross.</summary>
    /// <remarks>
    /// A sector between walls is convex, so each of its sites is a point of the hull of its corners plus a direction
    /// of the cone. Between parallel walls, the feet of the middle stand for the corners. Roots are within one radius
    /// of the middle, so adding 1 or more to the farthest corner bounds their distance from that point too.
    /// </remarks>
    public double WallRadius { get; } = 1;

    /// <summary>Whether the directions span an angle, so that there is room for any shape far enough away.</summary>
    public bool Widens => Arcs(Directions([])).Any(arc => Allows((arc.From + arc.To).Unit));

    /// <summary>Each direction with the next, all the way round.</summary>
    public static IEnumerable<(Vec From, Vec To)> Arcs(List<Vec> directions) =>
        directions.Select((from, k) => (from, directions[(k + 1) % directions.Count]));

    public bool Allows(Vec direction)
    {
        bool StaysOn(int side, int wall) => side * walls[wall].Along.Cross(direction) >= -Tolerances.RecessionAngle;
        return sectors.Exists(sides => Enumerable.Range(0, walls.Length).All(wall => StaysOn(sides[wall], wall)));
    }

    /// <summary>The given directions, the axes and those of the walls, as unit vectors, anticlockwise.</summary>
    public List<Vec> Directions(IEnumerable<Vec> given)
    {
        IEnumerable<Vec> all = given.Concat(Axes).Concat(walls.SelectMany(wall => (Vec[])[wall.Along, -wall.Along]));
        List<Vec> distinct = [];

        // Adding 0 turns −0 into 0, so that due west has one angle.
        foreach (Vec direction in all.Select(v => v.Unit + default(Vec)).OrderBy(v => v.Angle))
        {
            bool IsNear(Vec other) => direction.DistanceTo(other) <= Tolerances.RecessionAngle;
            if (distinct.Count == 0 || !(IsNear(distinct[^1]) || IsNear(distinct[0])))
            {
                distinct.Add(direction);
            }
        }

        return distinct;
    }

    private static (Vec At, Vec Along) LineOf(EndlessWall wall, Frame frame) =>
        (frame.ToLocal(wall.First), new Vec(wall.Second.X - wall.First.X, wall.Second.Y - wall.First.Y).Unit);
}
