namespace Varignon.Numerics;

/// <summary>Tolerances of visibility and of shortest paths.</summary>
internal static partial class Tolerances
{
    /// <summary>A beam narrower than this angle is not followed: its directions differ only by rounding.</summary>
    public const double NarrowestBeam = 1e-14;

    /// <summary>The largest angle by which a tangent may miss its beam. It caps the allowance of short ones.</summary>
    public const double TangentOutsideBeam = 1e-6;

    /// <summary>A path that misses being taut by this angle still counts. Rounding is a billion times less.</summary>
    public const double TautAngle = 1e-6;

    /// <summary>A corner whose sides' unit directions differ by less is a wall's tip: it has no sure outside.</summary>
    public const double WallTipAngle = 1e-4;

    /// <summary>Paths tie if they differ by this share of the data's radius: far more than their sums lose.</summary>
    public const double PathTie = 1e-8;
}
