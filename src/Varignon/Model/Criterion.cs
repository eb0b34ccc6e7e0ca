namespace Varignon;

/// <summary>One of several objectives to be traded against each other.</summary>
/// <param name="weights">One for each demand point, in place of its own weight.</param>
/// <param name="objective">Null takes the problem's.</param>
/// <param name="metric">Null takes the problem's.</param>
/// <param name="name">What outputs call it.</param>
public sealed class Criterion(
    IEnumerable<double> weights, Objective? objective = null, Metric? metric = null, string? name = null)
{
    /// <summary>One for each demand point, in place of its own weight.</summary>
    public IReadOnlyList<double> Weights { get; } =
        [.. Require.NotNull(weights).Select(weight => Require.Finite(weight, "A criterion's weight"))];

    /// <summary>Null takes the problem's.</summary>
    public Objective? Objective { get; } =
        objective is { } given ? Require.Known(given, "A criterion's objective") : null;

    /// <summary>Null takes the problem's.</summary>
    public Metric? Metric { get; } = metric;

    /// <summary>What outputs call it.</summary>
    public string? Name { get; } = name;
}
