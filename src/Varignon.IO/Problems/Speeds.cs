using System.Globalization;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Problems;

/// <summary>Speeds in km/h, and what they make of a unit of length.</summary>
internal static class Speeds
{
    /// <summary>The unit of trips under a speed.</summary>
    public const string Minutes = "min";

    public const double Mph = 1.609344;

    private const double Knot = 1.852, MetrePerSecond = 3.6;

    /// <summary>At 1 km/h.</summary>
    private const double MinutesPerMetre = 0.06;

    /// <summary>No travel is beyond these, and within them no pace overflows or vanishes.</summary>
    private const double Slowest = 1e-6, Fastest = 1e9;

    /// <summary>Reads 50, "30 mph", "5 knots" or "1.2 m/s"; null for other text. It may not be positive.</summary>
    public static double? TryParse(string text)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        return FiniteNumber.Parse(text[..end]) * text[end..].Trim().ToUpperInvariant() switch
        {
            "" or "KM/H" or "KMH" or "KPH" => 1,
            "MPH" => Mph,
            "KNOTS" or "KNOT" or "KN" => Knot,
            "M/S" => MetrePerSecond,
            _ => null,
        };
    }

    public static double Parse(string text) => Checked(TryParse(text) ?? throw new InputException(
        $"{Wording.Quote(text)} is no speed. Give km/h as a number, such as 5, or write 3mph, 12knots or 1.2m/s."));

    public static double Checked(double speed) => speed is >= Slowest and <= Fastest
        ? speed
        : throw new InputException(Invariant($"speed is {speed}. Give a positive number of km/h, such as 5."));

    /// <summary>The metres in the unit of a problem's lengths; null if that is not known.</summary>
    public static double? MetresIn(string? unit, CoordinateSystem system) =>
        !system.IsFlat ? 1 : Units.Metres(Units.Symbol(unit)) ?? (system.OnGlobe ? system.Metres : null);

    /// <summary>The minutes for a unit of length.</summary>
    public static double GroundPace(double speed, double? metres) => MinutesPerMetre * Known(metres) / speed;

    /// <summary>The speed that gives a pace, without the digits that two divisions add.</summary>
    public static double Of(double groundPace, double? metres)
    {
        double speed = MinutesPerMetre * Known(metres) / groundPace;
        return FiniteNumber.Parse(speed.ToString("G15", CultureInfo.InvariantCulture)) ?? speed;
    }

    private static double Known(double? metres) => metres ?? throw new InputException(
        "A speed is in km/h, but the unit of the coordinates is not known. Name it with --unit, such as --unit m.");
}
