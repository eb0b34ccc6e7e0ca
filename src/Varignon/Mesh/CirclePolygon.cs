using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Nearly regular polygons, anticlockwise, that stand for a circle and share given points with it.</summary>
internal static class CirclePolygon
{
    public static Vec[] Inscribed(Disc disc, List<Vec> required, int sides, double snap)
    {
        var regular = Enumerable.Range(0, sides).Select(k => disc.Center + (disc.Radius * Direction(k, sides)));
        List<Vec> ring = [];
        foreach (Vec p in required.Concat(regular))
        {
            // A regular corner gives way to a required one close by.
            double leastChord = required.Contains(p)
                ? Tolerances.CoincidenceInSnaps * snap
                : Tolerances.LeastCircleChord * disc.Radius / sides;
            if (!ring.Exists(q => q.DistanceTo(p) <= leastChord))
            {
                ring.Add(p);
            }
        }

        return [.. ring.OrderBy(p => (p - disc.Center).Angle)];
    }

    /// <summary>The inscribed polygon's corners, and between each two the point where their tangents meet.</summary>
    public static Vec[] Circumscribed(Disc disc, List<Vec> required, int sides, double snap)
    {
        Vec[] inscribed = Inscribed(disc, required, sides, snap);
        List<Vec> ring = [];
        for (int k = 0; k < inscribed.Length; k++)
        {
            Vec middle = inscribed[k].Towards(inscribed[(k + 1) % inscribed.Length], 0.5) - disc.Center;
            ring.Add(inscribed[k]);
            ring.Add(disc.Center + (disc.Radius * disc.Radius / middle.Square * middle));
        }

        return [.. ring];
    }

    /// <summary>The unit direction to a regular corner, exact on the axes.</summary>
    private static Vec Direction(int corner, int sides)
    {
        Vec direction = Vec.Polar(Math.Tau * corner / sides);
        bool isOnAxis = 4 * corner % sides == 0;
        return isOnAxis ? new(Math.Round(direction.X), Math.Round(direction.Y)) : direction;
    }
}
