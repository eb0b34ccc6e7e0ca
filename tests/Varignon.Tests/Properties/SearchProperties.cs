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
            var metrics = problem.Demand.Select(d => d.Metric ?? problem.Metric);
            bool turnsFreely = metrics.All(metric => metric.Corners.Count > 0 || metric.P == 2);
            Similarity[] changes =
            [
                new(Turn: new(1, 0), Move: new(4099, -70001)),
                new(Turn: turnsFreely ? new(3, 4) : new(0, 1)),
                new(Turn: new(1.0 / 65536, 0)),
                new(Turn: new(-30000, 0)),
            ];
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
            var split = problem with { Demand = [parts[0], .. problem.Demand.Where((_, i) => i != k), parts[1]] };
            SameOptimum(Check.Proved(problem), split, 1, $"With point {k} split");

            Demand Part(double share) =>
                new(whole.At.X, whole.At.Y, whole.Weight * share, whole.Addend * share, metric: whole.Metric);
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
            var redrawn = problem with { Barriers = [.. problem.Barriers.Select(Subdivided)] };
            SameOptimum(Check.Proved(problem), redrawn, 1, "Drawn finely");

            static Shape Subdivided(Shape shape) => shape is Outline outline
                ? new Outline(new GeometryEditor().Edit(outline.Geometry, new Subdivision()))
                : shape;
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void Adding_a_barrier_never_lowers_the_optimum(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            int k = random.Next(problem.Barriers.Count);
            double with = Check.Proved(problem).Value ?? double.PositiveInfinity;
            var fewer = problem with { Barriers = [.. problem.Barriers.Where((_, i) => i != k)] };
            double without = Check.Proved(fewer).Bound ?? double.PositiveInfinity;
            Campaign.Reach();
            Assert.True(
                without <= with || (double.IsFinite(without) && Check.Close(without, with)),
                $"The optimum is {with} with barriers[{k}], and at least {without} without it.");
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
                var found = Solver.Solve(problem, Check.Options with { Threads = threads });
                object?[] summary = [found.Status, found.Value, found.Bound, found.Gap, found.OptimalSet];
                var sites = found.Sites.Select(site => site.At);
                var trips = found.Trips.Select(trip => (trip.Distance, trip.Route()));
                return string.Join(' ', [.. summary, .. sites, .. trips, .. found.Warnings]);
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void A_search_that_is_stopped_at_once_gives_a_real_site_and_a_true_bound(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            var twin = new BruteForce(problem);
            var best = Check.Proved(problem);
            var timedOut = Solver.Solve(problem, Check.Options with { TimeLimit = TimeSpan.Zero });
            var cancelled = Solver.Solve(problem, Check.Options, new CancellationToken(true));
            foreach (var stopped in new[] { timedOut, cancelled })
            {
                Assert.True(
                    best.Status == stopped.Status || (best.Status, stopped.Status) is (Status.Optimal, Status.Feasible),
                    $"Stopped, it is {stopped.Status}; finished, {best.Status}.");
                if (best.Value is { } optimum)
                {
                    Check.SiteIsReal(problem, twin, stopped);
                    Check.BoundHolds(stopped, (best.Sites[0].At, optimum));
                    Assert.True(
                        stopped.Status == Status.Feasible || Check.Close(optimum, stopped.Value, 2e-8),
                        $"Stopped, {stopped.Value} is called optimal; the optimum is {optimum}.");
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
            [.. coordinates.Zip(coordinates.Skip(1), Subdivide).SelectMany(points => points), coordinates[^1]];

        private static IEnumerable<Coordinate> Subdivide(Coordinate from, Coordinate to) =>
            Enumerable.Range(0, 64).Select(k => LinearLocation.PointAlongSegmentByFraction(from, to, k / 64.0));
    }
}
