using Varignon.IO.Coordinates;

namespace Varignon.IO.Problems;

/// <summary>A length or a time as it was written, before the problem's unit is known.</summary>
/// <param name="Noun">What messages call it, such as "range".</param>
/// <param name="Amount">How many units.</param>
/// <param name="Unit">Its own unit; null for the problem's.</param>
internal sealed record StatedLength(string Noun, double Amount, string? Unit)
{
    private string Stated => $"The {Noun} is in {Wording.Quote(Unit!)}";

    /// <summary>The minutes in its unit; null if that is no unit of time.</summary>
    private double? UnitMinutes => Unit?.ToUpperInvariant() switch
    {
        "S" or "SEC" or "SECOND" or "SECONDS" => 1 / 60.0,
        "MIN" or "MINS" or "MINUTE" or "MINUTES" => 1,
        "H" or "HR" or "HOUR" or "HOURS" => 60,
        _ => null,
    };

    /// <summary>Reads a number, with a unit after it if wanted: 800, 50km, "2.5 mi" or 30min.</summary>
    public static StatedLength ParseRange(string text) => Parse(text, "range") is { Amount: > 0 } range
        ? range
        : throw Wanted(text, "range", "over zero, such as 800, 2.5mi or 50km");

    public static StatedLength ParseSpacing(string text) => Parse(text, "road spacing") is { Amount: > 0 } spacing
        ? spacing
        : throw Wanted(text, "road spacing", "over zero, such as 50 or 2km");

    public static StatedLength ParseSnap(string text) => Parse(text, "road snap") is { Amount: >= 0 } snap
        ? snap
        : throw Wanted(text, "road snap", "of zero or more, such as 0.5 or 3m");

    /// <summary>The length in the problem's unit.</summary>
    public double In(string? problemUnit)
    {
        if (Unit is null || Unit == problemUnit)
        {
            return Amount;
        }

        if (UnitMinutes is not null && Noun == "range")
        {
            throw new InputException($"{Stated}, a time. Give the speed over open ground too, such as --speed 5.");
        }

        double own = Units.Metres(Units.Symbol(Unit)) ?? throw new InputException(
            $"{Stated}, which is no unit of length that is known. {Wording.Suggest(Unit, Units.Symbols)}");
        double target = Units.Metres(Units.Symbol(problemUnit)) ?? throw new InputException(
            $"{Stated}, but the unit of the coordinates is not known. "
            + $"Name it with --unit, such as --unit m, or give the {Noun} as a bare number.");
        return Amount * own / target;
    }

    public double InMinutes() => Unit is null ? Amount : Amount * UnitMinutes ?? throw new InputException(
        $"{Stated}, but with a speed trips are in minutes. Give a time, such as 30min or 2h.");

    private static StatedLength? Parse(string text, string noun)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        string unit = text[end..].Trim();
        return FiniteNumber.Parse(text[..end]) is { } amount ? new(noun, amount, unit.Length > 0 ? unit : null) : null;
    }

    private static InputException Wanted(string text, string noun, string what) =>
        new($"{Wording.Quote(text)} is no {noun}. Give a length {what}.");
}
