namespace Varignon.Numerics;

/// <summary>The engine's tolerances, each with its reason.</summary>
internal static partial class Tolerances
{
    /// <summary>64 units in the last place: what a few operations on a number may lose, relative to its size.</summary>
    public const double Rounding = 1.0 / (1L << 46);
}
