using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>What properties ask of any answer.</summary>
internal static class Check
{
    /// <summary>
    /// One thread, as seeds run side by side. The limit turns a search that never ends into a failing seed.
    /// </summary>
    public static SolveOptions Options { get; } = new() { Threads = 1, TimeLimit = TimeSpan.FromSeconds(20) };

    /// <summary>The recipes that most properties run on.</summary>
    public static Recipe Kind(string name) => name switch
    {
        "grid" => new(),
        "circles" => new() { Circles = true },
        "real" => new() { Real = true },
        _ => throw new ArgumentOutOfRangeException(nameof(name)),
    };

    public static bool Close(double expected, double? actual, double tolerance = 1e-9) =>
        Math.Abs(expected - actual ?? double.NaN) <= tolerance * Math.Max(1, Math.Abs(expected));

    /// <summary>Whether a bound is under a value, or close to it.</summary>
    public static bool IsAtMost(double bound, double value, double tolerance = 1e-9) =>
        bound <= value || Close(value, bound, tolerance);

    public static void Equal(double expected, double? actual, string what, double tolerance = 1e-9)
    {
        Campaign.Reach();
        string shown = actual?.ToString("R", null) ?? "null";
        Assert.True(Close(expected, actual, tolerance), $"{what} is {shown}, not {expected}.");
    }

    /// <summary>The most that a step of unit length costs, among 24 directions.</summary>
    public static double DearestStep(Metric metric) =>
        Enumerable.Range(0, 24).Max(k => Vec.Degrees(15 * k).Cost(metric));

    /// <summary>A site, and the points within 1e-9 of it that rounding may have moved it from.</summary>
    public static IEnumerable<Vec> Near(Vec site) =>
        Enumerable.Range(0, 24).Select(k => site + (Vec.Degrees(15 * k) * 1e-9)).Prepend(site);

    /// <summary>The solution's site is allowed to 1e-9, has its value, and has it again when it is evaluated.</summary>
    public static void SiteIsReal(Problem problem, BruteForce twin, Solution solution)
    {
        TwinAgrees(problem, twin, solution);
        var site = solution.Sites[0];
        var again = Solver.Evaluate(problem, [site.At], site.Rotation, Options);
        Equal(solution.Value!.Value, again.Value, $"Evaluated again, the value at {(Vec)site.At}");
    }

    /// <summary>For the twin, the solution's site is allowed to 1e-9 and has its value.</summary>
    public static void TwinAgrees(Problem problem, BruteForce twin, Solution solution)
    {
        Campaign.Reach();
        var site = Assert.Single(solution.Sites);
        double value = Assert.NotNull(solution.Value);

        // Moving the site by 1e-9 changes a distance by at most that times the dearest unit step.
        double slack = 1e-9 * problem.Demand.Sum(d => Math.Abs(d.Weight) * DearestStep(d.Metric ?? problem.Metric));
        Assert.True(
            Near(site.At).Any(at => Math.Abs(Value(at) - value ?? double.NaN) <= slack + (1e-9 * Math.Abs(value))),
            $"The site {(Vec)site.At} is said to cost {value}; the twin says "
                + $"{Value(site.At)?.ToString("R", null) ?? "that it is not allowed"}.");

        double? Value(Vec at) => site.Rotation is { } rotation ? twin.Value(at, rotation) : twin.Value(at);
    }

    /// <summary>
    /// The bound is under the value and under the best scanned site; an infeasible problem has no scanned site.
    /// </summary>
    public static void BoundHolds(Solution solution, (Vec At, double Value)? scanned)
    {
        if (solution.Status == Status.Infeasible)
        {
            Assert.True(scanned is null, $"It is said to be infeasible, but the twin allows {scanned}.");
            return;
        }

        double bound = Assert.NotNull(solution.Bound);
        Assert.True(bound <= solution.Value, $"The bound {bound} is over the value {solution.Value}.");
        Assert.True(
            scanned is not { } best || IsAtMost(bound, best.Value),
            $"The bound {bound} is over the twin's site and value {scanned}.");
    }

    /// <summary>Solves a problem, which must come out infeasible or with the default gap proved.</summary>
    public static Solution Proved(Problem problem)
    {
        var solution = Solver.Solve(problem, Options);
        if (solution.Status != Status.Infeasible)
        {
            Assert.True(
                solution.Status == Status.Optimal,
                $"The status is {solution.Status}, with value {solution.Value} and bound {solution.Bound}.");
            Assert.True(
                Close(Assert.NotNull(solution.Value), solution.Bound, 1.001 * (problem.Tolerance ?? 1e-8)),
                $"The value {solution.Value} is called optimal, with the bound {solution.Bound}.");
        }

        return solution;
    }

    /// <summary>
    /// Each route runs from its point to the site, crosses no barrier, and is as long as its trip says.
    /// </summary>
    public static void Routes(Problem problem, BruteForce twin, IReadOnlyList<Trip> trips, Site site)
    {
        Assert.Equal(problem.Demand.Count, trips.Count);
        foreach (var (demand, trip) in problem.Demand.Zip(trips))
        {
            var route = trip.Route();
            Assert.True(route is { IsEmpty: false }, $"{(Vec)demand.At} has no route to {(Vec)site.At}.");
            bool startsAtDemand = ((Vec)demand.At).To(route.Coordinates[0]) < 1e-9;
            bool endsAtSite = ((Vec)site.At).To(route.Coordinates[^1]) < 1e-9;
            Assert.True(startsAtDemand && endsAtSite, $"{route} does not join {(Vec)demand.At} to {(Vec)site.At}.");

            var firstMetric = problem.Criteria is [var first, ..] ? first.Metric : null;
            double? length = twin.Measure(route, demand.Metric ?? firstMetric ?? problem.Metric, site.Rotation);
            Assert.True(length is not null, $"{route} crosses a barrier.");
            Equal(length.Value, trip.Distance, $"The distance of {route}");
        }
    }
}
