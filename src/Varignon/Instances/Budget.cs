using System.Diagnostics;
using Varignon.Numerics;

namespace Varignon.Instances;

/// <summary>The threads and the time that a search may use, and who is told how it goes.</summary>
internal sealed record Budget(Workers Workers, Func<bool> IsSpent, IProgress<SolveProgress>? Progress = null)
{
    /// <summary>The work, in steps of about a nanosecond, after which a proof for several sites gives up.</summary>
    public const long UsualWork = 20_000_000_000;

    /// <summary>More work than any run can do, and small enough to multiply.</summary>
    private const long EndlessWork = long.MaxValue / 64;

    /// <summary>The work after which this search gives up. With a time limit it uses the time.</summary>
    public long MostWork { get; init; } = UsualWork;

    /// <summary>Whether a time limit ends the search, and not its work.</summary>
    public bool UsesTime => MostWork > UsualWork;

    public IntegerSolver? IntegerSolver { get; init; }

    public SearchLimits Limits { get; init; } = SearchLimits.Usual;

    public CancellationToken Cancellation { get; init; }

    /// <summary>Why the budget is spent; null while it is not.</summary>
    public StopReason? Reason => Cancellation.IsCancellationRequested ? StopReason.Cancelled
        : IsSpent() ? StopReason.Time
        : null;

    /// <summary>Starts the clock.</summary>
    public static Budget Of(SolveOptions? options, CancellationToken cancellation)
    {
        long started = Stopwatch.GetTimestamp();
        CancellationToken abort = options?.Abort ?? default;
        abort.ThrowIfCancellationRequested();
        bool IsSpent()
        {
            abort.ThrowIfCancellationRequested();
            return cancellation.IsCancellationRequested || Stopwatch.GetElapsedTime(started) >= options?.TimeLimit;
        }

        return new(new(options?.Threads ?? Environment.ProcessorCount, abort), IsSpent, options?.Progress)
        {
            Cancellation = cancellation,
            IntegerSolver = options?.IntegerSolver,
            MostWork = options?.TimeLimit is null ? UsualWork : EndlessWork,
        };
    }
}

/// <summary>The sizes that keep a search within memory.</summary>
/// <param name="MostSights">Triangles are searched in batches that have no more sights than this.</param>
/// <param name="MostDistances">Nor more entries in their distance tables.</param>
/// <param name="MostWaiting">A search gives up when more cells are waiting.</param>
/// <param name="MostCells">It also gives up when it has made more cells.</param>
internal sealed record SearchLimits(long MostSights, long MostDistances, int MostWaiting, int MostCells)
{
    /// <summary>About 400 MB of sights and 700 MB of distances; in proportion less with under 3 GB of memory.</summary>
    public static SearchLimits Usual { get; } = Within(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes);

    private static SearchLimits Within(long bytes)
    {
        double share = bytes > 0 ? Math.Min(1, bytes / 3e9) : 1;
        return new((long)(share * 6_000_000), (long)(share * 88_000_000), 1_000_000, 6_000_000);
    }
}
