using System.Reflection;
using Varignon.Solvers;
using Varignon.Tests.Properties;

namespace Varignon.Tests;

public class PreparedMapTests
{
    private static readonly SolveOptions Options = Check.Options;

    private static Problem Wall => new([new(-3, 0), new(3, 0), new(1, 2)])
    {
        Barriers = [Shape.Parse("LINESTRING (0 -9, 0 4)")],
    };

    [Theory]
    [InlineData("grid")]
    [InlineData("circles")]
    [InlineData("real")]
    public void A_prepared_map_answers_as_the_solver_does(string kind) =>
        Campaign.Run(Check.Kind(kind), 12, (problem, _) =>
        {
            PreparedMap map = new(problem, Options);
            Assert.Equal(Text(Solver.Solve(problem, Options)), Text(map.Solve(problem, Options)));
            Campaign.Reach();
            foreach (double far in (double[])[-2.5, 30, 1e4])
            {
                Problem wider = problem with { Demand = [.. problem.Demand, new(far, far / 3)] };
                Solution expected = Solver.Solve(wider, Options), actual = map.Solve(wider, Options);
                Assert.Equal(expected.Status, actual.Status);
                if (expected is { Value: { } value, Sites: [var site] })
                {
                    Check.Equal(value, actual.Value, "The optimum", 2e-8);
                    Check.Equal(value, map.Evaluate(wider, [site.At], null, Options).Value, "The cost");
                }

                (Position, Position)[] pairs = [.. wider.Demand.Select(point => (point.At, problem.Demand[0].At))];
                var lengths = Solver.Distances(pairs, problem.Barriers, problem.Enclosure, problem.Metric);
                Assert.All(lengths.Values.Zip(map.Distances(pairs).Values), both =>
                    Check.Equal(both.First ?? -1, both.Second ?? -1, "A distance"));
            }
        });

    [Fact]
    public void Threads_share_one_triangulation()
    {
        PreparedMap map = new(Wall);
        Parallel.For(0, 24, k =>
        {
            Problem moved = Wall with { Demand = [new(-3, 0), new(3, 0), new(1, k % 4, weight: 1 + k)] };
            Assert.Equal(Text(Solver.Solve(moved)), Text(map.Solve(moved)));
            Assert.Equal(Solver.Evaluate(moved, [new(2, 1)]).Value, map.Evaluate(moved, [new(2, 1)]).Value);
            Assert.Equal(10, map.Distances([(new(-3, 0), new(3, 0))]).Values[0]);
        });
        Assert.Equal(1, map.Triangulations);
    }

    [Fact]
    public void Small_steps_beyond_the_frame_share_one_wider_frame()
    {
        PreparedMap map = new(Wall);
        for (int step = 1; step <= 10; step++)
        {
            map.Solve(Wall with { Demand = [new(-3, 0), new(3 + (step / 4.0), 0)] });
        }

        Assert.Equal(2, map.Triangulations);
    }

    [Fact]
    public void A_change_of_any_property_gives_the_unprepared_answer()
    {
        Problem usual = Wall with { Barriers = [.. Wall.Barriers, new Circle(new(1, 2), 0.5)] };
        Shape box = Shape.Parse("POLYGON ((-4 -10, 4 -10, 4 3, -4 3, -4 -10))");
        Problem door = usual with { Metric = Metric.L1, Tolerance = 0.1 };
        var outline = (NetTopologySuite.Geometries.Polygon)Shape.Parse("POLYGON ((0 0, 1 0, 0 1, 0 0))").Geometry;
        Link link = new(Shape.Parse("LINESTRING (-2 0, 2 0)").Geometry, pace: 0.5);
        Dictionary<string, Problem> changed = new()
        {
            [nameof(Problem.Demand)] = usual with { Demand = [new(-3, 0, 9), new(3, 0), new(1, 2, name: "Mill")] },
            [nameof(Problem.Objective)] = usual with { Objective = Objective.Center },
            [nameof(Problem.Metric)] = usual with { Metric = Metric.L1 },
            [nameof(Problem.Barriers)] = Wall,
            [nameof(Problem.Enclosure)] = usual with { Enclosure = [box] },
            [nameof(Problem.Forbidden)] = usual with { Forbidden = [box] },
            [nameof(Problem.Within)] = usual with { Within = [new Circle(new(-2, -2), 1)] },
            [nameof(Problem.Clearance)] = usual with { Clearance = 0.1 },
            [nameof(Problem.Stranded)] = usual with { Stranded = Stranded.Drop },
            [nameof(Problem.Criteria)] = usual with { Criteria = [new([1, 1, 3]), new([1, 3, 1])], Tolerance = 0.1 },
            [nameof(Problem.Facility)] = door with { Facility = new(outline, new(0, 0)) },
            [nameof(Problem.Facilities)] = usual with { Facilities = 2 },
            [nameof(Problem.Existing)] = usual with { Existing = [new(-2, 0)] },
            [nameof(Problem.ExistingCapacities)] = usual with { Existing = [new(-2, 0)], ExistingCapacities = [1] },
            [nameof(Problem.Candidates)] = usual with { Candidates = [new(new(-2, 0)), new(new(20, 1))] },
            [nameof(Problem.Range)] = usual with { Objective = Objective.Cover, Range = 2 },
            [nameof(Problem.Share)] = usual with { Objective = Objective.Fewest, Range = 2, Share = 0.5 },
            [nameof(Problem.SiteCost)] = usual with { Facilities = 1, SiteCost = 3 },
            [nameof(Problem.ChoosesCount)] = usual with { SiteCost = 3 },
            [nameof(Problem.Capacity)] = usual with { Capacity = 100 },
            [nameof(Problem.Crossings)] = usual with { Crossings = [link] },
            [nameof(Problem.Roads)] = usual with { Roads = [link] },
            [nameof(Problem.RoadSpacing)] = usual with { Roads = [link], RoadSpacing = 1 },
            [nameof(Problem.RoadSnap)] = usual with { Roads = [link], RoadSnap = 1 },
            [nameof(Problem.GroundPace)] = usual with { GroundPace = 2 },
            [nameof(Problem.Tolerance)] = usual with { Tolerance = 0.1 },
            [nameof(Problem.Unit)] = usual with { Unit = "m" },
            [nameof(Problem.TripUnit)] = usual with { TripUnit = "min" },
        };

        // A new property may belong in Problem.HasMapOf or Problem.HasDemandOf.
        Assert.Equal(Properties<Problem>().Order(), changed.Keys.Order());
        PreparedMap map = new(usual);
        Assert.All(changed.Values, problem =>
        {
            map.Evaluate(usual, [new(2, 0)]);
            Assert.Equal(Text(Solver.Solve(problem)), Text(map.Solve(problem)));
        });
    }

    [Fact]
    public void Every_call_can_be_aborted()
    {
        SolveOptions aborted = new() { Abort = new(canceled: true) };
        PreparedMap map = new(Wall);
        Action[] calls =
        [
            () => _ = new PreparedMap(Wall, aborted),
            () => map.Distances([(new(1, 1), new(2, 2))], aborted),
            () => Solver.Solve(Wall, aborted),
            () => Solver.SolveRange(Wall, 1, 2, aborted),
            () => Solver.SolveGroups(Wall, ["a", "b", "a"], aborted),
            () => Solver.Contours(Wall, [Level.Margin(0.1)], aborted),
            () => Solver.Evaluate(Wall, [new(1, 1)], null, aborted),
            () => Solver.Distances([(new(1, 1), new(2, 2))], Wall.Barriers, options: aborted),
        ];
        Assert.All(calls, call => Assert.Throws<OperationCanceledException>(call));
    }

    [Fact]
    public void A_preparation_that_is_aborted_leaves_the_map_usable()
    {
        PreparedMap map = new(Wall);
        using CancellationTokenSource source = new();
        AbortingSites far = new(source) { new(500, 500) };
        Assert.Throws<OperationCanceledException>(() => map.Evaluate(Wall, far, null, new() { Abort = source.Token }));
        Assert.Equal(1, map.Triangulations);
        Assert.Equal(Solver.Evaluate(Wall, [far[0]]).Value, map.Evaluate(Wall, [far[0]]).Value);
    }

    [Fact]
    public void Every_property_of_a_problem_or_a_point_is_a_feature_or_neutral() =>
        Assert.Empty(Properties<Problem>().Concat(Properties<Demand>())
            .Except(FeatureTable.Rows.Select(row => row.Property))
            .Except(FeatureTable.Neutral));

    [Fact]
    public void Every_feature_has_a_name_and_a_solver()
    {
        Features[] all = [.. Enum.GetValues<Features>().Where(feature => feature != Features.None)];
        Assert.Equal(all, FeatureTable.Rows.Select(row => row.Feature).Order());
        Features[] asked = [.. all.Select(feature => feature == Features.Share ? feature | Features.Fewest : feature)];
        Assert.All(asked, feature => Assert.Null(Record.Exception(() => SolverTable.Check(feature))));
    }

    [Fact]
    public void Every_objective_is_a_feature() => Assert.Distinct(
        Enum.GetValues<Objective>()
            .Select(objective => FeatureTable.Of(Wall with { Objective = objective }))
            .Append(Features.Barriers));

    [Fact]
    public void A_feature_that_the_solver_does_not_list_is_refused_by_name()
    {
        Problem problem = Wall with { Demand = [new(1, 1, weight: -1), new(2, 2)], Existing = [new(3, 3)] };
        string message = Assert.Throws<InputException>(() => Solver.Solve(problem)).Message;
        Assert.StartsWith("Existing sites cannot be combined with negative weights.", message);
    }

    [Fact]
    public void Nulls_and_unknown_enum_values_are_refused_by_name()
    {
        Refused<ArgumentNullException>("problem is null", () => Solver.Solve(null!));
        Refused<ArgumentNullException>("sites is null", () => Solver.Evaluate(Wall, null!));
        Refused<ArgumentNullException>("keys[1] is null", () => Solver.SolveGroups(Wall, ["a", null!, "b"]));
        Refused<ArgumentNullException>("Barriers[0] is null", () => Wall with { Barriers = [null!] });
        Refused<ArgumentNullException>("Metric is null", () => Wall with { Metric = null! });
        Refused<InputException>("objective is 7. Give one of Median", () => Wall with { Objective = (Objective)7 });
        Refused<InputException>("stranded is 9", () => Wall with { Stranded = (Stranded)9 });
        Refused<InputException>("A criterion's objective is 7", () => new Criterion([1], (Objective)7));

        static void Refused<T>(string words, Func<object> call)
            where T : Exception => Assert.StartsWith(words, Assert.Throws<T>(call).Message);
    }

    private static IEnumerable<string> Properties<T>() =>
        typeof(T).GetProperties(BindingFlags.Public | BindingFlags.Instance).Select(property => property.Name);

    private static string Text(Solution s) => string.Join(
        ' ',
        [s.Status, s.Value, s.Bound, s.OptimalSet, .. s.Sites.Select(site => site.At), .. s.Warnings,
            .. s.Trips.Select(trip => (trip.Distance, trip.Route()))]);

    /// <summary>Aborts a call when it reads its sites, which is after its first look at the token.</summary>
    private sealed class AbortingSites(CancellationTokenSource source) : IReadOnlyList<Position>
    {
        private readonly List<Position> sites = [];

        public int Count => sites.Count;

        public Position this[int index] => sites[index];

        public void Add(Position site) => sites.Add(site);

        public IEnumerator<Position> GetEnumerator()
        {
            source.Cancel();
            return sites.GetEnumerator();
        }

        System.Collections.IEnumerator System.Collections.IEnumerable.GetEnumerator() => GetEnumerator();
    }
}
