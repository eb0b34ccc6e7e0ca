using System.Runtime.CompilerServices;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Distances;

/// <summary>Scales each trip of a tree by its route's length on the ground over that in the plane.</summary>
/// <remarks>
/// Routes share their later legs, so each node's way on is measured once. An edge along a link counts as its chord.
/// One for each thread.
/// </remarks>
internal sealed class GroundScale(TangentGraph graph, Func<Position, Position, double> groundLength)
{
    /// <summary>For each node that has been measured: its way on to the site.</summary>
    private readonly Lengths[] onward = new Lengths[graph.At.Length];
    private readonly bool[] isMeasured = new bool[graph.At.Length];
    private readonly Stack<int> pending = new();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Distances(ShortestPathTree tree, Origins origins)
    {
        Array.Clear(isMeasured);
        var distances = new double[origins.Count];
        for (int origin = 0; origin < distances.Length; origin++)
        {
            distances[origin] = tree.Distance(origin, out int firstNode);
            if (double.IsFinite(distances[origin]))
            {
                Lengths route = graph.Space.Circles.IsExact
                    ? Along(tree.Route(origin))
                    : From(origins.At(origin), Measured(firstNode, tree), tree);
                distances[origin] *= route.Plane > graph.Space.Frame.BoundaryTolerance ? route.Ground / route.Plane : 1;
            }
        }

        return distances;
    }

    /// <summary>Measures the way on from a node, and returns that node.</summary>
    private int Measured(int first, ShortestPathTree tree)
    {
        for (int node = first; node >= 0 && !isMeasured[node]; node = tree.After(node))
        {
            pending.Push(node);
        }

        while (pending.TryPop(out int node))
        {
            onward[node] = From(graph.At[node], tree.After(node), tree);
            isMeasured[node] = true;
        }

        return first;
    }

    /// <summary>The way from a place by a measured node or, if that is negative, straight to the site.</summary>
    private Lengths From(Vec place, int node, ShortestPathTree tree) =>
        node < 0 ? With(default, place, tree.Site.At) : With(onward[node], place, graph.At[node]);

    private Lengths Along(List<Vec> route) =>
        route.Zip(route.Skip(1)).Aggregate(default(Lengths), (sum, leg) => With(sum, leg.First, leg.Second));

    private Lengths With(Lengths rest, Vec from, Vec to) => new(
        rest.Plane + from.DistanceTo(to),
        rest.Ground + groundLength(graph.Space.Frame.ToUser(from), graph.Space.Frame.ToUser(to)));

    private readonly record struct Lengths(double Plane, double Ground);
}
