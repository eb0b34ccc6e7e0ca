using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.Capacities;

/// <summary>The generalised assignment problem: each point goes whole to one site of limited capacity.</summary>
/// <remarks>
/// Branch and bound on the point that the transportation problem splits, after one dive for a first answer.
/// It is exact where it ends within its work, and repeats exactly in any case.
/// </remarks>
internal sealed class Assignment
{
    /// <summary>The work for sites that are reported, and for those that a search only tries.</summary>
    public const long ThoroughWork = 400_000_000, QuickWork = 1_000_000;
    private readonly double[][] costs;
    private readonly double[] loads, capacities;

    /// <param name="costs">By site, then by point: the cost of serving it; infinite if that cannot be.</param>
    /// <param name="loads">By point.</param>
    /// <param name="capacities">By site.</param>
    /// <param name="work">The work of branching, in steps of about a nanosecond.</param>
    public Assignment(double[][] costs, double[] loads, double[] capacities, long work)
    {
        (this.loads, this.capacities) = (loads, capacities);
        this.costs = [.. costs.Select((own, site) => WithoutOverloads(own, capacities[site]))];
        Prices = new double[costs.Length];
        IsExact = costs.Length == 0;
        if (!IsExact)
        {
            Transportation root = Relax(null);
            Prices = root.Prices;
            Dive(root);
            IsExact = Branch(root, Work + work);
        }
    }

    /// <summary>By point: its site; null if no way was found.</summary>
    public int[]? SiteOf { get; private set; }

    /// <summary>What that costs; infinite if no way was found.</summary>
    public double Value { get; private set; } = double.PositiveInfinity;

    /// <summary>Whether no way is cheaper, or if none was found, whether there is none.</summary>
    public bool IsExact { get; }

    /// <summary>By site: what a unit of load pays there at the margin.</summary>
    public double[] Prices { get; }

    public long Work { get; private set; }

    private double Cutoff => Value * (1 - Tolerances.Assignment);

    /// <summary>Each point's weight times its distance; infinite where there is no way, whatever the weight.</summary>
    public static double[] CostsOf(double[] weights, double[] distances)
    {
        var costs = new double[weights.Length];
        for (int point = 0; point < costs.Length; point++)
        {
            costs[point] = double.IsFinite(distances[point]) ? weights[point] * distances[point] : distances[point];
        }

        return costs;
    }

    private double[] WithoutOverloads(double[] own, double capacity) =>
        Array.TrueForAll(loads, load => load <= capacity)
            ? own
            : [.. own.Select((cost, point) => loads[point] <= capacity ? cost : double.PositiveInfinity)];

    private int[] FixedBy(Decision? last)
    {
        var fixedTo = new int[loads.Length];
        Array.Fill(fixedTo, -1);
        for (; last is not null; last = last.Earlier)
        {
            fixedTo[last.Point] = last.Site;
        }

        return fixedTo;
    }

    private Transportation Relax(Decision? last, int[]? fixedTo = null)
    {
        Transportation relaxed = new(costs, loads, capacities, fixedTo ?? FixedBy(last));
        Work += 2 * relaxed.Work;
        if (relaxed.Value < Cutoff)
        {
            Round(relaxed);
        }

        return relaxed;
    }

    /// <summary>Fixes the largest split load, and larger ones in place, so that ever smaller ones split.</summary>
    private void Dive(Transportation relaxed)
    {
        int[] fixedTo = FixedBy(null);
        double[] room = [.. capacities];
        while (relaxed.Value < Cutoff && relaxed.Split.Count > 0)
        {
            int split = relaxed.Split.MaxBy(point => loads[point]);
            for (int point = 0; point < loads.Length; point++)
            {
                if (fixedTo[point] < 0 && loads[point] > loads[split])
                {
                    room[fixedTo[point] = relaxed.SiteOf[point]] -= loads[point];
                }
            }

            int[] sites = [relaxed.SiteOf[split], .. SitesFor(split, relaxed).Select(choice => choice.Site)];
            fixedTo[split] = sites.FirstOrDefault(site => room[site] >= loads[split], -1);
            if (fixedTo[split] < 0)
            {
                return;
            }

            room[fixedTo[split]] -= loads[split];
            relaxed = Relax(null, fixedTo);
        }
    }

    /// <summary>Lowest bound first, or deepest first while there is no answer. Returns whether it ended.</summary>
    private bool Branch(Transportation root, long mostWork)
    {
        PriorityQueue<(Decision Last, double Bound), (double, int)> open = new();
        int order = 0;
        Expand(root, null);
        while (Work < mostWork && open.TryDequeue(out var node, out _))
        {
            if (node.Bound < Cutoff)
            {
                Expand(Relax(node.Last), node.Last);
            }
        }

        return open.UnorderedItems.All(node => node.Element.Bound >= Cutoff);

        void Expand(Transportation relaxed, Decision? last)
        {
            if (relaxed.Value < Cutoff && relaxed.Split.Count > 0)
            {
                int split = relaxed.Split.MaxBy(point => loads[point]);
                foreach (var (site, reduced) in SitesFor(split, relaxed).Reverse())
                {
                    double bound = relaxed.Value + reduced;
                    open.Enqueue((new(split, site, last), bound), (SiteOf is null ? 0 : bound, --order));
                }
            }
        }
    }

    /// <summary>The sites that can serve a point, by the reduced cost that forcing it there adds at least.</summary>
    private IEnumerable<(int Site, double Reduced)> SitesFor(int point, Transportation relaxed)
    {
        double[] priced = [.. costs.Select((own, site) => own[point] + (relaxed.Prices[site] * loads[point]))];
        double least = priced.Min();
        return priced.Select((cost, site) => (Site: site, Reduced: cost - least))
            .Where(choice => double.IsFinite(choice.Reduced))
            .OrderBy(choice => choice.Reduced);
    }

    /// <summary>Gives the split points, largest first, to the cheapest sites with room. Others use the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Round(Transportation relaxed)
    {
        int[] siteOf = [.. relaxed.SiteOf];
        double[] room = [.. capacities];
        relaxed.Split.ForEach(point => siteOf[point] = -1);
        for (int point = 0; point < loads.Length; point++)
        {
            room[Math.Max(0, siteOf[point])] -= siteOf[point] < 0 ? 0 : loads[point];
        }

        foreach (int point in relaxed.Split.OrderByDescending(point => loads[point]))
        {
            if (!MoveToCheapest(point, siteOf, room))
            {
                return;
            }
        }

        CompensatedSum value = default;
        for (int point = 0; point < loads.Length; point++)
        {
            MoveToCheapest(point, siteOf, room);
            value.Add(costs[siteOf[point]][point]);
        }

        if (value.Value < Value && Array.TrueForAll(room, left => left >= -Tolerances.Rounding * loads.Sum()))
        {
            (SiteOf, Value) = (siteOf, value.Value);
        }
    }

    /// <summary>Returns whether the point then has a site.</summary>
    private bool MoveToCheapest(int point, int[] siteOf, double[] room)
    {
        int from = siteOf[point], best = from;
        for (int site = 0; site < costs.Length; site++)
        {
            double present = best < 0 ? double.PositiveInfinity : costs[best][point];
            best = room[site] >= loads[point] && costs[site][point] < present ? site : best;
        }

        if (best != from)
        {
            room[best] -= loads[point];
            room[Math.Max(0, from)] += from < 0 ? 0 : loads[point];
        }

        return (siteOf[point] = best) >= 0;
    }

    /// <summary>A point that is fixed to a site, after some earlier ones.</summary>
    private sealed record Decision(int Point, int Site, Decision? Earlier);
}
