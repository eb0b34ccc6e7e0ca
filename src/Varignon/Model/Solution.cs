using NetTopologySuite.Geometries;

namespace Varignon;

/// <summary>How sure a <see cref="Solution"/> is.</summary>
public enum Status
{
    /// <summary>Proved best within the tolerance.</summary>
    Optimal,

    /// <summary>Allowed and correctly priced, but not proved best.</summary>
    Feasible,

    /// <summary>No site is allowed.</summary>
    Infeasible,

    /// <summary>The cost keeps falling as the site moves away, so no site is best.</summary>
    Unbounded,
}

/// <summary>Why a search ended before it had a proof.</summary>
public enum StopReason
{
    /// <summary>The time limit ran out.</summary>
    Time,

    /// <summary>It was cancelled.</summary>
    Cancelled,

    /// <summary>It used up the work or the memory that a search may take.</summary>
    Effort,

    /// <summary>Double precision cannot resolve the tolerance on this map.</summary>
    Precision,
}

/// <summary>The answer to a <see cref="Problem"/>.</summary>
public sealed record Solution
{
    internal Solution()
    {
    }

    /// <summary>How sure it is.</summary>
    public Status Status { get; internal init; }

    /// <summary>Why the status is only <see cref="Status.Feasible"/>; null with any other status.</summary>
    public StopReason? Stopped { get; internal init; }

    /// <summary>Why there is no site, and what to do about it; null when there is one.</summary>
    public string? Message { get; internal init; }

    /// <summary>The cost at <see cref="Sites"/>; null without a site, and with criteria.</summary>
    public double? Value { get; internal init; }

    /// <summary>No allowed site costs less; null when nothing is proved.</summary>
    public double? Bound { get; internal init; }

    /// <summary>The relative difference of value and bound.</summary>
    /// <remarks>With criteria: by how much a site could beat the front in all of them.</remarks>
    public double? Gap { get; internal init; }

    /// <summary>With a <see cref="Problem.Range"/>: the share of the weight that is within it.</summary>
    public double? Covered { get; internal init; }

    /// <summary>The new sites. With criteria: a balanced compromise.</summary>
    public IReadOnlyList<Site> Sites { get; internal init; } = [];

    /// <summary>One trip for each demand point, in the problem's order; empty without a site.</summary>
    public IReadOnlyList<Trip> Trips { get; internal init; } = [];

    /// <summary>All optimal sites, under polyhedral metrics and straight barriers; otherwise null.</summary>
    public NtsGeometry? OptimalSet { get; internal init; }

    /// <summary>Every local optimum, best first, if <see cref="SolveOptions.LocalOptima"/> asked for them.</summary>
    public IReadOnlyList<LocalOptimum>? LocalOptima { get; internal init; }

    /// <summary>With criteria: efficient sites that cover the front, by rising first criterion.</summary>
    public IReadOnlyList<Tradeoff>? Tradeoffs { get; internal init; }

    /// <summary>With two criteria: the front as polylines, with the first as X and the second as Y.</summary>
    public IReadOnlyList<IReadOnlyList<Position>>? Front { get; internal init; }

    /// <summary>With two criteria: the closure of the efficient sites.</summary>
    public NtsGeometry? EfficientSet { get; internal init; }

    /// <summary>What a planner who ignored the barriers would get; null where that has no meaning.</summary>
    public NaiveSite? IgnoringBarriers { get; internal init; }

    /// <summary>A sentence for every repair, move or approximation.</summary>
    public IReadOnlyList<string> Warnings => [.. Notices.Select(notice => notice.Text)];

    /// <summary>The warnings, each with its code.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>The time spent on the barriers, before the search.</summary>
    public TimeSpan PrepareTime { get; internal init; }

    /// <summary>The time spent searching.</summary>
    public TimeSpan SolveTime { get; internal init; }
}

/// <summary>A placed facility.</summary>
public sealed class Site
{
    internal Site(Position at) => At = at;

    /// <summary>Where it is. For a shaped facility: where its server is.</summary>
    public Position At { get; }

    /// <summary>Its index among <see cref="Problem.Candidates"/>; null if it is none of them.</summary>
    public int? Candidate { get; internal init; }

    /// <summary>That candidate's name.</summary>
    public string? Name { get; internal init; }

    /// <summary>A shaped facility's turn, in degrees anticlockwise.</summary>
    public double? Rotation { get; internal init; }

    /// <summary>A shaped facility's outline, as placed.</summary>
    public Polygon? Footprint { get; internal init; }
}

/// <summary>The site that is best when the barriers are ignored, and what it really costs.</summary>
public sealed class NaiveSite
{
    internal NaiveSite(Position at, Position nearestAllowed, double value) =>
        (At, NearestAllowed, Value) = (at, nearestAllowed, value);

    /// <summary>Where it is; possibly in a barrier.</summary>
    public Position At { get; }

    /// <summary>The same place or, if that is in a barrier or cut off, the nearest one that can be reached.</summary>
    public Position NearestAllowed { get; }

    /// <summary>The cost at <see cref="NearestAllowed"/> when travel goes around the barriers.</summary>
    public double Value { get; }
}

/// <summary>A connected set of sites that no site close by beats.</summary>
public sealed class LocalOptimum
{
    internal LocalOptimum(NtsGeometry set, double value) => (Set, Value) = (set, value);

    /// <summary>The sites.</summary>
    public NtsGeometry Set { get; }

    /// <summary>What each of them costs.</summary>
    public double Value { get; }
}

/// <summary>An efficient site: no other is as good in every criterion and better in one.</summary>
public sealed class Tradeoff
{
    internal Tradeoff(Position at, IReadOnlyList<double> values) => (At, Values) = (at, values);

    /// <summary>Where it is.</summary>
    public Position At { get; }

    /// <summary>Its cost under each criterion.</summary>
    public IReadOnlyList<double> Values { get; }
}
