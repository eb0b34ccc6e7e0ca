using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class SeveralProperties
{
    private const double DefaultGap = 1e-4;

    public static TheoryData<string, int> Many => new() { { "grid", 24 }, { "circles", 6 }, { "real", 6 } };

    public static TheoryData<string, int> Few => new() { { "grid", 6 }, { "circles", 2 } };

    [Theory]
    [MemberData(nameof(Many))]
    public void No_assignment_of_points_to_sites_is_better(string kind, int seeds) => Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
    {
        problem = WithExisting(problem, random, random.Next(2)) with { Facilities = 2 + random.Next(2) };
        var solution = Solver.Solve(problem, Check.Options);
        double best = BestAssignment(problem);
        Assert.Equal(double.IsFinite(best), solution.Status != Status.Infeasible);
        if (double.IsFinite(best))
        {
            SitesAreReal(problem, solution);
            Assert.Equal(Status.Optimal, solution.Status);
            Check.Equal(best, solution.Value, $"With {Describe(problem)}, the value", DefaultGap);
            Assert.True(Check.IsAtMost(solution.Bound!.Value, best), $"The bound {solution.Bound} is over {best}.");
        }
    });

    [Theory]
    [MemberData(nameof(Many))]
    public void One_site_beside_existing_ones_is_proved(string kind, int seeds) => Campaign.Run(Check.Kind(kind) with { Demand = 12 }, seeds, (problem, random) =>
    {
        problem = WithExisting(problem, random, 1 + random.Next(3));
        var twin = new BruteForce(problem);
        var solution = Check.Proved(problem);

        // A site that no demand can reach is not allowed, although the existing sites could do without it.
        Check.BoundHolds(solution, Scan.Best(at => twin.Distances(at).Any(double.IsFinite) ? twin.Value(at) : null, Scan.Lattice(twin.Extent, 0.5).Concat(twin.Corners), 0.5));
        if (solution.Status == Status.Optimal)
        {
            SitesAreReal(problem, solution);
        }
    });

    [Theory]
    [MemberData(nameof(Few))]
    public void The_number_of_threads_changes_nothing(string kind, int seeds) => Campaign.Run(Check.Kind(kind) with { Demand = 12 }, seeds, (problem, _) =>
    {
        Campaign.Reach();
        Assert.Equal(Result(1), Result(3));

        string Result(int threads)
        {
            var s = Solver.Solve(problem with { Facilities = 3 }, new() { Threads = threads });
            return string.Join(' ', [s.Status, s.Value, .. s.Sites.Select(site => site.At), .. s.Trips.Select(t => (t.Distance, t.Site)), .. s.Warnings]);
        }
    });

    [Theory]
    [MemberData(nameof(Few))]
    public void A_search_that_is_stopped_at_once_gives_real_sites(string kind, int seeds) => Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
    {
        problem = WithExisting(problem, random, 1) with { Facilities = 1 + random.Next(3) };
        var (stopped, best) = (Solver.Solve(problem, Check.Options, new CancellationToken(true)), BestAssignment(problem));
        Assert.Equal(double.IsFinite(best), stopped.Status != Status.Infeasible);
        if (double.IsFinite(best))
        {
            SitesAreReal(problem, stopped);
            Assert.True(stopped.Bound is not { } bound || bound <= best || Check.Close(best, bound), $"The bound {stopped.Bound} is over the optimum {best}.");
        }
    });

    [Theory]
    [MemberData(nameof(Few))]
    public void Each_count_of_a_range_gets_the_best_assignment(string kind, int seeds) => Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
    {
        problem = WithExisting(problem, random, random.Next(2));
        var range = Solver.SolveRange(problem, 1, 3, Check.Options);
        Assert.Equal(3, range.Count);
        for (int count = 1; count <= 3 && range[0].Status != Status.Infeasible; count++)
        {
            SitesAreReal(problem with { Facilities = count }, range[count - 1]);
            Check.Equal(BestAssignment(problem with { Facilities = count }), range[count - 1].Value, $"With {count} sites, the value", DefaultGap);
            Assert.True(count == 1 || range[count - 1].Value <= range[count - 2].Value, $"The cost rises at {count}.");
        }
    });

    [Theory]
    [MemberData(nameof(Many))]
    public void A_group_is_solved_as_if_it_were_alone(string kind, int seeds) => Campaign.Run(Check.Kind(kind) with { Demand = 12, Negative = kind == "real" }, seeds, (problem, random) =>
    {
        string[] keys = [.. problem.Demand.Select(_ => "abc".Substring(random.Next(3), 1))];
        var groups = Solver.SolveGroups(problem, keys, Check.Options with { Threads = 2 });
        Assert.Equal(keys.Distinct(), groups.Select(group => group.Key));
        foreach (var group in groups)
        {
            Assert.Equal(Enumerable.Range(0, keys.Length).Where(point => keys[point] == group.Key), group.Points);
            var part = problem with { Demand = [.. group.Points.Select(point => problem.Demand[point])] };
            var alone = Solver.Solve(part, Check.Options);
            Assert.Equal(part.Demand, group.Problem.Demand);
            Assert.Equal((alone.Status, alone.OptimalSet is null), (group.Solution.Status, group.Solution.OptimalSet is null));
            if (alone.Value is { } value)
            {
                Check.Equal(value, group.Solution.Value, $"The value of group {group.Key}", 2e-8);
                Check.SiteIsReal(part, new(part), group.Solution);
            }
        }
    });

    /// <summary>Adds existing sites at free points of the grid, which are often on walls.</summary>
    private static Problem WithExisting(Problem problem, Random random, int count)
    {
        var twin = new BruteForce(problem);
        Vec[] free = [.. Scan.Lattice(twin.Extent, 1).Where(at => twin.Sides(at) > 0)];
        return problem with { Existing = [.. Enumerable.Range(0, free.Length > 0 ? count : 0).Select(_ => free[random.Next(free.Length)]).Select(at => new Position(at.X, at.Y))] };
    }

    private static string Describe(Problem problem) => $"{problem.Facilities} sites beside [{string.Join(' ', problem.Existing)}]";

    /// <summary>The least cost over all ways to share out the points, each share at its proved best site. There is at most one existing site.</summary>
    private static double BestAssignment(Problem problem)
    {
        int all = (1 << problem.Demand.Count) - 1;
        double nothing = problem.Objective == Objective.Median ? 0 : double.NegativeInfinity;
        double Join(double a, double b) => problem.Objective == Objective.Median ? a + b : Math.Max(a, b);
        Problem Share(int set) => problem with { Demand = [.. problem.Demand.Where((_, point) => ((set >> point) & 1) == 1)], Existing = [], Facilities = 1 };
        double[] alone = [nothing, .. Enumerable.Range(1, all).Select(set => Check.Proved(Share(set)).Value ?? double.PositiveInfinity)];
        double[] best = [nothing, .. Enumerable.Range(1, all).Select(set =>
            problem.Existing is [var at] ? new BruteForce(Share(set)).Prices(at).Min(price => (double?)price.Value) ?? double.PositiveInfinity : double.PositiveInfinity)];
        for (int site = 0; site < problem.Facilities; site++)
        {
            best = [.. Enumerable.Range(0, all + 1).Select(set => Enumerable.Range(0, set + 1).Where(part => (part & set) == part).Min(part => Join(alone[part], best[set ^ part])))];
        }

        return alone.Skip(1).Any(double.IsFinite) ? best[all] : double.PositiveInfinity;
    }

    /// <summary>The sites are allowed, and have their value for the twin, in their trips, and when they are evaluated.</summary>
    private static void SitesAreReal(Problem problem, Solution solution)
    {
        var twin = new BruteForce(problem);
        double value = Assert.NotNull(solution.Value);
        Assert.Equal(problem.Facilities, solution.Sites.Count);
        Assert.All(solution.Sites, site => Assert.Contains(Check.Near(site.At), at => twin.Permits(at) && twin.Sides(at) > 0));
        Vec[] sites = [.. solution.Sites.Select(site => Check.Near(site.At).First(at => twin.Sides(at) > 0))];
        Check.Equal(value, twin.Prices(sites).Min(price => (double?)price.Value), $"With {Describe(problem)}, the twin's value at {string.Join(' ', sites)}", 1e-7);
        Check.Equal(value, Solver.Evaluate(problem, [.. solution.Sites.Select(site => site.At)], null, Check.Options).Value, "Evaluated again, the value");

        Position[] all = [.. solution.Sites.Select(site => site.At), .. problem.Existing];
        double[] terms = [.. problem.Demand.Zip(solution.Trips, (point, trip) => (point.Weight * trip.Distance!.Value) + point.Addend)];
        Check.Equal(value, problem.Objective == Objective.Median ? terms.Sum() : terms.Max(), "The trips' value");
        Assert.All(solution.Trips, trip => Assert.True(((Vec)all[trip.Site!.Value]).To(trip.Route()!.Coordinates[^1]) < 1e-8, $"{trip.Route()} does not end at site {trip.Site}."));
    }
}
