namespace Varignon.Numerics;

internal static partial class Tolerances
{
    /// <summary>A bound is rounded up to a whole number only if it exceeds the one below by more than this.</summary>
    public const double WholeNumber = 1e-6;

    /// <summary>A relative change in a sum over all points that may be mere rounding, and is not pursued.</summary>
    public const double SmallestDualGain = 1e-12;
}
