using System.Diagnostics;
using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;

namespace Varignon.Solvers.ClosedForms;

/// <summary>The Euclidean median where nothing is in the way. It is convex, so one tangent plane proves it.</summary>
/// <remarks>Newton's method starts from the optimum of a sample, and needs few steps from there. Each reads the demand once, and none copies it.</remarks>
internal sealed class OpenPlane(Problem problem, Workers workers)
{
    private const int Chunk = 2048, SampledPerChunk = 128, FewestChunksToSample = 16, MostReadings = 40;
    private readonly PerWorker<WeightedPointBatch> scratch = new(workers, () => new(Math.Min(Chunk, problem.Demand.Count)));

    /// <summary>Null if the problem is of another kind, or its optimum is at a demand point.</summary>
    public static Solution? Solve(Problem problem, Budget budget)
    {
        long started = Stopwatch.GetTimestamp();
        double tolerance = problem.Tolerance ?? 1e-8;
        if (problem is not { Barriers: [], Enclosure: [], Forbidden: [], Within: [], Criteria: [], Facilities: 1, Facility: null } || new OpenPlane(problem, budget.Workers).Find(tolerance) is not var (at, value, bound))
        {
            return null;
        }

        Solution solution = new Certificate(tolerance).Issue(value, bound, []);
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
        WeightedPointBatch sample = new(Math.Min(chunks * each, problem.Demand.Count));
        (Box extent, Vec moment, double total, CompensatedSum addends) = (Box.Empty, default, 0, default);
        foreach (ChunkMoments? found in workers.Ranges(problem.Demand.Count, Chunk, (from, to, _) => Sample(from, to, sample, each)))
        {
            if (found is not { } part)
            {
                return null;
            }

            (extent, moment, total) = (extent.With(part.Extent), moment + part.Moment, total + part.Weight);
            addends.Add(part.Addends);
        }

        if (!(total > 0))
        {
            return null;
        }

        // The optimum lies in the hull of the demand.
        double Least(Plane here) => here.Over(extent.Corners).Least;
        bool Proves(Plane here) => here.Value - Least(here) <= tolerance * Math.Abs(here.Value + addends.Value);
        Plane rough = Descend(site => SecondOrderModel.Of(sample, site), extent.Clamp(moment / total), extent, total, here => here.Value - Least(here) <= 1e-4 * here.Value);
        Plane last = Descend(Measure, rough.Origin, extent, total, Proves);
        return Proves(last) ? (new(last.Origin.X, last.Origin.Y), last.Value + addends.Value, Least(last) + addends.Value) : null;
    }

    /// <summary>Takes Newton's steps, and halves those that overshoot, as they do between clusters of demand.</summary>
    private static Plane Descend(Func<Vec, SecondOrderModel> measure, Vec start, Box extent, double total, Func<Plane, bool> done)
    {
        SecondOrderModel here = measure(start);
        double share = 1;
        for (int k = 0; k < MostReadings && !done(here.Tangent) && Newton.Step(here.Tangent, here.Curvature, here.Tangent.Value / total) is { } goal; k++)
        {
            SecondOrderModel next = measure(here.Tangent.Origin + (share * (extent.Clamp(goal) - here.Tangent.Origin)));
            (here, share) = next.Tangent.Value <= here.Tangent.Value * (1 + Tolerances.Rounding) ? (next, 1) : (here, share / 2);
        }

        return here.Tangent;
    }

    /// <summary>Puts a chunk's points into the sample: all of them, or so many at even steps of weight. Null if one of them is of another kind.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ChunkMoments? Sample(int from, int to, WeightedPointBatch sample, int each)
    {
        ReadOnlySpan<Demand> points = problem.Points[from..to];
        (Box extent, Vec moment, double total, CompensatedSum addends) = (Box.Empty, default, 0, default);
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

    private SecondOrderModel Measure(Vec site)
    {
        (CompensatedSum value, CompensatedSum east, CompensatedSum north, Curvature curvature) = (default, default, default, default);
        foreach (SecondOrderModel part in workers.Ranges(problem.Demand.Count, Chunk, (from, to, worker) => SecondOrderModel.Of(Gather(from, to, scratch[worker]), site)))
        {
            value.Add(part.Tangent.Value);
            east.Add(part.Tangent.Slope.X);
            north.Add(part.Tangent.Slope.Y);
            curvature += part.Curvature;
        }

        return new(new(site, value.Value, new(east.Value, north.Value)), curvature);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private WeightedPointBatch Gather(int from, int to, WeightedPointBatch room)
    {
        ReadOnlySpan<Demand> points = problem.Points[from..to];
        room = points.Length == room.Count ? room : new(points.Length);
        for (int k = 0; k < points.Length; k++)
        {
            room.Set(k, new(points[k].At.X, points[k].At.Y), points[k].Weight);
        }

        return room;
    }

    private readonly record struct ChunkMoments(Box Extent, Vec Moment, double Weight, double Addends);

    private readonly record struct SecondOrderModel(Plane Tangent, Curvature Curvature)
    {
        public static SecondOrderModel Of(WeightedPointBatch points, Vec site) => new(points.Tangent(site), points.Curvature(site));
    }
}
