using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>Makes the first root lists of a triangle: the <see cref="RootDominanceFilter"/>'s two tests on every node's sight, for eight terms at a time.</summary>
internal sealed class InitialRootFilter(RootDominanceFilter filter, int origins)
{
    private readonly int[] firstOwn = new int[origins];
    private readonly List<Root> roots = [];
    private readonly List<int> lists = [];
    private readonly double[] atAnchor = new double[Lanes.Count];
    private readonly int[] counts = new int[Lanes.Count];
    private int[] passed = [];

    /// <summary>For each term: its column, the number of its roots, and those roots. Valid until the next call.</summary>
    public ReadOnlySpan<int> Open(Patch triangle, TriangleVisibility visibility, DistanceTable table)
    {
        VisibilityCone[] cones = visibility.Cones;
        Cost cost = table.Tiles.Cost;
        for (int s = cones.Length - 1; s >= visibility.FromNodes; s--)
        {
            firstOwn[~cones[s].Source] = s;
        }

        lists.Clear();
        foreach (var (gauge, _, from, to) in table.Tiles.Groups)
        {
            filter.Begin(triangle, visibility, table, cost.Gauges[gauge]);
            GatherRoots(visibility, table);
            for (int tile = from; tile < to; tile += Lanes.Count)
            {
                ReadOnlySpan<int> terms = table.Tiles.Origin.AsSpan(tile, Lanes.Count);
                bool any = false;
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    atAnchor[lane] = terms[lane] < 0 || cost.Weight[terms[lane]] == 0 ? double.NegativeInfinity : Direct(Own(visibility, terms[lane]), triangle);
                    any |= atAnchor[lane] > double.NegativeInfinity;
                }

                Array.Clear(counts);
                if (any && roots.Count > 0)
                {
                    Filter(Lanes.Of(table.Distances.AsSpan(table.Start(tile))), filter.Tie);
                }

                for (int lane = 0; lane < Lanes.Count && terms[lane] >= 0; lane++)
                {
                    Write(tile + lane, terms[lane], passed.AsSpan(lane * roots.Count, counts[lane]), visibility, cost);
                }
            }
        }

        return CollectionsMarshal.AsSpan(lists);
    }

    private ReadOnlySpan<VisibilityCone> Own(TriangleVisibility visibility, int origin)
    {
        int first = Math.Min(firstOwn[origin], visibility.Cones.Length), end = first;
        while (end < visibility.Cones.Length && visibility.Cones[end].Source == ~origin)
        {
            end++;
        }

        return visibility.Cones.AsSpan(first..end);
    }

    /// <summary>The straight distance to the anchor if the origin sees it; minus infinity, which no root passes, if it sees everything.</summary>
    private double Direct(ReadOnlySpan<VisibilityCone> own, Patch triangle)
    {
        foreach (ref readonly VisibilityCone cone in own)
        {
            bool Holds(in VisibilityCone s, Vec p) => s.Right.Cross(p - s.At) >= -triangle.Rounding && s.Left.Cross(p - s.At) <= triangle.Rounding;
            if (cone.Arc is null && Holds(cone, triangle.Anchor))
            {
                return Holds(cone, triangle.Corners[0]) && Holds(cone, triangle.Corners[1]) && Holds(cone, triangle.Corners[2]) ? double.NegativeInfinity
                    : triangle.IsAnchorFree ? filter.Legs.Gauge.Length(triangle.Anchor - cone.At) : double.PositiveInfinity;
            }
        }

        return double.PositiveInfinity;
    }

    private void Write(int column, int origin, ReadOnlySpan<int> fromNodes, TriangleVisibility visibility, Cost cost)
    {
        int own = cost.Weight[origin] == 0 ? 0 : Own(visibility, origin).Length, capped = double.IsFinite(cost.CapOf(origin)) ? 1 : 0;
        lists.Add(column);
        lists.Add(capped + fromNodes.Length + own);
        if (capped > 0)
        {
            lists.Add(Legs.Capped);
        }

        lists.AddRange(fromNodes);
        for (int k = 0; k < own; k++)
        {
            lists.Add(firstOwn[origin] + k);
        }
    }

    private void GatherRoots(TriangleVisibility visibility, DistanceTable table)
    {
        roots.Clear();
        for (int sight = 0; sight < visibility.FromNodes; sight++)
        {
            if (filter.Legs.Of(sight) is not Legs.Hidden and int number)
            {
                Leg leg = filter.Legs.All[number];
                ReadOnlySpan<double> v = filter.Legs.Values.AsSpan(leg.Values, 6), cone = filter.FromAnchor;
                double lead = Math.Min(v[0] - cone[0], Math.Min(v[1] - cone[1], v[2] - cone[2]));
                roots.Add(new(sight, table.RowOf[visibility.Cones[sight].Source], leg.AtAnchor, leg.Total / 3, lead, v[0], v[1], v[2], v[3], v[4], v[5]));
            }
        }

        passed = passed.Length < Lanes.Count * roots.Count ? new int[2 * Lanes.Count * roots.Count] : passed;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(ReadOnlySpan<Lanes> distances, double tie)
    {
        ReadOnlySpan<Root> all = CollectionsMarshal.AsSpan(roots);
        Lanes anchor = Lanes.Of(atAnchor)[0], mean = Lanes.All(double.PositiveInfinity), first = mean, second = mean, third = mean;
        foreach (ref readonly Root root in all)
        {
            Lanes before = distances[root.Row], better = Lanes.Less(before + Lanes.All(root.Mean), mean);
            anchor = Lanes.Min(anchor, before + Lanes.All(root.AtAnchor));
            if (better.Any())
            {
                mean = better.Choose(before + Lanes.All(root.Mean), mean);
                first = better.Choose(before + Lanes.All(root.Over0), first);
                second = better.Choose(before + Lanes.All(root.Over1), second);
                third = better.Choose(before + Lanes.All(root.Over2), third);
            }
        }

        // Ties pass here, so that the best root stays. The sieve breaks them.
        Lanes more = Lanes.All(1 + (4 * Tolerances.Rounding)), slack = Lanes.All(2 * tie);
        (anchor, first, second, third) = ((anchor * more) + slack, (first * more) + slack, (second * more) + slack, (third * more) + slack);
        foreach (ref readonly Root root in all)
        {
            Lanes before = distances[root.Row];
            uint lanes = Lanes.Less(before + Lanes.All(root.Lead), anchor).Bits();
            if (lanes == 0)
            {
                continue;
            }

            lanes &= (Lanes.Less(before + Lanes.All(root.Under0), first) | Lanes.Less(before + Lanes.All(root.Under1), second) | Lanes.Less(before + Lanes.All(root.Under2), third)).Bits();
            for (; lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                passed[(lane * all.Length) + counts[lane]++] = root.Sight;
            }
        }
    }

    private readonly record struct Root(int Sight, int Row, double AtAnchor, double Mean, double Lead, double Under0, double Under1, double Under2, double Over0, double Over1, double Over2);
}
