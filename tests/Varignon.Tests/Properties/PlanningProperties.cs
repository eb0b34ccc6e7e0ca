using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>Each of the planner's questions, against the twin's trial of every partition.</summary>
public class PlanningProperties
{
    public enum Question
    {
        Median,
        Center,
        Cover,
        Fewest,
        SiteCosts,
        Capacities,
        CapacitiesAndSiteCosts,
    }

    public static TheoryData<Question> Questions => [.. Enum.GetValues<Question>()];

    public static TheoryData<Question> QuestionsWithCount => [.. Enum.GetValues<Question>().Except([Question.Fewest])];

    [Theory]
    [MemberData(nameof(Questions))]
    public void No_partition_beats_the_sites_in_the_plane(Question question) => Run(12, (map, random) =>
    {
        var twin = PlanDraw.Unambiguous(() => Ask(question, map, random, amongCandidates: false), out var problem);
        PlanCheck.Guard(problem, () => IsSolved(problem, twin, random));
    });

    [Theory]
    [MemberData(nameof(Questions))]
    public void No_partition_beats_the_chosen_candidates(Question question) => Run(30, (map, random) =>
    {
        var twin = PlanDraw.Unambiguous(() => Ask(question, map, random, amongCandidates: true), out var problem);
        PlanCheck.Guard(problem, () => IsSolved(problem, twin, random));
    });

    [Theory]
    [MemberData(nameof(Questions))]
    public void A_search_that_ends_early_has_real_sites_and_a_true_bound(Question question) => Run(6, (map, random) =>
    {
        var twin = PlanDraw.Unambiguous(() => Ask(question, map, random, random.Next(2) == 0), out var problem);
        var options = PlanCheck.Options(random);
        long work = (long)Math.Pow(10, random.Next(3, 8));
        PlanCheck.Guard(problem, () =>
        {
            Holds(() => Solver.Solve(problem, options, new CancellationToken(true)));
            Holds(() => PlanCheck.Solve(problem, options, work));
        });

        // That no sites exist may take a search to prove.
        void Holds(Func<Solution> solve)
        {
            try
            {
                PlanCheck.Holds(problem, twin, solve());
            }
            catch (InputException fault) when (PlanCheck.FoundNone(fault))
            {
                Assert.Equal(double.PositiveInfinity, twin.Optimum(problem.ChoosesCount ? null : problem.Facilities));
            }
        }
    });

    [Theory]
    [MemberData(nameof(QuestionsWithCount))]
    public void No_partition_beats_any_count_of_a_range(Question question) => Run(4, (map, random) =>
    {
        const int Most = 3;
        bool amongCandidates = question >= Question.Capacities || random.Next(2) == 0;
        Problem Draw() => Ask(question, map, random, amongCandidates) with { Facilities = Most };
        var twin = PlanDraw.Unambiguous(Draw, out var problem);
        PlanCheck.Guard(problem, () =>
        {
            var range = Solver.SolveRange(problem, 1, Most, PlanCheck.Options(random));
            Assert.Equal(Most, range.Count);
            foreach (var (k, solution) in range.Index())
            {
                PlanCheck.IsBest(problem with { Facilities = k + 1 }, twin, solution);
            }
        });
    });

    [Theory]
    [MemberData(nameof(Questions))]
    public void No_partition_beats_the_sites_of_a_group(Question question) => Run(4, (map, random) =>
    {
        bool amongCandidates = question >= Question.Capacities || random.Next(2) == 0;
        var problem = Ask(question, map, random, amongCandidates);
        string[] keys = [.. problem.Demand.Select(_ => random.Next(2) == 0 ? "a" : "b")];
        PlanCheck.Guard(problem, () =>
        {
            foreach (var group in Solver.SolveGroups(problem, keys, PlanCheck.Options(random) with { Threads = 2 }))
            {
                var part = problem with { Demand = [.. problem.Demand.Where((_, point) => keys[point] == group.Key)] };
                Partitions twin = new(part);
                if (PlanDraw.IsKnown(part, twin))
                {
                    PlanCheck.IsBest(part, twin, group.Solution);
                }
            }
        });
    });

    [Theory]
    [MemberData(nameof(Questions))]
    public void The_number_of_threads_changes_nothing(Question question) => Run(4, (map, random) =>
    {
        var problem = Ask(question, map, random, random.Next(3) == 0);
        PlanCheck.Guard(problem, () => PlanCheck.ThreadsChangeNothing(problem, PlanCheck.Options(random)));
    });

    [Theory]
    [MemberData(nameof(Questions))]
    public void No_partition_beats_a_choice_among_many_candidates(Question question) => Run(3, (map, random) =>
    {
        PlanDraw draw = new(random);
        Problem Draw() => Ask(question, draw.WithCandidates(draw.Mixed(map), PlanDraw.ManyCandidates), draw, true);
        var twin = PlanDraw.Unambiguous(Draw, out var problem);
        PlanCheck.Guard(problem, () => IsSolved(problem, twin, random));
    });

    /// <summary>Gives a problem the objective, the count, the costs and the capacities that a question has.</summary>
    internal static Problem Ask(Question question, Problem problem, PlanDraw draw, bool mayTouch)
    {
        bool hasCosts = question is Question.SiteCosts or Question.CapacitiesAndSiteCosts;
        bool choosesCount = question == Question.Fewest || (hasCosts && draw.Chance(0.6));
        bool needsSeveral = problem.Candidates.Count == 0 && question is Question.Median or Question.Center;
        problem = choosesCount ? problem : draw.WithCount(problem, needsSeveral ? 2 : 1);
        problem = hasCosts ? draw.WithSiteCosts(problem) : problem;
        return question switch
        {
            Question.Median or Question.SiteCosts => problem with { Objective = Objective.Median },
            Question.Center => problem with { Objective = Objective.Center },
            Question.Cover => draw.WithCoverage(problem, Objective.Cover, mayTouch),
            Question.Fewest => draw.WithCoverage(problem, Objective.Fewest, mayTouch),
            _ => draw.WithCapacities(problem),
        };
    }

    private static Problem Ask(Question question, Problem map, Random random, bool amongCandidates)
    {
        PlanDraw draw = new(random);
        var problem = draw.Mixed(map);
        problem = amongCandidates ? draw.WithCandidates(problem, random.Next(3, 8)) : problem;
        return Ask(question, problem, draw, mayTouch: true);
    }

    private static void IsSolved(Problem problem, Partitions twin, Random random) =>
        PlanCheck.IsBest(problem, twin, PlanCheck.Solve(problem, PlanCheck.Options(random)));

    /// <summary>Half of the maps are on the grid. The others have circles or real coordinates.</summary>
    private static void Run(int seeds, Action<Problem, Random> property) => Campaign.Run(new(), seeds, (map, random) =>
    {
        string kind = new PlanDraw(random).Pick("grid", "grid", "circles", "real");
        property(kind == "grid" ? map : Check.Kind(kind).Draw(random.Next()), random);
    });
}
