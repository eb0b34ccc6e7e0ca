using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>Measures roots against one patch, remembering those that many terms share. One for each thread.</summary>
internal sealed class Legs
{
    /// <summary>
    /// Stands for a cone in a list of roots: the trip to a site that is already there, which costs the same everywhere.
    /// </summary>
    public const int Capped = -1;

    /// <summary>The number of no leg.</summary>
    public const int Hidden = -1;

    private readonly ArcLegBounder arcLegs = new();
    private (int Stamp, int Leg)[] known = [];
    private VisibilityCone[] cones = [];
    private Vec[] corners = [];
    private int stamp, fromNodes;

    public Leg[] All { get; private set; } = new Leg[64];

    public double[] Values { get; private set; } = new double[1024];

    /// <summary>
    /// How many legs there are. Leg 0 is the cap's. Lowering this forgets legs, which is safe only for those from
    /// origins.
    /// </summary>
    public int Count { get; set; }

    public Patch Patch { get; private set; } = null!;

    public Gauge Gauge { get; private set; } = Gauge.Euclidean;

    public ReadOnlySpan<VisibilityCone> Cones => cones;

    public void Begin(Patch patch, TriangleVisibility visibility, Gauge gauge)
    {
        (Patch, Gauge, corners) = (patch, gauge, patch.Corners);
        (cones, fromNodes) = (visibility.Cones, visibility.FromNodes);
        Count = 0;
        known = known.Length < fromNodes ? new (int, int)[2 * fromNodes] : known;
        stamp++;
        ref Leg cap = ref Add(Capped);
        cap.IsLinear = true;
        Values.AsSpan(0, 2 * corners.Length).Clear();
    }

    /// <summary>The number of a cone's leg, or <see cref="Hidden"/> if it sees no more than the patch's edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int cone)
    {
        if ((uint)cone >= (uint)fromNodes)
        {
            return cone == Capped ? 0 : Measure(cone, trusted: false);
        }

        ref (int Stamp, int Leg) entry = ref known[cone];
        if (entry.Stamp != stamp)
        {
            entry = (stamp, Measure(cone, trusted: false));
        }

        return entry.Leg;
    }

    /// <summary>Adds a cone's leg. A <paramref name="trusted"/> one is known to see the whole patch.</summary>
    public int Measure(int number, bool trusted)
    {
        ref readonly VisibilityCone cone = ref cones[number];
        bool seesAll = true, seesAnchor = Patch.IsAnchorFree;
        bool reaches = trusted
            || (Admits(cone.At, 0, cone.Right.Left, ref seesAll, ref seesAnchor)
                && Admits(cone.At, 0, cone.Left.Right, ref seesAll, ref seesAnchor)
                && (cone.Arc?.Stop is not { } stop
                    || Admits(stop.Origin, stop.Value, stop.Slope, ref seesAll, ref seesAnchor)));
        if (!reaches)
        {
            return Hidden;
        }

        ref Leg leg = ref Add(number);
        Span<double> under = Values.AsSpan(leg.Values, corners.Length);
        Span<double> exact = Values.AsSpan(leg.Values + corners.Length, corners.Length);
        if (cone.Arc?.Leg is { } arcLeg)
        {
            if (!arcLegs.Measure(arcLeg, Patch, trusted, ref leg, under, exact, ref seesAll, ref seesAnchor))
            {
                Count--;
                return Hidden;
            }
        }
        else
        {
            leg.AtAnchor = Gauge.Length(Patch.Anchor - cone.At, out leg.Slope);
            for (int k = 0; k < corners.Length; k++)
            {
                under[k] = leg.Slope.Dot(corners[k] - cone.At);
                exact[k] = seesAll ? Gauge.Length(corners[k] - cone.At) : 0;
                leg.Total += exact[k];
            }
        }

        leg.AtAnchor = seesAnchor ? leg.AtAnchor : double.PositiveInfinity;
        leg.Total = seesAll ? leg.Total : double.PositiveInfinity;
        return Count - 1;
    }

    /// <summary>Offers the edges of what a leg's root sees.</summary>
    public void OfferShadow(ref Leg leg, CutChooser cuts)
    {
        if (leg.ShadowOffered || double.IsFinite(leg.Total))
        {
            return;
        }

        leg.ShadowOffered = true;
        ref readonly VisibilityCone cone = ref cones[leg.Cone];
        cuts.Offer(new(cone.At, 0, cone.Right.Left));
        cuts.Offer(new(cone.At, 0, cone.Left.Left));
        if (cone.Arc?.Leg is { } arcLeg)
        {
            cuts.Offer(new(arcLeg.Disc.Center, -arcLeg.Disc.Radius, Vec.Polar(arcLeg.Turn * arcLeg.From)));
            cuts.Offer(new(arcLeg.Disc.Center, -arcLeg.Disc.Radius, Vec.Polar(arcLeg.Turn * arcLeg.To)));
        }
    }

    /// <summary>
    /// Whether a leg is linear on the patch. Where it is not, the lines on which it bends are offered.
    /// </summary>
    public bool IsLinear(ref Leg leg, CutChooser cuts)
    {
        return leg.IsLinear ??= Gauge.IsPolyhedral && !cuts.OfferBends(cones[leg.Cone].At, Gauge);
    }

    /// <summary>
    /// Whether a half-plane holds more than an edge of the patch, or all of it. One of no slope is no limit.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Admits(Vec origin, double value, Vec slope, ref bool seesAll, ref bool seesAnchor)
    {
        double least = double.PositiveInfinity, most = double.NegativeInfinity;
        foreach (Vec corner in corners)
        {
            double inside = value + slope.Dot(corner - origin);
            least = double.MinNative(inside, least);
            most = double.MaxNative(inside, most);
        }

        if (least >= -Patch.Rounding)
        {
            return true;
        }

        seesAll = false;
        seesAnchor &= value + slope.Dot(Patch.Anchor - origin) >= -Patch.Rounding;
        return most > Patch.Rounding * Tolerances.GrazingInRoundings;
    }

    private ref Leg Add(int cone)
    {
        if (Count == All.Length || (Count + 1) * 2 * corners.Length > Values.Length)
        {
            All = [.. All, .. new Leg[Count == All.Length ? Count : 0]];
            Values = [.. Values, .. new double[(Count + 1) * 2 * corners.Length]];
        }

        All[Count] = new() { Cone = cone, Values = Count * 2 * corners.Length };
        return ref All[Count++];
    }
}
