using NetTopologySuite.Geometries;
using NetTopologySuite.Operation.Linemerge;
using NetTopologySuite.Operation.Polygonize;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Sets;

/// <summary>Joins convex pieces, which may be segments and points, into one geometry without seams.</summary>
internal sealed class ConvexPieceUnion
{
    private readonly Frame frame;
    private readonly double snap;
    private readonly Dictionary<Coordinate, int> degree = [];

    private ConvexPieceUnion(Frame frame, double snap) => (this.frame, this.snap) = (frame, snap);

    /// <summary>Points of pieces that are closer than this are the same.</summary>
    public static double SnapFor(in Box extent, Frame frame) => Math.Max(4 * frame.Snap, Math.Max(1e-10 * frame.Radius, 16 * Patch.RoundingAt(extent, frame)));

    public static bool TouchesFrame(List<Vec[]> pieces, Frame frame)
    {
        Box inside = frame.Bounds.Grown(-1e-9 * frame.Reach * frame.Radius);
        return pieces.Exists(piece => !Array.TrueForAll(piece, inside.Holds));
    }

    /// <summary>The parts of an endless set that are in the frame's window; all of it if that leaves nothing.</summary>
    public static List<Vec[]> CutToWindow(List<Vec[]> pieces, Frame frame) =>
        pieces.ConvertAll(piece => Convex.Clip(piece, Convex.Sides(frame.Window.Corners), frame.Snap)).FindAll(piece => piece.Length > 0) is { Count: > 0 } cut ? cut : pieces;

    public static NtsGeometry Join(List<Vec[]> pieces, Frame frame)
    {
        Box extent = Box.Empty;
        pieces.ForEach(piece => extent = extent.With(Box.Of(piece)));
        return pieces.Count == 0 ? Polygon.Empty : new ConvexPieceUnion(frame, SnapFor(extent, frame)).Build(pieces, extent);
    }

    private NtsGeometry Build(List<Vec[]> pieces, Box extent)
    {
        Linework lines = new();
        List<Vec> points = [];
        List<Vec[]> larger = [];
        foreach (Vec[] piece in pieces)
        {
            Vec a = Farthest(piece, piece[0]), b = Farthest(piece, a);
            if (a.DistanceTo(b) <= 4 * snap)
            {
                points.Add(piece[0]);
                continue;
            }

            bool thin = Convex.Area(piece) <= 8 * snap * a.DistanceTo(b);
            lines.AddPath(thin ? [a, b] : piece, thin ? new(Wall: -1) : new(Barrier: 1), close: !thin);
            larger.Add(piece);
        }

        List<NtsGeometry> parts = larger.Count > 0 ? Trace(lines, extent) : [];
        BoxTree tree = new([.. larger.Select(piece => Box.Of(piece).Grown(8 * snap))]), crowd = new([.. points.Select(p => Box.Of(p).Grown(8 * snap))]);
        for (int k = 0; k < points.Count; k++)
        {
            Vec p = points[k];
            if (crowd.Find(Box.Of(p), []).Min() == k && !tree.Find(Box.Of(p), []).Exists(near => Convex.Nearest(larger[near], p).DistanceTo(p) <= 8 * snap))
            {
                parts.Add(new Point(frame.ToCoordinate(p)));
            }
        }

        return GeometryFactory.Default.BuildGeometry(parts);
    }

    private static Vec Farthest(Vec[] piece, Vec from)
    {
        Vec farthest = from;
        foreach (Vec p in piece)
        {
            farthest = (p - from).Square > (farthest - from).Square ? p : farthest;
        }

        return farthest;
    }

    /// <summary>Noding cancels the seams. Triangulating what is left tells the inside, also where pieces overlap.</summary>
    private List<NtsGeometry> Trace(Linework lines, Box extent)
    {
        lines.Node(snap, Workers.One);
        Triangulation mesh = new(lines, extent.Grown(extent.Diagonal.Size));
        EdgeLabel[] cover = mesh.CountCover();
        HashSet<(Coordinate, Coordinate)> border = [];
        (Polygonizer areas, LineMerger paths) = (new(), new());
        for (int edge = 0; edge < 3 * mesh.Count; edge++)
        {
            int twin = mesh.Twin[edge];
            bool inside = cover[edge / 3].Barrier > 0;
            if (twin < 0 || cover[twin / 3].Barrier > 0 || !(inside || (mesh.LabelOf(edge).Wall != 0 && edge < twin)))
            {
                continue;
            }

            (Coordinate from, Coordinate to) = (frame.ToCoordinate(mesh.Start(edge)), frame.ToCoordinate(mesh.End(edge)));
            (degree[from], degree[to]) = (degree.GetValueOrDefault(from) + 1, degree.GetValueOrDefault(to) + 1);
            if (inside)
            {
                border.Add((from, to));
                areas.Add(new LineString([from, to]));
            }
            else
            {
                paths.Add(new LineString([from, to]));
            }
        }

        areas.IsCheckingRingsValid = false;
        return [
            .. areas.GetPolygons().Cast<Polygon>().Where(p => border.Contains((p.Shell[0], p.Shell[1])) == p.Shell.IsCCW).Select(p => new Polygon(Straighten(p.Shell), Array.ConvertAll(p.Holes, Straighten))),
            .. paths.GetMergedLineStrings().Select(path => new LineString(Straighten(path.Coordinates)))];
    }

    private LinearRing Straighten(LinearRing ring)
    {
        // The least point is a true corner, so the ring can start there.
        Coordinate[] points = ring.Coordinates[..^1];
        int first = Array.IndexOf(points, points.Min());
        return Straighten([.. points[first..], .. points[..(first + 1)]]) is { Length: >= 4 } straight ? new(straight) : ring;
    }

    /// <summary>Drops the points that seams left on straight stretches.</summary>
    private Coordinate[] Straighten(Coordinate[] path)
    {
        List<Coordinate> kept = [path[0]];
        for (int k = 1; k < path.Length; k++)
        {
            if (k == path.Length - 1 || degree[path[k]] > 2 || new LineSegment(kept[^1], path[k + 1]).Distance(path[k]) > snap)
            {
                kept.Add(path[k]);
            }
        }

        return [.. kept];
    }
}
