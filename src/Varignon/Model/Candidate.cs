namespace Varignon;

/// <summary>A place that may be chosen as a new site.</summary>
public sealed record Candidate
{
    /// <summary>Makes a candidate.</summary>
    /// <exception cref="InputException">A number is not finite, or the cost or the capacity is negative.</exception>
    public Candidate(Position at, string? name = null, double? cost = null, double? capacity = null)
    {
        At = Require.Finite(at, "A candidate");
        Name = name;
        Cost = cost is { } price ? Require.NotNegative(price, "A candidate's cost") : null;
        Capacity = capacity is { } most ? Require.NotNegative(most, "A candidate's capacity") : null;
    }

    /// <summary>Where it is.</summary>
    public Position At { get; }

    /// <summary>What warnings and outputs call it.</summary>
    public string? Name { get; }

    /// <summary>What choosing it adds to a median; null takes <see cref="Problem.SiteCost"/>.</summary>
    public double? Cost { get; }

    /// <summary>The most load that it can serve; null takes <see cref="Problem.Capacity"/>.</summary>
    public double? Capacity { get; }
}
