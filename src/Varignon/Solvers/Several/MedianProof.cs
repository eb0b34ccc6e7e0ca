using Varignon.Instances;
using Varignon.Search;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Bounds the median of several sites in the open plane by branch and price, and improves the sites with what that finds.</summary>
internal sealed class MedianProof(IteratedLocalSearch search, Allocation start, Certificate certificate, Budget budget)
    : Incumbent(search, start, budget), IIncumbent
{
    /// <summary>With so few points, tiles can list them all.</summary>
    private const int FewPoints = 100;

    /// <summary>Where evaluating a site takes less work than this, every new rounding is taken downhill.</summary>
    private const long CheapEvaluation = 100_000;

    /// <summary>Such a rounding is tried if it is within this share of the value.</summary>
    private const double Promising = 0.005;
    private readonly HashSet<double> tried = [];
    private AllocationModel model = null!;
    private BranchAndPrice? tree;
    private SwapSearch swaps = null!;
    private long earlierWork;
    private double earlierBound = certificate.Floor;

    public double Bound => Math.Max(earlierBound, tree?.Bound ?? double.NegativeInfinity);

    public double Cutoff => Value - (0.95 * certificate.Allowance(Value));

    public override long Work => base.Work + swaps.Work;

    public long TotalWork => earlierWork + (tree?.Work ?? 0);

    /// <summary>Whether some price is held down by its horizon alone, so that wider ones may give a better bound.</summary>
    public bool IsHeldByHorizons => Demand.Count > FewPoints && Enumerable.Range(0, Demand.Count).Any(k =>
        tree!.RootPrices[Demand.Origin[k]] >= model.Ceiling[Demand.Origin[k]] && model.Ceiling[Demand.Origin[k]] < Demand.Weight[k] * Demand.Cap[k]);

    /// <summary>Bounds the problem without branching, from the best sites so far.</summary>
    /// <param name="widening">A point's price is sought up to its cost at its second nearest site, times this.</param>
    /// <param name="mostWork">The <see cref="TotalWork"/> at which to stop.</param>
    public void Relax(double widening, long mostWork)
    {
        // The work of the incumbent is counted by each tree anew.
        (earlierBound, earlierWork) = (Bound, tree is null ? 0 : TotalWork - base.Work);
        int origins = Demand.Cost.Weight.Length, count = Allocation.Sites.Length;
        var (horizon, ceiling, unit, prices) = (new double[origins], new double[origins], new double[origins], new double[origins]);
        double travel = Value - Demand.Floor, meanDistance = travel / Demand.Weight.Sum();
        foreach (int k in Enumerable.Range(0, Demand.Count).Where(k => Demand.Weight[k] > 0))
        {
            (int point, double weight, double near, double next) = (Demand.Origin[k], Demand.Weight[k], Allocation.Near[k], Allocation.Next[k]);

            // No point of an optimal answer costs more than all of this one.
            double wide = Demand.Count <= FewPoints ? double.PositiveInfinity : widening * Math.Max(next, meanDistance);
            horizon[point] = Math.Min(Math.Min(Demand.Cap[k], wide), near + (2 * travel / weight));
            (ceiling[point], unit[point]) = (weight * horizon[point], weight * Math.Max(meanDistance, near / 2));
            prices[point] = weight * Math.Min(horizon[point], near + Math.Min(0.2 * (next - near), meanDistance));
        }

        model = new() { Ceiling = ceiling, Unit = unit, Constant = Demand.Floor };
        swaps = new(model, count, count);
        Cost cost = Demand.Cost with { Terms = Array.FindAll(Demand.Origin, point => ceiling[point] > 0), Cap = horizon };
        PlanePricing pricing = new(model, new(Demand.Prepared.TilingRegions, cost, Budget), cost.Weight);
        tree = new(model, pricing, this, Budget) { Report = bound => Budget.Progress?.Report(certificate.Progress(Value, Math.Max(bound, earlierBound))) };
        tree.Start(SiteGroup.Anywhere(count, count), prices, Allocation.Sites.Concat(Search.Pool).Select(ColumnOf), mostWork - earlierWork);
    }

    /// <summary>Branches until <see cref="TotalWork"/> reaches a limit.</summary>
    public void Branch(long mostWork) => tree!.Continue(mostWork - earlierWork);

    public IReadOnlyList<SiteColumn> Improve(List<(SiteColumn Column, double Use)> used, List<SiteColumn> working)
    {
        List<SiteColumn> placed = [];
        bool cheap = Demand.EvaluationWork < CheapEvaluation;
        foreach (IEnumerable<SiteColumn> from in (IEnumerable<SiteColumn>[])[swaps.Round(used), Allocation.Sites.Select(ColumnOf)])
        {
            var (sites, value) = swaps.Descend(from, working);
            double margin = cheap ? Promising * (Value - Demand.Floor) : -certificate.Allowance(Value) / 10;
            if (value < Value + margin && tried.Add(value))
            {
                placed.AddRange(Descend(Evaluate(sites)).Sites.Select(ColumnOf));
            }
        }

        return placed;
    }

    private SiteColumn ColumnOf(CandidateSite site)
    {
        int[] near = [.. Enumerable.Range(0, Demand.Count).Where(k => Demand.Weight[k] * site.Distance[k] < model.Ceiling[Demand.Origin[k]])];
        double[] costs = Array.ConvertAll(near, k => Demand.Weight[k] * site.Distance[k]);
        return new(site.Place.At, Array.ConvertAll(near, k => Demand.Origin[k]), costs) { Triangle = site.Place.Triangle };
    }
}
