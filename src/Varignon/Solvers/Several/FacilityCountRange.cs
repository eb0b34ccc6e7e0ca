using System.Diagnostics;
using Varignon.Instances;

namespace Varignon.Solvers.Several;

/// <summary>One problem for a range of counts. Each count builds on the sites of the one before.</summary>
internal static class FacilityCountRange
{
    public static List<Solution> Solve(Problem problem, int fewest, int most, SolveOptions options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        InstanceBuilder whole = new(problem, new(options.Threads, options.Abort));
        List<Solution> solutions = [];
        (MultiFacilitySolver? planner, EvaluatedSites? plan) = (null, null);
        for (int count = fewest; count <= most; count++)
        {
            TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(started);
            Budget budget = Budget.Of(options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left / (most - count + 1) }, cancellation);
            InstanceBuilder builder = new(problem with { Facilities = count }, budget.Workers, whole);
            MultiFacilitySolver own = planner is { Prepared.HasSitesEnough: true } ? planner : MultiFacilitySolver.For(builder, count, most, budget.Workers);
            Solution solution;
            if (count == 1 && problem.Existing.Count == 0 && !own.Prepared.HasCrossings)
            {
                solution = SolverTable.Solve(builder.Problem, () => builder, budget, localOptima: false);
                (planner, plan) = (own, solution.Sites is [var site] ? own.Evaluate([own.Prepared.Instance.Frame.ToLocal(site.At)], budget.Workers) : null);
                plan = plan is { Value: < double.PositiveInfinity } ? plan : null;
            }
            else if (planner is not null && planner.Prepared.Stays.SequenceEqual(own.Prepared.Stays))
            {
                (solution, plan) = planner.Solve(count, plan, budget);
            }
            else
            {
                // Now there are sites enough for the regions that are cut off. Spending them there can cost more than moving that demand did.
                var (spread, next) = own.Solve(count, null, budget);
                if (planner is not null && spread.Value > solutions[^1].Value)
                {
                    (solution, plan) = planner.Solve(count, plan, budget);
                    solution = solution with
                    {
                        Status = Status.Feasible,
                        Stopped = budget.Reason ?? StopReason.Effort,
                        Bound = null,
                        Gap = null,
                        Notices = [.. solution.Notices, new Notice(NoticeCodes.DemandKeptStranded, FormattableString.Invariant($"With {count} sites the demand that is cut off could be served where it is, at a cost of {spread.Value:G7}. That is more than fewer sites cost, so it stays stranded here. Solve for {count} alone to serve it."))],
                    };
                }
                else
                {
                    (solution, planner, plan) = (spread, own, next);
                }
            }

            solutions.Add(builder.Timed(solution));
        }

        return solutions;
    }
}
