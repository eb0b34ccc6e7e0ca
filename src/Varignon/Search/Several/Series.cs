using System.Diagnostics;

namespace Varignon.Search.Several;

/// <summary>One problem for a range of counts. Each count builds on the sites of the one before.</summary>
internal static class Series
{
    public static List<Solution> Solve(Problem problem, int fewest, int most, SolveOptions options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        SeveralSites.RefuseUnsupported(problem, options.LocalOptima, most);
        Setup whole = new(problem, new(options.Threads));
        List<Solution> solutions = [];
        (Planner? planner, Plan? plan) = (null, null);
        for (int count = fewest; count <= most; count++)
        {
            TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(started);
            Budget budget = Budget.Of(options with { TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left / (most - count + 1) }, cancellation);
            Setup setup = new(problem with { Facilities = count }, budget.Workers, whole);
            Planner own = planner is { Territory.HasSitesEnough: true } ? planner : Planner.For(setup, count, most, budget.Workers);
            Solution solution;
            if (count == 1 && problem.Existing.Count == 0 && !own.Territory.HasCrossings)
            {
                solution = SingleSite.Solve(setup, budget, localOptima: false);
                (planner, plan) = (own, solution.Sites is [var site] ? own.Price([own.Territory.Instance.Frame.ToLocal(site.At)], budget.Workers) : null);
                plan = plan is { Value: < double.PositiveInfinity } ? plan : null;
            }
            else if (planner is not null && planner.Territory.Stays.SequenceEqual(own.Territory.Stays))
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
                        Warnings = [.. solution.Warnings, FormattableString.Invariant($"With {count} sites the demand that is cut off could be served where it is, at a cost of {spread.Value:G7}. That is more than fewer sites cost, so it stays stranded here. Solve for {count} alone to serve it.")],
                    };
                }
                else
                {
                    (solution, planner, plan) = (spread, own, next);
                }
            }

            solutions.Add(setup.Timed(solution));
        }

        return solutions;
    }
}
