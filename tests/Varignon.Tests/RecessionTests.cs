using Varignon.Instances;
using Varignon.Solvers.Repulsion;
using Vector = Varignon.Numerics.Vec;

namespace Varignon.Tests;

/// <summary>Holds the constants on which the proofs for far sites rest.</summary>
public class RecessionTests
{
    [Fact]
    public void A_far_leg_stays_within_the_curvature_of_its_tangent_plane()
    {
        Random random = new(1);
        for (int trial = 0; trial < 20_000; trial++)
        {
            Vector root = (trial % 2 == 0 ? 1 : random.NextDouble()) * Vector.Polar(Math.Tau * random.NextDouble());
            Vector from = new(Math.Tau * random.NextDouble(), random.NextDouble() / 3);
            Vector to = new(from.X + ((random.NextDouble() - 0.5) / 2), (1 + random.Next(100)) / 300.0);
            double exact = ((Vector.Polar(to.X) / to.Y) - root).Length - (1 / to.Y);
            double tangent = FarField.Leg(from, Vector.Polar(from.X), root, 1).At(to);

            Assert.Equal(exact, FarField.Leg(to, Vector.Polar(to.X), root, 1).Value, 1e-12);
            Assert.InRange(Math.Abs(exact - tangent), 0, FarField.Curvature / 2 * (to - from).Square);
        }
    }

    [Theory]
    [InlineData(5)]
    [InlineData(1)]
    [InlineData(0.1)]
    public void A_front_reaches_the_far_site_where_the_best_lines_of_two_flat_criteria_cross(double degreesApart)
    {
        // In its own axes each criterion is 2|y| − |y − 1| − |y + 1|, which is −2 on one line and more elsewhere.
        static (Demand[] Points, Metric Metric) Turned(double degrees, double height)
        {
            var (sin, cos) = double.SinCosPi(degrees / 180);
            Demand[] points = [new(0, height), new(-sin, height + cos), new(sin, height - cos)];
            return (points, Metric.Ball([new(cos, sin), new(-sin, cos), new(-cos, -sin), new(sin, -cos)]));
        }

        var first = Turned(30, 0);
        var second = Turned(30 + degreesApart, 1);
        var solution = Solver.Solve(new([.. first.Points, .. second.Points])
        {
            Criteria =
            [
                new([2, -1, -1, 0, 0, 0], metric: first.Metric),
                new([0, 0, 0, 2, -1, -1], metric: second.Metric),
            ],
        });

        Assert.Equal(Status.Optimal, solution.Status);
        Assert.All(solution.Tradeoffs!, site => Assert.All(site.Values, value => Assert.Equal(-2, value, 1e-6)));
        Assert.NotEmpty(solution.Tradeoffs!);
    }

    [Fact]
    public void Beside_a_repelling_sum_an_attracting_criterion_rises_beyond_the_reach_from_a_far_corner_of_walls()
    {
        // The walls cross at (0, 50), and travel up or down costs forty times as much as across.
        Metric flattened = Metric.Ball([new(1, 0), new(0, 0.025), new(-1, 0), new(0, -0.025)]);
        Problem problem = new([new(0, 1), new(0, -1)])
        {
            Barriers = [new EndlessWall(new(0, 50), new(1000, 49), []), new EndlessWall(new(0, 50), new(-1, 0), [])],
            Criteria = [new([1, 0], metric: flattened), new([-0.1, 1])],
        };
        var (instance, recession) = RecessionAnalysis.Prepare(new InstanceBuilder(problem, Numerics.Workers.One));
        Vector corner = new(0, 50), attractor = new(0, 1);
        Paths.Gauge gauge = instance.Costs[0].Gauges[0];

        Assert.Equal(AsymptoticBehaviour.Rising, recession.Behaviour);
        for (double height = 2; height < 40; height++)
        {
            Vector site = new(recession.Reach * instance.Frame.Radius, height);
            gauge.Length(site - attractor, out Vector slope);
            Assert.True(slope.Dot(site - corner) > 0, $"The cost falls away from the corner at {site}.");
        }
    }
}
