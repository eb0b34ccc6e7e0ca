using System.Collections.Immutable;
using static System.FormattableString;

namespace Varignon;

/// <summary>What becomes of demand in a barrier, or cut off from the region that has most of the weight.</summary>
public enum Stranded
{
    /// <summary>It moves to that region's nearest point, with a warning.</summary>
    /// <remarks>
    /// With two or more sites, a point that is cut off stays where it is. It may be served from another region, to
    /// whose nearest place it crosses in a straight line. The crossing counts in its distance.
    /// </remarks>
    Move,

    /// <summary>It is left out, with a warning.</summary>
    Drop,

    /// <summary>It is an <see cref="InputException"/>.</summary>
    Error,

    /// <summary>If there are sites enough, every region that holds demand gets one. What remains is moved.</summary>
    Serve,
}

/// <summary>A siting question, in planar coordinates.</summary>
/// <remarks>
/// Values are checked as they are set. A wrong one throws <see cref="InputException"/>, and a null
/// <see cref="ArgumentNullException"/>.
/// </remarks>
public sealed record Problem
{
    /// <summary>A smaller relative gap is within a few thousand roundings, which a long sum loses.</summary>
    private const double LeastTolerance = 1e-12;

    /// <summary>Makes a Euclidean median problem without barriers.</summary>
    public Problem(IEnumerable<Demand> demand) => Demand = Require.NotNull(demand).ToImmutableArray();

    /// <summary>The points to be served; at least one.</summary>
    public IReadOnlyList<Demand> Demand
    {
        get;
        init
        {
            field = Require.NotNull(value, nameof(Demand)).Count > 0
                ? value.ToImmutableArray()
                : throw new InputException("There is no demand. Give at least one demand point.");
            DemandFeatures = FeatureTable.Of(Points);
        }
    }

    /// <summary>The demand, without a call and a copy for each point.</summary>
    internal ReadOnlySpan<Demand> Points => ((ImmutableArray<Demand>)Demand).AsSpan();

    /// <summary>What the demand asks for. It is kept, since a fast path takes little longer than finding it.</summary>
    internal Features DemandFeatures { get; private init; }

    /// <summary>Median unless set.</summary>
    public Objective Objective { get; init => field = Require.Known(value, "objective"); }

    /// <summary>The metric of the points that have none of their own; l2 unless set.</summary>
    public Metric Metric { get; init => field = Require.NotNull(value, nameof(Metric)); } = Metric.L2;

    /// <summary>No travel through, no site inside. Boundaries are free, but barriers that touch leave no gap.</summary>
    public IReadOnlyList<Shape> Barriers { get; init => field = Require.NoNulls(value, nameof(Barriers)); } = [];

    /// <summary>If any are given, everything outside them is a barrier.</summary>
    public IReadOnlyList<Shape> Enclosure { get; init => field = Require.NoNulls(value, nameof(Enclosure)); } = [];

    /// <summary>No site inside. Their boundaries are allowed, and travel is free.</summary>
    public IReadOnlyList<Shape> Forbidden { get; init => field = Require.NoNulls(value, nameof(Forbidden)); } = [];

    /// <summary>If any are given, the site lies in one of them, boundary included. Travel is free.</summary>
    public IReadOnlyList<Shape> Within { get; init => field = Require.NoNulls(value, nameof(Within)); } = [];

    /// <summary>Bridges, ferries, tunnels and gates. Each is entered and left at its two ends.</summary>
    public IReadOnlyList<Link> Crossings { get; init => field = Require.NoNulls(value, nameof(Crossings)); } = [];

    /// <summary>Each is entered and left at its vertices in the free space. They meet at shared vertices.</summary>
    public IReadOnlyList<Link> Roads { get; init => field = Require.NoNulls(value, nameof(Roads)); } = [];

    /// <summary>If set, longer edges of roads get more vertices, at most this far apart.</summary>
    public double? RoadSpacing { get; init => field = Require.PositiveOrNull(value, "roadSpacing"); }

    /// <summary>A road that ends in a barrier is joined to another road's vertex within this distance.</summary>
    public double RoadSnap { get; init => field = Require.NotNegative(value, "roadSnap"); }

    /// <summary>What a unit of length over open ground costs, such as minutes a metre; 1 unless set.</summary>
    /// <remarks>Trips, addends, tolls and the range are in that unit.</remarks>
    public double GroundPace { get; init => field = Require.PositiveOrNull(value, "The pace")!.Value; } = 1;

    /// <summary>The distance that travel and sites keep from barriers and from the enclosure's edge.</summary>
    public double Clearance { get; init => field = Require.NotNegative(value, "clearance"); }

    /// <summary>What becomes of demand that cannot reach the rest.</summary>
    public Stranded Stranded { get; init => field = Require.Known(value, "stranded"); }

    /// <summary>Several objectives at once. Empty for an ordinary problem.</summary>
    public IReadOnlyList<Criterion> Criteria { get; init => field = Require.NoNulls(value, nameof(Criteria)); } = [];

    /// <summary>The new facility's shape; null for a point.</summary>
    public Facility? Facility { get; init; }

    /// <summary>How many sites to place; 1 unless set.</summary>
    /// <remarks>If it is never set and sites have a cost, the best number is chosen.</remarks>
    public int Facilities
    {
        get => GivenFacilities ?? 1;
        init => GivenFacilities = value >= 1
            ? value
            : throw new InputException($"facilities is {value}. Give 1 or more.");
    }

    /// <summary>Whether the number of new sites is part of the answer, and not <see cref="Facilities"/>.</summary>
    public bool ChoosesCount => Objective == Objective.Fewest || (GivenFacilities is null && HasSiteCosts);

    /// <summary>Sites that are already there. Each point uses its nearest site, new or existing.</summary>
    public IReadOnlyList<Position> Existing
    {
        get;
        init => field =
            [.. Require.NotNull(value, nameof(Existing)).Select(p => Require.Finite(p, "An existing site"))];
    } = [];

    /// <summary>For each existing site: the most load that it can serve, or null. Empty if none has its own.</summary>
    public IReadOnlyList<double?> ExistingCapacities
    {
        get;
        init => field = [.. Require.NotNull(value, nameof(ExistingCapacities)).Select(CheckCapacity)];
    } = [];

    /// <summary>If any are given, new sites are chosen among these.</summary>
    public IReadOnlyList<Candidate> Candidates
    {
        get;
        init => field = Require.NoNulls(value, nameof(Candidates));
    } = [];

    /// <summary>The longest trip that counts as covered, to a relative 1e-9.</summary>
    public double? Range { get; init => field = Require.PositiveOrNull(value, "range"); }

    /// <summary>The share of the weight that <see cref="Objective.Fewest"/> must cover; 1 unless set.</summary>
    public double Share
    {
        get;
        init => field = value is >= 0 and <= 1
            ? value
            : throw new InputException(Invariant($"share is {value}. Give a number from 0 to 1, such as 0.95."));
    } = 1;

    /// <summary>What each new site adds to a median, unless it is a candidate with a cost of its own.</summary>
    public double? SiteCost { get; init => field = value is { } cost ? Require.NotNegative(cost, "siteCost") : null; }

    /// <summary>The most load for every site, new or existing, that has no capacity of its own.</summary>
    /// <remarks>Each point is served whole by one site, which need not be its nearest.</remarks>
    public double? Capacity { get; init => field = CheckCapacity(value); }

    /// <summary>The relative gap to prove.</summary>
    /// <remarks>
    /// Null takes 1e-8. It takes 1e-4 for two or more new sites, with candidates, capacities or coverage, for fronts
    /// and shaped facilities under a curved metric, and for fronts with circles; 1e-2 for three or more criteria.
    /// </remarks>
    public double? Tolerance
    {
        get;
        init => field = value is null or (>= LeastTolerance and < 1)
            ? value
            : throw new InputException(
                Invariant($"tolerance is {value}. Give a relative gap from 1e-12 to below 1, such as 1e-6."));
    }

    /// <summary>What messages call the unit of length, such as "m". It changes no number.</summary>
    public string? Unit { get; init; }

    /// <summary>What outputs call the unit of trips, such as "min", if it is not that of length.</summary>
    public string? TripUnit { get; init; }

    /// <summary>The number of sites, if it was set.</summary>
    internal int? GivenFacilities { get; private init; }

    internal bool AsksForCoverage => Objective is Objective.Cover or Objective.Fewest;

    internal bool HasSiteCosts => SiteCost is not null || Candidates.Any(candidate => candidate.Cost is not null);

    internal bool HasCapacities => Capacity is not null
        || Candidates.Any(candidate => candidate.Capacity is not null)
        || ExistingCapacities.Any(capacity => capacity is not null);

    /// <summary>Whether all that goes into the mesh is equal.</summary>
    internal bool HasMapOf(Problem other) => Clearance == other.Clearance
        && Shape.AreSame(Barriers, other.Barriers)
        && Shape.AreSame(Enclosure, other.Enclosure)
        && Shape.AreSame(Forbidden, other.Forbidden)
        && Shape.AreSame(Within, other.Within)
        && (RoadSpacing, RoadSnap, GroundPace) == (other.RoadSpacing, other.RoadSnap, other.GroundPace)
        && Link.AreSame(Crossings, other.Crossings)
        && Link.AreSame(Roads, other.Roads);

    /// <summary>Whether all is equal that decides, on one map, where trips start and what warnings say of it.</summary>
    internal bool HasDemandOf(Problem other) => ReferenceEquals(this, other)
        || (Stranded == other.Stranded
            && Unit == other.Unit
            && Criteria.SequenceEqual(other.Criteria)
            && Points.SequenceEqual(other.Points));

    private static double? CheckCapacity(double? value) =>
        value is { } capacity ? Require.NotNegative(capacity, "capacity") : null;
}
