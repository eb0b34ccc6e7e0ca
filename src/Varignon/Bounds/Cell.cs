using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds;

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
