using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate.Polygon;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>Covers a polygon with convex pieces whose interiors together are its own.</summary>
/// <remarks>Triangles are merged while they stay convex, and a rhombus goes over each seam that remains.</remarks>
internal static class ConvexCover
{
    public static Vec[][] Of(Polygon polygon, Func<Coordinate, Vec> transform)
    {
        NtsGeometry mesh = ConstrainedDelaunayTriangulator.Triangulate(polygon);
        List<Vec[]> triangles =
        [
            .. Enumerable.Range(0, mesh.NumGeometries)
                .Select(k => Convex.Hull(mesh.GetGeometryN(k).Coordinates.Select(transform)))
                .Where(corners => corners.Length == 3),
        ];
        List<Vec[]> pieces = [.. triangles], seams = [];
        for (int i = 0; i < triangles.Count; i++)
        {
            foreach (Vec[] other in triangles[..i])
            {
                bool areNeighbours = triangles[i].Intersect(other).Count() == 2;
                if (areNeighbours && !TryMerge(pieces, triangles[i], other))
                {
                    seams.Add(Rhombus(triangles[i], other));
                }
            }
        }

        return [.. pieces, .. seams];
    }

    /// <summary>Puts two triangles in one piece, unless that would not be convex.</summary>
    private static bool TryMerge(List<Vec[]> pieces, Vec[] triangle, Vec[] neighbour)
    {
        Vec[] PieceAt(Vec point) => pieces.MinBy(piece => Convex.Nearest(piece, point).DistanceTo(point))!;
        Vec[] first = PieceAt(Convex.Middle(triangle)), second = PieceAt(Convex.Middle(neighbour));
        if (first == second)
        {
            return true;
        }

        Vec[] hull = Convex.Hull([.. first, .. second]);
        double area = Convex.Area(first) + Convex.Area(second);
        if (Convex.Area(hull) > area * (1 + Tolerances.ConvexMergeArea))
        {
            return false;
        }

        pieces.RemoveAll(piece => piece == first || piece == second);
        pieces.Add(hull);
        return true;
    }

    /// <summary>A rhombus inside two triangles, with their shared edge for a diagonal.</summary>
    private static Vec[] Rhombus(Vec[] triangle, Vec[] neighbour)
    {
        Vec[] shared = [.. triangle.Intersect(neighbour)];
        Vec middle = shared[0].Towards(shared[1], 0.5), across = (shared[1] - shared[0]).Unit.Left;

        // The two nearest sides are the shared edge itself.
        IEnumerable<Plane> sides = Convex.Sides(triangle).Concat(Convex.Sides(neighbour));
        double halfWidth = sides.Select(side => side.At(middle)).Order().ElementAt(2);
        return Convex.Hull([.. shared, middle + (halfWidth * across), middle - (halfWidth * across)]);
    }
}
