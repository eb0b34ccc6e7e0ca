using System.Globalization;

namespace Varignon.IO.Outputs;

/// <summary>How places, lengths and gaps are written for people, in the terminal and in pictures alike.</summary>
internal static class Phrases
{
    /// <summary>A smaller gap is said as this one, which is still true, to spare the reader its zeros.</summary>
    private const double LeastSpokenGap = 1e-6;

    /// <summary>In units of the last digit shown: so little is rounding noise, and changes no digit.</summary>
    private const double DigitNoise = 1e-9;

    /// <summary>Covered shares are shown in steps of a hundredth of a percent.</summary>
    private const double ShareSteps = 1e4;

    private static readonly string[] SmallCounts =
        ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

    /// <summary>What the bound proves, such as "no five sites cost 0.01% less"; null if there is none.</summary>
    /// <remarks>It gives the gap that was reached, rounded so that the sentence stays true.</remarks>
    public static string? Proof(this Problem problem, Solution solution)
    {
        if (solution is not { Value: { } value, Bound: { } bound, Gap: { } gap } || !double.IsFinite(bound))
        {
            return null;
        }

        if (problem.Objective == Objective.Fewest)
        {
            int least = (int)Math.Ceiling(bound);
            return value == 0 ? "no new site is needed"
                : least >= value ? "no fewer sites are enough"
                : $"at least {Wording.Count(least, "site")} {(least == 1 ? "is" : "are")} needed";
        }

        bool isOne = solution.Sites.Count == 1 && !problem.ChoosesCount;
        string noun = problem.Candidates.Count > 0 ? "candidate" : problem.Existing.Count > 0 ? "new site" : "site";
        string subject = isOne ? $"no {noun}"
            : problem.ChoosesCount ? $"no {noun}s, in any number,"
            : $"no {SmallCounts.ElementAtOrDefault(solution.Sites.Count) ?? $"{solution.Sites.Count:N0}"} {noun}s";
        string ending = isOne ? "s" : "";
        if (problem.Objective == Objective.Cover)
        {
            string limit = bound >= value ? "" : $" than {CoveredAtMost(solution.MostCovered()!.Value)}";
            return bound > 0 || value == 0 ? $"{subject} cover{ending} more{limit}" : null;
        }

        // The gap of a negative value is relative to the bound, which is larger in size.
        double share = value < 0 ? (value - bound) / -value : gap;
        return $"{subject} cost{ending} {(share == 0 ? "" : PercentUp(Math.Max(share, LeastSpokenGap)) + " ")}less";
    }

    /// <summary>A covered share, rounded down: 100% means that nobody is left out.</summary>
    public static string Covered(double share) => InSteps(Math.Floor((share * ShareSteps) + DigitNoise));

    /// <summary>A limit on the covered share, rounded up.</summary>
    public static string CoveredAtMost(double share) => InSteps(Math.Ceiling((share * ShareSteps) - DigitNoise));

    /// <summary>Such as "93.5% of the weight is within 50 km".</summary>
    public static string Coverage(this Problem problem, double share) =>
        $"{Covered(share)} of the weight is within {problem.TripLength(problem.Range!.Value)}";

    /// <summary>A positive share as a percentage, rounded up to two digits.</summary>
    public static string PercentUp(double share) => TwoDigits(share, steps => Math.Ceiling(steps - DigitNoise));

    /// <summary>A positive share as a percentage, rounded down to two digits.</summary>
    public static string PercentDown(double share) => TwoDigits(share, steps => Math.Floor(steps + DigitNoise));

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

    /// <summary>A trip or a range: a length or, with a speed, minutes.</summary>
    public static string TripLength(this Problem problem, double length) =>
        problem.TripUnit is { } unit ? $"{Wording.Digits(length, 4)} {unit}" : problem.Length(length);

    /// <summary>Says that a trip's figure is no plain length, where links make it so. Otherwise null.</summary>
    public static string? PaceRemark(this Problem problem) =>
        problem.TripUnit is null && problem.Crossings.Concat(problem.Roads).Any(link => link.Pace != 1 || link.Toll > 0)
            ? "Along a link, a trip counts the length times the pace, and any toll."
            : null;

    public static string? UnitOfTrips(this Problem problem) => problem.TripUnit ?? problem.Unit;

    /// <summary>The unit of moves and areas, where that is not the unit of trips; null otherwise.</summary>
    public static string? SeparateLengthUnit(this Problem problem) => problem.TripUnit is null ? null : problem.Unit;

    public static bool HasLinks(this Problem problem) => problem.Crossings.Count + problem.Roads.Count > 0;

    public static string Area(this Problem problem, double area) => problem.Unit == "m" && area >= 1e6
        ? Wording.Digits(area / 1e6, 4) + " km²"
        : Wording.Digits(area, 4) + (problem.Unit is { } unit ? $" {unit}²" : "");

    private static string InSteps(double steps) => Invariant($"{100 * steps / ShareSteps:0.##}%");

    private static string TwoDigits(double share, Func<double, double> round)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(share)) - 1);
        return Wording.Percent(round(share / step) * step);
    }
}
