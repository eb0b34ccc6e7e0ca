namespace Varignon.Numerics;

internal static partial class Tolerances
{
    /// <summary>A ground leg is dropped only if links beat it by this share, which is far more than rounding.</summary>
    public const double LinkAdvantage = 1e-9;

    /// <summary>A gate farther from every wall than this share of the map's size belongs to none.</summary>
    public const double FarthestGate = 0.1;
}
