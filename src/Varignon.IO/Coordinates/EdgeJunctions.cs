using NetTopologySuite.Geometries;

namespace Varignon.IO.Coordinates;

/// <summary>Finds the points that lie on an edge, such as the end of a wall that meets another.</summary>
/// <remarks>
/// A projection bends edges, and would open a gap at such a point unless it is made a corner of the edge first.
/// </remarks>
internal sealed class EdgeJunctions
{
    private readonly double[] xs, ys;

    public EdgeJunctions(IEnumerable<Position> points)
    {
        Position[] all = [.. points];
        (xs, ys) = (new double[all.Length], new double[all.Length]);
        for (int k = 0; k < all.Length; k++)
        {
            (xs[k], ys[k]) = all[k];
        }

        Array.Sort(xs, ys);
    }

    /// <summary>The path with every point that is on one of its edges, to within rounding, as a corner.</summary>
    public List<Position> Insert(Coordinate[] path)
    {
        List<Position> corners = [path[0].ToPosition()];
        for (int k = 1; k < path.Length; k++)
        {
            Position a = path[k - 1].ToPosition(), b = path[k].ToPosition();
            if (Between(a, b) is { } found)
            {
                corners.AddRange(found.Distinct().OrderBy(p => p.DistanceTo(a)));
            }

            corners.Add(b);
        }

        return corners;
    }

    private List<Position>? Between(Position a, Position b)
    {
        double left = Math.Min(a.X, b.X), right = Math.Max(a.X, b.X);
        double bottom = Math.Min(a.Y, b.Y), top = Math.Max(a.Y, b.Y);
        const double Rounding = 1e-15; // A few units in the last place of each coordinate.
        double dx = b.X - a.X, dy = b.Y - a.Y;
        double magnitude = Math.Abs(left) + Math.Abs(right) + Math.Abs(bottom) + Math.Abs(top);
        double slack = Rounding * magnitude * (Math.Abs(dx) + Math.Abs(dy));
        int first = 0;
        for (int past = xs.Length; first < past;)
        {
            int middle = (first + past) / 2;
            (first, past) = xs[middle] < left ? (middle + 1, past) : (first, middle);
        }

        List<Position>? found = null;
        for (int k = first; k < xs.Length && xs[k] <= right; k++)
        {
            Position p = new(xs[k], ys[k]);
            bool inBox = p.Y >= bottom && p.Y <= top;
            if (inBox && Math.Abs((dx * (p.Y - a.Y)) - (dy * (p.X - a.X))) <= slack && p != a && p != b)
            {
                (found ??= []).Add(p);
            }
        }

        return found;
    }
}
