using System.Runtime.CompilerServices;
using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search.Several;

/// <summary>Prices places, and moves one site to where it suits a set of points. One for each thread.</summary>
internal sealed class Mover(Ground ground, Budget budget)
{
    private const double Rough = 1e-10, Fine = 1e-15;

    /// <summary>How many numbers the remembered stations may hold.</summary>
    private const long Memory = 2_000_000;
    private readonly Instance instance = ground.Instance;
    private readonly Dictionary<(long Key, int Region), Station> known = [];
    private Sweeper? sweeper;

    public long Work { get; set; }

    /// <summary>The relative gap to which steps are solved by the engine; null for quick steps, which only go downhill.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether a straight step is the best there is, because nothing limits travel or sites.</summary>
    private bool IsOpen => instance.Space.Terrain.IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Station Price(Place place)
    {
        Work += ground.PricingWork;
        var distance = new double[ground.Count];
        Sweep?[]? ways = ground.IsStraight ? null : new Sweep[ground.Cost.Gauges.Length];
        var (origins, crossing) = ground.Territory.LandingIn(instance.Space.Region[place.Triangle]);
        for (int point = 0; point < distance.Length; point++)
        {
            distance[point] = ways is null ? ground.Gauge(point).Length(place.At - ground.At[point])
                : (ways[ground.GaugeOf[point]] ??= (sweeper ??= new(instance.Graph)).To(place, ground.Gauge(point), origins)).Distance(ground.Origin[point])
                    + (crossing?[ground.Origin[point]] ?? 0);
        }

        return new(place, instance.Space.Region[place.Triangle], distance, ways);
    }

    /// <summary>The sides of a point on which a site is allowed.</summary>
    public List<Place> Allowed(Vec at)
    {
        Work += IsOpen ? 300 : 3000;
        return ground.Territory.SidesOf(at).FindAll(side => instance.Limits.Allows(side, instance.Frame.Snap));
    }

    /// <summary>A station in the same region that is at least as good for these points, whose keys have the given sum.</summary>
    public Station Improve(Station from, int[] points, long key)
    {
        if (!known.TryGetValue((key, from.Region), out Station? found))
        {
            if (known.Count * (ground.Count + (2L * instance.Graph.At.Length) + 100) > Memory)
            {
                known.Clear();
            }

            found = known[(key, from.Region)] = Tolerance is { } tolerance && !IsOpen ? Solve(from, points, tolerance) : Descend(from, points);
        }

        return ground.Value(points, found) < ground.Value(points, from) ? found : from;
    }

    /// <summary>The best place for one site in its region if the others stay, as far as the engine gets with so many cells.</summary>
    public Station Relocate(Layout layout, int site, long cells)
    {
        var cap = new double[instance.Origins.Count];
        List<int> terms = [];
        Station from = layout.Sites[site];
        for (int point = 0; point < ground.Count; point++)
        {
            cap[ground.Origin[point]] = layout.First[point] == site ? layout.Next[point] : layout.Near[point];
            if (double.IsFinite(from.Distance[point]))
            {
                terms.Add(point);
            }
        }

        Cost cost = ground.Cost with { Terms = [.. terms.Select(point => ground.Origin[point])], Cap = cap };
        return terms.Count > 0 && Explore(from, cost, 1e-5, cells) is { } at
            ? Stations(at, from.Region).MinBy(station => ValueOf(cost, station)) ?? from
            : from;
    }

    private double ValueOf(Cost cost, Station station)
    {
        var distance = new double[instance.Origins.Count];
        for (int point = 0; point < ground.Count; point++)
        {
            distance[ground.Origin[point]] = station.Distance[point];
        }

        return cost.Value(distance);
    }

    private IEnumerable<Station> Stations(Vec at, int region) => ground.Territory.SidesOf(at).Where(side => instance.Space.Region[side.Triangle] == region).Select(Price);

    private Station? Try(Vec at, int region, int[] points) =>
        Allowed(at).Where(side => instance.Space.Region[side.Triangle] == region).Select(Price).MinBy(station => ground.Value(points, station));

    private Vec Straight(int[] points, Vec[]? roots = null, double[]? before = null)
    {
        Hub hub = new(ground, points, roots ?? Array.ConvertAll(points, point => ground.At[point]), before);
        Vec at = hub.Solve(Tolerance is not null ? Fine : IsOpen ? Rough : 1e-7);
        Work += hub.Work;
        return at;
    }

    /// <summary>Goes towards the site that would be best if every route kept its last bend.</summary>
    private Station Descend(Station from, int[] points)
    {
        for (int step = 0; step < (ground.IsStraight ? 1 : 3); step++)
        {
            double value = ground.Value(points, from);
            Vec target = ground.IsStraight ? Straight(points) : Aim(from.Ways is null ? from = Price(from.Place) : from, points);
            Station? next = null;
            for (double share = 1; share > 0.05 && next is null && target != from.Place.At; share /= 3)
            {
                next = Try(share == 1 ? target : from.Place.At.Towards(target, share), from.Region, points) is { } tried && ground.Value(points, tried) < value ? tried : null;
                share = IsOpen ? 0 : share;
            }

            from = next ?? from;
            if (value - ground.Value(points, from) <= 1e-3 * Math.Abs(value))
            {
                break;
            }
        }

        return from;
    }

    private Vec Aim(Station from, int[] points)
    {
        var (roots, before) = (new Vec[points.Length], new double[points.Length]);
        for (int k = 0; k < points.Length; k++)
        {
            int point = points[k];
            roots[k] = ground.At[point];
            if (from.Distance[point] > ground.Gauge(point).Length(from.Place.At - roots[k]))
            {
                List<Vec> route = from.Ways![ground.GaugeOf[point]]!.Route(ground.Origin[point]);
                (roots[k], before[k]) = (route[^2], from.Distance[point] - ground.Gauge(point).Length(from.Place.At - route[^2]));
                Work += 300 + (40 * route.Count);
            }
        }

        return Straight(points, roots, before);
    }

    /// <summary>The best station. If the best site of the open plane is allowed and costs what it does there, no search is needed.</summary>
    private Station Solve(Station from, int[] points, double tolerance)
    {
        Station? direct = Try(Straight(points), from.Region, points);
        if (direct is not null && Array.TrueForAll(points, point => direct.Distance[point] <= ground.Gauge(point).Length(direct.Place.At - ground.At[point])))
        {
            return direct;
        }

        from = direct is not null && ground.Value(points, direct) < ground.Value(points, from) ? direct : from;
        Cost cost = ground.Cost with { Terms = Array.ConvertAll(points, point => ground.Origin[point]), Cap = null };
        return Explore(from, cost, tolerance, 200_000) is { } at ? Stations(at, from.Region).MinBy(station => ground.Value(points, station)) ?? from : from;
    }

    /// <summary>Runs the engine. Returns null if it finds nothing better than the given station.</summary>
    private Vec? Explore(Station from, Cost cost, double tolerance, long most)
    {
        Instance step = ground.Territory.In(from.Region, cost);
        Minimum goal = new(tolerance, step.Noise(0));
        Sample start = new(from.Place.At, [ValueOf(cost, from)]);
        goal.Offer(start);
        long cells = 0;
        _ = new Explorer(step, goal, new(budget.Workers, () => cells > most || budget.IsSpent())) { Watcher = _ => cells++ }.Run();
        Work += (40 * ground.PricingWork) + (3000L * instance.Space.Mesh.Count) + (cells * (5000 + (100L * cost.Terms.Length)));
        return ReferenceEquals(goal.Best, start) ? null : SingleSite.Polish(step, goal.Best!.At).Site.At;
    }
}
