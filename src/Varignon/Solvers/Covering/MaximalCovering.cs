using Varignon.Instances;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Covering;

/// <summary>The maximal covering problem for one number of sites: its best sites so far, and their bound.</summary>
internal sealed class MaximalCovering : IIncumbent
{
    /// <summary>The work of perturbing the sites after each round of the relaxation.</summary>
    private const long WorkPerRound = 5_000_000;

    /// <summary>The work of branching before the integer solver is called. Small problems never load it.</summary>
    private const long ShortBranching = 50_000_000;

    /// <summary>One of several sites is relocated to within this share of what the last site adds.</summary>
    private const double RelocationAccuracy = 0.02;
    private readonly AllocationModel model;
    private readonly IPricing pricing;
    private readonly CoverSearch search;
    private readonly Budget budget;
    private readonly int count;
    private BranchAndPrice? tree;

    /// <param name="model">The points, with their weights as ceilings.</param>
    /// <param name="pricing">Where sites may stand.</param>
    /// <param name="search">The pool of columns.</param>
    /// <param name="count">How many sites.</param>
    /// <param name="start">Sites to start from. Of too many, those that are missed least are dropped.</param>
    /// <param name="budget">When to stop.</param>
    public MaximalCovering(
        AllocationModel model, IPricing pricing, CoverSearch search, int count, List<SiteColumn> start, Budget budget)
    {
        (this.model, this.pricing, this.search, this.count, this.budget) = (model, pricing, search, count, budget);
        Sites = [.. start];
        while (Sites.Count > count)
        {
            double[] losses = new SwapSearch(model, 0, count).Losses(Sites);
            Sites.RemoveAt(Array.IndexOf(losses, losses.Min()));
        }

        Missed = search.Missed(Sites);
    }

    public int Count => count;

    public List<SiteColumn> Sites { get; private set; }

    /// <summary>The weight that they leave out.</summary>
    public double Missed { get; private set; }

    /// <summary>From the weight that is missed: the bound at which the search ends.</summary>
    public required Func<double, double> CutoffAt { get; init; }

    /// <summary>A missed weight at which the search ends too.</summary>
    public double Enough { get; init; }

    /// <summary>Whether the only question is if enough can be covered.</summary>
    public bool Decides { get; init; }

    /// <summary>Told of the missed weight and the bound after each round.</summary>
    public Action<double, double>? Report { get; init; }

    public double Value => Decides ? Math.Min(Missed, CutoffAt(Missed)) : Missed;

    public double Cutoff => Missed <= Enough ? double.NegativeInfinity : CutoffAt(Missed);

    /// <summary>No sites of this number leave out less.</summary>
    public double Bound => Math.Max(search.Bound(count), tree?.Bound ?? 0);

    public bool IsOpen => Bound < Cutoff && !budget.IsSpent();

    public long Work => search.Work;

    /// <summary>The work that neither the pricing step nor the pool counts.</summary>
    public long OwnWork => tree?.OwnWork ?? 0;

    private long TotalWork => OwnWork + pricing.Work + search.Work;

    /// <summary>Improves the sites within the pool, with so much work.</summary>
    public void Perturb(long work)
    {
        if (IsOpen)
        {
            Offer(search.Exchange(Sites, count, search.Pool, work, Enough));
        }
    }

    /// <summary>Takes each site to its best place beside the others, with so much work.</summary>
    public void Relocate(long work)
    {
        if (IsOpen)
        {
            // For one site this is the proof. For more it only finds sites.
            double allowance = Value - model.Target(Cutoff);
            double accuracy = count == 1 ? allowance / 2 : RelocationAccuracy * Marginal();
            Offer(search.Relocate(Sites, accuracy, pricing.Work + work));
        }
    }

    /// <summary>Bounds without branching, with so much work.</summary>
    public void Relax(long work)
    {
        if (!IsOpen || tree is not null)
        {
            return;
        }

        // At the best prices each site saves about what the last one adds, and a point that is left out pays in full.
        double marginal = Marginal();
        double[] unit = [.. model.Ceiling.Select(weight => Math.Min(weight, marginal))];
        foreach (SiteColumn site in Sites)
        {
            double share = Math.Min(1, marginal / site.Points.Sum(point => model.Ceiling[point]));
            Array.ForEach(site.Points, point => unit[point] = Math.Min(unit[point], share * model.Ceiling[point]));
        }

        tree = new(model with { Unit = unit }, pricing, this, budget)
        {
            Report = bound => Report?.Invoke(Missed, bound),
        };
        SiteColumn[] columns = [.. Sites, .. search.Pool];
        tree.Start(SiteGroup.Anywhere(0, count), [.. unit], columns, marginal * count, TotalWork + work);
    }

    /// <summary>Closes the gap that the relaxation leaves, with so much work.</summary>
    public void Close(long work)
    {
        long end = TotalWork + work;
        Continue(Math.Min(end, TotalWork + ShortBranching));
        if (IsOpen && tree is not null)
        {
            tree.SolveCore(end);
        }

        Continue(budget.IntegerSolver is null ? end : TotalWork + ((end - TotalWork) / 4));
    }

    public void Offer(List<SiteColumn>? sites)
    {
        if (sites is not null && search.Missed(sites) is var missed && missed <= Missed)
        {
            (Sites, Missed) = (sites, missed);
        }
    }

    public IReadOnlyList<SiteColumn> Improve(List<(SiteColumn Column, double Use)> used, List<SiteColumn> working)
    {
        List<SiteColumn> real = working.FindAll(column => !column.IsRelaxed);
        List<SiteColumn> rounded = new SwapSearch(model, 0, count).Round(used.FindAll(some => !some.Column.IsRelaxed));
        Offer(search.Exchange(rounded, count, real));
        Offer(search.Exchange(Sites, count, real, WorkPerRound, Enough));
        search.Add([.. Sites, .. used.Select(some => some.Column)]);
        return Sites;
    }

    /// <summary>What the least useful site adds, and at least the lightest point.</summary>
    private double Marginal()
    {
        double lightest = model.Ceiling.Where(weight => weight > 0).Min();
        return new SwapSearch(model, 0, count).Losses(Sites).Order().Select(loss => Math.Max(loss, lightest))
            .FirstOrDefault(lightest);
    }

    private void Continue(long mostWork)
    {
        if (IsOpen)
        {
            tree?.Continue(mostWork);
        }
    }
}
