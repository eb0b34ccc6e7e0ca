using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>The cones that may reach some parts of one triangle of the mesh, sorted once for all of them.</summary>
internal sealed class SharedCones
{
    private readonly VisibilityCone[] cones;
    private readonly int[] columnOf;

    /// <summary>For each tile: one more than the place of its last entry in <see cref="straight"/>, or 0.</summary>
    private readonly int[] lastStraight;

    /// <summary>The origins' cones that are measured eight at a time, chained by tile.</summary>
    private readonly List<(int Cone, int Lane, int Earlier)> straight = [];
    private StraightCones[] packs = new StraightCones[1];

    /// <param name="visibility">The triangle's cones.</param>
    /// <param name="extent">A box round the parts, with room for their rounding.</param>
    /// <param name="tiles">The terms.</param>
    /// <param name="columnOf">For each origin: its column, or −1.</param>
    public SharedCones(TriangleVisibility visibility, Box extent, TermTiles tiles, int[] columnOf)
    {
        (Visibility, cones, this.columnOf) = (visibility, visibility.Cones, columnOf);
        lastStraight = new int[tiles.Origin.Length / Lanes.Count];
        Cost cost = tiles.Cost;
        Vec middle = extent.Center, half = extent.Diagonal / 2;
        for (int number = 0; number < cones.Length; number++)
        {
            ref readonly VisibilityCone cone = ref cones[number];
            int column = cone.Source < 0 ? columnOf[~cone.Source] : 0;
            Vec toMiddle = middle - cone.At;
            if (column < 0 || IsBehind(cone.Right.Left, toMiddle, half) || IsBehind(cone.Left.Right, toMiddle, half))
            {
                continue;
            }

            if (cone.Source < 0 && cone.Arc is null && cost.Gauges[cost.GaugeOf[~cone.Source]].IsEuclidean)
            {
                straight.Add((number, column % Lanes.Count, lastStraight[column / Lanes.Count]));
                lastStraight[column / Lanes.Count] = straight.Count;
            }
            else
            {
                Single.Add(number);
            }
        }
    }

    public TriangleVisibility Visibility { get; }

    /// <summary>The cones that are measured one by one: those of nodes first.</summary>
    public List<int> Single { get; } = [];

    public int TileCount => lastStraight.Length;

    public int ColumnOf(int origin) => columnOf[origin];

    /// <summary>The other cones of the tile that starts at a column. Valid until the next call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<StraightCones> Straight(int tile)
    {
        ReadOnlySpan<(int Cone, int Lane, int Earlier)> entries = CollectionsMarshal.AsSpan(straight);
        int count = 0, pack = 0, lastLane = -1;
        for (int place = lastStraight[tile / Lanes.Count]; place > 0; place = entries[place - 1].Earlier)
        {
            // An origin's cones follow each other, and each takes its lane in another pack.
            var (cone, lane, _) = entries[place - 1];
            pack = lane == lastLane ? pack + 1 : 0;
            lastLane = lane;
            if (pack == count)
            {
                Array.Resize(ref packs, Math.Max(packs.Length, ++count));
                packs[pack].Clear();
            }

            packs[pack].Set(lane, cones[cone]);
        }

        return packs.AsSpan(0, count);
    }

    /// <summary>Whether a box lies wholly behind a line through a root.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsBehind(Vec normal, Vec toMiddle, Vec half) =>
        normal.Dot(toMiddle) + (Math.Abs(normal.X) * half.X) + (Math.Abs(normal.Y) * half.Y) < 0;
}
