using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Cells;

/// <summary>The distances from some origins (columns) to the nodes that see some triangles (rows).</summary>
internal sealed class DistanceTable
{
    /// <summary>From how many sources on it pays to aim the sweeps.</summary>
    private const int SourcesToAim = 32;
    private const int Trials = 3;
    private readonly Origins origins;
    private readonly int[] nodes;

    public DistanceTable(Columns columns, Origins origins, View[] views)
    {
        (Columns, this.origins) = (columns, origins);
        RowOf = new int[origins.Graph.At.Length];
        List<int> seen = [];
        foreach (View view in views)
        {
            foreach (ref readonly Sight sight in view.Sights.AsSpan(0, view.FromNodes))
            {
                if (RowOf[sight.Source]++ == 0)
                {
                    seen.Add(sight.Source);
                }
            }
        }

        var at = new Vec[seen.Count];
        for (int k = 0; k < at.Length; k++)
        {
            at[k] = origins.Graph.At[seen[k]];
        }

        nodes = Curve.Order(at);
        for (int row = 0; row < nodes.Length; row++)
        {
            nodes[row] = seen[nodes[row]];
            RowOf[nodes[row]] = row;
        }
    }

    public Columns Columns { get; }

    public int[] RowOf { get; }

    public long Size => (long)nodes.Length * Columns.Origin.Length;

    /// <summary>Tile by tile, and within a tile row by row. Empty until filled.</summary>
    public double[] Distances { get; private set; } = [];

    /// <summary>Where a column's entry for row 0 is. Each later row's is eight further on.</summary>
    public int Start(int column) => ((column & ~7) * nodes.Length) + (column & 7);

    /// <summary>Sweeps from the origins or from the nodes, whichever is less work. Returns false if it was told to stop.</summary>
    /// <remarks>
    /// An entry is exact if a shortest way into the triangles bends at its node, and otherwise may be too large.
    /// <paramref name="aim"/> gives the triangles as a target, under a gauge, if it can.
    /// </remarks>
    public bool Fill(PerWorker<LaneSweep> sweeps, Workers workers, Func<bool> stop, Func<Gauge, Target?>? aim = null)
    {
        Distances = GC.AllocateUninitializedArray<double>((int)Size);
        List<Action<LaneSweep>> jobs = [];
        foreach (var (number, _, from, to) in nodes.Length > 0 ? Columns.Groups : [])
        {
            Gauge gauge = Columns.Cost.Gauges[number];
            Target? target = Math.Min(to - from, nodes.Length) >= SourcesToAim ? aim?.Invoke(gauge) : null;
            bool forwards = IsLessWorkForwards(sweeps[0], gauge, from, to, target);
            double[] costs = forwards ? [] : LinkCosts(gauge, from, to);
            for (int k = forwards ? from : 0; k < (forwards ? to : nodes.Length); k += Lanes.Count)
            {
                int first = k;
                jobs.Add(forwards ? sweep => FromOrigins(sweep, gauge, first, target) : sweep => FromNodes(sweep, gauge, first, from, to, costs));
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

            jobs[job](sweeps[worker]);
        });
        return !stopped;
    }

    private bool IsLessWorkForwards(LaneSweep sweep, Gauge gauge, int from, int to, Target? target)
    {
        TangentGraph graph = origins.Graph;
        if (target is null)
        {
            // The nodes that see a few triangles lie closer together than origins do, so they share a sweep better.
            return 2 * (to - from) <= nodes.Length || graph.At.Length <= 64;
        }

        double scanned = 0;
        for (int k = 0; k < Trials; k++)
        {
            scanned += FromOrigins(sweep, gauge, from + ((((2 * k) + 1) * (to - from) / (2 * Trials)) & ~7), target);
        }

        // A whole sweep scans about a third of the edges, and links cost a quarter of what edges do.
        return scanned / Trials * (to - from) <= nodes.Length * ((graph.Edges.Items.Length / 3.0) + (origins.Links.Items.Length / 4.0));
    }

    private double[] LinkCosts(Gauge gauge, int from, int to)
    {
        Rows<Link> links = origins.Links;
        var costs = new double[links.Items.Length];
        foreach (int origin in Columns.Origin.AsSpan(from..to))
        {
            for (int k = origin < 0 ? 0 : links.First[origin]; k < links.First[origin + 1]; k++)
            {
                costs[k] = origins.Graph.Cost(links.Items[k], origins.At(origin), gauge);
            }
        }

        return costs;
    }

    private long FromOrigins(LaneSweep sweep, Gauge gauge, int tile, Target? target)
    {
        sweep.Clear();
        for (int lane = 0; lane < Lanes.Count && Columns.Origin[tile + lane] is >= 0 and int origin; lane++)
        {
            foreach (Link link in origins.Links[origin])
            {
                sweep.Seed(lane, link.Node, origins.Graph.Cost(link, origins.At(origin), gauge));
            }
        }

        long scanned = target is null ? sweep.Run(gauge) : sweep.RunTowards(gauge, target.Onward, target.AllowedOf(Columns.Origin[tile..(tile + Lanes.Count)]));
        for (int row = 0; row < nodes.Length; row++)
        {
            sweep.Distances.Slice(Lanes.Count * nodes[row], Lanes.Count).CopyTo(Distances.AsSpan(Start(tile) + (Lanes.Count * row)));
        }

        return scanned;
    }

    private void FromNodes(LaneSweep sweep, Gauge gauge, int firstRow, int from, int to, double[] costs)
    {
        int lanes = Math.Min(Lanes.Count, nodes.Length - firstRow);
        sweep.Clear();
        for (int lane = 0; lane < lanes; lane++)
        {
            sweep.Seed(lane, nodes[firstRow + lane], 0);
        }

        sweep.Run(gauge.Reversed);
        var result = new double[Lanes.Count];
        for (int column = from; column < to; column++)
        {
            int origin = Columns.Origin[column];
            sweep.Pull(origin < 0 ? [] : origins.Links[origin], costs.AsSpan(origin < 0 ? 0 : origins.Links.First[origin]), result);
            for (int lane = 0; lane < lanes; lane++)
            {
                Distances[Start(column) + (Lanes.Count * (firstRow + lane))] = result[lane];
            }
        }
    }
}
