using System.Runtime.CompilerServices;

namespace Varignon.Numerics;

/// <summary>The queue of Dijkstra's algorithm: nodes waiting to be scanned, in buckets by distance.</summary>
/// <remarks>
/// The order only affects the time taken. A node is scanned again whenever it improves,
/// and rounded addition is monotone, so the distances end up the same in any order.
/// </remarks>
internal sealed class BucketQueue(int nodes)
{
    private const int LastBucket = 1 << 20;

    /// <summary>For each node: one more than the earliest bucket that it waits in, or 0.</summary>
    private readonly int[] waiting = new int[nodes];
    private (int Node, int Next)[] entries = new (int, int)[256];
    private (int First, int Last)[] buckets = new (int, int)[256];
    private int used, firstFree, current, furthest;
    private double start, scale;

    /// <summary>Prepares an empty queue for distances from <paramref name="least"/> upwards.</summary>
    public void Begin(double least, double step)
    {
        start = least;
        scale = 1 / step;
        used = firstFree = current = furthest = 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int node, double distance)
    {
        double slot = (distance - start) * scale;
        int bucket = Math.Max(current, slot < LastBucket ? double.ConvertToIntegerNative<int>(slot) : LastBucket);

        // Unsigned, so that a node that waits nowhere counts as waiting last.
        if ((uint)(waiting[node] - 1) > (uint)bucket)
        {
            Append(node, bucket);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool TryTake(out int node)
    {
        while (current <= furthest)
        {
            int entry = buckets[current].First;
            if (entry == 0)
            {
                current++;
                continue;
            }

            (node, buckets[current].First) = entries[entry];
            entries[entry].Next = firstFree;
            firstFree = entry;
            if (waiting[node] == current + 1)
            {
                waiting[node] = 0;
                return true;
            }
        }

        node = -1;
        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(int node, int bucket)
    {
        if (bucket >= buckets.Length || used + 1 >= entries.Length)
        {
            Grow(bucket);
        }

        int entry = firstFree > 0 ? firstFree : ++used;
        firstFree = firstFree > 0 ? entries[firstFree].Next : 0;
        waiting[node] = bucket + 1;
        entries[entry] = (node, 0);
        furthest = Math.Max(furthest, bucket);
        ref (int First, int Last) ends = ref buckets[bucket];
        if (ends.First == 0)
        {
            ends.First = entry;
        }
        else
        {
            entries[ends.Last].Next = entry;
        }

        ends.Last = entry;
    }

    private void Grow(int bucket)
    {
        Array.Resize(ref buckets, bucket >= buckets.Length ? 2 * bucket : buckets.Length);
        Array.Resize(ref entries, used + 1 >= entries.Length ? 2 * entries.Length : entries.Length);
    }
}
