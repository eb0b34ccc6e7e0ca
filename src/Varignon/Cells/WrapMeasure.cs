using Varignon.Space;

namespace Varignon.Cells;

/// <summary>Measures last legs that follow a circle, remembering where on it the tangents to the current patch start.</summary>
/// <remarks>
/// Leaving at angle a and going straight to y gives radius · a + tangent(a) · (y − center), which is affine in y. It equals the true
/// length when a is y's own angle, and exceeds it by at most radius · e³ / 6 when a is later than y's polar angle by e. That gives the plane under the leg.
/// </remarks>
internal sealed class WrapMeasure
{
    private readonly Spread[] spreads = [new(), new()];

    /// <summary>Fills in a leg, or returns false if the wrap reaches nothing of the patch.</summary>
    public bool Measure(Wrap wrap, Patch patch, bool trusted, ref Leg leg, Span<double> under, Span<double> exact, ref bool whole, ref bool anchored)
    {
        Spread spread = spreads[wrap.Turn > 0 ? 1 : 0];
        spread.Prepare(wrap.Disc, wrap.Turn, patch);

        // The wrap's angles, on the same turn of the circle as the patch's.
        double shift = Math.Tau * Math.Round((spread.Least + spread.Most - wrap.From - wrap.To) / (2 * Math.Tau));
        double from = wrap.From + shift, to = wrap.To + shift, radius = wrap.Disc.Radius, before = wrap.Lead - (radius * (wrap.Start + shift));
        bool inside = trusted || (spread.SureLeast >= from && spread.SureMost <= to);
        if (!inside && !spread.IsWide && (spread.Most < from || spread.Least > to))
        {
            return false;
        }

        whole &= inside && (trusted || spread.IsClear);
        anchored &= inside || (spread.Anchor.Angle + spread.Anchor.Play >= from && spread.Anchor.Angle - spread.Anchor.Play <= to);
        double angle = spread.IsWide ? from : spread.Touch, late = spread.IsWide ? 0 : spread.Late;
        leg.Slope = spread.IsWide ? wrap.Turn * Vec.Polar(wrap.Turn * angle).Left : spread.Slope;

        // An anchor that is let in just before the wrap's start is that far from it, not that much nearer.
        leg.AtAnchor = Math.Max(before + spread.Anchor.Length, (2 * wrap.Lead) - before - spread.Anchor.Length);
        for (int k = 0; k < under.Length; k++)
        {
            under[k] = before + (radius * (angle - (late * late * late / 6))) + leg.Slope.Dot(patch.Corners[k] - wrap.Disc.Center);
            leg.Total += exact[k] = before + spread.Lengths[k];
        }

        return true;
    }
}
