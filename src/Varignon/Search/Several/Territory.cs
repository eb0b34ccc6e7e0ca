using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search.Several;

/// <summary>A problem with several sites, made ready: its demand tied in where sites can serve it, and its existing sites priced.</summary>
internal sealed class Territory
{
    private const int MostNamed = 5;
    private const long MostDistances = 400_000_000;
    private readonly Dictionary<int, Limits> limits = [];

    /// <summary>By region; null if no point crosses.</summary>
    private readonly Lazy<Landing>[]? landings;

    /// <param name="setup">The problem.</param>
    /// <param name="graph">Its barriers.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="facilities">How many new sites there are.</param>
    /// <param name="given">The sides of the new sites, if they are given. Demand then stays in the regions that they hold.</param>
    /// <param name="oneSide">Whether a given site on a wall holds just one region.</param>
    public Territory(Setup setup, TangentGraph graph, Workers workers, int facilities, List<List<Place>>? given = null, bool oneSide = false)
    {
        (Problem, FreeSpace space) = (setup.Problem, graph.Space);
        if ((Math.Min(facilities, Problem.Demand.Count) + (long)Problem.Existing.Count) * Problem.Demand.Count > MostDistances)
        {
            throw new InputException("There are so many sites and demand points that their distances cannot be held (400 million). Merge demand points, or split the problem.");
        }

        List<string> moves = [];
        List<List<Place>> existing = space.RegionCount == 0 ? [] : Locate(space, moves);
        Limits anywhere = Limits.Anywhere(space);
        Dictionary<int, bool> open = [];
        bool IsOpen(int region) => open.TryGetValue(region, out bool known) ? known : open[region] = anywhere.AllowsSiteIn(region);
        HashSet<int> taken = [.. existing.SelectMany(sides => sides).Select(side => space.Region[side.Triangle])];

        int main = 0;
        bool crossings = Problem.Stranded == Stranded.Move;
        Stranding stranding = new(space, Problem, workers, region => taken.Contains(region) || IsOpen(region), (places, heaviest) =>
        {
            Homes census = new(space, Problem, places, main = heaviest);
            bool[] homes = census.HeldBy(existing);
            (Needy, HasSitesEnough) = crossings ? (homes[main] ? [] : [main], true) : census.Needy(homes, facilities, IsOpen);
            Needy.ForEach(region => homes[region] = true);
            Array.ForEach(crossings ? places.Items : [], place => homes[space.Region[place.Triangle]] = true);
            return Stays = given is null || crossings ? homes : census.HeldByGiven(existing, given, homes, oneSide);
        });
        Places = stranding.Places;
        Cost cost = setup.Costs[0] with { Terms = Array.FindAll(setup.Costs[0].Terms, point => !Places[point].IsEmpty) };
        bool[] served = stranding.Served;
        List<string> warnings = [.. space.Warnings, .. stranding.Warnings, .. moves];
        if (crossings && space.RegionCount > 1)
        {
            // Points of the main region never cross: a straight line would spare them the very barriers that the problem is about.
            taken.UnionWith(given?.SelectMany(sides => sides).Select(side => space.Region[side.Triangle]) ?? []);
            bool mainHasSite = given is null || (oneSide ? existing.Concat(given).Any(sides => sides.Count == 1 && space.Region[sides[0].Triangle] == main) : taken.Contains(main));
            bool[] crosses = [.. Enumerable.Range(0, Problem.Demand.Count).Select(point => !Places[point].IsEmpty && !(mainHasSite && IsAtHomeIn(space, point, main)))];
            if (Array.IndexOf(crosses, true) >= 0)
            {
                served = [.. served.Select((inhabited, region) => inhabited || taken.Contains(region))];
                landings = [.. served.Select((_, region) => new Lazy<Landing>(() => Landing.In(graph, Places, crosses, region, cost, workers)))];
            }
        }

        int[] idle = [.. Enumerable.Range(0, existing.Count).Where(k => !existing[k].Exists(side => served[space.Region[side.Triangle]]))];
        if (idle.Length > 0)
        {
            string names = string.Join(", ", idle.Take(MostNamed).Select(k => $"existing[{k}]"));
            warnings.Add($"No demand can reach {names}{(idle.Length > MostNamed ? $" and {idle.Length - MostNamed} more" : "")}: barriers cut it off.");
        }

        Instance = new(landings?[main].Value.Origins ?? new(graph, Places, workers), new(space, served), [cost], warnings);
        Existing = Price(existing, workers);
    }

    /// <summary>Each point's own places, before any crossing.</summary>
    public Rows<Place> Places { get; }

    /// <summary>Whether some points may be served from another region.</summary>
    public bool HasCrossings => landings is not null;

    public Problem Problem { get; }

    public Instance Instance { get; }

    public Cost Cost => Instance.Costs[0];

    /// <summary>For each region: whether its demand stays where it is.</summary>
    public bool[] Stays { get; private set; } = [];

    /// <summary>Regions such that a new site in each, with every existing site on its first side, serves all demand.</summary>
    public List<int> Needy { get; private set; } = [];

    /// <summary>Whether more sites would leave no more demand where it is.</summary>
    public bool HasSitesEnough { get; private set; }

    /// <summary>For each existing site: the sides that it may take.</summary>
    public Pricing[][] Existing { get; }

    /// <summary>The regions that some demand can reach.</summary>
    public IEnumerable<int> Regions => Enumerable.Range(0, Instance.Space.RegionCount).Where(Instance.Limits.Serves);

    public Vec At(int point) => Places[point][0].At;

    public Landing LandingIn(int region) => landings?[region].Value ?? new(Instance.Origins, null);

    public bool Reaches(int point, int region) => HasCrossings ? LandingIn(region).Origins.Has(point) : IsAtHomeIn(Instance.Space, point, region);

    /// <summary>Every point's distance to a place, crossings included.</summary>
    public Pricing Price(Place site, Sweeper sweeper)
    {
        Landing landing = LandingIn(Instance.Space.Region[site.Triangle]);
        Pricing pricing = (Instance with { Origins = landing.Origins }).Price(site, sweeper);
        if (landing.Crossing is { } crossing)
        {
            Array.ForEach(Cost.Terms, point => pricing.Distances[0][point] += crossing[point]);
            pricing.Values[0] = Cost.Value(pricing.Distances[0]);
        }

        return pricing;
    }

    /// <summary>Each point's trip to the nearest of some priced sites, which <paramref name="number"/> numbers.</summary>
    public Trips TripsTo(IReadOnlyList<Pricing> sites, Func<int, int> number) => new(Problem.Demand.Count, point =>
    {
        if (Places[point].IsEmpty)
        {
            return new(Problem.Demand[point].At, null, null, null);
        }

        int nearest = Trips.Nearest(sites, point);
        Pricing site = sites[nearest];
        Vec[] crossing = Crosses(point, site) ? [At(point)] : [];
        return new(Trips.Start(Problem, Instance.Frame, point, At(point)), site.Distances[0][point], number(nearest), () =>
            Trips.Line([.. crossing, .. site.Sweeps[Cost.Gauges[Cost.GaugeOf[point]]].Route(point)], Instance.Frame));
    });

    /// <summary>A warning about the points that cross to these sites, if any do.</summary>
    public IEnumerable<string> CrossingWarning(IReadOnlyList<Pricing> sites)
    {
        int[] points = HasCrossings ? Array.FindAll(Cost.Terms, point => Crosses(point, sites[Trips.Nearest(sites, point)])) : [];
        if (points.Length > 0)
        {
            string names = string.Join(", ", points.OrderByDescending(point => Cost.Weight[point]).Take(MostNamed).Select(point => Stranding.NameOf(Problem, point)));
            string who = points.Length == 1 ? $"{names} is" : FormattableString.Invariant($"{points.Length:N0} demand points ({names}{(points.Length > MostNamed ? " and more" : "")}) are");
            yield return $"{who} cut off by barriers and served from another region. The straight crossing to it counts in the distance. "
                + "Set stranded to serve to give each region a site.";
        }
    }

    public bool IsAtHomeIn(FreeSpace space, int point, int region)
    {
        foreach (Place place in Places[point])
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
            if (!limits.TryGetValue(region, out Limits? own))
            {
                limits[region] = own = new(Instance.Space, [.. Enumerable.Range(0, Instance.Space.RegionCount).Select(other => other == region)]);
            }

            Landing landing = LandingIn(region);
            return Instance with { Origins = landing.Origins, Limits = own, Costs = [landing.Inside(cost)] };
        }
    }

    /// <summary>The sides of a site that a search found.</summary>
    public List<Place> SidesOf(Vec site)
    {
        List<Place> sides = [];
        Instance.Space.Locator.Locate(site, (4 * Instance.Frame.Snap) + (Frame.Rounding * Instance.Frame.Reach * Instance.Frame.Radius), sides);
        return sides;
    }

    /// <summary>Prices each site's sides, and leaves out a side that is no nearer to any point than an earlier one.</summary>
    public Pricing[][] Price(IReadOnlyList<List<Place>> sites, Workers workers)
    {
        PerWorker<Sweeper> sweepers = new(workers, () => new(Instance.Graph));
        var priced = new Pricing[sites.Count][];
        workers.For(sites.Count, (k, worker) =>
        {
            List<Pricing> sides = sites[k].ConvertAll(side => Price(side, sweepers[worker]));
            bool Covers(Pricing one, Pricing other) => Array.TrueForAll(Cost.Terms, i => one.Distances[0][i] <= other.Distances[0][i]);
            priced[k] = [.. sides.Where((side, s) => !sides.Take(s).Any(earlier => Covers(earlier, side)))];
        });
        return priced;
    }

    private bool Crosses(int point, Pricing site) => !IsAtHomeIn(Instance.Space, point, Instance.Space.Region[site.Site.Triangle]);

    private List<List<Place>> Locate(FreeSpace space, List<string> moves)
    {
        List<List<Place>> sites = [];
        Shore? shore = null;
        foreach (Vec at in Problem.Existing.Select(space.Frame.ToLocal))
        {
            List<Place> sides = [];
            space.Locator.Locate(at, Appraisal.Leeway(Problem, space.Frame), sides);
            if (sides.Count == 0 && (shore ??= new(space, _ => true)).Nearest(at) is var (nearest, _))
            {
                space.Locator.Locate(nearest, 8 * space.Frame.Snap, sides);
                moves.Add($"existing[{sites.Count}] is in a barrier or outside the enclosure, and was moved {Stranding.Length(Problem, nearest.DistanceTo(at))} to the nearest free place.");
            }

            sites.Add(sides.Count > 0 ? sides : throw new InputException($"existing[{sites.Count}] is in a barrier, and no free place was found near it. Move it into the free space."));
        }

        if (moves.Count - MostNamed is > 0 and int more)
        {
            moves.RemoveRange(MostNamed, more);
            moves.Add($"{more} more existing sites were moved out of barriers.");
        }

        return sites;
    }
}
