using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Problems that mix features, against the twin where it applies, and against changed copies.</summary>
public class MixedProperties
{
    private const int Seeds = 60;

    [Fact]
    public void Evaluate_accepts_and_confirms_every_site_that_solve_gives() =>
        Campaign.RunMixed(Seeds, (problem, random) =>
        {
            var trial = Trial.Of(Attracts(problem) ? problem with { Facilities = random.Next(1, 4) } : problem);
            if (trial.Solution.Sites.Count > 0)
            {
                Campaign.Reach();
            }
        });

    [Fact]
    public void A_limit_on_the_site_never_changes_a_distance() =>
        Campaign.RunMixed(2 * Seeds, LimitsKeepDistances);

    [Fact]
    public void A_far_shape_changes_nothing() =>
        Campaign.RunMixed(Seeds, (problem, random) => FarShapeIsIdle(Trial.Of(problem), random));

    [Fact]
    public void One_more_site_never_costs_more() =>
        Campaign.RunMixed(Seeds, (problem, _) => MoreSitesCostNoMore(Trial.Of(problem)));

    /// <summary>Each seed takes one of the comparisons, so that a long campaign stays cheap.</summary>
    [Fact]
    public void A_mixed_problem_is_proved_and_its_answer_is_true() =>
        Campaign.RunMixed(5 * Seeds, (problem, random) =>
        {
            var trial = Trial.Of(problem);
            StepException.Guard("bound", problem, () => NoSiteIsBetter(trial, random));
            Action compare = random.Next(100) switch
            {
                < 50 => () => LimitsKeepDistances(problem, random),
                < 63 => () => FarShapeIsIdle(trial, random),
                < 65 when !trial.IsApproximate => () => MoreSitesCostNoMore(trial),
                _ => () => SimilarityKeepsOptimum(trial, random),
            };
            trial.MustBeProved();
            compare();
        });

    private static bool Attracts(Problem problem) => problem.Demand.All(d => d.Weight >= 0);

    /// <summary>The price of a site; null if it is in a barrier or out of reach.</summary>
    private static Evaluation? Price(Problem problem, Vec site)
    {
        try
        {
            return Solver.Evaluate(problem, [site], null, Check.Options);
        }
        catch (InputException)
        {
            return null;
        }
    }

    /// <summary>Tries sites all over the map and close to the answer.</summary>
    private static void NoSiteIsBetter(Trial trial, Random random)
    {
        var (problem, solution, draw) = (trial.Problem, trial.Solution, new MixedDraw(random));
        Vec best = solution.Sites is [var site] ? site.At : draw.Anywhere();
        Vec Close() => best + (Vec.Degrees(360 * random.NextDouble()) * Math.Pow(10, -3 * random.NextDouble()));

        // The twin's tolerance grows with the extent, and closes the cusps at circles on a very large map.
        bool isVast = problem.Demand.Any(d => ((Vec)d.At).Length > 1e5);
        if (trial.IsApproximate || trial.IsStranded || isVast)
        {
            Vec other = random.Next(2) == 0 ? draw.Anywhere() : Close();
            if (Price(problem, other) is { Value: { } value } price && IsComparable(price))
            {
                trial.MustNotExclude(value, $"evaluated, {other}");
            }

            return;
        }

        BruteForce twin = new(problem);
        var sites = Enumerable.Range(0, 6).SelectMany(_ => new[] { draw.Anywhere(), Close() });
        foreach (Vec other in sites.Concat(problem.Demand.Select(d => (Vec)d.At)))
        {
            // A site that no demand can reach is not allowed, although existing sites could do without it.
            if (twin.Value(other) is { } value && (problem.Existing.Count == 0 || IsReached(other)))
            {
                trial.MustNotExclude(value, $"for the twin, {other}");
            }
        }

        // With existing sites, demand may cross from one region to another, which the twin does not know.
        if (solution.Value is not null && (problem.Existing.Count == 0 || twin.Distances(best).All(double.IsFinite)))
        {
            StepException.Guard("twin", problem, () => Check.TwinAgrees(problem, twin, solution));
        }

        // Dropped points cost nothing, and a given site may leave more of them to drop.
        bool IsComparable(Evaluation price) => !Trial.Forbids(price.Warnings)
            && (solution.Value is null || price.Trips.Zip(solution.Trips).All(HaveOneFate));

        static bool HaveOneFate((Trip First, Trip Second) trips) =>
            trips.First.Distance.HasValue == trips.Second.Distance.HasValue;

        bool IsReached(Vec at) => twin.Distances(at).Any(double.IsFinite);
    }

    private static void LimitsKeepDistances(Problem problem, Random random)
    {
        MixedDraw draw = new(random);
        Problem limited = draw.Limited(problem with { Existing = [] });
        Problem free = limited with { Within = [], Forbidden = [] };
        StepException.Guard("limits", limited, () =>
        {
            for (int attempt = 0; attempt < 2; attempt++)
            {
                Vec site = draw.Anywhere() + new Vec(random.NextDouble(), random.NextDouble());
                if (Price(free, site) is not { } expected)
                {
                    continue;
                }

                // If the heaviest region allows no site, stranded points go to another one.
                var actual = Price(limited, site);
                bool isStranded = Trial.Strands(expected.Warnings);
                Assert.True(actual is not null || isStranded, $"{site} is refused only with the limits.");
                foreach (var (without, with) in expected.Trips.Zip(actual?.Trips ?? []))
                {
                    Check.Equal(without.Distance ?? -1, with.Distance ?? -1, $"With limits, a distance to {site}");
                }
            }
        });
    }

    /// <summary>
    /// Problems whose trips may come near the shape are left out: a repelled site, or distant demand.
    /// </summary>
    private static void FarShapeIsIdle(Trial trial, Random random)
    {
        Problem problem = trial.Problem;
        bool staysNear = Attracts(problem) || problem.Within.Count > 0;
        if (!staysNear || problem.Demand.Any(d => ((Vec)d.At).Length > 500))
        {
            return;
        }

        Shape stray = new MixedDraw(random).Stray();
        Problem wider = stray is Circle or Outline { Geometry.Area: > 0 } && random.Next(3) == 0
            ? problem with { Forbidden = [.. problem.Forbidden, stray] }
            : problem with { Barriers = [.. problem.Barriers, stray] };
        var changed = Trial.Of(wider);
        StepException.Guard("far", wider, () => changed.MustAgree(trial));
        changed.MustBeProved("far-unproved");
    }

    private static void MoreSitesCostNoMore(Trial trial)
    {
        // Dropped points cost nothing, and more sites may leave fewer to drop.
        Problem problem = trial.Problem;
        if (!Attracts(problem) || problem.Stranded == Stranded.Drop || trial.Solution.Value is null)
        {
            return;
        }

        StepException.Guard("more", problem with { Facilities = 2 }, () =>
        {
            var range = Solver.SolveRange(problem, 1, 3, Check.Options);
            Campaign.Reach();
            foreach (var (fewer, more) in range.Zip(range.Skip(1)))
            {
                Assert.True(
                    more.Value <= fewer.Value || Check.Close(fewer.Value ?? double.NaN, more.Value),
                    $"{more.Sites.Count} sites cost {more.Value}, and one fewer costs {fewer.Value}.");
            }
        });
    }

    private static void SimilarityKeepsOptimum(Trial trial, Random random)
    {
        var change = new MixedDraw(random).Change(trial.Metrics.All(m => m.P == 2 || m.Corners.Count > 0));
        var changed = Trial.Of(change.Apply(trial.Problem));
        if (!trial.IsApproximate && !trial.IsStranded && !HasTangentLimit(trial.Problem))
        {
            StepException.Guard("moved", changed.Problem, () => changed.MustAgree(trial, change.Scale));
        }

        changed.MustBeProved("moved-unproved");
    }

    /// <summary>Whether a circle is tangent to another shape, and one of the two limits the site.</summary>
    /// <remarks>
    /// Rounding by e then moves the end of the allowed set by the square root of e, and the optimum too.
    /// </remarks>
    private static bool HasTangentLimit(Problem problem)
    {
        Figure[] limits = Figure.Of([.. problem.Within, .. problem.Forbidden]);
        Figure[] all = [.. limits, .. Figure.Of([.. problem.Barriers, .. problem.Enclosure])];
        return limits.Any(a => all.Any(b => a != b && (Touches(a, b) || Touches(b, a))));

        static bool Touches(Figure round, Figure other) =>
            round.Disc is { } disc && Gaps(disc, other).Any(gap => Check.Close(disc.Radius, gap));

        static IEnumerable<double> Gaps(Circle disc, Figure other) => other.Disc is { } second
            ? [other.To(disc.Center), ((Vec)disc.Center).To(second.Center) + second.Radius]
            : other.Segments.Select(segment => Math.Abs(segment.Offset(disc.Center)));
    }
}
