namespace Varignon.Numerics;

/// <summary>Tolerances of the frame and the mesh.</summary>
internal static partial class Tolerances
{
    /// <summary>An extent below this share of its coordinates is mostly rounding, and counts as a point.</summary>
    public const double PointLikeExtent = 1e-12;

    /// <summary>Coordinates below this count as zero: products of several of them would underflow.</summary>
    public const double NegligibleCoordinate = 1e-60;

    /// <summary>The side given to a point-like extent, as a share of its coordinates: far above rounding.</summary>
    public const double PointLikeSide = 1e-6;

    /// <summary>How far printing or projecting may have moved a site, as a share of the data's radius.</summary>
    public const double PrintedSite = 1e-9;

    /// <summary>The share of a clearance by which buffering may simplify: less than its rounded corners lose.</summary>
    public const double BufferSimplification = 1e-4;

    /// <summary>Boundary points whose distances differ by about this share are equally near: above rounding.</summary>
    public const double NearestBoundaryTie = 1e-10;

    /// <summary>The share of an arc's angle by which a direction is turned off its tangent, to have a side.</summary>
    public const double InsideArcEnd = 1e-3;

    /// <summary>The least radius of a circle, in snaps. The corners of a smaller one's polygon could merge.</summary>
    public const double LeastRadiusInSnaps = 1e5;

    /// <summary>The least square that gets Steiner points, in boundary tolerances: they must stay distinct.</summary>
    public const double LeastSteinerSquare = 1e3;

    /// <summary>The least chord at a regular corner of a circle's polygon, as a share of radius over sides.</summary>
    /// <remarks>That is about a hundredth of a side. A much shorter chord would have no sure direction.</remarks>
    public const double LeastCircleChord = 0.05;

    /// <summary>Stands for the extent of coinciding points that are to be sorted, so that none divides by 0.</summary>
    public const double LeastHilbertExtent = 1e-300;
}
