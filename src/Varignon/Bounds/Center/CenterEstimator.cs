using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Center;

/// <summary>Encloses a maximum of terms on a patch, from their roots.</summary>
/// <remarks>Each term has a plane under it, and the bound is the least of their <see cref="UpperEnvelope"/>.</remarks>
internal sealed class CenterEstimator(DistanceTable table, RootDominanceFilter filter) : IEstimator
{
    private readonly Cost cost = table.Tiles.Cost;
    private readonly List<int> open = [];

    /// <summary>A plane under each term.</summary>
    private readonly List<Plane> planes = [];

    /// <summary>Term by term: a convex function over it, at the corners.</summary>
    private readonly List<double> ceilings = [];
    private int gauge;

    /// <summary>The term whose plane is highest at the anchor.</summary>
    private int highest;

    public Estimate? Estimate(
        Patch patch,
        TriangleVisibility visibility,
        ReadOnlySpan<int> lists,
        InheritedTerms? parent,
        EstimateLevel wanted)
    {
        Vec[] corners = patch.Corners;
        Plane tangent = new(patch.Anchor, double.NegativeInfinity, default);
        planes.Clear();
        ceilings.Clear();
        highest = 0;
        gauge = -1;
        for (int at = 0; at < lists.Length; at += 2 + lists[at + 1])
        {
            if (!FilterRoots(patch, visibility, lists[at..]))
            {
                return null;
            }

            int origin = table.Tiles.Origin[lists[at]];
            double weight = cost.Weight[origin], addend = cost.Addend[origin];
            Vec slope = weight * filter.Slope;
            ReadOnlySpan<double> under = weight >= 0 ? filter.Lower : filter.Upper;
            ReadOnlySpan<double> over = weight >= 0 ? filter.Upper : filter.Lower;
            double floor = double.PositiveInfinity;
            for (int k = 0; k < corners.Length; k++)
            {
                double shifted = (weight * under[k]) + addend - slope.Dot(corners[k] - patch.Anchor);
                floor = shifted < floor ? shifted : floor;
                ceilings.Add((weight * over[k]) + addend);
            }

            planes.Add(new(patch.Anchor, floor, slope));
            highest = floor > planes[highest].Value ? planes.Count - 1 : highest;
            bool reachesAnchor = double.IsFinite(filter.AtAnchor) && patch.IsAnchorFree;
            double value = reachesAnchor ? (weight * filter.AtAnchor) + addend : double.PositiveInfinity;
            tangent = value > tangent.Value ? new(patch.Anchor, value, slope) : tangent;
        }

        var lower = new double[corners.Length];
        if (wanted == EstimateLevel.Value)
        {
            return new() { Lower = lower, Tangent = tangent };
        }

        var upper = new double[corners.Length];
        for (int k = 0; k < corners.Length; k++)
        {
            lower[k] = planes[highest].At(corners[k]);
            upper[k] = double.NegativeInfinity;
        }

        var (bound, lowest) = UpperEnvelope.Minimize(corners, CollectionsMarshal.AsSpan(planes), highest);
        bool linear = KeepActive(patch, visibility, lists, bound, lower, upper, wanted == EstimateLevel.Both);
        return new()
        {
            Lower = lower,
            Upper = upper,
            Bound = bound,
            Lowest = lowest,
            Tangent = tangent,
            IsLinear = linear,
        };
    }

    public InheritedTerms Keep() => new([.. open], default, [], null);

    private bool FilterRoots(Patch patch, TriangleVisibility visibility, ReadOnlySpan<int> list)
    {
        int own = cost.GaugeOf[table.Tiles.Origin[list[0]]];
        if (own != gauge)
        {
            gauge = own;
            filter.Begin(patch, visibility, table, cost.Gauges[gauge]);
        }

        return filter.Filter(list[0], list.Slice(2, list[1]));
    }

    /// <summary>
    /// Keeps the terms that may be the highest somewhere, and tells whether that leaves a single linear one.
    /// </summary>
    private bool KeepActive(
        Patch patch,
        TriangleVisibility visibility,
        ReadOnlySpan<int> lists,
        double bound,
        double[] lower,
        double[] upper,
        bool cutCreases)
    {
        bool linear = true;
        double valueTie = Tolerances.Rounding * Math.Abs(planes[highest].Value);
        double lengthTie = Tolerances.TieInRoundings * patch.Rounding;
        open.Clear();
        for (int at = 0, term = 0; at < lists.Length; at += 2 + lists[at + 1], term++)
        {
            int origin = table.Tiles.Origin[lists[at]];
            double weight = cost.Weight[origin];
            double tie = (lengthTie * Math.Abs(weight) * cost.Gauges[cost.GaugeOf[origin]].Most) + valueTie;
            bool aboveHighest = false, aboveBound = false;
            for (int k = 0; k < lower.Length; k++)
            {
                double ceiling = ceilings[(term * lower.Length) + k];
                upper[k] = ceiling > upper[k] ? ceiling : upper[k];
                aboveHighest |= !(ceiling <= lower[k] + tie);
                aboveBound |= !(ceiling < bound - tie);
            }

            if (term != highest && !(aboveHighest && aboveBound))
            {
                continue;
            }

            FilterRoots(patch, visibility, lists[at..]);
            filter.Save(lists[at], open);
            bool flat = filter.IsLinear();
            Plane crease = planes[term] - planes[highest];
            bool offersCrease = term != highest && (flat || cutCreases) && !crease.Slope.IsZero;
            bool cuts = offersCrease && filter.Cuts.Offer(crease.Normalized());
            if (weight < 0 && !filter.IsCovered)
            {
                filter.OfferShadows();
            }

            linear &= flat && !cuts;
        }

        return linear;
    }
}
