using System.Runtime.CompilerServices;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;
using Varignon.Solvers.OneSite;

namespace Varignon.Solvers.Several;

/// <summary>Evaluates places, and moves one site to where it suits a set of points. One for each thread.</summary>
internal sealed class LocationStep(DemandSet demand, Budget budget)
{
    /// <summary>How many numbers the remembered sites may hold, and how many each holds besides its arrays.</summary>
    private const long Memory = 2_000_000, SiteOverhead = 100;

    /// <summary>A quick step among barriers aims so often, since routes change their bends as the site moves.</summary>
    private const int MostAims = 3;

    /// <summary>A step that gains nothing is divided by three, twice at most: a shorter one is of little use.</summary>
    private const double Backtracking = 3, ShortestStep = 0.05;

    /// <summary>An exact step settles for its best site after so many cells, so that it cannot take all work.</summary>
    private const long MostCells = 200_000;

    /// <summary>The work of locating a point: in the open plane, and on a map with shapes.</summary>
    private const long OpenLocateWork = 300, LocateWork = 3000;

    /// <summary>The work of tracing a route, and more for each of its vertices.</summary>
    private const long RouteWork = 300, RouteVertexWork = 40;

    /// <summary>Setting up a branch and bound is the work of so many evaluations, and more for each triangle.</summary>
    private const long SetupEvaluations = 40, TriangleWork = 3000;
    private readonly Instance instance = demand.Instance;
    private readonly Dictionary<(long Key, int Region), TrialSite> known = [];
    private ShortestPathSearch? search;

    public long Work { get; set; }

    /// <summary>The relative gap of exact steps; null for quick steps, which only go downhill.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether a straight step is the best there is, because nothing limits travel or sites.</summary>
    private bool IsOpen => instance.Space.Shapes.IsEmpty;

    private double StraightGap =>
        Tolerance is not null ? Tolerances.ExactStraightStepGap
        : IsOpen ? Tolerances.OpenStepGap
        : Tolerances.GuidingStepGap;

    /// <summary>The work of one cell of a branch and bound over so many points.</summary>
    public static long CellWork(int points)
    {
        const long PerCell = 5000, PerPoint = 100;
        return PerCell + (PerPoint * points);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public TrialSite Evaluate(LocatedPoint place)
    {
        Work += demand.EvaluationWork;
        int region = RegionOf(place);
        var distance = new double[demand.Count];
        if (demand.IsStraight)
        {
            for (int point = 0; point < distance.Length; point++)
            {
                distance[point] = StraightDistance(point, place.At);
            }

            return new(place, region, distance);
        }

        search ??= new(instance.Graph);
        var trees = new ShortestPathTree?[demand.Cost.Gauges.Length];
        var (origins, crossing) = demand.Prepared.DemandIn(region);
        for (int point = 0; point < distance.Length; point++)
        {
            ShortestPathTree tree = trees[demand.GaugeOf[point]] ??= search.To(place, demand.Gauge(point), origins);
            int origin = demand.Origin[point];
            distance[point] = tree.Distance(origin) + (crossing?[origin] ?? 0);
        }

        return new(place, region, distance, trees);
    }

    /// <summary>The sides of a point on which a site is allowed.</summary>
    public List<LocatedPoint> Allowed(Vec at)
    {
        Work += IsOpen ? OpenLocateWork : LocateWork;
        return demand.Prepared.SidesOf(at).FindAll(side => instance.FeasibleRegion.Allows(side, instance.Frame.Snap));
    }

    /// <summary>A site in the same region that is no worse for these points, whose keys have the given sum.</summary>
    public TrialSite Improve(TrialSite from, int[] points, long key)
    {
        if (!known.TryGetValue((key, from.Region), out TrialSite? found))
        {
            long siteSize = demand.Count + (2L * instance.Graph.At.Length) + SiteOverhead;
            if (known.Count * siteSize > Memory)
            {
                known.Clear();
            }

            found = Tolerance is { } tolerance && !IsOpen ? Solve(from, points, tolerance) : Descend(from, points);
            known[(key, from.Region)] = found;
        }

        return demand.Value(points, found) < demand.Value(points, from) ? found : from;
    }

    /// <summary>The best place for one site in its region if the others stay, as found with so many cells.</summary>
    public TrialSite Relocate(Allocation allocation, int site, long cells)
    {
        var cap = new double[instance.Origins.Count];
        List<int> terms = [];
        TrialSite from = allocation.Sites[site];
        for (int point = 0; point < demand.Count; point++)
        {
            bool isOwn = allocation.First[point] == site;
            cap[demand.Origin[point]] = isOwn ? allocation.Next[point] : allocation.Near[point];
            if (double.IsFinite(from.Distance[point]))
            {
                terms.Add(point);
            }
        }

        Cost cost = demand.Cost with { Terms = [.. terms.Select(point => demand.Origin[point])], Cap = cap };
        return terms.Count > 0 && BranchAndBound(from, cost, Tolerances.RelocationGap, cells) is { } at
            ? EvaluateIn(from.Region, demand.Prepared.SidesOf(at)).MinBy(side => ValueOf(cost, side)) ?? from
            : from;
    }

    private double ValueOf(Cost cost, TrialSite candidate)
    {
        var distance = new double[instance.Origins.Count];
        for (int point = 0; point < demand.Count; point++)
        {
            distance[demand.Origin[point]] = candidate.Distance[point];
        }

        return cost.Value(distance);
    }

    private int RegionOf(LocatedPoint place) => instance.Space.Region[place.Triangle];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double StraightDistance(int point, Vec site) => demand.Gauge(point).Length(site - demand.At[point]);

    private IEnumerable<TrialSite> EvaluateIn(int region, List<LocatedPoint> sides) =>
        sides.Where(side => RegionOf(side) == region).Select(Evaluate);

    /// <summary>The side in a region that suits some points best; null if none is in it.</summary>
    private TrialSite? BestSide(List<LocatedPoint> sides, int region, int[] points) =>
        EvaluateIn(region, sides).MinBy(candidate => demand.Value(points, candidate));

    /// <summary>The best site if the last legs are straight. They start at the points unless roots are given.</summary>
    private Vec SolveStraight(int[] points, Vec[]? roots = null, double[]? before = null)
    {
        roots ??= Array.ConvertAll(points, point => demand.At[point]);
        CuttingPlaneSolver solver = new(demand, points, roots, before);
        Vec at = solver.Solve(StraightGap);
        Work += solver.Work;
        return at;
    }

    /// <summary>Goes towards the site that would be best if every route kept its last bend.</summary>
    private TrialSite Descend(TrialSite from, int[] points)
    {
        int aims = demand.IsStraight ? 1 : MostAims;
        for (int aim = 0; aim < aims; aim++)
        {
            double value = demand.Value(points, from);
            if (!demand.IsStraight && from.Trees is null)
            {
                from = Evaluate(from.Place);
            }

            Vec target = demand.IsStraight ? SolveStraight(points) : SolveFromLastBends(from, points);
            from = LineSearch(from, target, points, value) ?? from;
            double gain = value - demand.Value(points, from);
            if (gain <= Tolerances.StalledStepGain * Math.Abs(value))
            {
                break;
            }
        }

        return from;
    }

    /// <summary>An allowed site on the way to a target that costs less than a value; null if none is found.</summary>
    private TrialSite? LineSearch(TrialSite from, Vec target, int[] points, double value)
    {
        for (double share = 1; share > ShortestStep && target != from.Place.At; share /= Backtracking)
        {
            Vec at = share == 1 ? target : from.Place.At.Towards(target, share);
            if (BestSide(Allowed(at), from.Region, points) is { } tried && demand.Value(points, tried) < value)
            {
                return tried;
            }

            // In the open plane the target is the optimum, so nothing short of it is better.
            if (IsOpen)
            {
                break;
            }
        }

        return null;
    }

    private Vec SolveFromLastBends(TrialSite from, int[] points)
    {
        var (roots, before) = (new Vec[points.Length], new double[points.Length]);
        for (int k = 0; k < points.Length; k++)
        {
            int point = points[k];
            roots[k] = demand.At[point];
            if (from.Distance[point] != StraightDistance(point, from.Place.At))
            {
                List<Vec> route = from.Trees![demand.GaugeOf[point]]!.Route(demand.Origin[point]);
                roots[k] = route[^2];
                before[k] = from.Distance[point] - demand.Gauge(point).Length(from.Place.At - roots[k]);
                Work += RouteWork + (RouteVertexWork * route.Count);
            }
        }

        return SolveStraight(points, roots, before);
    }

    /// <summary>The best site. That of the open plane will do, if it is allowed and no route to it bends.</summary>
    private TrialSite Solve(TrialSite from, int[] points, double tolerance)
    {
        if (BestSide(Allowed(SolveStraight(points)), from.Region, points) is { } direct)
        {
            bool IsStraight(int point) => direct.Distance[point] <= StraightDistance(point, direct.Place.At);
            if (demand.Instance.Space.Links.IsEmpty && Array.TrueForAll(points, IsStraight))
            {
                return direct;
            }

            from = demand.Value(points, direct) < demand.Value(points, from) ? direct : from;
        }

        Cost cost = demand.Cost with { Terms = Array.ConvertAll(points, point => demand.Origin[point]), Cap = null };
        return BranchAndBound(from, cost, tolerance, MostCells) is { } at
            ? BestSide(demand.Prepared.SidesOf(at), from.Region, points) ?? from
            : from;
    }

    /// <summary>Solves for one site. Returns null if that finds nothing better than the given site.</summary>
    private Vec? BranchAndBound(TrialSite from, Cost cost, double tolerance, long mostCells)
    {
        Instance oneSite = demand.Prepared.In(from.Region, cost);
        BestSiteGoal goal = new(tolerance, oneSite.Noise(0));
        Sample start = new(from.Place.At, [ValueOf(cost, from)]);
        goal.Offer(start);
        long cells = 0;
        Budget limited = new(budget.Workers, () => cells > mostCells || budget.IsSpent());
        _ = new CellSearch(oneSite, goal, limited) { Watcher = _ => cells++ }.Run();
        long setupWork = (SetupEvaluations * demand.EvaluationWork) + (TriangleWork * instance.Space.Mesh.Count);
        Work += setupWork + (cells * CellWork(cost.Terms.Length));
        return ReferenceEquals(goal.Best, start) ? null : SingleSiteSolver.Polish(oneSite, goal.Best!.At).Site.At;
    }
}
