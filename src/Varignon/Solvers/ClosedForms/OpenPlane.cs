using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;

namespace Varignon.Solvers.ClosedForms;

/// <summary>The Euclidean median where nothing is in the way. It is convex, so one tangent plane proves it.</summary>
/// <remarks>
/// Newton's method starts from the optimum of a sample, and needs few steps from there. Each reads the demand once, and
/// none copies it.
/// </remarks>
internal sealed class OpenPlane(Problem problem, Workers workers)
{
    /// <summary>So many points stay in the cache while a thread works on them.</summary>
    private const int Chunk = 2048;

    /// <summary>Large demand is sampled one point in sixteen. Small demand is its own sample.</summary>
    private const int SampledPerChunk = 128, FewestChunksToSample = 16;

    /// <summary>Newton's method needs far fewer, unless the optimum is at a demand point.</summary>
    private const int MostSteps = 40;

    private readonly PerWorker<WeightedPointBatch> scratch =
        new(workers, () => new(Math.Min(Chunk, problem.Demand.Count)));

    /// <summary>Null if a metric is not l2, or the optimum is at a demand point.</summary>
    public static Solution? Solve(Problem problem, Budget budget)
    {
        long started = Stopwatch.GetTimestamp();
        double tolerance = problem.Tolerance ?? Tolerances.OpenPlaneGap;
        if (new OpenPlane(problem, budget.Workers).Find(tolerance) is not var (at, value, bound))
        {
            return null;
        }

        Solution solution = new Certificate(tolerance).Issue(value, bound, []);
        budget.Progress?.Report(new(solution.Value, solution.Bound, solution.Gap));
        return solution with
        {
            Sites = [new(at)],
            Trips = Trips.Straight(problem, Gauge.Euclidean, at),
            SolveTime = Stopwatch.GetElapsedTime(started),
        };
    }

    /// <summary>The best site whatever the problem's shapes, its value, and a bound.</summary>
    public (Position At, double Value, double Bound)? Find(double tolerance)
    {
        Metric firstMetric = problem.Points[0].Metric ?? problem.Metric;
        if (problem.Objective != Objective.Median || problem.Existing.Count > 0 || !firstMetric.Equals(Metric.L2))
        {
            return null;
        }

        int count = problem.Demand.Count;
        int perChunk = count > FewestChunksToSample * Chunk ? SampledPerChunk : Chunk;
        int chunks = (count + Chunk - 1) / Chunk;
        WeightedPointBatch sample = new(Math.Min(chunks * perChunk, count));
        Box extent = Box.Empty;
        Vec moment = default;
        double total = 0;
        CompensatedSum addends = default;
        var parts = workers.Ranges(count, Chunk, (from, to, _) => Sample(from, to, sample, perChunk));
        foreach (ChunkMoments? found in parts)
        {
            if (found is not { } part)
            {
                return null;
            }

            extent = extent.With(part.Extent);
            moment += part.Moment;
            total += part.Weight;
            addends.Add(part.Addends);
        }

        if (!(total > 0))
        {
            return null;
        }

        // The optimum lies in the hull of the demand.
        double Least(Plane here) => here.Over(extent.Corners).Least;
        bool Proves(Plane here) => here.Value - Least(here) <= tolerance * Math.Abs(here.Value + addends.Value);
        bool IsClose(Plane here) => here.Value - Least(here) <= Tolerances.OpenPlaneSampleGap * here.Value;

        Vec centroid = extent.Clamp(moment / total);
        Plane rough = Descend(site => SecondOrderModel.Of(sample, site), centroid, extent, total, IsClose);
        Plane last = Descend(Measure, rough.Origin, extent, total, Proves);
        if (!Proves(last))
        {
            return null;
        }

        return (new(last.Origin.X, last.Origin.Y), last.Value + addends.Value, Least(last) + addends.Value);
    }

    /// <summary>Takes Newton's steps, and halves those that overshoot, as they do between clusters of demand.</summary>
    /// <remarks>
    /// <see cref="Newton.Descend"/> would read the demand three times a step, for want of the exact curvature, and
    /// would stop at the first overshoot. The benchmark of a million points needs one reading.
    /// </remarks>
    private static Plane Descend(
        Func<Vec, SecondOrderModel> measure, Vec start, Box extent, double total, Func<Plane, bool> done)
    {
        SecondOrderModel here = measure(start);
        double share = 1;
        for (int step = 0; step < MostSteps && !done(here.Tangent); step++)
        {
            if (Newton.Step(here.Tangent, here.Curvature, here.Tangent.Value / total) is not { } target)
            {
                break;
            }

            Vec site = here.Tangent.Origin;
            SecondOrderModel next = measure(site + (share * (extent.Clamp(target) - site)));
            if (next.Tangent.Value <= here.Tangent.Value * (1 + Tolerances.Rounding))
            {
                here = next;
                share = 1;
            }
            else
            {
                share /= 2;
            }
        }

        return here.Tangent;
    }

    /// <summary>
    /// Puts a chunk's points into the sample: all of them, or so many at even steps of weight. Null if one of them is
    /// of another kind.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ChunkMoments? Sample(int from, int to, WeightedPointBatch sample, int perChunk)
    {
        ReadOnlySpan<Demand> points = problem.Points[from..to];
        Box extent = Box.Empty;
        Vec moment = default;
        double total = 0;
        CompensatedSum addends = default;
        bool euclidean = problem.Metric.Equals(Metric.L2);
        foreach (ref readonly Demand point in points)
        {
            if (point.Weight < 0 || !(point.Metric?.Equals(Metric.L2) ?? euclidean))
            {
                return null;
            }

            Vec at = new(point.At.X, point.At.Y);
            extent = extent.With(at);
            moment += point.Weight * at;
            total += point.Weight;
            addends.Add(point.Addend);
        }

        double share = total / perChunk;
        double passed = share / 2;
        int place = from / Chunk * perChunk;
        int end = place + perChunk;
        for (int k = 0; k < points.Length; k++)
        {
            Vec at = new(points[k].At.X, points[k].At.Y);
            if (perChunk == Chunk)
            {
                sample.Set(place++, at, points[k].Weight);
                continue;
            }

            for (passed += points[k].Weight; passed >= share && place < end; passed -= share)
            {
                sample.Set(place++, at, share);
            }
        }

        return new(extent, moment, total, addends.Value);
    }

    private SecondOrderModel Measure(Vec site)
    {
        SecondOrderModel MeasureChunk(int from, int to, int worker) =>
            SecondOrderModel.Of(Gather(from, to, scratch[worker]), site);

        CompensatedSum value = default, east = default, north = default;
        Curvature curvature = default;
        foreach (SecondOrderModel part in workers.Ranges(problem.Demand.Count, Chunk, MeasureChunk))
        {
            value.Add(part.Tangent.Value);
            east.Add(part.Tangent.Slope.X);
            north.Add(part.Tangent.Slope.Y);
            curvature += part.Curvature;
        }

        return new(new(site, value.Value, new(east.Value, north.Value)), curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WeightedPointBatch Gather(int from, int to, WeightedPointBatch batch)
    {
        ReadOnlySpan<Demand> points = problem.Points[from..to];
        batch = points.Length == batch.Count ? batch : new(points.Length);
        for (int k = 0; k < points.Length; k++)
        {
            batch.Set(k, new(points[k].At.X, points[k].At.Y), points[k].Weight);
        }

        return batch;
    }

    private readonly record struct ChunkMoments(Box Extent, Vec Moment, double Weight, double Addends);

    private readonly record struct SecondOrderModel(Plane Tangent, Curvature Curvature)
    {
        public static SecondOrderModel Of(WeightedPointBatch points, Vec site) =>
            new(points.Tangent(site), points.Curvature(site));
    }
}
