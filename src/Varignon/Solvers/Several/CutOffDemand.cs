using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>How many new sites there are, as far as the rule for cut-off demand needs to know.</summary>
/// <param name="Count">Their number, or the most that may be chosen.</param>
/// <param name="IsAlone">Whether there is just one site in all, to whose region cut-off demand is moved.</param>
internal sealed record NewSites(int Count, bool IsAlone)
{
    /// <summary>The sides of each, if they are given. Demand then stays in the regions that they hold.</summary>
    public List<List<LocatedPoint>>? Given { get; init; }

    /// <summary>Whether a given site on a wall holds just one region.</summary>
    public bool TakeOneSide { get; init; }
}

/// <summary>Applies the rule for demand that barriers cut off: where it stays, and who may cross.</summary>
internal sealed class CutOffDemand
{
    private readonly Problem problem;
    private readonly FreeSpace space;
    private readonly SiteLocator sites;
    private readonly NewSites added;
    private readonly FeasibleRegion anywhere;
    private readonly Dictionary<int, bool> open = [];
    private readonly HashSet<int> withCandidates;
    private readonly bool allowsCrossing;

    public CutOffDemand(Problem problem, FreeSpace space, SiteLocator sites, NewSites added, Workers workers)
    {
        (this.problem, this.space, this.sites, this.added) = (problem, space, sites, added);
        anywhere = FeasibleRegion.Anywhere(space);
        withCandidates = RegionsOf(sites.Candidates);
        allowsCrossing = problem.Stranded == Stranded.Move && !added.IsAlone && !problem.AsksForCoverage;
        HashSet<int> withSites = RegionsOf(sites.Existing);
        Located = new(space, problem, workers, region => withSites.Contains(region) || IsOpen(region), ChooseHomes);
        withSites.UnionWith([.. RegionsOf(added.Given ?? []), .. withCandidates]);
        Crosses = allowsCrossing && space.RegionCount > 1 ? PointsThatMayCross() : null;
        Served = Crosses is null
            ? Located.Served
            : [.. Located.Served.Select((inhabited, region) => inhabited || withSites.Contains(region))];
    }

    public DemandLocator Located { get; }

    public int MainRegion { get; private set; }

    /// <summary>For each point: whether it may be served from another region; null if none may.</summary>
    public bool[]? Crosses { get; }

    /// <summary>For each region: whether a site there can serve any demand.</summary>
    public bool[] Served { get; }

    /// <summary>For each region: whether its demand stays where it is.</summary>
    public bool[] Stays { get; private set; } = [];

    /// <summary>A new site in each of these, with every existing site on its first side, serves all demand.</summary>
    public List<int> RegionsWithoutSite { get; private set; } = [];

    /// <summary>Whether more sites would leave no more demand where it is.</summary>
    public bool HasSitesEnough { get; private set; } = true;

    /// <summary>Whether a point reaches a region without a crossing.</summary>
    public bool IsAtHomeIn(int point, int region)
    {
        foreach (LocatedPoint place in Located.Places[point])
        {
            if (space.Leads(space.Region[place.Triangle], region))
            {
                return true;
            }
        }

        return false;
    }

    private HashSet<int> RegionsOf(IEnumerable<List<LocatedPoint>> some) =>
        [.. some.SelectMany(sides => sides).Select(side => space.Region[side.Triangle])];

    /// <summary>Whether a new site can stand in a region.</summary>
    private bool IsOpen(int region) => problem.Candidates.Count > 0 ? withCandidates.Contains(region)
        : open.TryGetValue(region, out bool known) ? known
        : open[region] = anywhere.AllowsSiteIn(region);

    private bool[] ChooseHomes(CsrArray<LocatedPoint> places, int main)
    {
        MainRegion = main;
        ComponentCoverage coverage = new(space, problem, places, main, IsOpen);
        bool[] homes = coverage.HeldBy(sites.Existing);
        if (allowsCrossing || problem.AsksForCoverage)
        {
            RegionsWithoutSite = homes[main] || problem.AsksForCoverage ? [] : [main];
            homes[main] = true;
            bool allStay = problem.Stranded is Stranded.Move or Stranded.Serve;
            Array.ForEach(allStay ? places.Items : [], place => homes[space.Region[place.Triangle]] = true);
            return Stays = homes;
        }

        (RegionsWithoutSite, HasSitesEnough) = coverage.RegionsWithoutSite(homes, added.Count);
        RegionsWithoutSite.ForEach(region => homes[region] = true);
        return Stays = added.Given is { } given
            ? coverage.HeldByGiven(sites.Existing, given, homes, added.TakeOneSide)
            : homes;
    }

    /// <summary>Points of the main region stay: a straight line would spare them the barriers in question.</summary>
    private bool[]? PointsThatMayCross()
    {
        bool Holds(List<LocatedPoint> sides) => (sides.Count == 1 || !added.TakeOneSide)
            && sides.Exists(side => space.Leads(MainRegion, space.Region[side.Triangle]));
        bool mainHasSite = added.Given is null || sites.Existing.Concat(added.Given).Any(Holds);
        bool MayCross(int point) => !Located.Places[point].IsEmpty && !(mainHasSite && IsAtHomeIn(point, MainRegion));
        bool[] crosses = [.. Enumerable.Range(0, problem.Demand.Count).Select(MayCross)];
        return crosses.Contains(true) ? crosses : null;
    }
}
