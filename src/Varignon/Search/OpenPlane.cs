using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>The Euclidean median where nothing is in the way. It is convex, so one tangent plane proves it.</summary>
/// <remarks>Newton's method runs on a sample, tilted to have the whole demand's slope. So each step reads the demand once, and none copies it.</remarks>
internal sealed class OpenPlane(Problem problem, Workers workers)
{
    private const int Chunk = 2048, SampledPerChunk = 128, FewestChunksToSample = 16;
    private readonly PerWorker<Cluster> scratch = new(workers, () => new(Math.Min(Chunk, problem.Demand.Count)));

    /// <summary>Null if the problem is of another kind, or its optimum is at a demand point.</summary>
    public static Solution? Solve(Problem problem, Budget budget)
    {
        long started = Stopwatch.GetTimestamp();
        double tolerance = problem.Tolerance ?? 1e-8;
        if (problem is not { Barriers: [], Enclosure: [], Forbidden: [], Within: [], Criteria: [], Facilities: 1, Facility: null } || new OpenPlane(problem, budget.Workers).Find(tolerance) is not var (at, value, bound))
        {
            return null;
        }

        Solution solution = SingleSite.Proved(value, bound, tolerance, 0, []);
        budget.Progress?.Report(new(solution.Value, solution.Bound, solution.Gap));
        return solution with { Sites = [new(at)], Trips = Trips.Straight(problem, Gauge.Euclidean, at), SolveTime = Stopwatch.GetElapsedTime(started) };
    }

    /// <summary>The best site whatever the problem's shapes, its value, and a bound.</summary>
    public (Position At, double Value, double Bound)? Find(double tolerance)
    {
        if (problem.Objective != Objective.Median || problem.Existing.Count > 0 || !(problem.Points[0].Metric ?? problem.Metric).Equals(Metric.L2))
        {
            return null;
        }

        int each = problem.Demand.Count > FewestChunksToSample * Chunk ? SampledPerChunk : Chunk, chunks = (problem.Demand.Count + Chunk - 1) / Chunk;
        Cluster sample = new(Math.Min(chunks * each, problem.Demand.Count));
        (Box extent, Vec moment, double total, Sum addends) = (Box.Empty, default, 0, default);
        foreach (Digest? found in workers.Ranges(problem.Demand.Count, Chunk, (from, to, _) => Sample(from, to, sample, each)))
        {
            if (found is not { } part)
            {
                return null;
            }

            (extent, moment, total) = (extent.With(part.Extent), moment + part.Moment, total + part.Weight);
            addends.Add(part.Addends);
        }

        Plane here = Tangent(total > 0 ? extent.Clamp(moment / total) : extent.Center);
        for (int step = 0; step < 12 && total > 0; step++)
        {
            // The optimum lies in the hull of the demand.
            double value = here.Value + addends.Value, bound = here.Over(extent.Corners).Least + addends.Value;
            if (value - bound <= tolerance * Math.Abs(value))
            {
                return (new(here.Origin.X, here.Origin.Y), value, bound);
            }

            Plane tilt = sample.Tangent(here.Origin) - here;
            Plane Model(Vec site) => sample.Tangent(site) - tilt;
            Vec next = Newton.Descend(here, Model, extent.Clamp, here.Value / total, steps: step == 0 ? 3 : 1).Origin;
            if (next == here.Origin)
            {
                break;
            }

            here = Tangent(next);
        }

        return null;
    }

    /// <summary>Puts a chunk's points into the sample: all of them, or so many at even steps of weight. Null if one of them is of another kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Digest? Sample(int from, int to, Cluster sample, int each)
    {
        ReadOnlySpan<Demand> points = problem.Points[from..to];
        (Box extent, Vec moment, double total, Sum addends) = (Box.Empty, default, 0, default);
        bool euclidean = problem.Metric.Equals(Metric.L2);
        foreach (ref readonly Demand point in points)
        {
            if (point.Weight < 0 || !(point.Metric?.Equals(Metric.L2) ?? euclidean))
            {
                return null;
            }

            Vec at = new(point.At.X, point.At.Y);
            (extent, moment, total) = (extent.With(at), moment + (point.Weight * at), total + point.Weight);
            addends.Add(point.Addend);
        }

        double share = total / each, passed = share / 2;
        for (int k = 0, place = from / Chunk * each, end = place + each; k < points.Length; k++)
        {
            Vec at = new(points[k].At.X, points[k].At.Y);
            if (each == Chunk)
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

    private Plane Tangent(Vec site)
    {
        (Sum value, Sum east, Sum north) = (default, default, default);
        foreach (Plane part in workers.Ranges(problem.Demand.Count, Chunk, (from, to, worker) => Gather(from, to, scratch[worker]).Tangent(site)))
        {
            value.Add(part.Value);
            east.Add(part.Slope.X);
            north.Add(part.Slope.Y);
        }

        return new(site, value.Value, new(east.Value, north.Value));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Cluster Gather(int from, int to, Cluster room)
    {
        ReadOnlySpan<Demand> points = problem.Points[from..to];
        room = points.Length == room.Count ? room : new(points.Length);
        for (int k = 0; k < points.Length; k++)
        {
            room.Set(k, new(points[k].At.X, points[k].At.Y), points[k].Weight);
        }

        return room;
    }

    private readonly record struct Digest(Box Extent, Vec Moment, double Weight, double Addends);
}
