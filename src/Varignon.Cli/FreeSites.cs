using Varignon.IO;
using Varignon.IO.Outputs;

namespace Varignon.Cli;

/// <summary>Tells what sites anywhere in the plane would gain over the best candidates.</summary>
internal static class FreeSites
{
    /// <summary>The gaps to prove: for a plain median, whose gain is often 1% or 2%, and for the rest.</summary>
    private const double MedianGap = 5e-3, OtherGap = 1e-2;

    /// <summary>A remark must not take much longer than this. What is proved by then is still true.</summary>
    private static readonly TimeSpan LongestSearch = TimeSpan.FromSeconds(10);

    /// <summary>Free sites have no cost or capacity of their own, so candidates that do cannot be compared.</summary>
    public static bool CanBeCompared(Answer answer) => answer.Value is not null
        && answer.Scenario.Problem.Candidates is { Count: > 0 } candidates
        && candidates.All(candidate => candidate is { Cost: null, Capacity: null });

    /// <summary>The summary's line; empty if nothing useful was found.</summary>
    /// <param name="answer">The best candidates.</param>
    /// <param name="options">Its time limit is what is left.</param>
    /// <param name="stop">Ends the search early.</param>
    public static string Compare(Answer answer, SolveOptions options, CancellationToken stop)
    {
        var problem = answer.Scenario.Problem;
        double gap = problem.Objective == Objective.Median && !problem.HasCapacities() ? MedianGap : OtherGap;
        var free = problem with { Candidates = [], Tolerance = Math.Max(gap, problem.Tolerance ?? 0) };
        options = options with { TimeLimit = options.TimeLimit < LongestSearch ? options.TimeLimit : LongestSearch };
        try
        {
            var best = new Answer(answer.Scenario, Solver.Solve(free, options, stop)).Solution!;
            return Gain(problem, answer.Solution!, best) is { } gain
                ? Summary.Line("Anywhere", $"The best free sites would {gain}.")
                : "";
        }
        catch (InputException)
        {
            // The user's own question is answered. That this other one cannot be is no fault of the input.
            return "";
        }
    }

    /// <summary>The least gain is that of sites that were found, and the most follows from the bound.</summary>
    private static string? Gain(Problem problem, Solution chosen, Solution free)
    {
        if (free is not { Value: { } found, Bound: { } bound } || chosen.Value is not (> 0 and var value))
        {
            return null;
        }

        found = Math.Min(found, value);
        if (problem.Objective == Objective.Fewest)
        {
            return $"be {Between($"{Math.Ceiling(Math.Min(bound, found)):N0}", $"{found:N0}")} in number";
        }

        if (problem.Objective == Objective.Cover)
        {
            double least = Math.Max(free.Covered!.Value, chosen.Covered!.Value);
            double most = Math.Max(least, free.MostCovered()!.Value);
            string low = Phrases.Covered(least);
            return $"cover {(most == least ? low : Between(low, Phrases.CoveredAtMost(most)))}";
        }

        if (bound >= value)
        {
            return "save nothing";
        }

        string mostSaved = Phrases.PercentUp((value - bound) / value);
        return found == value
            ? $"save at most {mostSaved}"
            : $"save {Between(Phrases.PercentDown((value - found) / value), mostSaved)} of the cost";
    }

    private static string Between(string least, string most) => least == most ? least : $"{least} to {most}";
}
