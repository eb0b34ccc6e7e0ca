using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>A triangle, with the cost of going from each corner to each other.</summary>
internal readonly struct TriangleCosts
{
    public readonly Vec A, B, C;
    private readonly int a, b, c;
    private readonly double ab, ba, bc, cb, ca, ac;
    private readonly Triangulation mesh;
    private readonly Gauge gauge;
    private readonly int triangle;

    public TriangleCosts(FreeSpace space, CandidateTriangle candidate, Gauge gauge)
    {
        (mesh, this.gauge, triangle) = (space.Mesh, gauge, candidate.Triangle);
        (A, a) = candidate.A;
        (B, b) = candidate.B;
        (C, c) = candidate.C;
        double detour = space.Circles.ArcsIn(candidate.Triangle).Length > 0 ? CircleBarriers.ArcDetour : 1;
        ab = detour * gauge.Length(B - A);
        bc = detour * gauge.Length(C - B);
        ca = detour * gauge.Length(A - C);
        ba = gauge.IsSymmetric ? ab : gauge.Length(A - B);
        cb = gauge.IsSymmetric ? bc : gauge.Length(B - C);
        ac = gauge.IsSymmetric ? ca : gauge.Length(C - A);
    }

    /// <summary>
    /// A convex function over the distance to a landmark, at the corners: the way through the best corner.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double, double, double) ToLandmark(double[] fromVertices)
    {
        double fromA = fromVertices[a], fromB = fromVertices[b], fromC = fromVertices[c];
        double viaA = (3 * fromA) + ba + ca, viaB = (3 * fromB) + ab + cb, viaC = (3 * fromC) + ac + bc;
        if (viaA <= viaB && viaA <= viaC)
        {
            return (fromA, fromA + ba, fromA + ca);
        }

        return viaB <= viaC ? (fromB + ab, fromB, fromB + cb) : (fromC + ac, fromC + bc, fromC);
    }

    /// <summary>The same, or by way of the point at which a corner's path leaves the mesh's triangle.</summary>
    /// <remarks>
    /// The way through a corner is too long by about the triangle's size. That point is in sight of all the triangle
    /// too, and farther off, so the excess shrinks with the square of the size.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (double, double, double) ToLandmark(VertexPaths paths)
    {
        (double A, double B, double C) best = ToLandmark(paths.Distances);
        if (paths.FirstBends.Length > 0)
        {
            TryPathOf(a, A, paths, ref best);
            TryPathOf(b, B, paths, ref best);
            TryPathOf(c, C, paths, ref best);
        }

        return best;
    }

    private void TryPathOf(int vertex, Vec from, VertexPaths paths, ref (double A, double B, double C) best)
    {
        if (paths.FirstBend(vertex) is not { } bend)
        {
            return;
        }

        double share = 1;
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            Vec side = mesh.End(edge) - mesh.Start(edge);
            double inside = Math.Max(0, side.Cross(from - mesh.Start(edge))), outwards = side.Cross(from - bend);
            share = outwards * share > inside ? inside / outwards : share;
        }

        Vec exit = from.Towards(bend, share);
        double onward = paths.Distances[vertex] - gauge.Length(exit - from);
        double viaA = onward + gauge.Length(exit - A), viaB = onward + gauge.Length(exit - B);
        double viaC = onward + gauge.Length(exit - C);
        if (viaA + viaB + viaC < best.A + best.B + best.C)
        {
            best = (viaA, viaB, viaC);
        }
    }
}
