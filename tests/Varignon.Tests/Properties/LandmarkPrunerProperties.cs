using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;

namespace Varignon.Tests.Properties;

/// <summary>
/// The short cuts that only large problems take, against the plain ways that the twin checks on small ones.
/// </summary>
public class LandmarkPrunerProperties
{
    private static Recipe Town(string kind) => Check.Kind(kind) with { Barriers = 30, Size = 40, Demand = 2 };

    [Theory]
    [InlineData("grid", false)]
    [InlineData("circles", false)]
    [InlineData("real", false)]
    [InlineData("grid", true)]
    public void Landmarks_goal_directed_searches_and_the_prefilter_lose_no_site(string kind, bool negative) =>
        Campaign.Run(Town(kind) with { Negative = negative }, 8, (problem, random) =>
        {
            var instance = Prepare(WithSmallBarriers(problem, random), random, negative);
            ShortCutsAgree(instance, instance);
        });

    [Theory]
    [InlineData("grid")]
    [InlineData("circles")]
    public void Goal_directed_searches_price_every_cell_that_the_pruner_leaves(string kind) =>
        Campaign.Run(Town(kind), 6, (problem, random) =>
        {
            var instance = Prepare(WithSmallBarriers(problem, random) with { Objective = Objective.Median }, random);
            List<Cell> cells = [];
            var budget = Budget.Of(Check.Options, default);
            new CellSearch(instance, new WithinAFifthGoal(), budget) { Watcher = cells.Add }.Run();
            foreach (var cell in cells.Where(cell => cell.Patch.IsAnchorFree && Convex.Area(cell.Patch.Corners) > 1e-6))
            {
                double expected = ValueAt(instance, cell.Patch.Anchor, cell.Visibility.Triangle);
                double value = cell.Estimates[0].Tangent.Value;

                // On a circle, rounding decides which roots see an anchor. A sample that is too dear is not taken.
                bool onCircle = instance.Space.Circles.Covering(cell.Patch.Anchor, -1e-9) is not null;
                Check.Equal(expected, onCircle ? Math.Min(value, expected) : value, "A cell's value at its anchor");
            }
        });

    [Theory]
    [InlineData("grid")]
    [InlineData("circles")]
    public void No_site_in_a_candidate_triangle_is_beyond_the_cut_off_of_searches(string kind) =>
        Campaign.Run(Town(kind), 6, (problem, random) =>
        {
            var instance = Prepare(WithSmallBarriers(problem, random), random);
            var budget = Budget.Of(Check.Options, default);
            PerWorker<BatchShortestPathSearch> batchSearches = new(budget.Workers, () => new(instance.Graph));
            LandmarkPruner pruner = new(instance, new WithinAFifthGoal(), budget, batchSearches);
            var candidates = pruner.Run(_ => false, _ => { });
            foreach (var candidate in candidates.OrderBy(_ => random.Next()).Take(pruner.HasBounds ? 20 : 0))
            {
                if (BisectionVertices.PlaceOf(instance, candidate.Middle, candidate.Triangle) is { } place)
                {
                    var farthest = pruner.Farthest([candidate], 0);
                    var distances = instance.Evaluate(place, new(instance.Graph)).Distances[0];
                    Campaign.Reach();
                    Assert.All(instance.Costs[0].Terms, origin => Assert.True(
                        distances[origin] <= farthest[origin],
                        $"A distance of {distances[origin]} is over {farthest[origin]}."));
                }
            }
        });

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void Batch_searches_find_the_distances_of_plain_ones(bool lattice) =>
        Campaign.Run(Town("real") with { Real = !lattice, Polyhedral = true }, 20, (problem, random) =>
        {
            var instance = Prepare(problem, random);
            var mesh = instance.Space.Mesh;
            var served = Enumerable.Range(0, mesh.Count).Where(instance.FeasibleRegion.IsServed);
            var triangles = served.OrderBy(_ => random.Next()).Take(Lanes.Count);
            List<LocatedPoint> sites = [.. triangles.Select(t => new LocatedPoint(mesh.Start(3 * t), t))];
            foreach (var gauge in instance.Costs[0].Gauges.Append(Gauge.Euclidean))
            {
                var batch = new BatchSiteDistances(instance.Graph, new(instance.Graph));
                double[][] found = batch.To(sites, gauge, instance.Origins)[0];
                foreach (var (site, distances) in sites.Zip(found))
                {
                    var tree = new ShortestPathSearch(instance.Graph).To(site, gauge, instance.Origins);
                    Assert.All(
                        instance.Costs[0].Terms,
                        origin => Check.Equal(tree.Distance(origin), distances[origin], "A distance", 1e-12));
                }
            }
        });

    [Theory]
    [InlineData("grid")]
    [InlineData("circles")]
    [InlineData("real")]
    public void The_prefilter_bounds_no_part_of_a_triangle_over_a_site_in_it(string kind) =>
        Campaign.Run(Town(kind), 6, (problem, random) =>
        {
            var instance = Prepare(WithSmallBarriers(problem, random) with { Objective = Objective.Median }, random);
            var (goal, budget) = (new BestSiteGoal(1e-8, 0), Budget.Of(Check.Options, default));
            PerWorker<BatchShortestPathSearch> batchSearches = new(budget.Workers, () => new(instance.Graph));
            var open = new LandmarkPruner(instance, goal, budget, batchSearches).OpenTriangles();
            List<CandidateTriangle> candidates = [.. open.OrderBy(_ => random.Next()).Take(10)];
            var (origins, cost) = (instance.Origins, instance.Costs[0]);
            bool[] active = [.. Enumerable.Range(0, origins.Count).Select(cost.Terms.Contains)];
            int[] triangles = [.. candidates.Select(candidate => candidate.Triangle)];
            var cones = TriangleVisibilityBuilder.Build(origins, triangles, active, long.MaxValue, budget.Workers)!;
            DistanceTable table = new(new(cost, cost.Terms, origins), origins, cones);
            table.Fill(batchSearches, budget.Workers, () => false);

            // Nothing is discarded, so halving stalls, and the later rounds move their anchors.
            int rounds = 0;
            var conesOf = cones.ToDictionary(visibility => visibility.Triangle);
            MedianPrefilter prefilter = new(instance, goal, budget.Workers, [table], conesOf);
            foreach (var part in prefilter.Run(candidates, _ => false, () => rounds++ == 5).Where((_, k) => k % 7 == 0))
            {
                var site = part.A.At.Towards(part.Middle, random.NextDouble());
                if (double.IsFinite(part.Bounds[0]) && instance.Space.Circles.Covering(site, -1e-9) is null)
                {
                    Campaign.Reach();
                    double bound = part.Bounds[0], value = ValueAt(instance, site, part.Triangle);
                    Assert.True(Check.IsAtMost(bound, value), $"A part's bound is {bound}, but a site costs {value}.");
                }
            }
        });

    [Fact]
    public void Local_landmarks_bound_no_candidate_triangle_over_a_site_in_it() =>
        Campaign.Run(Town("grid") with { Polyhedral = true }, 20, (problem, random) =>
        {
            var instance = Prepare(WithSmallBarriers(problem, random), random);
            var (goal, budget) = (new UnprunedGoal(0), Budget.Of(Check.Options, default));
            PerWorker<BatchShortestPathSearch> batchSearches = new(budget.Workers, () => new(instance.Graph));
            var candidates = new LandmarkPruner(instance, goal, budget, batchSearches).Run(_ => false, _ => { });
            LocalLandmarkPruner local = new(instance, goal, budget, [new(instance, instance.Costs[0])], batchSearches);
            var remaining = local.Run(candidates, _ => false, _ => { });
            foreach (var candidate in remaining.OrderBy(_ => random.Next()).Take(60))
            {
                double bound = candidate.Bounds[0];
                Assert.True(candidates.Count < 200 || double.IsFinite(bound), "A candidate got no bound.");
                var site = candidate.A.At.Towards(candidate.Middle, random.NextDouble());
                double value = ValueAt(instance, site, candidate.Triangle);
                if (double.IsFinite(bound))
                {
                    Campaign.Reach();
                }

                Assert.True(Check.IsAtMost(bound, value), $"A candidate's bound is {bound}, but a site costs {value}.");
            }
        });

    [Theory]
    [InlineData("grid")]
    [InlineData("real")]
    public void Clusters_give_the_distances_of_origins_that_are_traced_singly(string kind) =>
        Campaign.Run(Town(kind) with { Polyhedral = true }, 20, (problem, random) =>
        {
            var single = Prepare(problem, random, crowd: 1500);
            var clustered = Clustered(single);
            var mesh = single.Space.Mesh;
            var served = Enumerable.Range(0, mesh.Count).Where(single.FeasibleRegion.IsServed);
            int[] terms = single.Costs[0].Terms;
            foreach (int triangle in served.OrderBy(_ => random.Next()).Take(4))
            {
                LocatedPoint site = new(mesh.Start(3 * triangle), triangle);
                var gauge = random.Next(2) == 0 ? Gauge.Euclidean : single.Costs[0].Gauges[0];
                ShortestPathSearch search = new(single.Graph);
                var expected = search.To(site, gauge, single.Origins);
                var found = search.To(site, gauge, clustered.Origins);
                double[] together = found.Distances(terms);
                foreach (int origin in terms)
                {
                    Check.Equal(expected.Distance(origin), together[origin], "A distance among all", 1e-12);
                    Check.Equal(expected.Distance(origin), found.Distance(origin), "A distance", 1e-12);
                }
            }
        });

    [Theory]
    [InlineData("grid", "l2", Objective.Median)]
    [InlineData("real", "l2", Objective.Median)]
    [InlineData("grid", "l1", Objective.Median)]
    [InlineData("real", "lopsided", Objective.Median)]
    [InlineData("real", "l2", Objective.Center)]
    public void Clustered_origins_lose_no_site(string kind, string metric, Objective objective) =>
        Campaign.Run(Town(kind) with { Polyhedral = true }, 5, (problem, random) =>
        {
            var instance = PrepareCrowd(problem with { Objective = objective }, metric, random);
            ShortCutsAgree(instance, Clustered(instance));
        });

    [Theory]
    [InlineData("grid", "l2")]
    [InlineData("real", "l2")]
    [InlineData("real", "lopsided")]
    public void Pooled_terms_bound_no_candidate_triangle_over_a_site_in_it(string kind, string metric) =>
        Campaign.Run(Town(kind) with { Polyhedral = true }, 6, (problem, random) =>
        {
            var instance = Clustered(PrepareCrowd(problem with { Objective = Objective.Median }, metric, random));
            var budget = Budget.Of(Check.Options, default);
            PerWorker<BatchShortestPathSearch> batchSearches = new(budget.Workers, () => new(instance.Graph));
            WithinAFifthGoal goal = new();
            LandmarkPruner pruner = new(instance, goal, budget, batchSearches);
            var candidates = pruner.Run(bounds => goal.Rejects(bounds), _ => { });
            foreach (var candidate in candidates.OrderBy(own => own.Size).Take(pruner.PoolsTerms ? 100 : 0))
            {
                var site = candidate.Corners[random.Next(3)].Towards(candidate.Middle, random.NextDouble());
                var (bound, value) = (candidate.Bounds[0], ValueAt(instance, site, candidate.Triangle));
                Campaign.Reach();
                Assert.True(Check.IsAtMost(bound, value), $"A candidate's bound is {bound}, but a site costs {value}.");
            }
        });

    /// <summary>A search with all short cuts finds on one instance what a plain one finds on its equal.</summary>
    private static void ShortCutsAgree(Instance instance, Instance pruned)
    {
        BestSiteGoal quick = new(1e-8, instance.Noise(0)), plain = new UnprunedGoal(instance.Noise(0));
        double bound = new CellSearch(pruned, quick, Budget.Of(Check.Options, default)).Run().Bound;
        new CellSearch(instance, plain, Budget.Of(Check.Options, default)).Run();
        Assert.Equal(plain.HasAnswer, quick.HasAnswer);
        if (plain.Best is { Values: [var least] })
        {
            Check.Equal(least, quick.Best!.Values[0], "The value", 1e-8);
            Check.Equal(least, instance.EvaluateFound(quick.Best.At).Values[0], "The value, priced again", 1e-8);
            Assert.True(Check.IsAtMost(bound, least), $"The bound {bound} is over {least}.");
        }
    }

    private static Instance Clustered(Instance instance)
    {
        Origins origins = new(instance.Graph, instance.Origins.Places, Workers.One, clustered: true);
        Assert.NotNull(origins.Clusters);
        return instance with { Origins = origins };
    }

    private static Instance PrepareCrowd(Problem problem, string metric, Random random)
    {
        var plain = WithSmallBarriers(problem, random) with
        {
            Demand = [.. problem.Demand.Select(point => new Demand(point.At.X, point.At.Y, addend: 3))],
            Metric = metric switch
            {
                "l1" => Metric.L1,
                "l2" => Metric.L2,
                _ => Metric.Ball([new(-3, 1), new(0, -3), new(2, 2)]),
            },
        };
        return Prepare(plain, random, crowd: 400);
    }

    private static double ValueAt(Instance instance, Vec site, int triangle)
    {
        var located = instance.Space.Locator.Enter(site, triangle, instance.Frame.BoundaryTolerance);
        return instance.Evaluate(located, new(instance.Graph)).Values[0];
    }

    /// <summary>Adds so many small barriers that the mesh is pruned; small meshes are not.</summary>
    private static Problem WithSmallBarriers(Problem problem, Random random)
    {
        Shape Triangle(int x, int y) => Shape.Parse($"POLYGON (({x} {y}, {x + 1} {y}, {x} {y + 1}, {x} {y}))");
        var triangles = Enumerable.Range(0, 50).Select(_ => Triangle(random.Next(40), random.Next(40)));
        return problem with { Barriers = [.. problem.Barriers, .. triangles] };
    }

    /// <summary>
    /// The twin is too slow to draw a crowd, so it is added here and moved out of the barriers by the engine.
    /// </summary>
    private static Instance Prepare(Problem problem, Random random, bool negative = false, int crowd = 120)
    {
        var added = Enumerable.Range(0, crowd).Select(k => new Demand(
            random.Next(41),
            random.Next(41),
            weight: random.Next(negative ? -1 : 1, 5),
            metric: problem.Demand[k % problem.Demand.Count].Metric));
        var crowded = problem with { Demand = [.. problem.Demand, .. added], Stranded = Stranded.Move };
        var builder = new InstanceBuilder(crowded, Workers.One);
        return builder.Prepare(builder.Reach);
    }

    /// <summary>Opens, once, whatever may be within a fifth of the best.</summary>
    private sealed class WithinAFifthGoal() : BestSiteGoal(1e-8, 0)
    {
        public override bool SeeksMinimum => false;

        public override bool Rejects(ReadOnlySpan<double> bounds) => bounds[0] > 1.2 * Value;

        public override bool Settles(Cell cell) => true;
    }

    private sealed class UnprunedGoal(double noise) : BestSiteGoal(1e-8, noise)
    {
        public override bool Prunes => false;
    }
}
