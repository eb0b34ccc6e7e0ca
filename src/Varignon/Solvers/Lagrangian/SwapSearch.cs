using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Local search among columns without capacities: exchange, add or drop one site for as long as that saves.</summary>
internal sealed class SwapSearch(AllocationModel model, int fewest, int most)
{
    /// <summary>For each point: the cheapest and second cheapest cost, counting its ceiling, and the site that gives the cheapest.</summary>
    private readonly (double First, double Second, int Site)[] served = new (double, double, int)[model.Count];
    private List<SiteColumn> sites = [];

    /// <summary>For each site: what dropping it would cost.</summary>
    private double[] losses = [];
    private double value;

    public long Work { get; private set; }

    /// <summary>Rounds the relaxation: the most used columns, passing over those whose points are mostly taken.</summary>
    public List<SiteColumn> Round(List<(SiteColumn Column, double Use)> used)
    {
        int count = Math.Clamp((int)Math.Round(used.Sum(some => some.Use)), fewest, most);
        var unclaimed = used.ConvertAll(some => some.Use);
        List<SiteColumn> chosen = [];
        for (int k = 0; k < used.Count && chosen.Count < count; k++)
        {
            if (unclaimed[k] <= 0)
            {
                continue;
            }

            // A site takes up one unit of use, from the columns nearest to it.
            Vec at = used[k].Column.At;
            chosen.Add(used[k].Column);
            double room = 1;
            foreach (int other in Enumerable.Range(0, used.Count).Where(j => unclaimed[j] > 0).OrderBy(j => (used[j].Column.At - at).Square))
            {
                (room, unclaimed[other]) = (room - unclaimed[other], 0);
                if (room < 0.1)
                {
                    break;
                }
            }

            Work += 50L * used.Count;
        }

        return chosen;
    }

    /// <summary>A local optimum that is reached from some sites, and its value. Too few sites are first filled up greedily.</summary>
    public (List<SiteColumn> Sites, double Value) Descend(IEnumerable<SiteColumn> start, IReadOnlyList<SiteColumn> columns)
    {
        sites = [.. start];
        Assign();
        while (sites.Count < Math.Min(fewest, columns.Count))
        {
            sites.Add(columns.Except(sites).MaxBy(column => BestMove(column).Gain - column.OpeningCost)!);
            Assign();
        }

        for (int next = 0, idle = 0; idle < columns.Count; next = (next + 1) % columns.Count)
        {
            idle = TryToDrop() || TryToTake(columns[next]) ? 0 : idle + 1;
        }

        return (sites, value);
    }

    private double Noise => Tolerances.SmallestDualGain * Math.Abs(value);

    private bool TryToDrop()
    {
        int idle = sites.Count > fewest ? Array.FindIndex(losses, loss => loss < -Noise) : -1;
        if (idle >= 0)
        {
            sites.RemoveAt(idle);
            Assign();
        }

        return idle >= 0;
    }

    private bool TryToTake(SiteColumn column)
    {
        var (gain, leaving, loss) = BestMove(column);
        bool adds = sites.Count < most && loss >= 0;
        if (!(gain - column.OpeningCost - (adds ? 0 : loss) > Noise) || sites.Contains(column))
        {
            return false;
        }

        if (!adds)
        {
            sites.RemoveAt(leaving);
        }

        sites.Add(column);
        Assign();
        return true;
    }

    /// <summary>What adding a column saves; and then the site that is missed least, with what dropping it costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gain, int Site, double Loss) BestMove(SiteColumn column)
    {
        Span<double> after = losses.Length <= 256 ? stackalloc double[losses.Length] : new double[losses.Length];
        losses.CopyTo(after);
        (int[] points, double[] costs, double gain) = (column.Points, column.Costs, 0);
        for (int k = 0; k < points.Length; k++)
        {
            var (first, second, site) = served[points[k]];
            if (costs[k] < second)
            {
                gain += double.MaxNative(0, first - costs[k]);
                if (site >= 0)
                {
                    after[site] -= second - double.MaxNative(first, costs[k]);
                }
            }
        }

        Work += 20 + (3L * points.Length) + after.Length;
        (int Site, double Loss) least = (-1, double.PositiveInfinity);
        for (int site = 0; site < after.Length; site++)
        {
            least = after[site] < least.Loss ? (site, after[site]) : least;
        }

        return (gain, least.Site, least.Loss);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Assign()
    {
        for (int point = 0; point < served.Length; point++)
        {
            served[point] = (model.Ceiling[point], model.Ceiling[point], -1);
        }

        (losses, value) = (new double[sites.Count], model.Constant);
        for (int site = 0; site < sites.Count; site++)
        {
            (int[] points, double[] costs) = (sites[site].Points, sites[site].Costs);
            for (int k = 0; k < points.Length; k++)
            {
                ref var point = ref served[points[k]];
                point = costs[k] < point.First ? (costs[k], point.First, site) : point with { Second = Math.Min(point.Second, costs[k]) };
            }

            (losses[site], value) = (-sites[site].OpeningCost, value + sites[site].OpeningCost);
            Work += 3L * points.Length;
        }

        foreach (var (first, second, site) in served)
        {
            value += first;
            if (site >= 0)
            {
                losses[site] += second - first;
            }
        }

        Work += 4L * served.Length;
    }
}
