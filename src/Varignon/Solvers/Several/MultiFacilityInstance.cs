using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search.Tiling;
using Varignon.Solvers.OneSite;

namespace Varignon.Solvers.Several;

/// <summary>A problem with several sites, made ready: its demand tied in where sites can serve it, and its existing sites priced.</summary>
internal sealed class MultiFacilityInstance
{
    private const int MostNamed = 5;
    private const long MostDistances = 400_000_000;
    private readonly Dictionary<int, FeasibleRegion> limits = [];

    /// <summary>By region; null if no point crosses.</summary>
    private readonly Lazy<RegionDemand>[]? landings;

    /// <param name="builder">The problem.</param>
    /// <param name="graph">Its barriers.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="facilities">How many new sites there are.</param>
    /// <param name="given">The sides of the new sites, if they are given. Demand then stays in the regions that they hold.</param>
    /// <param name="oneSide">Whether a given site on a wall holds just one region.</param>
    public MultiFacilityInstance(InstanceBuilder builder, TangentGraph graph, Workers workers, int facilities, List<List<LocatedPoint>>? given = null, bool oneSide = false)
    {
        (Problem, FreeSpace space) = (builder.Problem, graph.Space);
        if ((Math.Min(facilities, Problem.Demand.Count) + (long)Problem.Existing.Count) * Problem.Demand.Count > MostDistances)
        {
            throw new InputException("There are so many sites and demand points that their distances cannot be held (400 million). Merge demand points, or split the problem.");
        }

        List<Notice> moves = [];
        List<List<LocatedPoint>> existing = space.RegionCount == 0 ? [] : Locate(space, moves);
        FeasibleRegion anywhere = FeasibleRegion.Anywhere(space);
        Dictionary<int, bool> open = [];
        bool IsOpen(int region) => open.TryGetValue(region, out bool known) ? known : open[region] = anywhere.AllowsSiteIn(region);
        HashSet<int> taken = [.. existing.SelectMany(sides => sides).Select(side => space.Region[side.Triangle])];

        int main = 0;
        bool crossings = Problem.Stranded == Stranded.Move;
        DemandLocator located = new(space, Problem, workers, region => taken.Contains(region) || IsOpen(region), (places, heaviest) =>
        {
            ComponentCoverage census = new(space, Problem, places, main = heaviest, IsOpen);
            bool[] homes = census.HeldBy(existing);
            (RegionsWithoutSite, HasSitesEnough) = crossings ? (homes[main] ? [] : [main], true) : census.RegionsWithoutSite(homes, facilities);
            RegionsWithoutSite.ForEach(region => homes[region] = true);
            Array.ForEach(crossings ? places.Items : [], place => homes[space.Region[place.Triangle]] = true);
            return Stays = given is null || crossings ? homes : census.HeldByGiven(existing, given, homes, oneSide);
        });
        Places = located.Places;
        Cost cost = builder.Costs[0] with { Terms = Array.FindAll(builder.Costs[0].Terms, point => !Places[point].IsEmpty) };
        bool[] served = located.Served;
        List<Notice> warnings = [.. space.Notices, .. located.Notices, .. moves];
        if (crossings && space.RegionCount > 1)
        {
            // Points of the main region never cross: a straight line would spare them the very barriers that the problem is about.
            taken.UnionWith(given?.SelectMany(sides => sides).Select(side => space.Region[side.Triangle]) ?? []);
            bool mainHasSite = given is null || (oneSide ? existing.Concat(given).Any(sides => sides.Count == 1 && space.Region[sides[0].Triangle] == main) : taken.Contains(main));
            bool[] crosses = [.. Enumerable.Range(0, Problem.Demand.Count).Select(point => !Places[point].IsEmpty && !(mainHasSite && IsAtHomeIn(space, point, main)))];
            if (Array.IndexOf(crosses, true) >= 0)
            {
                served = [.. served.Select((inhabited, region) => inhabited || taken.Contains(region))];
                landings = [.. served.Select((_, region) => new Lazy<RegionDemand>(() => RegionDemand.In(graph, Places, crosses, region, cost, workers)))];
            }
        }

        int[] idle = [.. Enumerable.Range(0, existing.Count).Where(k => !existing[k].Exists(side => served[space.Region[side.Triangle]]))];
        if (idle.Length > 0)
        {
            string names = string.Join(", ", idle.Take(MostNamed).Select(k => $"existing[{k}]"));
            warnings.Add(new(
                NoticeCodes.SiteUnused,
                $"No demand can reach {names}{(idle.Length > MostNamed ? $" and {idle.Length - MostNamed} more" : "")}: barriers cut it off."));
        }

        Instance = new(landings?[main].Value.Origins ?? new(graph, Places, workers), new(space, served), [cost], warnings);
        Existing = Evaluate(existing, workers);
    }

    /// <summary>Each point's own places, before any crossing.</summary>
    public CsrArray<LocatedPoint> Places { get; }

    /// <summary>Whether some points may be served from another region.</summary>
    public bool HasCrossings => landings is not null;

    public Problem Problem { get; }

    public Instance Instance { get; }

    public Cost Cost => Instance.Costs[0];

    /// <summary>For each region: whether its demand stays where it is.</summary>
    public bool[] Stays { get; private set; } = [];

    /// <summary>Regions such that a new site in each, with every existing site on its first side, serves all demand.</summary>
    public List<int> RegionsWithoutSite { get; private set; } = [];

    /// <summary>Whether more sites would leave no more demand where it is.</summary>
    public bool HasSitesEnough { get; private set; }

    /// <summary>For each existing site: the sides that it may take.</summary>
    public SiteEvaluation[][] Existing { get; }

    /// <summary>The regions that some demand can reach.</summary>
    public IEnumerable<int> Regions => Enumerable.Range(0, Instance.Space.RegionCount).Where(Instance.FeasibleRegion.Serves);

    /// <summary>The regions in which sites may stand, for tilings. They keep what they have found of visibility.</summary>
    public IReadOnlyList<TilingRegion> TilingRegions => field ??=
    [
        .. Regions.Select(region => new TilingRegion(
            In(region, Cost with { Terms = Array.FindAll(Cost.Terms, point => Reaches(point, region)) }),
            DemandIn(region).Crossing)),
    ];

    public Vec At(int point) => Places[point][0].At;

    public RegionDemand DemandIn(int region) => landings?[region].Value ?? new(Instance.Origins, null);

    public bool Reaches(int point, int region) => HasCrossings ? DemandIn(region).Origins.Has(point) : IsAtHomeIn(Instance.Space, point, region);

    /// <summary>Every point's distance to a place, crossings included.</summary>
    public SiteEvaluation Evaluate(LocatedPoint site, ShortestPathSearch search)
    {
        RegionDemand landing = DemandIn(Instance.Space.Region[site.Triangle]);
        SiteEvaluation evaluation = (Instance with { Origins = landing.Origins }).Evaluate(site, search);
        if (landing.Crossing is { } crossing)
        {
            Array.ForEach(Cost.Terms, point => evaluation.Distances[0][point] += crossing[point]);
            evaluation.Values[0] = Cost.Value(evaluation.Distances[0]);
        }

        return evaluation;
    }

    /// <summary>Each point's trip to the nearest of some priced sites, which <paramref name="number"/> numbers.</summary>
    public Trips TripsTo(IReadOnlyList<SiteEvaluation> sites, Func<int, int> number) => new(Problem.Demand.Count, point =>
    {
        if (Places[point].IsEmpty)
        {
            return new(Problem.Demand[point].At, null, null, null);
        }

        int nearest = Trips.Nearest(sites, point);
        SiteEvaluation site = sites[nearest];
        Vec[] crossing = Crosses(point, site) ? [At(point)] : [];
        return new(Trips.Start(Problem, Instance.Frame, point, At(point)), site.Distances[0][point], number(nearest), () =>
            Trips.Line([.. crossing, .. site.Trees[Cost.Gauges[Cost.GaugeOf[point]]].Route(point)], Instance.Frame));
    });

    /// <summary>A warning about the points that cross to these sites, if any do.</summary>
    public IEnumerable<Notice> CrossingWarning(IReadOnlyList<SiteEvaluation> sites)
    {
        int[] points = HasCrossings ? Array.FindAll(Cost.Terms, point => Crosses(point, sites[Trips.Nearest(sites, point)])) : [];
        if (points.Length > 0)
        {
            string names = string.Join(", ", points.OrderByDescending(point => Cost.Weight[point]).Take(MostNamed).Select(point => DemandLocator.NameOf(Problem, point)));
            string who = points.Length == 1 ? $"{names} is" : FormattableString.Invariant($"{points.Length:N0} demand points ({names}{(points.Length > MostNamed ? " and more" : "")}) are");
            yield return new(
                NoticeCodes.DemandCrosses,
                $"{who} cut off by barriers and served from another region. The straight crossing to it counts in the distance. "
                + "Set stranded to serve to give each region a site.");
        }
    }

    public bool IsAtHomeIn(FreeSpace space, int point, int region)
    {
        foreach (LocatedPoint place in Places[point])
        {
            if (space.Region[place.Triangle] == region)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A single-site problem in one region, which all the cost's terms must reach.</summary>
    public Instance In(int region, Cost cost)
    {
        lock (limits)
        {
            if (!limits.TryGetValue(region, out FeasibleRegion? own))
            {
                limits[region] = own = new(Instance.Space, [.. Enumerable.Range(0, Instance.Space.RegionCount).Select(other => other == region)]);
            }

            RegionDemand landing = DemandIn(region);
            return Instance with { Origins = landing.Origins, FeasibleRegion = own, Costs = [landing.Inside(cost)] };
        }
    }

    /// <summary>The sides of a site that a search found.</summary>
    public List<LocatedPoint> SidesOf(Vec site)
    {
        List<LocatedPoint> sides = [];
        Instance.Space.Locator.Locate(site, (4 * Instance.Frame.Snap) + (Tolerances.Rounding * Instance.Frame.Reach * Instance.Frame.Radius), sides);
        return sides;
    }

    /// <summary>Prices each site's sides, and leaves out a side that is no nearer to any point than an earlier one.</summary>
    public SiteEvaluation[][] Evaluate(IReadOnlyList<List<LocatedPoint>> sites, Workers workers)
    {
        PerWorker<ShortestPathSearch> searches = new(workers, () => new(Instance.Graph));
        var priced = new SiteEvaluation[sites.Count][];
        workers.For(sites.Count, (k, worker) =>
        {
            List<SiteEvaluation> sides = sites[k].ConvertAll(side => Evaluate(side, searches[worker]));
            bool Covers(SiteEvaluation one, SiteEvaluation other) => Array.TrueForAll(Cost.Terms, i => one.Distances[0][i] <= other.Distances[0][i]);
            priced[k] = [.. sides.Where((side, s) => !sides.Take(s).Any(earlier => Covers(earlier, side)))];
        });
        return priced;
    }

    private bool Crosses(int point, SiteEvaluation site) => !IsAtHomeIn(Instance.Space, point, Instance.Space.Region[site.Site.Triangle]);

    private List<List<LocatedPoint>> Locate(FreeSpace space, List<Notice> moves)
    {
        List<List<LocatedPoint>> sites = [];
        BoundaryIndex? boundary = null;
        foreach (Vec at in Problem.Existing.Select(space.Frame.ToLocal))
        {
            List<LocatedPoint> sides = [];
            space.Locator.Locate(at, SiteEvaluator.BoundaryTolerance(Problem, space.Frame), sides);
            if (sides.Count == 0 && (boundary ??= new(space, _ => true)).Nearest(at) is var (nearest, _))
            {
                space.Locator.Locate(nearest, 8 * space.Frame.Snap, sides);
                moves.Add(new(
                    NoticeCodes.ExistingMoved,
                    $"existing[{sites.Count}] is in a barrier or outside the enclosure, and was moved {DemandLocator.Length(Problem, nearest.DistanceTo(at))} to the nearest free place."));
            }

            sites.Add(sides.Count > 0 ? sides : throw new InputException($"existing[{sites.Count}] is in a barrier, and no free place was found near it. Move it into the free space."));
        }

        if (moves.Count - MostNamed is > 0 and int more)
        {
            moves.RemoveRange(MostNamed, more);
            moves.Add(new(NoticeCodes.ExistingMoved, $"{more} more existing sites were moved out of barriers."));
        }

        return sites;
    }
}
