namespace Varignon.Numerics;

internal static partial class Tolerances
{
    /// <summary>A trip over the range by this share is still covered, so that ranges that touch share a site.</summary>
    public const double Range = 1e-9;

    /// <summary>A share such as 0.8 is not exact in binary, and must still be met by 4 of 5 equal points.</summary>
    public const double Share = 1e-13;

    /// <summary>Loads such as 0.1 and 0.2 must fit a capacity of 0.3, whose rounding is relative.</summary>
    public const double Capacity = 1e-12;

    /// <summary>A share of a point's load that is this small is the residue of rounding, and splits nothing.</summary>
    public const double SplitLoad = 1e-9;

    /// <summary>An assignment to given sites is not improved by less than this share of its cost.</summary>
    public const double Assignment = 1e-10;
}
