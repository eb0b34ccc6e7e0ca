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
    public void Every_scanned_site_is_matched_and_every_returned_site_has_its_values(int criteria, bool polyhedral, bool negative, int seeds) =>
        Campaign.Run(new() { Criteria = criteria, Polyhedral = polyhedral, Negative = negative }, seeds, (problem, _) =>
        {
            var twin = new BruteForce(problem);
            var solution = Solver.Solve(problem, Check.Options);
            var scanned = Scan.Lattice(twin.Extent, 0.5).Where(twin.Permits).SelectMany(site => twin.Prices(site).Select(price => (At: site, price.Values))).ToList();
            if (solution.Status == Status.Infeasible)
            {
                Assert.Empty(scanned);
                return;
            }

            Campaign.Reach();
            Assert.True(solution.Status == Status.Optimal && solution.Gap <= (polyhedral ? 1e-8 : criteria == 2 ? 1e-4 : 1e-2), $"It is {solution.Status} with gap {solution.Gap}.");

            // Near 0, a cost that changes sign is measured against a thousandth of its range.
            double Slack(double value) => 1e-6 + (solution.Gap!.Value * Math.Max(Math.Abs(value), negative ? 1 : 0));
            foreach (var tradeoff in solution.Tradeoffs!)
            {
                Assert.True(
                    Check.Near(tradeoff.At).Any(at => twin.Permits(at) && twin.Prices(at).Any(price => price.Values.Zip(tradeoff.Values).All(v => Check.Close(v.First, v.Second, 1e-6)))),
                    $"{tradeoff.At} does not have the values {string.Join(' ', tradeoff.Values)}.");
                Assert.DoesNotContain(scanned, site => site.Values.Zip(tradeoff.Values).All(v => v.First + Slack(v.First) < v.Second));
            }

            var some = solution.Tradeoffs[solution.Tradeoffs.Count / 2];
            Assert.All(Solver.Evaluate(problem, [some.At]).Values!.Zip(some.Values), v => Check.Equal(v.First, v.Second, "A trade-off's value", 1e-7));
            foreach (var (at, values) in scanned)
            {
                Assert.True(
                    criteria == 2 ? Height(solution, values[0] + Slack(values[0])) <= values[1] + Slack(values[1]) : solution.Tradeoffs.Any(t => t.Values.Zip(values).All(v => v.First <= v.Second + Slack(v.Second))),
                    $"Nothing matches {at}, with values {string.Join(' ', values)}.");
            }

            foreach (var site in polyhedral ? scanned.GroupBy(s => s.At) : [])
            {
                bool inside = solution.EfficientSet!.Distance(new Point(site.Key.X, site.Key.Y)) < 1e-8;
                bool Efficient(double[] v) => Height(solution, v[0] + 1e-9) >= v[1] - 1e-6 && Height(solution, v[0] - 1e-5) > v[1] + 1e-9;
                bool OnFront(double[] v) => solution.Front!.Any(line => line.Zip(line.Skip(1).Append(line[^1])).Any(e => new LineSegment(e.First.X, e.First.Y, e.Second.X, e.Second.Y).Distance(new Coordinate(v[0], v[1])) < 1e-6));
                Assert.True(inside ? site.Any(s => OnFront(s.Values)) : !site.Any(s => Efficient(s.Values)), $"{site.Key} is wrongly {(inside ? "in" : "not in")} {solution.EfficientSet}.");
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
        Assert.Equal([(132, 71), (144, 57), (160, 45)], Assert.Single(solution.Front!).Select(p => (Math.Round(p.X, 9), Math.Round(p.Y, 9))));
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

    /// <summary>The least second criterion on the front where the first is at most the cap.</summary>
    private static double Height(Solution solution, double cap) => solution.Front!
        .SelectMany(line => line.Zip(line.Skip(1).Append(line[^1])))
        .Where(e => e.First.X <= cap)
        .Select(e => e.Second.X <= cap ? e.Second.Y : e.First.Y + ((cap - e.First.X) / (e.Second.X - e.First.X) * (e.Second.Y - e.First.Y)))
        .DefaultIfEmpty(double.PositiveInfinity).Min();
}
