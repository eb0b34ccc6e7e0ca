using System.Collections.Immutable;

namespace Varignon;

/// <summary>What makes a site good.</summary>
public enum Objective
{
    /// <summary>The least sum of weight · distance + addend.</summary>
    Median,

    /// <summary>The least maximum of weight · distance + addend.</summary>
    Center,
}

/// <summary>What becomes of demand in a barrier, or cut off from the region that has most of the weight.</summary>
public enum Stranded
{
    /// <summary>It moves to that region's nearest point, with a warning.</summary>
    /// <remarks>
    /// With two or more sites, a point that is cut off stays where it is. It may be served from another region, to whose
    /// nearest place it crosses in a straight line. The crossing counts in its distance.
    /// </remarks>
    Move,

    /// <summary>It is left out, with a warning.</summary>
    Drop,

    /// <summary>It is an <see cref="InputException"/>.</summary>
    Error,

    /// <summary>If there are sites enough, every region that holds demand gets one. What remains is moved.</summary>
    Serve,
}

/// <summary>A siting question, in planar coordinates. Values are checked as they are set, and throw <see cref="InputException"/>.</summary>
public sealed record Problem
{
    /// <summary>Makes a Euclidean median problem without barriers.</summary>
    public Problem(IEnumerable<Demand> demand) => Demand = demand.ToImmutableArray();

    /// <summary>The points to be served; at least one.</summary>
    public IReadOnlyList<Demand> Demand
    {
        get;
        init => field = value.Count > 0 ? value.ToImmutableArray() : throw new InputException("There is no demand. Give at least one demand point.");
    }

    /// <summary>The demand, without a call and a copy for each point.</summary>
    internal ReadOnlySpan<Demand> Points => ((ImmutableArray<Demand>)Demand).AsSpan();

    /// <summary>Median unless set.</summary>
    public Objective Objective { get; init; }

    /// <summary>The metric of the points that have none of their own; l2 unless set.</summary>
    public Metric Metric { get; init; } = Metric.L2;

    /// <summary>No travel through, no site inside. Boundaries are free, but there is no way between barriers that touch.</summary>
    public IReadOnlyList<Shape> Barriers { get; init => field = [.. value]; } = [];

    /// <summary>If any are given, everything outside them is a barrier.</summary>
    public IReadOnlyList<Shape> Enclosure { get; init => field = [.. value]; } = [];

    /// <summary>No site inside. Their boundaries are allowed, and travel is free.</summary>
    public IReadOnlyList<Shape> Forbidden { get; init => field = [.. value]; } = [];

    /// <summary>If any are given, the site lies in one of them, boundary included. Travel is free.</summary>
    public IReadOnlyList<Shape> Within { get; init => field = [.. value]; } = [];

    /// <summary>The distance that travel and sites keep from barriers and from the enclosure's edge.</summary>
    public double Clearance { get; init => field = Require.NotNegative(value, "clearance"); }

    /// <summary>What becomes of demand that cannot reach the rest.</summary>
    public Stranded Stranded { get; init; }

    /// <summary>Several objectives at once. Empty for an ordinary problem.</summary>
    public IReadOnlyList<Criterion> Criteria { get; init => field = [.. value]; } = [];

    /// <summary>The new facility's shape; null for a point.</summary>
    public Facility? Facility { get; init; }

    /// <summary>How many sites to place.</summary>
    public int Facilities
    {
        get;
        init => field = value >= 1 ? value : throw new InputException($"facilities is {value}. Give 1 or more.");
    } = 1;

    /// <summary>Sites that are already there. Each point uses its nearest site, new or existing.</summary>
    public IReadOnlyList<Position> Existing { get; init => field = [.. value.Select(p => Require.Finite(p, "An existing site"))]; } = [];

    /// <summary>The relative gap to prove. Null takes 1e-8; 1e-4 for fronts and shaped facilities under a curved metric, and for fronts with circles; 1e-2 for three or more criteria.</summary>
    public double? Tolerance
    {
        get;
        init => field = value is null or (>= 1e-12 and < 1)
            ? value
            : throw new InputException(FormattableString.Invariant($"tolerance is {value}. Give a relative gap from 1e-12 to below 1, such as 1e-6."));
    }

    /// <summary>What messages call the unit of length, such as "m". It changes no number.</summary>
    public string? Unit { get; init; }
}
