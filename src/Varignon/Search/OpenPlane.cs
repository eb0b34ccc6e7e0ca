using Varignon.Cells;
using Varignon.Space;

namespace Varignon.Search;

/// <summary>The Euclidean median where nothing is in the way. It is convex, so one tangent plane proves it.</summary>
internal static class OpenPlane
{
    /// <summary>The best site in the frame's coordinates, its value, and a bound. Null if the problem is of another kind, or its optimum is at a demand point.</summary>
    public static (Vec At, double Value, double Bound)? Solve(Problem problem, Cost cost, Frame frame, double tolerance)
    {
        if (!cost.IsSum || cost.Gauges is not [{ IsEuclidean: true }] || cost.Cap is not null)
        {
            return null;
        }

        Cluster cluster = new(cost.Terms.Length);
        ReadOnlySpan<Demand> points = problem.Points;
        (Vec moment, double total, Sum addends) = (default, 0, default);
        for (int k = 0; k < cost.Terms.Length; k++)
        {
            (Vec at, double weight) = (frame.ToLocal(points[cost.Terms[k]].At), cost.Weight[cost.Terms[k]]);
            if (weight < 0)
            {
                return null;
            }

            cluster.Set(k, at, weight);
            (moment, total) = (moment + (weight * at), total + weight);
            addends.Add(cost.Addend[cost.Terms[k]]);
        }

        Plane here = cluster.Tangent(total > 0 ? moment / total : frame.Data.Center);
        for (int step = 0; step < 12 && total > 0; step++)
        {
            // The optimum lies in the hull of the demand.
            double value = here.Value + addends.Value, bound = here.Over(frame.Data.Corners).Least + addends.Value;
            if (value - bound <= tolerance * Math.Abs(value))
            {
                return (here.Origin, value, bound);
            }

            Plane next = Newton.Descend(here, cluster.Tangent, frame.Data.Clamp, here.Value / total, steps: 1);
            if (next == here)
            {
                break;
            }

            here = next;
        }

        return null;
    }
}
