using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Several sites with more points than <see cref="PlanningProperties"/> can share out in every way.</summary>
public class SeveralProperties
{
    public static TheoryData<string, int> Many => new() { { "grid", 24 }, { "circles", 6 }, { "real", 6 } };

    public static TheoryData<string, int> Few => new() { { "grid", 6 }, { "circles", 2 } };

    [Theory]
    [MemberData(nameof(Many))]
    public void One_site_beside_existing_ones_is_proved(string kind, int seeds) =>
        Campaign.Run(Larger(kind), seeds, (problem, random) =>
        {
            problem = WithExisting(problem, random, 1 + random.Next(3));
            var twin = new BruteForce(problem);
            var solution = Check.Proved(problem);

            // A site that no demand can reach is not allowed, although the existing sites could do without it.
            double? Value(Vec at) => twin.Distances(at).Any(double.IsFinite) ? twin.Value(at) : null;
            Check.BoundHolds(solution, Scan.Best(Value, Scan.Lattice(twin.Extent, 0.5).Concat(twin.Corners), 0.5));
            if (solution.Status == Status.Optimal)
            {
                SiteIsReal(problem, twin, solution);
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void The_number_of_threads_changes_nothing(string kind, int seeds) =>
        Campaign.Run(Larger(kind), seeds, (problem, random) =>
            PlanCheck.ThreadsChangeNothing(problem with { Facilities = 3 }, PlanCheck.Options(random)));

    [Theory]
    [MemberData(nameof(Many))]
    public void A_group_is_solved_as_if_it_were_alone(string kind, int seeds) =>
        Campaign.Run(Larger(kind) with { Negative = kind == "real" }, seeds, (problem, random) =>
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
                Assert.Equal(alone.Status, group.Solution.Status);
                Assert.Equal(alone.OptimalSet is null, group.Solution.OptimalSet is null);
                if (alone.Value is { } value)
                {
                    Check.Equal(value, group.Solution.Value, $"The value of group {group.Key}", 2e-8);
                    Check.SiteIsReal(part, new(part), group.Solution);
                }
            }
        });

    private static Recipe Larger(string kind) => Check.Kind(kind) with { Demand = 12 };

    /// <summary>Adds existing sites at free points of the grid, which are often on walls.</summary>
    private static Problem WithExisting(Problem problem, Random random, int count)
    {
        var twin = new BruteForce(problem);
        Position[] free = [.. Scan.Lattice(twin.Extent, 1).Where(at => twin.Sides(at) > 0).Select(at => (Position)at)];
        return problem with { Existing = free.Length > 0 ? random.GetItems(free, count) : [] };
    }

    /// <summary>The site is allowed, and has its value for the twin, in its trips, and when it is evaluated.</summary>
    private static void SiteIsReal(Problem problem, BruteForce twin, Solution solution)
    {
        Check.SiteIsReal(problem, twin, solution);
        PlanCheck.TripsAgree(problem, solution);
        PlanCheck.RoutesAgree(problem, solution);
    }
}
