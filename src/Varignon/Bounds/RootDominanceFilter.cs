using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>Thins one term's roots on a patch, and encloses its distance there. One for each thread.</summary>
/// <remarks>
/// Each root's tangent plane lies under its leg, and the distance is the least leg of those that see the site. So the
/// least of the planes is a concave function under the distance. A root that sees the whole patch gives a convex
/// function over it. Both are known by their values at the corners, and their slack shrinks with the square of the
/// patch's size.
/// </remarks>
internal sealed class RootDominanceFilter
{
    private (int Leg, double Before)[] kept = new (int, double)[64];
    private double[] fromAnchor = new double[8], lower = new double[8], upper = new double[8];
    private DistanceTable table = null!;
    private int corners, nodeLegs, fromNodes;
    private double fromAnchorTotal;
    private TriangleVisibility visibility = null!;
    private Patch patch = null!;

    public Legs Legs { get; } = new();

    public CutChooser Cuts { get; } = new();

    /// <summary>The roots that remain, each with the distance to it.</summary>
    public ReadOnlySpan<(int Leg, double Before)> Kept => kept.AsSpan(0, Count);

    public int Count { get; private set; }

    /// <summary>A concave function under the distance, at the corners.</summary>
    public ReadOnlySpan<double> Lower => lower.AsSpan(0, corners);

    /// <summary>A convex function over the distance, at the corners.</summary>
    public ReadOnlySpan<double> Upper => upper.AsSpan(0, corners);

    /// <summary>The distance at the anchor.</summary>
    public double AtAnchor { get; private set; }

    /// <summary>The distance's slope at the anchor.</summary>
    public Vec Slope { get; private set; }

    /// <summary>Whether some root sees the whole patch.</summary>
    public bool IsCovered { get; private set; }

    /// <summary>Distances that differ by less are equal.</summary>
    public double Tie { get; private set; }

    /// <summary>What it costs at most to go on from the anchor to each corner.</summary>
    public ReadOnlySpan<double> FromAnchor => fromAnchor.AsSpan(0, corners);

    public void Begin(Patch next, TriangleVisibility nextVisibility, DistanceTable distances, Gauge gauge)
    {
        (patch, visibility, table) = (next, nextVisibility, distances);
        corners = next.Corners.Length;
        fromNodes = nextVisibility.FromNodes;
        Legs.Begin(next, nextVisibility, gauge);
        nodeLegs = Legs.Count;
        Tie = Tolerances.TieInRoundings * next.Rounding * gauge.Most;
        if (fromAnchor.Length < corners)
        {
            (fromAnchor, lower, upper) = (new double[2 * corners], new double[2 * corners], new double[2 * corners]);
        }

        fromAnchorTotal = 0;
        for (int k = 0; k < corners; k++)
        {
            fromAnchor[k] = next.Detour * gauge.Length(next.Corners[k] - next.Anchor);
            fromAnchorTotal += fromAnchor[k];
        }
    }

    /// <summary>Thins a column's roots, which list nodes first. Returns false if none sees the patch.</summary>
    public bool Filter(int column, ReadOnlySpan<int> roots)
    {
        if (kept.Length < roots.Length)
        {
            kept = new (int, double)[2 * roots.Length];
        }

        int count = 0, best = -1, start = table.Start(column);
        double bestTotal = double.PositiveInfinity, atAnchor = double.PositiveInfinity;
        Legs.Count = nodeLegs;
        foreach (int root in roots)
        {
            int number = Legs.Of(root);
            nodeLegs = root < fromNodes ? Legs.Count : nodeLegs;
            if (number == Legs.Hidden)
            {
                continue;
            }

            ref Leg leg = ref Legs.All[number];
            double before = 0;
            if (root < fromNodes)
            {
                before = root == Legs.Capped
                    ? table.Tiles.Cost.CapOf(table.Tiles.Origin[column])
                    : table.Distances[start + (Lanes.Count * table.RowOf[visibility.Cones[root].Source])];
            }

            atAnchor = before + leg.AtAnchor < atAnchor ? before + leg.AtAnchor : atAnchor;
            if ((corners * before) + leg.Total <= bestTotal && double.IsFinite(leg.Total))
            {
                (best, bestTotal) = (count, (corners * before) + leg.Total);
            }

            kept[count++] = (number, before);
        }

        (AtAnchor, IsCovered) = (atAnchor, best >= 0);
        DropDominated(count, best);
        bool boundByAnchor = best < 0
            ? !BoundByEvery()
            : Count > 1 && bestTotal > (corners * atAnchor) + fromAnchorTotal;
        if (boundByAnchor)
        {
            for (int k = 0; k < corners; k++)
            {
                upper[k] = atAnchor + fromAnchor[k];
            }
        }

        return Count > 0;
    }

    /// <summary>
    /// Whether the distance is linear on the patch. Where it is not, lines on which it bends are offered.
    /// </summary>
    public bool IsLinear()
    {
        if (!Legs.Gauge.IsPolyhedral)
        {
            return Count == 1 && kept[0].Leg == 0;
        }

        bool linear = true, same = true;
        int first = -1;
        for (int c = 0; c < Count; c++)
        {
            if (!Legs.IsLinear(ref Legs.All[kept[c].Leg], Cuts))
            {
                linear = false;
            }
            else if (first < 0)
            {
                first = c;
            }
            else
            {
                Plane difference = PlaneOf(c) - PlaneOf(first);
                var (least, most) = difference.Over(patch.Corners);
                if (Math.Max(-least, most) > TieAt(kept[c].Before))
                {
                    same = false;
                    if (!difference.Slope.IsZero)
                    {
                        Cuts.Offer(difference.Normalized());
                    }
                }
            }
        }

        // Where all roots give the same plane, it does not matter which of them sees a site.
        if (!(linear && same))
        {
            OfferShadows();
        }

        return linear && same;
    }

    public void OfferShadows()
    {
        for (int c = 0; c < Count; c++)
        {
            Legs.OfferShadow(ref Legs.All[kept[c].Leg], Cuts);
        }
    }

    /// <summary>A remaining root's tangent plane, with the distance to the root added.</summary>
    public Plane PlaneOf(int index)
    {
        ref Leg leg = ref Legs.All[kept[index].Leg];
        return new(patch.Corners[0], kept[index].Before + Legs.Values[leg.Values], leg.Slope);
    }

    /// <summary>Appends the column, the number of its remaining roots, and those roots.</summary>
    public void Save(int column, List<int> lists)
    {
        lists.Add(column);
        lists.Add(Count);
        for (int c = 0; c < Count; c++)
        {
            lists.Add(Legs.All[kept[c].Leg].Cone);
        }
    }

    private double TieAt(double distance) => Tie + (Tolerances.Rounding * distance);

    /// <summary>Where no root sees everything, the dearest is still over the distance.</summary>
    /// <remarks>That is exact if they all give one plane, so only then is it taken.</remarks>
    private bool BoundByEvery()
    {
        for (int c = 0; c < Count; c++)
        {
            if (!Legs.Gauge.IsPolyhedral || (corners > 2 && Legs.All[kept[c].Leg].Slope != Slope))
            {
                return false;
            }
        }

        upper.AsSpan(0, corners).Clear();
        for (int c = 0; c < Count; c++)
        {
            Vec root = visibility.Cones[Legs.All[kept[c].Leg].Cone].At;
            for (int k = 0; k < corners; k++)
            {
                upper[k] = Math.Max(upper[k], kept[c].Before + Legs.Gauge.Length(patch.Corners[k] - root));
            }
        }

        return true;
    }

    /// <summary>
    /// Drops the roots that are nowhere better than the best one that sees everything, or than going on from the
    /// anchor.
    /// </summary>
    private void DropDominated(int count, int best)
    {
        double[] values = Legs.Values;
        Leg[] legs = Legs.All;
        (int Leg, double Before) bestRoot = best < 0 ? (0, double.PositiveInfinity) : kept[best];
        int bestCone = legs[bestRoot.Leg].Cone;
        bool bestIsStraight = bestCone >= 0 && visibility.Cones[bestCone].IsStraight;
        for (int k = 0; k < corners; k++)
        {
            lower[k] = double.PositiveInfinity;
            upper[k] = bestRoot.Before + values[legs[bestRoot.Leg].Values + corners + k];
        }

        Count = 0;
        double nearest = 0;
        for (int c = 0; c < count; c++)
        {
            var (number, before) = kept[c];
            ReadOnlySpan<double> under = values.AsSpan(legs[number].Values, corners);
            if (c != best)
            {
                double tie = TieAt(before);
                double againstBest = before + tie, againstAnchor = before - tie - AtAnchor;
                bool beatsBest = false, beatsAnchor = false;
                for (int k = 0; k < under.Length; k++)
                {
                    beatsBest |= againstBest + under[k] < upper[k];
                    beatsAnchor |= againstAnchor + under[k] <= fromAnchor[k];
                }

                if (!beatsBest || !beatsAnchor)
                {
                    continue;
                }

                // By the triangle inequality, a root that is no nearer than by way of the best one is never better,
                // however loose the planes.
                if (bestIsStraight && legs[number].Cone >= 0)
                {
                    ref readonly VisibilityCone own = ref visibility.Cones[legs[number].Cone];
                    double viaBest = bestRoot.Before + Legs.Gauge.Length(own.At - visibility.Cones[bestCone].At);
                    if (againstBest + (own.Arc?.Leg?.LengthBefore ?? 0) >= viaBest)
                    {
                        continue;
                    }
                }
            }

            for (int k = 0; k < under.Length; k++)
            {
                lower[k] = before + under[k] < lower[k] ? before + under[k] : lower[k];
            }

            // A root that ties at the anchor alone has gone by now. Its slope would not be the distance's.
            if (Count == 0 || before + legs[number].AtAnchor < nearest)
            {
                (nearest, Slope) = (before + legs[number].AtAnchor, legs[number].Slope);
            }

            kept[Count++] = (number, before);
        }
    }
}
