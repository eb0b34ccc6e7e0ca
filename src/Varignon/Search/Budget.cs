using System.Diagnostics;

namespace Varignon.Search;

/// <summary>The threads and the time that a search may use, and who is told how it goes.</summary>
internal sealed record Budget(Workers Workers, Func<bool> IsSpent, IProgress<SolveProgress>? Progress = null)
{
    /// <summary>Starts the clock.</summary>
    public static Budget Of(SolveOptions? options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        return new(
            new(options?.Threads ?? Environment.ProcessorCount),
            () => cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(started) >= options?.TimeLimit,
            options?.Progress);
    }
}
