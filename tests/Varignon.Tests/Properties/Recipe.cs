namespace Varignon.Tests.Properties;

/// <summary>
/// The kind of problem to draw. The default is any single-site problem with positive weights on a small integer grid.
/// </summary>
internal sealed record Recipe
{
    /// <summary>Real coordinates, so that nothing is collinear, in place of whole ones.</summary>
    public bool Real { get; init; }

    /// <summary>Only polyhedral metrics, and no circles.</summary>
    public bool Polyhedral { get; init; }

    /// <summary>Only edges and walls along the axes, and no circles.</summary>
    public bool AxisParallel { get; init; }

    /// <summary>Always l2, and at least one circle barrier.</summary>
    public bool Circles { get; init; }

    /// <summary>Weights of any sign, zero too, and always a region to stay within.</summary>
    public bool Negative { get; init; }

    /// <summary>How many criteria; none for an ordinary problem.</summary>
    public int Criteria { get; init; }

    /// <summary>A shaped facility, with rotations by quarter turns.</summary>
    public bool Facility { get; init; }

    /// <summary>The only metric; null draws them.</summary>
    public Metric? Metric { get; init; }

    /// <summary>The most demand points.</summary>
    public int Demand { get; init; } = 6;

    /// <summary>The most barriers.</summary>
    public int Barriers { get; init; } = 5;

    /// <summary>Shapes start between 0 and this, on both axes.</summary>
    public int Size { get; init; } = 8;

    public Problem Draw(int seed) => new ProblemDraw(new Random(seed), this).Problem();
}
