using Varignon.Mesh;
using Varignon.Paths;

namespace Varignon.Solvers.Several;

/// <summary>An allowed place for a site, as a search holds it.</summary>
/// <param name="Place">Where, and on which side.</param>
/// <param name="Region">Its region.</param>
/// <param name="Distance">From each of the demand set's points.</param>
/// <param name="Trees">The shortest-path trees that gave those, by gauge, if they were kept.</param>
internal sealed record TrialSite(LocatedPoint Place, int Region, double[] Distance, ShortestPathTree?[]? Trees = null)
{
    /// <summary>Its index among the problem's candidates; −1 for a site in the plane.</summary>
    public int Candidate { get; init; } = -1;
}
