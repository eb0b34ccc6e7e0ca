using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Decides in which of the regions that barriers cut off from each other demand stays. The rest is stranded.</summary>
internal sealed class ComponentCoverage
{
    private readonly FreeSpace space;
    private readonly int main;
    private readonly double[] weight;
    private readonly bool anyBuried, mainFirst;

    /// <summary>The different sets of regions that points with a weight stand in: one region, or on a wall several.</summary>
    private readonly List<int[]> needs = [];

    public ComponentCoverage(FreeSpace space, Problem problem, CsrArray<LocatedPoint> places, int main)
    {
        (this.space, this.main, weight) = (space, main, new double[space.RegionCount]);
        mainFirst = problem.Stranded == Stranded.Move;
        var alone = new bool[space.RegionCount];
        for (int point = 0; point < problem.Demand.Count; point++)
        {
            double own = problem.Points[point].Weight;
            anyBuried |= places[point].IsEmpty;
            foreach (LocatedPoint place in places[point])
            {
                weight[RegionOf(place)] += own;
                alone[RegionOf(place)] |= own > 0 && places[point].Length == 1;
            }

            if (own > 0 && places[point].Length > 1)
            {
                needs.Add([.. places[point].ToArray().Select(RegionOf).Distinct()]);
            }
        }

        needs.AddRange(Enumerable.Range(0, alone.Length).Where(region => alone[region]).Select(region => new[] { region }));
    }

    /// <summary>The regions that some sites hold if each takes one side. That side is moved to the front of its list.</summary>
    public bool[] HeldBy(IEnumerable<List<LocatedPoint>> sites)
    {
        var held = new bool[space.RegionCount];
        foreach (List<LocatedPoint> sides in sites.OrderBy(sides => sides.Count))
        {
            int best = Enumerable.Range(0, sides.Count).MaxBy(k => held[RegionOf(sides[k])] ? (false, -1) : mainFirst && RegionOf(sides[k]) == main ? (true, double.MaxValue) : (needs.Exists(need => need is [var only] && only == RegionOf(sides[k])), weight[RegionOf(sides[k])]));
            (sides[0], sides[best]) = (sides[best], sides[0]);
            held[RegionOf(sides[0])] = true;
        }

        return held;
    }

    /// <summary>The regions that need one of the new sites: all with demand and no site if there are sites enough, and otherwise just the main one.</summary>
    public (List<int> Regions, bool Enough) RegionsWithoutSite(bool[] held, int facilities, Func<int, bool> isOpen)
    {
        // A region in which no site is allowed is given up, unless it is the main one.
        List<int[]> unmet = [.. needs.Where(need => !need.Any(region => held[region])).Select(need => need.Any(isOpen) ? Array.FindAll(need, region => isOpen(region)) : need.Contains(main) ? [main] : [])];
        unmet.RemoveAll(need => need.Length == 0);
        if (!held[main] && (anyBuried || needs.Count == 0))
        {
            unmet.Add([main]);
        }

        List<int> needy = [];
        while (unmet.Count > 0 && needy.Count <= facilities)
        {
            int next = unmet.Find(need => need.Length == 1)?[0] ?? unmet.SelectMany(need => need).CountBy(region => region).MaxBy(votes => (votes.Value, weight[votes.Key])).Key;
            needy.Add(next);
            unmet.RemoveAll(need => need.Contains(next));
        }

        return needy.Count <= facilities ? (needy, true) : (held[main] ? [] : [main], false);
    }

    /// <summary>The regions in which demand stays when the new sites are given: the <paramref name="usual"/> ones if that comes to the same.</summary>
    public bool[] HeldByGiven(List<List<LocatedPoint>> existing, List<List<LocatedPoint>> given, bool[] usual, bool oneSide)
    {
        bool[] held = HeldBy([.. existing, .. given]);
        foreach (LocatedPoint side in oneSide ? [] : existing.Concat(given).SelectMany(sides => sides))
        {
            held[RegionOf(side)] = true;
        }

        if (!held[main] && !needs.Exists(need => need.Any(region => held[region])))
        {
            throw new InputException("Every site is cut off from the demand by barriers. Give a place that the demand can reach.");
        }

        bool same = needs.TrueForAll(need => need.Any(region => held[region]) == need.Any(region => usual[region]));
        return same && !oneSide ? usual : held;
    }

    private int RegionOf(LocatedPoint place) => space.Region[place.Triangle];
}
