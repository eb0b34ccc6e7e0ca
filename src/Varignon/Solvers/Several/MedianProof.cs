using Varignon.Instances;
using Varignon.Search;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Bounds the median of several sites by branch and price, and improves them with what that finds.</summary>
internal sealed class MedianProof(
    IBestSites best, ISiteSource source, SiteGroup counts, Certificate certificate, Budget budget) : IIncumbent
{
    /// <summary>With so few points, each can count at any distance.</summary>
    private const int FewPoints = 100;

    /// <summary>A point's price is sought up to its cost at its second site, times this at first and then.</summary>
    private const double Widening = 1.25, SecondWidening = 2;

    /// <summary>A point's first price lies this share of the way from its first site's cost to its second's.</summary>
    private const double TowardsSecond = 0.2;

    /// <summary>Where evaluating a site takes less work than this, more roundings are taken downhill.</summary>
    private const long CheapEvaluation = 100_000;

    /// <summary>Those are the ones within this share of the value.</summary>
    private const double Promising = 0.005;

    /// <summary>The work of branching before the thorough search.</summary>
    private const long ShortBranching = Budget.UsualWork / 50;
    private readonly HashSet<double> tried = [];
    private AllocationModel model = null!;
    private BranchAndPrice? tree;
    private SwapSearch swaps = null!;
    private long earlierWork;
    private double earlierBound;

    public double Value => best.Value;

    public double Cutoff => certificate.Cutoff(Value);

    public long Work => best.Work + swaps.Work;

    private DemandSet Demand => source.Demand;

    private SiteRules Rules => Demand.Prepared.Rules;

    private double Bound => Math.Max(earlierBound, tree?.Bound ?? double.NegativeInfinity);

    private long TotalWork => earlierWork + (tree?.Work ?? 0);

    private bool IsOpen => !certificate.Proves(Value, Math.Min(Value, Bound)) && !budget.IsSpent();

    /// <summary>Returns the bound, which is at least one that is known.</summary>
    public double Run(double known)
    {
        earlierBound = known;
        Relax(Widening);
        if (IsOpen && IsHeldByHorizons() && TotalWork < budget.MostWork / 2)
        {
            Relax(SecondWidening);
        }

        Branch(TotalWork + ShortBranching);
        if (IsOpen)
        {
            best.Search();
        }

        if (IsOpen)
        {
            tree!.SolveCore((budget.MostWork + TotalWork) / 2 - earlierWork);
        }

        // Branching on places cannot close the gap that comes from splitting loads.
        long withCapacities = TotalWork + ((model.ServesWhole ? 4 : 1) * ShortBranching);
        Branch(model.Load is null || budget.UsesTime ? budget.MostWork : withCapacities);
        return Math.Min(Bound, double.MaxValue);
    }

    public IReadOnlyList<SiteColumn> Improve(List<(SiteColumn Column, double Use)> used, List<SiteColumn> working)
    {
        if (model.Load is not null)
        {
            List<SiteColumn> rounded = swaps.Round(used);
            double checksum = rounded.Sum(site => site.At.X + (Math.PI * site.At.Y));
            return tried.Add(checksum) ? ColumnsOf(best.Try(rounded)) : [];
        }

        List<SiteColumn> placed = [];
        foreach (List<SiteColumn> from in (List<SiteColumn>[])[swaps.Round(used), ColumnsOf(best.Sites)])
        {
            var (sites, value) = swaps.Descend(from, working);
            double margin = Demand.EvaluationWork < CheapEvaluation
                ? Promising * (Value - Demand.Floor)
                : -certificate.Allowance(Value) / 10;
            if (value < Value + margin && tried.Add(value))
            {
                placed.AddRange(ColumnsOf(best.Try(sites)));
            }
        }

        return placed;
    }

    private List<SiteColumn> ColumnsOf(IEnumerable<TrialSite> sites) =>
        [.. sites.Select(site => Demand.ColumnOf(site, model))];

    /// <summary>Whether some price is held down by its horizon alone, so that wider ones may give more.</summary>
    private bool IsHeldByHorizons()
    {
        bool IsHeld(int k) => model.Ceiling[Demand.Origin[k]] is var ceiling
            && tree!.RootPrices[Demand.Origin[k]] >= ceiling
            && ceiling < Demand.Weight[k] * best.DistancesOf(k).Cap;
        return Demand.Count > FewPoints && Enumerable.Range(0, Demand.Count).Any(IsHeld);
    }

    /// <summary>Bounds the problem without branching, from the best sites so far.</summary>
    private void Relax(double widening)
    {
        // The work of the best sites is counted by each tree anew.
        (earlierBound, earlierWork) = (Bound, tree is null ? 0 : TotalWork - best.Work);
        int origins = Demand.Cost.Weight.Length;
        var (horizon, ceiling) = (new double[origins], new double[origins]);
        var (unit, prices) = (new double[origins], new double[origins]);
        double total = Value - Demand.Floor, meanDistance = total / Demand.Weight.Sum();
        foreach (int k in Enumerable.Range(0, Demand.Count).Where(k => Demand.Weight[k] > 0))
        {
            (int point, double weight) = (Demand.Origin[k], Demand.Weight[k]);
            var (near, next, cap) = best.DistancesOf(k);

            // At a ceiling of twice the whole cost, leaving a point out never pays.
            double wide = Demand.Count <= FewPoints ? double.PositiveInfinity : widening * Math.Max(next, meanDistance);
            horizon[point] = Math.Min(Math.Min(cap, wide), near + (2 * total / weight));
            (ceiling[point], unit[point]) = (weight * horizon[point], weight * Math.Max(meanDistance, near / 2));
            double first = near + Math.Min(TowardsSecond * (next - near), meanDistance);
            prices[point] = weight * Math.Min(horizon[point], first);
        }

        model = new() { Ceiling = ceiling, Unit = unit, Constant = Demand.Floor, Load = Rules.Loads };
        SiteColumn[] existing = [.. best.Limited.Select(some => Demand.ColumnOf(some.Site, model, some.Capacity))];
        bool isFew = source is PlaneSource && Demand.Count <= BinaryKnapsack.MostPoints;
        model = model with { Fixed = existing, ServesWhole = isFew && model.Load is not null };
        SiteGroup group = Affordable(total);
        swaps = new(model, group.Fewest, group.Most);
        tree = new(model, source.MedianPricing(model, horizon), this, budget)
        {
            Report = bound => budget.Progress?.Report(certificate.Progress(Value, Math.Max(bound, earlierBound))),
        };
        SiteColumn[] columns = [.. ColumnsOf(best.Sites), .. source.FirstColumns(model)];
        tree.Start(group, prices, columns, total, budget.MostWork - earlierWork);
    }

    /// <summary>The counts whose opening costs alone are not over a total. No other can be better.</summary>
    private SiteGroup Affordable(double total)
    {
        double cheapest = source is ListSource
            ? source.Pool.Min(site => Rules.OpeningCost(site.Candidate))
            : Rules.OpeningCost(-1);
        double affordable = cheapest > 0 ? Math.Ceiling(total / cheapest) : counts.Most;
        return counts with { Most = (int)Math.Clamp(affordable, counts.Fewest, counts.Most) };
    }

    private void Branch(long mostWork)
    {
        if (IsOpen)
        {
            tree!.Continue(Math.Min(mostWork, budget.MostWork) - earlierWork);
        }
    }
}
