using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Several;

/// <summary>The best sites so far, which a proof improves with the places that it finds.</summary>
internal interface IBestSites
{
    IReadOnlyList<TrialSite> Sites { get; }

    /// <summary>What they cost, opening included; infinite while they do not serve all demand.</summary>
    double Value { get; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    long Work { get; }

    /// <summary>The existing sites that have a capacity.</summary>
    IReadOnlyList<(TrialSite Site, double Capacity)> Limited { get; }

    /// <summary>A point's distances to its site, to the next best, and to an existing one without a capacity.</summary>
    /// <remarks>With capacities, the first two include what the point's load costs at a full site.</remarks>
    (double Near, double Next, double Cap) DistancesOf(int point);

    /// <summary>Takes some columns downhill, keeps them if they are the best, and returns where they ended.</summary>
    IReadOnlyList<TrialSite> Try(IEnumerable<SiteColumn> columns);

    /// <summary>Searches thoroughly.</summary>
    void Search();

    /// <summary>Solves each site for its own points, where that is cheap or is asked for.</summary>
    void Finish(double tolerance, bool exactly);
}
