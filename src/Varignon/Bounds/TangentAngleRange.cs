using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Bounds;

/// <summary>Where the tangents to a patch leave one circle, going one way round.</summary>
internal sealed class TangentAngleRange
{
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
    public bool IsWide => Most - Least > 2.5;

    /// <summary>Whether the patch stays out of the circle, so that the leg is convex on it.</summary>
    public bool IsClear { get; private set; }

    public (double Angle, double Length, double Play) Anchor { get; private set; }

    /// <summary>The anchor's polar angle, on the same turn of the circle as the others.</summary>
    public double Bearing => Polar(Anchor.Angle, Anchor.Length);

    /// <summary>The angle at which the plane under the leg leaves the circle.</summary>
    public double Touch { get; private set; }

    /// <summary>By how much that is later than the polar angle of some point of the patch.</summary>
    public double Late { get; private set; }

    public Vec Slope { get; private set; }

    public double[] Lengths { get; private set; } = [];

    public void Prepare(Disc circle, int way, Patch next)
    {
        if (patch == next && disc == circle)
        {
            return;
        }

        (patch, disc, turn) = (next, circle, way);
        Anchor = Leave(next.Anchor, 0);
        double depth = disc.Depth(Convex.Nearest(next.Corners, disc.Center)), first = double.MaxValue;
        IsClear = depth <= next.Slack;
        (Least, Most, SureLeast, SureMost) = (double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);
        Lengths = new double[next.Corners.Length];
        List<Vec> rim = IsClear ? [] : new DiscConstraint(disc, DiscConstraintKind.Barrier).Rim(next.Corners, next.Slack);
        for (int k = 0; k < Lengths.Length + rim.Count; k++)
        {
            var (angle, length, play) = Leave(k < Lengths.Length ? next.Corners[k] : rim[k - Lengths.Length], Anchor.Angle);
            (Least, Most, SureLeast, SureMost) = (Math.Min(Least, angle), Math.Max(Most, angle), Math.Min(SureLeast, angle + play), Math.Max(SureMost, angle - play));
            if (k < Lengths.Length)
            {
                (Lengths[k], first) = (length, Math.Min(first, Polar(angle, length)));
            }
        }

        // On the circle the leg's curvature has no limit. A patch that reaches it is better served by a plane that is tight there.
        // That holds only for a patch that is small beside the circle: farther out, the tight plane is at right angles to the way.
        bool hugs = next.Extent.Diagonal.Size < disc.Radius && -depth < next.Extent.Diagonal.Square / disc.Radius;
        Touch = Most - Least < 1 && hugs ? Bearing : Anchor.Angle;
        (Slope, Late, IsClear) = (turn * Vec.Polar(turn * Touch).Left, Math.Max(0, Touch - first), IsClear && !IsWide);
    }

    private double Polar(double angle, double length) => angle + Math.Atan2(length - (disc.Radius * angle), disc.Radius);

    /// <summary>The angle at which the way to a point leaves the circle, the way's length from angle 0, and the angle's uncertainty.</summary>
    private (double Angle, double Length, double Play) Leave(Vec p, double near)
    {
        Vec to = p - disc.Center;
        double length = CircleTracer.TangentLength(to.Length, disc.Radius, patch!.Rounding);
        double angle = near + Math.IEEERemainder((turn * to.Angle) - Math.Atan2(length, disc.Radius) - near, Math.Tau);
        return (angle, (disc.Radius * angle) + length, 1e-13 + Math.Min(1e-7, 2 * patch.Rounding / length));
    }
}
