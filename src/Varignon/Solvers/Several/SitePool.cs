using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>Places that a site can jump to, with their true distances.</summary>
/// <remarks>They are demand points, or the allowed places nearest to them.</remarks>
internal sealed class SitePool
{
    /// <summary>So many candidates, or one for each thread, are evaluated between two looks at the budget.</summary>
    private const int Batch = 8;

    /// <summary>The pool grows with the number of sites, but every swap and every ranking pays for its size.</summary>
    private const int FewestCandidates = 64, CandidatesPerSite = 12, MostCandidates = 1200;

    /// <summary>Limits on the memory of the pool and on the work of building it.</summary>
    private const long MostDistances = 3_000_000, MostWork = 2_000_000_000;

    /// <summary>So much work is done even when the time is up, since a handful of places gives poor sites.</summary>
    private const long LeastWork = 40_000_000;

    /// <summary>So many random places are added if the demand has too few points to reach all over the map.</summary>
    private const int RandomPlaces = 24, FewPoints = 10 * RandomPlaces;

    /// <summary>Added to each weight, as a share of their mean, so that light points are drawn too.</summary>
    private const double BaseWeight = 0.25;

    /// <summary>The work of finding a swap: for each entry of its table or of a ranking, and for each point.</summary>
    private const long EntryWork = 2, PointWork = 20;
    private readonly DemandSet demand;

    /// <summary>For each point: the candidates by rising distance, and those distances in radii.</summary>
    private readonly (int[] Candidates, float[] Distances)[] ranks;

    /// <summary>Longer than any finite distance. It stands for that to a second site which cannot be reached.</summary>
    private readonly double far;

    /// <param name="demand">The demand.</param>
    /// <param name="regionPlaces">An allowed place in each region that has one: the first candidates.</param>
    /// <param name="count">How many sites will be placed.</param>
    /// <param name="budget">When it is spent, few more candidates are added.</param>
    public SitePool(DemandSet demand, IReadOnlyList<LocatedPoint> regionPlaces, int count, Budget budget)
    {
        this.demand = demand;
        Sites = EvaluateCandidates(regionPlaces, SizeFor(count), budget);
        ranks = new (int[], float[])[demand.Count];
        budget.Workers.For(demand.Count, (point, _) => ranks[point] = Rank(point));
        far = 2 * Unit * ranks.Max(rank => Array.FindLast(rank.Distances, float.IsFinite));
    }

    public TrialSite[] Sites { get; }

    private double Unit => demand.Instance.Frame.Radius;

    /// <summary>The candidate that is nearest to a point, or second nearest, and so on.</summary>
    public TrialSite Near(int point, int rank = 0) =>
        Sites[ranks[point].Candidates[Math.Min(rank, Sites.Length - 1)]];

    /// <summary>For a sum: the exchange of a site for a candidate that saves most; null if none saves.</summary>
    /// <remarks>
    /// An exchange saves the gain of adding the candidate, less the loss of dropping the site, plus the part of that
    /// loss which the candidate regains. A point looks only at the candidates that are nearer than its second site,
    /// so many sites make this cheaper.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int Site, TrialSite Candidate)? BestSwap(Allocation allocation, ref double[] scratch, out long work)
    {
        // The scratch holds a row for each site, of what each candidate regains, and then a row of gains.
        int count = Sites.Length, sites = allocation.Sites.Length;
        scratch = scratch.Length == count * (sites + 1) ? scratch : new double[count * (sites + 1)];
        Array.Clear(scratch);
        Span<double> gain = scratch.AsSpan(count * sites);
        var loss = new double[sites];
        var keepsRegion = new bool[sites];
        double unit = Unit;
        work = EntryWork * scratch.Length;
        for (int point = 0; point < demand.Count; point++)
        {
            int site = allocation.First[point];
            bool hasSecond = double.IsFinite(allocation.Next[point]);
            double weight = demand.Weight[point];
            double near = allocation.Near[point] / unit;
            double next = hasSecond ? allocation.Next[point] / unit : Math.Max(near, far / unit);
            double ownLoss = weight * (next - near);
            var (order, distances) = ranks[point];
            Span<double> regained = site < 0 ? gain : scratch.AsSpan(site * count, count);
            int k = 0;
            for (; k < distances.Length && distances[k] < near; k++)
            {
                gain[order[k]] += weight * (near - distances[k]);
                regained[order[k]] += ownLoss;
            }

            if (site >= 0)
            {
                for (; k < distances.Length && distances[k] < next; k++)
                {
                    regained[order[k]] += weight * (next - distances[k]);
                }

                loss[site] += ownLoss;

                // The only site that a point can reach must stay in its region.
                keepsRegion[site] |= !hasSecond;
            }

            work += PointWork + (EntryWork * k);
        }

        ((int, TrialSite)? Swap, double Saving) best = (null, 0);
        for (int site = 0; site < sites; site++)
        {
            for (int k = 0; k < count; k++)
            {
                double saving = gain[k] - loss[site] + scratch[(site * count) + k];
                if (saving > best.Saving && (!keepsRegion[site] || Sites[k].Region == allocation.Sites[site].Region))
                {
                    best = ((site, Sites[k]), saving);
                }
            }
        }

        return best.Swap;
    }

    /// <summary>An allowed place of a patch near a point; a corner, allowed or not, if none is at hand.</summary>
    private static Vec Nearest(Patch patch, Vec at)
    {
        Vec foot = Convex.Nearest(patch.Corners, at);
        if (patch.Allows(foot))
        {
            return foot;
        }

        return patch.Constraints
            .Select(constraint => Convex.Nearest(patch.Corners, constraint.Disc.Nearest(foot)))
            .Concat(patch.Corners)
            .Append(patch.Anchor)
            .MinBy(place => (!patch.Allows(place), place.DistanceTo(at)));
    }

    private int SizeFor(long sites)
    {
        long affordable = Math.Min(MostDistances / demand.Count, MostWork / demand.EvaluationWork);
        long useful = Math.Min(MostCandidates, FewestCandidates + (CandidatesPerSite * sites));
        return (int)Math.Clamp(affordable, FewestCandidates, useful);
    }

    private TrialSite[] EvaluateCandidates(IReadOnlyList<LocatedPoint> regionPlaces, int most, Budget budget)
    {
        PerWorker<LocationStep> steps = new(budget.Workers, () => new(demand, budget));
        IEnumerable<LocatedPoint> others = Places(steps[0]).Distinct().Take(most);
        List<TrialSite> candidates = [];
        int batch = Math.Max(Batch, budget.Workers.Count);
        foreach (LocatedPoint[] places in regionPlaces.Concat(others).Distinct().Chunk(batch))
        {
            bool hasSome = candidates.Count * demand.EvaluationWork > LeastWork;
            if (hasSome && candidates.Count >= regionPlaces.Count && budget.IsSpent())
            {
                break;
            }

            var evaluated = new TrialSite[places.Length];
            budget.Workers.For(places.Length, (k, worker) =>
                evaluated[k] = steps[worker].Evaluate(places[k]) with { Trees = null });
            candidates.AddRange(evaluated);
        }

        return [.. candidates];
    }

    private (int[] Candidates, float[] Distances) Rank(int point)
    {
        double unit = Unit;
        var (candidates, distances) = (new int[Sites.Length], new float[Sites.Length]);
        for (int k = 0; k < Sites.Length; k++)
        {
            (candidates[k], distances[k]) = (k, (float)(Sites[k].Distance[point] / unit));
        }

        // Numbers that are not negative sort as their bits do, and whole numbers sort faster.
        MemoryMarshal.Cast<float, int>(distances.AsSpan()).Sort(candidates.AsSpan());
        return (candidates, distances);
    }

    /// <summary>Allowed places, the most promising first.</summary>
    private IEnumerable<LocatedPoint> Places(LocationStep step)
    {
        Random random = new(2);
        int[] order = WeightedShuffle(random);
        Lazy<Patch[]> patches = new(AllowedPatches);
        Lazy<BoxTree> tree = new(() => new(Array.ConvertAll(patches.Value, patch => patch.Extent)));
        foreach (Vec at in order.Select(point => demand.At[point]))
        {
            List<LocatedPoint> sides = step.Allowed(at);
            if (sides.Count == 0)
            {
                int nearest = tree.Value.Nearest(at, k => at.DistanceTo(Nearest(patches.Value[k], at)));
                sides = nearest >= 0 ? step.Allowed(Nearest(patches.Value[nearest], at)) : sides;
            }

            foreach (LocatedPoint side in sides)
            {
                yield return side;
            }
        }

        if (demand.Instance.Space.Shapes.IsEmpty || demand.Count >= FewPoints)
        {
            yield break;
        }

        // With few points, other places help a site to get round a barrier or into another allowed region.
        for (int k = 0; k < RandomPlaces; k++)
        {
            Patch patch = patches.Value[random.Next(patches.Value.Length)];
            Vec at = demand.At[order[k % order.Length]];
            foreach (LocatedPoint side in step.Allowed(Nearest(patch, at)))
            {
                yield return side;
            }
        }
    }

    /// <summary>The points in random order, the heavy ones likely first: each draws an exponential key.</summary>
    private int[] WeightedShuffle(Random random)
    {
        double mean = Math.Max(demand.Weight.Average(), double.Epsilon);
        double Key(int point) => -Math.Log(1 - random.NextDouble()) / (BaseWeight + (demand.Weight[point] / mean));
        return [.. Enumerable.Range(0, demand.Count).OrderBy(Key)];
    }

    private Patch[] AllowedPatches()
    {
        FeasibleRegion feasible = demand.Instance.FeasibleRegion;
        IEnumerable<int> served = Enumerable.Range(0, demand.Instance.Space.Mesh.Count).Where(feasible.IsServed);
        return [.. served.SelectMany(triangle => feasible.Patches(triangle))];
    }
}
