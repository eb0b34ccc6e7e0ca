using System.Collections.Concurrent;
using System.Diagnostics;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>Turns a problem into the engine's terms, and keeps account of the time that takes.</summary>
internal sealed class InstanceBuilder
{
    private readonly long started = Stopwatch.GetTimestamp();
    private readonly Workers workers;
    private readonly InstanceBuilder? whole;
    private readonly Dictionary<Metric, Gauge> gauges = [];
    private readonly ConcurrentDictionary<(Box Extent, double Reach, bool ExactCircles), Lazy<TangentGraph>> shared = new();
    private TimeSpan preparing;

    /// <summary>The extent of the demand and of the sites that are given.</summary>
    private Box core;

    /// <param name="problem">The problem.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="whole">The setup of a problem with the same shapes and all this demand or more. Its parts share their frame and graphs.</param>
    public InstanceBuilder(Problem problem, Workers workers, InstanceBuilder? whole = null)
    {
        (Problem, this.workers, this.whole) = (problem, workers, whole);
        Shapes = whole?.Shapes ?? MapShapes.Of(problem);
        Costs = new Cost[Math.Max(1, problem.Criteria.Count)];
        for (int q = 0; q < Costs.Length; q++)
        {
            Costs[q] = CostOf(problem, problem.Criteria.Count > 0 ? q : null);
        }

        Gauges = [.. gauges.Values];
        core = whole?.core ?? Box.Empty;
        foreach (ref readonly Demand point in problem.Points)
        {
            core = core.With(new Vec(point.At.X, point.At.Y));
        }

        Include(problem.Existing);
        preparing = Stopwatch.GetElapsedTime(started);
    }

    public Problem Problem { get; }

    public MapShapes Shapes { get; }

    public Cost[] Costs { get; }

    public Gauge[] Gauges { get; }

    /// <summary>The extent of the data, in the user's coordinates.</summary>
    public Box Extent => Relevant(core, Reach).Extent.With(core);

    public double Tolerance => Problem.Tolerance ?? (Problem.Criteria.Count > 2 ? 1e-2
        : (Problem.Criteria.Count == 2 && Shapes.HasCircles) || ((Problem.Criteria.Count == 2 || Problem.Facility is not null) && !Array.TrueForAll(Gauges, g => g.IsPolyhedral)) ? 1e-4 : 1e-8);

    /// <summary>Whether the frame's edge is out of the question, because allowed regions or an enclosure end before it.</summary>
    public bool IsConfined => Shapes.Within.IsGiven || Shapes.Enclosure.IsGiven;

    /// <summary>A reach beyond which every distance grows as the site moves straight away from the data, so that no attracted site gains by going there.</summary>
    public double Reach => IsConfined ? 0 : 1.05 * (1 + (2 * Gauges.Max(g => g.Most / g.Least)));

    /// <summary>Widens the extent.</summary>
    public void Include(IEnumerable<Position> places)
    {
        foreach (var (x, y) in places)
        {
            core = core.With(new Vec(x, y));
        }
    }

    public Instance Prepare(double reach) => Prepare(reach, graph => Instance.Of(Problem, Costs, graph, workers));

    /// <summary>Builds the graph in a frame of the given reach, and hands it to <paramref name="tie"/>.</summary>
    public T Prepare<T>(double reach, Func<TangentGraph, T> tie)
    {
        long begun = Stopwatch.GetTimestamp();
        bool exactCircles = Problem.Facility is null && Array.TrueForAll(Gauges, g => g.IsEuclidean);
        T result = tie(whole is null ? Build(core, reach, exactCircles) : whole.Share(core, reach, exactCircles));
        preparing += Stopwatch.GetElapsedTime(begun);
        return result;
    }

    public Solution Timed(Solution solution) => solution with { PrepareTime = preparing, SolveTime = Stopwatch.GetElapsedTime(started) - preparing };

    /// <summary>The shapes that can matter. Repulsion may drive a site to any of them.</summary>
    private MapShapes Relevant(Box points, double reach) => !IsConfined && Array.Exists(Costs, cost => cost.Repels) ? Shapes : Shapes.Near(points, reach);

    private TangentGraph Build(Box points, double reach, bool exactCircles)
    {
        MapShapes map = Relevant(points, reach);
        return new(new(map, new(map.Extent.With(points), reach), exactCircles, workers), workers);
    }

    /// <summary>Reaches are rounded up to powers of two, so that a few graphs serve all parts.</summary>
    private TangentGraph Share(Box extent, double reach, bool exactCircles) =>
        shared.GetOrAdd((extent, Math.Pow(2, Math.Ceiling(Math.Log2(Math.Max(reach, 4)))), exactCircles), key => new(() => Build(key.Extent, key.Reach, key.ExactCircles))).Value;

    private Cost CostOf(Problem problem, int? number)
    {
        Criterion? criterion = number is int q ? problem.Criteria[q] : null;
        ReadOnlySpan<Demand> points = problem.Points;
        if (criterion is not null && criterion.Weights.Count != points.Length)
        {
            throw new InputException($"criteria[{number}] has {criterion.Weights.Count} weights, but there are {points.Length} demand points. Give one weight for each.");
        }

        var (terms, weight, addend, gaugeOf) = (new int[points.Length], new double[points.Length], new double[points.Length], new int[points.Length]);
        Dictionary<Metric, int> own = [];
        Metric usual = criterion?.Metric ?? problem.Metric;
        Metric? last = null;
        for (int i = 0, place = 0; i < points.Length; i++)
        {
            Metric metric = points[i].Metric ?? usual;
            if (!ReferenceEquals(metric, last))
            {
                own.TryAdd(metric, own.Count);
                (last, place) = (metric, own[metric]);
            }

            (terms[i], weight[i], addend[i], gaugeOf[i]) = (i, criterion?.Weights[i] ?? points[i].Weight, points[i].Addend, place);
        }

        var used = new Gauge[own.Count];
        foreach (var (metric, place) in own)
        {
            used[place] = gauges.TryGetValue(metric, out Gauge? known) ? known : gauges[metric] = whole?.gauges[metric] ?? new(metric);
        }

        return Cost.Of(criterion?.Objective ?? problem.Objective) with { Terms = terms, Weight = weight, Addend = addend, Gauges = used, GaugeOf = gaugeOf };
    }
}
