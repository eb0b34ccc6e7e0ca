using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Free vertices for the open ground beside finely drawn outlines.</summary>
/// <remarks>
/// Without them each short edge of a smooth shore makes a sliver that reaches far out. No bound rules out a sliver
/// that starts near the best site, and most of the shore sees it.
/// With them triangles grow with their distance from the shore.
/// </remarks>
internal static class SteinerPoints
{
    private const int FewVertices = 256;

    /// <summary>In radians. Its multiples spread evenly over all directions.</summary>
    private const double GoldenAngle = 2.4;

    /// <summary>One point in each empty square of a quadtree of the vertices. None is near a segment.</summary>
    public static List<Vec> For(Linework lines, Frame frame, LinkShapes links)
    {
        List<Vec> found = [];
        if (lines.Points.Count > FewVertices)
        {
            // Each point slows the lines of sight that pass it, so large drawings get fewer.
            int leafSize = Math.Clamp(lines.Points.Count / 400, 4, 64);
            double smallest = Tolerances.LeastSteinerSquare * frame.BoundaryTolerance;
            Divide([.. lines.Points], frame.Bounds, leafSize, smallest, found);
        }

        if (links.Lines.Count > 0)
        {
            found.AddRange(BesideLinks(links, frame));
        }

        if (found.Count == 0)
        {
            return found;
        }

        BoxTree tree = new([.. found.Select(Box.Of)]);
        List<int> near = [];
        HashSet<Vec> touching = [];
        foreach (Segment segment in lines.Segments)
        {
            Vec from = lines.Points[segment.From], to = lines.Points[segment.To];
            foreach (int k in tree.Find(Box.Of(from, to).Grown(frame.BoundaryTolerance), near))
            {
                if (found[k].NearestOn(from, to).DistanceTo(found[k]) <= frame.BoundaryTolerance)
                {
                    touching.Add(found[k]);
                }
            }
        }

        found.RemoveAll(touching.Contains);
        return found;
    }

    /// <summary>Every entry is a root, so a triangle that holds many would start with long lists of them.</summary>
    private static IEnumerable<Vec> BesideLinks(LinkShapes links, Frame frame)
    {
        const int VerticesPerPoint = 6;
        Vec[] vertices = [.. links.Lines.SelectMany(line => line.Path).Distinct().Select(frame.ToLocal)];
        Vec aside = Tolerances.LeastSteinerSquare * frame.BoundaryTolerance * Vec.Polar(1);
        return vertices.Length <= FewVertices
            ? []
            : HilbertOrder.Order(vertices).Chunk(VerticesPerPoint).Select(run => vertices[run[0]] + aside).Distinct();
    }

    private static void Divide(Span<Vec> points, Box square, int leafSize, double smallest, List<Vec> found)
    {
        Vec middle = square.Center;
        if (points.IsEmpty)
        {
            // Off the middle, so that the points do not line up with the data or with each other.
            Vec aside = Vec.Polar(1 + (GoldenAngle * found.Count));
            found.Add(middle + (0.1 * square.Diagonal.Size * aside));
        }
        else if (points.Length > leafSize && square.Diagonal.Size > smallest)
        {
            int west = Partition(points, middle, new(1, 0));
            int southWest = Partition(points[..west], middle, new(0, 1));
            int southEast = west + Partition(points[west..], middle, new(0, 1));
            Vec[] corners = square.Corners;
            Divide(points[..southWest], Box.Of(middle, corners[0]), leafSize, smallest, found);
            Divide(points[southWest..west], Box.Of(middle, corners[3]), leafSize, smallest, found);
            Divide(points[west..southEast], Box.Of(middle, corners[1]), leafSize, smallest, found);
            Divide(points[southEast..], Box.Of(middle, corners[2]), leafSize, smallest, found);
        }
    }

    /// <summary>Brings the points that lie before another along an axis to the front, and counts them.</summary>
    private static int Partition(Span<Vec> points, Vec middle, Vec axis)
    {
        int count = 0;
        for (int k = 0; k < points.Length; k++)
        {
            Vec p = points[k];
            (points[k], points[count]) = (points[count], p);
            count += axis.Dot(p - middle) < 0 ? 1 : 0;
        }

        return count;
    }
}
