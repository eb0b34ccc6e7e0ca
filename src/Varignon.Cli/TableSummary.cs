using System.Diagnostics;
using Varignon.IO;
using Varignon.IO.Outputs;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>The summaries that are tables: a row for each level, count or group.</summary>
internal static class TableSummary
{
    private const int MostGroups = 50;

    public static string Of(IResult result) => result switch
    {
        ContourAnswer contours => Of(contours),
        RangeAnswer range => Of(range),
        GroupAnswer groups => Of(groups),
        _ => throw new UnreachableException(),
    };

    private static string Of(ContourAnswer answer)
    {
        var problem = answer.Scenario.Problem;
        string best = Summary.Of(answer.Best, brief: true);
        if (answer.Contours.Count == 0)
        {
            bool hasSite = answer.Best.Sites.Count > 0;
            return best + (hasSite ? Summary.Line("Contours", "None: the search was stopped first.") : "");
        }

        return best + "\n" + Columns(
            "<>>><",
            ["Level", "Cost up to", "Area", "Pieces", "Error in cost"],
            answer.Contours.Select(contour => new[]
            {
                contour.Level.IsMargin
                    ? $"{Wording.Digits(100 * contour.Level.Amount, 6)}%"
                    : Summary.Cost(contour.Value),
                Summary.Cost(contour.Value),
                problem.Area(contour.Region.Area),
                $"{(contour.Region.IsEmpty ? 0 : contour.Region.NumGeometries):N0}",
                contour.Region.IsEmpty ? "" : contour.Error == 0 ? "0" : $"at most {Wording.Digits(contour.Error, 3)}",
            }));
    }

    private static string Of(RangeAnswer range)
    {
        var (problem, steps) = (range.Scenario.Problem, range.Steps);
        bool covers = problem.AsksForCoverage();
        string table = Columns(
            ">>>>><<<",
            ["Sites", Heading(problem, "Cost"), covers ? "Gain" : "Saving", "", "Covered", "Status", "Proof", "Loads"],
            steps.Select(step => new[]
            {
                $"{step.Count}",
                step.Solution.Value is { } value ? Summary.Cost(value) : "",
                step.Saving is { } saving ? Summary.Cost(saving) : "",
                !covers && step.Share is { } share ? Wording.Percent(share) : "",
                Covered(step.Answer),
                step.Solution.Status.Word(),
                step.Solution.Message ?? problem.Proof(step.Solution) ?? "",
                covers ? "" : Loads(step.Answer),
            }),
            optional: ["", "Covered", "Loads"]);
        string beside = problem.Existing.Count > 0
            ? $" The sites are new ones, beside {problem.Existing.Count:N0} existing."
            : "";
        string points = Wording.Count(problem.Demand.Count, "point");
        return $"{table}\n{Heading(problem, "The cost")} is {Summary.Meaning(problem)} over {points}.{beside} "
            + "--json and --out give the places.\n";

        static string Loads(Answer answer) => answer.Catchments.Sum(site => site.Load) is > 0 and var total
            ? Wording.Few([.. answer.Catchments.Select(site => Wording.Percent(site.Load / total))], 8)
            : "";
    }

    private static string Of(GroupAnswer answer)
    {
        var (problem, groups) = (answer.Scenario.Problem, answer.Groups);
        var rows = groups.Take(MostGroups).SelectMany(group => Rows(group.Key, group.Answer));
        string[] header = ["Group", "Points", Heading(problem, "Cost"), "Covered", "Status", "Proof", "Site"];
        string table = Columns("<>>><<<", header, rows, optional: ["Covered", "Proof"]);
        string more = groups.Count > MostGroups
            ? $"and {Wording.Count(groups.Count - MostGroups, "more group")}; --json and --out give them all.\n"
            : "";
        var counts = groups.CountBy(group => group.Answer.Solution!.Status);
        string statuses = string.Join(", ", counts.Select(entry => $"{entry.Value:N0} {entry.Key.Word()}"));
        string cost = problem.Criteria.Count > 0
            ? "Each site is a balanced compromise, with its cost under each criterion"
            : $"{Heading(problem, "The cost")} is {Summary.Meaning(problem)}";
        return $"{table}{more}\n{Wording.Count(groups.Count, "group")}: {statuses}. {cost}.\n";
    }

    /// <summary>What a table calls the value, which under coverage is no cost.</summary>
    private static string Heading(Problem problem, string cost) => problem.Objective switch
    {
        Objective.Cover => "Missed",
        Objective.Fewest => "Needed",
        _ => cost,
    };

    private static string Covered(Answer answer) => answer.Covered is { } share ? Phrases.Covered(share) : "";

    /// <summary>A group's row, and one for each further site.</summary>
    private static IEnumerable<string[]> Rows(string key, Answer answer)
    {
        var (scenario, solution) = (answer.Scenario, answer.Solution!);
        var places = answer.Sites.Select(site => scenario.Place(site.At) + Summary.Chosen(site)
            + (site.Rotation is { } turn ? Invariant($", turned by {turn} degrees") : ""));
        string[] sites = answer.IsShared
            ? [.. places.Concat(scenario.Problem.Existing.Select(at => scenario.Place(at) + ", existing"))
                .Zip(answer.Catchments)
                .Where(site => site.Second.Points.Count > 0)
                .Select(site =>
                    $"{site.First}: {Wording.Count(site.Second.Points.Count, "point")}, {Summary.Load(site.Second)}")]
            : [.. places];
        var values = answer.Value is { } value ? [value] : answer.Values ?? [];
        string cost = string.Join("; ", values.Select(Summary.Cost));
        string firstSite = solution.Message ?? sites.FirstOrDefault() ?? "";
        string label = key.Length > 0 ? key : "(empty)";
        bool isPlain = Summary.IsOneFreeSite(answer) && solution.Status == Status.Optimal;
        string proof = isPlain ? "" : scenario.Problem.Proof(solution) ?? "";
        string points = $"{scenario.Problem.Demand.Count:N0}";
        yield return [label, points, cost, Covered(answer), solution.Status.Word(), proof, firstSite];
        foreach (string site in sites.Skip(1))
        {
            yield return ["", "", "", "", "", "", site];
        }
    }

    /// <summary>Lines up cells. Each character of <paramref name="sides"/> says to which side a column keeps.</summary>
    /// <remarks>A column with an <paramref name="optional"/> heading is left out if it is empty.</remarks>
    private static string Columns(string sides, string[] header, IEnumerable<string[]> body, string[]? optional = null)
    {
        string[][] rows = [header, .. body];
        bool IsShown(int k) => optional?.Contains(header[k]) != true || rows.Skip(1).Any(row => row[k].Length > 0);
        int[] shown = [.. Enumerable.Range(0, header.Length).Where(IsShown)];
        int[] widths = [.. header.Select((_, k) => rows.Max(row => row[k].Length))];
        return string.Concat(rows.Select(Line));

        string Line(string[] row) =>
            Wording.Printable(string.Join("  ", shown.Select(k => Pad(row[k], k)))).TrimEnd() + "\n";

        string Pad(string cell, int k) => sides[k] == '>' ? cell.PadLeft(widths[k]) : cell.PadRight(widths[k]);
    }
}
