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

    /// <summary>Adds, from a to b, where a segment crosses the circle or touches it to within the slack.</summary>
    public void Meet(Vec a, Vec b, double slack, List<Vec> points)
    {
        double length = a.DistanceTo(b);
        Vec along = (b - a) / length;
        double foot = along.Dot(Center - a), off = Math.Abs(along.Cross(Center - a));
        if (!(off <= Radius + slack))
        {
            return;
        }

        double halfChord = off >= Radius - slack ? 0 : Math.Sqrt((Radius - off) * (Radius + off));
        if (foot - halfChord > 0 && foot - halfChord < length)
        {
            points.Add(a + ((foot - halfChord) * along));
        }

        if (halfChord > 0 && foot + halfChord > 0 && foot + halfChord < length)
        {
            points.Add(a + ((foot + halfChord) * along));
        }
    }

    /// <summary>Adds the points where two circles cross, or touch to within <paramref name="slack"/>.</summary>
    public void Meet(Disc other, double slack, List<Vec> points)
    {
        double apart = Center.DistanceTo(other.Center);
        double outer = Radius + other.Radius;
        double inner = Math.Abs(Radius - other.Radius);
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

        double halfChord = Math.Sqrt(Math.Max(0, (Radius - foot) * (Radius + foot)));
        points.Add(Center + (foot * along) + (halfChord * along.Left));
        points.Add(Center + (foot * along) + (halfChord * along.Right));
    }
}
