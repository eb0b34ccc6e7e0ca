using NetTopologySuite.Geometries;
using Varignon.Tests.Properties;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Links;

/// <summary>Travel along links, and one site that is found with them.</summary>
public class LinkProperties
{
    /// <summary>Two proved values are each within 1e-8 of the optimum.</summary>
    private const double TwoGaps = 2e-8;

    public static TheoryData<string, int> Many => new() { { "grid", 40 }, { "circles", 12 }, { "real", 12 } };

    public static TheoryData<string, int> Few => new() { { "grid", 16 }, { "circles", 4 }, { "real", 4 } };

    [Theory]
    [MemberData(nameof(Many))]
    public void Trips_are_the_twins_and_their_routes_cost_what_they_say(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            BruteForce twin = new(problem);
            Vec[] ends = [.. twin.Ways.Select(way => way.Path[^1]).Concat(problem.Demand.Select(d => (Vec)d.At))];
            Vec[] lattice = [.. Scan.Lattice(twin.Extent, 0.5, margin: 0)];
            foreach (var site in random.GetItems(ends, 5).Concat(random.GetItems(lattice, 7)))
            {
                LinkCheck.EvaluatesAsTwin(problem, twin, site);
            }
        });

    [Theory]
    [MemberData(nameof(Many))]
    public void The_site_is_real_and_no_scanned_site_is_under_the_bound(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            BruteForce twin = new(problem);
            var solution = Check.Proved(problem);
            Check.BoundHolds(solution, Scan.Best(twin, step: 1, hints: solution.Sites.Select(s => (Vec)s.At)));
            if (solution.Status == Status.Optimal)
            {
                Check.SiteIsReal(problem, twin, solution);
                LinkCheck.Routes(problem, twin, solution.Trips, [solution.Sites[0].At]);
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void No_cell_has_a_bound_over_the_value_at_a_site_in_it(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, CellProperties.BoundsHold);

    [Theory]
    [MemberData(nameof(Few))]
    public void Adding_a_link_never_raises_the_optimum(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            Link[] links = [.. problem.Crossings, .. problem.Roads];
            Link[] added = random.GetItems(links, 1);
            var fewer = problem with
            {
                Crossings = [.. problem.Crossings.Except(added)],
                Roads = [.. problem.Roads.Except(added)],
            };
            bool strandsNobody = new BruteForce(fewer).Prices(problem.Demand[0].At).Length > 0;
            if (strandsNobody && Check.Proved(fewer).Value is { } without)
            {
                Campaign.Reach();
                double with = Check.Proved(problem).Value ?? double.PositiveInfinity;
                Assert.True(Check.IsAtMost(with, without, TwoGaps), $"{added[0].Geometry} raises {without} to {with}.");
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void A_road_over_open_ground_at_pace_1_changes_nothing_under_l2(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind) with { Metric = Metric.L2 }, seeds, (problem, random) =>
        {
            BruteForce ground = new(problem with { Crossings = [], Roads = [] });
            Vec[] places = [.. Scan.Lattice(ground.Extent, 1).Where(at => ground.Sides(at) == 1)];

            // A vertex shared with another road joins nothing new, as it is in the free space and has one side.
            var lines = Enumerable.Range(0, 60).Select(_ => LinkDraw.Line(random.GetItems(places, 3)));
            var open = lines.Where(line => Check.Close(line.Length, ground.Measure(line, Metric.L2), 1e-13));
            Link[] roads = [.. open.Take(3).Select(line => new Link(line, oneWay: random.Next(3) == 0))];
            problem = problem with { RoadSpacing = null };
            if (roads.Length > 0 && Check.Proved(problem).Value is { } value)
            {
                var paved = problem with { Roads = [.. problem.Roads, .. roads] };
                LinkCheck.Explain(paved, () => Check.Equal(value, Check.Proved(paved).Value, "The value", TwoGaps));
            }
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void The_ground_pace_scales_the_value_when_tolls_and_addends_scale_with_it(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (problem, random) =>
        {
            double factor = random.Next(2) == 0 ? 1 / 64.0 : 700;
            problem = problem with { Range = 4.321 * problem.GroundPace };
            var scaled = problem with
            {
                GroundPace = factor * problem.GroundPace,
                Range = factor * problem.Range,
                Demand = [.. problem.Demand.Select(WithScaledAddend)],
                Crossings = [.. problem.Crossings.Select(c => new Link(c.Geometry, c.Pace, factor * c.Toll, c.OneWay))],
            };
            if (Check.Proved(problem) is { Value: { } value, Sites: [var site] })
            {
                Check.Equal(value, Check.Proved(scaled).Value / factor, "The value", TwoGaps);
                Evaluation before = Solver.Evaluate(problem, [site.At]), after = Solver.Evaluate(scaled, [site.At]);
                Check.Equal(before.Value!.Value, after.Value / factor, "The site's value");
                Check.Equal(before.Covered!.Value, after.Covered, "The covered share");
            }

            Demand WithScaledAddend(Demand d) => new(d.At.X, d.At.Y, d.Weight, factor * d.Addend, metric: d.Metric);
        });

    [Theory]
    [MemberData(nameof(Few))]
    public void Moving_and_scaling_change_nothing(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (problem, _) =>
        {
            Similarity[] changes = [new(new(1, 0), new(4099, -70001)), new(new(1.0 / 65536, 0)), new(new(0, 32768))];
            if (Check.Proved(problem).Value is { } value)
            {
                foreach (var change in changes)
                {
                    double? changed = Solver.Solve(change.Apply(problem), Check.Options).Value / change.Scale;
                    Check.Equal(value, changed, $"After {change}, the value", TwoGaps);
                }
            }
        });

    /// <summary>The twin keeps no clearance, so the engine's own prices stand in for it.</summary>
    [Theory]
    [InlineData("grid", 12)]
    [InlineData("real", 4)]
    public void With_a_clearance_no_evaluated_site_is_under_the_bound(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (drawn, random) =>
        {
            // An endless wall takes no clearance, so a long one stands in for it.
            static Shape Finite(Shape shape) => shape is EndlessWall wall && (Vec)wall.Second - wall.First is var along
                ? new Outline(LinkDraw.Line(wall.First - (along * 12), wall.First + (along * 12)))
                : shape;
            Shape[] barriers = [.. drawn.Barriers.Select(Finite)];
            var problem = drawn with { Barriers = barriers, Clearance = 0.15, Forbidden = [], Within = [] };
            var solution = Check.Proved(problem);
            BruteForce twin = new(drawn);
            PreparedMap map = new(problem, Check.Options);
            Vec[] lattice = [.. Scan.Lattice(twin.Extent, 0.5)];
            var sites = twin.Ways.Select(way => way.Path[0]).Concat(random.GetItems(lattice, 20));
            foreach (var site in sites.Concat(solution.Sites.Select(own => (Vec)own.At)))
            {
                Evaluation? found = null;
                var fault = Record.Exception(() => found = map.Evaluate(problem, [site], null, Check.Options));
                Assert.True(fault is null or InputException, $"{site} gives {fault}");
                if (found?.Value is { } value && !Trial.Forbids(found.Warnings))
                {
                    Campaign.Reach();
                    Check.BoundHolds(solution, (site, value));
                }
            }
        });

    [Theory]
    [InlineData(true, 16)]
    [InlineData(false, 4)]
    public void A_site_is_in_a_contour_exactly_when_its_value_says_so(bool polyhedral, int seeds) =>
        LinkCheck.Run(new() { Polyhedral = polyhedral }, seeds, (problem, _) =>
        {
            BruteForce twin = new(problem);
            var map = Solver.Contours(problem, [Level.Margin(0.05), Level.Margin(0.4)], Check.Options);
            var sites = Scan.Lattice(twin.Extent, 0.73, margin: 0).Select(at => at + new Vec(0.011, 0.023));
            foreach (var (site, value) in sites.Select(site => (site, twin.Value(site))))
            {
                foreach (var contour in map.Contours)
                {
                    Campaign.Reach();
                    double away = contour.Region.Distance(new Point(site.X, site.Y));
                    double error = contour.Error + (1e-9 * Math.Max(1, contour.Value));
                    bool isWronglyIn = away == 0 && !contour.Region.IsEmpty && value > contour.Value + error;
                    bool isWronglyOut = (away > 1e-3 || contour.Region.IsEmpty) && value < contour.Value - error;
                    Assert.False(isWronglyIn || isWronglyOut, $"{site} costs {value}, {away} from {contour.Value}.");
                }
            }
        });

    [Theory]
    [InlineData(true, 12)]
    [InlineData(false, 4)]
    public void Each_trade_off_has_its_values_and_no_scanned_site_is_better_in_both(bool polyhedral, int seeds) =>
        LinkCheck.Run(new() { Polyhedral = polyhedral }, seeds, (drawn, random) =>
        {
            Criterion Any() => new(drawn.Demand.Select(_ => (double)random.Next(1, 5)), (Objective)random.Next(2));
            var problem = drawn with { Criteria = [Any(), Any()] };
            BruteForce twin = new(problem);
            var solution = Solver.Solve(problem, Check.Options);
            var sites = Scan.Lattice(twin.Extent, 1).Concat(twin.Ways.Select(way => way.Path[0])).Where(twin.Permits);
            double[][] scanned = [.. sites.SelectMany(site => twin.Prices(site)).Select(price => price.Values)];
            if (solution.Status == Status.Infeasible)
            {
                Assert.Empty(scanned);
                return;
            }

            Campaign.Reach();
            Assert.True(solution.Status == Status.Optimal, $"It stops for {solution.Stopped} at {solution.Gap}.");
            double Relaxed(double value) => 1e-6 + (value * (1 + 1e-9 + solution.Gap!.Value));
            var tradeoffs = solution.Tradeoffs!;
            foreach (var (at, values) in tradeoffs.Select(tradeoff => ((Vec)tradeoff.At, tradeoff.Values)))
            {
                bool Agrees(Price price) => price.Values.Zip(values).All(p => Check.Close(p.First, p.Second, 1e-6));
                Assert.True(Check.Near(at).SelectMany(p => twin.Prices(p)).Any(Agrees), $"{at} has other values.");
                Assert.DoesNotContain(scanned, other => Relaxed(other[0]) < values[0] && Relaxed(other[1]) < values[1]);
            }

            Assert.All([0, 1], k => Assert.DoesNotContain(
                scanned, other => Relaxed(other[k]) < tradeoffs.Min(tradeoff => tradeoff.Values[k])));
        });
}
