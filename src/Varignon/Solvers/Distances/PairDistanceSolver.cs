using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using static System.FormattableString;

namespace Varignon.Solvers.Distances;

/// <summary>Shortest trips between pairs of places. Each pair stands alone, and takes one directed search.</summary>
internal static class PairDistanceSolver
{
    /// <summary>Each batch of pairs indexes all triangles once, so batches grow with the mesh.</summary>
    private const int SmallestBatch = 32, TrianglesPerPair = 256;

    /// <param name="pairs">The ends.</param>
    /// <param name="travel">The metric, the pace over open ground, and what becomes of stranded ends.</param>
    /// <param name="shapes">What is in the way, and the links.</param>
    /// <param name="cache">What is kept of those shapes from other calls.</param>
    /// <param name="workers">Threads.</param>
    public static PairDistances Measure(
        IReadOnlyList<(Position From, Position To)> pairs,
        Problem travel,
        MapShapes shapes,
        MapCache? cache,
        Workers workers)
    {
        if (pairs.Count == 0)
        {
            return new([], [], null, [.. shapes.Notices]);
        }

        Box extent = TravelMap.ExtentOf(pairs.Select(pair => pair.From), "A pair's start")
            .With(TravelMap.ExtentOf(pairs.Select(pair => pair.To), "A pair's end"));
        TravelMap map = new(travel, shapes, cache, extent, workers);
        var ends = new (TripEnd From, TripEnd To)[pairs.Count];
        workers.For(pairs.Count, (k, _) => ends[k] = (map.Locate(pairs[k].From), map.Locate(pairs[k].To)));
        TripFaults faults = new(travel, pair => Invariant($"{pair + 1}"));
        if (map.MovesEnds)
        {
            MoveEnds(map, ends, faults, workers.Abort);
        }

        double?[] values = Distances(map, ends, workers);
        for (int k = 0; k < values.Length; k++)
        {
            if (values[k] is null)
            {
                faults.AddMissing(k);
            }
        }

        return new(
            values,
            Array.ConvertAll(ends, pair => (pair.From.At, pair.To.At)),
            pair => map.TripOf(ends[pair].From, ends[pair].To, values[pair]),
            [.. map.Space.Notices, .. faults.Notices()]);
    }

    private static void MoveEnds(
        TravelMap map, (TripEnd From, TripEnd To)[] ends, TripFaults faults, CancellationToken abort)
    {
        EndMover mover = new(map.Space);
        for (int k = 0; k < ends.Length; k++)
        {
            abort.ThrowIfCancellationRequested();
            if (!map.Leads(ends[k].From, ends[k].To) && mover.Join(ends[k].From, ends[k].To) is var (from, to, _))
            {
                faults.AddMove(k, ends[k], (from, to));
                ends[k] = (from, to);
            }
        }
    }

    private static double?[] Distances(TravelMap map, (TripEnd From, TripEnd To)[] ends, Workers workers)
    {
        var values = new double?[ends.Length];
        workers.Ranges(ends.Length, SmallestBatch + (map.Space.Mesh.Count / TrianglesPerPair), (from, to, _) =>
        {
            Origins origins = map.OriginsAt(ends[from..to].Select(pair => pair.From), workers.Alone);
            for (int k = from; k < to; k++)
            {
                workers.Abort.ThrowIfCancellationRequested();
                if (map.Leads(ends[k].From, ends[k].To))
                {
                    double length = map.Length(origins, k - from, ends[k].To);
                    values[k] = double.IsFinite(length) ? map.Travel.GroundPace * length : null;
                }
            }

            return 0;
        });
        return values;
    }
}
