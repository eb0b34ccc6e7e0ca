using System.Runtime.CompilerServices;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Places that a site can jump to, with their true distances: demand points, or the allowed places nearest to them.</summary>
internal sealed class CandidatePool
{
    private const int MostStations = 1200, Batch = 32, Scattered = 24;
    private const long MostDistances = 3_000_000, MostWork = 2_000_000_000;
    private readonly DemandSet demand;

    /// <summary>For each point: the stations by rising distance, and those distances.</summary>
    private readonly (int[] Stations, float[] Distances)[] ranks;
    private readonly double far;

    /// <param name="demand">The demand.</param>
    /// <param name="footholds">An allowed place in each region that has one. They become the first stations.</param>
    /// <param name="budget">When it is spent, no more stations are added.</param>
    public CandidatePool(DemandSet demand, IReadOnlyList<LocatedPoint> footholds, Budget budget)
    {
        this.demand = demand;
        PerWorker<LocationStep> movers = new(budget.Workers, () => new(demand, budget));
        int most = (int)Math.Clamp(Math.Min(MostDistances / demand.Count, MostWork / demand.EvaluationWork), 2 * Batch, MostStations);
        List<CandidateSite> stations = [];
        foreach (LocatedPoint[] places in footholds.Concat(Candidates(movers[0]).Distinct().Take(most)).Distinct().Chunk(Batch).TakeWhile(_ => stations.Count < footholds.Count || !budget.IsSpent()))
        {
            var priced = new CandidateSite[places.Length];
            budget.Workers.For(places.Length, (k, worker) => priced[k] = movers[worker].Evaluate(places[k]) with { Trees = null });
            stations.AddRange(priced);
        }

        Sites = [.. stations];
        ranks = new (int[], float[])[demand.Count];
        double unit = demand.Instance.Frame.Radius;
        budget.Workers.For(demand.Count, (point, _) =>
        {
            ranks[point] = ([.. Enumerable.Range(0, Sites.Length)], Array.ConvertAll(Sites, candidate => (float)(candidate.Distance[point] / unit)));
            Array.Sort(ranks[point].Distances, ranks[point].Stations);
        });
        far = 2 * unit * ranks.Max(rank => Array.FindLast(rank.Distances, float.IsFinite));
    }

    public CandidateSite[] Sites { get; }

    /// <summary>The station that is nearest to a point, or second nearest, and so on.</summary>
    public CandidateSite Near(int point, int rank = 0) => Sites[ranks[point].Stations[Math.Min(rank, Sites.Length - 1)]];

    /// <summary>For a sum: the exchange of one site for one station that saves most; null if none saves anything.</summary>
    /// <remarks>A point looks only at the stations that are nearer than its second site, so many sites make this cheaper.</remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Site, CandidateSite Station)? BestSwap(Allocation allocation, ref double[] scratch, out long work)
    {
        int count = Sites.Length, sites = allocation.Sites.Length;
        scratch = scratch.Length == count * (sites + 1) ? scratch : new double[count * (sites + 1)];
        Array.Clear(scratch);
        Span<double> gain = scratch.AsSpan(count * sites);
        var (loss, pinned, unit) = (new double[sites], new bool[sites], demand.Instance.Frame.Radius);
        work = 2L * scratch.Length;
        for (int point = 0; point < demand.Count; point++)
        {
            int site = allocation.First[point], k = 0;
            double weight = demand.Weight[point], near = allocation.Near[point] / unit, next = double.IsFinite(allocation.Next[point]) ? allocation.Next[point] / unit : Math.Max(near, far / unit);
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
                pinned[site] |= !double.IsFinite(allocation.Next[point]);
            }

            work += 20 + (2 * k);
        }

        ((int, CandidateSite)? Swap, double Saving) best = (null, 0);
        for (int site = 0; site < sites; site++)
        {
            for (int k = 0; k < count; k++)
            {
                double saving = gain[k] - loss[site] + scratch[(site * count) + k];
                if (saving > best.Saving && (!pinned[site] || Sites[k].Region == allocation.Sites[site].Region))
                {
                    best = ((site, Sites[k]), saving);
                }
            }
        }

        return best.Swap;
    }

    /// <summary>Allowed places, the most promising first.</summary>
    private IEnumerable<LocatedPoint> Candidates(LocationStep step)
    {
        Instance instance = demand.Instance;
        Random random = new(2);
        double mean = Math.Max(demand.Weight.Average(), double.Epsilon);
        int[] order = [.. Enumerable.Range(0, demand.Count).OrderBy(point => -Math.Log(1 - random.NextDouble()) / (0.25 + (demand.Weight[point] / mean)))];
        Lazy<Patch[]> patches = new(() => [.. Enumerable.Range(0, instance.Space.Mesh.Count).Where(instance.FeasibleRegion.IsServed).SelectMany(triangle => instance.FeasibleRegion.Patches(triangle))]);
        Lazy<BoxTree> tree = new(() => new(Array.ConvertAll(patches.Value, patch => patch.Extent)));
        foreach (Vec at in order.Select(point => demand.At[point]))
        {
            List<LocatedPoint> sides = step.Allowed(at);
            if (sides.Count == 0 && tree.Value.Nearest(at, k => at.DistanceTo(Nearest(patches.Value[k], at))) is >= 0 and int nearest)
            {
                sides = step.Allowed(Nearest(patches.Value[nearest], at));
            }

            foreach (LocatedPoint side in sides)
            {
                yield return side;
            }
        }

        // With few points, other places help a site to get round a barrier or into another allowed region.
        for (int k = 0; k < Scattered && !instance.Space.Shapes.IsEmpty && demand.Count < 10 * Scattered; k++)
        {
            foreach (LocatedPoint side in step.Allowed(Nearest(patches.Value[random.Next(patches.Value.Length)], demand.At[order[k % order.Length]])))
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
            : patch.Constraints.Select(constraint => Convex.Nearest(patch.Corners, constraint.Disc.Nearest(foot))).Concat(patch.Corners).Append(patch.Anchor).MinBy(p => (!patch.Allows(p), p.DistanceTo(at)));
    }
}
