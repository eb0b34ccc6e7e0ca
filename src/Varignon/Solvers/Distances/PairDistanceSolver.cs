using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using static System.FormattableString;

namespace Varignon.Solvers.Distances;

/// <summary>Shortest distances between pairs of places. Each pair stands alone: none is moved.</summary>
internal static class PairDistanceSolver
{
    /// <summary>Each batch of pairs indexes all triangles once, so batches grow with the mesh.</summary>
    private const int SmallestBatch = 32, TrianglesPerPair = 256;

    /// <param name="pairs">The ends.</param>
    /// <param name="shapes">What is in the way.</param>
    /// <param name="map">What is kept of those shapes from other calls.</param>
    /// <param name="metric">What a straight trip costs.</param>
    /// <param name="workers">Threads.</param>
    public static PairDistances Measure(
        IReadOnlyList<(Position From, Position To)> pairs,
        MapShapes shapes,
        MapCache? map,
        Metric metric,
        Workers workers)
    {
        if (pairs.Count == 0)
        {
            return new([], [.. shapes.Notices]);
        }

        Gauge gauge = map?.GaugeOf(metric) ?? new(metric);
        TangentGraph graph = GraphFor(ExtentOf(pairs), shapes, map, gauge, workers);
        var values = new double?[pairs.Count];
        PerWorker<ShortestPathSearch> searches = new(workers, () => new(graph));
        workers.Ranges(pairs.Count, SmallestBatch + (graph.Space.Mesh.Count / TrianglesPerPair), (from, to, worker) =>
        {
            CsrArray<LocatedPoint>.Batch starts = new();
            for (int k = from; k < to; k++)
            {
                Locate(graph.Space, pairs[k].From, starts.Items);
                starts.EndRow();
            }

            Origins origins = new(graph, CsrArray<LocatedPoint>.Join([starts]), workers.Alone);
            for (int k = from; k < to; k++)
            {
                workers.Abort.ThrowIfCancellationRequested();
                foreach (LocatedPoint end in Locate(graph.Space, pairs[k].To, []))
                {
                    double length = searches[worker].To(end, gauge, origins).Distance(k - from);
                    values[k] = length < (values[k] ?? double.PositiveInfinity) ? length : values[k];
                }
            }

            return 0;
        });

        return new(values, values.Contains(null) ? [.. graph.Space.Notices, NoWay(values)] : graph.Space.Notices);
    }

    private static Box ExtentOf(IReadOnlyList<(Position From, Position To)> pairs)
    {
        Box extent = Box.Empty;
        foreach (var (from, to) in pairs)
        {
            Require.Finite(from, "A pair's start");
            Require.Finite(to, "A pair's end");
            extent = extent.With(new Vec(from.X, from.Y)).With(new Vec(to.X, to.Y));
        }

        return extent;
    }

    private static TangentGraph GraphFor(Box ends, MapShapes shapes, MapCache? map, Gauge gauge, Workers workers)
    {
        GraphRecipe Recipe(Box points, double reach) =>
            new(shapes.Near(points, reach), points, reach, gauge.IsEuclidean);
        GraphRecipe own = Recipe(ends, 0);
        if (map is null)
        {
            return own.Build([gauge], workers);
        }

        GraphRecipe recipe = map.SharedExtent(own.Extent) is { } extent ? Recipe(extent, map.UsualReach) : own;
        return map.Graph(recipe, [gauge], workers);
    }

    private static Notice NoWay(double?[] values)
    {
        int missing = values.Count(value => value is null);
        int first = Array.IndexOf(values, null) + 1;
        string which = missing == 1
            ? Invariant($"Pair {first} has")
            : Invariant($"{missing:N0} pairs, of which the first is pair {first}, have");
        return new(
            NoticeCodes.NoWay,
            $"{which} no way between: an end is in a barrier, or the ends are cut off from each other.");
    }

    private static List<LocatedPoint> Locate(FreeSpace space, Position at, List<LocatedPoint> places)
    {
        space.Locator.Locate(space.Frame.ToLocal(at), Tolerances.GivenPointInSnaps * space.Frame.Snap, places);
        return places;
    }
}
