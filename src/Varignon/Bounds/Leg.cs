using Varignon.Numerics;

namespace Varignon.Bounds;

/// <summary>What one root's last leg costs on a patch.</summary>
internal struct Leg
{
    /// <summary>The cone's number among the triangle's, or <see cref="Legs.Capped"/>.</summary>
    public int Cone;

    /// <summary>
    /// Where the values at the patch's corners start in <see cref="Legs.Values"/>: first a tangent plane's, then the
    /// leg's own.
    /// </summary>
    public int Values;

    /// <summary>The cost at the anchor; infinite if the root does not see it.</summary>
    public double AtAnchor;

    /// <summary>The sum of the costs at the corners; infinite unless the root sees the whole patch.</summary>
    public double Total;

    /// <summary>The tangent plane's slope.</summary>
    public Vec Slope;

    /// <summary>The weight of the terms that have been found to use this root throughout.</summary>
    public double AggregatedWeight;

    /// <summary>Whether it is linear on the patch; null until the lines on which it bends have been offered.</summary>
    public bool? IsLinear;

    public bool ShadowOffered;
}
