using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Local search among columns without capacities: exchange, add or drop a site while that saves.</summary>
internal sealed class SwapSearch(AllocationModel model, int fewest, int most)
{
    /// <summary>A perturbation removes up to so many sites. So many idle ones for each site end a search.</summary>
    private const int MostRemoved = 4, PatiencePerSite = 60;

    /// <summary>A site of the rounded relaxation has taken up enough when less than this is left of its unit.</summary>
    private const double Leftover = 0.1;
    private readonly Random random = new(1);

    /// <summary>For each point: its least and second least cost, its ceiling included, and the first's site.</summary>
    private readonly (double First, double Second, int Site)[] served = new (double, double, int)[model.Count];
    private List<SiteColumn> sites = [];

    /// <summary>For each site: what dropping it would cost.</summary>
    private double[] losses = [];
    private double value;

    public long Work { get; private set; }

    /// <summary>A value at which a search may stop.</summary>
    public double Enough { get; init; } = model.Constant;

    /// <summary>Rounds the relaxation: the most used columns, passing over those whose use is taken up.</summary>
    public List<SiteColumn> Round(List<(SiteColumn Column, double Use)> used)
    {
        double total = used.Sum(some => some.Use);
        double whole = model.Load is null ? Math.Round(total) : Math.Ceiling(total - Leftover);
        int count = Math.Clamp((int)whole, fewest, most);
        List<double> unclaimed = used.ConvertAll(some => some.Use);
        List<SiteColumn> chosen = [];
        for (int k = 0; k < used.Count && chosen.Count < count; k++)
        {
            // With capacities, several sites may stand in one place of the plane.
            bool mayRepeat = model.Load is not null && used[k].Column.Candidate < 0;
            for (double least = 0; unclaimed[k] > least && chosen.Count < count; least = mayRepeat ? 0.5 : most)
            {
                chosen.Add(used[k].Column);
                Claim(used, unclaimed, used[k].Column.At);
            }
        }

        return chosen;
    }

    /// <summary>A local optimum that is reached from some sites. Too few are first filled up greedily.</summary>
    public (List<SiteColumn> Sites, double Value) Descend(
        IEnumerable<SiteColumn> start, IReadOnlyList<SiteColumn> columns)
    {
        sites = [.. start];
        Assign();
        while (sites.Count < fewest && BestAddition(columns) is { } added)
        {
            sites.Add(added);
            Assign();
        }

        for (int next = 0, idle = 0; idle < columns.Count; next = (next + 1) % columns.Count)
        {
            idle = TryToDrop() || TryToTake(columns[next]) ? 0 : idle + 1;
        }

        return (sites, value);
    }

    /// <summary>Descends, and for so much work replaces the sites round a random column and descends again.</summary>
    public (List<SiteColumn> Sites, double Value) Iterate(
        IEnumerable<SiteColumn> start, IReadOnlyList<SiteColumn> columns, long work, Budget budget)
    {
        var best = Descend(start, columns);
        long end = Work + work;
        for (int idle = 0; idle < PatiencePerSite * (best.Sites.Count + 1) && columns.Count > 0; idle++)
        {
            if (Work >= end || best.Value <= Enough || budget.IsSpent())
            {
                break;
            }

            SiteColumn added = columns[random.Next(columns.Count)];
            var kept = best.Sites.OrderBy(site => (site.At - added.At).Square).Skip(1 + random.Next(MostRemoved));
            var next = Descend(kept.Where(site => !IsSame(site, added)).Append(added), columns);
            idle = next.Value < best.Value - Noise ? 0 : idle;
            best = next.Value <= best.Value + Noise ? next : best;
        }

        return best;
    }

    /// <summary>What each of some sites saves beside all the others.</summary>
    public double[] Losses(IEnumerable<SiteColumn> some)
    {
        sites = [.. some];
        Assign();
        return losses;
    }

    private static bool IsSame(SiteColumn one, SiteColumn other) =>
        one == other || (one.Candidate >= 0 && one.Candidate == other.Candidate);

    /// <summary>A site takes up one unit of use, from the columns nearest to it.</summary>
    private void Claim(List<(SiteColumn Column, double Use)> used, List<double> unclaimed, Vec at)
    {
        double room = 1;
        IEnumerable<int> open = Enumerable.Range(0, used.Count).Where(j => unclaimed[j] > 0);
        foreach (int j in open.OrderBy(j => (used[j].Column.At - at).Square).TakeWhile(_ => room >= Leftover))
        {
            double taken = model.Load is null ? unclaimed[j] : Math.Min(room, unclaimed[j]);
            (room, unclaimed[j]) = (room - taken, unclaimed[j] - taken);
        }

        Work += 50L * used.Count;
    }

    private bool IsTaken(SiteColumn column) => sites.Exists(site => IsSame(site, column));

    private SiteColumn? BestAddition(IReadOnlyList<SiteColumn> columns)
    {
        (SiteColumn? best, double most) = (null, double.NegativeInfinity);
        foreach (SiteColumn column in columns)
        {
            double gain = BestMove(column).Gain - column.OpeningCost;
            (best, most) = gain > most && !IsTaken(column) ? (column, gain) : (best, most);
        }

        return best;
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
        if (!(gain - column.OpeningCost - (adds ? 0 : loss) > Noise) || IsTaken(column))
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

    /// <summary>What adding a column saves; then the site that is missed least, and what dropping it costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Gain, int Site, double Loss) BestMove(SiteColumn column)
    {
        const int MostOnStack = 256;
        int count = losses.Length;
        Span<double> after = count <= MostOnStack ? stackalloc double[count] : new double[count];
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
                point = costs[k] < point.First
                    ? (costs[k], point.First, site)
                    : point with { Second = Math.Min(point.Second, costs[k]) };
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
