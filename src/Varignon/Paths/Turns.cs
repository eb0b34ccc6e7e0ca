using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Paths;

/// <summary>Finds how a taut path can go on from a corner.</summary>
/// <remarks>It must turn towards the barrier, which leaves about a quarter of the edges.</remarks>
internal static class Turns
{
    private const int NodesPerJob = 1024;

    /// <summary>The direction away from a corner's barrier.</summary>
    /// <remarks>Zero at a wall's tip, where the two faces cannot be told apart by direction.</remarks>
    public static Vec Outward(Wedge wedge, Vec[] points)
    {
        Vec first = (points[wedge.First] - wedge.At).Unit, last = (points[wedge.Last] - wedge.At).Unit;
        return (first - last).Size < Tolerances.WallTipAngle ? default : (first - last).Left.Unit;
    }

    /// <summary>Puts each node's edges in order round it, and returns every edge's turns.</summary>
    /// <remarks>A node without an outward direction allows any turn.</remarks>
    public static Turn[] SortEdges(
        Vec[] at, CsrArray<int> edges, double[] lengths, Func<int, Vec> outwardOf, Workers workers)
    {
        var outward = new Vec[at.Length];
        double[] bearings = GC.AllocateUninitializedArray<double>(lengths.Length);
        var turns = new Turn[lengths.Length];
        int[] first = edges.First, to = edges.Items;
        workers.Ranges(at.Length, NodesPerJob, (from, end, _) =>
        {
            for (int node = from; node < end; node++)
            {
                outward[node] = outwardOf(node);
                if (outward[node].IsZero)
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
        workers.Ranges(at.Length, NodesPerJob, (from, end, _) =>
        {
            for (int node = from; node < end; node++)
            {
                for (int edge = first[node]; edge < first[node + 1]; edge++)
                {
                    int next = to[edge];
                    double arrival = Bearing(outward[next], at[node] - at[next]);
                    turns[edge] = After(arrival, bearings.AsSpan(first[next]..first[next + 1]));
                }
            }

            return 0;
        });
        return turns;
    }

    /// <summary>Rises from −2 to 2 with the angle from <paramref name="outward"/>. Opposites differ by 2.</summary>
    private static double Bearing(Vec outward, Vec direction)
    {
        double along = outward.Dot(direction), across = outward.Cross(direction);
        return Math.CopySign(1 - (along / (Math.Abs(along) + Math.Abs(across))), across);
    }

    /// <summary>The edges that continue a path from one bearing, given all their bearings in rising order.</summary>
    private static Turn After(double from, ReadOnlySpan<double> bearings)
    {
        bool isUnordered = !double.IsFinite(from) || (bearings.Length > 0 && double.IsNaN(bearings[0]));
        if (isUnordered || bearings.Length >= ushort.MaxValue)
        {
            return Turn.Any;
        }

        return from > 0
            ? new((ushort)CountBelow(bearings, from - 2 + Tolerances.TautAngle), 0)
            : new(0, (ushort)(bearings.Length - CountBelow(bearings, from + 2 - Tolerances.TautAngle)));
    }

    /// <summary>A binary search without branches.</summary>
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
