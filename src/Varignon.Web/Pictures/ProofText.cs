namespace Varignon.Web.Pictures;

/// <summary>Says in plain words what a solution's bound proves.</summary>
internal sealed class ProofText(Answer answer, Solution solution)
{
    /// <summary>A smaller gap is rounding.</summary>
    private const double Rounding = 1e-12;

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

    public string Claim()
    {
        if (problem.IsForSeveral() && problem.Proof(solution) is { } proof)
        {
            string doubt = IsProved ? "" : " Within that limit, something better may exist.";
            return $"{char.ToUpperInvariant(proof[0])}{proof[1..]}.{doubt}";
        }

        return solution switch
        {
            { Bound: not null } when IsProved => $"No allowed site costs less{GapInWords(solution.Gap ?? 0)}.",
            { Bound: { } bound } when double.IsFinite(bound) =>
                "Something better may exist, but nothing that costs less than "
                + $"{new CostFormatter(problem).AtLeast(bound)} (gap {Phrases.Gap(solution.Gap)}).",
            { Tradeoffs: not null, Gap: { } gap } =>
                $"No site beats an efficient one in every criterion{GapInWords(gap)}.",
            _ => "This is allowed and correctly priced, but something better may exist.",
        };
    }
}
