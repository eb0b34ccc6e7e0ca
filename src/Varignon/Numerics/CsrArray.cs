using System.Runtime.InteropServices;

namespace Varignon.Numerics;

/// <summary>Compressed sparse rows: many short lists, one after another in one array.</summary>
internal sealed class CsrArray<T>(int[] first, T[] items)
{
    /// <summary>Where each row starts, and where the last ends.</summary>
    public int[] First { get; } = first;

    public T[] Items { get; } = items;

    public ReadOnlySpan<T> this[int row] => Items.AsSpan(First[row], First[row + 1] - First[row]);

    /// <summary>Joins consecutive batches of rows.</summary>
    public static CsrArray<T> Join(IReadOnlyList<Batch> batches)
    {
        long total = 0;
        int rows = 0;
        foreach (Batch batch in batches)
        {
            total += batch.Items.Count;
            rows += batch.Ends.Count;
        }

        if (total > Array.MaxLength)
        {
            throw new InputException(
                "The barriers have more lines of sight than can be held (two thousand million). "
                + "Simplify them, or merge demand points.");
        }

        var starts = new int[rows + 1];
        var all = new T[total];
        rows = 0;
        foreach (Batch batch in batches)
        {
            int offset = starts[rows];
            CollectionsMarshal.AsSpan(batch.Items).CopyTo(all.AsSpan(offset));
            foreach (int end in batch.Ends)
            {
                starts[++rows] = offset + end;
            }
        }

        return new(starts, all);
    }

    /// <summary>Sorts items into rows, keeping their order within each.</summary>
    public static CsrArray<T> Group(int rows, params List<(int Row, T Item)>[] lists)
    {
        var starts = new int[rows + 2];
        foreach (var entries in lists)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                starts[entry.Row + 2]++;
            }
        }

        for (int row = 0; row < rows; row++)
        {
            starts[row + 2] += starts[row + 1];
        }

        var all = new T[starts[^1]];
        foreach (var entries in lists)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(entries))
            {
                all[starts[entry.Row + 1]++] = entry.Item;
            }
        }

        return new(starts, all);
    }

    /// <summary>Rows being written by one thread.</summary>
    internal sealed class Batch
    {
        public List<T> Items { get; } = [];

        public List<int> Ends { get; } = [];

        public void EndRow() => Ends.Add(Items.Count);
    }
}
