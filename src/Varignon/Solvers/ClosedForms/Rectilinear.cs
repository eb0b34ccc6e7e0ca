using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.ClosedForms;

/// <summary>
/// The l1 median where nothing is in the way, for weights of any sign. It falls apart into one sorted pass for each
/// axis.
/// </summary>
/// <remarks>
/// The method is that of Nickel and Dudenhöffer, "Weber's problem with attraction and repulsion under polyhedral
/// gauges".
/// </remarks>
internal static class Rectilinear
{
    /// <summary>With no more points than this, sorting takes less time than starting a thread.</summary>
    private const int MostPointsForOneThread = 10_000;

    /// <summary>Null if a metric is not l1, or repulsion wins.</summary>
    public static Solution? Solve(InstanceBuilder builder, Budget budget, bool localOptima)
    {
        Solution? solution = Solve(builder, new(builder.Extent, 0), budget.Workers, localOptima);
        if (solution is not null)
        {
            budget.Progress?.Report(new(solution.Value, solution.Bound, solution.Gap));
        }

        return solution;
    }

    private static Solution? Solve(InstanceBuilder builder, Frame frame, Workers workers, bool localOptima)
    {
        Cost cost = builder.Costs[0];
        if (cost.Gauges is not [var gauge] || !gauge.Metric.Equals(Metric.L1))
        {
            return null;
        }

        var axes = new List<Valley>[2];
        Workers sorters = cost.Terms.Length > MostPointsForOneThread ? workers : Workers.One;
        sorters.For(2, (axis, _) => axes[axis] = Valleys(builder.Problem, cost, frame, axis));
        if (axes[0].Count == 0)
        {
            return null;
        }

        List<Valley>[] best = Array.ConvertAll(axes, Lowest);
        List<Valley>[] listed = localOptima ? axes : best;
        if ((long)listed[0].Count * listed[1].Count > LocalOptima.MostFacets)
        {
            return localOptima ? throw LocalOptima.TooMany() : null;
        }

        List<Notice> warnings = [];
        List<Vec[]> pieces = [.. best[0].SelectMany(x => best[1].Select(y => Piece(x, y)))];
        bool endless = EndlessSets.TouchesFrame(pieces, frame);
        if (endless)
        {
            warnings.Add(EndlessSets.Warning("optimal set"));
            pieces = EndlessSets.CutToWindow(pieces, frame);
        }

        Position site = frame.ToUser(endless ? Convex.Nearest(pieces[0], frame.Data.Center) : Convex.Middle(pieces[0]));
        double value = cost.Value(Distances(builder.Problem.Points, site));
        double addends = cost.Value(new double[cost.Terms.Length]);
        double bound = addends + best[0].Min(valley => valley.Value) + best[1].Min(valley => valley.Value);
        double noise = best[0][0].Noise + best[1][0].Noise;
        double leastPossible = cost.Repels ? double.NegativeInfinity : addends;
        Certificate certificate = new(builder.Tolerance, noise, 4 * noise, leastPossible)
        {
            Snapping = 8 * frame.Snap * cost.Lipschitz,
        };
        return certificate.Issue(value, bound, warnings) with
        {
            Sites = [new(site)],
            Trips = Trips.Straight(builder.Problem, cost.Gauges[0], site),
            OptimalSet = ConvexPieceUnion.Join(pieces, frame),
            LocalOptima = localOptima ? LocalOptima.Describe(Basins(axes, addends), frame, warnings) : null,
        };
    }

    private static double[] Distances(ReadOnlySpan<Demand> points, Position site)
    {
        var distances = new double[points.Length];
        for (int i = 0; i < distances.Length; i++)
        {
            distances[i] = Math.Abs(points[i].At.X - site.X) + Math.Abs(points[i].At.Y - site.Y);
        }

        return distances;
    }

    private static List<Valley> Lowest(List<Valley> valleys)
    {
        double least = valleys.Min(valley => valley.Value);
        return valleys.FindAll(valley => valley.Value <= least + valley.Noise);
    }

    /// <summary>Each pair of valleys, one on each axis, is a local optimum.</summary>
    private static List<(List<Vec[]> Pieces, double Value)> Basins(List<Valley>[] axes, double addends)
    {
        List<(List<Vec[]> Pieces, double Value)> basins = [];
        foreach (Valley x in axes[0])
        {
            foreach (Valley y in axes[1])
            {
                basins.Add(([Piece(x, y)], addends + x.Value + y.Value));
            }
        }

        return basins;
    }

    private static Vec[] Piece(Valley x, Valley y) => Convex.Hull(new Box(x.From, y.From, x.To, y.To).Corners);

    /// <summary>
    /// The intervals of one axis to which the cost falls and from which it rises; none if the weights sum to less than
    /// zero.
    /// </summary>
    private static List<Valley> Valleys(Problem problem, Cost cost, Frame frame, int axis)
    {
        ReadOnlySpan<Demand> points = problem.Points;
        var at = new double[points.Length];
        var weight = (double[])cost.Weight.Clone();
        for (int i = 0; i < at.Length; i++)
        {
            at[i] = axis == 0 ? frame.ToLocal(points[i].At).X : frame.ToLocal(points[i].At).Y;
        }

        Array.Sort(at, weight);
        CompensatedSum slope = default, value = default;
        double size = 0;
        for (int i = 0; i < at.Length; i++)
        {
            slope.Add(-weight[i]);
            value.Add(weight[i] * (at[i] - at[0]));
            size += Math.Abs(weight[i]);
        }

        double flat = Tolerances.CancelledWeights * size;
        if (slope.Value > flat)
        {
            return [];
        }

        double noise = flat * (frame.Data.Center.Size + (4 * frame.Radius));
        double first = axis == 0 ? frame.Bounds.MinX : frame.Bounds.MinY;
        double last = axis == 0 ? frame.Bounds.MaxX : frame.Bounds.MaxY;
        List<Valley> valleys = [];
        double? flatSince = slope.Value < -flat ? null : first;
        bool falling = true;
        for (int i = 0; i < at.Length; i++)
        {
            value.Add(i == 0 ? 0 : slope.Value * (at[i] - at[i - 1]));
            slope.Add(2 * weight[i]);
            if (i + 1 < at.Length && at[i + 1] == at[i])
            {
                continue;
            }

            if (falling && (slope.Value > flat || i + 1 == at.Length))
            {
                valleys.Add(new(flatSince ?? at[i], slope.Value > flat ? at[i] : last, value.Value, noise));
            }

            if (Math.Abs(slope.Value) <= flat)
            {
                flatSince ??= at[i];
            }
            else
            {
                falling = slope.Value < 0;
                flatSince = null;
            }
        }

        return valleys;
    }

    /// <summary>A local minimum along one axis: an interval, its value, and what rounding does to that.</summary>
    private sealed record Valley(double From, double To, double Value, double Noise);
}
