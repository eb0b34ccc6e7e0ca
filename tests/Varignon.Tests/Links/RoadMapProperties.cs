using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;
using Varignon.Tests.Properties;
using Varignon.Tests.Twin;
using Vec = Varignon.Tests.Twin.Vec;

namespace Varignon.Tests.Links;

/// <summary>
/// The short cuts that only larger maps take: landmarks with their exits, limits of sight, paths along the mesh
/// (over 500 nodes) and Steiner points beside roads (over 256 vertices).
/// </summary>
public class RoadMapProperties
{
    [Theory]
    [InlineData("grid", 300, 3)]
    [InlineData("grid", 620, 1)]
    [InlineData("real", 560, 1)]
    [InlineData("circles", 300, 1)]
    public void Trips_are_the_twins_and_no_site_is_under_a_bound(string kind, int vertices, int seeds) =>
        Campaign.Run(Check.Kind(kind), seeds, (model, random) =>
        {
            var problem = new RoadMapDraw(random, onGrid: kind != "real").Like(model, vertices);
            LinkCheck.Explain(problem, () =>
            {
                BruteForce twin = new(problem);
                Vec[] entries = [.. twin.Ways.SelectMany(way => new[] { way.Path[0], way.Path[^1] }).Distinct()];
                Vec[] places = [.. Enumerable.Range(0, 60).Select(_ => Anywhere(random))];
                TripsAgree(problem, [.. random.GetItems(entries, 4), .. places[..4]], twin);
                Vec[] sites = [.. entries, .. places];
                var solution = Check.Proved(problem);
                Check.SiteIsReal(problem, twin, solution);
                var values = sites.Select(at => (at, Value: twin.Value(at) ?? double.PositiveInfinity));
                Check.BoundHolds(solution, values.MinBy(site => site.Value));
                LinkPlanningProperties.MustBeBest(problem with { Existing = [problem.Demand[0].At] }, twin, sites);
                LandmarkBoundsHold(problem, entries, twin, random);
            });
        });

    [Theory]
    [InlineData(Objective.Median, 2)]
    [InlineData(Objective.Center, 2)]
    [InlineData(Objective.Cover, 1)]
    public void No_plan_among_the_entries_is_under_the_bound(Objective objective, int sites) =>
        Campaign.Run(Check.Kind("grid"), 1, (model, random) =>
        {
            var drawn = new RoadMapDraw(random, onGrid: true).Like(model, 270);
            var problem = drawn with
            {
                Demand = [.. drawn.Demand.Take(10).Select(d => new Demand(d.At.X, d.At.Y, d.Weight, metric: d.Metric))],
                Objective = objective,
                Facilities = sites,
                Tolerance = sites > 1 ? 0.02 : null,
                Range = 10 + (15 * random.NextDouble()),
            };
            BruteForce twin = new(problem);
            var entries = twin.Ways.Select(way => way.Path[0]).Distinct();
            LinkCheck.Explain(problem, () => LinkPlanningProperties.MustBeBest(problem, twin, entries));
        });

    private static Vec Anywhere(Random random) => new(100 * random.NextDouble(), 100 * random.NextDouble());

    private static void TripsAgree(Problem problem, Vec[] sites, BruteForce twin)
    {
        PreparedMap map = new(problem, Check.Options);
        Array.ForEach(sites, site => LinkCheck.EvaluatesAsTwin(problem, twin, site, map));
    }

    /// <summary>A bound that is too high rarely shows in the answer, so each triangle's is tested by itself.</summary>
    private static void LandmarkBoundsHold(Problem problem, Vec[] entries, BruteForce twin, Random random)
    {
        InstanceBuilder builder = new(problem, Workers.One);
        var instance = builder.Prepare(builder.Reach);
        var budget = Budget.Of(Check.Options, default);
        PerWorker<BatchShortestPathSearch> searches = new(budget.Workers, () => new(instance.Graph));
        LandmarkPruner pruner = new(instance, new BestSiteGoal(1e-8, 0), budget, searches);
        var candidates = pruner.Run(_ => false, _ => { });
        Assert.True(pruner.HasBounds, "The map is too small for landmarks.");
        LocalLandmarkPruner local = new(
            instance, new BestSiteGoal(1e-8, 0), budget, [new(instance, instance.Costs[0])], searches);
        candidates = random.Next(3) == 0 ? local.Run(candidates, _ => false, _ => { }) : candidates;
        foreach (var (k, candidate) in candidates.OrderBy(_ => random.Next()).Index())
        {
            Vec[] corners = [.. candidate.Corners.Select(corner => (Vec)instance.Frame.ToUser(corner))];
            Vec inner = corners[0] + (((Vec)instance.Frame.ToUser(candidate.Middle) - corners[0]) * 0.05);
            foreach (var site in entries.Where(entry => IsInside(entry, corners)).Concat(k < 60 ? [inner] : []))
            {
                double bound = candidate.Bounds[0], value = twin.Value(site) ?? double.PositiveInfinity;
                Assert.True(Check.IsAtMost(bound, value), $"A triangle's bound is {bound}, but {site} costs {value}.");
            }
        }
    }

    private static bool IsInside(Vec at, Vec[] corners) =>
        Enumerable.Range(0, 3).All(k => (corners[(k + 1) % 3] - corners[k]).Cross(at - corners[k]) > 1e-9);
}
