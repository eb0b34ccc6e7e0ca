using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using static System.FormattableString;

namespace Varignon.Solvers.Distances;

/// <summary>Shortest distances between pairs of places. Each pair stands alone: none is moved.</summary>
internal static class PairDistanceSolver
{
    private const int Batch = 32;

    public static PairDistances Measure(IReadOnlyList<(Position From, Position To)> pairs, MapShapes map, Gauge gauge, Workers workers)
    {
        Box extent = Box.Empty;
        foreach (var (from, to) in pairs)
        {
            (Position a, Position b) = (Require.Finite(from, "A pair's start"), Require.Finite(to, "A pair's end"));
            extent = extent.With(new Vec(a.X, a.Y)).With(new Vec(b.X, b.Y));
        }

        var values = new double?[pairs.Count];
        if (pairs.Count == 0)
        {
            return new(values, map.Warnings);
        }

        map = map.Near(extent, 0);
        TangentGraph graph = new(new(map, new(map.Extent.With(extent), 0), gauge.IsEuclidean, workers), workers);
        PerWorker<ShortestPathSearch> searches = new(workers, () => new(graph));
        workers.Ranges(pairs.Count, Batch + (graph.Space.Mesh.Count / 256), (first, last, worker) =>
        {
            CsrArray<LocatedPoint>.Batch starts = new();
            for (int k = first; k < last; k++, starts.EndRow())
            {
                Locate(graph.Space, pairs[k].From, starts.Items);
            }

            Origins origins = new(graph, CsrArray<LocatedPoint>.Join([starts]), Workers.One);
            for (int k = first; k < last; k++)
            {
                foreach (LocatedPoint end in Locate(graph.Space, pairs[k].To, []))
                {
                    double length = searches[worker].To(end, gauge, origins).Distance(k - first);
                    values[k] = length < (values[k] ?? double.PositiveInfinity) ? length : values[k];
                }
            }

            return 0;
        });

        int missing = values.Count(value => value is null);
        string which = missing == 1 ? Invariant($"Pair {Array.IndexOf(values, null) + 1} has") : Invariant($"{missing:N0} pairs, of which the first is pair {Array.IndexOf(values, null) + 1}, have");
        return new(values, missing == 0 ? graph.Space.Warnings : [.. graph.Space.Warnings, $"{which} no way between: an end is in a barrier, or the ends are cut off from each other."]);
    }

    private static List<LocatedPoint> Locate(FreeSpace space, Position at, List<LocatedPoint> places)
    {
        space.Locator.Locate(space.Frame.ToLocal(at), 2 * space.Frame.Snap, places);
        return places;
    }
}
