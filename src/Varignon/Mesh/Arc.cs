using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>A free piece of a round barrier's boundary, anticlockwise, over one chord of its polygon.</summary>
/// <param name="Disc">The barrier.</param>
/// <param name="Start">The polar angle of its first end.</param>
/// <param name="Extent">The angle that it spans.</param>
/// <param name="StartWedge">The wedge at its first end.</param>
/// <param name="EndWedge">The wedge at its second end.</param>
/// <param name="Triangles">The triangles into which it bulges.</param>
internal sealed record Arc(Disc Disc, double Start, double Extent, int StartWedge, int EndWedge, int[] Triangles)
{
    /// <summary>The angle from the first end to a point's direction, taken on the turn nearest to the arc.</summary>
    public double AngleOf(Vec p) => AngleOf((p - Disc.Center).Angle);

    /// <summary>The same for a polar angle.</summary>
    public double AngleOf(double polar)
    {
        double fromMiddle = polar - Start - (Extent / 2);
        return fromMiddle - (Math.Tau * Math.Round(fromMiddle / Math.Tau)) + (Extent / 2);
    }

    public Vec At(double angle) => Disc.At(Start + angle);

    public Vec Nearest(Vec p) => At(Math.Clamp(AngleOf(p), 0, Extent));
}
