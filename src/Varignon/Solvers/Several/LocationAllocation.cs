using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Paths;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Takes an allocation downhill until no step helps. One for each thread.</summary>
internal sealed class LocationAllocation(DemandSet demand, SitePool? pool, LocationStep step, Budget budget)
{
    /// <summary>For a maximum: so many costliest points are offered, each to so many sites. Each is a solve.</summary>
    private const int MostCritical = 4, MostReceivers = 4;

    /// <summary>A descent ends after so many exchanges, and some more for each site, even if they still gain.</summary>
    private const int BaseExchanges = 20, ExchangesPerSite = 4;

    /// <summary>The most rounds of locating and allocating. A sum creeps on for longer than a maximum does.</summary>
    private const int MostSumRounds = 200, MostMaximumRounds = 20;

    /// <summary>The work for each point: of reallocating or grouping it, and of testing it against a level.</summary>
    private const long AllocateWork = 8, TestWork = 20;

    /// <summary>The work, whatever the number of points: of a round, and of a test whether a site may serve.</summary>
    private const long RoundWork = 300, MayServeWork = 200;

    /// <summary>Tells a site placed by this kind of step from one placed by a rougher kind.</summary>
    private readonly long stamp = BitConverter.DoubleToInt64Bits(step.Tolerance ?? 1);
    private double[] scratch = [];

    public LocationStep Step => step;

    /// <summary>The work after which a descent is cut short.</summary>
    public long Limit { get; set; } = long.MaxValue;

    /// <summary>Whether a descent only exchanges sites for places of the pool, and so evaluates none.</summary>
    public bool StaysInPool { get; set; }

    /// <remarks>Exchanges alone are quick, and gain so much at first that they go on when the time is up.</remarks>
    private bool MustStop => step.Work > Limit || (!StaysInPool && budget.IsSpent());

    public Allocation Run(Allocation allocation)
    {
        Settle(allocation);
        int most = BaseExchanges + (ExchangesPerSite * allocation.Sites.Length);
        for (int exchanges = 0; exchanges < most && double.IsFinite(allocation.Value) && !MustStop; exchanges++)
        {
            Allocation? next = demand.IsSum ? Swap(allocation) : ReassignCritical(allocation);
            if (next is null)
            {
                break;
            }

            allocation = next;
            Settle(allocation);
        }

        return allocation;
    }

    public void Replace(Allocation allocation, int site, TrialSite candidate)
    {
        step.Work += AllocateWork * demand.Count;
        allocation.Replace(site, candidate);
    }

    /// <summary>Takes each site to the best place for its points, and each point to its nearest, in turns.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Settle(Allocation allocation)
    {
        int slots = allocation.Sites.Length + 1;
        var (keys, counts, members) = (new long[slots], new int[slots], new int[]?[slots]);
        int mostRounds = demand.IsSum ? MostSumRounds : MostMaximumRounds;
        bool moved = !StaysInPool;
        for (int round = 0; moved && round < mostRounds && double.IsFinite(allocation.Value); round++)
        {
            GroupPoints(allocation, keys, counts, members);
            moved = false;
            for (int site = 0; site < allocation.Sites.Length; site++)
            {
                if (members[site + 1] is { } points && !MustStop)
                {
                    moved |= Locate(allocation, site, points, keys[site + 1]);
                }
            }
        }
    }

    /// <summary>Finds each site's key, and lists its points unless it was last placed for the same ones.</summary>
    /// <remarks>The arrays are indexed by site + 1, so that the existing sites have a slot too.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void GroupPoints(Allocation allocation, long[] keys, int[] counts, int[]?[] members)
    {
        Array.Clear(keys);
        Array.Clear(counts);
        for (int point = 0; point < demand.Count; point++)
        {
            int slot = allocation.First[point] + 1;
            keys[slot] += demand.Key[point];
            counts[slot]++;
        }

        for (int site = 0; site < allocation.Sites.Length; site++)
        {
            int slot = site + 1;
            bool hasChanged = allocation.Settled[site] != (keys[slot] ^ stamp);
            members[slot] = counts[slot] > 0 && hasChanged ? new int[counts[slot]] : null;
        }

        for (int point = demand.Count - 1; point >= 0; point--)
        {
            int slot = allocation.First[point] + 1;
            members[slot]?[--counts[slot]] = point;
        }

        step.Work += RoundWork + (AllocateWork * demand.Count);
    }

    /// <summary>Places a site for its points, and says whether it moved.</summary>
    private bool Locate(Allocation allocation, int site, int[] points, long key)
    {
        TrialSite candidate = step.Improve(allocation.Sites[site], points, key);
        bool moved = !ReferenceEquals(candidate, allocation.Sites[site]);
        if (moved)
        {
            Replace(allocation, site, candidate);
        }

        allocation.Settled[site] = key ^ stamp;
        return moved;
    }

    /// <summary>For a sum: exchanges a site for a candidate of the pool; null if that gains nothing.</summary>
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

    /// <summary>For a maximum: lets another site take over a point that costs most.</summary>
    /// <remarks>That site need keep only the points that no other serves cheaply enough.</remarks>
    private Allocation? ReassignCritical(Allocation allocation)
    {
        double tie = Tolerances.CriticalPointTie * (allocation.Value - demand.Floor);
        double level = allocation.Value - demand.Noise - tie;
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

        step.Work += TestWork * demand.Count;
        foreach (int point in critical.Take(MostCritical))
        {
            foreach (int site in Receivers(allocation, point, kept))
            {
                int[] points = [.. kept[site].Append(point).Order()];
                TrialSite from = points.Length == 1 && pool is not null ? pool.Near(point) : allocation.Sites[site];
                if (ServeUnder(level, from, points, point) is { } candidate)
                {
                    Allocation next = new(allocation);
                    Replace(next, site, candidate);
                    return next;
                }
            }
        }

        return null;
    }

    /// <summary>The sites that might take over a point: those that need keep no points, then the nearest.</summary>
    private static IEnumerable<int> Receivers(Allocation allocation, int point, List<int>[] kept) =>
        Enumerable.Range(0, kept.Length)
            .Where(site => site != allocation.First[point])
            .OrderBy(site => kept[site].Count == 0 ? -1 : allocation.Sites[site].Distance[point])
            .Take(MostReceivers);

    /// <summary>A site that serves some points under a level, one of them newly; null if none is found.</summary>
    private TrialSite? ServeUnder(double level, TrialSite from, int[] points, int added)
    {
        if (!double.IsFinite(from.Distance[added]) || MustStop || !MayServe(points, added, level))
        {
            return null;
        }

        long key = points.Aggregate(0L, (sum, point) => sum + demand.Key[point]);
        TrialSite candidate = step.Improve(from, points, key);
        return demand.Value(points, candidate) < level ? candidate : null;
    }

    /// <summary>False if a point is too far from another, even straight, to share a site under a level.</summary>
    private bool MayServe(int[] points, int point, double level)
    {
        double Cheapest(Gauge gauge) => gauge.Least * demand.Instance.Graph.LeastShare(gauge);
        double Radius(int member) =>
            (level - demand.Addend[member]) / (demand.Weight[member] * Cheapest(demand.Gauge(member)));
        bool IsTooFar(int other) => demand.At[other].DistanceTo(demand.At[point]) > Radius(other) + Radius(point);
        step.Work += MayServeWork + (TestWork * points.Length);
        return !Array.Exists(points, IsTooFar);
    }
}
