namespace Varignon;

/// <summary>The answer for one group of demand.</summary>
public sealed class GroupSolution
{
    internal GroupSolution(string key, IReadOnlyList<int> points, Problem problem, Solution solution) =>
        (Key, Points, Problem, Solution) = (key, points, problem, solution);

    /// <summary>What the group's points have in common.</summary>
    public string Key { get; }

    /// <summary>The indices of its points in the whole problem's demand, in rising order.</summary>
    public IReadOnlyList<int> Points { get; }

    /// <summary>The problem with only those points.</summary>
    public Problem Problem { get; }

    /// <summary>The answer to <see cref="Problem"/>. Its trips are in the order of <see cref="Points"/>.</summary>
    public Solution Solution { get; }
}
