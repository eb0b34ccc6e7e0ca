using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Free vertices for the open ground beside finely drawn outlines.</summary>
/// <remarks>
/// Without them each short edge of a smooth shore makes a sliver that reaches far out. No bound rules out a sliver that starts near the
/// best site, and most of the shore sees it. With them triangles grow with their distance from the shore.
/// </remarks>
internal static class SteinerPoints
{
    private const int FewVertices = 256;

    /// <summary>One point in each empty square of a quadtree that divides crowds of vertices. None is near a segment.</summary>
    public static List<Vec> For(Linework lines, Frame frame)
    {
        List<Vec> found = [];
        if (lines.Points.Count > FewVertices)
        {
            // Each spacer slows the lines of sight that pass it, so large drawings get fewer.
            Divide([.. lines.Points], frame.Bounds, Math.Clamp(lines.Points.Count / 400, 4, 64), 1e3 * frame.BoundaryTolerance, found);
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

    private static void Divide(Span<Vec> points, Box square, int crowd, double smallest, List<Vec> found)
    {
        Vec middle = square.Center;
        if (points.IsEmpty)
        {
            // Off the middle, so that spacers do not line up with the data or with each other.
            found.Add(middle + (0.1 * square.Diagonal.Size * Vec.Polar(1 + (2.4 * found.Count))));
        }
        else if (points.Length > crowd && square.Diagonal.Size > smallest)
        {
            int west = Gather(points, middle, new(1, 0)), southWest = Gather(points[..west], middle, new(0, 1)), southEast = west + Gather(points[west..], middle, new(0, 1));
            Divide(points[..southWest], new(square.MinX, square.MinY, middle.X, middle.Y), crowd, smallest, found);
            Divide(points[southWest..west], new(square.MinX, middle.Y, middle.X, square.MaxY), crowd, smallest, found);
            Divide(points[west..southEast], new(middle.X, square.MinY, square.MaxX, middle.Y), crowd, smallest, found);
            Divide(points[southEast..], new(middle.X, middle.Y, square.MaxX, square.MaxY), crowd, smallest, found);
        }
    }

    /// <summary>Brings the points that lie before another along an axis to the front, and counts them.</summary>
    private static int Gather(Span<Vec> points, Vec middle, Vec axis)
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
