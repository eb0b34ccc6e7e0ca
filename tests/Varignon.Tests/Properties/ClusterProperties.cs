using Varignon.Numerics;
using Varignon.Solvers.Several;
using Varignon.Tests.Links;

namespace Varignon.Tests.Properties;

public class ClusterProperties
{
    [Theory]
    [InlineData("grid", 16)]
    [InlineData("circles", 8)]
    [InlineData("real", 8)]
    public void No_sites_cost_the_clusters_more_than_the_demand_and_their_error(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind) with { Demand = 60 }, seeds, ErrorHolds);

    [Fact]
    public void Nor_do_any_among_links() => LinkCheck.Run(Check.Kind("grid") with { Demand = 40 }, 12, ErrorHolds);

    private static void ErrorHolds(Problem drawn, Random random)
    {
        var problem = drawn with { Objective = Objective.Median, Facilities = 2 };
        var prepared = MultiFacilitySolver.For(new(problem, Workers.One), 2, 2, Workers.One).Prepared;
        if (prepared.Cost.Terms.Length == 0)
        {
            return;
        }

        DemandSet demand = new(prepared, prepared.Cost);
        DemandClusters clusters = new(demand, splits: random.Next(4));
        DemandSet merged = new(prepared, clusters.Cost);
        var budget = Instances.Budget.Of(Check.Options, default);
        for (int trial = 0; trial < 20; trial++)
        {
            // The bound is tightest where sites stand on the points themselves.
            int[] hosts = random.GetItems(demand.Origin, random.Next(1, 2 * demand.Count));
            double ValueFor(DemandSet set)
            {
                LocationStep step = new(set, budget);
                return new Allocation(set, [.. hosts.Select(host => step.Evaluate(prepared.Places[host][0]))]).Value;
            }

            var (value, bound) = (ValueFor(demand), ValueFor(merged) - clusters.Error);
            if (double.IsFinite(value))
            {
                Campaign.Reach();
                Assert.True(Check.IsAtMost(bound, value), $"The clusters give {bound}, but the sites cost {value}.");
            }
        }
    }
}
