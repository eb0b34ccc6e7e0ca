using System.Diagnostics;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;

namespace Varignon.Solvers.ClosedForms;

/// <summary>The Euclidean median where nothing is in the way. It is convex, so derivatives prove it.</summary>
/// <remarks>
/// Newton's method starts from the optimum of a sample, and needs few steps from there. Each reads the demand once, and
/// none copies it.
/// </remarks>
internal sealed class OpenPlane(Problem problem, Workers workers)
{
    /// <summary>A thread reads so many points at a time.</summary>
    private const int Chunk = 32_768;

    /// <summary>Demand of more than one chunk is sampled one point in so many: a prime, to fit few grids.</summary>
    private const int SampleStride = 17;

    /// <summary>The first sample has about so many points.</summary>
    private const int FirstSample = 2048;

    /// <summary>Newton's method needs far fewer, unless the optimum is at a demand point.</summary>
    private const int MostSteps = 40;

    /// <summary>The radius of each <see cref="DemandReading"/>. Small demand is cheap, and needs none.</summary>
    private double radius;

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

        Vec start = Start();
        double Bound(DemandReading here) => Math.Max(here.LinearBound, here.QuadraticBound);
        bool Proves(DemandReading here) =>
            here.Tangent.Value - Bound(here) <= tolerance * Math.Abs(here.Tangent.Value + here.Addends);

        DemandReading last = Descend(start, stride: 1, Proves);
        if (!IsUsable(last) || !Proves(last))
        {
            return null;
        }

        var (site, value, _) = last.Tangent;
        return (new(site.X, site.Y), value + last.Addends, Bound(last) + last.Addends);
    }

    private static bool IsUsable(DemandReading reading) => reading is { IsPlain: true, Weight: > 0 };

    /// <summary>Where a step of Newton's method leads, within the demand's extent; null if none is possible.</summary>
    private static Vec? Target(DemandReading here) =>
        IsUsable(here) && Newton.Step(here.Tangent, here.Curvature, here.Tangent.Value / here.Weight) is { } target
            ? here.Extent.Clamp(target)
            : null;

    /// <summary>The optimum of a small sample, improved by one step on a larger one.</summary>
    private Vec Start()
    {
        static bool IsClose(DemandReading here) =>
            here.Tangent.Value - here.LinearBound <= Tolerances.OpenPlaneSampleGap * here.Tangent.Value;

        int count = problem.Demand.Count;
        int stride = count > Chunk ? (count / FirstSample) | 1 : 1;
        DemandReading sample = Read(new(problem.Points[0].At.X, problem.Points[0].At.Y), stride);
        DemandReading rough = IsUsable(sample) ? Descend(sample.Centroid, stride, IsClose) : sample;
        if (stride == 1)
        {
            return rough.Tangent.Origin;
        }

        DemandReading finer = Read(rough.Tangent.Origin, SampleStride);
        double harmonicMean = finer.Weight / (finer.Curvature.XX + finer.Curvature.YY);
        radius = double.IsFinite(harmonicMean) && IsUsable(finer) ? Tolerances.OpenPlaneRadius * harmonicMean : 0;
        return Target(finer) ?? rough.Tangent.Origin;
    }

    /// <summary>Takes Newton's steps, and halves those that overshoot, as they do between clusters of demand.</summary>
    /// <remarks>
    /// <see cref="Newton.Descend"/> would read the demand three times a step, for want of the exact curvature, and
    /// would stop at the first overshoot. The benchmark of a million points needs one reading.
    /// </remarks>
    private DemandReading Descend(Vec start, int stride, Func<DemandReading, bool> done)
    {
        DemandReading here = Read(start, stride);
        double share = 1;
        for (int step = 0; step < MostSteps && !done(here) && Target(here) is { } target; step++)
        {
            DemandReading next = Read(here.Tangent.Origin.Towards(target, share), stride);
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

        return here;
    }

    private DemandReading Read(Vec site, int stride)
    {
        bool euclidean = problem.Metric.Equals(Metric.L2);
        DemandReading ReadPart(int from, int to, int _) =>
            new DemandReading(site, radius).Read(problem.Points[from..to], stride, euclidean);

        DemandReading whole = new(site, radius);
        int count = problem.Demand.Count;
        foreach (DemandReading part in workers.Ranges(count, stride > SampleStride ? count : Chunk, ReadPart))
        {
            whole.Add(part);
        }

        return whole;
    }
}
