namespace Varignon.Web.Pictures;

/// <summary>Tells which demand points an answer leaves out of reach.</summary>
internal sealed class Coverage(Answer answer)
{
    /// <summary>A trip may exceed the range by this share, as <see cref="Problem.Range"/> says.</summary>
    private const double RangeTolerance = 1e-9;

    /// <summary>Shares are shown in tenths of a percent.</summary>
    private const double Steps = 1000;

    /// <summary>So many steps are rounding, which must not turn 95% into 94.9%.</summary>
    private const double StepRounding = 1e-9;

    private readonly Problem problem = answer.Scenario.Problem;

    /// <summary>The share of the weight that is within the range; null without one.</summary>
    public double? Share => answer.Solution is { } solution ? solution.Covered : answer.Evaluation!.Covered;

    /// <summary>The weight that the share is of.</summary>
    public double Weight => Points.Where(k => !IsDropped(k)).Sum(k => Math.Max(0, problem.Demand[k].Weight));

    public IEnumerable<Demand> OutOfReach => Points.Where(IsOutOfReach).Select(k => problem.Demand[k]);

    private IEnumerable<int> Points => Enumerable.Range(0, answer.Trips.Count);

    /// <summary>Whether the objective counts what is within the range, and no travel.</summary>
    public static bool IsAim(Problem problem) => problem.Objective is Objective.Cover or Objective.Fewest;

    /// <summary>A share rounded down, so that 100% means all.</summary>
    public static string AtLeast(double share) => Percent(Math.Floor((Steps * share) + StepRounding));

    /// <summary>A share rounded up, so that it stays an upper bound.</summary>
    public static string AtMost(double share) => Percent(Math.Ceiling((Steps * share) - StepRounding));

    /// <summary>The most that any sites can cover, if they must leave so much weight out of reach.</summary>
    public double MostCovered(double bound) => Weight is > 0 and var all ? Math.Min(1, 1 - (bound / all)) : 1;

    /// <summary>A point that reaches no site has no trip either, but it still counts.</summary>
    public bool IsDropped(int point) => answer.Trips[point].Distance is null
        && problem.Stranded == Stranded.Drop
        && answer.Sites.Count + problem.Existing.Count > 0;

    public bool IsOutOfReach(int point) => problem.Range is { } range
        && problem.Demand[point].Weight >= 0
        && !IsDropped(point)
        && !(answer.Trips[point].Distance <= range * (1 + RangeTolerance));

    /// <summary>Whether a point counts as its site's. Under coverage, one that is out of reach does not.</summary>
    public bool IsServed(int point) => answer.Trips[point].Site is not null && !(IsAim(problem) && IsOutOfReach(point));

    private static string Percent(double steps) => $"{100 * steps / Steps:0.#}%";
}
