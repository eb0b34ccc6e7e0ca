using System.Runtime.ExceptionServices;

namespace Varignon.Numerics;

/// <summary>Spreads independent jobs over threads. Callers store results by job number, so the thread count never shows in them.</summary>
internal sealed class Workers(int threads)
{
    public static Workers One { get; } = new(1);

    public int Count { get; } = Math.Min(threads, 4 * Environment.ProcessorCount);

    /// <summary>Runs <paramref name="job"/>(number, worker) for each number below <paramref name="jobs"/>.</summary>
    public void For(int jobs, Action<int, int> job)
    {
        int next = -1, team = Math.Min(Count, jobs);
        ExceptionDispatchInfo? failure = null;
        void Work(int worker)
        {
            try
            {
                for (int number; failure is null && (number = Interlocked.Increment(ref next)) < jobs;)
                {
                    job(number, worker);
                }
            }
            catch (Exception fault) when (team > 1)
            {
                failure = ExceptionDispatchInfo.Capture(fault);
            }
        }

        var others = new Task[Math.Max(0, team - 1)];
        for (int k = 0; k < others.Length; k++)
        {
            int worker = k + 1;
            others[k] = Task.Run(() => Work(worker));
        }

        Work(0);
        Task.WaitAll(others);
        failure?.Throw();
    }

    /// <summary>Runs <paramref name="job"/>(from, to, worker) on consecutive ranges of a fixed size, and returns their results in order.</summary>
    public T[] Ranges<T>(int count, int size, Func<int, int, int, T> job)
    {
        var results = new T[(count + size - 1) / size];
        For(results.Length, (k, worker) => results[k] = job(k * size, Math.Min(count, (k + 1) * size), worker));
        return results;
    }
}

/// <summary>Scratch space for each worker, made when first used.</summary>
internal sealed class PerWorker<T>(Workers workers, Func<T> make)
    where T : class
{
    private readonly T?[] items = new T?[workers.Count];

    public T this[int worker] => items[worker] ??= make();
}
