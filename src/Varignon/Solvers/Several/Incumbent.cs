using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>The best sites so far in the open plane, which a proof improves with the places that it finds.</summary>
internal class Incumbent(IteratedLocalSearch search, Allocation start, Budget budget)
{
    private readonly LocationAllocation descent = search.QuickDescent(budget);

    public Allocation Allocation { get; private set; } = start;

    public double Value => Allocation.Value;

    public virtual long Work => descent.Step.Work;

    protected IteratedLocalSearch Search { get; } = search;

    protected Budget Budget { get; } = budget;

    protected DemandSet Demand => Search.Demand;

    public void Offer(Allocation other) => Allocation = other.Value < Value ? other : Allocation;

    /// <summary>Some columns' sites with every point's true distance. Too few are filled up from the best so far.</summary>
    protected Allocation Evaluate(IEnumerable<SiteColumn> columns)
    {
        FreeSpace space = Demand.Instance.Space;
        IEnumerable<CandidateSite> sites = columns.Where(column => column.Triangle >= 0)
            .Select(column => space.Locator.Enter(column.At, column.Triangle, space.Frame.BoundaryTolerance))
            .Where(place => Demand.Instance.FeasibleRegion.Allows(place, 4 * space.Frame.Snap))
            .Select(descent.Step.Evaluate);
        return new(Demand, [.. sites.Concat(Allocation.Sites).Take(Allocation.Sites.Length)]);
    }

    /// <summary>Takes an allocation downhill, and keeps it if it is the best.</summary>
    protected Allocation Descend(Allocation allocation)
    {
        Offer(new(allocation));
        allocation = descent.Run(new(allocation));
        Offer(allocation);
        return allocation;
    }
}
