using System.Runtime.CompilerServices;
using Varignon.Cells;
using Varignon.Space;

namespace Varignon.Search.Several;

/// <summary>Places that a site can jump to, with their true distances: demand points, or the allowed places nearest to them.</summary>
internal sealed class Pool
{
    private const int MostStations = 1200, Batch = 32, Scattered = 24;
    private const long MostDistances = 3_000_000, MostWork = 2_000_000_000;
    private readonly Ground ground;

    /// <summary>For each point: the stations by rising distance, and those distances.</summary>
    private readonly (int[] Stations, float[] Distances)[] ranks;
    private readonly double far;

    /// <param name="ground">The demand.</param>
    /// <param name="footholds">An allowed place in each region that has one. They become the first stations.</param>
    /// <param name="budget">When it is spent, no more stations are added.</param>
    public Pool(Ground ground, IReadOnlyList<Place> footholds, Budget budget)
    {
        this.ground = ground;
        PerWorker<Mover> movers = new(budget.Workers, () => new(ground, budget));
        int most = (int)Math.Clamp(Math.Min(MostDistances / ground.Count, MostWork / ground.PricingWork), 2 * Batch, MostStations);
        List<Station> stations = [];
        foreach (Place[] places in footholds.Concat(Candidates(movers[0]).Distinct().Take(most)).Distinct().Chunk(Batch).TakeWhile(_ => stations.Count < footholds.Count || !budget.IsSpent()))
        {
            var priced = new Station[places.Length];
            budget.Workers.For(places.Length, (k, worker) => priced[k] = movers[worker].Price(places[k]) with { Ways = null });
            stations.AddRange(priced);
        }

        Stations = [.. stations];
        ranks = new (int[], float[])[ground.Count];
        double unit = ground.Instance.Frame.Radius;
        budget.Workers.For(ground.Count, (point, _) =>
        {
            ranks[point] = ([.. Enumerable.Range(0, Stations.Length)], Array.ConvertAll(Stations, station => (float)(station.Distance[point] / unit)));
            Array.Sort(ranks[point].Distances, ranks[point].Stations);
        });
        far = 2 * unit * ranks.Max(rank => Array.FindLast(rank.Distances, float.IsFinite));
    }

    public Station[] Stations { get; }

    /// <summary>The station that is nearest to a point, or second nearest, and so on.</summary>
    public Station Near(int point, int rank = 0) => Stations[ranks[point].Stations[Math.Min(rank, Stations.Length - 1)]];

    /// <summary>For a sum: the exchange of one site for one station that saves most; null if none saves anything.</summary>
    /// <remarks>A point looks only at the stations that are nearer than its second site, so many sites make this cheaper.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Site, Station Station)? BestSwap(Layout layout, ref double[] scratch, out long work)
    {
        int count = Stations.Length, sites = layout.Sites.Length;
        scratch = scratch.Length == count * (sites + 1) ? scratch : new double[count * (sites + 1)];
        Array.Clear(scratch);
        Span<double> gain = scratch.AsSpan(count * sites);
        var (loss, pinned, unit) = (new double[sites], new bool[sites], ground.Instance.Frame.Radius);
        work = 2L * scratch.Length;
        for (int point = 0; point < ground.Count; point++)
        {
            int site = layout.First[point], k = 0;
            double weight = ground.Weight[point], near = layout.Near[point] / unit, next = double.IsFinite(layout.Next[point]) ? layout.Next[point] / unit : Math.Max(near, far / unit);
            var (order, distances) = ranks[point];
            Span<double> regained = site < 0 ? gain : scratch.AsSpan(site * count, count);
            for (double spared = weight * (next - near); k < distances.Length && distances[k] < near; k++)
            {
                gain[order[k]] += weight * (near - distances[k]);
                regained[order[k]] += spared;
            }

            for (; site >= 0 && k < distances.Length && distances[k] < next; k++)
            {
                regained[order[k]] += weight * (next - distances[k]);
            }

            if (site >= 0)
            {
                // The only site that a point can reach must stay in its region.
                loss[site] += weight * (next - near);
                pinned[site] |= !double.IsFinite(layout.Next[point]);
            }

            work += 20 + (2 * k);
        }

        ((int, Station)? Swap, double Saving) best = (null, 0);
        for (int site = 0; site < sites; site++)
        {
            for (int k = 0; k < count; k++)
            {
                double saving = gain[k] - loss[site] + scratch[(site * count) + k];
                if (saving > best.Saving && (!pinned[site] || Stations[k].Region == layout.Sites[site].Region))
                {
                    best = ((site, Stations[k]), saving);
                }
            }
        }

        return best.Swap;
    }

    /// <summary>Allowed places, the most promising first.</summary>
    private IEnumerable<Place> Candidates(Mover mover)
    {
        Instance instance = ground.Instance;
        Random random = new(2);
        double mean = Math.Max(ground.Weight.Average(), double.Epsilon);
        int[] order = [.. Enumerable.Range(0, ground.Count).OrderBy(point => -Math.Log(1 - random.NextDouble()) / (0.25 + (ground.Weight[point] / mean)))];
        Lazy<Patch[]> patches = new(() => [.. Enumerable.Range(0, instance.Space.Mesh.Count).Where(instance.Limits.IsServed).SelectMany(triangle => instance.Limits.Patches(triangle))]);
        Lazy<BoxTree> tree = new(() => new(Array.ConvertAll(patches.Value, patch => patch.Extent)));
        foreach (Vec at in order.Select(point => ground.At[point]))
        {
            List<Place> sides = mover.Allowed(at);
            if (sides.Count == 0 && tree.Value.Nearest(at, k => at.DistanceTo(Nearest(patches.Value[k], at))) is >= 0 and int nearest)
            {
                sides = mover.Allowed(Nearest(patches.Value[nearest], at));
            }

            foreach (Place side in sides)
            {
                yield return side;
            }
        }

        // With few points, other places help a site to get round a barrier or into another allowed region.
        for (int k = 0; k < Scattered && !instance.Space.Terrain.IsEmpty && ground.Count < 10 * Scattered; k++)
        {
            foreach (Place side in mover.Allowed(Nearest(patches.Value[random.Next(patches.Value.Length)], ground.At[order[k % order.Length]])))
            {
                yield return side;
            }
        }
    }

    /// <summary>An allowed place of a patch that is near a point; a corner, allowed or not, if none is at hand.</summary>
    private static Vec Nearest(Patch patch, Vec at)
    {
        Vec foot = Convex.Nearest(patch.Corners, at);
        return patch.Allows(foot) ? foot
            : patch.Fences.Select(fence => Convex.Nearest(patch.Corners, fence.Disc.Nearest(foot))).Concat(patch.Corners).Append(patch.Anchor).MinBy(p => (!patch.Allows(p), p.DistanceTo(at)));
    }
}
