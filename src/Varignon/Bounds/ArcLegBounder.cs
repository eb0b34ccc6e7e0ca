using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>Measures last legs that follow a circle, remembering where on it the tangents to the current patch start.</summary>
/// <remarks>
/// Leaving at angle a and going straight to y gives radius · a + tangent(a) · (y − center), which is affine in y. It equals the true
/// length when a is y's own angle, and exceeds it by at most radius · e³ / 6 when a is later than y's polar angle by e. That gives the plane under the leg.
/// </remarks>
internal sealed class ArcLegBounder
{
    private readonly TangentAngleRange[] spreads = [new(), new()];

    /// <summary>Fills in a leg, or returns false if the wrap reaches nothing of the patch.</summary>
    public bool Measure(ArcLeg arcLeg, Patch patch, bool trusted, ref Leg leg, Span<double> under, Span<double> exact, ref bool whole, ref bool anchored)
    {
        TangentAngleRange angles = spreads[arcLeg.Turn > 0 ? 1 : 0];
        angles.Prepare(arcLeg.Disc, arcLeg.Turn, patch);

        // The wrap's angles, on the same turn of the circle as the patch's.
        double shift = Math.Tau * Math.Round((angles.Least + angles.Most - arcLeg.From - arcLeg.To) / (2 * Math.Tau));
        double from = arcLeg.From + shift, to = arcLeg.To + shift, radius = arcLeg.Disc.Radius, before = arcLeg.LengthBefore - (radius * (arcLeg.Start + shift));
        bool inside = trusted || (angles.SureLeast >= from && angles.SureMost <= to);
        if (!inside && !angles.IsWide && (angles.Most < from || angles.Least > to))
        {
            return false;
        }

        whole &= inside && (trusted || angles.IsClear);
        anchored &= inside || (angles.Anchor.Angle + angles.Anchor.Play >= from && angles.Anchor.Angle - angles.Anchor.Play <= to);
        double angle = angles.IsWide ? from : angles.Touch, late = angles.IsWide ? 0 : angles.Late;
        leg.Slope = angles.IsWide ? arcLeg.Turn * Vec.Polar(arcLeg.Turn * angle).Left : angles.Slope;

        // An anchor that is let in just before the wrap's start is that far from it, not that much nearer.
        leg.AtAnchor = Math.Max(before + angles.Anchor.Length, (2 * arcLeg.LengthBefore) - before - angles.Anchor.Length);
        for (int k = 0; k < under.Length; k++)
        {
            under[k] = before + (radius * (angle - (late * late * late / 6))) + leg.Slope.Dot(patch.Corners[k] - arcLeg.Disc.Center);
            leg.Total += exact[k] = before + angles.Lengths[k];
        }

        return true;
    }
}
