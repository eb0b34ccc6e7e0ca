using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.Lagrangian;
using Varignon.Solvers.Several;
using static System.FormattableString;

namespace Varignon.Solvers.Covering;

/// <summary>The objectives cover and fewest. The second is the first, decided for one count after another.</summary>
internal sealed class CoverageSolver
{
    /// <summary>The work of a quick search among the pool, and of a thorough one.</summary>
    private const long QuickWork = 20_000_000, SearchWork = 400_000_000;

    /// <summary>Coverage gets less work than other proofs, since its steps take longer than they count.</summary>
    private const int WorkDivisor = 3;
    private readonly Problem problem;
    private readonly CoverCost cost;
    private readonly ISiteSource source;
    private readonly AllocationModel model;
    private readonly IPricing pricing;
    private readonly CoverSearch search;
    private readonly Certificate certificate;
    private readonly Budget budget;
    private readonly Dictionary<int, MaximalCovering> byCount = [];

    /// <param name="prepared">The problem.</param>
    /// <param name="cost">Its cost, capped by the existing sites.</param>
    /// <param name="sourceOf">Where sites may stand, for a center of the same points.</param>
    /// <param name="certificate">The gap to prove.</param>
    /// <param name="budget">Threads, time and work.</param>
    public CoverageSolver(
        MultiFacilityInstance prepared,
        CoverCost cost,
        Func<Cost, ISiteSource> sourceOf,
        Certificate certificate,
        Budget budget)
    {
        (problem, this.cost, this.certificate, this.budget) = (prepared.Problem, cost, certificate, budget);
        int origins = cost.Weight.Length;
        source = sourceOf(new CenterCost
        {
            Terms = cost.Terms,
            Weight = [.. Enumerable.Repeat(1.0, origins)],
            Addend = new double[origins],
            Gauges = cost.Gauges,
            GaugeOf = cost.GaugeOf,
        });

        // Where all must be covered, weights make no difference.
        int[] points = Array.FindAll(cost.Terms, point => cost.Weight[point] > 0 && !cost.IsCoveredAlready(point));
        var weights = new double[origins];
        Array.ForEach(points, point => weights[point] = CoversAll ? 1 : cost.Weight[point]);
        model = new() { Ceiling = weights, Unit = weights, Granularity = WholeNumbers.CommonDivisor(weights) };
        double[] range = [.. Enumerable.Repeat(cost.Range, origins)];
        pricing = source.CoveragePricing(model, points, range, range);
        search = new(model, pricing, budget);
    }

    private bool CoversAll => problem is { Objective: Objective.Fewest, Share: 1 };

    private long WorkLeft => (budget.MostWork / WorkDivisor)
        - (pricing.Work + search.Work + byCount.Values.Sum(covering => covering.OwnWork));

    public SearchResult Solve(SiteGroup counts, ChosenSite[] earlier) =>
        problem.Objective == Objective.Fewest ? Fewest(counts.Most) : Cover(counts.Most, earlier);

    private SearchResult Cover(int count, ChosenSite[] earlier)
    {
        List<SiteColumn> start = Greedy([.. earlier.Select(site => ColumnOf(source.Evaluate(site)))], count, enough: 0);
        MaximalCovering covering = byCount[count] = new(model, pricing, search, count, start, budget)
        {
            CutoffAt = certificate.Cutoff,
            Report = (missed, bound) => budget.Progress?.Report(certificate.Progress(missed, bound)),
        };
        covering.Relocate(count == 1 ? WorkLeft : 0);
        covering.Perturb(QuickWork);
        covering.Relax(WorkLeft / 2);
        covering.Relocate(WorkLeft / 8);
        covering.Perturb(Math.Min(SearchWork, pricing.Work));
        covering.Close(WorkLeft);
        return new(RoomToSpare.Place(source, covering.Sites, count, budget), covering.Bound);
    }

    private SearchResult Fewest(int most)
    {
        double enough = cost.MostMissed(problem.Share);
        List<SiteColumn> best = Greedy([], most, enough);
        if (search.Missed(best) > enough)
        {
            bool isRefuted = search.Bound(most) > enough || search.CoversAllInReach(best, pricing.Work + WorkLeft);
            return new(null, isRefuted ? double.PositiveInfinity : 0) { Obstacle = Shortfall(best) };
        }

        // No fewer sites than the bound cover enough.
        int bound = Enumerable.Range(0, best.Count).FirstOrDefault(count => search.Bound(count) <= enough, best.Count);
        bool IsOpen() => !certificate.Proves(best.Count, bound) && WorkLeft > 0 && !budget.IsSpent();
        bool Settles(int count, Action<MaximalCovering> step)
        {
            MaximalCovering covering = DecisionFor(count, best, enough);
            step(covering);
            best = covering.Missed <= enough ? covering.Sites : best;
            bound = covering.Bound > enough ? Math.Max(bound, count + 1) : bound;
            budget.Progress?.Report(certificate.Progress(best.Count, bound));
            return covering.Missed <= enough || covering.Bound > enough;
        }

        void Descend(Action<MaximalCovering> step)
        {
            while (IsOpen() && Settles(best.Count - 1, step))
            {
            }
        }

        Descend(covering => Perturb(covering, QuickWork));
        Descend(Relax);

        // Counts that the relaxation refutes are sought in growing steps down, and then one by one upwards.
        int step = 1;
        while (IsOpen() && best.Count - 1 - step >= bound && !Settles(best.Count - 1 - step, Relax))
        {
            step *= 2;
        }

        while (IsOpen() && Settles(bound, Relax))
        {
        }

        Descend(Search);
        while (IsOpen() && Settles(bound, covering => Close(covering, WorkLeft / (bound + 1 < best.Count ? 2 : 1))))
        {
        }

        Descend(covering => Close(covering, WorkLeft));
        return new(RoomToSpare.Place(source, best, best.Count, budget), bound);
    }

    private void Relax(MaximalCovering covering)
    {
        Perturb(covering, QuickWork);
        covering.Relax(WorkLeft / 3);
        Perturb(covering, QuickWork);
    }

    private void Search(MaximalCovering covering)
    {
        covering.Relocate(WorkLeft / 8);
        Perturb(covering, Math.Min(SearchWork, pricing.Work));
    }

    /// <summary>Searches the pool. Where all must be covered, the search for set covers does better.</summary>
    private void Perturb(MaximalCovering covering, long work)
    {
        if (CoversAll && covering.IsOpen)
        {
            covering.Offer(search.CoverAll(covering.Sites, covering.Count, work));
        }

        covering.Perturb(work);
    }

    private void Close(MaximalCovering covering, long work)
    {
        Relax(covering);
        covering.Close(Math.Min(work, WorkLeft));
    }

    /// <summary>The question whether so many sites miss no more than a weight.</summary>
    private MaximalCovering DecisionFor(int count, List<SiteColumn> start, double enough)
    {
        double step = model.Granularity;
        double refuting = step > 0 ? step * (Math.Floor(enough / step) + 1) : enough * (1 + Tolerances.Range);
        return byCount.TryGetValue(count, out MaximalCovering? known) ? known
            : byCount[count] = new(model, pricing, search, count, start, budget)
            {
                CutoffAt = _ => refuting,
                Enough = enough,
                Decides = true,
            };
    }

    /// <summary>Greedy sites. If the search is stopped, the heaviest points left get sites near them.</summary>
    private List<SiteColumn> Greedy(List<SiteColumn> start, int count, double enough)
    {
        List<SiteColumn> sites = search.Greedy(start, count, enough, pricing.Work + (WorkLeft / 2));
        double[] left = search.Uncovered(sites);
        double missed = left.Sum();
        bool IsWanting(int _) => sites.Count < count && missed > enough && search.Bound(count) < missed;
        int[] origin = source.Demand.Origin;
        IEnumerable<int> heaviestFirst = Enumerable.Range(0, origin.Length).OrderByDescending(k => left[origin[k]]);
        foreach (int k in heaviestFirst.TakeWhile(IsWanting))
        {
            if (left[origin[k]] > 0 && source.Near(k, []) is { } site && site.Distance[k] <= cost.Range)
            {
                sites.Add(ColumnOf(site));
                (left, missed) = (search.Uncovered(sites), search.Missed(sites));
            }
        }

        return sites;
    }

    private SiteColumn ColumnOf(TrialSite site)
    {
        bool Counts(int point, int k) => site.Distance[k] <= cost.Range && model.Ceiling[point] > 0;
        int[] points = [.. source.Demand.Origin.Where(Counts)];
        return new(site.Place.At, points, new double[points.Length])
        {
            Triangle = site.Place.Triangle,
            Candidate = site.Candidate,
        };
    }

    private string Shortfall(List<SiteColumn> sites)
    {
        double[] left = search.Uncovered(sites);
        int[] points = [.. cost.Terms.Where(point => left[point] > 0).OrderByDescending(point => cost.Weight[point])];
        double share = 1 - (points.Sum(point => cost.Weight[point]) / cost.Terms.Sum(point => cost.Weight[point]));
        string names = NameList.Of(points, point => DemandLocator.NameOf(problem, point));
        return $"No allowed site is within range of {names}, "
            + Invariant($"so at most {Math.Floor(1e4 * share) / 100}% of the weight can be covered. ")
            + "Lower the share, raise the range, or allow more places.";
    }
}
