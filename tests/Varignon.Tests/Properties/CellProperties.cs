using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

public class CellProperties
{
    [Theory]
    [InlineData("grid", 30)]
    [InlineData("circles", 15)]
    [InlineData("real", 10)]
    public void No_cell_has_a_bound_over_the_value_at_a_site_in_it(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, BoundsHold);

    /// <summary>
    /// Enough barriers for the landmark pruner to bound triangles from afar. Cells inherit those bounds.
    /// </summary>
    [Theory]
    [InlineData("grid")]
    [InlineData("circles")]
    public void Nor_does_one_on_a_larger_map(string kind) =>
        Campaign.Run(Check.Kind(kind) with { Barriers = 24, Size = 40, Demand = 12 }, 5, BoundsHold);

    internal static void BoundsHold(Problem problem, Random random)
    {
        var twin = new BruteForce(problem);
        var builder = new InstanceBuilder(problem, Workers.One);
        var instance = builder.Prepare(builder.Reach);
        List<Cell> cells = [];
        var goal = new BestSiteGoal(1e-6, instance.Noise(0));
        var search = new CellSearch(instance, goal, Budget.Of(Check.Options, default)) { Watcher = cells.Add }.Run();
        foreach (var cell in cells.OrderBy(_ => random.Next()).Take(60))
        {
            foreach (var corner in cell.Patch.Corners)
            {
                var inside = corner.Towards(Convex.Middle(cell.Patch.Corners), 0.02 + (0.9 * random.NextDouble()));
                Twin.Vec at = instance.Frame.ToUser(inside);
                if (cell.Patch.Allows(inside) && Convex.Area(cell.Patch.Corners) > 1e-8 && twin.Value(at) is { } value)
                {
                    Campaign.Reach();
                    double bound = cell.Bounds[0];
                    Assert.True(Check.IsAtMost(bound, value), $"A cell's bound is {bound}, but {at} costs {value}.");
                }
            }
        }

        if (Scan.Best(twin, step: Math.Ceiling(twin.Extent.Width / 16)) is { } scanned)
        {
            Assert.True(Check.IsAtMost(search.Bound, scanned.Value), $"The bound {search.Bound} is over {scanned}.");
        }
    }
}
