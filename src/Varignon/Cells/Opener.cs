using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Cells;

/// <summary>Makes the first root lists of a triangle: the <see cref="Sieve"/>'s two tests on every node's sight, for eight terms at a time.</summary>
internal sealed class Opener(Sieve sieve, int origins)
{
    private readonly int[] firstOwn = new int[origins];
    private readonly List<Root> roots = [];
    private readonly List<int> lists = [];
    private readonly double[] atAnchor = new double[Lanes.Count];
    private readonly int[] counts = new int[Lanes.Count];
    private int[] passed = [];

    /// <summary>For each term: its column, the number of its roots, and those roots. Valid until the next call.</summary>
    public ReadOnlySpan<int> Open(Patch triangle, View view, DistanceTable table)
    {
        Sight[] sights = view.Sights;
        Cost cost = table.Columns.Cost;
        for (int s = sights.Length - 1; s >= view.FromNodes; s--)
        {
            firstOwn[~sights[s].Source] = s;
        }

        lists.Clear();
        foreach (var (gauge, _, from, to) in table.Columns.Groups)
        {
            sieve.Begin(triangle, view, table, cost.Gauges[gauge]);
            GatherRoots(view, table);
            for (int tile = from; tile < to; tile += Lanes.Count)
            {
                ReadOnlySpan<int> terms = table.Columns.Origin.AsSpan(tile, Lanes.Count);
                bool any = false;
                for (int lane = 0; lane < Lanes.Count; lane++)
                {
                    atAnchor[lane] = terms[lane] < 0 || cost.Weight[terms[lane]] == 0 ? double.NegativeInfinity : Direct(Own(view, terms[lane]), triangle);
                    any |= atAnchor[lane] > double.NegativeInfinity;
                }

                Array.Clear(counts);
                if (any && roots.Count > 0)
                {
                    Filter(Lanes.Of(table.Distances.AsSpan(table.Start(tile))), sieve.Tie);
                }

                for (int lane = 0; lane < Lanes.Count && terms[lane] >= 0; lane++)
                {
                    Write(tile + lane, terms[lane], passed.AsSpan(lane * roots.Count, counts[lane]), view, cost);
                }
            }
        }

        return CollectionsMarshal.AsSpan(lists);
    }

    private ReadOnlySpan<Sight> Own(View view, int origin)
    {
        int first = Math.Min(firstOwn[origin], view.Sights.Length), end = first;
        while (end < view.Sights.Length && view.Sights[end].Source == ~origin)
        {
            end++;
        }

        return view.Sights.AsSpan(first..end);
    }

    /// <summary>The straight distance to the anchor if the origin sees it; minus infinity, which no root passes, if it sees everything.</summary>
    private double Direct(ReadOnlySpan<Sight> own, Patch triangle)
    {
        foreach (ref readonly Sight sight in own)
        {
            bool Holds(in Sight s, Vec p) => s.Right.Cross(p - s.At) >= -triangle.Hair && s.Left.Cross(p - s.At) <= triangle.Hair;
            if (sight.Round is null && Holds(sight, triangle.Anchor))
            {
                return Holds(sight, triangle.Corners[0]) && Holds(sight, triangle.Corners[1]) && Holds(sight, triangle.Corners[2]) ? double.NegativeInfinity
                    : triangle.IsAnchorFree ? sieve.Legs.Gauge.Length(triangle.Anchor - sight.At) : double.PositiveInfinity;
            }
        }

        return double.PositiveInfinity;
    }

    private void Write(int column, int origin, ReadOnlySpan<int> fromNodes, View view, Cost cost)
    {
        int own = cost.Weight[origin] == 0 ? 0 : Own(view, origin).Length, capped = double.IsFinite(cost.CapOf(origin)) ? 1 : 0;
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

    private void GatherRoots(View view, DistanceTable table)
    {
        roots.Clear();
        for (int sight = 0; sight < view.FromNodes; sight++)
        {
            if (sieve.Legs.Of(sight) is not Legs.Hidden and int number)
            {
                Leg leg = sieve.Legs.All[number];
                ReadOnlySpan<double> v = sieve.Legs.Values.AsSpan(leg.Values, 6), cone = sieve.Cone;
                double lead = Math.Min(v[0] - cone[0], Math.Min(v[1] - cone[1], v[2] - cone[2]));
                roots.Add(new(sight, table.RowOf[view.Sights[sight].Source], leg.AtAnchor, leg.Total / 3, lead, v[0], v[1], v[2], v[3], v[4], v[5]));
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
        Lanes more = Lanes.All(1 + (4 * Frame.Rounding)), slack = Lanes.All(2 * tie);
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
