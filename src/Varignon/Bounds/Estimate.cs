using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>One cost on one cell.</summary>
internal sealed class Estimate
{
    /// <summary>A concave function under the cost, at the corners.</summary>
    public required double[] Lower { get; init; }

    /// <summary>A convex function over the cost, at the corners; null unless asked for.</summary>
    public double[]? Upper { get; init; }

    /// <summary>No site in the cell costs less.</summary>
    public double Bound { get; set; }

    /// <summary>Where the bound is attained.</summary>
    public Vec Lowest { get; set; }

    /// <summary>
    /// The true cost at the anchor, and its slope there. The value is infinite if the anchor is in a barrier.
    /// </summary>
    public Plane Tangent { get; init; }

    /// <summary>Whether the cost is <see cref="Tangent"/> throughout.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Whether the cost is convex on the cell, so that any tangent plane lies under it.</summary>
    public bool IsConvex { get; init; }

    public InheritedTerms? Terms { get; set; }
}
