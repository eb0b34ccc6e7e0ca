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
}
