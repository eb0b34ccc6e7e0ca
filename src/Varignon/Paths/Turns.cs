using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Paths;

/// <summary>Some of a node's edges: its first <paramref name="Head"/> and its last <paramref name="Tail"/>. The largest number stands for all.</summary>
internal readonly record struct Turn(ushort Head, ushort Tail)
{
    public static Turn Any => new(ushort.MaxValue, 0);

    public Turn With(Turn other) => new(Math.Max(Head, other.Head), Math.Max(Tail, other.Tail));

    /// <summary>Of the edges from <paramref name="first"/> to <paramref name="end"/>: those in between that are left out.</summary>
    public (int From, int To) Gap(int first, int end) => Head == ushort.MaxValue || Head + Tail >= end - first ? (end, end) : (first + Head, end - Tail);
}

/// <summary>Finds how a taut path can go on from a corner. It must turn towards the barrier, which leaves about a quarter of the edges.</summary>
internal static class Turns
{
    /// <summary>A path that misses being taut by this angle still counts. Rounding is a billion times less.</summary>
    private const double Leeway = 1e-6;

    /// <summary>The direction away from a corner's barrier; zero at a wall's tip, where the two faces cannot be told apart by direction.</summary>
    public static Vec Outward(Wedge wedge, Vec[] points)
    {
        Vec first = (points[wedge.First] - wedge.At).Unit, last = (points[wedge.Last] - wedge.At).Unit;
        return (first - last).Size < 1e-4 ? default : (first - last).Left.Unit;
    }

    /// <summary>Puts each node's edges in order round it, and returns every edge's turns. A node without an outward direction allows any turn.</summary>
    public static Turn[] SortEdges(Vec[] at, CsrArray<int> edges, double[] lengths, Func<int, Vec> outwardOf, Workers workers)
    {
        var (outward, bearings, turns) = (new Vec[at.Length], GC.AllocateUninitializedArray<double>(lengths.Length), new Turn[lengths.Length]);
        int[] first = edges.First, to = edges.Items;
        workers.Ranges(at.Length, 1024, (from, end, _) =>
        {
            for (int node = from; node < end; node++)
            {
                if ((outward[node] = outwardOf(node)).IsZero)
                {
                    continue;
                }

                Range own = first[node]..first[node + 1];
                for (int edge = first[node]; edge < first[node + 1]; edge++)
                {
                    bearings[edge] = Bearing(outward[node], at[to[edge]] - at[node]);
                }

                bearings.AsSpan(own).Sort(to.AsSpan(own));
                for (int edge = first[node]; edge < first[node + 1]; edge++)
                {
                    lengths[edge] = at[node].DistanceTo(at[to[edge]]);
                }
            }

            return 0;
        });
        workers.Ranges(at.Length, 1024, (from, end, _) =>
        {
            for (int node = from; node < end; node++)
            {
                for (int edge = first[node]; edge < first[node + 1]; edge++)
                {
                    int next = to[edge];
                    turns[edge] = After(Bearing(outward[next], at[node] - at[next]), bearings.AsSpan(first[next]..first[next + 1]));
                }
            }

            return 0;
        });
        return turns;
    }

    /// <summary>Rises from −2 to 2 with the angle from <paramref name="outward"/>. Opposite directions differ by 2.</summary>
    private static double Bearing(Vec outward, Vec direction)
    {
        double along = outward.Dot(direction), across = outward.Cross(direction);
        return Math.CopySign(1 - (along / (Math.Abs(along) + Math.Abs(across))), across);
    }

    /// <summary>The edges that continue a path from one bearing, given all their bearings in rising order.</summary>
    private static Turn After(double from, ReadOnlySpan<double> bearings) =>
        !double.IsFinite(from) || bearings.Length >= ushort.MaxValue || (bearings.Length > 0 && double.IsNaN(bearings[0])) ? Turn.Any
        : from > 0 ? new((ushort)CountBelow(bearings, from - 2 + Leeway), 0)
        : new(0, (ushort)(bearings.Length - CountBelow(bearings, from + 2 - Leeway)));

    private static int CountBelow(ReadOnlySpan<double> rising, double limit)
    {
        int count = 0;
        for (int left = rising.Length; left > 0; left /= 2)
        {
            count += rising[count + (left / 2)] < limit ? (left + 1) / 2 : 0;
        }

        return count;
    }
}
