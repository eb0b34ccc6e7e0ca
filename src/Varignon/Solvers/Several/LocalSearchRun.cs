using Varignon.Instances;

namespace Varignon.Solvers.Several;

/// <summary>One seeded line of search: shake a layout, take it downhill, and go on from there unless it is much worse than the best.</summary>
internal sealed class LocalSearchRun(DemandSet demand, CandidatePool pool, LocationAllocation descent, int seed)
{
    private readonly Random random = new(seed);

    public LocationAllocation Descent => descent;

    /// <summary>Adds sites to the given ones, each near a point drawn by what it costs so far.</summary>
    public Allocation Start(IEnumerable<CandidateSite> given, int count)
    {
        List<CandidateSite> sites = [.. given];
        double[] nearest = [.. demand.Cap];
        for (int site = 0; site < count; site++)
        {
            if (site == sites.Count)
            {
                int point = Draw(nearest);
                CandidateSite near = pool.Near(point);
                sites.Add(near.Distance[point] >= nearest[point] && descent.Step.Allowed(demand.At[point]) is [var own, ..] ? descent.Step.Evaluate(own) : near);
            }

            for (int point = 0; point < nearest.Length; point++)
            {
                nearest[point] = Math.Min(nearest[point], sites[site].Distance[point]);
            }
        }

        return new(demand, [.. sites]);
    }

    /// <summary>Makes so many tries, or stops after so much work. Returns the best layout met.</summary>
    public Allocation Walk(Allocation best, Allocation[] donors, int tries, long work, Budget budget)
    {
        Allocation current = best;
        for (long end = descent.Step.Work + work; tries-- > 0 && descent.Step.Work < end && !budget.IsSpent();)
        {
            Allocation next = new(current);
            descent.Step.Work += 2000 + (6L * demand.Count);
            Shake(next, donors[random.Next(donors.Length)]);
            next = descent.Run(next);
            best = next.Value <= best.Value ? next : best;
            double leeway = (demand.Cost is MedianCost ? 0.03 / best.Sites.Length : 0.02) * random.NextDouble() * (best.Value - demand.Floor);
            current = next.Value <= Math.Max(current.Value, best.Value + leeway) ? next : current;
        }

        return best;
    }

    private void Shake(Allocation allocation, Allocation donor)
    {
        int kind = random.Next(8), sites = allocation.Sites.Length, focus = demand.Cost is not MedianCost && random.Next(4) > 0 ? allocation.Worst() : random.Next(2) == 0 ? Draw(allocation.Near) : random.Next(demand.Count);
        int[] Around(Allocation some) => [.. Enumerable.Range(0, sites).OrderBy(site => some.Sites[site].Distance[focus])];
        if (kind == 0)
        {
            // Another line of search may have done better in this part of the map.
            int[] mine = Around(allocation), theirs = Around(donor);
            for (int k = random.Next(Math.Min(sites - 1, 16)); k >= 0; k--)
            {
                descent.Replace(allocation, mine[k], donor.Sites[theirs[k]]);
            }
        }
        else if (kind < 4)
        {
            // The sites round the focus start again, from the places of the points that they serve.
            int[] near = Around(allocation)[..Math.Min(sites, 1 + random.Next(2 * kind))];
            int[] points = [.. Enumerable.Range(0, demand.Count).Where(point => point == focus || near.Contains(allocation.First[point]))];
            descent.Step.Work += 10L * demand.Count;
            foreach (int site in near)
            {
                descent.Replace(allocation, site, Beside(points[random.Next(points.Length)]));
            }
        }
        else
        {
            for (int moves = kind == 7 ? 2 + random.Next(2) : 1; moves > 0; moves--, focus = Draw(allocation.Near))
            {
                CandidateSite candidate = Beside(focus);
                descent.Replace(allocation, kind == 4 ? Spare(allocation, candidate) : random.Next(sites), candidate);
            }
        }
    }

    private CandidateSite Beside(int point) => pool.Near(point, random.Next(3) > 0 ? 0 : random.Next(8));

    /// <summary>The site that is missed least once a station is added.</summary>
    private int Spare(Allocation allocation, CandidateSite added)
    {
        var loss = new double[allocation.Sites.Length + 1];
        for (int point = 0; point < demand.Count; point++)
        {
            if (allocation.Near[point] < added.Distance[point])
            {
                double after = demand.Term(point, Math.Min(added.Distance[point], allocation.Next[point]));
                ref double own = ref loss[allocation.First[point] + 1];
                own = demand.Cost is MedianCost ? own + after - allocation.Term(point) : Math.Max(own, after - demand.Floor);
            }
        }

        return Enumerable.Range(0, allocation.Sites.Length).MinBy(site => loss[site + 1]);
    }

    /// <summary>A point, with a chance in proportion to its weighted distance. One that reaches no site comes first.</summary>
    private int Draw(double[] distance)
    {
        double total = 0;
        for (int point = 0; point < distance.Length; point++)
        {
            if (!double.IsFinite(distance[point]))
            {
                return point;
            }

            total += demand.Weight[point] * distance[point];
        }

        double left = random.NextDouble() * total;
        for (int point = 0; point < distance.Length; point++)
        {
            if ((left -= demand.Weight[point] * distance[point]) < 0)
            {
                return point;
            }
        }

        return random.Next(distance.Length);
    }
}
