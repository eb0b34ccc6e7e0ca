using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>A root that some terms use throughout a cell, with their weights summed.</summary>
/// <param name="At">The root.</param>
/// <param name="Weight">The sum.</param>
/// <param name="Gauge">The gauge's place among the cost's.</param>
/// <param name="ArcCone">If the last leg follows an arc: its sight. Otherwise −1.</param>
internal readonly record struct AggregatedTerm(Vec At, double Weight, int Gauge, int ArcCone);

/// <summary>What a cell hands down about one cost. A sum's settled terms are folded together, and a maximum's idle ones are gone.</summary>
/// <param name="Lists">For each open term: its column, the number of its roots, and those roots.</param>
/// <param name="Linear">The constants and the linear terms of a sum.</param>
/// <param name="Aggregated">A sum's terms that have a single root.</param>
/// <param name="Batch">More of those: attracting Euclidean origins that see the whole cell.</param>
internal sealed record InheritedTerms(int[] Lists, Plane Linear, AggregatedTerm[] Aggregated, WeightedPointBatch? Batch);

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

    /// <summary>The true cost at the anchor, and its slope there. The value is infinite if the anchor is in a barrier.</summary>
    public Plane Tangent { get; init; }

    /// <summary>Whether the cost is <see cref="Tangent"/> throughout.</summary>
    public bool IsLinear { get; init; }

    /// <summary>Whether the cost is a convex sum on the whole plane's worth of its roots, so that any tangent plane lies under it.</summary>
    public bool IsConvex { get; init; }

    public InheritedTerms? Terms { get; set; }
}

/// <summary>An allowed site, and what it costs under each criterion.</summary>
internal sealed record Sample(Vec At, double[] Values);

/// <summary>A patch of allowed sites in the search.</summary>
internal sealed class Cell(Patch patch, TriangleVisibility visibility, double[] bounds, int generation)
{
    public Patch Patch { get; } = patch;

    public TriangleVisibility Visibility { get; } = visibility;

    /// <summary>A lower bound for each criterion.</summary>
    public double[] Bounds { get; } = bounds;

    public int Generation { get; } = generation;

    /// <summary>Until it is opened: a triangle that holds it, on which its first root lists are made.</summary>
    public Vec[] Triangle { get; init; } = [];

    /// <summary>One for each criterion; empty until the cell is opened.</summary>
    public Estimate[] Estimates { get; set; } = [];

    /// <summary>Where to cut it next.</summary>
    public Plane Cut { get; set; }

    public List<Sample> Samples { get; } = [];

    public bool IsLinear => Array.TrueForAll(Estimates, e => e.IsLinear);
}
