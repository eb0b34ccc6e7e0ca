using NetTopologySuite.Geometries;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class FrontProperties
{
    [Theory]
    [InlineData(2, true, false, 25)]
    [InlineData(2, true, true, 15)]
    [InlineData(2, false, false, 15)]
    [InlineData(2, false, true, 6)]
    [InlineData(3, false, false, 10)]
    public void Every_scanned_site_is_matched_and_every_returned_site_has_its_values(
        int criteria, bool polyhedral, bool negative, int seeds) =>
        Campaign.Run(new() { Criteria = criteria, Polyhedral = polyhedral, Negative = negative }, seeds, (problem, _) =>
        {
            var twin = new BruteForce(problem);
            var solution = Solver.Solve(problem, Check.Options);
            List<ScannedSite> scanned = [.. Scan.Lattice(twin.Extent, 0.5)
                .Where(twin.Permits)
                .SelectMany(site => twin.Prices(site).Select(price => new ScannedSite(site, price.Values)))];
            if (solution.Status == Status.Infeasible)
            {
                Assert.Empty(scanned);
                return;
            }

            Campaign.Reach();
            double curvedGap = criteria == 2 ? 1e-4 : 1e-2;
            Assert.True(
                solution.Status == Status.Optimal && solution.Gap <= (polyhedral ? 1e-8 : curvedGap),
                $"It is {solution.Status} with gap {solution.Gap}.");

            // Near 0, a cost that changes sign is measured against a thousandth of its range.
            double Slack(double value) => 1e-6 + (solution.Gap!.Value * Math.Max(Math.Abs(value), negative ? 1 : 0));
            double[] Relaxed(double[] values) => Array.ConvertAll(values, value => value + Slack(value));
            foreach (var tradeoff in solution.Tradeoffs!)
            {
                HasItsValues(twin, tradeoff.At, tradeoff.Values);
                Assert.DoesNotContain(scanned, site => Dominates(Relaxed(site.Values), tradeoff.Values));
            }

            var middle = solution.Tradeoffs[solution.Tradeoffs.Count / 2];
            Assert.All(
                Solver.Evaluate(problem, [middle.At]).Values!.Zip(middle.Values),
                pair => Check.Equal(pair.First, pair.Second, "A trade-off's value", 1e-7));
            foreach (var (at, values) in scanned)
            {
                Assert.True(
                    Attains(solution, Relaxed(values)),
                    $"Nothing matches {at}, with values {string.Join(' ', values)}.");
            }

            if (polyhedral)
            {
                EfficientSetAgrees(solution, scanned);
            }
        });

    [Fact]
    public void The_example_of_Klamroth_and_Wiecek_has_its_published_front()
    {
        var solution = Solver.Solve(new([new(5, 7), new(10, 8), new(6, 1), new(8, 4)])
        {
            Metric = Metric.L1,
            Barriers = [new EndlessWall(new(0, 5), new(1, 5), [new(4, 5), new(9, 5)])],
            Criteria = [new([8, 5, 10, 7]), new([2, 6, 1, 4])],
        });
        var corners = Assert.Single(solution.Front!).Select(p => (Math.Round(p.X, 9), Math.Round(p.Y, 9)));
        Assert.Equal([(132, 71), (144, 57), (160, 45)], corners);
    }

    [Fact]
    public void A_stopped_search_says_what_gap_it_reached()
    {
        Problem problem = new([new(0, 0), new(9, 1), new(4, 7)]) { Criteria = [new([3, 1, 1]), new([1, 2, 2])] };
        var stopped = Solver.Solve(problem, new() { TimeLimit = TimeSpan.Zero });
        Assert.Equal(Status.Feasible, stopped.Status);
        Assert.NotEmpty(stopped.Tradeoffs!);
        Assert.False(stopped.Gap <= 1e-4);
    }

    private static void HasItsValues(BruteForce twin, Vec site, IReadOnlyList<double> values)
    {
        var prices = Check.Near(site).Where(twin.Permits).SelectMany(at => twin.Prices(at));
        bool Agrees(Price price) => price.Values.Zip(values).All(pair => Check.Close(pair.First, pair.Second, 1e-6));
        Assert.True(prices.Any(Agrees), $"{site} does not have the values {string.Join(' ', values)}.");
    }

    /// <summary>A site in the efficient set has a side on the front; one outside has no efficient side.</summary>
    private static void EfficientSetAgrees(Solution solution, List<ScannedSite> scanned)
    {
        foreach (var sides in scanned.GroupBy(site => site.At))
        {
            bool inside = solution.EfficientSet!.Distance(new Point(sides.Key.X, sides.Key.Y)) < 1e-8;
            Assert.True(
                inside ? sides.Any(IsOnFront) : !sides.Any(IsEfficient),
                $"{sides.Key} is wrongly {(inside ? "in" : "not in")} {solution.EfficientSet}.");
        }

        bool IsOnFront(ScannedSite site) =>
            Segments(solution).Any(segment => segment.Distance(new Coordinate(site.Values[0], site.Values[1])) < 1e-6);

        bool IsEfficient(ScannedSite site)
        {
            var (first, second) = (site.Values[0], site.Values[1]);
            return Height(solution, first + 1e-9) >= second - 1e-6 && Height(solution, first - 1e-5) > second + 1e-9;
        }
    }

    /// <summary>Whether values are less than the others in every criterion.</summary>
    private static bool Dominates(double[] values, IReadOnlyList<double> others) =>
        values.Zip(others).All(pair => pair.First < pair.Second);

    /// <summary>Whether the solution has a site that keeps every criterion within its cap.</summary>
    private static bool Attains(Solution solution, double[] caps) => caps.Length == 2
        ? Height(solution, caps[0]) <= caps[1]
        : solution.Tradeoffs!.Any(tradeoff => tradeoff.Values.Zip(caps).All(pair => pair.First <= pair.Second));

    /// <summary>The least second criterion on the front where the first is at most the cap.</summary>
    private static double Height(Solution solution, double cap)
    {
        var reached = Segments(solution).Where(segment => segment.P0.X <= cap);
        return reached.Select(segment => Least(segment.P0, segment.P1)).DefaultIfEmpty(double.PositiveInfinity).Min();

        double Least(Coordinate a, Coordinate b) => b.X <= cap ? b.Y : a.Y + ((cap - a.X) / (b.X - a.X) * (b.Y - a.Y));
    }

    /// <summary>The front's segments. Each line ends with one of no length, so that a lone point has one.</summary>
    private static IEnumerable<LineSegment> Segments(Solution solution) => solution.Front!
        .SelectMany(line => line.Zip(line.Skip(1).Append(line[^1]), (a, b) => new LineSegment(a.X, a.Y, b.X, b.Y)));

    /// <summary>One side of a site, with the twin's value of each criterion.</summary>
    private sealed record ScannedSite(Vec At, double[] Values);
}
