using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Capacities;

namespace Varignon.Solvers.Several;

/// <summary>A new site with the sides that it may take, and the candidates that it may be; −1 for none.</summary>
internal sealed record SiteOptions(SiteEvaluation[] Sides, int[] Candidates);

/// <summary>New sites, evaluated together with the existing ones. Solving and evaluating both end here.</summary>
/// <param name="Sites">The new sites, then the existing ones, each on the side that it takes.</param>
/// <param name="Candidates">For each new site: the candidate that it is, or −1.</param>
/// <param name="Value">The objective's value; infinite if some demand cannot be served.</param>
internal sealed record EvaluatedSites(SiteEvaluation[] Sites, int[] Candidates, double Value)
{
    /// <summary>With capacities, no more combinations of sides and candidates are tried than this.</summary>
    private const int MostCombinations = 64;

    /// <summary>With capacities: each point's site. Otherwise it is the nearest.</summary>
    public Assignment? Assignment { get; private init; }

    /// <summary>Whether the share that the fewest sites must cover is missed.</summary>
    public bool MissesShare { get; private init; }

    public static EvaluatedSites Of(MultiFacilityInstance prepared, SiteOptions[] added)
    {
        SiteRules rules = prepared.Rules;
        if (rules.Loads is not null)
        {
            return Combinations(prepared, added)
                .Select(choice => Assigned(prepared, choice))
                .MinBy(some => some.Value)!;
        }

        WallSideSearch sides = new(prepared.Cost, [.. added.Select(site => site.Sides), .. prepared.Existing]);
        List<int> candidates = [];
        foreach (SiteOptions site in added)
        {
            candidates.Add(site.Candidates.MinBy(k => (candidates.Contains(k), rules.OpeningCost(k))));
        }

        return prepared is { Problem.Objective: Objective.Fewest, Cost: CoverCost cover }
            ? new(sides.Best, [.. candidates], added.Length)
            {
                MissesShare = sides.Value > cover.MostMissed(prepared.Problem.Share),
            }
            : new(sides.Best, [.. candidates], sides.Value + candidates.Sum(rules.OpeningCost));
    }

    /// <summary>The number of a point's site; −1 if it reaches none.</summary>
    public int SiteOf(int point)
    {
        int site = Assignment?.SiteOf?[point] ?? Trips.Nearest(Sites, point);
        return site < Sites.Length && double.IsFinite(Sites[site].Distances[0][point]) ? site : -1;
    }

    /// <summary>Ways to give each site, new and then existing, one side and a candidate of its own.</summary>
    private static List<(SiteEvaluation Side, int Candidate)[]> Combinations(
        MultiFacilityInstance prepared, SiteOptions[] added)
    {
        List<(SiteEvaluation Side, int Candidate)[]> combinations = [[]];
        foreach (SiteOptions site in added.Concat(prepared.Existing.Select(sides => new SiteOptions(sides, [-1]))))
        {
            var longer =
                from earlier in combinations
                let unused = site.Candidates.Except(earlier.Select(chosen => chosen.Candidate))
                from candidate in unused.DefaultIfEmpty(site.Candidates[0])
                from side in site.Sides
                select earlier.Append((side, candidate)).ToArray();
            combinations = [.. longer.Take(MostCombinations)];
        }

        return combinations;
    }

    private static EvaluatedSites Assigned(MultiFacilityInstance prepared, (SiteEvaluation Side, int Candidate)[] all)
    {
        (Cost cost, SiteRules rules) = (prepared.Cost, prepared.Rules);
        int[] candidates = [.. all.SkipLast(prepared.Existing.Length).Select(site => site.Candidate)];
        double[] capacities =
        [
            .. candidates.Select(rules.Capacity),
            .. Enumerable.Range(0, prepared.Existing.Length).Select(rules.ExistingCapacity),
        ];

        // A dropped point stays in the arrays, with no load and no cost.
        var loads = new double[cost.Weight.Length];
        Array.ForEach(cost.Terms, point => loads[point] = rules.Loads![point]);
        double[][] costs = Array.ConvertAll(all, site => Assignment.CostsOf(cost.Weight, site.Side.Distances[0]));
        Assignment assignment = new(costs, loads, capacities, Assignment.ThoroughWork);

        CompensatedSum value = default;
        Array.ForEach(cost.Terms, point => value.Add(cost.Addend[point]));
        double total = value.Value + assignment.Value + candidates.Sum(rules.OpeningCost);
        return new(Array.ConvertAll(all, site => site.Side), candidates, total) { Assignment = assignment };
    }
}
