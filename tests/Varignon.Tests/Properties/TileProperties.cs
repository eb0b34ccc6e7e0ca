using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search.Tiling;
using Varignon.Solvers.Several;
using Varignon.Tests.Links;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>The tiles on which the proof of several sites rests, with points enough to fill several batches.</summary>
public class TileProperties
{
    public static TheoryData<string, int> Kinds => new() { { "grid", 16 }, { "circles", 12 }, { "real", 8 } };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_tile_bounds_and_samples_every_distance_within_its_horizon(string kind, int seeds) =>
        Campaign.Run(Check.Kind(kind) with { Demand = 30 }, seeds, TilesHold);

    [Theory]
    [InlineData("grid")]
    [InlineData("real")]
    public void So_does_one_of_points_that_share_their_roots(string kind) =>
        Campaign.Run(Check.Kind(kind) with { Demand = 40, Barriers = 16, Size = 24, Metric = Metric.L2 }, 8, TilesHold);

    [Fact]
    public void So_does_one_among_links() =>
        LinkCheck.Run(Check.Kind("grid") with { Demand = 20, Metric = Metric.L2 }, 12, TilesHold);

    private static void TilesHold(Problem drawn, Random random)
    {
        var problem = drawn with { Objective = Objective.Median, Facilities = 2 };
        var twin = new BruteForce(problem);
        var prepared = MultiFacilitySolver.For(new(problem, Workers.One), 2, 2, Workers.One).Prepared;
        if (prepared.HasCrossings || prepared.TilingRegions.Count == 0)
        {
            return;
        }

        double[] horizon = Array.ConvertAll(prepared.Cost.Weight, _ => 2 * twin.Extent.Width * random.NextDouble());
        Cost cost = prepared.Cost with { Cap = horizon };
        SiteTiling tiling = new(prepared.TilingRegions, cost, Budget.Of(Check.Options, default));

        // Some triangles stay whole, and others are cut up to five times.
        static double CutsLeft(Tile tile) =>
            tile is RootedTile rooted ? (rooted.Visibility.Triangle % 6) - rooted.Generation : 1;
        _ = tiling.Refine(CutsLeft, review: _ => 0, threshold: 0, Budget.UsualWork);
        foreach (var tile in tiling.Tiles.Cast<RootedTile>().OrderBy(_ => random.Next()).Take(40))
        {
            // Cubes draw the site towards the corners, where bounds are tight.
            double[] draws = Array.ConvertAll(tile.Corners, _ => 0.01 + Math.Pow(random.NextDouble(), 3));
            double[] shares = Array.ConvertAll(draws, draw => draw / draws.Sum());
            var site = shares.Zip(tile.Corners, (share, corner) => share * corner).Aggregate((sum, part) => sum + part);
            Twin.Vec at = prepared.Instance.Frame.ToUser(site);
            if (!tile.Patch.Allows(site) || Convex.Area(tile.Corners) < 1e-8 || twin.Sides(at) == 0)
            {
                continue;
            }

            // The engine measures in units of the ground.
            double[] distances = Array.ConvertAll(twin.Distances(at), distance => distance / problem.GroundPace);
            TileSample sample = tiling.Sample([(tile, site)])[0]!;
            Assert.Equal(cost.Terms.Where(point => distances[point] <= horizon[point]), sample.Points.Order());
            foreach (var (point, sampled) in sample.Points.Zip(sample.Distances))
            {
                Campaign.Reach();
                Check.Equal(distances[point], sampled, $"The distance of point {point} to {at}");
                int place = Array.IndexOf(tile.Points, point);
                double bound = shares.Select((share, corner) => share * tile.LowerAt(corner)[place]).Sum();
                double term = cost.Weight[point] * distances[point];
                Assert.True(Check.IsAtMost(bound, term), $"Point {point} costs {term} at {at}, under {bound}.");
            }
        }
    }
}
