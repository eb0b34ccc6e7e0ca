using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>Up to eight cones that no circle touches, each in the lane of its origin.</summary>
/// <remarks>A vectorised twin of <see cref="Legs.Measure"/> under the Euclidean gauge.</remarks>
internal struct StraightCones
{
    private Lanes x, y, rightX, rightY, leftX, leftY;

    /// <summary>Zero in the lanes that hold a cone, and infinity in the others.</summary>
    private Lanes before;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Clear() => before = Lanes.All(double.PositiveInfinity);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Set(int lane, in VisibilityCone cone)
    {
        Lanes.At(ref x, lane) = cone.At.X;
        Lanes.At(ref y, lane) = cone.At.Y;
        Lanes.At(ref rightX, lane) = cone.Right.X;
        Lanes.At(ref rightY, lane) = cone.Right.Y;
        Lanes.At(ref leftX, lane) = cone.Left.X;
        Lanes.At(ref leftY, lane) = cone.Left.Y;
        Lanes.At(ref before, lane) = 0;
    }

    /// <summary>Lowers the terms' values to those of the cones that reach a triangle.</summary>
    /// <param name="corners">The triangle.</param>
    /// <param name="anchor">Where the tangent planes touch.</param>
    /// <param name="rounding">The triangle's <see cref="Instances.Patch.Rounding"/>.</param>
    /// <param name="values">The least planes at the corners, and the least legs at the anchor.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public readonly void Lower(Vec[] corners, Vec anchor, double rounding, ref TriangleValues values)
    {
        Lanes never = Lanes.All(double.PositiveInfinity), outside = Lanes.All(-rounding);
        Lanes east = Lanes.All(anchor.X) - x, north = Lanes.All(anchor.Y) - y;
        Lanes length = ((east * east) + (north * north)).Sqrt();
        Lanes missesAnchor = Lanes.Less(Lanes.Min(PastRight(anchor), PastLeft(anchor)), outside);
        values.AtAnchor = Lanes.Min(values.AtAnchor, missesAnchor.Choose(never, before + length));

        Vec a = corners[0], b = corners[1], c = corners[2];
        Lanes hidden = Hides(PastRight(a), PastRight(b), PastRight(c), rounding)
            | Hides(PastLeft(a), PastLeft(b), PastLeft(c), rounding);
        Lanes start = hidden.Choose(never, before);

        // The tiny addend gives an origin at the anchor itself no slope, and changes no other.
        Lanes inverse = Lanes.All(1) / (length + Lanes.All(Tolerances.VanishingDistance));
        Lanes slopeX = east * inverse, slopeY = north * inverse;
        values.A = Lanes.Min(values.A, start + Along(slopeX, slopeY, a));
        values.B = Lanes.Min(values.B, start + Along(slopeX, slopeY, b));
        values.C = Lanes.Min(values.C, start + Along(slopeX, slopeY, c));
    }

    /// <summary>A mask of the sides that leave out some of the triangle, and let in no more than its edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Hides(in Lanes a, in Lanes b, in Lanes c, double rounding)
    {
        Lanes least = Lanes.Min(a, Lanes.Min(b, c)), most = Lanes.Max(a, Lanes.Max(b, c));
        return Lanes.Less(least, Lanes.All(-rounding))
            & Lanes.Less(most, Lanes.All(rounding * Tolerances.GrazingInRoundings));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Lanes PastRight(Vec p) => (rightX * (Lanes.All(p.Y) - y)) - (rightY * (Lanes.All(p.X) - x));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Lanes PastLeft(Vec p) => (leftY * (Lanes.All(p.X) - x)) - (leftX * (Lanes.All(p.Y) - y));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Lanes Along(in Lanes slopeX, in Lanes slopeY, Vec p) =>
        (slopeX * (Lanes.All(p.X) - x)) + (slopeY * (Lanes.All(p.Y) - y));
}

/// <summary>Eight terms at the corners of a triangle, and at its anchor.</summary>
internal struct TriangleValues
{
    public Lanes A, B, C, AtAnchor;
}
