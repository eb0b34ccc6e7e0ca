using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>What one root's last leg costs on a patch.</summary>
internal struct Leg
{
    /// <summary>The sight's number in the view, or <see cref="Legs.Capped"/>.</summary>
    public int Cone;

    /// <summary>Where the values at the patch's corners start in <see cref="Legs.Values"/>: first a tangent plane's, then the leg's own.</summary>
    public int Values;

    /// <summary>The cost at the anchor; infinite if the root does not see it.</summary>
    public double AtAnchor;

    /// <summary>The sum of the costs at the corners; infinite unless the root sees the whole patch.</summary>
    public double Total;

    /// <summary>The tangent plane's slope.</summary>
    public Vec Slope;

    /// <summary>The weight of the terms that have been found to use this root throughout.</summary>
    public double AggregatedWeight;

    /// <summary>0 until its lines have been offered; then 1 if it is linear on the patch, otherwise −1.</summary>
    public int Linear;

    public bool ShadowOffered;
}

/// <summary>Measures roots against one patch, remembering those that many terms share. One for each thread.</summary>
internal sealed class Legs
{
    /// <summary>Stands for a sight in a list of roots: the trip to a site that is already there, which costs the same everywhere.</summary>
    public const int Capped = -1;

    /// <summary>The number of no leg.</summary>
    public const int Hidden = -1;

    private readonly ArcLegBounder wraps = new();
    private (int Stamp, int Leg)[] known = [];
    private VisibilityCone[] cones = [];
    private Vec[] corners = [];
    private int stamp, fromNodes;

    public Leg[] All { get; private set; } = new Leg[64];

    public double[] Values { get; private set; } = new double[1024];

    /// <summary>How many legs there are. Leg 0 is the cap's. Lowering this forgets legs, which is safe only for those from origins.</summary>
    public int Count { get; set; }

    public Patch Patch { get; private set; } = null!;

    public Gauge Gauge { get; private set; } = Gauge.Euclidean;

    public ReadOnlySpan<VisibilityCone> Cones => cones;

    public void Begin(Patch patch, TriangleVisibility visibility, Gauge gauge)
    {
        (Patch, Gauge, corners, cones, fromNodes, Count) = (patch, gauge, patch.Corners, visibility.Cones, visibility.FromNodes, 0);
        known = known.Length < fromNodes ? new (int, int)[2 * fromNodes] : known;
        stamp++;
        ref Leg cap = ref Add(Capped);
        cap.Linear = 1;
        Values.AsSpan(0, 2 * corners.Length).Clear();
    }

    /// <summary>The number of a sight's leg, or <see cref="Hidden"/> if it sees no more than the patch's edge.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Of(int sight)
    {
        if ((uint)sight >= (uint)fromNodes)
        {
            return sight == Capped ? 0 : Measure(sight, trusted: false);
        }

        ref (int Stamp, int Leg) entry = ref known[sight];
        if (entry.Stamp != stamp)
        {
            entry = (stamp, Measure(sight, trusted: false));
        }

        return entry.Leg;
    }

    /// <summary>Adds a sight's leg. A <paramref name="trusted"/> one is known to see the whole patch.</summary>
    public int Measure(int number, bool trusted)
    {
        ref readonly VisibilityCone cone = ref cones[number];
        bool whole = true, anchored = Patch.IsAnchorFree;
        if (!trusted && !(Admits(new(cone.At, 0, cone.Right.Left), ref whole, ref anchored) && Admits(new(cone.At, 0, cone.Left.Right), ref whole, ref anchored)
            && (cone.Arc?.Stop is not { } stop || Admits(stop, ref whole, ref anchored))))
        {
            return Hidden;
        }

        ref Leg leg = ref Add(number);
        Span<double> under = Values.AsSpan(leg.Values, corners.Length), exact = Values.AsSpan(leg.Values + corners.Length, corners.Length);
        if (cone.Arc?.Leg is { } arcLeg)
        {
            if (!wraps.Measure(arcLeg, Patch, trusted, ref leg, under, exact, ref whole, ref anchored))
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
                leg.Total += exact[k] = whole ? Gauge.Length(corners[k] - cone.At) : 0;
            }
        }

        (leg.AtAnchor, leg.Total) = (anchored ? leg.AtAnchor : double.PositiveInfinity, whole ? leg.Total : double.PositiveInfinity);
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
        foreach (double angle in cone.Arc?.Leg is { } arcLeg ? (double[])[arcLeg.From, arcLeg.To] : [])
        {
            Vec normal = Vec.Polar(cone.Arc!.Leg!.Turn * angle);
            cuts.Offer(new(cone.Arc.Leg.Disc.Center, -cone.Arc.Leg.Disc.Radius, normal));
        }
    }

    /// <summary>Whether a leg is linear on the patch. Where it is not, the lines on which it bends are offered.</summary>
    public bool IsLinear(ref Leg leg, CutChooser cuts)
    {
        if (leg.Linear == 0)
        {
            leg.Linear = Gauge.IsPolyhedral && !cuts.OfferBends(cones[leg.Cone].At, Gauge) ? 1 : -1;
        }

        return leg.Linear > 0;
    }

    /// <summary>Whether a half-plane holds more than an edge of the patch, or all of it. One of no slope is no limit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Admits(in Plane side, ref bool whole, ref bool anchored)
    {
        var (least, most) = side.Over(corners);
        if (least >= -Patch.Rounding)
        {
            return true;
        }

        whole = false;
        anchored &= side.At(Patch.Anchor) >= -Patch.Rounding;
        return most > Patch.Rounding / 4;
    }

    private ref Leg Add(int sight)
    {
        if (Count == All.Length || (Count + 1) * 2 * corners.Length > Values.Length)
        {
            All = [.. All, .. new Leg[Count == All.Length ? Count : 0]];
            Values = [.. Values, .. new double[(Count + 1) * 2 * corners.Length]];
        }

        All[Count] = new() { Cone = sight, Values = Count * 2 * corners.Length };
        return ref All[Count++];
    }
}
