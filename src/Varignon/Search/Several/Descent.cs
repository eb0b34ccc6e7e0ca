using System.Runtime.CompilerServices;

namespace Varignon.Search.Several;

/// <summary>Takes a layout downhill until no step helps. One for each thread.</summary>
internal sealed class Descent(Ground ground, Pool? pool, Mover mover, Budget budget)
{
    private const int MostHelpers = 4, MostCritical = 4;

    /// <summary>Tells a site that was placed by this kind of step from one that was placed by a rougher kind.</summary>
    private readonly long stamp = BitConverter.DoubleToInt64Bits(mover.Tolerance ?? 1);
    private double[] scratch = [];

    public Mover Mover => mover;

    /// <summary>The work after which a descent is cut short.</summary>
    public long Limit { get; set; } = long.MaxValue;

    private bool MustStop => mover.Work > Limit || budget.IsSpent();

    public Layout Run(Layout layout)
    {
        Settle(layout);
        for (int moves = 0; double.IsFinite(layout.Value) && moves < 20 + (4 * layout.Sites.Length) && !MustStop; moves++)
        {
            if ((ground.Cost.IsSum ? Swap(layout) : Relieve(layout)) is not { } next)
            {
                break;
            }

            Settle(layout = next);
        }

        return layout;
    }

    public void Replace(Layout layout, int site, Station station)
    {
        mover.Work += 8L * ground.Count;
        layout.Replace(site, station);
    }

    /// <summary>Moves each site to the best place for its points, and each point to its nearest site, in turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Layout layout)
    {
        var (keys, counts, members) = (new long[layout.Sites.Length + 1], new int[layout.Sites.Length + 1], new int[]?[layout.Sites.Length + 1]);
        for (var (rounds, moved) = (0, true); moved && rounds < (ground.Cost.IsSum ? 200 : 20) && double.IsFinite(layout.Value); rounds++)
        {
            Array.Clear(keys);
            Array.Clear(counts);
            for (int point = 0; point < ground.Count; point++)
            {
                keys[layout.First[point] + 1] += ground.Key[point];
                counts[layout.First[point] + 1]++;
            }

            for (int site = 0; site < layout.Sites.Length; site++)
            {
                members[site + 1] = counts[site + 1] > 0 && layout.Settled[site] != (keys[site + 1] ^ stamp) ? new int[counts[site + 1]] : null;
            }

            for (int point = ground.Count - 1; point >= 0; point--)
            {
                members[layout.First[point] + 1]?[--counts[layout.First[point] + 1]] = point;
            }

            (moved, mover.Work) = (false, mover.Work + (8L * ground.Count) + 300);
            for (int site = 0; site < layout.Sites.Length; site++)
            {
                if (members[site + 1] is { } points && !MustStop)
                {
                    if (mover.Improve(layout.Sites[site], points, keys[site + 1]) is var station && !ReferenceEquals(station, layout.Sites[site]))
                    {
                        Replace(layout, site, station);
                        moved = true;
                    }

                    layout.Settled[site] = keys[site + 1] ^ stamp;
                }
            }
        }
    }

    private Layout? Swap(Layout layout)
    {
        long work = 0;
        var swap = pool?.BestSwap(layout, ref scratch, out work);
        mover.Work += work;
        if (swap is not var (site, station))
        {
            return null;
        }

        Layout next = new(layout);
        Replace(next, site, station);
        return ground.Beats(next.Value, layout.Value) ? next : null;
    }

    /// <summary>For a maximum: lets another site take over a point that costs most. That site need keep only the points that no other serves cheaply enough.</summary>
    private Layout? Relieve(Layout layout)
    {
        double level = layout.Value - ground.Noise - (1e-6 * (layout.Value - ground.Floor));
        int worst = layout.Worst();
        List<int>[] kept = Array.ConvertAll(layout.Sites, _ => new List<int>());
        List<int> critical = [];
        for (int point = 0; point < ground.Count; point++)
        {
            if (layout.First[point] == layout.First[worst] && layout.Term(point) >= level)
            {
                critical.Add(point);
            }

            if (layout.First[point] >= 0 && ground.Term(point, layout.Next[point]) >= level)
            {
                kept[layout.First[point]].Add(point);
            }
        }

        mover.Work += 20L * ground.Count;
        foreach (int point in critical.Take(MostCritical))
        {
            foreach (int site in Enumerable.Range(0, kept.Length).Where(site => site != layout.First[point]).OrderBy(site => kept[site].Count == 0 ? -1 : layout.Sites[site].Distance[point]).Take(MostHelpers))
            {
                int[] points = [.. kept[site].Append(point).Order()];
                Station from = points.Length == 1 && pool is not null ? pool.Near(point) : layout.Sites[site];
                if (double.IsFinite(from.Distance[point]) && !MustStop && MayServe(points, point, level)
                    && mover.Improve(from, points, points.Aggregate(0L, (key, member) => key + ground.Key[member])) is var station && ground.Value(points, station) < level)
                {
                    Layout next = new(layout);
                    Replace(next, site, station);
                    return next;
                }
            }
        }

        return null;
    }

    /// <summary>False if one point is too far from another, in a straight line, for any site to serve both under a level.</summary>
    private bool MayServe(int[] points, int point, double level)
    {
        double Radius(int member) => (level - ground.Addend[member]) / (ground.Weight[member] * ground.Gauge(member).Least);
        mover.Work += 200 + (20L * points.Length);
        return !Array.Exists(points, other => ground.At[other].DistanceTo(ground.At[point]) > Radius(other) + Radius(point));
    }
}
