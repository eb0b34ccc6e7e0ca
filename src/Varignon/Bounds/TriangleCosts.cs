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

    public TriangleCosts(FreeSpace space, CandidateTriangle candidate, Gauge gauge)
    {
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
}
