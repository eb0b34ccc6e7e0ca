using Varignon.Bounds;
using Varignon.Numerics;

namespace Varignon.Search.Tiling;

/// <summary>The roots that eight neighbouring columns of a distance table share. It reads a list.</summary>
internal readonly ref struct RootBatch(ReadOnlySpan<int> lists)
{
    /// <summary>The places in the header, which the cones follow.</summary>
    private const int ColumnAt = 0, LiveAt = 1, DirectAt = 2, OwnCountAt = 3, CountAt = 4, HeaderLength = 5;
    private readonly ReadOnlySpan<int> lists = lists;

    /// <summary>The column of lane 0.</summary>
    public int Column => lists[ColumnAt];

    /// <summary>A bit for each lane whose point may be within its horizon.</summary>
    public uint Live => (uint)lists[LiveAt];

    /// <summary>A bit for each lane whose point goes straight to every site, and so has no cones.</summary>
    public uint Direct => (uint)lists[DirectAt];

    /// <summary>The points' own cones, and then those of nodes.</summary>
    public ReadOnlySpan<int> Cones => lists.Slice(HeaderLength, lists[CountAt]);

    public ReadOnlySpan<int> OwnCones => Cones[..lists[OwnCountAt]];

    public ReadOnlySpan<int> NodeCones => Cones[lists[OwnCountAt]..];

    public bool Exists => !lists.IsEmpty;

    public RootBatch Next => new(lists[(HeaderLength + lists[CountAt])..]);

    /// <summary>Appends a header, and returns where it starts. The caller appends the cones.</summary>
    public static int Begin(List<int> lists, int column, uint live, uint direct)
    {
        lists.AddRange([column, (int)live, (int)direct, 0, 0]);
        return lists.Count - HeaderLength;
    }

    /// <summary>Completes the last batch, of whose cones so many are the points' own.</summary>
    public static void End(List<int> lists, int start, int own)
    {
        lists[start + OwnCountAt] = own;
        lists[start + CountAt] = lists.Count - start - HeaderLength;
    }
}

/// <summary>Makes a triangle's first batches, in which every cone is a root. One for each thread.</summary>
internal sealed class InitialBatches(int origins)
{
    private readonly int[] firstOwn = new int[origins];
    private readonly bool[] isWanted = new bool[origins];
    private readonly List<int> lists = [];

    /// <summary>The batches that hold some points. Valid until the next call.</summary>
    public List<int> Of(int[] points, TriangleVisibility visibility, DistanceTable table)
    {
        VisibilityCone[] cones = visibility.Cones;
        foreach (int point in points)
        {
            (isWanted[point], firstOwn[point]) = (true, cones.Length);
        }

        for (int k = cones.Length - 1; k >= visibility.FromNodes; k--)
        {
            firstOwn[~cones[k].Source] = k;
        }

        lists.Clear();
        int[] nodeCones = [.. Enumerable.Range(0, visibility.FromNodes)];

        // In the order of their rows, their distances are read from memory much faster.
        Array.Sort(Array.ConvertAll(nodeCones, cone => table.RowOf[cones[cone].Source]), nodeCones);
        for (int column = 0; column < table.Tiles.Origin.Length; column += Lanes.Count)
        {
            Add(column, table.Tiles.Origin.AsSpan(column, Lanes.Count), cones, nodeCones);
        }

        Array.ForEach(points, point => isWanted[point] = false);
        return lists;
    }

    private void Add(int column, ReadOnlySpan<int> points, VisibilityCone[] cones, int[] nodeCones)
    {
        uint live = 0;
        for (int lane = 0; lane < points.Length; lane++)
        {
            live |= points[lane] >= 0 && isWanted[points[lane]] ? 1u << lane : 0;
        }

        if (live == 0)
        {
            return;
        }

        int start = RootBatch.Begin(lists, column, live, direct: 0), own = 0;
        foreach (int point in points)
        {
            int cone = point >= 0 && isWanted[point] ? firstOwn[point] : cones.Length;
            for (; cone < cones.Length && cones[cone].Source == ~point; cone++, own++)
            {
                lists.Add(cone);
            }
        }

        lists.AddRange(nodeCones);
        RootBatch.End(lists, start, own);
    }
}
