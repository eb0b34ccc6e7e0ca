using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.Capacities;

/// <summary>The cheapest way to share out loads among sites of limited capacity, if a load may be split.</summary>
/// <remarks>
/// Successive shortest paths on the sites alone. Each point starts at its cheapest site. An edge from one site to
/// another moves the point that minds least, and each path leads from an overfull site to one with room.
/// </remarks>
internal sealed class Transportation
{
    private readonly double[][] costs;
    private readonly double[] loads, room;
    private readonly int[] fixedTo;

    /// <summary>By site, then by point: the load that it serves.</summary>
    private readonly double[][] flows;

    /// <summary>From site to site: the points by what a unit of their load pays to move. Some have left.</summary>
    private readonly PriorityQueue<int, double>[]?[] movers;

    /// <param name="costs">By site, then by point: the cost of serving it whole; infinite if that cannot be.</param>
    /// <param name="loads">By point.</param>
    /// <param name="capacities">By site.</param>
    /// <param name="fixedTo">By point: the site that it must use, or −1.</param>
    public Transportation(double[][] costs, double[] loads, double[] capacities, int[] fixedTo)
    {
        (this.costs, this.loads, this.fixedTo, room) = (costs, loads, fixedTo, [.. capacities]);
        flows = Array.ConvertAll(costs, _ => new double[loads.Length]);
        movers = new PriorityQueue<int, double>[]?[costs.Length];
        (Prices, SiteOf) = (new double[costs.Length], new int[loads.Length]);
        StartAtCheapest();
        double residue = Tolerances.Rounding * loads.Sum();
        bool feasible = Enumerable.Range(0, loads.Length).All(point => double.IsFinite(costs[SiteOf[point]][point]));
        for (int site = 0; site < costs.Length && feasible; site++)
        {
            while (feasible && room[site] < -residue)
            {
                feasible = Augment(site);
            }
        }

        Value = feasible ? Collect() : double.PositiveInfinity;
    }

    /// <summary>The least cost; infinite if the loads do not fit.</summary>
    public double Value { get; }

    /// <summary>By site: what a unit of load pays there at the margin. It is 0 where there is room.</summary>
    public double[] Prices { get; }

    /// <summary>By point: the site that serves most of it.</summary>
    public int[] SiteOf { get; }

    /// <summary>The points whose load is split.</summary>
    public List<int> Split { get; } = [];

    /// <summary>The work done, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StartAtCheapest()
    {
        for (int point = 0; point < loads.Length; point++)
        {
            int site = Math.Max(0, fixedTo[point]);
            for (int other = 1; other < costs.Length && fixedTo[point] < 0; other++)
            {
                site = costs[other][point] < costs[site][point] ? other : site;
            }

            (SiteOf[point], flows[site][point]) = (site, loads[point]);
            room[site] -= loads[point];
        }

        Work += 2000 + (8L * loads.Length * (costs.Length + 2));
    }

    /// <summary>Moves load along a shortest path to a site with room. Returns false if there is none.</summary>
    private bool Augment(int from)
    {
        var (previous, moved) = (new int[costs.Length], new int[costs.Length]);
        if (FindPath(from, previous, moved) is not { } end)
        {
            return false;
        }

        double amount = Math.Min(-room[from], room[end]);
        for (int site = end; site != from; site = previous[site])
        {
            // A load that only passes through a site goes directly. What it has there may be a mere rounding.
            while (previous[site] != from && moved[previous[site]] == moved[site])
            {
                previous[site] = previous[previous[site]];
            }

            amount = Math.Min(amount, flows[previous[site]][moved[site]]);
        }

        for (int site = end; site != from; site = previous[site])
        {
            int point = moved[site];
            if (flows[site][point] == 0 && movers[site] is { } queues)
            {
                Offer(queues, site, point);
            }

            flows[previous[site]][point] -= amount;
            flows[site][point] += amount;
        }

        room[from] += amount;
        room[end] -= amount;
        return true;
    }

    /// <summary>Dijkstra's algorithm on the reduced costs. It raises the prices to keep them valid.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int? FindPath(int from, int[] previous, int[] moved)
    {
        var (distances, settled) = (new double[costs.Length], new bool[costs.Length]);
        Array.Fill(distances, double.PositiveInfinity);
        distances[from] = 0;
        int site = from;
        while (site >= 0 && !(room[site] > 0))
        {
            settled[site] = true;
            int nearest = -1;
            for (int next = 0; next < costs.Length; next++)
            {
                if (!settled[next] && CheapestMover(site, next) is var (point, cost))
                {
                    double distance = distances[site] + Math.Max(0, cost + Prices[next] - Prices[site]);
                    if (distance < distances[next])
                    {
                        (distances[next], previous[next], moved[next]) = (distance, site, point);
                    }
                }

                bool isNearer = distances[next] < (nearest < 0 ? double.PositiveInfinity : distances[nearest]);
                nearest = !settled[next] && isNearer ? next : nearest;
            }

            Work += 100 + (20L * costs.Length);
            site = nearest;
        }

        for (int other = 0; other < costs.Length && site >= 0; other++)
        {
            Prices[other] += settled[other] ? distances[site] - distances[other] : 0;
        }

        return site >= 0 ? site : null;
    }

    private (int Point, double Cost)? CheapestMover(int from, int to)
    {
        PriorityQueue<int, double> queue = (movers[from] ??= MoversOf(from))[to];
        while (queue.TryPeek(out int point, out double cost))
        {
            if (flows[from][point] > 0)
            {
                return (point, cost);
            }

            queue.Dequeue();
            Work += 60;
        }

        return null;
    }

    private PriorityQueue<int, double>[] MoversOf(int site)
    {
        PriorityQueue<int, double>[] queues = Array.ConvertAll(costs, _ => new PriorityQueue<int, double>());
        for (int point = 0; point < loads.Length; point++)
        {
            if (flows[site][point] > 0 && fixedTo[point] < 0)
            {
                Offer(queues, site, point);
            }
        }

        return queues;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Offer(PriorityQueue<int, double>[] queues, int site, int point)
    {
        for (int other = 0; other < costs.Length; other++)
        {
            if (other != site && double.IsFinite(costs[other][point]))
            {
                queues[other].Enqueue(point, (costs[other][point] - costs[site][point]) / loads[point]);
            }
        }

        Work += 20L * costs.Length;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double Collect()
    {
        CompensatedSum value = default;
        for (int point = 0; point < loads.Length; point++)
        {
            if (flows[SiteOf[point]][point] == loads[point])
            {
                value.Add(costs[SiteOf[point]][point]);
                continue;
            }

            for (int site = 0; site < costs.Length; site++)
            {
                value.Add(flows[site][point] > 0 ? costs[site][point] * flows[site][point] / loads[point] : 0);
                SiteOf[point] = flows[site][point] > flows[SiteOf[point]][point] ? site : SiteOf[point];
            }

            if (flows[SiteOf[point]][point] < (1 - Tolerances.SplitLoad) * loads[point])
            {
                Split.Add(point);
            }
        }

        return value.Value;
    }
}
