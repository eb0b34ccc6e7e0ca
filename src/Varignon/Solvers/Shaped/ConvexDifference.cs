using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>Takes open convex sets away from a closed one, by binary space partition.</summary>
internal static class ConvexDifference
{
    /// <summary>The closed convex pieces that remain. They may be segments and points.</summary>
    /// <param name="whole">The closed set's corners.</param>
    /// <param name="removed">Each open set's sides, positive inside.</param>
    /// <param name="slack">A piece that enters a set by no more than this is outside it.</param>
    public static List<Vec[]> Subtract(Vec[] whole, List<Plane[]> removed, double slack)
    {
        List<Vec[]> remaining = [];
        Stack<(Vec[] Shape, List<Plane[]> Removed)> open = new([(whole, removed)]);
        while (open.TryPop(out var next))
        {
            List<Plane[]> overlapping = [];
            (Plane[]? Sides, double Area) largest = (null, -1);
            foreach (Plane[] sides in next.Removed)
            {
                Vec[] shared = Convex.Clip(next.Shape, sides, slack);
                if (shared.Length > 0 && Array.TrueForAll(sides, side => side.Over(shared).Most > slack))
                {
                    overlapping.Add(sides);
                    double area = Convex.Area(shared);
                    largest = area > largest.Area ? (sides, area) : largest;
                }
            }

            if (largest.Sides is null)
            {
                remaining.Add(next.Shape);
                continue;
            }

            overlapping.Remove(largest.Sides);
            Vec[] rest = next.Shape;
            foreach (Plane side in largest.Sides)
            {
                if (Convex.Clip(rest, -side, slack) is { Length: > 0 } outside)
                {
                    open.Push((outside, overlapping));
                }

                rest = Convex.Clip(rest, side, slack);
            }
        }

        return remaining;
    }
}
