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
        spread.Prepare(wrap, patch);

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

    /// <summary>Where the tangents to a patch leave one circle, going one way round.</summary>
    private sealed class Spread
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

        /// <summary>The angle at which the plane under the leg leaves the circle.</summary>
        public double Touch { get; private set; }

        /// <summary>By how much that is later than the polar angle of some point of the patch.</summary>
        public double Late { get; private set; }

        public Vec Slope { get; private set; }

        public double[] Lengths { get; private set; } = [];

        public void Prepare(Wrap wrap, Patch next)
        {
            if (patch == next && disc == wrap.Disc)
            {
                return;
            }

            (patch, disc, turn) = (next, wrap.Disc, wrap.Turn);
            Anchor = Leave(next.Anchor, 0);
            double depth = disc.Depth(Convex.Nearest(next.Corners, disc.Center)), first = double.MaxValue;
            IsClear = depth <= next.Slack;
            (Least, Most, SureLeast, SureMost) = (double.MaxValue, double.MinValue, double.MaxValue, double.MinValue);
            Lengths = new double[next.Corners.Length];
            List<Vec> rim = IsClear ? [] : new Fence(disc, FenceKind.Barrier).Rim(next.Corners, next.Slack);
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
            Touch = Most - Least < 1 && -depth < next.Extent.Diagonal.Square / disc.Radius ? Polar(Anchor.Angle, Anchor.Length) : Anchor.Angle;
            (Slope, Late, IsClear) = (turn * Vec.Polar(turn * Touch).Left, Math.Max(0, Touch - first), IsClear && !IsWide);
        }

        private double Polar(double angle, double length) => angle + Math.Atan2(length - (disc.Radius * angle), disc.Radius);

        /// <summary>The angle at which the way to a point leaves the circle, the way's length from angle 0, and the angle's uncertainty.</summary>
        private (double Angle, double Length, double Play) Leave(Vec p, double near)
        {
            Vec to = p - disc.Center;
            double length = RoundTracer.TangentLength(to.Length, disc.Radius, patch!.Hair);
            double angle = near + Math.IEEERemainder((turn * to.Angle) - Math.Atan2(length, disc.Radius) - near, Math.Tau);
            return (angle, (disc.Radius * angle) + length, 1e-13 + Math.Min(1e-7, 2 * patch.Hair / length));
        }
    }
}
