using BenchmarkDotNet.Attributes;
using BenchmarkDotNet.Configs;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Benchmarks;

/// <summary>The engine's vector kernels beside scalar code that gives the same numbers.</summary>
[GroupBenchmarksBy(BenchmarkLogicalGroupRule.ByCategory)]
public class Kernels
{
    private readonly Demand[] points = Generated.Scattered(10_000);
    private readonly WeightedPointBatch batch = new(10_000);
    private readonly Origins origins;
    private readonly ShortestPathSearch search;
    private readonly BatchSiteDistances batchDistances;
    private readonly List<LocatedPoint> sites = [];

    public Kernels()
    {
        for (int k = 0; k < points.Length; k++)
        {
            batch.Set(k, new(points[k].At.X, points[k].At.Y), points[k].Weight);
        }

        InstanceBuilder builder = new(new(points[..1000]) { Barriers = Generated.Blocks(50, 20, 12) }, Workers.One);
        Instance instance = builder.Prepare(builder.Reach);
        origins = instance.Origins;
        search = new(instance.Graph);
        batchDistances = new(instance.Graph, new(instance.Graph));
        for (int k = 0; k < Lanes.Count; k++)
        {
            List<LocatedPoint> sides = [];
            instance.Space.Locator.Locate(instance.Frame.ToLocal(new Position(495, 450 + (9 * k))), 0, sides);
            sites.Add(sides[0]);
        }
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("Sum")]
    public double SumScalar()
    {
        (double value, double east, double north) = (0, 0, 0);
        foreach (ref readonly Demand point in points.AsSpan())
        {
            double dx = 400 - point.At.X, dy = 600 - point.At.Y;
            double distance = Math.Sqrt((dx * dx) + (dy * dy));
            double pull = point.Weight / distance;
            (value, east, north) = (value + (point.Weight * distance), east + (pull * dx), north + (pull * dy));
        }

        return value + east + north;
    }

    [Benchmark]
    [BenchmarkCategory("Sum")]
    public double SumVector()
    {
        Plane tangent = batch.Tangent(new(400, 600));
        return tangent.Value + tangent.Slope.X + tangent.Slope.Y;
    }

    [Benchmark(Baseline = true)]
    [BenchmarkCategory("ShortestPaths")]
    public double EightSearchesScalar() => sites
        .Select(site => search.To(site, Gauge.Euclidean, origins))
        .Sum(tree => Enumerable.Range(0, origins.Count).Sum(tree.Distance));

    [Benchmark]
    [BenchmarkCategory("ShortestPaths")]
    public double EightSearchesVector() =>
        batchDistances.To(sites, Gauge.Euclidean, origins)[0].Sum(distances => distances.Sum());
}
