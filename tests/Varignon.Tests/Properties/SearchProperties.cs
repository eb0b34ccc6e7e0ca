using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.LinearReferencing;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class SearchProperties
{
    public static TheoryData<string, int> Many => new() { { "grid", 40 }, { "circles", 10 }, { "real", 10 } };

    public static TheoryData<string, int> Few => new() { { "grid", 16 }, { "circles", 4 }, { "real", 4 } };

    [Theory]
    [MemberData(nameof(Many))]
    public void The_site_is_real_and_no_scanned_site_is_under_the_bound(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            var twin = new BruteForce(problem);
            var solution = Check.Proved(problem);
            Check.BoundHolds(solution, Scan.Best(twin, hints: solution.Sites.Select(s => (Vec)s.At)));
            if (solution.Status == Status.Optimal)
            {
                Check.SiteIsReal(problem, twin, solution);
                Check.Routes(problem, twin, solution.Trips, solution.Sites[0]);
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void Moving_turning_and_scaling_change_nothing(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            var solution = Check.Proved(problem);
            bool turnsFreely = problem.Demand.Select(d => d.Metric ?? problem.Metric).All(m => m.Corners.Count > 0 || m.P == 2);
            Similarity[] changes = [new(new(1, 0), new(4099, -70001)), new(turnsFreely ? new(3, 4) : new(0, 1)), new(new(1.0 / 65536, 0)), new(new(-30000, 0))];
            foreach (var change in changes)
            {
                SameOptimum(solution, change.Apply(problem), change.Scale, $"After {change}");
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void Splitting_a_point_in_two_changes_nothing(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            int k = random.Next(problem.Demand.Count);
            var whole = problem.Demand[k];
            Demand[] parts = problem.Objective == Objective.Median ? [Part(0.25), Part(0.75)] : [whole, whole];
            SameOptimum(Check.Proved(problem), problem with { Demand = [parts[0], .. problem.Demand.Where((_, i) => i != k), parts[1]] }, 1, $"With point {k} split");

            Demand Part(double share) => new(whole.At.X, whole.At.Y, whole.Weight * share, whole.Addend * share, metric: whole.Metric);
        });

    /// <summary>
    /// So many vertices bring Steiner points into the mesh. Steps of 1/64 keep them exactly on the grid's edges.
    /// </summary>
    [Theory]
    [InlineData("grid", 16)]
    [InlineData("circles", 4)]
    public void Drawing_the_outlines_finely_changes_nothing(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            static Shape Redrawn(Shape shape) => shape is Outline outline ? new Outline(new GeometryEditor().Edit(outline.Geometry, new Subdivision())) : shape;
            SameOptimum(Check.Proved(problem), problem with { Barriers = [.. problem.Barriers.Select(Redrawn)] }, 1, "Drawn finely");
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void Adding_a_barrier_never_lowers_the_optimum(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            int k = random.Next(problem.Barriers.Count);
            double with = Check.Proved(problem).Value ?? double.PositiveInfinity;
            double without = Check.Proved(problem with { Barriers = [.. problem.Barriers.Where((_, i) => i != k)] }).Bound ?? double.PositiveInfinity;
            Campaign.Reach();
            Assert.True(without <= with || (double.IsFinite(without) && Check.Close(without, with)), $"The optimum is {with} with barriers[{k}], and at least {without} without it.");
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void The_number_of_threads_changes_nothing(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind) with { Demand = 20 }, seeds, (problem, _) =>
        {
            Campaign.Reach();
            Assert.Equal(Result(1), Result(2));

            string Result(int threads)
            {
                var s = Solver.Solve(problem, Check.Options with { Threads = threads });
                return string.Join(' ', [s.Status, s.Value, s.Bound, s.Gap, s.OptimalSet, .. s.Sites.Select(site => site.At), .. s.Trips.Select(t => (t.Distance, t.Route())), .. s.Warnings]);
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void A_search_that_is_stopped_at_once_gives_a_real_site_and_a_true_bound(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            var twin = new BruteForce(problem);
            var best = Check.Proved(problem);
            foreach (var stopped in new[] { Solver.Solve(problem, Check.Options with { TimeLimit = TimeSpan.Zero }), Solver.Solve(problem, Check.Options, new CancellationToken(true)) })
            {
                Assert.True(best.Status == stopped.Status || (best.Status, stopped.Status) is (Status.Optimal, Status.Feasible), $"Stopped, it is {stopped.Status}; finished, {best.Status}.");
                if (best.Value is { } optimum)
                {
                    Check.SiteIsReal(problem, twin, stopped);
                    Check.BoundHolds(stopped, (best.Sites[0].At, optimum));
                    Assert.True(stopped.Status == Status.Feasible || Check.Close(optimum, stopped.Value, 2e-8), $"Stopped, {stopped.Value} is called optimal; the optimum is {optimum}.");
                }
            }
        });

    /// <summary>Both values are within 1e-8 of the optimum, and so within twice that of each other.</summary>
    private static void SameOptimum(Solution expected, Problem changed, double scale, string what)
    {
        var actual = Solver.Solve(changed, Check.Options);
        what = $"{what}, as {ProblemText.Of(changed)},";
        Assert.True(expected.Status == actual.Status, $"{what} the status is {actual.Status}, not {expected.Status}.");
        if (expected.Value is { } value)
        {
            Check.Equal(value, actual.Value / scale, $"{what} the value", 2e-8);
        }
    }

    private sealed class Subdivision : GeometryEditor.CoordinateOperation
    {
        public override Coordinate[] Edit(Coordinate[] coordinates, Geometry geometry) =>
            [.. coordinates.Zip(coordinates.Skip(1)).SelectMany(edge => Enumerable.Range(0, 64).Select(k => LinearLocation.PointAlongSegmentByFraction(edge.First, edge.Second, k / 64.0))), coordinates[^1]];
    }
}
