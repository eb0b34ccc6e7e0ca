using System.Diagnostics;
using Varignon.Instances;
using static System.FormattableString;

namespace Varignon.Solvers.Several;

/// <summary>One problem for a range of counts. Each count builds on the sites of the one before.</summary>
internal sealed class FacilityCountRange
{
    private readonly int most;
    private MultiFacilitySolver? solver;
    private EvaluatedSites? plan;
    private Solution? previous;

    private FacilityCountRange(int most) => this.most = most;

    public static List<Solution> Solve(
        Problem problem, int fewest, int most, SolveOptions options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        InstanceBuilder whole = new(problem, new(options.Threads, options.Abort));
        FacilityCountRange range = new(most);
        List<Solution> solutions = [];
        for (int count = fewest; count <= most; count++)
        {
            TimeSpan? left = options.TimeLimit - Stopwatch.GetElapsedTime(started);
            TimeSpan? share = left < TimeSpan.Zero ? TimeSpan.Zero : left / (most - count + 1);
            Budget budget = Budget.Of(options with { TimeLimit = share }, cancellation);
            InstanceBuilder builder = new(problem with { Facilities = count }, budget.Workers, whole);
            Solution solution = range.previous = range.Next(builder, budget);
            solutions.Add(builder.Timed(solution with { Covered = CoverCost.ShareCovered(problem, solution.Trips) }));
        }

        return solutions;
    }

    private Solution Next(InstanceBuilder builder, Budget budget)
    {
        int count = builder.Problem.Facilities;
        MultiFacilitySolver own = solver is { Prepared.CutOff.HasSitesEnough: true }
            ? solver
            : MultiFacilitySolver.For(builder, count, most, budget.Workers);
        if (count == 1 && SolverTable.IsOneSite(builder.Problem) && !own.Prepared.HasCrossings)
        {
            return First(builder, own, budget);
        }

        Solution solution;
        if (solver is not null && solver.Prepared.CutOff.Stays.SequenceEqual(own.Prepared.CutOff.Stays))
        {
            (solution, plan) = solver.Solve(count, plan, budget);
            return solution;
        }

        // Now there are sites enough for the cut-off regions. Spending them there can cost more than before.
        var (everywhere, next) = own.Solve(count, null, budget);
        if (solver is null || !(everywhere.Value > previous!.Value))
        {
            (solver, plan) = (own, next);
            return everywhere;
        }

        (solution, plan) = solver.Solve(count, plan, budget);
        Notice kept = new(
            NoticeCodes.DemandKeptStranded,
            Invariant($"With {count} sites the demand that is cut off could be served where it is, ")
            + Invariant($"at a cost of {everywhere.Value:G7}. That is more than fewer sites cost, ")
            + Invariant($"so it stays stranded here. Solve for {count} alone to serve it."));
        return solution with { Notices = [.. solution.Notices, kept] };
    }

    /// <summary>One site alone is solved as it is outside a range, with its set of ties.</summary>
    private Solution First(InstanceBuilder builder, MultiFacilitySolver own, Budget budget)
    {
        Solution solution = SolverTable.Solve(builder.Problem, () => builder, budget, localOptima: false);
        solver = own;
        if (solution.Sites is [var site])
        {
            ChosenSite chosen = new(own.Prepared.Instance.Frame.ToLocal(site.At));
            EvaluatedSites evaluated = own.Evaluate([chosen], 1, budget.Workers);
            plan = double.IsFinite(evaluated.Value) ? evaluated : null;
        }

        return solution;
    }
}
