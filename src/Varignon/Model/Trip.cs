using NetTopologySuite.Geometries;

namespace Varignon;

/// <summary>One demand point's shortest way to the site that serves it.</summary>
/// <remarks>Under coverage, a point that reaches no site has no distance, site or route, like a dropped one.</remarks>
public sealed class Trip
{
    private readonly Func<LineString>? route;

    internal Trip(Position from, double? distance, int? site, Func<LineString>? route) =>
        (From, Distance, Site, this.route) = (from, distance, site, route);

    /// <summary>Where it starts: the demand point or, if that was stranded, the place it was moved to.</summary>
    public Position From { get; }

    /// <summary>Its length under the point's metric (with criteria: the first one's); null if dropped.</summary>
    public double? Distance { get; }

    /// <summary>Its site's index among the new sites and then the existing ones; null if dropped.</summary>
    public int? Site { get; }

    /// <summary>Whether it is within <see cref="Problem.Range"/>; null without one, and if dropped.</summary>
    /// <remarks>A point that barriers cut off from its site is not covered by being moved.</remarks>
    public bool? IsCovered { get; private init; }

    /// <summary>Whether barriers part the point from its site, or from all sites.</summary>
    internal bool IsCutOff { get; init; }

    /// <summary>Finds the legs along links; null if there can be none.</summary>
    internal Func<IReadOnlyList<LinkLeg>>? FindLinks { get; init; }

    /// <summary>Builds the route to the site, with arcs drawn as short chords; null if dropped.</summary>
    public LineString? Route() => route?.Invoke();

    /// <summary>Builds the parts of the route that run along crossings and roads, in order.</summary>
    public IReadOnlyList<LinkLeg> Links() => FindLinks?.Invoke() ?? [];

    /// <summary>This trip, which is in lengths over open ground, at a pace and with a range in those lengths.</summary>
    internal Trip Measured(double pace, double? range) => new(From, pace * Distance, Site, route)
    {
        IsCovered = range is null || (Distance is null && !IsCutOff) ? null : Distance <= range && !IsCutOff,
        IsCutOff = IsCutOff,
        FindLinks = FindLinks,
    };
}
