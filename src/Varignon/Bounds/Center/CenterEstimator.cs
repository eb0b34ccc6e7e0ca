using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Center;

/// <summary>The center objective. Each term has a plane under it, and the least of their maximum is a linear program in two variables.</summary>
internal sealed class CenterEstimator(DistanceTable table, RootDominanceFilter filter) : IEstimator
{
    private readonly Cost cost = table.Tiles.Cost;
    private readonly List<Plane> planes = [];
    private readonly List<double> ceilings = [];
    private readonly List<int> open = [];
    private int gauge;

    public Estimate? Estimate(Patch patch, TriangleVisibility visibility, ReadOnlySpan<int> lists, InheritedTerms? parent, EstimateLevel wanted)
    {
        Vec[] corners = patch.Corners;
        Plane tangent = new(patch.Anchor, double.NegativeInfinity, default);
        int lead = 0;
        planes.Clear();
        ceilings.Clear();
        gauge = -1;
        for (int at = 0; at < lists.Length; at += 2 + lists[at + 1])
        {
            if (!Sift(patch, visibility, lists[at..]))
            {
                return null;
            }

            int origin = table.Tiles.Origin[lists[at]];
            double weight = cost.Weight[origin], addend = cost.Addend[origin], floor = double.PositiveInfinity;
            Vec slope = weight * filter.Slope;
            for (int k = 0; k < corners.Length; k++)
            {
                double under = weight * (weight >= 0 ? filter.Lower[k] : filter.Upper[k]), shifted = under + addend - slope.Dot(corners[k] - patch.Anchor);
                floor = shifted < floor ? shifted : floor;
                ceilings.Add((weight * (weight >= 0 ? filter.Upper[k] : filter.Lower[k])) + addend);
            }

            planes.Add(new(patch.Anchor, floor, slope));
            lead = floor > planes[lead].Value ? planes.Count - 1 : lead;
            double value = double.IsFinite(filter.AtAnchor) && patch.IsAnchorFree ? (weight * filter.AtAnchor) + addend : double.PositiveInfinity;
            tangent = value > tangent.Value ? new(patch.Anchor, value, slope) : tangent;
        }

        var (lower, upper) = (new double[corners.Length], new double[corners.Length]);
        if (wanted == EstimateLevel.Value)
        {
            return new() { Lower = lower, Tangent = tangent };
        }

        for (int k = 0; k < corners.Length; k++)
        {
            (lower[k], upper[k]) = (planes[lead].At(corners[k]), double.NegativeInfinity);
        }

        var (bound, lowest) = Minimize(corners, CollectionsMarshal.AsSpan(planes), lead);
        bool linear = KeepActive(patch, visibility, lists, lead, bound, lower, upper, wanted == EstimateLevel.Both);
        return new() { Lower = lower, Upper = upper, Bound = bound, Lowest = lowest, Tangent = tangent, IsLinear = linear };
    }

    public InheritedTerms Keep() => new([.. open], default, [], null);

    /// <summary>The least value of the highest plane on a convex shape. Each step solves for a subset exactly, so each gives a bound.</summary>
    public static (double Value, Vec At) Minimize(Vec[] shape, ReadOnlySpan<Plane> planes, int first)
    {
        List<Plane> chosen = [];
        (double Value, Vec At) best = (double.NegativeInfinity, shape[0]);
        for (int next = first; next >= 0 && chosen.Count < 48;)
        {
            // The new optimum lies where the plane that the old one broke is the highest.
            Vec[] region = shape;
            foreach (Plane earlier in chosen)
            {
                region = Convex.Clip(region, planes[next] - earlier, 0);
            }

            (double Value, Vec At) found = (double.PositiveInfinity, default);
            foreach (Vec p in region)
            {
                found = planes[next].At(p) < found.Value ? (planes[next].At(p), p) : found;
            }

            if (!double.IsFinite(found.Value))
            {
                break;
            }

            chosen.Add(planes[next]);
            (best, next) = (found, -1);
            double highest = found.Value + (Tolerances.Rounding * Math.Abs(found.Value));
            for (int k = 0; k < planes.Length; k++)
            {
                (next, highest) = planes[k].At(best.At) > highest && !chosen.Contains(planes[k]) ? (k, planes[k].At(best.At)) : (next, highest);
            }
        }

        return best;
    }

    private bool Sift(Patch patch, TriangleVisibility visibility, ReadOnlySpan<int> list)
    {
        int own = cost.GaugeOf[table.Tiles.Origin[list[0]]];
        if (own != gauge)
        {
            filter.Begin(patch, visibility, table, cost.Gauges[gauge = own]);
        }

        return filter.Filter(list[0], list.Slice(2, list[1]));
    }

    /// <summary>Keeps the terms that may be the highest somewhere, and tells whether that leaves a single linear one.</summary>
    private bool KeepActive(Patch patch, TriangleVisibility visibility, ReadOnlySpan<int> lists, int lead, double bound, double[] lower, double[] upper, bool cutCreases)
    {
        int kept = 0, linear = 0;
        open.Clear();
        for (int at = 0, term = 0; at < lists.Length; at += 2 + lists[at + 1], term++)
        {
            int origin = table.Tiles.Origin[lists[at]];
            double tie = (4 * patch.Rounding * Math.Abs(cost.Weight[origin]) * cost.Gauges[cost.GaugeOf[origin]].Most) + (Tolerances.Rounding * Math.Abs(planes[lead].Value));
            bool aboveLead = false, aboveBound = false;
            for (int k = 0; k < lower.Length; k++)
            {
                double ceiling = ceilings[(term * lower.Length) + k];
                upper[k] = ceiling > upper[k] ? ceiling : upper[k];
                (aboveLead, aboveBound) = (aboveLead || !(ceiling <= lower[k] + tie), aboveBound || !(ceiling < bound - tie));
            }

            if (term != lead && !(aboveLead && aboveBound))
            {
                continue;
            }

            Sift(patch, visibility, lists[at..]);
            filter.Save(lists[at], open);
            bool flat = filter.IsLinear();
            Plane crease = planes[term] - planes[lead];
            bool cuts = term != lead && (flat || cutCreases) && !crease.Slope.IsZero && filter.Cuts.Offer(crease.Normalized());
            if (cost.Weight[origin] < 0 && !filter.IsCovered)
            {
                filter.OfferShadows();
            }

            (kept, linear) = (kept + 1, linear + (flat && !cuts ? 1 : 0));
        }

        return linear == kept;
    }
}
