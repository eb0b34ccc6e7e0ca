using System.Collections.Concurrent;
using System.Diagnostics;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>Turns a problem into the engine's terms, and keeps account of the time that takes.</summary>
internal sealed class InstanceBuilder
{
    /// <summary>Keeps the frame's edge clear of the last place where an optimum can be.</summary>
    private const double ReachMargin = 1.05;

    /// <summary>The power of two above the reach of a Euclidean problem.</summary>
    private const double LeastSharedReach = 4;

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Workers workers;
    private readonly InstanceBuilder? whole;
    private readonly MapCache? map;
    private readonly Dictionary<Metric, Gauge> gauges = [];
    private readonly ConcurrentDictionary<(Box Points, double Reach, bool Exact), Lazy<TangentGraph>> shared = new();
    private TimeSpan preparing;

    /// <summary>The extent of the demand and of the sites that are given.</summary>
    private Box core;

    /// <param name="problem">The problem.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="whole">For the same shapes and all this demand or more. Its parts share frame and graphs.</param>
    /// <param name="map">What is kept of the same shapes from other problems.</param>
    public InstanceBuilder(Problem problem, Workers workers, InstanceBuilder? whole = null, MapCache? map = null)
    {
        (Problem, this.workers, this.whole, this.map) = (problem, workers, whole, map);
        Shapes = whole?.Shapes ?? map?.Shapes ?? MapShapes.Of(problem, workers.Abort);
        Costs = new Cost[Math.Max(1, problem.Criteria.Count)];
        for (int q = 0; q < Costs.Length; q++)
        {
            Costs[q] = CostOf(problem.Criteria.Count > 0 ? q : null);
        }

        Gauges = [.. gauges.Values];
        core = whole?.core ?? Box.Empty;
        foreach (ref readonly Demand point in problem.Points)
        {
            core = core.With(new Vec(point.At.X, point.At.Y));
        }

        Include(problem.Existing);
        Include(problem.Candidates.Select(candidate => candidate.At));
        preparing = Stopwatch.GetElapsedTime(started);
    }

    public Problem Problem { get; }

    public MapShapes Shapes { get; }

    public Cost[] Costs { get; }

    public Gauge[] Gauges { get; }

    /// <summary>Whether sites are given, so that nothing is searched for.</summary>
    public bool OnlyEvaluates { get; init; }

    /// <summary>The extent of the data, in the user's coordinates.</summary>
    public Box Extent => Relevant(core, Reach).Extent.With(core);

    public double Tolerance => Problem.Tolerance ?? Problem switch
    {
        { Criteria.Count: > 2 } => Tolerances.ManyCriteriaGap,
        { Criteria.Count: 2 } when Shapes.HasCircles || !IsPolyhedral => Tolerances.CoarseGap,
        { Facility: not null } when !IsPolyhedral => Tolerances.CoarseGap,
        _ => Tolerances.FineGap,
    };

    /// <summary>Whether allowed regions or an enclosure end before the frame does.</summary>
    public bool IsConfined => Shapes.Within.IsGiven || Shapes.Enclosure.IsGiven;

    /// <summary>A reach beyond which every distance grows as the site moves straight away from the data.</summary>
    /// <remarks>No attracted site gains by going there.</remarks>
    public double Reach => IsConfined ? 0 : ReachMargin * (1 + (2 * Gauges.Max(g => g.Most / g.Least)));

    private bool IsPolyhedral => Array.TrueForAll(Gauges, gauge => gauge.IsPolyhedral);

    /// <summary>Whether a somewhat wider frame gives the same answer.</summary>
    /// <remarks>
    /// It does for given sites, and for one attracted point site. The frame says where endless sets are cut, and which
    /// of many nearly equal sites a front, a shape or several sites get.
    /// </remarks>
    private bool TakesAnyFrame => OnlyEvaluates
        || (Problem is { Criteria.Count: 0, Facility: null, Facilities: 1, Existing.Count: 0 }
            && Problem is { AsksForCoverage: false, ChoosesCount: false, HasCapacities: false, Candidates.Count: 0 }
            && !Costs[0].Repels
            && Array.Exists(Costs[0].Weight, weight => weight > 0));

    /// <summary>Widens the extent.</summary>
    public void Include(IEnumerable<Position> places)
    {
        foreach (var (x, y) in places)
        {
            core = core.With(new Vec(x, y));
        }
    }

    public Instance Prepare(double reach) => Prepare(reach, graph =>
        map?.Locate(Problem, Costs, graph, workers) ?? Instance.Of(Problem, Costs, graph, workers));

    /// <summary>Builds the graph in a frame of at least this reach, and hands it to <paramref name="tie"/>.</summary>
    public T Prepare<T>(double reach, Func<TangentGraph, T> tie)
    {
        long begun = Stopwatch.GetTimestamp();
        T result = tie(Graph(reach));
        preparing += Stopwatch.GetElapsedTime(begun);
        return result;
    }

    public Solution Timed(Solution solution) =>
        solution with { PrepareTime = preparing, SolveTime = Stopwatch.GetElapsedTime(started) - preparing };

    private TangentGraph Graph(double reach)
    {
        bool exactCircles = Problem.Facility is null && Array.TrueForAll(Gauges, gauge => gauge.IsEuclidean);
        if (whole is not null)
        {
            return whole.Share(core, reach, exactCircles);
        }

        GraphRecipe recipe = Recipe(core, reach, exactCircles);
        if (map is not null && TakesAnyFrame && map.SharedExtent(recipe.Extent) is { } extent)
        {
            recipe = Recipe(extent, Math.Max(reach, Reach), exactCircles);
        }

        return map?.Graph(recipe, Gauges, workers) ?? recipe.Build(Gauges, workers);
    }

    /// <summary>The shapes that can matter. Repulsion may drive a site to any of them.</summary>
    private MapShapes Relevant(Box points, double reach) =>
        !IsConfined && Array.Exists(Costs, cost => cost.Repels) ? Shapes : Shapes.Near(points, reach);

    private GraphRecipe Recipe(Box points, double reach, bool exactCircles) =>
        new(Relevant(points, reach), points, reach, exactCircles);

    /// <summary>Reaches are rounded up to powers of two, so that a few graphs serve all parts.</summary>
    private TangentGraph Share(Box points, double reach, bool exactCircles)
    {
        double rounded = Math.Pow(2, Math.Ceiling(Math.Log2(Math.Max(reach, LeastSharedReach))));
        Lazy<TangentGraph> graph = new(() => Recipe(points, rounded, exactCircles).Build(Gauges, workers));
        return shared.GetOrAdd((points, rounded, exactCircles), graph).Value;
    }

    /// <summary>The cost of a criterion, or of the problem itself.</summary>
    private Cost CostOf(int? number)
    {
        Criterion? criterion = number is int q ? Problem.Criteria[q] : null;
        ReadOnlySpan<Demand> points = Problem.Points;
        if (criterion is not null && criterion.Weights.Count != points.Length)
        {
            throw new InputException(
                $"criteria[{number}] has {criterion.Weights.Count} weights, "
                + $"but there are {points.Length} demand points. Give one weight for each.");
        }

        int[] terms = new int[points.Length], gaugeOf = new int[points.Length];
        double[] weight = new double[points.Length], addend = new double[points.Length];
        Dictionary<Metric, int> numbers = [];
        Metric usual = criterion?.Metric ?? Problem.Metric;
        Metric? last = null;
        int lastNumber = 0;

        // The engine measures in lengths over open ground. Under coverage a weight is not multiplied by a trip.
        double pace = Problem.AsksForCoverage ? 1 : Problem.GroundPace;
        for (int i = 0; i < points.Length; i++)
        {
            Metric metric = points[i].Metric ?? usual;
            if (!ReferenceEquals(metric, last))
            {
                numbers.TryAdd(metric, numbers.Count);
                (last, lastNumber) = (metric, numbers[metric]);
            }

            terms[i] = i;
            weight[i] = pace * (criterion?.Weights[i] ?? points[i].Weight);
            addend[i] = points[i].Addend;
            gaugeOf[i] = lastNumber;
        }

        var used = new Gauge[numbers.Count];
        foreach (var (metric, place) in numbers)
        {
            used[place] = GaugeOf(metric);
        }

        Cost empty = Cost.Of(criterion?.Objective ?? Problem.Objective, Problem);
        return empty with { Terms = terms, Weight = weight, Addend = addend, Gauges = used, GaugeOf = gaugeOf };
    }

    private Gauge GaugeOf(Metric metric) => gauges.TryGetValue(metric, out Gauge? known)
        ? known
        : gauges[metric] = whole?.gauges[metric] ?? map?.GaugeOf(metric) ?? new(metric);
}
