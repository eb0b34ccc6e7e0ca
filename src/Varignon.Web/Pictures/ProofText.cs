namespace Varignon.Web.Pictures;

/// <summary>Says in plain words what a solution's bound proves.</summary>
internal sealed class ProofText(Answer answer, Solution solution)
{
    /// <summary>A smaller gap is rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A smaller gap has too many zeros as a percentage, and is shown as this.</summary>
    private const double LeastShownGap = 1e-4;

    private static readonly string[] Numerals =
        ["two", "three", "four", "five", "six", "seven", "eight", "nine", "ten", "eleven", "twelve"];

    private readonly Problem problem = answer.Scenario.Problem;

    private bool IsProved => solution.Status == Status.Optimal;

    /// <summary>A gap in words, never smaller than it is.</summary>
    public static string GapInWords(double gap) => gap switch
    {
        0 => "",
        <= Rounding => ", apart from rounding",
        < 1e-3 => $", to within one part in {CostFormatter.Number(Math.Pow(10, Math.Floor(-Math.Log10(gap))))}",
        _ => $", to within {Phrases.Gap(gap)}",
    };

    public string Claim() => solution switch
    {
        { Tradeoffs: not null, Gap: { } gap } => $"No site beats an efficient one in every criterion{GapInWords(gap)}.",
        { Bound: { } bound } when double.IsFinite(bound) => problem.Objective switch
        {
            Objective.Cover => OfCover(bound),
            Objective.Fewest => OfFewest(bound),
            _ => OfCost(bound, solution.Gap ?? 0),
        },
        _ => "This is allowed and correctly priced, but something better may exist.",
    };

    /// <summary>A gap as a percentage of two digits, rounded up so that the claim stays true.</summary>
    private static string Percent(double gap)
    {
        double step = Math.Pow(10, Math.Floor(Math.Log10(gap)) - 1);
        return Wording.Percent(gap <= LeastShownGap ? LeastShownGap : Math.Ceiling(gap / step) * step);
    }

    private string OfCost(double bound, double gap)
    {
        if (SiteTerms.ChoosesAmongMany(problem) && gap < 1)
        {
            string claim = $"{NoRivals("cost")} {(gap <= Rounding ? "" : Percent(gap) + " ")}less.";
            return IsProved ? claim : $"{claim} A smaller saving may be possible.";
        }

        string least = new CostFormatter(problem).AtLeast(bound);
        return IsProved
            ? $"No allowed site costs less{GapInWords(gap)}."
            : $"Something better may exist, but nothing that costs less than {least} (gap {Phrases.Gap(solution.Gap)}).";
    }

    private string OfCover(double bound) => solution switch
    {
        { Value: 0 } => "Nothing is left to cover.",
        { Gap: <= Rounding } => $"{NoRivals("cover")} more.",
        _ => $"{NoRivals("cover")} more than {Coverage.AtMost(new Coverage(answer).MostCovered(bound))}.",
    };

    private string OfFewest(double bound) => solution switch
    {
        { Sites.Count: 0 } => "There cannot be fewer.",
        _ when IsProved => "It cannot be done with fewer.",
        _ => $"Fewer may do, but it takes at least {Math.Floor(Math.Max(0, bound)):N0}.",
    };

    /// <summary>The start of a claim, such as "No five sites cost".</summary>
    private string NoRivals(string verb)
    {
        int count = solution.Sites.Count;
        string noun = problem.Candidates.Count > 0 ? "candidate" : problem.Existing.Count > 0 ? "new site" : "site";
        return problem.ChoosesCount ? $"No choice of {noun}s, however many, {verb}s"
            : count == 1 ? $"No {noun} {verb}s"
            : $"No {Numerals.ElementAtOrDefault(count - 2) ?? $"{count:N0}"} {noun}s {verb}";
    }
}
