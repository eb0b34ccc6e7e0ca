using NetTopologySuite.Geometries;
using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Mesh;

/// <summary>Draws the map's shapes as a planar straight-line graph (PSLG), in the frame's coordinates.</summary>
/// <remarks>
/// A circle is drawn as a polygon with a corner wherever the circle meets another barrier,
/// so the graph has the same gaps and touches as the map.
/// A barrier's polygon is inscribed and an enclosure's circumscribed: neither takes free space away.
/// </remarks>
internal sealed class PslgBuilder
{
    /// <summary>The sides of a circle's polygon where paths follow the true arcs.</summary>
    /// <remarks><see cref="CircleBarriers.ArcDetour"/> rests on this.</remarks>
    private const int ExactCircleSides = 8;

    private const int EnclosureSides = 512;

    /// <summary>How far that polygon reaches beyond its circle, in radii: 1 / cos(π / 512) − 1 = 1.88e-5.</summary>
    private const double EnclosureExcess = 2e-5;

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

    public List<Notice> Notices { get; } = [];

    public static Disc[] Discs(ShapeLayer layer, Frame frame) =>
        layer.Circles.Count == 0
            ? []
            : [.. layer.Circles.Select(c => new Disc(frame.ToLocal(c.Circle.Center), c.Circle.Radius)).Distinct()];

    /// <summary>The more circles stand as polygons, the fewer sides each can afford.</summary>
    private static int ApproximateCircleSides(int circles) => circles switch
    {
        <= 8 => 512,
        <= 128 => 128,
        _ => 32,
    };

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
        bool IsOn(EndlessWall wall, Position p)
        {
            Vec first = frame.ToLocal(wall.First);
            Vec along = (frame.ToLocal(wall.Second) - first).Unit;
            return Math.Abs(along.Cross(frame.ToLocal(p) - first)) <= frame.Snap;
        }

        bool HasPassage(EndlessWall wall, Position p) =>
            wall.Passages.Any(q => frame.ToLocal(p).DistanceTo(frame.ToLocal(q)) <= frame.BoundaryTolerance);

        int FirstOnSameLine((EndlessWall Wall, ShapeLabel Label) own) => walls.FindIndex(other =>
            other == own || (IsOn(other.Wall, own.Wall.First) && IsOn(other.Wall, own.Wall.Second)));

        foreach (var line in walls.GroupBy(FirstOnSameLine))
        {
            var (wall, label) = line.First();
            var shared = wall.Passages.Where(p => line.All(other => HasPassage(other.Wall, p)));
            Draw(wall, shared, label, line.Key + 1);
        }
    }

    private void Draw(EndlessWall wall, IEnumerable<Position> passages, ShapeLabel label, int number)
    {
        Vec origin = frame.ToLocal(wall.First);
        Vec along = new(wall.Second.X - wall.First.X, wall.Second.Y - wall.First.Y);
        List<Vec> path = [];
        foreach (Position passage in passages)
        {
            Vec at = frame.ToLocal(passage);
            double off = along.Unit.Cross(at - origin);
            if (Math.Abs(off) > frame.BoundaryTolerance)
            {
                Notices.Add(new(
                    NoticeCodes.PassageMoved,
                    Invariant($"A passage of {label} was moved {Math.Abs(off):G2} onto its line.")));
            }

            bool isOffLine = Math.Abs(off) > Tolerances.PassageOnLineInSnaps * frame.Snap;
            path.Add(isOffLine ? at - (off * along.Unit.Left) : at);
            Passages.Add((path[^1], number));
        }

        // Corners near the data keep the rounding of the far ends away from it.
        path.AddRange(ClipLine(origin, along, frame.Window));
        path.AddRange(ClipLine(origin, along, frame.Bounds));
        Lines.AddPath([.. path.OrderBy(p => p.Dot(along))], new(Wall: number));
    }

    /// <summary>Where a line enters and leaves a box, exactly on its sides; nothing if it misses.</summary>
    private static Vec[] ClipLine(Vec origin, Vec along, Box box)
    {
        Vec entry = new(along.X > 0 ? box.MinX : box.MaxX, along.Y > 0 ? box.MinY : box.MaxY);
        Vec exit = new(along.X > 0 ? box.MaxX : box.MinX, along.Y > 0 ? box.MaxY : box.MinY);

        // The line's parameter on entering and leaving each axis's slab.
        double inX = along.X == 0 ? double.NegativeInfinity : (entry.X - origin.X) / along.X;
        double inY = along.Y == 0 ? double.NegativeInfinity : (entry.Y - origin.Y) / along.Y;
        double outX = along.X == 0 ? double.PositiveInfinity : (exit.X - origin.X) / along.X;
        double outY = along.Y == 0 ? double.PositiveInfinity : (exit.Y - origin.Y) / along.Y;
        bool slabsOverlap = Math.Max(inX, inY) < Math.Min(outX, outY);
        bool runsBeside = !box.Holds(new(along.X == 0 ? origin.X : box.MinX, along.Y == 0 ? origin.Y : box.MinY));
        if (!slabsOverlap || runsBeside)
        {
            return [];
        }

        Vec first = inX > inY ? new(entry.X, origin.Y + (inX * along.Y)) : new(origin.X + (inY * along.X), entry.Y);
        Vec last = outX < outY ? new(exit.X, origin.Y + (outX * along.Y)) : new(origin.X + (outY * along.X), exit.Y);
        return [box.Clamp(first), box.Clamp(last)];
    }

    private void DrawCircles(MapShapes map, bool exact)
    {
        Disc[] barriers = Discs(map.Barriers, frame);
        Disc[] enclosures = Discs(map.Enclosure, frame);
        Disc[] all = [.. barriers, .. enclosures];
        List<Vec>[] intersections = FindIntersections(all);
        int sides = exact ? ExactCircleSides : ApproximateCircleSides(barriers.Length);
        for (int k = 0; k < all.Length; k++)
        {
            Disc disc = all[k];
            if (disc.Radius < Tolerances.LeastRadiusInSnaps * frame.Snap)
            {
                throw new InputException(
                    Invariant($"A circle's radius, {disc.Radius}, is too small beside the problem's coordinates. ")
                    + "Make it larger, or leave it out.");
            }

            if (k < barriers.Length)
            {
                Vec[] ring = CirclePolygon.Inscribed(disc, intersections[k], sides, frame.Snap);
                Rings.Add((disc, ring));
                Lines.AddPath(ring, new(Barrier: 1), close: true);
            }
            else
            {
                Vec[] ring = CirclePolygon.Circumscribed(disc, intersections[k], EnclosureSides, frame.Snap);
                Lines.AddPath(ring, new(Enclosure: 1), close: true);
            }
        }

        if (!exact && barriers.Length > 0)
        {
            double depth = barriers.Max(d => d.Radius) * (1 - Math.Cos(Math.PI / sides));
            Notices.Add(new(
                NoticeCodes.CircleApproximated,
                Invariant($"Travel goes round circles as round polygons of {sides} sides, ")
                + Invariant($"which cut at most {depth:G2} into them; ")
                + "the value and the bound are those of the polygons. "
                + "Circles are exact for a point facility under l2."));
        }

        if (enclosures.Length > 0)
        {
            double excess = EnclosureExcess * enclosures.Max(d => d.Radius);
            Notices.Add(new(
                NoticeCodes.CircleApproximated,
                Invariant($"For travel, a round enclosure is a polygon that reaches at most {excess:G2} beyond it.")));
        }
    }

    /// <summary>For each circle: the points where it meets the lines drawn so far, or another circle.</summary>
    private List<Vec>[] FindIntersections(Disc[] discs)
    {
        List<Vec>[] intersections = [.. discs.Select(_ => new List<Vec>())];
        var tree = new BoxTree([.. discs.Select(d => d.Extent.Grown(frame.Snap))]);
        List<int> near = [];
        foreach (Segment s in Lines.Segments)
        {
            Vec a = Lines.Points[s.From], b = Lines.Points[s.To];
            foreach (int k in tree.Find(Box.Of(a, b), near))
            {
                intersections[k].AddRange(((Vec[])[a, b]).Where(p => Math.Abs(discs[k].Depth(p)) <= frame.Snap));
                discs[k].Meet(a, b, frame.Snap, intersections[k]);
            }
        }

        for (int k = 0; k < discs.Length; k++)
        {
            foreach (int other in tree.Find(discs[k].Extent, near).Where(other => other > k))
            {
                int before = intersections[k].Count;
                discs[k].Meet(discs[other], frame.Snap, intersections[k]);
                intersections[other].AddRange(intersections[k][before..]);
            }
        }

        return intersections;
    }
}
