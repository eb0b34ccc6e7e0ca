using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>Makes the first root lists of a triangle.</summary>
/// <remarks>
/// It applies the two tests of <see cref="RootDominanceFilter"/> to every node's cone, for eight terms at a time.
/// </remarks>
internal sealed class InitialRootFilter(RootDominanceFilter filter, int origins)
{
    private readonly int[] firstOwn = new int[origins];
    private readonly List<Root> roots = [];
    private readonly List<int> lists = [];
    private readonly double[] atAnchor = new double[Lanes.Count];
    private readonly int[] counts = new int[Lanes.Count];
    private int[] passed = [];
    private bool hasLinks;

    /// <summary>
    /// For each term: its column, the number of its roots, and those roots. Valid until the next call.
    /// </summary>
    public ReadOnlySpan<int> Open(Patch triangle, TriangleVisibility visibility, DistanceTable table)
    {
        VisibilityCone[] cones = visibility.Cones;
        Cost cost = table.Tiles.Cost;
        hasLinks = table.HasLinks;
        for (int k = cones.Length - 1; k >= visibility.FromNodes; k--)
        {
            firstOwn[~cones[k].Source] = k;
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
                    int origin = terms[lane];
                    bool idle = origin < 0 || cost.Weight[origin] == 0;
                    atAnchor[lane] = idle ? double.NegativeInfinity : Direct(OwnCones(visibility, origin), triangle);
                    any |= atAnchor[lane] > double.NegativeInfinity;
                }

                Array.Clear(counts);
                if (any && roots.Count > 0)
                {
                    Filter(Lanes.Of(table.Distances.AsSpan(table.Start(tile))), filter.Tie);
                }

                for (int lane = 0; lane < Lanes.Count && terms[lane] >= 0; lane++)
                {
                    ReadOnlySpan<int> fromNodes = passed.AsSpan(lane * roots.Count, counts[lane]);
                    Write(tile + lane, terms[lane], fromNodes, visibility, cost);
                }
            }
        }

        return CollectionsMarshal.AsSpan(lists);
    }

    private ReadOnlySpan<VisibilityCone> OwnCones(TriangleVisibility visibility, int origin)
    {
        int first = Math.Min(firstOwn[origin], visibility.Cones.Length), end = first;
        while (end < visibility.Cones.Length && visibility.Cones[end].Source == ~origin)
        {
            end++;
        }

        return visibility.Cones.AsSpan(first..end);
    }

    /// <summary>
    /// The straight distance to the anchor if the origin sees it; minus infinity, which no root passes, if it sees
    /// everything and no link can be quicker.
    /// </summary>
    private double Direct(ReadOnlySpan<VisibilityCone> own, Patch triangle)
    {
        foreach (ref readonly VisibilityCone cone in own)
        {
            if (cone.Arc is not null || !Holds(cone, triangle.Anchor))
            {
                continue;
            }

            Vec[] corners = triangle.Corners;
            if (!hasLinks && Holds(cone, corners[0]) && Holds(cone, corners[1]) && Holds(cone, corners[2]))
            {
                return double.NegativeInfinity;
            }

            return triangle.IsAnchorFree
                ? filter.Legs.Gauge.Length(triangle.Anchor - cone.At)
                : double.PositiveInfinity;
        }

        return double.PositiveInfinity;

        bool Holds(in VisibilityCone cone, Vec p) =>
            cone.Right.Cross(p - cone.At) >= -triangle.Rounding && cone.Left.Cross(p - cone.At) <= triangle.Rounding;
    }

    private void Write(int column, int origin, ReadOnlySpan<int> fromNodes, TriangleVisibility visibility, Cost cost)
    {
        int own = cost.Weight[origin] == 0 ? 0 : OwnCones(visibility, origin).Length;
        int capped = double.IsFinite(cost.CapOf(origin)) ? 1 : 0;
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
        ReadOnlySpan<double> fromAnchor = filter.FromAnchor;
        for (int cone = 0; cone < visibility.FromNodes; cone++)
        {
            if (filter.Legs.Of(cone) is not Legs.Hidden and int number)
            {
                Leg leg = filter.Legs.All[number];
                ReadOnlySpan<double> values = filter.Legs.Values.AsSpan(leg.Values, 6);
                CornerValues under = new(values[0], values[1], values[2]), over = new(values[3], values[4], values[5]);
                double overAnchor =
                    Math.Min(under.A - fromAnchor[0], Math.Min(under.B - fromAnchor[1], under.C - fromAnchor[2]));
                int row = table.RowOf[visibility.Cones[cone].Source];
                roots.Add(new(cone, row, leg.AtAnchor, leg.Total / 3, overAnchor, under, over));
            }
        }

        if (passed.Length < Lanes.Count * roots.Count)
        {
            passed = new int[2 * Lanes.Count * roots.Count];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Filter(ReadOnlySpan<Lanes> distances, double tie)
    {
        ReadOnlySpan<Root> all = CollectionsMarshal.AsSpan(roots);
        Lanes anchor = Lanes.Of(atAnchor)[0];

        // The best root that sees the whole triangle: its mean distance, and its distance at each corner.
        Lanes mean = Lanes.All(double.PositiveInfinity), first = mean, second = mean, third = mean;
        foreach (ref readonly Root root in all)
        {
            Lanes before = distances[root.Row], better = Lanes.Less(before + Lanes.All(root.Mean), mean);
            anchor = Lanes.Min(anchor, before + Lanes.All(root.AtAnchor));
            if (better.Any())
            {
                mean = better.Choose(before + Lanes.All(root.Mean), mean);
                first = better.Choose(before + Lanes.All(root.Over.A), first);
                second = better.Choose(before + Lanes.All(root.Over.B), second);
                third = better.Choose(before + Lanes.All(root.Over.C), third);
            }
        }

        // Ties pass here, so that the best root stays. The dominance filter breaks them.
        Lanes more = Lanes.All(1 + (4 * Tolerances.Rounding)), slack = Lanes.All(2 * tie);
        anchor = (anchor * more) + slack;
        first = (first * more) + slack;
        second = (second * more) + slack;
        third = (third * more) + slack;
        foreach (ref readonly Root root in all)
        {
            Lanes before = distances[root.Row];
            uint lanes = Lanes.Less(before + Lanes.All(root.LeastOverAnchor), anchor).Bits();
            if (lanes == 0)
            {
                continue;
            }

            Lanes beatsBest = Lanes.Less(before + Lanes.All(root.Under.A), first)
                | Lanes.Less(before + Lanes.All(root.Under.B), second)
                | Lanes.Less(before + Lanes.All(root.Under.C), third);
            lanes &= beatsBest.Bits();
            for (; lanes != 0; lanes &= lanes - 1)
            {
                int lane = BitOperations.TrailingZeroCount(lanes);
                passed[(lane * all.Length) + counts[lane]++] = root.Cone;
            }
        }
    }

    private readonly record struct CornerValues(double A, double B, double C);

    /// <summary>A node's last leg on the triangle.</summary>
    /// <param name="Cone">Its cone's number.</param>
    /// <param name="Row">The node's row in the table.</param>
    /// <param name="AtAnchor">Its cost at the anchor.</param>
    /// <param name="Mean">Its mean cost at the corners; infinite unless it sees them all.</param>
    /// <param name="LeastOverAnchor">The least by which it exceeds going on from the anchor.</param>
    /// <param name="Under">Its tangent plane.</param>
    /// <param name="Over">Its cost.</param>
    private readonly record struct Root(
        int Cone, int Row, double AtAnchor, double Mean, double LeastOverAnchor, CornerValues Under, CornerValues Over);
}
