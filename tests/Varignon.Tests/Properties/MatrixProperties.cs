using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class MatrixProperties
{
    private static readonly Metric Lopsided = Metric.Ball([new(2, 0), new(0, 1), new(-0.5, 0), new(0, -1)]);

    public static TheoryData<string, int> Kinds => new() { { "grid", 60 }, { "circles", 20 }, { "real", 15 } };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_matrix_holds_the_twins_distances(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (drawn, random) =>
        {
            var plain = new BruteForce(drawn);
            Position[] Free() => [.. Places(drawn, random).Where(at => plain.Sides(new(at.X, at.Y)) > 0)];
            Position[] from = [.. Free(), drawn.Demand[0].At], to = [.. Free(), drawn.Demand[0].At];
            var problem = drawn with { Demand = [.. from.Select(p => new Demand(p.X, p.Y))], Stranded = Stranded.Drop };
            var twin = new BruteForce(problem);
            var matrix = Solver.Matrix(problem, from, to, Check.Options);
            foreach (var (column, end) in to.Index())
            {
                foreach (var (row, distance) in twin.Distances(new(end.X, end.Y)).Index())
                {
                    Same(double.IsFinite(distance) ? distance : null, matrix[row, column], $"{from[row]} to {end}");
                }
            }
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_cell_is_what_its_pair_gets_alone_also_with_links_and_moves(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (drawn, random) =>
        {
            var stranded = random.Next(2) == 0 ? Stranded.Move : Stranded.Drop;
            var problem = WithLinks(drawn, random) with { Stranded = stranded };
            Position[] from = Places(problem, random), to = Places(problem, random);
            var matrix = Solver.Matrix(problem, from, to, Check.Options);
            var doubled = Solver.Matrix(problem, from, to, Check.Options, (a, b) => 2 * Straight(a, b));
            var pairs = Solver.Routes(problem, [.. from.SelectMany(a => to.Select(b => (a, b)))], Check.Options);
            foreach (var (pair, distance) in pairs.Values.Index())
            {
                var (row, column) = Math.DivRem(pair, to.Length);
                string what = $"{from[row]} to {to[column]}";
                Same(distance, matrix[row, column], what);
                Same(pairs.Trip(pair).Route()?.EndPoint.X, matrix.Trip(row, column).Route()?.EndPoint.X, what);
                if (Straight(pairs.Ends[pair].From, pairs.Ends[pair].To) > 1e-3)
                {
                    Same(2 * distance, doubled[row, column], $"On ground twice as long, {what}");
                }
            }
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_pair_costs_what_evaluate_says_and_its_route_adds_up_to_that(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (drawn, random) =>
        {
            var problem = WithLinks(drawn, random) with { Stranded = Stranded.Drop };
            var ends = Places(problem, random).Zip(Places(problem, random)).ToArray();
            var found = Solver.Routes(problem, ends, Check.Options);
            var prepared = new PreparedMap(problem, Check.Options).Distances(ends, Check.Options);
            foreach (var (pair, (from, to)) in ends.Index())
            {
                Same(found.Values[pair], prepared.Values[pair], $"On a prepared map, {from} to {to}");
                if (found.Values[pair] is { } distance)
                {
                    var alone = problem with { Demand = [new(from.X, from.Y)], Forbidden = [], Within = [] };
                    var evaluated = Solver.Evaluate(alone, [to], null, Check.Options);
                    Same(evaluated.Trips[0].Distance, distance, $"{from} to {to}");
                    Check.Equal(distance, CostOf(found.Trip(pair), problem), $"The route from {from} to {to}", 2e-3);
                }
            }
        });

    private static double Straight(Position a, Position b) => double.Hypot(a.X - b.X, a.Y - b.Y);

    private static void Same(double? expected, double? actual, string what)
    {
        Campaign.Reach();
        Assert.True(
            expected is { } value ? Check.Close(value, actual) : actual is null,
            $"{what} is {actual?.ToString("R", null) ?? "null"}, not {expected?.ToString("R", null) ?? "null"}.");
    }

    /// <summary>The whole route over ground, with each link's part priced as the link instead.</summary>
    private static double CostOf(Trip trip, Problem problem)
    {
        double OverGround(LineString line) => problem.GroundPace * line.Coordinates.Zip(line.Coordinates[1..])
            .Sum(leg => ((Vec)leg.Second - (Vec)leg.First).Cost(problem.Metric));
        return OverGround(trip.Route()!) + trip.Links().Sum(leg =>
        {
            Link link = (leg.IsRoad ? problem.Roads : problem.Crossings)[leg.Index];
            return link.Toll + (problem.GroundPace * link.Pace * leg.Path.Length) - OverGround(leg.Path);
        });
    }

    /// <summary>Some lattice points and demand points, in barriers too.</summary>
    private static Position[] Places(Problem problem, Random random)
    {
        Position[] lattice = [.. Scan.Lattice(new BruteForce(problem).Extent, 1).Select(at => (Position)at)];
        Position[] demand = [.. problem.Demand.Select(point => point.At)];
        return [.. random.GetItems(lattice, random.Next(1, 12)), .. random.GetItems(demand, 2)];
    }

    private static Problem WithLinks(Problem problem, Random random)
    {
        Vec[] lattice = [.. Scan.Lattice(new BruteForce(problem).Extent, 1)];
        Link Draw(int corners, double toll)
        {
            random.Shuffle(lattice);
            LineString line = new([.. lattice[..corners].Select(at => new Coordinate(at.X + 0.13, at.Y + 0.29))]);
            return new(line, pace: random.GetItems([0.2, 0.5, 1.5], 1)[0], toll, oneWay: random.Next(3) == 0);
        }

        return problem with
        {
            Crossings = [.. Enumerable.Range(0, random.Next(3)).Select(_ => Draw(2, random.Next(2)))],
            Roads = [.. Enumerable.Range(0, random.Next(3)).Select(_ => Draw(4, 0))],
            GroundPace = random.Next(2) == 0 ? 1 : 3,
            Metric = random.Next(4) == 0 ? Lopsided : problem.Metric,
        };
    }
}
