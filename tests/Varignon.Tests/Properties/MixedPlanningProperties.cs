using Varignon.Tests.Twin;
using Question = Varignon.Tests.Properties.PlanningProperties.Question;

namespace Varignon.Tests.Properties;

/// <summary>The planner's questions on problems for which the twin cannot try every partition.</summary>
public class MixedPlanningProperties
{
    /// <summary>The work of a proof, which need not end here. The most is about a third of a second.</summary>
    private static readonly long[] Efforts = [3_000_000, 30_000_000, 300_000_000];

    public static TheoryData<Question> Questions => PlanningProperties.Questions;

    /// <summary>The maps have clearances, round halls, distant points, and demand and sites in barriers.</summary>
    [Theory]
    [MemberData(nameof(Questions))]
    public void Evaluation_confirms_the_answer_and_no_other_sites_refute_it(Question question) =>
        Campaign.RunMixed(10, (map, random) =>
        {
            var problem = Ask(question, map, random);
            PlanCheck.Guard(problem, () =>
            {
                if (Unless(IsExpected, () => Solve(problem, random)) is { } solution)
                {
                    Confirm(problem, solution, random);
                }
            });
        });

    /// <summary>With over a hundred points, a proof looks only so far from each.</summary>
    [Theory]
    [InlineData(Question.Median)]
    [InlineData(Question.Center)]
    [InlineData(Question.Cover)]
    [InlineData(Question.Fewest)]
    [InlineData(Question.SiteCosts)]
    public void With_many_points_no_choice_of_candidates_refutes_a_bound(Question question) =>
        Campaign.Run(new() { Demand = 130, Barriers = 3, Size = 12 }, 2, (map, random) =>
        {
            PlanDraw draw = new(random);
            var problem = draw.WithCandidates(map, count: 10);
            problem = PlanningProperties.Ask(question, problem, draw, mayTouch: false);
            PlanCheck.Guard(problem, () =>
            {
                double optimum = BestChoice(problem);
                var chosen = Solver.Solve(problem, PlanCheck.Options(random));
                Assert.NotEqual(Status.Feasible, chosen.Status);
                Holds(problem, chosen);
                Assert.True(Check.IsAtMost(optimum, chosen.Value ?? optimum), $"The optimum is {optimum}.");
                if (problem.Candidates.All(candidate => candidate.Cost is null))
                {
                    Holds(problem with { Candidates = [] }, Solve(problem with { Candidates = [] }, random));
                }

                void Holds(Problem solved, Solution solution)
                {
                    PlanCheck.DoesNotExclude(solution, optimum, "the best choice of candidates");
                    Confirm(solved, solution, random);
                }
            });
        });

    private static Solution Solve(Problem problem, Random random) =>
        PlanCheck.Solve(problem, PlanCheck.Options(random), Efforts[random.Next(Efforts.Length)]);

    /// <summary>Whether an error is that of the rule that refuses stranded demand, or of a search cut short.</summary>
    private static bool IsExpected(InputException fault) =>
        fault.Message.Contains("set stranded to", StringComparison.Ordinal) || PlanCheck.FoundNone(fault);

    private static T? Unless<T>(Predicate<InputException> isExpected, Func<T> call)
        where T : class
    {
        try
        {
            return call();
        }
        catch (InputException fault) when (isExpected(fault))
        {
            return null;
        }
    }

    private static Problem Ask(Question question, Problem map, Random random)
    {
        PlanDraw draw = new(random);
        MixedDraw places = new(random);
        Position[] Places(int count) => [.. Enumerable.Range(0, count).Select(_ => (Position)places.Anywhere())];
        Demand[] more = [.. Places(random.Next(3)).Select(at => new Demand(at.X, at.Y, random.Next(4)))];
        var (x, y) = (random.Next(6), random.Next(6));
        var pen = Shape.Parse($"LINESTRING ({x} {y}, {x + 3} {y}, {x + 3} {y + 3}, {x} {y + 3}, {x} {y})");
        var problem = map with
        {
            Demand = [.. map.Demand.Select(d => PlanDraw.Weighted(d, Math.Abs(d.Weight), d.Addend)), .. more],
            Barriers = draw.Chance(0.3) ? [.. map.Barriers, pen] : map.Barriers,
            Existing = Places(draw.Pick(0, 0, 1, 2)),
            Candidates = [.. Places(draw.Pick(0, 0, 4, 7)).Select(at => new Candidate(at))],
            Stranded = draw.Pick(Stranded.Move, Stranded.Move, Stranded.Serve, Stranded.Drop, Stranded.Error),
        };
        return PlanningProperties.Ask(question, problem, draw, mayTouch: false);
    }

    private static void Confirm(Problem problem, Solution solution, Random random)
    {
        const int Rivals = 3;
        PlanCheck.DoesNotExclude(solution, double.PositiveInfinity, "no choice");
        if (solution.Status == Status.Infeasible)
        {
            return;
        }

        PlanCheck.TripsAgree(problem, solution);
        PlanCheck.EvaluationAgrees(problem, solution);
        Position[] places = problem.Candidates.Count > 0
            ? [.. problem.Candidates.Select(candidate => candidate.At)]
            : [.. problem.Demand.Select(point => point.At)];
        for (int rival = 0; rival < Rivals && solution.Sites.Count > 0; rival++)
        {
            List<Position> sites = [.. solution.Sites.Select(site => site.At)];
            sites.RemoveAt(random.Next(sites.Count));
            Position[] unused = [.. places.Except(sites)];
            random.Shuffle(unused);
            sites.AddRange(unused.Take(problem.ChoosesCount ? random.Next(3) : 1));
            bool hasCount = problem.ChoosesCount || sites.Count == solution.Sites.Count;
            var other = hasCount ? Unless(_ => true, () => Solver.Evaluate(problem, sites, null, Check.Options)) : null;
            if (other is not null && IsComparable(solution, other))
            {
                PlanCheck.DoesNotExclude(solution, other.Value!.Value, $"the value at {string.Join(' ', sites)}");
            }
        }
    }

    /// <summary>Whether other sites are allowed, and leave the demand where it is for the solution.</summary>
    private static bool IsComparable(Solution solution, Evaluation other) =>
        !other.Notices.Any(notice => notice.Code is "site-not-allowed" or "share-missed" or "site-unused")
        && !other.Trips.Any(trip => trip.IsCutOff)
        && other.Trips.Select(Start).SequenceEqual(solution.Trips.Select(Start));

    private static Position? Start(Trip trip) => trip.Distance is null && !trip.IsCutOff ? null : trip.From;

    /// <summary>The least value over all choices of candidates and their sides, by the twin's distances.</summary>
    private static double BestChoice(Problem problem)
    {
        SiteDistances twin = new(problem with { Stranded = Stranded.Serve });
        List<(int Count, double Cost, double[] Nearest)> choices =
            [(0, 0, [.. problem.Demand.Select(_ => double.PositiveInfinity)])];
        foreach (var candidate in problem.Candidates.Where(candidate => twin.Twin.Permits(candidate.At)))
        {
            double cost = candidate.Cost ?? problem.SiteCost ?? 0;
            double[][] sides = twin.To(candidate.At);
            var longer =
                from choice in choices
                from side in sides
                select (choice.Count + 1, choice.Cost + cost, choice.Nearest.Zip(side, Math.Min).ToArray());
            choices = [.. choices, .. longer];
        }

        return choices.Where(choice => problem.ChoosesCount || choice.Count == problem.Facilities)
            .Select(choice => choice.Cost + Value(problem, choice.Count, choice.Nearest))
            .Append(double.PositiveInfinity)
            .Min();
    }

    private static double Value(Problem problem, int sites, double[] nearest)
    {
        var terms = problem.Demand.Zip(nearest, (point, distance) => (point.Weight * distance) + point.Addend);
        double missed = problem.Demand.Where((_, k) => !(nearest[k] <= problem.Range * (1 + 1e-9))).Sum(d => d.Weight);
        double mostMissed = (1 - problem.Share + 1e-13) * problem.Demand.Sum(point => point.Weight);
        return problem.Objective switch
        {
            Objective.Median => terms.Sum(),
            Objective.Center => terms.Max(),
            Objective.Cover => missed,
            _ => missed <= mostMissed ? sites : double.PositiveInfinity,
        };
    }
}
