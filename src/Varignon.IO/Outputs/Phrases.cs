using System.Globalization;

namespace Varignon.IO.Outputs;

/// <summary>How places, lengths and gaps are written for people, in the terminal and in pictures alike.</summary>
internal static class Phrases
{
    public static string Gap(double? gap) => gap switch
    {
        0 => "0",
        < 1e-4 => gap.Value.ToString("0.#e0", CultureInfo.InvariantCulture),
        < double.PositiveInfinity => Wording.Percent(gap.Value),
        _ => "unknown",
    };

    /// <summary>A position of the solver's plane, in the user's coordinates.</summary>
    public static string Place(this Scenario scenario, Position planar)
    {
        var (x, y) = scenario.FromPlane(planar);
        if (scenario.System.InDegrees)
        {
            const double RoundsToZero = 5e-7; // Half of the last decimal that is shown.
            char northSouth = y <= -RoundsToZero ? 'S' : 'N', eastWest = x <= -RoundsToZero ? 'W' : 'E';
            return Invariant($"{Math.Abs(y):F6} {northSouth}, {Math.Abs(x):F6} {eastWest}");
        }

        // Both coordinates get the same decimals, so that rounding noise beside a large one does not show.
        double size = Math.Max(Math.Abs(x), Math.Abs(y));
        int decimals = size == 0 ? 0 : Math.Max(3, 6 - (int)Math.Floor(Math.Log10(size)));
        return decimals > 15
            ? Invariant($"({x:G7}, {y:G7})")
            : Invariant($"({Math.Round(x, decimals) + 0:G15}, {Math.Round(y, decimals) + 0:G15})");
    }

    public static string Length(this Problem problem, double length) => problem.Unit == "m" && Math.Abs(length) >= 1e4
        ? Wording.Digits(length / 1000, 4) + " km"
        : $"{Wording.Digits(length, 4)} {problem.Unit}".TrimEnd();

    public static string Area(this Problem problem, double area) => problem.Unit == "m" && area >= 1e6
        ? Wording.Digits(area / 1e6, 4) + " km²"
        : Wording.Digits(area, 4) + (problem.Unit is { } unit ? $" {unit}²" : "");
}
