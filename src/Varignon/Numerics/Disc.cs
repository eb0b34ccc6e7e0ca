namespace Varignon.Numerics;

/// <summary>A circle and its inside.</summary>
internal readonly record struct Disc(Vec Center, double Radius)
{
    public Box Extent => Box.Of(Center).Grown(Radius);

    /// <summary>How far a point is inside; negative outside.</summary>
    public double Depth(Vec p) => Radius - Center.DistanceTo(p);

    public double Depth(Vec a, Vec b) => Depth(Center.NearestOn(a, b));

    public Vec At(double angle) => Center + (Radius * Vec.Polar(angle));

    public Vec Nearest(Vec p) => p == Center ? At(0) : Center + (Radius * (p - Center).Unit);

    /// <summary>Adds the points where a segment crosses the circle, or touches it to within <paramref name="slack"/>, from a to b.</summary>
    public void Meet(Vec a, Vec b, double slack, List<Vec> points)
    {
        double length = a.DistanceTo(b);
        Vec along = (b - a) / length;
        double foot = along.Dot(Center - a), off = Math.Abs(along.Cross(Center - a));
        if (!(off <= Radius + slack))
        {
            return;
        }

        double half = off >= Radius - slack ? 0 : Math.Sqrt((Radius - off) * (Radius + off));
        if (foot - half > 0 && foot - half < length)
        {
            points.Add(a + ((foot - half) * along));
        }

        if (half > 0 && foot + half > 0 && foot + half < length)
        {
            points.Add(a + ((foot + half) * along));
        }
    }

    /// <summary>Adds the points where two circles cross, or touch to within <paramref name="slack"/>.</summary>
    public void Meet(Disc other, double slack, List<Vec> points)
    {
        double apart = Center.DistanceTo(other.Center), outer = Radius + other.Radius, inner = Math.Abs(Radius - other.Radius);
        if (apart <= slack || apart > outer + slack || apart < inner - slack)
        {
            return;
        }

        Vec along = (other.Center - Center) / apart;
        double foot = (apart + ((Radius - other.Radius) * outer / apart)) / 2;
        if (apart >= outer - slack || apart <= inner + slack)
        {
            points.Add(Center + (Math.CopySign(Radius, foot) * along));
            return;
        }

        double half = Math.Sqrt(Math.Max(0, (Radius - foot) * (Radius + foot)));
        points.Add(Center + (foot * along) + (half * along.Left));
        points.Add(Center + (foot * along) + (half * along.Right));
    }
}

/// <summary>A free piece of a round barrier's boundary, anticlockwise, over one chord of the polygon that stands in the mesh.</summary>
/// <param name="Disc">The barrier.</param>
/// <param name="Start">The polar angle of its first end.</param>
/// <param name="Extent">The angle that it spans.</param>
/// <param name="StartWedge">The wedge at its first end.</param>
/// <param name="EndWedge">The wedge at its second end.</param>
/// <param name="Triangles">The triangles into which it bulges.</param>
internal sealed record Arc(Disc Disc, double Start, double Extent, int StartWedge, int EndWedge, int[] Triangles)
{
    /// <summary>The angle from the first end to a point's direction, taken on the turn nearest to the arc.</summary>
    public double AngleOf(Vec p) => Math.IEEERemainder((p - Disc.Center).Angle - Start - (Extent / 2), Math.Tau) + (Extent / 2);

    public Vec At(double angle) => Disc.At(Start + angle);

    public Vec Nearest(Vec p) => At(Math.Clamp(AngleOf(p), 0, Extent));
}
