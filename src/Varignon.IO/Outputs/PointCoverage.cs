using Varignon.IO.Coordinates;

namespace Varignon.IO.Outputs;

/// <summary>Which demand points an answer brings within its problem's range.</summary>
internal static class PointCoverage
{
    /// <summary>A trip may exceed the range by this share, as <see cref="Problem.Range"/> says.</summary>
    private const double RangeTolerance = 1e-9;

    /// <summary>Two sums of the same weights, in different orders, differ by less than this share.</summary>
    private const double SameShare = 1e-12;

    /// <summary>For each point: whether it is covered, or null if it was dropped. Empty without a range.</summary>
    public static bool?[] Of(Answer answer)
    {
        var problem = answer.Scenario.Problem;
        if (problem.Range is not { } range || answer.Covered is not { } share)
        {
            return [];
        }

        double longest = range * (1 + RangeTolerance);
        bool?[] covered = [.. answer.Trips.Select(trip => trip.Distance is { } way ? way <= longest : (bool?)null)];
        if (problem.AsksForCoverage())
        {
            // Cut-off points stay, and reach no site. Only those in a barrier can have been dropped.
            int[] unserved = Points(covered, null);
            bool[]? stays = problem.Stranded == Stranded.Drop ? AreFree(answer, unserved) : null;
            Uncover(covered, unserved.Where((_, k) => stays is null || stays[k]));
        }
        else if (Math.Abs(Share(problem, covered) - share) > SameShare)
        {
            // Some short trip starts where a cut-off point was moved to, or crosses a barrier. That does not cover it.
            int[] near = Points(covered, true);
            bool[] free = AreFree(answer, near), connected = HaveWays(answer, near, point => End(answer.Trips[point]));
            Uncover(covered, near.Where((_, k) => free[k] && !connected[k]));
        }

        return covered;
    }

    private static int[] Points(bool?[] covered, bool? state) =>
        [.. Enumerable.Range(0, covered.Length).Where(point => covered[point] == state)];

    private static void Uncover(bool?[] covered, IEnumerable<int> points)
    {
        foreach (int point in points)
        {
            covered[point] = false;
        }
    }

    private static double Share(Problem problem, bool?[] covered)
    {
        double Weight(bool state) => Points(covered, state).Sum(point => Math.Max(0, problem.Demand[point].Weight));
        double inside = Weight(true), all = inside + Weight(false);
        return all > 0 ? inside / all : 1;
    }

    private static Position End(Trip trip) => trip.Route()!.EndPoint.Coordinate.ToPosition();

    private static bool[] AreFree(Answer answer, int[] points) =>
        HaveWays(answer, points, point => answer.Scenario.Problem.Demand[point].At);

    private static bool[] HaveWays(Answer answer, int[] points, Func<int, Position> goal)
    {
        if (points.Length == 0)
        {
            return [];
        }

        var problem = answer.Scenario.Problem;
        var pairs = Array.ConvertAll(points, point => (problem.Demand[point].At, goal(point)));
        var lengths = Solver.Distances(pairs, problem.Barriers, problem.Enclosure, problem.Metric, problem.Clearance);
        return [.. lengths.Values.Select(length => length is not null)];
    }
}
