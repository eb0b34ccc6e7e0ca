using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>The best sites so far, where each point uses its nearest.</summary>
internal sealed class BestSites(ISiteSource source, SiteGroup counts, Allocation start) : IBestSites
{
    public Allocation Allocation { get; private set; } = start;

    public IReadOnlyList<TrialSite> Sites => Allocation.Sites;

    public double Value { get; private set; } = ValueOf(source, start);

    public long Work => source.Work;

    public IReadOnlyList<(TrialSite Site, double Capacity)> Limited => [];

    /// <summary>Some columns' sites with true distances. Too few are filled up from others.</summary>
    public static TrialSite[] Evaluate(
        ISiteSource source, IEnumerable<SiteColumn> columns, IEnumerable<TrialSite> others, int fewest)
    {
        HashSet<int> taken = [];
        bool IsNew(TrialSite site) => site.Candidate < 0 || taken.Add(site.Candidate);
        TrialSite[] sites = [.. columns.Select(source.Evaluate).OfType<TrialSite>().Where(IsNew)];
        return [.. sites, .. others.Where(IsNew).Take(fewest - sites.Length)];
    }

    public (double Near, double Next, double Cap) DistancesOf(int point) =>
        (Allocation.Near[point], Allocation.Next[point], source.Demand.Cap[point]);

    public Allocation Evaluate(IEnumerable<SiteColumn> columns) =>
        new(source.Demand, Evaluate(source, columns, Sites, counts.Fewest));

    /// <summary>Takes an allocation downhill, and keeps it if it is the best.</summary>
    public Allocation Descend(Allocation allocation)
    {
        Offer(allocation);
        return Offer(source.Descend(allocation, counts));
    }

    public IReadOnlyList<TrialSite> Try(IEnumerable<SiteColumn> columns) => Descend(Evaluate(columns)).Sites;

    public void Search() => Offer(source.Improve(Allocation, counts));

    public void Finish(double tolerance, bool exactly) => Allocation = source.Finish(Allocation, tolerance, exactly);

    private static double ValueOf(ISiteSource source, Allocation allocation) =>
        allocation.Value + source.Demand.Prepared.Rules.OpeningCost(allocation.Sites);

    private Allocation Offer(Allocation other)
    {
        if (ValueOf(source, other) is var value && value < Value)
        {
            (Allocation, Value) = (other, value);
        }

        return other;
    }
}
