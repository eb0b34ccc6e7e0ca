using NetTopologySuite.Geometries;
using Varignon.Tests.Properties;
using Varignon.Tests.Twin;

namespace Varignon.Tests.Links;

/// <summary>Links with existing sites, two sites, cover, candidates and service areas.</summary>
public class LinkPlanningProperties
{
    /// <summary>The stated accuracy of service areas.</summary>
    private const double AreaShare = 0.002;

    public static TheoryData<string, int> Kinds => new() { { "grid", 12 }, { "circles", 3 }, { "real", 3 } };

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_scanned_site_beside_existing_ones_is_under_the_bound(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind) with { Demand = 10 }, seeds, (drawn, random) =>
        {
            Vec[] existing = random.GetItems(ReachedByAll(drawn), random.Next(1, 3));
            MustBeBest(drawn with { Existing = [.. existing.Select(at => (Position)at)] });
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_scanned_pair_of_sites_is_under_the_bound(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (drawn, _) => MustBeBest(drawn with { Facilities = 2 }));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void No_scanned_sites_cover_more_than_the_bound_allows(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind) with { Demand = 10 }, seeds, (drawn, random) =>
            MustBeBest(AsCover(drawn, random) with { Facilities = random.Next(1, 3) }));

    [Theory]
    [MemberData(nameof(Kinds))]
    public void The_best_candidates_are_chosen(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind) with { Demand = 10 }, seeds, (drawn, random) =>
        {
            Vec[] places = [.. random.GetItems(ReachedByAll(drawn), 7).Distinct()];
            MustBeBest((random.Next(3) == 0 ? AsCover(drawn, random) : drawn) with
            {
                Candidates = [.. places.Select(at => new Candidate(at))],
                Facilities = Math.Min(places.Length, random.Next(1, 3)),
                Forbidden = [],
                Within = [],
            });
        });

    [Theory]
    [MemberData(nameof(Kinds))]
    public void A_place_is_in_the_area_of_its_nearest_site_exactly_if_that_is_within_range(string kind, int seeds) =>
        LinkCheck.Run(Check.Kind(kind), seeds, (drawn, random) =>
        {
            BruteForce map = new(drawn);
            Vec[] sites = [.. random.GetItems(ReachedByAll(drawn), 3).Distinct()];
            var lattice = Scan.Lattice(map.Extent, 0.5, margin: 0).Select(at => at + new Vec(0.137, 0.291));
            Vec[] places = [.. random.GetItems([.. lattice], 50).Where(at => map.Sides(at) == 1), drawn.Demand[0].At];
            Problem problem = drawn with
            {
                Demand = [.. places.Select(at => new Demand(at.X, at.Y))],
                Range = random.Next(2) == 0 ? null : drawn.GroundPace * (1 + (8 * random.NextDouble())),
            };
            var areas = Solver.ServiceAreas(problem, [.. sites.Select(at => (Position)at)], Check.Options);
            double[][] bySite = Array.ConvertAll(sites, new BruteForce(problem).Distances);
            foreach (var (k, place) in places.SkipLast(1).Index())
            {
                Campaign.Reach();
                double[] distances = Array.ConvertAll(bySite, own => own[k]);
                double nearest = distances.Min(), limit = problem.Range ?? double.MaxValue;
                Point point = new(place.X, place.Y);
                int[] holders = [.. Enumerable.Range(0, areas.Count).Where(site => areas[site].Intersects(point))];
                bool isRight = holders switch
                {
                    [] => nearest >= limit * (1 - AreaShare),
                    [var site] => distances[site] * (1 - AreaShare) <= Math.Min(nearest, limit),
                    _ => false,
                };
                Assert.True(
                    isRight,
                    $"{place} is {string.Join(", ", distances)} from {string.Join(' ', sites)}, "
                        + $"and in the areas [{string.Join(' ', holders)}] with the range {problem.Range}.");
            }
        });

    private static Problem AsCover(Problem problem, Random random) => problem with
    {
        Objective = Objective.Cover,
        Range = problem.GroundPace * (1 + (4 * random.NextDouble())),
        Demand = [.. problem.Demand.Select(d => new Demand(d.At.X, d.At.Y, d.Weight, metric: d.Metric))],
    };

    private static IEnumerable<Vec> Places(Problem problem, BruteForce twin) => Scan.Lattice(twin.Extent, 1)
        .Concat(twin.Ways.SelectMany(way => new[] { way.Path[0], way.Path[^1] }))
        .Concat(problem.Demand.Select(point => (Vec)point.At));

    /// <summary>Places with a single side, at which all demand can arrive.</summary>
    private static Vec[] ReachedByAll(Problem problem)
    {
        BruteForce twin = new(problem);
        bool IsReached(Vec at) => twin.DistancesBySide(at) is [var distances] && distances.All(double.IsFinite);
        return [.. Places(problem, twin).Where(IsReached)];
    }

    private static void MustBeBest(Problem problem)
    {
        BruteForce twin = new(problem);
        var candidates = problem.Candidates.Select(candidate => (Vec)candidate.At);
        MustBeBest(problem, twin, problem.Candidates.Count > 0 ? candidates : Places(problem, twin));
    }

    /// <summary>The one or two sites are proved and have their value, and none of the places do better.</summary>
    internal static void MustBeBest(Problem problem, BruteForce twin, IEnumerable<Vec> places)
    {
        // On a road map a plan takes seconds, so a busy machine must not run into the usual limit.
        var solution = Solver.Solve(problem, Check.Options with { TimeLimit = TimeSpan.FromMinutes(5) });
        double[][] existing = [.. problem.Existing.Select(at => twin.Distances(at))];
        var scanned = SidesOf(places.Where(twin.Permits));
        var best = Best(scanned, problem.Facilities == 2 ? scanned : null);
        string story = $"{problem.Facilities} for {problem.Objective} within {problem.Range} beside "
            + $"[{string.Join(' ', problem.Existing)}] "
            + $"among [{string.Join(' ', problem.Candidates.Select(c => c.At))}]";
        if (solution.Status == Status.Infeasible)
        {
            Assert.False(double.IsFinite(best.Value), $"{story}: it is said to be infeasible, but there is {best}.");
            return;
        }

        Vec[] sites = [.. solution.Sites.Select(site => (Vec)site.At)];
        story += $": {string.Join(' ', sites)} at {solution.Value}, {solution.Status} with the bound {solution.Bound}";
        Assert.True(Check.IsAtMost(solution.Bound ?? 0, best.Value), $"{story}, but there is {best}.");
        bool IsAllowed(Vec at) => twin.Permits(at) && twin.Sides(at) > 0;
        var own = Array.ConvertAll(sites, site => SidesOf(Check.Near(site).Where(IsAllowed).Take(1)));
        Check.Equal(Best(own[0], own.ElementAtOrDefault(1)).Value, solution.Value, $"{story}. The value", 1e-7);
        Assert.True(solution.Status == Status.Optimal, $"{story}. {string.Join(' ', solution.Warnings)}");

        // A site that no demand can reach is not allowed.
        (Vec At, double[] Distances)[] SidesOf(IEnumerable<Vec> all) =>
            [.. from at in all from side in twin.DistancesBySide(at) where side.Any(double.IsFinite) select (at, side)];

        (double Value, Vec First, Vec Second) Best(
            (Vec At, double[] Distances)[] firsts, (Vec At, double[] Distances)[]? seconds)
        {
            var choices =
                from first in firsts
                from second in seconds ?? [first]
                select (Value(problem, [first.Distances, second.Distances, .. existing]), first.At, second.At);
            return choices.Append((double.PositiveInfinity, default, default)).MinBy(choice => choice.Item1);
        }
    }

    private static double Value(Problem problem, double[][] bySite)
    {
        double sum = 0, most = 0;
        for (int i = 0; i < problem.Demand.Count; i++)
        {
            double distance = double.PositiveInfinity;
            foreach (double[] distances in bySite)
            {
                distance = Math.Min(distance, distances[i]);
            }

            double term = problem.Objective == Objective.Cover
                ? (distance <= problem.Range * (1 + 1e-9) ? 0 : problem.Demand[i].Weight)
                : (problem.Demand[i].Weight * distance) + problem.Demand[i].Addend;
            (sum, most) = (sum + term, Math.Max(most, term));
        }

        return problem.Objective == Objective.Center ? most : sum;
    }
}
