using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Bounds;

/// <summary>Where the tangents to a patch leave one circle, going one way round.</summary>
internal sealed class TangentAngleRange
{
    /// <summary>
    /// In radians: well short of half a turn, beyond which the corners' angles would not enclose the rest.
    /// </summary>
    private const double WidestTrusted = 2.5;

    private Patch? patch;
    private Disc disc;
    private int turn;

    /// <summary>The range of the angles.</summary>
    public double Least { get; private set; }

    public double Most { get; private set; }

    /// <summary>The range, less what rounding may have added.</summary>
    public double SureLeast { get; private set; }

    public double SureMost { get; private set; }

    /// <summary>Whether the range is too near half a turn to be trusted.</summary>
    public bool IsWide => Most - Least > WidestTrusted;

    /// <summary>Whether the patch stays out of the circle, so that the leg is convex on it.</summary>
    public bool IsClear { get; private set; }

    public Departure Anchor { get; private set; }

    /// <summary>The anchor's polar angle, on the same turn of the circle as the others.</summary>
    public double Bearing => Polar(Anchor.Angle, Anchor.Length);

    /// <summary>The angle at which the plane under the leg leaves the circle.</summary>
    public double PlaneAngle { get; private set; }

    /// <summary>The most by which that tangent overstates the leg, in radii; see <see cref="ArcLegBounder"/>.</summary>
    public double PlaneExcess { get; private set; }

    public Vec Slope { get; private set; }

    /// <summary>The length of the way from angle 0 to each corner.</summary>
    public double[] Lengths { get; private set; } = [];

    public void Prepare(Disc circle, int way, Patch next)
    {
        if (patch == next && disc == circle)
        {
            return;
        }

        (patch, disc, turn) = (next, circle, way);
        Anchor = Leave(next.Anchor, 0);
        double depth = disc.Depth(Convex.Nearest(next.Corners, disc.Center));
        bool outside = depth <= next.Slack;
        Least = SureLeast = double.MaxValue;
        Most = SureMost = double.MinValue;
        Lengths = new double[next.Corners.Length];
        double leastPolar = double.MaxValue;
        for (int k = 0; k < Lengths.Length; k++)
        {
            Departure departure = Include(next.Corners[k]);
            Lengths[k] = departure.Length;
            leastPolar = Math.Min(leastPolar, Polar(departure.Angle, departure.Length));
        }

        if (!outside)
        {
            foreach (Vec p in new DiscConstraint(disc, DiscConstraintKind.Barrier).Rim(next.Corners, next.Slack))
            {
                Include(p);
            }
        }

        // On the circle the leg's curvature has no limit. A patch that reaches it is better served by a plane that is
        // tight there. That holds only for a patch that is small beside the circle: farther out, the tight plane is at
        // right angles to the way.
        bool small = next.Extent.Diagonal.Size < disc.Radius && Most - Least < 1;
        bool nearRim = -depth < next.Extent.Diagonal.Square / disc.Radius;
        PlaneAngle = small && nearRim ? Bearing : Anchor.Angle;
        Slope = turn * Vec.Polar(turn * PlaneAngle).Left;
        double late = Math.Max(0, PlaneAngle - leastPolar);
        PlaneExcess = late * late * late / 6;
        IsClear = outside && !IsWide;
    }

    /// <summary>Widens the range to hold a point's angle.</summary>
    private Departure Include(Vec p)
    {
        Departure departure = Leave(p, Anchor.Angle);
        Least = Math.Min(Least, departure.Angle);
        Most = Math.Max(Most, departure.Angle);
        SureLeast = Math.Min(SureLeast, departure.Angle + departure.Error);
        SureMost = Math.Max(SureMost, departure.Angle - departure.Error);
        return departure;
    }

    private double Polar(double angle, double length) =>
        angle + Math.Atan2(length - (disc.Radius * angle), disc.Radius);

    /// <summary>How the way to a point leaves the circle, within half a turn of a given angle.</summary>
    private Departure Leave(Vec p, double near)
    {
        Vec to = p - disc.Center;
        double length = CircleTracer.TangentLength(to.Length, disc.Radius, patch!.Rounding);
        double angle = near + Math.IEEERemainder((turn * to.Angle) - Math.Atan2(length, disc.Radius) - near, Math.Tau);
        double shortTangentError = Math.Min(Tolerances.ShortTangentAngleRounding, 2 * patch.Rounding / length);
        return new(angle, (disc.Radius * angle) + length, Tolerances.TangentAngleRounding + shortTangentError);
    }

    /// <param name="Angle">Where the way to a point leaves the circle.</param>
    /// <param name="Length">The way's length from angle 0.</param>
    /// <param name="Error">What rounding may have done to the angle.</param>
    internal readonly record struct Departure(double Angle, double Length, double Error);
}
