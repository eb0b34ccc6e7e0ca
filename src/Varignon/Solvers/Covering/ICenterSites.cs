using Varignon.Numerics;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Covering;

/// <summary>What the proof of a center needs to know of where sites may stand.</summary>
internal interface ICenterSites
{
    /// <summary>The worst cost of the best sites so far.</summary>
    double Value { get; }

    IEnumerable<Vec> Best { get; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    long Work { get; }

    /// <summary>
    /// Sites such that whatever an allowed site covers of some points under one level,
    /// one of them covers under a higher level.
    /// </summary>
    List<SiteColumn> Sets(int[] points, double level, double higherLevel, long mostWork);

    /// <summary>Takes some sites as a start to improve on. Returns some points that they leave over a level.</summary>
    IEnumerable<int> Try(List<SiteColumn> sites, double level);

    /// <summary>Some of the points that cost most at the best sites.</summary>
    IEnumerable<int> Critical();

    /// <summary>Whether the existing sites leave a point over a level.</summary>
    bool NeedsNewSite(int point, double level);
}
