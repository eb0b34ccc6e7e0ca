using System.Globalization;
using System.Text;
using Varignon.IO;
using Varignon.IO.Coordinates;
using Varignon.IO.Outputs;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>A result in a few lines for people: where, what it costs, how sure that is, and what the barriers change.</summary>
internal sealed class Summary
{
    private readonly StringBuilder text = new();
    private readonly Scenario scenario;
    private readonly Problem problem;

    private Summary(Scenario scenario) => (this.scenario, problem) = (scenario, scenario.Problem);

    public static string Of(Answer answer)
    {
        if (answer.Solution is { Status: Status.Infeasible or Status.Unbounded } none)
        {
            return Line("No site", $"{none.Status.Word()}: {none.Message}");
        }

        var summary = new Summary(answer.Scenario);
        summary.AddSites(answer.Sites);
        if (answer.Value is { } value)
        {
            summary.AddCost(value);
        }

        if (answer.Solution is { } solution)
        {
            summary.AddProof(solution);
            summary.AddSets(solution);
            summary.AddNaive(solution);
        }
        else
        {
            summary.AddTrips(answer.Evaluation!);
        }

        return summary.text.ToString();
    }

    public static string Line(string label, string content) => $"{label,-10}{Wording.Printable(content)}\n";

    public static string Gap(double? gap) => gap switch
    {
        0 => "0",
        < 1e-4 => gap.Value.ToString("0.#e0", CultureInfo.InvariantCulture),
        < double.PositiveInfinity => Wording.Percent(gap.Value),
        _ => "unknown",
    };

    private static string Cost(double value) => Wording.Digits(value, 9);

    private void Add(string label, string content) => text.Append(Line(label, content));

    private string Place(Position planar)
    {
        var (x, y) = scenario.FromPlane(planar);
        if (scenario.System.InDegrees)
        {
            return Invariant($"{Math.Abs(y):F6} {(y < 0 ? 'S' : 'N')}, {Math.Abs(x):F6} {(x < 0 ? 'W' : 'E')}");
        }

        // Both coordinates get the same decimals, so that rounding noise beside a large one does not show.
        double size = Math.Max(Math.Abs(x), Math.Abs(y));
        int decimals = size == 0 ? 0 : Math.Max(3, 6 - (int)Math.Floor(Math.Log10(size)));
        return decimals > 15 ? Invariant($"({x:G7}, {y:G7})") : Invariant($"({Math.Round(x, decimals) + 0:G15}, {Math.Round(y, decimals) + 0:G15})");
    }

    private string Length(double length) => problem.Unit == "m" && Math.Abs(length) >= 1e4
        ? Wording.Digits(length / 1000, 4) + " km"
        : $"{Wording.Digits(length, 4)} {problem.Unit}".TrimEnd();

    private string Values(IReadOnlyList<double> values) => string.Join(", ", values.Select((value, k) => $"{problem.Criteria[k].Name ?? $"criterion {k + 1}"} {Cost(value)}"));

    private void AddSites(IReadOnlyList<Site> sites)
    {
        for (int k = 0; k < sites.Count; k++)
        {
            Add(sites.Count == 1 ? "Site" : $"Site {k + 1}", Place(sites[k].At) + (sites[k].Rotation is { } turn ? Invariant($", turned by {turn} degrees") : ""));
        }
    }

    private void AddCost(double value)
    {
        double total = 0;
        bool weighted = false, addends = false, repelling = false;
        for (int k = 0; k < problem.Demand.Count; k++)
        {
            var point = problem.Demand[k];
            total += point.Weight;
            weighted |= point.Weight != 1;
            repelling |= point.Weight < 0;
            addends |= point.Addend != 0;
        }

        string term = (weighted ? "weight x distance" : "distance") + (problem.Unit is { } unit ? $" in {unit}" : "") + (addends ? " + addend" : "");
        bool median = problem.Objective == Objective.Median;
        Add("Cost", $"{Cost(value)}, the {(median ? "sum of" : "largest")} {term} over {Wording.Count(problem.Demand.Count, "point")}");
        if (median && total > 0 && !addends && !repelling && problem.Stranded != Stranded.Drop)
        {
            Add("", $"The average trip is {Length(value / total)}.");
        }
    }

    private void AddProof(Solution solution) => Add("Status", solution.Status.Word() + (solution.Bound, solution.Status) switch
    {
        ({ } bound, Status.Optimal) => $": no site costs less than {Cost(bound)} (gap {Gap(solution.Gap)})",
        ({ } bound, _) when double.IsFinite(bound) => $": not proved best, but no site costs less than {Cost(bound)} (gap {Gap(solution.Gap)})",
        _ when solution is { Tradeoffs: not null, Gap: not null } => $": no site beats these trade-offs in every criterion by more than the gap, {Gap(solution.Gap)}",
        _ => ": allowed and correctly priced, but not proved best",
    });

    private void AddSets(Solution solution)
    {
        if (solution.OptimalSet is { NumPoints: > 1 } set)
        {
            string extent = set.Area > 0 ? $"an area of {Wording.Digits(set.Area, 4)}" : set.Length > 0 ? $"a length of {Length(set.Length)}" : Wording.Count(set.NumPoints, "point");
            Add("Ties", $"Equally good sites make up {extent}; --json and --out give them all.");
        }

        if (solution.LocalOptima is { } optima)
        {
            Add("Optima", $"{optima.Count} local, which cost {Wording.Few([.. optima.Select(optimum => Cost(optimum.Value))], 5)}");
        }

        if (solution.Tradeoffs is [var first, ..] tradeoffs)
        {
            Add("Front", $"{Wording.Count(tradeoffs.Count, "efficient site")}; the site above is a balanced compromise");
            Add("  from", $"{Place(first.At)}: {Values(first.Values)}");
            Add("  to", $"{Place(tradeoffs[^1].At)}: {Values(tradeoffs[^1].Values)}");
        }
    }

    private void AddNaive(Solution solution)
    {
        if (solution is not { IgnoringBarriers: { } naive, Value: { } value, Sites: [var site] })
        {
            return;
        }

        double excess = naive.Value - value;
        string more = excess <= 1e-7 * Math.Abs(value) ? "no more" : value > 0 ? Wording.Percent(excess / value) + " more" : Cost(excess) + " more";
        Add("Barriers", $"Ignoring them would pick {Place(naive.At)}, {Length(naive.At.DistanceTo(site.At))} away.");
        Add("", $"{(naive.At == naive.NearestAllowed ? "That site" : "No site can be there; the nearest place")} really costs {Cost(naive.Value)}, {more}.");
    }

    private void AddTrips(Evaluation evaluation)
    {
        if (evaluation.Values is { } values)
        {
            Add("Cost", Values(values));
        }

        var (index, trip) = evaluation.Trips.Index().MaxBy(entry => entry.Item.Distance ?? -1);
        if (trip?.Distance is { } longest)
        {
            Add("", $"The longest trip is {Length(longest)}, from {problem.Demand[index].Name ?? $"demand[{index}]"}.");
        }
    }
}
