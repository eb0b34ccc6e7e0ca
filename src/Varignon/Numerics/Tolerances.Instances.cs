namespace Varignon.Numerics;

/// <content>The default gaps, and the tolerances of locating points on the mesh.</content>
internal static partial class Tolerances
{
    /// <summary>The default gap of one site, whose bounds are of second order, so that digits come cheaply.</summary>
    public const double FineGap = 1e-8;

    /// <summary>The default gap where the work grows with a power of the gap: curved fronts and shapes.</summary>
    public const double CoarseGap = 1e-4;

    /// <summary>The default gap of three or more criteria, whose front is a surface to be covered with sites.</summary>
    public const double ManyCriteriaGap = 1e-2;

    /// <summary>A distance is a sum of legs, each rounded. Its value is trusted to this many roundings.</summary>
    public const double NoiseInRoundings = 16;

    /// <summary>A given point this many snaps from an edge is on it: noding may have moved either by one.</summary>
    public const double GivenPointInSnaps = 2;

    /// <summary>The same for a site that a search found, whose cell was cut with rounding as well.</summary>
    public const double FoundSiteInSnaps = 4;

    /// <summary>The same for a point that was moved onto the boundary. One that moved less has not moved.</summary>
    public const double MovedPointInSnaps = 8;

    /// <summary>A step of this many boundary tolerances surely leaves a wall, and is short beside the map.</summary>
    public const double StepOffWall = 1e3;
}
