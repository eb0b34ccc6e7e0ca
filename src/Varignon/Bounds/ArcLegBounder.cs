using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>Measures last legs that follow a circle, remembering where the tangents to the patch leave it.</summary>
/// <remarks>
/// Leaving at angle a and going straight to y gives radius · a + tangent(a) · (y − center), which is affine in y. It
/// equals the true length when a is y's own angle, and exceeds it by at most radius · e³ / 6 when a is later than y's
/// polar angle by e. That gives the plane under the leg.
/// </remarks>
internal sealed class ArcLegBounder
{
    private readonly TangentAngleRange clockwise = new(), anticlockwise = new();

    /// <summary>Fills in a leg, or returns false if it reaches nothing of the patch.</summary>
    /// <param name="arcLeg">The leg's way round the circle.</param>
    /// <param name="patch">Where it ends.</param>
    /// <param name="trusted">Whether it is known to reach the whole patch.</param>
    /// <param name="leg">Receives its costs and slope.</param>
    /// <param name="under">Receives the plane under it, at the corners.</param>
    /// <param name="exact">Receives its lengths to the corners.</param>
    /// <param name="seesAll">Cleared unless it reaches the whole patch.</param>
    /// <param name="seesAnchor">Cleared unless it reaches the anchor.</param>
    public bool Measure(
        ArcLeg arcLeg,
        Patch patch,
        bool trusted,
        ref Leg leg,
        Span<double> under,
        Span<double> exact,
        ref bool seesAll,
        ref bool seesAnchor)
    {
        TangentAngleRange angles = arcLeg.Turn > 0 ? anticlockwise : clockwise;
        angles.Prepare(arcLeg.Disc, arcLeg.Turn, patch);

        // The leg's angles, on the same turn of the circle as the patch's.
        double shift = Math.Tau * Math.Round((angles.Least + angles.Most - arcLeg.From - arcLeg.To) / (2 * Math.Tau));
        double from = arcLeg.From + shift, to = arcLeg.To + shift;
        bool inside = trusted || (angles.SureLeast >= from && angles.SureMost <= to);
        if (!inside && !angles.IsWide && (angles.Most < from || angles.Least > to))
        {
            return false;
        }

        var (anchorAngle, anchorLength, anchorError) = angles.Anchor;
        seesAll &= inside && (trusted || angles.IsClear);
        seesAnchor &= inside || (anchorAngle + anchorError >= from && anchorAngle - anchorError <= to);

        // An anchor that is let in just before the arc's start is that far from it, not that much nearer.
        double radius = arcLeg.Disc.Radius;
        double atAngleZero = arcLeg.LengthBefore - (radius * (arcLeg.Start + shift));
        leg.AtAnchor = Math.Max(atAngleZero + anchorLength, (2 * arcLeg.LengthBefore) - atAngleZero - anchorLength);

        double angle = angles.IsWide ? from : angles.PlaneAngle;
        double excess = angles.IsWide ? 0 : angles.PlaneExcess;
        double atCenter = atAngleZero + (radius * (angle - excess));
        leg.Slope = angles.IsWide ? arcLeg.Turn * Vec.Polar(arcLeg.Turn * angle).Left : angles.Slope;
        for (int k = 0; k < under.Length; k++)
        {
            under[k] = atCenter + leg.Slope.Dot(patch.Corners[k] - arcLeg.Disc.Center);
            exact[k] = atAngleZero + angles.Lengths[k];
            leg.Total += exact[k];
        }

        return true;
    }
}
