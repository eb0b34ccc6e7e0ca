using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>The distances from some origins (columns) to the nodes that see some triangles (rows).</summary>
internal sealed class DistanceTable
{
    /// <summary>From how many sources on A* pays.</summary>
    private const int SourcesToAim = 32;

    /// <summary>So many tiles are searched to estimate the work of all.</summary>
    private const int Trials = 3;
    private readonly Origins origins;
    private readonly int[] nodes;

    public DistanceTable(TermTiles columns, Origins origins, TriangleVisibility[] visibilities)
    {
        (Tiles, this.origins) = (columns, origins);
        RowOf = new int[origins.Graph.At.Length];
        List<int> seen = [];
        foreach (TriangleVisibility visibility in visibilities)
        {
            foreach (ref readonly VisibilityCone cone in visibility.Cones.AsSpan(0, visibility.FromNodes))
            {
                if (RowOf[cone.Source]++ == 0)
                {
                    seen.Add(cone.Source);
                }
            }
        }

        var at = new Vec[seen.Count];
        for (int k = 0; k < at.Length; k++)
        {
            at[k] = origins.Graph.At[seen[k]];
        }

        nodes = HilbertOrder.Order(at);
        for (int row = 0; row < nodes.Length; row++)
        {
            nodes[row] = seen[nodes[row]];
            RowOf[nodes[row]] = row;
        }
    }

    public TermTiles Tiles { get; }

    public bool HasLinks => origins.Graph.Links is not null;

    public int[] RowOf { get; }

    public long Size => (long)nodes.Length * Tiles.Origin.Length;

    /// <summary>Tile by tile, and within a tile row by row. Empty until filled.</summary>
    public double[] Distances { get; private set; } = [];

    /// <summary>Where a column's entry for row 0 is. Each later row's is eight further on.</summary>
    public int Start(int column) => ((column & ~7) * nodes.Length) + (column & 7);

    /// <summary>Searches from the origins or from the nodes, whichever is less work.</summary>
    /// <returns>False if it was told to stop.</returns>
    /// <remarks>
    /// An entry is exact if a shortest way into the triangles bends at its node, and otherwise may be too large.
    /// <paramref name="potentials"/> aims a search at the triangles, under a gauge, if it can.
    /// </remarks>
    public bool Fill(
        PerWorker<BatchShortestPathSearch> batchSearches,
        Workers workers,
        Func<bool> stop,
        Func<Gauge, GoalPotentials?>? potentials = null)
    {
        Distances = GC.AllocateUninitializedArray<double>((int)Size);
        List<Action<BatchShortestPathSearch>> jobs = [];
        foreach (var (number, _, from, to) in nodes.Length > 0 ? Tiles.Groups : [])
        {
            Gauge gauge = Tiles.Cost.Gauges[number];
            if (origins.Clusters is { } clusters && nodes.Length < to - from)
            {
                for (int row = 0; row < nodes.Length; row += Lanes.Count)
                {
                    int firstRow = row;
                    jobs.Add(search => FromNodes(search, gauge, firstRow, from, to, clusters));
                }

                continue;
            }

            bool aims = Math.Min(to - from, nodes.Length) >= SourcesToAim;
            GoalPotentials? target = aims ? potentials?.Invoke(gauge) : null;
            if (IsLessWorkForwards(batchSearches[0], gauge, from, to, target))
            {
                for (int column = from; column < to; column += Lanes.Count)
                {
                    int tile = column;
                    jobs.Add(search => FromOrigins(search, gauge, tile, target));
                }
            }
            else
            {
                double[] costs = AccessCosts(gauge, from, to);
                for (int row = 0; row < nodes.Length; row += Lanes.Count)
                {
                    int firstRow = row;
                    jobs.Add(search => FromNodes(search, gauge, firstRow, from, to, costs));
                }
            }
        }

        bool stopped = false;
        workers.For(jobs.Count, (job, worker) =>
        {
            if (stopped || stop())
            {
                stopped = true;
                return;
            }

            jobs[job](batchSearches[worker]);
        });
        return !stopped;
    }

    private bool IsLessWorkForwards(
        BatchShortestPathSearch search, Gauge gauge, int from, int to, GoalPotentials? target)
    {
        TangentGraph graph = origins.Graph;
        if (target is null)
        {
            // The nodes that see a few triangles lie closer together than origins do, and share a search better.
            return 2 * (to - from) <= nodes.Length || graph.At.Length <= TermTiles.SmallGraph;
        }

        double scanned = 0;
        for (int k = 0; k < Trials; k++)
        {
            int middleOfPart = ((2 * k) + 1) * (to - from) / (2 * Trials);
            scanned += FromOrigins(search, gauge, from + (middleOfPart & ~7), target);
        }

        // A whole search scans about a third of the edges, and access edges cost a quarter of what others do.
        double wholeSearch = (graph.Edges.Items.Length / 3.0) + (origins.AccessWork / 4.0);
        return scanned / Trials * (to - from) <= nodes.Length * wholeSearch;
    }

    private double[] AccessCosts(Gauge gauge, int from, int to)
    {
        CsrArray<AccessEdge> accessEdges = origins.AccessEdges;
        var costs = new double[accessEdges.Items.Length];
        foreach (int origin in Tiles.Origin.AsSpan(from..to))
        {
            for (int k = origin < 0 ? 0 : accessEdges.First[origin]; k < accessEdges.First[origin + 1]; k++)
            {
                costs[k] = origins.Graph.Cost(accessEdges.Items[k], origins.At(origin), gauge);
            }
        }

        return costs;
    }

    private long FromOrigins(BatchShortestPathSearch search, Gauge gauge, int tile, GoalPotentials? target)
    {
        search.Clear();
        for (int lane = 0; lane < Lanes.Count && Tiles.Origin[tile + lane] is >= 0 and int origin; lane++)
        {
            foreach (AccessEdge access in origins.AccessEdgesOf(origin))
            {
                search.Seed(lane, access.Node, origins.Graph.Cost(access, origins.At(origin), gauge));
            }
        }

        long scanned = target is null
            ? search.Run(gauge)
            : search.RunTowards(gauge, target.Onward, target.AllowedOf(Tiles.Origin[tile..(tile + Lanes.Count)]));
        for (int row = 0; row < nodes.Length; row++)
        {
            Span<double> entries = Distances.AsSpan(Start(tile) + (Lanes.Count * row));
            search.Distances.Slice(Lanes.Count * nodes[row], Lanes.Count).CopyTo(entries);
        }

        return scanned;
    }

    /// <summary>Searches from up to eight rows, and returns how many.</summary>
    private int SearchFromRows(BatchShortestPathSearch search, Gauge gauge, int firstRow)
    {
        int lanes = Math.Min(Lanes.Count, nodes.Length - firstRow);
        search.Clear();
        for (int lane = 0; lane < lanes; lane++)
        {
            search.Seed(lane, nodes[firstRow + lane], 0);
        }

        search.RunBackwards(gauge);
        return lanes;
    }

    private void FromNodes(
        BatchShortestPathSearch search, Gauge gauge, int firstRow, int from, int to, OriginClusters clusters)
    {
        int lanes = SearchFromRows(search, gauge, firstRow);
        double[] fromNodes = new double[origins.Graph.At.Length], fromOrigins = new double[origins.Count];
        for (int lane = 0; lane < lanes; lane++)
        {
            Span<double> searched = search.Distances;
            for (int node = 0; node < fromNodes.Length; node++)
            {
                fromNodes[node] = searched[(Lanes.Count * node) + lane];
            }

            Array.Fill(fromOrigins, double.PositiveInfinity);
            clusters.Pull(fromNodes, gauge, fromOrigins);
            for (int column = from; column < to; column++)
            {
                int origin = Tiles.Origin[column];
                double distance = origin < 0 ? double.PositiveInfinity : fromOrigins[origin];
                Distances[Start(column) + (Lanes.Count * (firstRow + lane))] = distance;
            }
        }
    }

    private void FromNodes(BatchShortestPathSearch search, Gauge gauge, int firstRow, int from, int to, double[] costs)
    {
        int lanes = SearchFromRows(search, gauge, firstRow);
        var result = new double[Lanes.Count];
        for (int column = from; column < to; column++)
        {
            int origin = Tiles.Origin[column];
            int firstEdge = origin < 0 ? 0 : origins.AccessEdges.First[origin];
            search.Pull(origin < 0 ? [] : origins.AccessEdges[origin], costs.AsSpan(firstEdge), result);
            for (int lane = 0; lane < lanes; lane++)
            {
                Distances[Start(column) + (Lanes.Count * (firstRow + lane))] = result[lane];
            }
        }
    }
}
