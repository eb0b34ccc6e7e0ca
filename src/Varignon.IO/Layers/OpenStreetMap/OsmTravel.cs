using Varignon.IO.Problems;

namespace Varignon.IO.Layers.OpenStreetMap;

/// <summary>The ways in which a line may be travelled, beside that in which it is drawn.</summary>
internal enum Direction
{
    Both,
    Forward,
    Backward,
}

/// <summary>What the values of OpenStreetMap's oneway and maxspeed mean. Speeds are in km/h.</summary>
/// <remarks>docs/links.md lists the speeds that are taken for words.</remarks>
internal static class OsmTravel
{
    private const double Walk = 5, NoLimit = 130;

    /// <summary>Null for a value that is not known, and for a direction that changes with the hour.</summary>
    /// <param name="text">The value.</param>
    /// <param name="isGeofabrik">Whether F and T are forward and backward, and not false and true.</param>
    public static Direction? OneWay(string text, bool isGeofabrik) => text.ToUpperInvariant() switch
    {
        "F" when isGeofabrik => Direction.Forward,
        "T" when isGeofabrik => Direction.Backward,
        "YES" or "TRUE" or "Y" or "T" or "FT" => Direction.Forward,
        "REVERSE" or "TF" => Direction.Backward,
        "NO" or "FALSE" or "N" or "F" or "B" or "ALTERNATING" => Direction.Both,
        _ => PlainNumber.Finite(text) switch
        {
            1 => Direction.Forward,
            -1 => Direction.Backward,
            0 => Direction.Both,
            _ => null,
        },
    };

    /// <summary>The direction of a way that has no oneway tag.</summary>
    public static Direction ImpliedDirection(string? highway, string? junction) =>
        highway is "motorway" || junction is "roundabout" or "circular" ? Direction.Forward : Direction.Both;

    /// <summary>Of several limits, the lowest that can be read; null if there is none.</summary>
    public static double? MaxSpeed(string text) =>
        text.Split([';', '|'], StringSplitOptions.TrimEntries).Min(part => Speeds.TryParse(part) ?? OfWord(part));

    /// <summary>The speed of a class of highway that has no limit written; null for a class that is unknown.</summary>
    public static double? UsualSpeed(string? highway) => highway?.Replace("_link", "", StringComparison.Ordinal) switch
    {
        "motorway" => 110,
        "trunk" => 80,
        "primary" or "secondary" or "tertiary" => 50,
        "unclassified" or "residential" or "road" => 30,
        "service" or "track" or "living_street" or "cycleway" => 15,
        "footway" or "path" or "pedestrian" or "steps" or "bridleway" or "corridor" => Walk,
        _ => null,
    };

    private static double? OfWord(string word) => word.ToUpperInvariant().Split(':') switch
    {
        ["WALK"] or [_, "WALK"] or ["DE" or "AT", "LIVING_STREET"] => Walk,
        ["NONE"] or ["DE", "MOTORWAY"] => NoLimit,
        ["GB" or "UK", "NSL_RESTRICTED" or "URBAN"] => 30 * Speeds.Mph,
        ["GB" or "UK", "NSL_SINGLE" or "RURAL"] => 60 * Speeds.Mph,
        ["GB" or "UK", "NSL_DUAL" or "MOTORWAY"] => 70 * Speeds.Mph,
        ["DE" or "AT", "RURAL"] => 100,
        [_, "LIVING_STREET"] => 20,
        [_, "BICYCLE_ROAD"] => 30,
        [_, "URBAN"] => 50,
        [_, "RURAL"] => 80,
        [_, "TRUNK"] => 100,
        [_, "MOTORWAY"] => 120,
        [var country, .., var zone] => PlainNumber.Finite(zone.Replace("ZONE", "", StringComparison.Ordinal))
            * (country is "GB" or "UK" or "US" ? Speeds.Mph : 1),
        _ => null,
    };
}
