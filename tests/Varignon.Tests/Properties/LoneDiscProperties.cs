using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>The median round a single circle, which is bounded by a formula.</summary>
public class LoneDiscProperties
{
    private static readonly Recipe Small = Check.Kind("circles") with { Demand = 12 };

    [Fact]
    public void No_cell_has_a_bound_over_the_twin() =>
        Campaign.Run(Small, 40, (problem, random) => CellProperties.BoundsHold(Alone(problem), random));

    [Fact]
    public void The_site_is_real() => Campaign.Run(Small, 40, (drawn, _) =>
    {
        var problem = Alone(drawn);
        if (Check.Proved(problem) is { Status: Status.Optimal } solution)
        {
            Check.SiteIsReal(problem, new BruteForce(problem), solution);
        }
    });

    /// <summary>
    /// Points that start in the circle are moved onto it, and the crowd fills more than one block of sums.
    /// </summary>
    [Fact]
    public void A_crowd_gets_the_optimum_that_roots_give() => Campaign.Run(Small, 8, (drawn, random) =>
    {
        int count = random.Next(2) == 0 ? 20 : 1100;
        var crowd = Enumerable.Range(0, count)
            .Select(_ => new Demand(10 * random.NextDouble(), 10 * random.NextDouble(), random.Next(9)));
        var problem = Alone(drawn) with { Demand = [.. drawn.Demand, .. crowd], Stranded = Stranded.Move };
        var builder = new InstanceBuilder(problem, Workers.One);
        var instance = builder.Prepare(builder.Reach);
        BestSiteGoal formula = new(1e-8, instance.Noise(0)), roots = new RootListGoal(instance.Noise(0));
        Assert.NotNull(LoneDisc.Of(instance));

        double bound = new CellSearch(instance, formula, Budget.Of(Check.Options, default)).Run().Bound;
        new CellSearch(instance, roots, Budget.Of(Check.Options, default)).Run();
        Assert.Equal(roots.HasAnswer, formula.HasAnswer);
        if (roots.Best is { Values: [var least] })
        {
            Check.Equal(least, formula.Best!.Values[0], "The value", 1e-8);
            double again = instance.EvaluateFound(formula.Best.At).Values[0];
            Check.Equal(formula.Best.Values[0], again, "The value, priced again");
            Assert.True(Check.IsAtMost(bound, least, 1e-12), $"The bound {bound} is over {least}.");
        }
    });

    private static Problem Alone(Problem problem) => problem with
    {
        Objective = Objective.Median,
        Barriers = [problem.Barriers.OfType<Circle>().First()],
        Enclosure = [],
    };

    private sealed class RootListGoal(double noise) : BestSiteGoal(1e-8, noise)
    {
        public override bool NeedsUpper => true;
    }
}
