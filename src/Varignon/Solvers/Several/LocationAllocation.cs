using System.Runtime.CompilerServices;
using Varignon.Instances;

namespace Varignon.Solvers.Several;

/// <summary>Takes a layout downhill until no step helps. One for each thread.</summary>
internal sealed class LocationAllocation(DemandSet demand, CandidatePool? pool, LocationStep step, Budget budget)
{
    private const int MostHelpers = 4, MostCritical = 4;

    /// <summary>Tells a site that was placed by this kind of step from one that was placed by a rougher kind.</summary>
    private readonly long stamp = BitConverter.DoubleToInt64Bits(step.Tolerance ?? 1);
    private double[] scratch = [];

    public LocationStep Step => step;

    /// <summary>The work after which a descent is cut short.</summary>
    public long Limit { get; set; } = long.MaxValue;

    private bool MustStop => step.Work > Limit || budget.IsSpent();

    public Allocation Run(Allocation allocation)
    {
        Settle(allocation);
        for (int moves = 0; double.IsFinite(allocation.Value) && moves < 20 + (4 * allocation.Sites.Length) && !MustStop; moves++)
        {
            if ((demand.Cost is MedianCost ? Swap(allocation) : Relieve(allocation)) is not { } next)
            {
                break;
            }

            Settle(allocation = next);
        }

        return allocation;
    }

    public void Replace(Allocation allocation, int site, CandidateSite candidate)
    {
        step.Work += 8L * demand.Count;
        allocation.Replace(site, candidate);
    }

    /// <summary>Moves each site to the best place for its points, and each point to its nearest site, in turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Allocation allocation)
    {
        var (keys, counts, members) = (new long[allocation.Sites.Length + 1], new int[allocation.Sites.Length + 1], new int[]?[allocation.Sites.Length + 1]);
        for (var (rounds, moved) = (0, true); moved && rounds < (demand.Cost is MedianCost ? 200 : 20) && double.IsFinite(allocation.Value); rounds++)
        {
            Array.Clear(keys);
            Array.Clear(counts);
            for (int point = 0; point < demand.Count; point++)
            {
                keys[allocation.First[point] + 1] += demand.Key[point];
                counts[allocation.First[point] + 1]++;
            }

            for (int site = 0; site < allocation.Sites.Length; site++)
            {
                members[site + 1] = counts[site + 1] > 0 && allocation.Settled[site] != (keys[site + 1] ^ stamp) ? new int[counts[site + 1]] : null;
            }

            for (int point = demand.Count - 1; point >= 0; point--)
            {
                members[allocation.First[point] + 1]?[--counts[allocation.First[point] + 1]] = point;
            }

            (moved, step.Work) = (false, step.Work + (8L * demand.Count) + 300);
            for (int site = 0; site < allocation.Sites.Length; site++)
            {
                if (members[site + 1] is { } points && !MustStop)
                {
                    if (step.Improve(allocation.Sites[site], points, keys[site + 1]) is var candidate && !ReferenceEquals(candidate, allocation.Sites[site]))
                    {
                        Replace(allocation, site, candidate);
                        moved = true;
                    }

                    allocation.Settled[site] = keys[site + 1] ^ stamp;
                }
            }
        }
    }

    private Allocation? Swap(Allocation allocation)
    {
        long work = 0;
        var swap = pool?.BestSwap(allocation, ref scratch, out work);
        step.Work += work;
        if (swap is not var (site, candidate))
        {
            return null;
        }

        Allocation next = new(allocation);
        Replace(next, site, candidate);
        return demand.Beats(next.Value, allocation.Value) ? next : null;
    }

    /// <summary>For a maximum: lets another site take over a point that costs most. That site need keep only the points that no other serves cheaply enough.</summary>
    private Allocation? Relieve(Allocation allocation)
    {
        double level = allocation.Value - demand.Noise - (1e-6 * (allocation.Value - demand.Floor));
        int worst = allocation.Worst();
        List<int>[] kept = Array.ConvertAll(allocation.Sites, _ => new List<int>());
        List<int> critical = [];
        for (int point = 0; point < demand.Count; point++)
        {
            if (allocation.First[point] == allocation.First[worst] && allocation.Term(point) >= level)
            {
                critical.Add(point);
            }

            if (allocation.First[point] >= 0 && demand.Term(point, allocation.Next[point]) >= level)
            {
                kept[allocation.First[point]].Add(point);
            }
        }

        step.Work += 20L * demand.Count;
        foreach (int point in critical.Take(MostCritical))
        {
            foreach (int site in Enumerable.Range(0, kept.Length).Where(site => site != allocation.First[point]).OrderBy(site => kept[site].Count == 0 ? -1 : allocation.Sites[site].Distance[point]).Take(MostHelpers))
            {
                int[] points = [.. kept[site].Append(point).Order()];
                CandidateSite from = points.Length == 1 && pool is not null ? pool.Near(point) : allocation.Sites[site];
                if (double.IsFinite(from.Distance[point]) && !MustStop && MayServe(points, point, level)
                    && step.Improve(from, points, points.Aggregate(0L, (key, member) => key + demand.Key[member])) is var candidate && demand.Value(points, candidate) < level)
                {
                    Allocation next = new(allocation);
                    Replace(next, site, candidate);
                    return next;
                }
            }
        }

        return null;
    }

    /// <summary>False if one point is too far from another, in a straight line, for any site to serve both under a level.</summary>
    private bool MayServe(int[] points, int point, double level)
    {
        double Radius(int member) => (level - demand.Addend[member]) / (demand.Weight[member] * demand.Gauge(member).Least);
        step.Work += 200 + (20L * points.Length);
        return !Array.Exists(points, other => demand.At[other].DistanceTo(demand.At[point]) > Radius(other) + Radius(point));
    }
}
