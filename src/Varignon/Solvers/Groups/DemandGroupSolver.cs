using Varignon.Instances;

namespace Varignon.Solvers.Groups;

/// <summary>One independent problem for each group of demand. The groups share their frame and graphs.</summary>
internal static class DemandGroupSolver
{
    public static GroupSolution[] Solve(Problem problem, IReadOnlyList<string> keys, Budget budget, bool localOptima)
    {
        InstanceBuilder whole = new(problem, budget.Workers);
        IGrouping<string, int>[] groups =
            [.. Enumerable.Range(0, keys.Count).GroupBy(point => keys[point], StringComparer.Ordinal)];
        var solved = new GroupSolution[groups.Length];
        var faults = new InputException?[groups.Length];

        // The threads go to the groups if there are groups enough, and otherwise to each search in turn.
        bool sideBySide = groups.Length >= budget.Workers.Count;
        Budget each = sideBySide ? budget with { Workers = budget.Workers.Alone } : budget;
        (sideBySide ? budget.Workers : budget.Workers.Alone).For(groups.Length, (k, _) =>
        {
            try
            {
                solved[k] = SolveGroup(whole, groups[k].Key, [.. groups[k]], each, localOptima);
            }
            catch (InputException fault)
            {
                faults[k] = new($"In the group \"{groups[k].Key}\": {fault.Message}", fault);
            }
        });
        return Array.Find(faults, fault => fault is not null) is { } first ? throw first : solved;
    }

    private static GroupSolution SolveGroup(
        InstanceBuilder whole, string key, int[] points, Budget budget, bool localOptima)
    {
        Problem problem = whole.Problem;
        Problem part = problem with
        {
            Demand = Array.ConvertAll(points, point => problem.Demand[point]),
            Criteria = [.. problem.Criteria.Select(Narrow)],
        };
        return new(key, points, part, SolverTable.Solve(part, Build, budget, localOptima));

        Criterion Narrow(Criterion c) => new(points.Select(point => c.Weights[point]), c.Objective, c.Metric, c.Name);

        InstanceBuilder Build() => whole.Shapes.IsEmpty
            ? new(part, budget.Workers)
            : new(part with { Demand = Array.ConvertAll(points, Named) }, budget.Workers, whole);

        // Warnings call a point without a name by its index, which must be that in the whole demand.
        Demand Named(int point) => problem.Demand[point].OrNamed($"demand[{point}]");
    }
}
