using System.Runtime.CompilerServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Distances;

/// <summary>Measures all trips from some places to others, with one search for each row or each column.</summary>
/// <param name="map">The graph.</param>
/// <param name="groundLength">If given, lengths are scaled as <see cref="GroundScale"/> says.</param>
/// <param name="workers">Threads.</param>
internal sealed class BlockSearch(TravelMap map, Func<Position, Position, double>? groundLength, Workers workers)
{
    private readonly PerWorker<ShortestPathSearch> searches = new(workers, () => new(map.Graph));
    private readonly PerWorker<BatchSiteDistances> batches = new(workers, () => new(map.Graph, new(map.Graph)));
    private readonly PerWorker<GroundScale> scales = new(workers, () => new(map.Graph, groundLength!));

    /// <summary>Lengths over open ground, row by row; infinite where there is no way.</summary>
    public double[] Measure(TripEnd[] starts, TripEnd[] ends)
    {
        var cells = new double[starts.Length * ends.Length];
        Array.Fill(cells, double.PositiveInfinity);

        // Unless a link is one-way, a trip is as long as its reverse under the reversed gauge.
        bool isReversed = starts.Length <= ends.Length && !map.Space.Links.HasOneWay;
        Layout layout = isReversed
            ? new(map.OriginsAt(ends, workers), map.Gauge.Reversed, cells, OriginStride: 1, SiteStride: ends.Length)
            : new(map.OriginsAt(starts, workers), map.Gauge, cells, OriginStride: ends.Length, SiteStride: 1);
        TripEnd[] sites = isReversed ? starts : ends;

        // Eight searches at once keep no routes, and know no arcs.
        bool isBatched = groundLength is null && !map.Space.Circles.IsExact;

        // Sites that are close together share most of a batch's work, and triangles are numbered along a curve.
        int[] order = [.. Enumerable.Range(0, sites.Length)
            .Where(site => sites[site].IsFree)
            .OrderBy(site => sites[site].Sides[0].Triangle)];
        workers.Ranges(order.Length, isBatched ? Lanes.Count : 1, (from, to, worker) =>
        {
            var sides = order[from..to].SelectMany(site => sites[site].Sides.Select(side => (site, side)));
            foreach ((int Site, LocatedPoint Place)[] batch in sides.Chunk(isBatched ? Lanes.Count : 1))
            {
                double[][] lengths = isBatched
                    ? batches[worker].To([.. batch.Select(side => side.Place)], layout.Gauge, layout.Origins)[0]
                    : [ByTree(layout, batch[0].Place, worker)];
                foreach (var (side, own) in batch.Zip(lengths))
                {
                    layout.Lower(side.Site, own);
                }
            }

            return 0;
        });
        return cells;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] ByTree(Layout layout, LocatedPoint site, int worker)
    {
        ShortestPathTree tree = searches[worker].To(site, layout.Gauge, layout.Origins);
        if (groundLength is not null)
        {
            return scales[worker].Distances(tree, layout.Origins);
        }

        var lengths = new double[layout.Origins.Count];
        for (int origin = 0; origin < lengths.Length; origin++)
        {
            lengths[origin] = tree.Distance(origin);
        }

        return lengths;
    }

    /// <summary>The origins of the searches, and where their lengths go among the cells.</summary>
    private sealed record Layout(Origins Origins, Gauge Gauge, double[] Cells, int OriginStride, int SiteStride)
    {
        /// <summary>Takes in the lengths to one side of a site.</summary>
        public void Lower(int site, double[] lengths)
        {
            for (int origin = 0; origin < lengths.Length; origin++)
            {
                int cell = (origin * OriginStride) + (site * SiteStride);
                Cells[cell] = Math.Min(Cells[cell], lengths[origin]);
            }
        }
    }
}
