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

    /// <param name="setup">The problem.</param>
    /// <param name="graph">Its barriers.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="facilities">How many new sites there are.</param>
    /// <param name="closed">Regions that are known to allow no site.</param>
    /// <param name="revise">Given the census, the existing sites' sides and the regions in which demand would stay: those in which it does.</param>
    public Territory(Setup setup, TangentGraph graph, Workers workers, int facilities, IReadOnlySet<int> closed, Func<Homes, List<List<Place>>, bool[], bool[]>? revise = null)
    {
        (Problem, FreeSpace space) = (setup.Problem, graph.Space);
        if ((Math.Min(facilities, Problem.Demand.Count) + (long)Problem.Existing.Count) * Problem.Demand.Count > MostDistances)
        {
            throw new InputException("There are so many sites and demand points that their distances cannot be held (400 million). Merge demand points, or split the problem.");
        }

        List<string> moves = [];
        List<List<Place>> existing = space.RegionCount == 0 ? [] : Locate(space, moves);
        Limits anywhere = new(space, [.. Enumerable.Repeat(true, space.RegionCount)]);
        ILookup<int, int>? triangles = null;
        Dictionary<int, bool> open = [];
        bool IsOpen(int region) => open.TryGetValue(region, out bool known) ? known
            : open[region] = !closed.Contains(region) && (triangles ??= Enumerable.Range(0, space.Mesh.Count).ToLookup(t => space.Region[t]))[region].Any(anywhere.IsOpen);

        Stranding stranding = new(space, Problem, workers, (places, main) =>
        {
            Homes census = new(space, Problem, places, main);
            bool[] homes = census.HeldBy(existing);
            (Needy, HasSitesEnough) = census.Needy(homes, facilities, IsOpen);
            Needy.ForEach(region => homes[region] = true);
            return Stays = revise?.Invoke(census, existing, homes) ?? homes;
        });
        Origins origins = new(graph, stranding.Places, workers);
        Cost cost = setup.Costs[0] with { Terms = Array.FindAll(setup.Costs[0].Terms, origins.Has) };
        int[] idle = [.. Enumerable.Range(0, existing.Count).Where(k => !existing[k].Exists(side => stranding.Served[space.Region[side.Triangle]]))];
        string[] unused = idle.Length == 0 ? [] : [$"No demand can reach {string.Join(", ", idle.Take(MostNamed).Select(k => $"existing[{k}]"))}{(idle.Length > MostNamed ? $" and {idle.Length - MostNamed} more" : "")}: barriers cut it off."];
        Instance = new(origins, new(space, stranding.Served), [cost], [.. space.Warnings, .. stranding.Warnings, .. moves, .. unused]);
        Existing = Price(existing, workers);
    }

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

    public bool Reaches(int origin, int region)
    {
        foreach (Place place in Instance.Origins.Places[origin])
        {
            if (Instance.Space.Region[place.Triangle] == region)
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

            return Instance with { Limits = own, Costs = [cost] };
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
            List<Pricing> sides = sites[k].ConvertAll(side => Instance.Price(side, sweepers[worker]));
            bool Covers(Pricing one, Pricing other) => Array.TrueForAll(Cost.Terms, i => one.Distances[0][i] <= other.Distances[0][i]);
            priced[k] = [.. sides.Where((side, s) => !sides.Take(s).Any(earlier => Covers(earlier, side)))];
        });
        return priced;
    }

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
