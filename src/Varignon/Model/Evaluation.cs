namespace Varignon;

/// <summary>What given sites cost.</summary>
public sealed record Evaluation
{
    internal Evaluation()
    {
    }

    /// <summary>The cost; null with criteria.</summary>
    public double? Value { get; internal init; }

    /// <summary>The cost under each criterion; null without criteria.</summary>
    public IReadOnlyList<double>? Values { get; internal init; }

    /// <summary>With a <see cref="Problem.Range"/>: the share of the weight that is within it.</summary>
    public double? Covered { get; internal init; }

    /// <summary>The sites that were priced.</summary>
    public IReadOnlyList<Site> Sites { get; internal init; } = [];

    /// <summary>One trip for each demand point, in the problem's order.</summary>
    public IReadOnlyList<Trip> Trips { get; internal init; } = [];

    /// <summary>A sentence for every repair, move or approximation.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.Text)];

    /// <summary>The warnings, each with its code.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];
}

/// <summary>Shortest distances between pairs of places.</summary>
public sealed class PairDistances
{
    private readonly Func<int, Trip>? tripOf;

    internal PairDistances(
        IReadOnlyList<double?> values,
        IReadOnlyList<(Position From, Position To)> ends,
        Func<int, Trip>? tripOf,
        IReadOnlyList<Notice> warnings) =>
        (Values, Ends, this.tripOf, Notices) = (values, ends, tripOf, warnings);

    /// <summary>One for each pair; null where there is no way between.</summary>
    public IReadOnlyList<double?> Values { get; }

    /// <summary>For each pair: the places between which it was measured. They are its own unless moved.</summary>
    public IReadOnlyList<(Position From, Position To)> Ends { get; }

    /// <summary>A sentence for every repair or approximation, and one for the pairs without a way.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.Text)];

    /// <summary>The warnings, each with its code.</summary>
    public IReadOnlyList<Notice> Notices { get; }

    /// <summary>A pair's trip. Its route is searched for when it is asked for.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such pair.</exception>
    public Trip Trip(int pair) =>
        (uint)pair < (uint)Values.Count ? tripOf!(pair) : throw new ArgumentOutOfRangeException(nameof(pair));
}
