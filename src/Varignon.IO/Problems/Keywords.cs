using System.Globalization;

namespace Varignon.IO.Problems;

/// <summary>The words for settings, which problem files, flags and results share.</summary>
internal static class Keywords
{
    private static readonly string[] Objectives = ["median", "center", "cover", "fewest"];
    private static readonly string[] Strandings = ["move", "drop", "error", "serve"];
    private static readonly string[] Statuses = ["optimal", "feasible", "infeasible", "unbounded"];
    private static readonly string[] StopReasons = ["time", "cancelled", "effort", "precision"];

    public static Objective ParseObjective(string word) => (Objective)Choose(word, Objectives, "objective");

    public static Stranded ParseStranded(string word) => (Stranded)Choose(word, Strandings, "rule for stranded demand");

    public static char? ParseDecimal(string word) =>
        word is "." or "," ? word[0] : ".,"[Choose(word, ["point", "comma"], "decimal mark")];

    /// <summary>A fraction such as 0.95, or a percentage such as 95%.</summary>
    public static double ParseShare(string text)
    {
        double? share = text.TrimEnd() is [.. var percent, '%']
            ? FiniteNumber.Parse(percent) / 100
            : FiniteNumber.Parse(text);
        return share is >= 0 and <= 1 ? share.Value : throw new InputException(
            $"{Wording.Quote(text)} is no share. Give a number from 0 to 1 or a percentage, such as 0.95 or 95%.");
    }

    /// <summary>l1, l2, linf, or l and any exponent, such as l1.5.</summary>
    public static Metric ParseMetric(string word) => word.Trim().ToUpperInvariant() switch
    {
        "L1" => Metric.L1,
        "L2" => Metric.L2,
        "LINF" => Metric.LInfinity,
        ['L', .. var exponent]
            when double.TryParse(exponent, NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture,
                out double p) =>
            Metric.Lp(p),
        _ => throw new InputException(
            $"{Wording.Quote(word)} is no metric. Give l1, l2, linf, {{\"p\": 1.5}} or {{\"ball\": [corners]}}."),
    };

    public static string Word(this Objective objective) => Objectives[(int)objective];

    public static string Word(this Stranded stranded) => Strandings[(int)stranded];

    public static string Word(this Status status) => Statuses[(int)status];

    public static string Word(this StopReason reason) => StopReasons[(int)reason];

    /// <summary>Null for a metric that has no word.</summary>
    public static string? Word(this Metric metric) => metric.P switch
    {
        1 => "l1",
        2 => "l2",
        double.PositiveInfinity => "linf",
        _ => null,
    };

    private static int Choose(string word, string[] known, string what) =>
        Array.FindIndex(known, k => k.Equals(word.Trim(), StringComparison.OrdinalIgnoreCase)) is >= 0 and var index
        ? index
        : throw new InputException($"{Wording.Quote(word)} is no {what}. {Wording.Suggest(word, known)}");
}
