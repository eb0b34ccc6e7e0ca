using System.Runtime.CompilerServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;
using Varignon.Solvers.OneSite;

namespace Varignon.Solvers.Several;

/// <summary>Prices places, and moves one site to where it suits a set of points. One for each thread.</summary>
internal sealed class LocationStep(DemandSet demand, Budget budget)
{
    private const double Rough = 1e-10, Fine = 1e-15;

    /// <summary>How many numbers the remembered stations may hold.</summary>
    private const long Memory = 2_000_000;
    private readonly Instance instance = demand.Instance;
    private readonly Dictionary<(long Key, int Region), CandidateSite> known = [];
    private ShortestPathSearch? search;

    public long Work { get; set; }

    /// <summary>The relative gap to which steps are solved by the engine; null for quick steps, which only go downhill.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether a straight step is the best there is, because nothing limits travel or sites.</summary>
    private bool IsOpen => instance.Space.Shapes.IsEmpty;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public CandidateSite Evaluate(LocatedPoint place)
    {
        Work += demand.EvaluationWork;
        var distance = new double[demand.Count];
        ShortestPathTree?[]? ways = demand.IsStraight ? null : new ShortestPathTree[demand.Cost.Gauges.Length];
        var (origins, crossing) = demand.Prepared.DemandIn(instance.Space.Region[place.Triangle]);
        for (int point = 0; point < distance.Length; point++)
        {
            distance[point] = ways is null ? demand.Gauge(point).Length(place.At - demand.At[point])
                : (ways[demand.GaugeOf[point]] ??= (search ??= new(instance.Graph)).To(place, demand.Gauge(point), origins)).Distance(demand.Origin[point])
                    + (crossing?[demand.Origin[point]] ?? 0);
        }

        return new(place, instance.Space.Region[place.Triangle], distance, ways);
    }

    /// <summary>The sides of a point on which a site is allowed.</summary>
    public List<LocatedPoint> Allowed(Vec at)
    {
        Work += IsOpen ? 300 : 3000;
        return demand.Prepared.SidesOf(at).FindAll(side => instance.FeasibleRegion.Allows(side, instance.Frame.Snap));
    }

    /// <summary>A station in the same region that is at least as good for these points, whose keys have the given sum.</summary>
    public CandidateSite Improve(CandidateSite from, int[] points, long key)
    {
        if (!known.TryGetValue((key, from.Region), out CandidateSite? found))
        {
            if (known.Count * (demand.Count + (2L * instance.Graph.At.Length) + 100) > Memory)
            {
                known.Clear();
            }

            found = known[(key, from.Region)] = Tolerance is { } tolerance && !IsOpen ? Solve(from, points, tolerance) : Descend(from, points);
        }

        return demand.Value(points, found) < demand.Value(points, from) ? found : from;
    }

    /// <summary>The best place for one site in its region if the others stay, as far as the engine gets with so many cells.</summary>
    public CandidateSite Relocate(Allocation allocation, int site, long cells)
    {
        var cap = new double[instance.Origins.Count];
        List<int> terms = [];
        CandidateSite from = allocation.Sites[site];
        for (int point = 0; point < demand.Count; point++)
        {
            cap[demand.Origin[point]] = allocation.First[point] == site ? allocation.Next[point] : allocation.Near[point];
            if (double.IsFinite(from.Distance[point]))
            {
                terms.Add(point);
            }
        }

        Cost cost = demand.Cost with { Terms = [.. terms.Select(point => demand.Origin[point])], Cap = cap };
        return terms.Count > 0 && Explore(from, cost, 1e-5, cells) is { } at
            ? Stations(at, from.Region).MinBy(candidate => ValueOf(cost, candidate)) ?? from
            : from;
    }

    private double ValueOf(Cost cost, CandidateSite candidate)
    {
        var distance = new double[instance.Origins.Count];
        for (int point = 0; point < demand.Count; point++)
        {
            distance[demand.Origin[point]] = candidate.Distance[point];
        }

        return cost.Value(distance);
    }

    private IEnumerable<CandidateSite> Stations(Vec at, int region) => demand.Prepared.SidesOf(at).Where(side => instance.Space.Region[side.Triangle] == region).Select(Evaluate);

    private CandidateSite? Try(Vec at, int region, int[] points) =>
        Allowed(at).Where(side => instance.Space.Region[side.Triangle] == region).Select(Evaluate).MinBy(candidate => demand.Value(points, candidate));

    private Vec Straight(int[] points, Vec[]? roots = null, double[]? before = null)
    {
        CuttingPlaneSolver hub = new(demand, points, roots ?? Array.ConvertAll(points, point => demand.At[point]), before);
        Vec at = hub.Solve(Tolerance is not null ? Fine : IsOpen ? Rough : 1e-7);
        Work += hub.Work;
        return at;
    }

    /// <summary>Goes towards the site that would be best if every route kept its last bend.</summary>
    private CandidateSite Descend(CandidateSite from, int[] points)
    {
        for (int step = 0; step < (demand.IsStraight ? 1 : 3); step++)
        {
            double value = demand.Value(points, from);
            Vec target = demand.IsStraight ? Straight(points) : Aim(from.Trees is null ? from = Evaluate(from.Place) : from, points);
            CandidateSite? next = null;
            for (double share = 1; share > 0.05 && next is null && target != from.Place.At; share /= 3)
            {
                next = Try(share == 1 ? target : from.Place.At.Towards(target, share), from.Region, points) is { } tried && demand.Value(points, tried) < value ? tried : null;
                share = IsOpen ? 0 : share;
            }

            from = next ?? from;
            if (value - demand.Value(points, from) <= 1e-3 * Math.Abs(value))
            {
                break;
            }
        }

        return from;
    }

    private Vec Aim(CandidateSite from, int[] points)
    {
        var (roots, before) = (new Vec[points.Length], new double[points.Length]);
        for (int k = 0; k < points.Length; k++)
        {
            int point = points[k];
            roots[k] = demand.At[point];
            if (from.Distance[point] > demand.Gauge(point).Length(from.Place.At - roots[k]))
            {
                List<Vec> route = from.Trees![demand.GaugeOf[point]]!.Route(demand.Origin[point]);
                (roots[k], before[k]) = (route[^2], from.Distance[point] - demand.Gauge(point).Length(from.Place.At - route[^2]));
                Work += 300 + (40 * route.Count);
            }
        }

        return Straight(points, roots, before);
    }

    /// <summary>The best station. If the best site of the open plane is allowed and costs what it does there, no search is needed.</summary>
    private CandidateSite Solve(CandidateSite from, int[] points, double tolerance)
    {
        CandidateSite? direct = Try(Straight(points), from.Region, points);
        if (direct is not null && Array.TrueForAll(points, point => direct.Distance[point] <= demand.Gauge(point).Length(direct.Place.At - demand.At[point])))
        {
            return direct;
        }

        from = direct is not null && demand.Value(points, direct) < demand.Value(points, from) ? direct : from;
        Cost cost = demand.Cost with { Terms = Array.ConvertAll(points, point => demand.Origin[point]), Cap = null };
        return Explore(from, cost, tolerance, 200_000) is { } at ? Stations(at, from.Region).MinBy(candidate => demand.Value(points, candidate)) ?? from : from;
    }

    /// <summary>Runs the engine. Returns null if it finds nothing better than the given station.</summary>
    private Vec? Explore(CandidateSite from, Cost cost, double tolerance, long most)
    {
        Instance step = demand.Prepared.In(from.Region, cost);
        BestSiteGoal goal = new(tolerance, step.Noise(0));
        Sample start = new(from.Place.At, [ValueOf(cost, from)]);
        goal.Offer(start);
        long cells = 0;
        _ = new CellSearch(step, goal, new(budget.Workers, () => cells > most || budget.IsSpent())) { Watcher = _ => cells++ }.Run();
        Work += (40 * demand.EvaluationWork) + (3000L * instance.Space.Mesh.Count) + (cells * (5000 + (100L * cost.Terms.Length)));
        return ReferenceEquals(goal.Best, start) ? null : SingleSiteSolver.Polish(step, goal.Best!.At).Site.At;
    }
}
