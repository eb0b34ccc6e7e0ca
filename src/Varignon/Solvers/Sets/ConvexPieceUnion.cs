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
    /// <summary>A piece no longer than this many snaps is a point, since snapping could merge its ends.</summary>
    private const double PointInSnaps = 4;

    /// <summary>A piece no wider than this many snaps is a line, and a point this near to a piece is on it.</summary>
    private const double LineInSnaps = 8;

    private readonly Frame frame;
    private readonly double snap;
    private readonly Dictionary<Coordinate, int> degree = [];

    private ConvexPieceUnion(Frame frame, double snap) => (this.frame, this.snap) = (frame, snap);

    /// <summary>Points of pieces that are closer than this are the same.</summary>
    public static double SnapFor(in Box extent, Frame frame)
    {
        double ofInput = Tolerances.SnappedInput * frame.Snap;
        double ofClipping = Tolerances.ClippedCorner * Patch.RoundingAt(extent, frame);
        return Math.Max(ofInput, Math.Max(Tolerances.PieceSnap * frame.Radius, ofClipping));
    }

    public static Box ExtentOf(List<Vec[]> pieces) =>
        pieces.Aggregate(Box.Empty, (extent, piece) => extent.With(Box.Of(piece)));

    public static NtsGeometry Join(List<Vec[]> pieces, Frame frame)
    {
        if (pieces.Count == 0)
        {
            return Polygon.Empty;
        }

        Box extent = ExtentOf(pieces);
        return new ConvexPieceUnion(frame, SnapFor(extent, frame)).Build(pieces, extent);
    }

    private NtsGeometry Build(List<Vec[]> pieces, Box extent)
    {
        Linework lines = new();
        List<Vec> points = [];
        List<Vec[]> larger = [];
        foreach (Vec[] piece in pieces)
        {
            Vec a = Farthest(piece, piece[0]), b = Farthest(piece, a);
            if (a.DistanceTo(b) <= PointInSnaps * snap)
            {
                points.Add(piece[0]);
                continue;
            }

            bool thin = Convex.Area(piece) <= LineInSnaps * snap * a.DistanceTo(b);
            lines.AddPath(thin ? [a, b] : piece, thin ? new(Wall: -1) : new(Barrier: 1), close: !thin);
            larger.Add(piece);
        }

        List<NtsGeometry> parts = larger.Count > 0 ? Trace(lines, extent) : [];
        parts.AddRange(Isolated(points, larger).Select(p => new Point(frame.ToCoordinate(p))));
        return GeometryFactory.Default.BuildGeometry(parts);
    }

    /// <summary>The points that lie on no larger piece, without repeats.</summary>
    private IEnumerable<Vec> Isolated(List<Vec> points, List<Vec[]> larger)
    {
        double margin = LineInSnaps * snap;
        BoxTree pieceTree = new([.. larger.Select(piece => Box.Of(piece).Grown(margin))]);
        BoxTree pointTree = new([.. points.Select(p => Box.Of(p).Grown(margin))]);
        bool IsOnPiece(Vec p) =>
            pieceTree.Find(Box.Of(p), []).Exists(near => Convex.Nearest(larger[near], p).DistanceTo(p) <= margin);
        return points.Where((p, k) => pointTree.Find(Box.Of(p), []).Min() == k && !IsOnPiece(p));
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

    /// <summary>The polygons and lines that the pieces form.</summary>
    /// <remarks>Noding cancels the seams. Triangulating the rest tells the inside, also where pieces overlap.</remarks>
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
            bool outsideBeyond = twin >= 0 && cover[twin / 3].Barrier <= 0;
            bool isLine = mesh.LabelOf(edge).Wall != 0 && edge < twin;
            if (!outsideBeyond || !(inside || isLine))
            {
                continue;
            }

            Coordinate from = frame.ToCoordinate(mesh.Start(edge)), to = frame.ToCoordinate(mesh.End(edge));
            degree[from] = degree.GetValueOrDefault(from) + 1;
            degree[to] = degree.GetValueOrDefault(to) + 1;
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

        // The polygonizer also returns the holes. The border runs with the inside on its left.
        bool IsInside(Polygon face) => border.Contains((face.Shell[0], face.Shell[1])) == face.Shell.IsCCW;
        IEnumerable<Polygon> polygons = areas.GetPolygons().Cast<Polygon>().Where(IsInside);
        return
        [
            .. polygons.Select(p => new Polygon(Straighten(p.Shell), Array.ConvertAll(p.Holes, Straighten))),
            .. paths.GetMergedLineStrings().Select(path => new LineString(Straighten(path.Coordinates))),
        ];
    }

    private LinearRing Straighten(LinearRing ring)
    {
        // The least point is a true corner, so the ring can start there.
        Coordinate[] points = ring.Coordinates[..^1];
        int first = Array.IndexOf(points, points.Min());
        Coordinate[] straight = Straighten([.. points[first..], .. points[..(first + 1)]]);
        return straight.Length >= 4 ? new(straight) : ring;
    }

    /// <summary>Drops the points that seams left on straight edges.</summary>
    private Coordinate[] Straighten(Coordinate[] path)
    {
        List<Coordinate> kept = [path[0]];
        for (int k = 1; k < path.Length; k++)
        {
            bool isEndOrJunction = k == path.Length - 1 || degree[path[k]] > 2;
            if (isEndOrJunction || new LineSegment(kept[^1], path[k + 1]).Distance(path[k]) > snap)
            {
                kept.Add(path[k]);
            }
        }

        return [.. kept];
    }
}
