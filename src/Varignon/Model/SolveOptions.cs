namespace Varignon;

/// <summary>How to run a search. Only the time limit and the integer solver can change its result.</summary>
public sealed record SolveOptions
{
    /// <summary>When to stop and return the best site so far.</summary>
    /// <remarks>Preparing the barriers and finding a first site go on regardless: see <see cref="Abort"/>.</remarks>
    public TimeSpan? TimeLimit
    {
        get;
        init => field = value < TimeSpan.Zero
            ? throw new InputException("The time limit is negative. Give zero or more seconds.")
            : value;
    }

    /// <summary>How many threads to use; one for each processor unless set.</summary>
    public int Threads
    {
        get;
        init => field = value >= 1 ? value : throw new InputException($"threads is {value}. Give 1 or more.");
    } = Environment.ProcessorCount;

    /// <summary>Whether to list every local optimum. It needs polyhedral metrics and straight barriers.</summary>
    public bool LocalOptima { get; init; }

    /// <summary>Closes gaps that the engine's own bounds leave with several sites; null for none.</summary>
    public IntegerSolver? IntegerSolver { get; init; }

    /// <summary>Told of the search's state after each round.</summary>
    public IProgress<SolveProgress>? Progress { get; init; }

    /// <summary>Ends a call at any stage, preparation too, with an <see cref="OperationCanceledException"/>.</summary>
    /// <remarks>The token that a search takes as an argument is gentler: it gives the best site so far.</remarks>
    public CancellationToken Abort { get; init; }
}

/// <summary>The state of a running search.</summary>
/// <param name="Value">The best value so far, if there is one.</param>
/// <param name="Bound">The lower bound proved so far, if there is one.</param>
/// <param name="Gap">The relative gap still open, if it is known.</param>
public readonly record struct SolveProgress(double? Value, double? Bound, double? Gap);
