using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.OneSite;

namespace Varignon.Solvers.Several;

/// <summary>New sites, priced together with the existing ones.</summary>
/// <param name="Sites">The new sites, then the existing ones, each on the side that it takes.</param>
/// <param name="Value">What they cost.</param>
internal sealed record EvaluatedSites(SiteEvaluation[] Sites, double Value);

/// <summary>Places any number of new sites on one territory.</summary>
internal sealed class MultiFacilitySolver
{
    /// <summary>How many choices of sides for existing sites on walls are searched: with proof, and without.</summary>
    private const int MostProofs = 256, MostSearches = 9;
    private readonly InstanceBuilder builder;
    private readonly int most;
    private readonly List<LocatedPoint> footholds = [];
    private readonly int[] walled;
    private IteratedLocalSearch? shared;

    private MultiFacilitySolver(InstanceBuilder builder, MultiFacilityInstance prepared, int most)
    {
        (this.builder, Prepared, this.most) = (builder, prepared, most);
        walled = [.. Enumerable.Range(0, prepared.Existing.Length).Where(k => prepared.Existing[k].Length > 1)];
        footholds.AddRange(prepared.Regions.Select(Foothold).OfType<LocatedPoint>());
    }

    public MultiFacilityInstance Prepared { get; }

    private Instance Instance => Prepared.Instance;

    private Cost Cost => Prepared.Cost;

    private IEnumerable<int> Closed => Prepared.RegionsWithoutSite.Except(footholds.Select(place => Instance.Space.Region[place.Triangle]));

    /// <summary>A planner for the demand as it stands with so many new sites. It may be asked for up to <paramref name="most"/>.</summary>
    public static MultiFacilitySolver For(InstanceBuilder builder, int facilities, int most, Workers workers) =>
        builder.Prepare(builder.Reach, graph => new MultiFacilitySolver(builder, new(builder, graph, workers, facilities), most));

    /// <summary>Solves for so many new sites. The result costs no more than an earlier plan with fewer on the same territory.</summary>
    public (Solution Solution, EvaluatedSites? Plan) Solve(int count, EvaluatedSites? earlier, Budget budget)
    {
        if (footholds.Count == 0 || Closed.Any())
        {
            return (SingleSiteSolver.Infeasible(Instance), null);
        }

        LocatedPoint[] start = earlier is null ? [] : [.. earlier.Sites.SkipLast(Prepared.Existing.Length).Select(site => site.Site)];
        (EvaluatedSites? best, CellSearch? stopped, int searches) = (null, null, 0);
        double bound = Branch([]);
        if (earlier is not null && (best is null || best.Value > earlier.Value))
        {
            best = earlier;
        }

        return best is null ? throw new InvalidOperationException("The search left some demand without a site.") : (Describe(best, count, bound, stopped, budget), best);

        // An existing site on a wall serves from both sides until that matters, and then from each in turn.
        double Branch(int[] sides)
        {
            searches++;
            Cost cost = Cost with { Cap = Caps(sides) };
            var (sites, estimate) = count == 1 ? Prove(cost, budget, ref stopped) : Search(cost, sides.Length == 0, count, start, budget);
            if (sites.Length > 0 && Evaluate(sites, budget.Workers) is var plan && plan.Value < (best?.Value ?? double.PositiveInfinity))
            {
                best = plan;
            }

            bool Done() => best is not null && (best.Value - estimate <= Math.Max(ToleranceFor(count) * Math.Abs(best.Value), Instance.Noise(0))
                || searches >= (count == 1 ? MostProofs : MostSearches) || budget.IsSpent());
            return sides.Length == walled.Length || double.IsPositiveInfinity(estimate) ? estimate
                : Enumerable.Range(0, Prepared.Existing[walled[sides.Length]].Length).Min(side => Done() ? estimate : Math.Max(estimate, Branch([.. sides, side])));
        }
    }

    /// <summary>Prices new sites afresh, as an evaluation would.</summary>
    public EvaluatedSites Evaluate(IEnumerable<Vec> sites, Workers workers)
    {
        WallSideSearch sides = new(Cost, [.. Prepared.Evaluate([.. sites.Select(Prepared.SidesOf)], workers), .. Prepared.Existing]);
        return new(sides.Best, sides.Value);
    }

    private double[]? Caps(int[] sides) => Prepared.Existing.Length == 0 ? null : WallSideSearch.Nearest(
        Cost,
        Prepared.Existing.SelectMany((all, k) => Array.IndexOf(walled, k) is >= 0 and int depth && depth < sides.Length ? [all[sides[depth]]] : all).Select(side => side.Distances[0]));

    /// <summary>Two or more sites beside the existing ones, and a bound.</summary>
    private (Vec[] Sites, double Bound) Search(Cost cost, bool usual, int count, LocatedPoint[] start, Budget budget)
    {
        IteratedLocalSearch search = (usual ? shared : null) ?? new(new(Prepared, cost), most, footholds, budget);
        shared = usual && !budget.IsSpent() ? search : shared;
        Certificate certificate = Certificate.For(Instance, ToleranceFor(count), Instance.Frame.Radius + Instance.Frame.Data.Center.Size);
        var (best, bound) = ProvedSites.Find(search, count, start, certificate, usual ? budget : budget with { Progress = null });
        return (Array.ConvertAll(best.Sites, site => site.Place.At), bound);
    }

    private double ToleranceFor(int count) => builder.Problem.Tolerance ?? (count > 1 ? 1e-4 : 1e-8);

    /// <summary>The best single site beside the existing ones, and a bound. Each region that could hold it is a search of its own.</summary>
    private (Vec[] Sites, double Bound) Prove(Cost cost, Budget budget, ref CellSearch? stopped)
    {
        (Vec[] Sites, double Value, double Bound) best = ([], double.PositiveInfinity, double.PositiveInfinity);
        foreach (int region in footholds.Select(place => Instance.Space.Region[place.Triangle]))
        {
            ILookup<bool, int> reach = cost.Terms.ToLookup(origin => Prepared.Reaches(origin, region));
            if (!reach[true].Any() || reach[false].Any(origin => cost.Cap is null || !double.IsFinite(cost.Cap[origin])))
            {
                continue;
            }

            double rest = (cost with { Terms = [.. reach[false]] }).Value(cost.Cap ?? []);
            double Whole(double part) => cost.Combine(part, rest);
            Instance part = Prepared.In(region, cost with { Terms = [.. reach[true]] });
            BestSiteGoal goal = new(ToleranceFor(1), part.Noise(0));
            CellSearch search = new CellSearch(part, goal, footholds.Count + walled.Length > 1 ? budget with { Progress = null } : budget).Run();
            stopped = search.IsComplete ? stopped : search;
            best.Bound = Math.Min(best.Bound, Whole(search.Bound));
            if (goal.Best is not null && SingleSiteSolver.Polish(part, goal.Best.At) is var site && Whole(site.Values[0]) < best.Value)
            {
                (best.Sites, best.Value) = ([site.Site.At], Whole(site.Values[0]));
            }
        }

        return (best.Sites, best.Bound);
    }

    /// <summary>Some allowed place in a region; null if it has none.</summary>
    private LocatedPoint? Foothold(int region)
    {
        bool IsAllowed(LocatedPoint place) => Instance.Space.Region[place.Triangle] == region && Instance.FeasibleRegion.Allows(place, Instance.Frame.Snap);
        IEnumerable<int> own = Cost.Terms.Where(point => Prepared.IsAtHomeIn(Instance.Space, point, region)).Take(64);
        return own.SelectMany(point => Prepared.Places[point].ToArray()).Where(IsAllowed).Cast<LocatedPoint?>().FirstOrDefault() ?? Instance.FeasibleRegion.FindSite(region);
    }

    /// <summary>A warning if regions with little demand take up new sites, which a user may not expect.</summary>
    private IEnumerable<Notice> Outposts(int count)
    {
        double WeightIn(IReadOnlyList<int> regions) => Cost.Terms.Where(point => regions.Any(region => Prepared.Reaches(point, region))).Sum(point => Cost.Weight[point]);
        double total = Cost.Terms.Sum(point => Cost.Weight[point]);
        List<int> small = Prepared.RegionsWithoutSite.FindAll(region => WeightIn([region]) < 0.1 * total / count);
        if (small.Count > 0)
        {
            string names = string.Join(", ", small.Take(5).Select(region => DemandLocator.NameOf(Prepared.Problem, Cost.Terms.Where(origin => Prepared.Reaches(origin, region)).MaxBy(origin => Cost.Weight[origin]))));
            yield return new(NoticeCodes.SmallRegionsServed, FormattableString.Invariant(
                $"Demand that barriers cut off from the rest ({names}{(small.Count > 5 ? " and more" : "")}) takes {small.Count} of the new sites for {100 * WeightIn(small) / total:G2}% of the weight. To place them elsewhere, set stranded to move."));
        }
    }

    private Solution Describe(EvaluatedSites plan, int count, double bound, CellSearch? stopped, Budget budget)
    {
        int placed = plan.Sites.Length - Prepared.Existing.Length;
        SiteEvaluation[] own = [.. plan.Sites.Take(placed).OrderBy(site => site.Site.At.X).ThenBy(site => site.Site.At.Y)];
        SiteEvaluation[] priced = [.. own, .. plan.Sites.Skip(placed)];
<<<<<<< HEAD
        Certificate certificate = Certificate.For(Instance, builder.Tolerance, own.Max(site => site.Site.At.Size));
        List<Notice> warnings = [.. Instance.Notices];
=======
        Certificate certificate = Certificate.For(Instance, ToleranceFor(count), own.Max(site => site.Site.At.Size));
        List<string> warnings = [.. Instance.Warnings];
>>>>>>> 3f350d5 (Prove several sites)
        int idle = count - Cost.Terms.Select(origin => Trips.Nearest(priced, origin)).Where(site => site < placed).Distinct().Count();
        if (idle > 0)
        {
            warnings.Add(new(
                NoticeCodes.SiteUnused,
                FormattableString.Invariant($"{(count == 1 ? "The new site serves" : idle == 1 ? "One of the new sites serves" : $"{idle} of the new sites serve")} no demand.")));
        }

        warnings.AddRange([.. Outposts(count), .. Prepared.CrossingWarning(priced)]);

<<<<<<< HEAD
        // Nothing costs less than no travel at all.
        Solution solution = count == 1 ? certificate.Issue(plan.Value, bound, warnings, stopped?.Reason ?? budget.Reason ?? StopReason.Precision)
            : certificate.Proves(plan.Value, certificate.Floor) ? certificate.Issue(plan.Value, certificate.Floor, warnings)
            : new()
            {
                Status = Status.Feasible,
                Stopped = budget.Reason ?? StopReason.Effort,
                Value = plan.Value,
                Notices = budget.IsSpent() ? [.. warnings, new Notice(NoticeCodes.NotProved, "The search was stopped early. With more time it may find better sites.")] : warnings,
            };
=======
        StopReason reason = stopped?.Reason ?? budget.Reason ?? (count == 1 ? StopReason.Precision : StopReason.Effort);
        Solution solution = certificate.Issue(plan.Value, bound, warnings, reason, count == 1 ? "this site" : "these sites");
>>>>>>> 3f350d5 (Prove several sites)
        Site[] sites = Array.ConvertAll(own, site => new Site(Trips.PositionOf(Prepared.Problem, Instance, site.Site)));
        return solution with { Sites = [.. sites, .. Enumerable.Repeat(sites[^1], count - placed)], Trips = Prepared.TripsTo(priced, site => site < placed ? site : site + count - placed) };
    }
}
