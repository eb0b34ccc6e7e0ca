using System.Numerics;
using System.Runtime.CompilerServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search.Tiling;

/// <summary>The SIMD twin of <see cref="RootDominanceFilter"/>, for eight points. One for each thread.</summary>
/// <remarks>
/// Neighbours have nearly the same roots, so they share one list: a <see cref="RootBatch"/>. A root stays on it while
/// any of them needs it. The bounds hold where a distance is under its cap in the table, and say nothing elsewhere.
/// </remarks>
internal sealed class BatchRootFilter
{
    private const MethodImplOptions Optimized = MethodImplOptions.AggressiveOptimization;
    private static readonly Lanes Never = Lanes.All(double.PositiveInfinity);
    private readonly Legs legs = new();
    private readonly double[] caps = new double[Lanes.Count], atAnchor = new double[Lanes.Count];

    /// <summary>By cone: the nodes' legs on this patch. The stamp tells them from those on earlier ones.</summary>
    private (int Stamp, Root Root)[] known = [];

    /// <summary>The batch's roots; each lane's distance to them; a bit for each lane that needs them.</summary>
    private Root[] roots = [];
    private Lanes[] befores = [];
    private uint[] neededBy = [];
    private double[] fromAnchor = [], lower = [], upper = [];
    private TriangleVisibility visibility = null!;
    private DistanceTable table = null!;
    private Origins origins = null!;
    private Patch patch = null!;
    private Gauge? gauge;
    private int stamp, corners, count, column;
    private uint direct;
    private double tie;

    /// <summary>A concave function under a lane's distance, at a corner.</summary>
    public double Lower(int lane, int corner) => lower[(corner * Lanes.Count) + lane];

    /// <summary>A lane's distance at the anchor, or its cap if that is less.</summary>
    public double AtAnchor(int lane) => atAnchor[lane];

    public void Begin(Patch next, TriangleVisibility nextVisibility, DistanceTable distances, Origins nextOrigins)
    {
        (patch, visibility, table, origins) = (next, nextVisibility, distances, nextOrigins);
        (corners, gauge) = (next.Corners.Length, null);
        known = known.Length < visibility.FromNodes ? new (int, Root)[2 * visibility.FromNodes] : known;
        if (fromAnchor.Length < corners)
        {
            fromAnchor = new double[corners];
            (lower, upper) = (new double[Lanes.Count * corners], new double[Lanes.Count * corners]);
        }
    }

    /// <summary>Bounds the distances of a batch's points, and finds which roots each still needs.</summary>
    public void Filter(RootBatch batch)
    {
        (column, direct, count) = (batch.Column, batch.Direct, 0);
        Cost cost = table.Tiles.Cost;
        UseGauge(cost.Gauges[cost.GaugeOf[table.Tiles.Origin[column]]]);
        if (roots.Length < batch.Cones.Length)
        {
            int room = 2 * batch.Cones.Length;
            (roots, befores, neededBy) = (new Root[room], new Lanes[room], new uint[room]);
        }

        GatherOwnRoots(batch.OwnCones, batch.Live);
        uint bent = batch.Live & ~direct;
        if (bent != 0)
        {
            GatherNodeRoots(batch.NodeCones);
            BoundByRoots(bent);
        }
        else
        {
            count = 0;
        }

        BoundStraight(batch.Live & direct);
    }

    /// <summary>Appends the last batch, with some of its lanes and only the roots that they need.</summary>
    public void Save(uint live, List<int> lists)
    {
        int start = RootBatch.Begin(lists, column, live, direct);
        int own = 0;
        for (int k = 0; k < count; k++)
        {
            if ((neededBy[k] & live) != 0)
            {
                lists.Add(roots[k].Cone);
                own += roots[k].Cone >= visibility.FromNodes ? 1 : 0;
            }
        }

        RootBatch.End(lists, start, own);
    }

    private void UseGauge(Gauge next)
    {
        if (next == gauge)
        {
            return;
        }

        gauge = next;
        stamp++;
        legs.Begin(patch, visibility, next);
        tie = Tolerances.TieInRoundings * patch.Rounding * next.Most;
        for (int k = 0; k < corners; k++)
        {
            fromAnchor[k] = patch.Detour * next.Length(patch.Corners[k] - patch.Anchor);
        }
    }

    /// <summary>Without links, a point that sees the whole patch goes straight, and needs no roots any more.</summary>
    private void GatherOwnRoots(ReadOnlySpan<int> cones, uint live)
    {
        ReadOnlySpan<int> points = table.Tiles.Origin.AsSpan(column, Lanes.Count);
        foreach (int cone in cones)
        {
            int lane = points.IndexOf(~visibility.Cones[cone].Source);
            uint bit = 1u << lane;
            if ((live & ~direct & bit) == 0 || Measure(cone, row: ~lane) is not { IsHidden: false } root)
            {
                continue;
            }

            if (double.IsFinite(root.Total) && visibility.Cones[cone].Arc is null && !table.HasLinks)
            {
                direct |= bit;
            }
            else
            {
                roots[count++] = root;
            }
        }
    }

    [MethodImpl(Optimized)]
    private void GatherNodeRoots(ReadOnlySpan<int> cones)
    {
        foreach (int cone in cones)
        {
            ref (int Stamp, Root Root) entry = ref known[cone];
            if (entry.Stamp != stamp)
            {
                entry = (stamp, Measure(cone, table.RowOf[visibility.Cones[cone].Source]));
            }

            if (!entry.Root.IsHidden)
            {
                roots[count++] = entry.Root;
            }
        }
    }

    private Root Measure(int cone, int row)
    {
        int number = legs.Measure(cone, trusted: false);
        if (number == Legs.Hidden)
        {
            return new() { Values = Legs.Hidden };
        }

        ref Leg leg = ref legs.All[number];
        double overAnchor = double.PositiveInfinity;
        for (int k = 0; k < corners; k++)
        {
            overAnchor = double.MinNative(overAnchor, legs.Values[leg.Values + k] - fromAnchor[k]);
        }

        return new(cone, row, leg.Values, leg.AtAnchor, leg.Total, overAnchor);
    }

    [MethodImpl(Optimized)]
    private void BoundStraight(uint lanes)
    {
        Vec[] at = patch.Corners;
        for (; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes);
            Vec from = origins.At(table.Tiles.Origin[column + lane]);
            double length = gauge!.Length(patch.Anchor - from, out Vec slope);
            atAnchor[lane] = patch.IsAnchorFree ? length : double.PositiveInfinity;
            for (int k = 0; k < at.Length; k++)
            {
                lower[(k * Lanes.Count) + lane] = slope.Dot(at[k] - from);
            }
        }
    }

    private void BoundByRoots(uint lanes)
    {
        // No root is nearer than minus infinity, so the other lanes need none.
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            bool counts = (lanes & (1u << lane)) != 0;
            caps[lane] = counts ? table.Tiles.Cost.CapOf(table.Tiles.Origin[column + lane]) : double.NegativeInfinity;
        }

        ReadDistances();
        DropDominated(FindBest());
    }

    /// <summary>A loop that does nothing else lets the processor wait for many rows of the table at once.</summary>
    [MethodImpl(Optimized)]
    private void ReadDistances()
    {
        ReadOnlySpan<Lanes> rows = Lanes.Of(table.Distances.AsSpan(table.Start(column)));
        Span<Lanes> all = befores.AsSpan(0, count);
        for (int index = 0; index < all.Length; index++)
        {
            int row = roots[index].Row;
            all[index] = row >= 0 ? rows[row] : Lanes.ZeroOnlyIn(~row);
        }
    }

    /// <summary>For each lane: the place of the best root that sees the whole patch; −1 for the cap.</summary>
    /// <remarks>It also sets <see cref="atAnchor"/>.</remarks>
    [MethodImpl(Optimized)]
    private Lanes FindBest()
    {
        Lanes anchor = Lanes.Of(caps)[0], cornerCount = Lanes.All(corners), bestTotal = cornerCount * anchor;
        Lanes best = Lanes.All(-1), place = default;
        ReadOnlySpan<Lanes> all = befores.AsSpan(0, count);
        for (int index = 0; index < all.Length; index++)
        {
            ref readonly Root root = ref roots[index];
            Lanes total = (cornerCount * all[index]) + Lanes.All(root.Total);
            anchor = Lanes.Min(anchor, all[index] + Lanes.All(root.AtAnchor));
            best = Lanes.Less(total, bestTotal).Choose(place, best);
            bestTotal = Lanes.Min(total, bestTotal);
            place += Lanes.All(1);
        }

        Lanes.Of(atAnchor)[0] = anchor;
        return best;
    }

    /// <summary>Looks up each lane's best root, and sets <see cref="upper"/> to the distances by way of it.</summary>
    [MethodImpl(Optimized)]
    private BestRoots Describe(in Lanes best)
    {
        Span<double> before = stackalloc double[Lanes.Count];
        Span<double> x = stackalloc double[Lanes.Count], y = stackalloc double[Lanes.Count];
        Lanes.Of(upper)[..corners].Fill(Lanes.Of(caps)[0]);
        before.Fill(double.PositiveInfinity);
        for (int lane = 0; lane < Lanes.Count; lane++)
        {
            if ((int)best[lane] is >= 0 and int index)
            {
                ref readonly VisibilityCone cone = ref visibility.Cones[roots[index].Cone];
                double toRoot = befores[index][lane];
                (before[lane], x[lane], y[lane]) = (cone.IsStraight ? toRoot : before[lane], cone.At.X, cone.At.Y);
                for (int k = 0; k < corners; k++)
                {
                    upper[(k * Lanes.Count) + lane] = toRoot + legs.Values[roots[index].Values + corners + k];
                }
            }
        }

        return new(Lanes.Of(before)[0], Lanes.Of(x)[0], Lanes.Of(y)[0]);
    }

    /// <summary>Applies the three tests of <see cref="RootDominanceFilter"/>, and takes the least plane left.</summary>
    [MethodImpl(Optimized)]
    private void DropDominated(in Lanes bestPlaces)
    {
        BestRoots best = Describe(bestPlaces);
        Span<Lanes> over = Lanes.Of(upper)[..corners], under = Lanes.Of(lower)[..corners];
        under.Fill(Never);

        // This slack is over a tie. So where the best root fails at the anchor, those that it beats are of no use.
        Lanes anchor = (Lanes.Of(atAnchor)[0] * Lanes.All(1 + (4 * Tolerances.Rounding))) + Lanes.All(2 * tie);
        for (int index = 0; index < count; index++)
        {
            ref readonly Root root = ref roots[index];
            Lanes before = befores[index];
            Lanes needs = Lanes.Less(before + Lanes.All(root.LeastOverAnchor), anchor);
            neededBy[index] = 0;
            if (!needs.Any())
            {
                continue;
            }

            ReadOnlySpan<double> plane = legs.Values.AsSpan(root.Values, corners);
            Lanes againstBest = (before * Lanes.All(1 + Tolerances.Rounding)) + Lanes.All(tie), beatsBest = default;
            for (int k = 0; k < plane.Length; k++)
            {
                beatsBest |= Lanes.Less(againstBest + Lanes.All(plane[k]), over[k]);
            }

            if ((needs & beatsBest).Any())
            {
                beatsBest &= Lanes.Less(againstBest, ByWayOf(best, visibility.Cones[root.Cone].At));
            }

            needs &= beatsBest | Lanes.Equal(bestPlaces, Lanes.All(index));
            neededBy[index] = needs.Bits();
            before = needs.Choose(before, Never);
            for (int k = 0; k < plane.Length; k++)
            {
                under[k] = Lanes.Min(under[k], before + Lanes.All(plane[k]));
            }
        }
    }

    /// <summary>At least the distance to each lane's best root and straight on to a place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Lanes ByWayOf(in BestRoots best, Vec at)
    {
        Lanes x = Lanes.All(at.X) - best.X, y = Lanes.All(at.Y) - best.Y;
        return best.Before + (Lanes.All(gauge!.Most) * ((x * x) + (y * y)).Sqrt());
    }

    /// <summary>Each lane's best root.</summary>
    /// <param name="Before">The distance to it; infinite unless its leg is straight.</param>
    /// <param name="X">Where it is.</param>
    /// <param name="Y">Where it is.</param>
    private readonly record struct BestRoots(Lanes Before, Lanes X, Lanes Y);

    /// <summary>A root's last leg on the patch.</summary>
    /// <param name="Cone">Its cone's number.</param>
    /// <param name="Row">A node's row in the table, or the complement of a point's own lane.</param>
    /// <param name="Values">As in <see cref="Leg"/>; <see cref="Legs.Hidden"/> if it does not see the patch.</param>
    /// <param name="AtAnchor">Its cost at the anchor.</param>
    /// <param name="Total">The sum of its costs at the corners; infinite unless it sees them all.</param>
    /// <param name="LeastOverAnchor">The least by which it exceeds going on from the anchor.</param>
    private readonly record struct Root(
        int Cone, int Row, int Values, double AtAnchor, double Total, double LeastOverAnchor)
    {
        public bool IsHidden => Values == Legs.Hidden;
    }
}
