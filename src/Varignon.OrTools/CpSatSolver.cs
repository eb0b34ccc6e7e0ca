using System.Runtime.CompilerServices;
using Google.OrTools.Sat;

namespace Varignon.OrTools;

/// <summary>The CP-SAT solver of OR-Tools, for <see cref="SolveOptions.IntegerSolver"/>.</summary>
/// <remarks>Its native code is loaded when a problem first needs it. Where that fails, it closes no gap.</remarks>
public sealed class CpSatSolver : IntegerSolver
{
    /// <summary>A unit of CP-SAT's deterministic time takes about two seconds on covering problems.</summary>
    private const double WorkPerUnit = 2e9;

    /// <summary>What handing over a coefficient costs, which CP-SAT does not count.</summary>
    private const long WorkPerCoefficient = 1000;
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    internal override BinaryResult Solve(BinaryProgram program, long work, Func<bool> mustStop)
    {
        try
        {
            return Run(program, work, mustStop);
        }
        catch (Exception fault) when (fault is DllNotFoundException or TypeInitializationException)
        {
            return new(null, long.MinValue, work);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static BinaryResult Run(BinaryProgram program, long work, Func<bool> mustStop)
    {
        // One worker and a deterministic limit make the result repeat. The caller handles Ctrl-C.
        string limit = FormattableString.Invariant($"max_deterministic_time:{work / WorkPerUnit:F6}");
        using SolveWrapper solver = new();
        solver.SetStringParameters($"num_workers:1 {limit} linearization_level:2 catch_sigint_signal:false");
        Timer watch = new(_ => StopIfAsked(), null, PollInterval, PollInterval);
        CpSolverResponse response;
        try
        {
            response = solver.Solve(ModelOf(program));
        }
        finally
        {
            // This waits for a running callback, which must not outlive the solver.
            watch.DisposeAsync().AsTask().Wait();
        }

        long coefficients = program.Rows.Sum(row => (long)row.Variables.Length);
        long spent = (long)(response.DeterministicTime * WorkPerUnit) + (WorkPerCoefficient * coefficients);
        bool[]? values = response.Status is CpSolverStatus.Optimal or CpSolverStatus.Feasible
            ? [.. response.Solution.Select(value => value == 1)]
            : null;
        return new(values, BoundOf(response), spent);

        void StopIfAsked()
        {
            try
            {
                if (mustStop())
                {
                    solver.StopSearch();
                }
            }
            catch (OperationCanceledException)
            {
                // The call is aborted. Its own thread notices that when it next asks.
                solver.StopSearch();
            }
        }
    }

    private static long BoundOf(CpSolverResponse response) => response.Status switch
    {
        CpSolverStatus.Infeasible => long.MaxValue,
        CpSolverStatus.ModelInvalid => throw new InvalidOperationException($"CP-SAT: {response.SolutionInfo}"),
        _ => (long)Math.Floor(response.BestObjectiveBound),
    };

    private static CpModelProto ModelOf(BinaryProgram program)
    {
        CpModelProto model = new() { Objective = new() };
        foreach (var (variable, cost) in program.Costs.Index())
        {
            model.Variables.Add(new IntegerVariableProto { Domain = { 0, 1 } });
            if (cost != 0)
            {
                model.Objective.Vars.Add(variable);
                model.Objective.Coeffs.Add(cost);
            }
        }

        BinaryRow cutoff = new([.. model.Objective.Vars], [.. model.Objective.Coeffs], long.MinValue, program.MostCost);
        foreach (BinaryRow row in program.Rows.Append(cutoff))
        {
            LinearConstraintProto linear = new()
            {
                Vars = { row.Variables },
                Coeffs = { row.Coefficients },
                Domain = { row.Least, row.Most },
            };
            model.Constraints.Add(new ConstraintProto { Linear = linear });
        }

        return model;
    }
}
