using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.ClosedForms;

/// <summary>The l1 median where nothing is in the way, for weights of any sign. It falls apart into one sorted pass for each axis.</summary>
/// <remarks>The method is that of Nickel and Dudenhöffer, "Weber's problem with attraction and repulsion under polyhedral gauges".</remarks>
internal static class Rectilinear
{
    /// <summary>Null if the problem is of another kind, or repulsion wins.</summary>
    public static Solution? Solve(InstanceBuilder builder, Frame frame, Workers workers, bool localOptima)
    {
        Cost cost = builder.Costs[0];
        if (cost is not MedianCost || cost.Gauges is not [var gauge] || !gauge.Metric.Equals(Metric.L1))
        {
            return null;
        }

        var axes = new List<Valley>[2];
        (cost.Terms.Length > 10_000 ? workers : Workers.One).For(2, (axis, _) => axes[axis] = Valleys(builder.Problem, cost, frame, axis));
        if (axes[0].Count == 0)
        {
            return null;
        }

        List<Valley>[] best = Array.ConvertAll(axes, valleys => valleys.Min(v => v.Value) is var least ? valleys.FindAll(v => v.Value <= least + v.Noise) : []);
        if ((localOptima ? (long)axes[0].Count * axes[1].Count : (long)best[0].Count * best[1].Count) > LocalOptima.MostFacets)
        {
            return localOptima ? throw LocalOptima.TooMany() : null;
        }

        List<string> warnings = [];
        List<Vec[]> pieces = [.. best[0].SelectMany(x => best[1].Select(y => Piece(x, y)))];
        bool endless = ConvexPieceUnion.TouchesFrame(pieces, frame);
        if (endless)
        {
            warnings.Add(AllOptima.EndlessWarning("optimal set"));
            pieces = ConvexPieceUnion.CutToWindow(pieces, frame);
        }

        Position site = frame.ToUser(endless ? Convex.Nearest(pieces[0], frame.Data.Center) : Convex.Middle(pieces[0]));
        var distances = new double[cost.Terms.Length];
        ReadOnlySpan<Demand> points = builder.Problem.Points;
        for (int i = 0; i < distances.Length; i++)
        {
            distances[i] = Math.Abs(points[i].At.X - site.X) + Math.Abs(points[i].At.Y - site.Y);
        }

        double value = cost.Value(distances), addends = cost.Value(new double[distances.Length]);
        double noise = best[0][0].Noise + best[1][0].Noise;
        Certificate certificate = new(builder.Tolerance, noise, 4 * noise, cost.Repels ? double.NegativeInfinity : addends) { Snapping = 8 * frame.Snap * cost.Lipschitz };
        return certificate.Issue(value, addends + best[0].Min(v => v.Value) + best[1].Min(v => v.Value), warnings) with
        {
            Sites = [new(site)],
            Trips = Trips.Straight(builder.Problem, cost.Gauges[0], site),
            OptimalSet = ConvexPieceUnion.Join(pieces, frame),
            LocalOptima = localOptima ? LocalOptima.Describe([.. axes[0].SelectMany(x => axes[1].Select(y => ((List<Vec[]>)[Piece(x, y)], addends + x.Value + y.Value)))], frame, warnings) : null,
        };
    }

    private static Vec[] Piece(Valley x, Valley y) => Convex.Hull(new Box(x.From, y.From, x.To, y.To).Corners);

    /// <summary>The stretches of one axis to which the cost falls and from which it rises; none if the weights sum to less than zero.</summary>
    private static List<Valley> Valleys(Problem problem, Cost cost, Frame frame, int axis)
    {
        ReadOnlySpan<Demand> points = problem.Points;
        var (at, weight) = (new double[points.Length], (double[])cost.Weight.Clone());
        for (int i = 0; i < at.Length; i++)
        {
            at[i] = axis == 0 ? frame.ToLocal(points[i].At).X : frame.ToLocal(points[i].At).Y;
        }

        Array.Sort(at, weight);
        (CompensatedSum slope, CompensatedSum value, double size) = (default, default, 0);
        for (int i = 0; i < at.Length; i++)
        {
            slope.Add(-weight[i]);
            value.Add(weight[i] * (at[i] - at[0]));
            size += Math.Abs(weight[i]);
        }

        // Weights such as 0.1 and 0.2 against 0.3 are meant to cancel.
        double flat = 1e-15 * size, noise = flat * (frame.Data.Center.Size + (4 * frame.Radius));
        (double first, double last) = axis == 0 ? (frame.Bounds.MinX, frame.Bounds.MaxX) : (frame.Bounds.MinY, frame.Bounds.MaxY);
        List<Valley> valleys = [];
        double? floor = slope.Value < -flat ? null : first;
        bool falling = true;
        for (int i = 0; i < at.Length && (i > 0 || slope.Value <= flat); i++)
        {
            value.Add(i == 0 ? 0 : slope.Value * (at[i] - at[i - 1]));
            slope.Add(2 * weight[i]);
            if (i + 1 < at.Length && at[i + 1] == at[i])
            {
                continue;
            }

            if (falling && (slope.Value > flat || i + 1 == at.Length))
            {
                valleys.Add(new(floor ?? at[i], slope.Value > flat ? at[i] : last, value.Value, noise));
            }

            (falling, floor) = Math.Abs(slope.Value) <= flat ? (falling, floor ?? at[i]) : (slope.Value < 0, (double?)null);
        }

        return valleys;
    }

    private sealed record Valley(double From, double To, double Value, double Noise);
}
