using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Lagrangian;
using Varignon.Solvers.Several;

namespace Varignon.Solvers.Capacities;

/// <summary>The best sites so far of a median with capacities, found by iterated location and allocation.</summary>
internal sealed class CapacitatedSites : IBestSites
{
    /// <summary>The work of the first search and of the thorough one, in steps of about a nanosecond.</summary>
    private const long StartWork = 200_000_000, SearchWork = 3_000_000_000;

    /// <summary>The most turns of location and allocation, and the idle perturbations for each site.</summary>
    private const int MostTurns = 30, PatiencePerSite = 60;

    /// <summary>Sites within this share of the best value are moved exactly, where that is cheap.</summary>
    private const double Promising = 0.03;

    /// <summary>Every choice of candidates is tried if choices times points are at most so many.</summary>
    private const long MostChoiceEntries = 200_000;
    private readonly ISiteSource source;
    private readonly SiteGroup counts;
    private readonly Budget budget;
    private readonly Random random = new(1);
    private readonly double[] loads;

    /// <summary>Each point's distance to the nearest existing site without a capacity.</summary>
    private readonly double[] cap;

    /// <summary>The existing sites with a capacity, and then all others as one.</summary>
    private readonly (double[] Distance, double Capacity)[] existing;
    private Plan best;
    private long ownWork;

    /// <param name="source">The demand, and where sites may stand.</param>
    /// <param name="counts">How many sites.</param>
    /// <param name="distances">For each existing site: each point's distance, by origin.</param>
    /// <param name="start">Good sites if there were no capacities.</param>
    /// <param name="budget">When to stop.</param>
    public CapacitatedSites(ISiteSource source, SiteGroup counts, double[][] distances, Allocation start, Budget budget)
    {
        (this.source, this.counts, this.budget) = (source, counts, budget);
        loads = Array.ConvertAll(Demand.Origin, point => Rules.Loads![point]);
        double[] Own(double[] byOrigin) => Array.ConvertAll(Demand.Origin, point => byOrigin[point]);
        ILookup<bool, int> limited =
            Enumerable.Range(0, distances.Length).ToLookup(site => double.IsFinite(Rules.ExistingCapacity(site)));
        cap = Own(WallSideSearch.Nearest(Demand.Cost, limited[false].Select(site => distances[site])));
        existing = [.. limited[true].Select(site => (Own(distances[site]), Rules.ExistingCapacity(site)))];
        Limited = Array.ConvertAll(existing, site => (new TrialSite(default, -1, site.Distance), site.Capacity));
        existing = limited[false].Any() ? [.. existing, (cap, double.PositiveInfinity)] : existing;

        best = Descend(MadeFeasible(start.Sites));
        Perturb(double.IsFinite(best.Value) ? StartWork : SearchWork);
    }

    public IReadOnlyList<TrialSite> Sites => best.Sites;

    public double Value => best.Value;

    public long Work => ownWork + source.Work;

    public IReadOnlyList<(TrialSite Site, double Capacity)> Limited { get; }

    private DemandSet Demand => source.Demand;

    private SiteRules Rules => Demand.Prepared.Rules;

    public (double Near, double Next, double Cap) DistancesOf(int point)
    {
        double loadPerWeight = loads[point] / Demand.Weight[point];
        double[] priced = [.. AllSites(best.Sites)
            .Select((site, k) => site.Distance[point] + (best.Assignment.Prices[k] * loadPerWeight))
            .Append(double.PositiveInfinity)
            .Order()];
        return (priced[0], priced[1], cap[point]);
    }

    public IReadOnlyList<TrialSite> Try(IEnumerable<SiteColumn> columns)
    {
        Plan plan = Descend(Allocate(BestSites.Evaluate(source, columns, Sites, counts.Fewest)));
        best = plan.Value < best.Value ? plan : best;
        return plan.Sites;
    }

    public void Search() => Perturb(SearchWork);

    public void Finish(double tolerance, bool exactly) => best = Alternate(best, exactly: true);

    /// <summary>Tries every choice among a few candidates. Returns a bound; infinite if none fits.</summary>
    /// <remarks>This closes the gap that comes from serving each point whole, which no prices can.</remarks>
    public double TryEveryChoice()
    {
        long most = MostChoiceEntries / Math.Max(1, Demand.Count);
        if (source is not ListSource || CandidateChoices.All(source.Pool, counts, most) is not { } choices)
        {
            return double.NegativeInfinity;
        }

        long end = ownWork + Math.Min(StartWork, budget.MostWork);
        foreach (var (sites, least) in choices.Select(sites => (sites, Unlimited(sites))).OrderBy(some => some.Item2))
        {
            if (least >= Value)
            {
                break;
            }

            Plan? plan = ownWork < end && !budget.IsSpent() ? Allocate(sites, end - ownWork) : null;
            best = plan?.Value < Value ? plan : best;
            if (plan is not { Assignment.IsExact: true })
            {
                return least;
            }
        }

        return double.IsFinite(Value) ? Value - (Tolerances.Assignment * (Value - Demand.Floor)) : Value;
    }

    /// <summary>What some sites would cost if no site had a capacity.</summary>
    private double Unlimited(TrialSite[] sites)
    {
        double[] nearest = [.. cap];
        foreach (var (distance, _) in AllSites(sites))
        {
            nearest = [.. nearest.Zip(distance, Math.Min)];
        }

        return Demand.Floor + Assignment.CostsOf(Demand.Weight, nearest).Sum() + Rules.OpeningCost(sites);
    }

    private IEnumerable<(double[] Distance, double Capacity)> AllSites(TrialSite[] sites) =>
        sites.Select(site => (site.Distance, Rules.Capacity(site.Candidate))).Concat(existing);

    private Plan Allocate(TrialSite[] sites, long work = Assignment.QuickWork)
    {
        double[][] costs = [.. AllSites(sites).Select(site => Assignment.CostsOf(Demand.Weight, site.Distance))];
        Assignment assignment = new(costs, loads, [.. AllSites(sites).Select(site => site.Capacity)], work);
        ownWork += assignment.Work;
        return new(sites, assignment, Demand.Floor + assignment.Value + Rules.OpeningCost(sites));
    }

    /// <summary>Adds sites while that is allowed, and then takes the roomiest, until the loads fit.</summary>
    private Plan MadeFeasible(TrialSite[] start)
    {
        Plan plan = Allocate(start);
        double load = loads.Sum();
        for (TrialSite[] sites = start; !double.IsFinite(plan.Value) && sites.Length < counts.Most;)
        {
            Allocation nearest = new(Demand, sites);
            if (source.Near(nearest.Worst(), sites) is not { } added)
            {
                break;
            }

            sites = [.. sites, added];
            plan = AllSites(sites).Sum(site => site.Capacity) >= load ? Allocate(sites) : plan;
        }

        if (double.IsFinite(plan.Value))
        {
            return plan;
        }

        // All demand can reach the main region, unless other regions must be served where they are.
        int main = Demand.Prepared.CutOff.MainRegion;
        IEnumerable<TrialSite> roomiest = source is ListSource
            ? source.Pool.OrderByDescending(site => (site.Region == main, Rules.Capacity(site.Candidate)))
                .DistinctBy(site => site.Candidate)
            : start.Concat(source.Pool).Where(site => site.Region == main).Take(1)
                .SelectMany(site => Enumerable.Repeat(site, counts.Most));
        Plan other = Allocate([.. roomiest.Take(counts.Most)], Assignment.ThoroughWork);
        return double.IsFinite(other.Value) ? other : Allocate(plan.Sites, Assignment.ThoroughWork);
    }

    private Plan Descend(Plan plan)
    {
        plan = Alternate(plan, exactly: false);
        bool isPromising = best is null || plan.Value - Demand.Floor < (1 + Promising) * (best.Value - Demand.Floor);
        return isPromising && Demand.IsSmall ? Alternate(plan, exactly: true) : plan;
    }

    /// <summary>Moves each site for its own points and shares out the points again, while that saves.</summary>
    private Plan Alternate(Plan plan, bool exactly)
    {
        for (int turn = 0; turn < MostTurns && plan.Assignment.SiteOf is { } siteOf && !budget.IsSpent(); turn++)
        {
            TrialSite[] sites = [.. plan.Sites];
            ILookup<int, int> points = Enumerable.Range(0, Demand.Count).ToLookup(point => siteOf[point]);
            foreach (int site in Enumerable.Range(0, sites.Length).Where(points.Contains))
            {
                sites[site] = source.Relocate(sites, site, [.. points[site]], exactly);
            }

            Plan next = sites.SequenceEqual(plan.Sites) ? plan : Allocate(sites);
            if (!Demand.Beats(next.Value, plan.Value))
            {
                break;
            }

            plan = next;
        }

        return plan;
    }

    /// <summary>For so much work: drops, adds or moves a site of the best, and descends.</summary>
    private void Perturb(long work)
    {
        long end = Work + work;
        for (int idle = 0; idle < PatiencePerSite * (Sites.Count + 1) && Work < end && !budget.IsSpent(); idle++)
        {
            List<TrialSite> sites = [.. Sites];
            for (int changes = 1 + random.Next(2); changes > 0; changes--)
            {
                Change(sites);
            }

            Plan plan = sites.Count >= counts.Fewest ? Descend(Allocate([.. sites])) : best;
            if (Demand.Beats(plan.Value, best.Value))
            {
                (best, idle) = (plan, 0);
            }
        }
    }

    private void Change(List<TrialSite> sites)
    {
        int count = Math.Clamp(sites.Count + random.Next(-1, 2), counts.Fewest, counts.Most);
        if (count <= sites.Count && sites.Count > 0)
        {
            sites.RemoveAt(random.Next(sites.Count));
        }

        if (sites.Count < count && RandomSite(sites) is { } added)
        {
            sites.Add(added);
        }
    }

    private TrialSite? RandomSite(List<TrialSite> taken)
    {
        TrialSite? site = source.Pool.Count > 0 ? source.Pool[random.Next(source.Pool.Count)] : null;
        bool isTaken = site is { Candidate: >= 0 } && taken.Exists(other => other.Candidate == site.Candidate);
        return site is not null && !isTaken ? site : source.Near(random.Next(Demand.Count), taken);
    }

    private sealed record Plan(TrialSite[] Sites, Assignment Assignment, double Value);
}
