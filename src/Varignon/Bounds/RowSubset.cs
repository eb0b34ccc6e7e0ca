using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>
/// The few rows of a table that some neighbouring triangles need. Copied together, a tile of them stays in the cache.
/// </summary>
internal sealed class RowSubset(DistanceTable table)
{
    private readonly Dictionary<int, int> places = [];
    private readonly List<int> rows = [];
    private Memory<double> copy;

    /// <summary>A node's place in the subset.</summary>
    public int Add(int node)
    {
        if (places.TryAdd(node, rows.Count))
        {
            rows.Add(table.RowOf[node]);
        }

        return places[node];
    }

    /// <summary>The tile that starts at a column. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Lanes> Gather(int tile)
    {
        copy = copy.Length < Lanes.Count * rows.Count ? Lanes.Aligned(rows.Count) : copy;
        Span<Lanes> all = Lanes.Of(table.Distances.AsSpan(table.Start(tile))), some = Lanes.Of(copy.Span);
        ReadOnlySpan<int> wanted = CollectionsMarshal.AsSpan(rows);
        for (int k = 0; k < wanted.Length; k++)
        {
            some[k] = all[wanted[k]];
        }

        return some;
    }
}
