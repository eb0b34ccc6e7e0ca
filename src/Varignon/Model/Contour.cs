namespace Varignon;

/// <summary>A cost up to which sites are of interest.</summary>
public readonly record struct Level
{
    private Level(double amount, bool isMargin) => (Amount, IsMargin) = (amount, isMargin);

    /// <summary>The cost, or the margin as a fraction.</summary>
    public double Amount { get; }

    /// <summary>Whether <see cref="Amount"/> is a margin over the optimum.</summary>
    public bool IsMargin { get; }

    /// <summary>A cost.</summary>
    /// <exception cref="InputException">It is not finite.</exception>
    public static Level Cost(double value) => new(Require.Finite(value, "A level"), false);

    /// <summary>The optimum plus a fraction of its size: 0.01 is "within 1% of the best".</summary>
    /// <exception cref="InputException">The fraction is negative.</exception>
    public static Level Margin(double fraction) => new(Require.NotNegative(fraction, "A margin"), true);
}

/// <summary>The allowed sites that cost at most a level.</summary>
public sealed class Contour
{
    internal Contour(Level level, double value, NtsGeometry region, double error) =>
        (Level, Value, Region, Error) = (level, value, region, error);

    /// <summary>What was asked for.</summary>
    public Level Level { get; }

    /// <summary>The level as a cost.</summary>
    public double Value { get; }

    /// <summary>The sites, boundary included. It is empty under the optimum, and may have lines and points.</summary>
    public NtsGeometry Region { get; }

    /// <summary>A site is on the wrong side of the edge only if its cost is this close to the level.</summary>
    /// <remarks>It is 0 under polyhedral metrics.</remarks>
    public double Error { get; }
}

/// <summary>A problem's solution and its contours.</summary>
public sealed class ContourMap
{
    internal ContourMap(Solution solution, IReadOnlyList<Contour> contours, IReadOnlyList<Notice> warnings) =>
        (Solution, Contours, Notices) = (solution, contours, warnings);

    /// <summary>The best site, from which margins are measured.</summary>
    public Solution Solution { get; }

    /// <summary>One for each level, in order; none if there is no optimum or the search was stopped.</summary>
    public IReadOnlyList<Contour> Contours { get; }

    /// <summary>The solution's warnings, and those about the contours.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.Text)];

    /// <summary>The warnings, each with its code.</summary>
    public IReadOnlyList<Notice> Notices { get; }
}
