namespace Varignon.Numerics;

/// <summary>Closed convex sets as their corners, anticlockwise: polygons, segments, points or nothing.</summary>
internal static class Convex
{
    /// <summary>The part where a function is not negative, by Sutherland–Hodgman clipping.</summary>
    /// <remarks>Corners within <paramref name="slack"/> of zero count as zero, so a mere touch is kept.</remarks>
    public static Vec[] Clip(Vec[] shape, in Plane keep, double slack)
    {
        Span<Vec> kept = shape.Length < 32 ? stackalloc Vec[shape.Length + 2] : new Vec[2 * shape.Length];
        int count = 0;
        bool cut = false;
        for (int k = 0; k < shape.Length; k++)
        {
            Vec a = shape[k], b = shape[k + 1 == shape.Length ? 0 : k + 1];
            double here = keep.At(a), there = keep.At(b);
            cut |= here < -slack;
            if (here >= -slack && count < kept.Length)
            {
                kept[count++] = a;
            }

            // A segment's second edge is its first again, and must not add the crossing twice.
            bool crosses = (here > slack && there < -slack) || (here < -slack && there > slack);
            if (crosses && (shape.Length > 2 || k == 0) && count < kept.Length)
            {
                Vec p = Math.Abs(here) < Math.Abs(there)
                    ? a.Towards(b, here / (here - there))
                    : b.Towards(a, there / (there - here));

                // On a line along an axis, one coordinate is known exactly.
                kept[count++] = new(
                    keep.Slope.Y == 0 ? keep.Origin.X - (keep.Value / keep.Slope.X) : p.X,
                    keep.Slope.X == 0 ? keep.Origin.Y - (keep.Value / keep.Slope.Y) : p.Y);
            }
        }

        return cut ? kept[..count].ToArray() : shape;
    }

    public static Vec[] Clip(Vec[] shape, Plane[] sides, double slack)
    {
        foreach (Plane side in sides)
        {
            shape = Clip(shape, side, slack);
        }

        return shape;
    }

    /// <summary>The distance from each edge's line, positive inside.</summary>
    public static Plane[] Sides(Vec[] polygon) =>
        [.. polygon.Select((p, k) => Plane.LeftOf(p, polygon[(k + 1) % polygon.Length] - p))];

    public static Vec Middle(ReadOnlySpan<Vec> shape)
    {
        Vec sum = default;
        foreach (Vec p in shape)
        {
            sum += p - shape[0];
        }

        return shape[0] + (sum / shape.Length);
    }

    /// <summary>Twice the area.</summary>
    public static double Area(ReadOnlySpan<Vec> shape)
    {
        double area = 0;
        for (int k = 2; k < shape.Length; k++)
        {
            area += (shape[k - 1] - shape[0]).Cross(shape[k] - shape[0]);
        }

        return area;
    }

    /// <summary>The shape's nearest point: the given one if it is inside.</summary>
    public static Vec Nearest(ReadOnlySpan<Vec> shape, Vec p)
    {
        Vec nearest = shape[0];
        bool inside = shape.Length > 2 && Box.Of(shape).Holds(p);
        for (int k = 0; k < shape.Length; k++)
        {
            Vec a = shape[k], b = shape[(k + 1) % shape.Length], foot = p.NearestOn(a, b);
            inside &= (b - a).Cross(p - a) >= 0;
            nearest = (foot - p).Square < (nearest - p).Square ? foot : nearest;
        }

        return inside ? p : nearest;
    }

    /// <summary>The corners of the smallest convex set round some points, by the monotone chain.</summary>
    public static Vec[] Hull(IEnumerable<Vec> points)
    {
        Vec[] sorted = [.. points.Distinct()];
        Array.Sort(sorted, (a, b) => a.X != b.X ? a.X.CompareTo(b.X) : a.Y.CompareTo(b.Y));
        List<Vec> hull = [];
        for (int pass = 0; pass < 2 && sorted.Length > 2; pass++, Array.Reverse(sorted))
        {
            int start = hull.Count;
            foreach (Vec p in sorted)
            {
                while (hull.Count >= start + 2 && Predicates.Side(hull[^2], hull[^1], p) <= 0)
                {
                    hull.RemoveAt(hull.Count - 1);
                }

                hull.Add(p);
            }

            hull.RemoveAt(hull.Count - 1);
        }

        return sorted.Length > 2 ? [.. hull] : sorted;
    }

    /// <summary>An anticlockwise triangle, with its sides moved most of the way in to some of its points.</summary>
    /// <remarks>A thin one is left as it is, since rounding would move its corners far.</remarks>
    public static Vec[] ShrunkTo(Vec[] triangle, Vec[] points)
    {
        const double ShareOfTheWay = 0.99, LeastAreaInSquares = 0.01;
        double area = (triangle[1] - triangle[0]).Cross(triangle[2] - triangle[0]);
        if (area <= LeastAreaInSquares * Box.Of(triangle).Diagonal.Square)
        {
            return triangle;
        }

        // The least barycentric coordinate that the points have for each corner.
        var least = new double[3];
        for (int k = 0; k < 3; k++)
        {
            Vec from = triangle[(k + 1) % 3], side = triangle[(k + 2) % 3] - from;
            least[k] = ShareOfTheWay * Math.Max(0, points.Min(p => side.Cross(p - from)) / area);
        }

        Vec Corner(Vec old) => old
            + (least[0] * (triangle[0] - old)) + (least[1] * (triangle[1] - old)) + (least[2] * (triangle[2] - old));
        return Array.ConvertAll(triangle, Corner);
    }
}
