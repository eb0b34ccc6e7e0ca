using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>For each tile of terms: the directions in which the nodes lie that can be best on some triangle.</summary>
/// <remarks>It holds for the triangle's parts too. A tile's terms are neighbours, and arrive from one side.</remarks>
/// <param name="Center">From where the directions are taken.</param>
/// <param name="Masks">For each tile: a bit for each such sector. Null for all.</param>
internal readonly record struct RootSectors(Vec Center, uint[]? Masks)
{
    public const int Count = 32;

    /// <summary>The sector of a root. Any would be right, if it is the same each time.</summary>
    public int Of(Vec root)
    {
        Vec to = root - Center;
        double cosine = to.X / (Math.Abs(to.X) + Math.Abs(to.Y) + Tolerances.VanishingDistance);
        int upper = Math.Min((int)((1 - cosine) * (Count / 4)), (Count / 2) - 1);
        return to.Y >= 0 ? upper : Count - 1 - upper;
    }
}
