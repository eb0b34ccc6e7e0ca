using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Point location in the free space, by walking from the nearest of a grid of known triangles.</summary>
internal sealed class Locator
{
    private const double TrianglesPerHint = 8;

    private readonly FreeSpace space;
    private readonly Triangulation mesh;
    private readonly int[] hints;
    private readonly int side;

    public Locator(FreeSpace space)
    {
        this.space = space;
        mesh = space.Mesh;
        side = 1 + (int)Math.Sqrt(mesh.Count / TrianglesPerHint);
        hints = new int[side * side];
        Box data = space.Frame.Data;
        for (int k = 0, last = 0; k < hints.Length; k++)
        {
            // Rows alternate in direction, so that each walk is short.
            int row = k / side;
            int column = row % 2 == 0 ? k % side : side - 1 - (k % side);
            double x = data.MinX + ((column + 0.5) * data.Diagonal.X / side);
            double y = data.MinY + ((row + 0.5) * data.Diagonal.Y / side);
            last = mesh.Walk(new(x, y), last);
            hints[(row * side) + column] = last;
        }
    }

    /// <summary>A triangle, free or not, that holds a point of the frame.</summary>
    public int Find(Vec p)
    {
        Box data = space.Frame.Data;
        int row = Slot(p.Y - data.MinY, data.Diagonal.Y);
        int column = Slot(p.X - data.MinX, data.Diagonal.X);
        return mesh.Walk(p, hints[(row * side) + column]);
    }

    /// <summary>Locates a point on each side of the free space within <paramref name="slack"/> of it.</summary>
    /// <remarks>
    /// That adds nothing in a barrier, and two points on a wall.
    /// Each differs from the given one by about the slack at most, and lets all later tests be exact.
    /// </remarks>
    public void Locate(Vec p, double slack, List<LocatedPoint> places)
    {
        double onCircle = Tolerances.InsideCircleInSnaps * space.Frame.Snap;
        if (space.Circles.IsExact && space.Circles.Covering(p, onCircle) is { } disc)
        {
            if (disc.Depth(p) > slack)
            {
                return;
            }

            p = disc.Nearest(p);
            if (space.Circles.Covering(p, slack) is not null)
            {
                return;
            }
        }

        int home = Find(p);
        if (!IsNear(3 * home, p, slack) && !IsNear((3 * home) + 1, p, slack) && !IsNear((3 * home) + 2, p, slack))
        {
            if (space.IsFree(home))
            {
                places.Add(new(p, home));
            }

            return;
        }

        List<int> near = Near(p, home, slack);
        near.RemoveAll(t => !space.IsFree(t));
        while (near.Count > 0)
        {
            List<int> joined = FloodFill(near[0], space.Across, p, slack);
            near.RemoveAll(joined.Contains);
            LocatedPoint best = Enter(p, joined[0], slack);
            for (int k = 1; k < joined.Count && best.At != p; k++)
            {
                LocatedPoint other = Enter(p, joined[k], slack);
                best = other.At.DistanceTo(p) < best.At.DistanceTo(p) ? other : best;
            }

            places.Add(best);
        }
    }

    /// <summary>The triangles, free or not, within <paramref name="slack"/> of a point in the given one.</summary>
    public List<int> Near(Vec p, int home, double slack) => FloodFill(home, mesh.Twin, p, slack);

    /// <summary>Replaces the list's contents by all triangles that hold a place, on its side.</summary>
    public List<int> Fan(LocatedPoint place, List<int> fan)
    {
        fan.Clear();
        fan.Add(place.Triangle);
        for (int k = 0; k < fan.Count; k++)
        {
            for (int edge = 3 * fan[k]; edge < (3 * fan[k]) + 3; edge++)
            {
                int across = space.Across[edge];
                bool isShared = across >= 0 && Predicates.Side(mesh.Start(edge), mesh.End(edge), place.At) == 0;
                if (isShared && !fan.Contains(across / 3))
                {
                    fan.Add(across / 3);
                }
            }
        }

        return fan;
    }

    /// <summary>The row or column of the grid of hints, for an offset along a side of the given size.</summary>
    private int Slot(double offset, double size)
    {
        if (offset <= 0)
        {
            return 0;
        }

        return offset >= size ? side - 1 : Math.Min(side - 1, (int)(offset / size * side));
    }

    private bool IsNear(int edge, Vec p, double slack) =>
        (p.NearestOn(mesh.Start(edge), mesh.End(edge)) - p).Square <= slack * slack;

    /// <summary>The triangles that are reached from one by crossing only edges near a point.</summary>
    private List<int> FloodFill(int from, int[] beyond, Vec p, double slack)
    {
        List<int> reached = [from];
        for (int k = 0; k < reached.Count; k++)
        {
            for (int edge = 3 * reached[k]; edge < (3 * reached[k]) + 3; edge++)
            {
                if (beyond[edge] >= 0 && IsNear(edge, p, slack) && !reached.Contains(beyond[edge] / 3))
                {
                    reached.Add(beyond[edge] / 3);
                }
            }
        }

        return reached;
    }

    /// <summary>A representable point of the triangle that is close to the given one.</summary>
    public LocatedPoint Enter(Vec p, int triangle, double slack)
    {
        Vec[] c = mesh.Triangle(triangle);
        bool Holds(Vec q) => Predicates.Side(c[0], c[1], q) >= 0
            && Predicates.Side(c[1], c[2], q) >= 0
            && Predicates.Side(c[2], c[0], q) >= 0;
        if (Holds(p))
        {
            return new(p, triangle);
        }

        int corner = 0, edge = 0;
        for (int k = 1; k < 3; k++)
        {
            corner = p.DistanceTo(c[k]) < p.DistanceTo(c[corner]) ? k : corner;
            edge = p.DistanceTo(c[k], c[(k + 1) % 3]) < p.DistanceTo(c[edge], c[(edge + 1) % 3]) ? k : edge;
        }

        if (p.DistanceTo(c[corner]) <= slack)
        {
            return new(c[corner], triangle);
        }

        Vec foot = p.NearestOn(c[edge], c[(edge + 1) % 3]);
        Vec inwards = (c[(edge + 1) % 3] - c[edge]).Unit.Left;
        double firstStep = Tolerances.FirstNudgeInSnaps * space.Frame.Snap;
        for (double step = 0; step <= slack; step = Math.Max(2 * step, firstStep))
        {
            if (Holds(foot + (step * inwards)))
            {
                return new(foot + (step * inwards), triangle);
            }
        }

        return new(c[corner], triangle);
    }
}
