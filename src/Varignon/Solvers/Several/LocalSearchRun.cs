using Varignon.Instances;

namespace Varignon.Solvers.Several;

/// <summary>One seeded run of an iterated local search.</summary>
/// <remarks>It perturbs an allocation, descends, and goes on from there unless that is far from the best.</remarks>
internal sealed class LocalSearchRun(DemandSet demand, SitePool pool, LocationAllocation descent, int seed)
{
    /// <summary>The work of copying an allocation: for the call, and for each point.</summary>
    private const long CopyWork = 2000, CopyPointWork = 6;

    /// <summary>The work, for each point, of finding those that some sites serve.</summary>
    private const long SelectPointWork = 10;

    /// <summary>For a sum: the share of one site's travel by which an accepted allocation may be worse.</summary>
    private const double SumLeeway = 0.03;

    /// <summary>The same for a maximum, as a share of all of it, since one site decides it.</summary>
    private const double MaximumLeeway = 0.02;

    /// <summary>A crossover takes no more sites than this, so that it stays in one part of the map.</summary>
    private const int MostDonated = 16;
    private readonly Random random = new(seed);

    public LocationAllocation Descent => descent;

    /// <summary>Adds sites to the given ones, each near a point drawn by what it costs so far.</summary>
    public Allocation Start(IEnumerable<TrialSite> given, int count)
    {
        List<TrialSite> sites = [.. given];
        double[] nearest = [.. demand.Cap];
        for (int site = 0; site < count; site++)
        {
            if (site == sites.Count)
            {
                sites.Add(SiteFor(Draw(nearest), nearest));
            }

            for (int point = 0; point < nearest.Length; point++)
            {
                nearest[point] = Math.Min(nearest[point], sites[site].Distance[point]);
            }
        }

        return new(demand, [.. sites]);
    }

    /// <summary>Makes so many tries, or stops after so much work. Returns the best allocation met.</summary>
    public Allocation Iterate(Allocation best, Allocation[] donors, int tries, long work, Budget budget)
    {
        Allocation current = best;
        long end = descent.Step.Work + work;
        for (int tried = 0; tried < tries && descent.Step.Work < end && !budget.IsSpent(); tried++)
        {
            Allocation next = new(current);
            descent.Step.Work += CopyWork + (CopyPointWork * demand.Count);
            Perturb(next, donors[random.Next(donors.Length)]);
            next = descent.Run(next);
            best = next.Value <= best.Value ? next : best;
            double share = demand.IsSum ? SumLeeway / best.Sites.Length : MaximumLeeway;
            double leeway = share * random.NextDouble() * (best.Value - demand.Floor);
            current = next.Value <= Math.Max(current.Value, best.Value + leeway) ? next : current;
        }

        return best;
    }

    private static int[] SitesByDistance(Allocation allocation, int point) =>
        [.. Enumerable.Range(0, allocation.Sites.Length).OrderBy(site => allocation.Sites[site].Distance[point])];

    /// <summary>The point's nearest candidate; or its own place, if that candidate brings it no nearer.</summary>
    private TrialSite SiteFor(int point, double[] nearest)
    {
        TrialSite candidate = pool.Near(point);
        bool isNoNearer = candidate.Distance[point] >= nearest[point];
        return isNoNearer && descent.Step.Allowed(demand.At[point]) is [var own, ..]
            ? descent.Step.Evaluate(own)
            : candidate;
    }

    /// <summary>Makes one of eight equally likely moves. Most change few sites, so the descent is short.</summary>
    private void Perturb(Allocation allocation, Allocation donor)
    {
        const int Moves = 8;
        int move = random.Next(Moves);
        int focus = DrawFocus(allocation);
        switch (move)
        {
            case 0:
                CrossOver(allocation, donor, focus);
                break;
            case 1 or 2 or 3:
                RestartAround(allocation, focus, most: 2 * move);
                break;
            case 4:
                Jump(allocation, focus, count: 1, leastMissed: true);
                break;
            case 5 or 6:
                Jump(allocation, focus, count: 1, leastMissed: false);
                break;
            default:
                Jump(allocation, focus, count: 2 + random.Next(2), leastMissed: false);
                break;
        }
    }

    /// <summary>The point round which to perturb. For a maximum it is mostly the worst, which alone counts.</summary>
    private int DrawFocus(Allocation allocation)
    {
        const int OtherThanWorst = 4, ByCost = 2;
        if (!demand.IsSum && !OneIn(OtherThanWorst))
        {
            return allocation.Worst();
        }

        return OneIn(ByCost) ? Draw(allocation.Near) : random.Next(demand.Count);
    }

    /// <summary>Takes the sites round the focus from another run, which may have done better there.</summary>
    private void CrossOver(Allocation allocation, Allocation donor, int focus)
    {
        int[] mine = SitesByDistance(allocation, focus), theirs = SitesByDistance(donor, focus);
        for (int k = random.Next(Math.Min(mine.Length - 1, MostDonated)); k >= 0; k--)
        {
            descent.Replace(allocation, mine[k], donor.Sites[theirs[k]]);
        }
    }

    /// <summary>Some sites round the focus start again, from the places of the points that they serve.</summary>
    private void RestartAround(Allocation allocation, int focus, int most)
    {
        int count = Math.Min(allocation.Sites.Length, 1 + random.Next(most));
        int[] sites = SitesByDistance(allocation, focus)[..count];
        bool IsAffected(int point) => point == focus || sites.Contains(allocation.First[point]);
        int[] points = [.. Enumerable.Range(0, demand.Count).Where(IsAffected)];
        descent.Step.Work += SelectPointWork * demand.Count;
        foreach (int site in sites)
        {
            descent.Replace(allocation, site, Beside(points[random.Next(points.Length)]));
        }
    }

    /// <summary>Moves a site to the focus, and any further ones to points drawn by what they cost.</summary>
    private void Jump(Allocation allocation, int focus, int count, bool leastMissed)
    {
        for (int k = 0; k < count; k++)
        {
            TrialSite candidate = Beside(focus);
            int site = leastMissed ? LeastMissed(allocation, candidate) : random.Next(allocation.Sites.Length);
            descent.Replace(allocation, site, candidate);
            focus = Draw(allocation.Near);
        }
    }

    /// <summary>Mostly a point's nearest candidate, and for variety sometimes one of the next few.</summary>
    private TrialSite Beside(int point)
    {
        const int OtherThanNearest = 3, Neighbours = 8;
        return pool.Near(point, OneIn(OtherThanNearest) ? random.Next(Neighbours) : 0);
    }

    private bool OneIn(int times) => random.Next(times) == 0;

    /// <summary>The site that is missed least once a candidate is added.</summary>
    private int LeastMissed(Allocation allocation, TrialSite added)
    {
        var loss = new double[allocation.Sites.Length + 1];
        for (int point = 0; point < demand.Count; point++)
        {
            if (allocation.Near[point] < added.Distance[point])
            {
                double after = demand.Term(point, Math.Min(added.Distance[point], allocation.Next[point]));
                ref double own = ref loss[allocation.First[point] + 1];
                own = demand.IsSum ? own + after - allocation.Term(point) : Math.Max(own, after - demand.Floor);
            }
        }

        return Enumerable.Range(0, allocation.Sites.Length).MinBy(site => loss[site + 1]);
    }

    /// <summary>A point, drawn in proportion to its weighted distance. One that reaches no site comes first.</summary>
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
            left -= demand.Weight[point] * distance[point];
            if (left < 0)
            {
                return point;
            }
        }

        return random.Next(distance.Length);
    }
}
