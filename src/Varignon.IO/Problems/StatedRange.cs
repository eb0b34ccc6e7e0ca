using Varignon.IO.Coordinates;

namespace Varignon.IO.Problems;

/// <summary>A range as it was written, before the problem's unit is known.</summary>
/// <param name="Amount">How many units.</param>
/// <param name="Unit">Its own unit; null for the problem's.</param>
internal sealed record StatedRange(double Amount, string? Unit)
{
    /// <summary>Reads a number, with a unit after it if wanted: 800, 50km or "2.5 mi".</summary>
    public static StatedRange Parse(string text)
    {
        int end = text.AsSpan().LastIndexOfAnyInRange('0', '9') + 1;
        string unit = text[end..].Trim();
        return FiniteNumber.Parse(text[..end]) is > 0 and var amount
            ? new(amount, unit.Length > 0 ? unit : null)
            : throw new InputException(
                $"{Wording.Quote(text)} is no range. Give a length over zero, such as 800, 2.5mi or 50km.");
    }

    /// <summary>The range in the problem's unit.</summary>
    public double In(string? problemUnit)
    {
        if (Unit is null || Unit == problemUnit)
        {
            return Amount;
        }

        string stated = $"The range is in {Wording.Quote(Unit)}";
        double own = Units.Metres(Units.Symbol(Unit)) ?? throw new InputException(
            $"{stated}, which is no unit of length that is known. {Wording.Suggest(Unit, Units.Symbols)}");
        double target = Units.Metres(Units.Symbol(problemUnit)) ?? throw new InputException(
            $"{stated}, but the unit of the coordinates is not known. "
            + "Name it with --unit, such as --unit m, or give the range as a bare number.");
        return Amount * own / target;
    }
}
