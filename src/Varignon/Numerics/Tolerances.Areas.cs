namespace Varignon.Numerics;

/// <content>The tolerances of service areas.</content>
internal static partial class Tolerances
{
    /// <summary>Distances that differ by under this share may be taken in the wrong order: too little to see.</summary>
    public const double ServiceArea = 0.002;

    /// <summary>A patch under this many radii wide is not cut. At a site, no relative error can be met.</summary>
    public const double SmallestAreaPatch = 1e-7;
}
