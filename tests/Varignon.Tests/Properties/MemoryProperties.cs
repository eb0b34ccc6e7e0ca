using Varignon.Instances;
using Varignon.Solvers.OneSite;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Small problems under memory limits so low that they take the ways of very large ones.</summary>
public class MemoryProperties
{
    private static readonly SearchLimits Ample = new(long.MaxValue, long.MaxValue, int.MaxValue, int.MaxValue);

    /// <summary>With no room for sights or distances, every batch is halved until it is one triangle.</summary>
    [Theory]
    [InlineData("grid", 0, long.MaxValue)]
    [InlineData("grid", long.MaxValue, 0)]
    [InlineData("circles", 0, long.MaxValue)]
    [InlineData("real", 60, 60)]
    public void A_search_in_batches_proves_the_same_optimum(string kind, long sights, long distances) =>
        Campaign.Run(Check.Kind(kind) with { Barriers = 12, Size = 20 }, 12, (problem, _) =>
        {
            var whole = Check.Proved(problem);
            var batched = Solve(problem, Ample with { MostSights = sights, MostDistances = distances });
            Assert.Equal(whole.Status, batched.Status);
            if (whole.Value is { } optimum)
            {
                Check.Equal(optimum, batched.Value, "In batches, the value", 2e-8);
                Check.BoundHolds(batched, (whole.Sites[0].At, optimum));
            }
        });

    [Theory]
    [InlineData("grid", 4, int.MaxValue, long.MaxValue)]
    [InlineData("grid", int.MaxValue, 12, long.MaxValue)]
    [InlineData("circles", int.MaxValue, 40, long.MaxValue)]
    [InlineData("real", int.MaxValue, 12, 0)]
    public void An_exhausted_search_has_a_real_site_and_true_bound(string kind, int waiting, int cells, long sights) =>
        Campaign.Run(Check.Kind(kind), 20, (problem, _) =>
        {
            var whole = Check.Proved(problem);
            var cut = Solve(problem, Ample with { MostWaiting = waiting, MostCells = cells, MostSights = sights });
            Assert.Equal(whole.Status == Status.Infeasible, cut.Status == Status.Infeasible);
            if (whole.Value is not { } optimum)
            {
                return;
            }

            Assert.False(cut.Bound > optimum && !Check.Close(optimum, cut.Bound), $"{cut.Bound} is over {optimum}.");
            if (cut.Status == Status.Optimal)
            {
                Assert.True(Check.Close(optimum, cut.Value, 2e-8), $"{cut.Value} is called optimal, not {optimum}.");
                return;
            }

            // Only these seeds count as reaching an assertion.
            Assert.Equal(StopReason.Effort, cut.Stopped);
            Check.SiteIsReal(problem, new BruteForce(problem), cut);
        });

    private static Solution Solve(Problem problem, SearchLimits limits)
    {
        var budget = Budget.Of(Check.Options, default) with { Limits = limits };
        return SingleSiteSolver.Solve(new InstanceBuilder(problem, budget.Workers), budget, localOptima: false);
    }
}
