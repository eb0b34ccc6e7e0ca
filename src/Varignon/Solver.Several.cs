using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Solvers.Sets;
using Varignon.Solvers.Several;

namespace Varignon;

public static partial class Solver
{
    /// <summary>Solves for each number of new sites in a range, on barriers that are prepared once. No count costs more than the one before.</summary>
    /// <param name="problem">The problem. Its <see cref="Problem.Facilities"/> is ignored.</param>
    /// <param name="fewest">The first count, from 1.</param>
    /// <param name="most">The last count.</param>
    /// <param name="options">The time limit is for all counts together.</param>
    /// <param name="cancellation">Cancelling gives each remaining count its first sites.</param>
    /// <returns>One solution for each count, in rising order.</returns>
    /// <exception cref="InputException">The problem or the range is wrong, or the problem does not go with several sites.</exception>
    public static IReadOnlyList<Solution> SolveRange(Problem problem, int fewest, int most, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        const int MostCounts = 1000;
        if (fewest < 1 || most < fewest || most - fewest >= MostCounts)
        {
            throw new InputException($"facilities is {fewest}..{most}. Give a rising range of at most {MostCounts} counts that starts at 1 or more, such as 1..8.");
        }

        return most == 1 ? [Solve(problem with { Facilities = 1 }, options, cancellation)] : FacilityCountRange.Solve(problem, fewest, most, options ?? new(), cancellation);
    }

    /// <summary>Solves one independent problem for each group of demand, side by side, on barriers that are prepared once.</summary>
    /// <param name="problem">The problem. Everything but the demand holds for each group, existing sites too.</param>
    /// <param name="keys">For each demand point: its group. Keys are compared exactly.</param>
    /// <param name="options">The time limit is for all groups together. Progress is not reported.</param>
    /// <param name="cancellation">Cancelling gives each remaining group its first site.</param>
    /// <returns>The groups, in the order of their first points.</returns>
    /// <exception cref="InputException">There is not one key for each point, or a group's problem is wrong.</exception>
    public static IReadOnlyList<GroupSolution> SolveGroups(Problem problem, IReadOnlyList<string> keys, SolveOptions? options = null, CancellationToken cancellation = default)
    {
        if (keys.Count != problem.Demand.Count)
        {
            throw new InputException($"There are {keys.Count} group keys, but {problem.Demand.Count} demand points. Give one key for each.");
        }

        Budget budget = Budget.Of(options, cancellation) with { Progress = null };
        InstanceBuilder whole = new(problem, budget.Workers);
        IGrouping<string, int>[] groups = [.. Enumerable.Range(0, keys.Count).GroupBy(point => keys[point], StringComparer.Ordinal)];
        var (solved, faults) = (new GroupSolution[groups.Length], new InputException?[groups.Length]);
        var (outer, inner) = groups.Length >= budget.Workers.Count ? (budget.Workers, Workers.One) : (Workers.One, budget.Workers);
        outer.For(groups.Length, (k, _) =>
        {
            try
            {
                int[] points = [.. groups[k]];
                Problem part = problem with
                {
                    Demand = Array.ConvertAll(points, point => problem.Demand[point]),
                    Criteria = [.. problem.Criteria.Select(c => new Criterion(points.Select(point => c.Weights[point]), c.Objective, c.Metric, c.Name))],
                };

                // Warnings call a point without a name by its index, which must be that in the whole demand.
                InstanceBuilder Prepare() => whole.Shapes.IsEmpty ? new(part, inner) : new(part with { Demand = Array.ConvertAll(points, Named) }, inner, whole);
                solved[k] = new(groups[k].Key, points, part, Dispatch(part, Prepare, budget with { Workers = inner }, options is { LocalOptima: true }));
            }
            catch (InputException fault)
            {
                faults[k] = new($"In the group \"{groups[k].Key}\": {fault.Message}", fault);
            }
        });
        return Array.Find(faults, fault => fault is not null) is { } first ? throw first : solved;

        Demand Named(int point) => problem.Demand[point] is { Name: null } d ? new(d.At.X, d.At.Y, d.Weight, d.Addend, $"demand[{point}]", d.Metric) : problem.Demand[point];
    }
}

/// <summary>The answer for one group of demand.</summary>
public sealed class GroupSolution
{
    internal GroupSolution(string key, IReadOnlyList<int> points, Problem problem, Solution solution) => (Key, Points, Problem, Solution) = (key, points, problem, solution);

    /// <summary>What the group's points have in common.</summary>
    public string Key { get; }

    /// <summary>The indices of its points in the whole problem's demand, in rising order.</summary>
    public IReadOnlyList<int> Points { get; }

    /// <summary>The problem with only those points.</summary>
    public Problem Problem { get; }

    /// <summary>The answer to <see cref="Problem"/>. Its trips are in the order of <see cref="Points"/>.</summary>
    public Solution Solution { get; }
}
