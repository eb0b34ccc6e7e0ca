using Varignon.Instances;
using Varignon.Solvers;
using Varignon.Solvers.Groups;
using Varignon.Solvers.Several;

namespace Varignon;

public static partial class Solver
{
    private const int MostCounts = 1000;

    /// <summary>Solves for each number of new sites in a range, on barriers that are prepared once.</summary>
    /// <param name="problem">The problem. Its <see cref="Problem.Facilities"/> is ignored.</param>
    /// <param name="fewest">The first count, from 1.</param>
    /// <param name="most">The last count.</param>
    /// <param name="options">The time limit is for all counts together.</param>
    /// <param name="cancellation">Cancelling gives each remaining count its first sites.</param>
    /// <returns>One solution for each count, in rising order. None costs more than the one before.</returns>
    /// <exception cref="InputException">The range or the problem is wrong, or allows only one site.</exception>
    public static IReadOnlyList<Solution> SolveRange(
        Problem problem, int fewest, int most, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        Require.NotNull(problem);
        if (fewest < 1 || most < fewest || most - fewest >= MostCounts)
        {
            throw new InputException(
                $"facilities is {fewest}..{most}. "
                + $"Give a rising range of at most {MostCounts} counts that starts at 1 or more, such as 1..8.");
        }

        SolverTable.Check(problem, most, options is { LocalOptima: true });
        return most == 1
            ? [Solve(problem with { Facilities = 1 }, options, cancellation)]
            : FacilityCountRange.Solve(problem, fewest, most, options ?? new(), cancellation);
    }

    /// <summary>Solves a problem for each group of demand, side by side, on barriers that are prepared once.</summary>
    /// <param name="problem">The problem. Everything but the demand holds for each group, existing sites too.</param>
    /// <param name="keys">For each demand point: its group. Keys are compared exactly.</param>
    /// <param name="options">The time limit is for all groups together. Progress is not reported.</param>
    /// <param name="cancellation">Cancelling gives each remaining group its first site.</param>
    /// <returns>The groups, in the order of their first points.</returns>
    /// <exception cref="InputException">There is not one key for each point, or a group's problem is wrong.</exception>
    public static IReadOnlyList<GroupSolution> SolveGroups(
        Problem problem,
        IReadOnlyList<string> keys,
        SolveOptions? options = null,
        CancellationToken cancellation = default)
    {
        Require.NotNull(problem);
        keys = Require.NoNulls(keys);
        if (keys.Count != problem.Demand.Count)
        {
            throw new InputException(
                $"There are {keys.Count} group keys, but {problem.Demand.Count} demand points. Give one key for each.");
        }

        Budget budget = Budget.Of(options, cancellation) with { Progress = null };
        return DemandGroupSolver.Solve(problem, keys, budget, options is { LocalOptima: true });
    }
}
