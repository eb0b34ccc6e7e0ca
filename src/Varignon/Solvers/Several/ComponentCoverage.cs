using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Decides in which of the regions that barriers cut off demand stays. The rest is stranded.</summary>
internal sealed class ComponentCoverage
{
    private readonly FreeSpace space;
    private readonly int main;
    private readonly Func<int, bool> isOpen;
    private readonly double[] weight;
    private readonly bool anyInBarrier, mainFirst;

    /// <summary>The sets of regions that points with a weight stand in: one region, or on a wall several.</summary>
    private readonly List<int[]> needs = [];

    /// <param name="space">The regions.</param>
    /// <param name="problem">The demand.</param>
    /// <param name="places">Each point's sides.</param>
    /// <param name="main">The main region.</param>
    /// <param name="isOpen">Whether a new site can stand in a region.</param>
    public ComponentCoverage(
        FreeSpace space, Problem problem, CsrArray<LocatedPoint> places, int main, Func<int, bool> isOpen)
    {
        (this.space, this.main, this.isOpen) = (space, main, isOpen);
        weight = new double[space.RegionCount];
        mainFirst = problem.Stranded == Stranded.Move;
        var alone = new bool[space.RegionCount];
        for (int point = 0; point < problem.Demand.Count; point++)
        {
            double own = problem.Points[point].Weight;
            anyInBarrier |= places[point].IsEmpty;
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

        IEnumerable<int> inhabited = Enumerable.Range(0, alone.Length).Where(region => alone[region]);
        needs.AddRange(inhabited.Select(region => new[] { region }));
    }

    /// <summary>The regions that some sites hold if each takes one side. That side is moved to the front.</summary>
    public bool[] HeldBy(IEnumerable<List<LocatedPoint>> sites)
    {
        var held = new bool[space.RegionCount];
        foreach (List<LocatedPoint> sides in sites.OrderBy(sides => sides.Count))
        {
            int best = Enumerable.Range(0, sides.Count).MaxBy(side => Urgency(RegionOf(sides[side]), held));
            (sides[0], sides[best]) = (sides[best], sides[0]);
            held[RegionOf(sides[0])] = true;
        }

        return held;
    }

    /// <summary>
    /// The regions that need one of the new sites: all with demand and no site if there are sites enough,
    /// and otherwise just the main one.
    /// </summary>
    public (List<int> Regions, bool Enough) RegionsWithoutSite(bool[] held, int facilities)
    {
        List<int[]> unmet = [.. needs.Where(need => !IsMet(need, held)).Select(OpenRegionsOf)];
        unmet.RemoveAll(need => need.Length == 0);
        if (!held[main] && (anyInBarrier || needs.Count == 0))
        {
            unmet.Add([main]);
        }

        List<int> needy = [];
        while (unmet.Count > 0 && needy.Count <= facilities)
        {
            int next = unmet.Find(need => need.Length == 1)?[0] ?? MostWanted(unmet);
            needy.Add(next);
            unmet.RemoveAll(need => need.Contains(next));
        }

        return needy.Count <= facilities ? (needy, true) : (held[main] ? [] : [main], false);
    }

    /// <summary>
    /// The regions in which demand stays when the new sites are given:
    /// the <paramref name="usual"/> ones if that comes to the same.
    /// </summary>
    public bool[] HeldByGiven(
        List<List<LocatedPoint>> existing, List<List<LocatedPoint>> given, bool[] usual, bool oneSide)
    {
        bool[] held = HeldBy([.. existing, .. given]);
        foreach (LocatedPoint side in oneSide ? [] : existing.Concat(given).SelectMany(sides => sides))
        {
            held[RegionOf(side)] = true;
        }

        if (!held[main] && !needs.Exists(need => IsMet(need, held)))
        {
            throw new InputException(
                "Every site is cut off from the demand by barriers. Give a place that the demand can reach.");
        }

        bool same = needs.TrueForAll(need => IsMet(need, held) == IsMet(need, usual));
        return same && !oneSide ? usual : held;
    }

    private static bool IsMet(int[] need, bool[] held) => Array.Exists(need, region => held[region]);

    /// <summary>How much a region needs a site on a wall. One in which no new site can stand needs it most.</summary>
    private (int Rank, double Weight) Urgency(int region, bool[] held)
    {
        bool hasOwnDemand = needs.Exists(need => need is [var only] && only == region);
        int rank = held[region] ? 0
            : mainFirst && region == main ? 4
            : !hasOwnDemand ? 1
            : isOpen(region) ? 2
            : 3;
        return (rank, held[region] ? 0 : weight[region]);
    }

    /// <summary>A region in which no site is allowed is given up, unless it is the main one.</summary>
    private int[] OpenRegionsOf(int[] need) =>
        need.Any(isOpen) ? [.. need.Where(isOpen)] : need.Contains(main) ? [main] : [];

    private int MostWanted(List<int[]> unmet) =>
        unmet.SelectMany(need => need).CountBy(region => region).MaxBy(votes => (votes.Value, weight[votes.Key])).Key;

    private int RegionOf(LocatedPoint place) => space.Region[place.Triangle];
}
