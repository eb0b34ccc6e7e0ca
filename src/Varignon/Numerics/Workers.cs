using System.Runtime.ExceptionServices;

namespace Varignon.Numerics;

/// <summary>Spreads independent jobs over threads.</summary>
/// <remarks>Callers store results by job number, so the thread count never shows in them.</remarks>
internal sealed class Workers(int threads, CancellationToken abort = default)
{
    /// <summary>More threads than this only cost scratch space.</summary>
    private const int MostThreadsPerProcessor = 4;

    public static Workers One { get; } = new(1);

    public int Count { get; } = Math.Min(threads, MostThreadsPerProcessor * Environment.ProcessorCount);

    /// <summary>When this fires, the next job throws <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Abort => abort;

    /// <summary>One thread, which is aborted as these are.</summary>
    public Workers Alone => Count == 1 ? this : new(1, abort);

    /// <summary>Runs <paramref name="job"/>(number, worker) for each number below <paramref name="jobs"/>.</summary>
    public void For(int jobs, Action<int, int> job)
    {
        int lastTaken = -1;
        int threadCount = Math.Min(Count, jobs);
        ExceptionDispatchInfo? failure = null;
        void Work(int worker)
        {
            try
            {
                while (failure is null)
                {
                    int number = Interlocked.Increment(ref lastTaken);
                    if (number >= jobs)
                    {
                        break;
                    }

                    abort.ThrowIfCancellationRequested();
                    job(number, worker);
                }
            }
            catch (Exception fault) when (threadCount > 1)
            {
                failure = ExceptionDispatchInfo.Capture(fault);
            }
        }

        var others = new Task[Math.Max(0, threadCount - 1)];
        for (int k = 0; k < others.Length; k++)
        {
            int worker = k + 1;
            others[k] = Task.Run(() => Work(worker));
        }

        Work(0);
        Task.WaitAll(others);
        failure?.Throw();
    }

    /// <summary>Runs <paramref name="job"/>(from, to, worker) on consecutive ranges of a fixed size.</summary>
    /// <returns>Their results, in order.</returns>
    public T[] Ranges<T>(int count, int size, Func<int, int, int, T> job)
    {
        var results = new T[(count + size - 1) / size];
        For(results.Length, (k, worker) => results[k] = job(k * size, Math.Min(count, (k + 1) * size), worker));
        return results;
    }
}
