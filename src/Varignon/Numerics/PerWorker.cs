namespace Varignon.Numerics;

/// <summary>Scratch space for each worker, made when first used.</summary>
internal sealed class PerWorker<T>(Workers workers, Func<T> make)
    where T : class
{
    private readonly T?[] items = new T?[workers.Count];

    public T this[int worker] => items[worker] ??= make();
}
