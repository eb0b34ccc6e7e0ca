using NetTopologySuite.Geometries;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Mesh;

/// <summary>The terrain as straight linework in the frame's coordinates.</summary>
/// <remarks>
/// A circle is drawn as a polygon with a corner wherever the circle meets another barrier, so the drawing has the same gaps
/// and touches as the terrain. A barrier's polygon is inscribed and an enclosure's circumscribed: neither takes free space away.
/// </remarks>
internal sealed class PslgBuilder
{
    private readonly Frame frame;

    public PslgBuilder(MapShapes map, Frame frame, bool exactCircles)
    {
        this.frame = frame;
        Draw(map.Barriers, new(Barrier: 1));
        Draw(map.Enclosure, new(Enclosure: 1));
        if (map.Barriers.Endless.Count > 0)
        {
            DrawEndless(map.Barriers.Endless);
        }

        if (map.Barriers.Circles.Count + map.Enclosure.Circles.Count > 0)
        {
            DrawCircles(map, exactCircles);
        }

        Draw(map.Forbidden, new(Forbidden: 1));
        Draw(map.Within, new(Within: 1));
    }

    public Linework Lines { get; } = new();

    /// <summary>Each passage, with the number of its wall.</summary>
    public List<(Vec At, int Wall)> Passages { get; } = [];

    /// <summary>Each round barrier, with its polygon's corners, anticlockwise.</summary>
    public List<(Disc Disc, Vec[] Ring)> Rings { get; } = [];

    public List<string> Warnings { get; } = [];

    public static Disc[] Discs(ShapeLayer layer, Frame frame) =>
        layer.Circles.Count == 0 ? [] : [.. layer.Circles.Select(c => new Disc(frame.ToLocal(c.Circle.Center), c.Circle.Radius)).Distinct()];

    private void Draw(ShapeLayer layer, EdgeLabel label)
    {
        foreach (var (geometry, _) in layer.Parts)
        {
            if (geometry is Polygon polygon)
            {
                Lines.AddPath(frame.ToLocal(polygon.Shell), polygon.Shell.IsCCW ? label : label.Reversed);
                foreach (LinearRing hole in polygon.Holes)
                {
                    Lines.AddPath(frame.ToLocal(hole), hole.IsCCW ? label.Reversed : label);
                }
            }
            else
            {
                Lines.AddPath(frame.ToLocal((LineString)geometry), new(Wall: -1));
            }
        }
    }

    /// <summary>Walls on one line are drawn as one, with the passages that they all have.</summary>
    private void DrawEndless(List<(EndlessWall Wall, ShapeLabel Label)> walls)
    {
        bool IsOn(EndlessWall wall, Position p) => Math.Abs((frame.ToLocal(wall.Second) - frame.ToLocal(wall.First)).Unit.Cross(frame.ToLocal(p) - frame.ToLocal(wall.First))) <= frame.Snap;
        foreach (var line in walls.GroupBy(own => walls.FindIndex(other => other == own || (IsOn(other.Wall, own.Wall.First) && IsOn(other.Wall, own.Wall.Second)))))
        {
            var (wall, label) = line.First();
            Draw(wall, wall.Passages.Where(p => line.All(other => other.Wall.Passages.Any(q => frame.ToLocal(p).DistanceTo(frame.ToLocal(q)) <= frame.BoundaryTolerance))), label, line.Key + 1);
        }
    }

    private void Draw(EndlessWall wall, IEnumerable<Position> passages, ShapeLabel label, int number)
    {
        Vec origin = frame.ToLocal(wall.First), along = new(wall.Second.X - wall.First.X, wall.Second.Y - wall.First.Y);
        List<Vec> path = [];
        foreach (Position passage in passages)
        {
            Vec at = frame.ToLocal(passage);
            double off = along.Unit.Cross(at - origin);
            if (Math.Abs(off) > frame.BoundaryTolerance)
            {
                Warnings.Add(Invariant($"A passage of {label} was moved {Math.Abs(off):G2} onto its line."));
            }

            path.Add(Math.Abs(off) > frame.Snap / 4 ? at - (off * along.Unit.Left) : at);
            Passages.Add((path[^1], number));
        }

        // Corners near the data keep the rounding of the far ends away from it.
        foreach (Box box in (Box[])[frame.Window, frame.Bounds])
        {
            double Time(double to, double from, double speed, int sign) => speed == 0 ? sign * double.PositiveInfinity : (to - from) / speed;
            Vec exit = new(along.X > 0 ? box.MaxX : box.MinX, along.Y > 0 ? box.MaxY : box.MinY), entry = new(along.X > 0 ? box.MinX : box.MaxX, along.Y > 0 ? box.MinY : box.MaxY);
            double inX = Time(entry.X, origin.X, along.X, -1), inY = Time(entry.Y, origin.Y, along.Y, -1), outX = Time(exit.X, origin.X, along.X, 1), outY = Time(exit.Y, origin.Y, along.Y, 1);
            if (Math.Max(inX, inY) < Math.Min(outX, outY) && box.Holds(new(along.X == 0 ? origin.X : box.MinX, along.Y == 0 ? origin.Y : box.MinY)))
            {
                path.Add(box.Clamp(inX > inY ? new(entry.X, origin.Y + (inX * along.Y)) : new(origin.X + (inY * along.X), entry.Y)));
                path.Add(box.Clamp(outX < outY ? new(exit.X, origin.Y + (outX * along.Y)) : new(origin.X + (outY * along.X), exit.Y)));
            }
        }

        Lines.AddPath([.. path.OrderBy(p => p.Dot(along))], new(Wall: number));
    }

    private void DrawCircles(MapShapes map, bool exact)
    {
        Disc[] barriers = Discs(map.Barriers, frame), all = [.. barriers, .. Discs(map.Enclosure, frame)];
        List<Vec>[] meetings = Meetings(all);
        int sides = exact ? 8 : barriers.Length <= 8 ? 512 : barriers.Length <= 128 ? 128 : 32;
        for (int k = 0; k < all.Length; k++)
        {
            if (all[k].Radius < 1e5 * frame.Snap)
            {
                throw new InputException(Invariant($"A circle's radius, {all[k].Radius}, is too small beside the problem's coordinates. Make it larger, or leave it out."));
            }

            if (k < barriers.Length)
            {
                Rings.Add((all[k], Inscribe(all[k], meetings[k], sides)));
                Lines.AddPath(Rings[^1].Ring, new(Barrier: 1), close: true);
            }
            else
            {
                Lines.AddPath(Circumscribe(all[k], Inscribe(all[k], meetings[k], 512)), new(Enclosure: 1), close: true);
            }
        }

        if (!exact && barriers.Length > 0)
        {
            double depth = barriers.Max(d => d.Radius) * (1 - Math.Cos(Math.PI / sides));
            Warnings.Add(Invariant($"Travel goes round circles as round polygons of {sides} sides, which cut at most {depth:G2} into them; the value and the bound are those of the polygons. Circles are exact for a point facility under l2."));
        }

        if (all.Length > barriers.Length)
        {
            Warnings.Add(Invariant($"For travel, a round enclosure is a polygon that reaches at most {2e-5 * all[barriers.Length..].Max(d => d.Radius):G2} beyond it."));
        }
    }

    private List<Vec>[] Meetings(Disc[] discs)
    {
        List<Vec>[] meetings = [.. discs.Select(_ => new List<Vec>())];
        var tree = new BoxTree([.. discs.Select(d => d.Extent.Grown(frame.Snap))]);
        List<int> near = [];
        foreach (Segment s in Lines.Segments)
        {
            Vec a = Lines.Points[s.From], b = Lines.Points[s.To];
            foreach (int k in tree.Find(Box.Of(a, b), near))
            {
                meetings[k].AddRange(((Vec[])[a, b]).Where(p => Math.Abs(discs[k].Depth(p)) <= frame.Snap));
                discs[k].Meet(a, b, frame.Snap, meetings[k]);
            }
        }

        for (int k = 0; k < discs.Length; k++)
        {
            foreach (int other in tree.Find(discs[k].Extent, near).Where(other => other > k))
            {
                int before = meetings[k].Count;
                discs[k].Meet(discs[other], frame.Snap, meetings[k]);
                meetings[other].AddRange(meetings[k][before..]);
            }
        }

        return meetings;
    }

    private Vec[] Inscribe(Disc disc, List<Vec> meetings, int sides)
    {
        List<Vec> ring = [];
        foreach (Vec p in meetings.Concat(Enumerable.Range(0, sides).Select(k => disc.Center + (disc.Radius * Spoke(k, sides)))))
        {
            // A regular corner gives way to a meeting close by, which would leave a chord too short to have a direction.
            if (!ring.Exists(q => q.DistanceTo(p) <= (meetings.Contains(p) ? 4 * frame.Snap : 0.05 * disc.Radius / sides)))
            {
                ring.Add(p);
            }
        }

        return [.. ring.OrderBy(p => (p - disc.Center).Angle)];
    }

    private static Vec Spoke(int k, int sides)
    {
        Vec spoke = Vec.Polar(Math.Tau * k / sides);
        return 4 * k % sides == 0 ? new(Math.Round(spoke.X), Math.Round(spoke.Y)) : spoke;
    }

    private static Vec[] Circumscribe(Disc disc, Vec[] touches) => [.. touches.SelectMany((p, k) =>
    {
        Vec middle = p.Towards(touches[(k + 1) % touches.Length], 0.5) - disc.Center;
        return (Vec[])[p, disc.Center + (disc.Radius * disc.Radius / middle.Square * middle)];
    })];
}
