using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>Where new sites may stand, in the plane or on a list, and how good ones are found there.</summary>
/// <remarks>The searches know of opening costs, but not of capacities.</remarks>
internal interface ISiteSource
{
    DemandSet Demand { get; }

    /// <summary>Sites all over the demand.</summary>
    IReadOnlyList<TrialSite> Pool { get; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    long Work { get; }

    /// <summary>A column's site with every point's true distance; null if it is not allowed.</summary>
    TrialSite? Evaluate(SiteColumn column);

    /// <summary>A site that was chosen before, on its better side.</summary>
    TrialSite Evaluate(ChosenSite site);

    /// <summary>An allowed site near a point, which is no candidate that is taken; null if there is none.</summary>
    TrialSite? Near(int point, IReadOnlyCollection<TrialSite> taken);

    /// <summary>A site that serves some points at least as well as one of the given sites does.</summary>
    /// <param name="sites">All sites.</param>
    /// <param name="site">The one to move.</param>
    /// <param name="points">Its points. A new candidate has the capacity for them.</param>
    /// <param name="exactly">Whether to find the very best place, where that is cheap.</param>
    TrialSite Relocate(IReadOnlyList<TrialSite> sites, int site, int[] points, bool exactly);

    /// <summary>Good sites, found quickly, which may build on fewer.</summary>
    Allocation Start(SiteGroup counts, ChosenSite[] earlier);

    /// <summary>A local optimum that is reached from some sites.</summary>
    Allocation Descend(Allocation allocation, SiteGroup counts);

    /// <summary>Searches thoroughly, from some sites.</summary>
    Allocation Improve(Allocation allocation, SiteGroup counts);

    /// <summary>Solves each site for its own points, where that is cheap or is asked for.</summary>
    Allocation Finish(Allocation allocation, double tolerance, bool exactly);

    /// <summary>Columns all over the demand, which hold down a median's first prices.</summary>
    IEnumerable<SiteColumn> FirstColumns(AllocationModel model);

    /// <summary>The pricing step of a median, in which each point counts up to its horizon.</summary>
    IPricing MedianPricing(AllocationModel model, double[] horizon);

    /// <summary>The pricing step of coverage, in which each of some points is covered up to its range.</summary>
    /// <param name="model">The points' weights.</param>
    /// <param name="points">The points.</param>
    /// <param name="range">By origin: the distance for which bounds hold.</param>
    /// <param name="covered">By origin: up to where a column may count a point; at least the range.</param>
    IPricing CoveragePricing(AllocationModel model, int[] points, double[] range, double[] covered);
}
