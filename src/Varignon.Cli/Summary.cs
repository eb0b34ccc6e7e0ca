using System.Collections.Immutable;
using System.Text;
using NetTopologySuite.Geometries;
using Varignon.IO;
using Varignon.IO.Coordinates;
using Varignon.IO.Outputs;
using Varignon.IO.Problems;
using NtsGeometry = NetTopologySuite.Geometries.Geometry;

namespace Varignon.Cli;

/// <summary>
/// A result in a few lines for people: where, what it costs, how sure that is, and what the barriers change.
/// </summary>
internal sealed class Summary(Answer answer)
{
    private const int MostSites = 30, MostOptima = 10;

    private readonly StringBuilder text = new();
    private readonly Scenario scenario = answer.Scenario;
    private readonly Problem problem = answer.Scenario.Problem;

    /// <param name="answer">What to tell.</param>
    /// <param name="brief">Whether to stop after the site, its cost and its status.</param>
    public static string Of(Answer answer, bool brief = false)
    {
        var summary = new Summary(answer);
        summary.AddSites();
        summary.AddCost();
        if (answer.Solution is not { } solution)
        {
            summary.AddLongestTrip();
            return summary.text.ToString();
        }

        summary.AddProof(solution);
        if (!brief)
        {
            summary.AddSets(solution);
            summary.AddFront(solution);
            summary.AddNaive(solution);
        }

        return summary.text.ToString();
    }

    public static string Line(string label, string content) => $"{label,-9} {Wording.Printable(content)}\n";

    public static string Cost(double value) => Wording.Digits(value, 9);

    /// <summary>What the cost adds up or takes the largest of.</summary>
    public static string Meaning(Problem problem)
    {
        bool weighted = false, addends = false;
        foreach (ref readonly var point in Points(problem))
        {
            weighted |= point.Weight != 1;
            addends |= point.Addend != 0;
        }

        return Meaning(problem, problem.Objective, weighted, addends);
    }

    private static string Meaning(Problem problem, Objective objective, bool weighted, bool addends) =>
        (objective == Objective.Median ? "the sum of " : "the largest ")
        + (weighted ? "weight x distance" : "distance")
        + (problem.Unit is { } unit ? $" in {unit}" : "")
        + (addends ? " + addend" : "");

    /// <summary>A problem holds its demand as an immutable array, so this copies nothing.</summary>
    private static ReadOnlySpan<Demand> Points(Problem problem) => problem.Demand.ToImmutableArray().AsSpan();

    private void Add(string label, string content) => text.Append(Line(label, content));

    private string CriterionName(int k) => problem.Criteria[k].Name ?? $"criterion {k + 1}";

    private string PointName(int k) => problem.Demand[k].Name ?? $"demand[{k}]";

    private void AddSites()
    {
        if (answer.IsShared)
        {
            AddCatchments();
        }
        else if (answer.Sites.Count > 0)
        {
            var site = answer.Sites[0];
            string remark = site.Rotation is { } turn ? Invariant($", the door; turned by {turn} degrees")
                : answer.Compromise is null ? ""
                : ", a balanced compromise";
            Add("Site", scenario.Place(site.At) + remark);
            if (site.Footprint is { } footprint)
            {
                var corners = footprint.Shell.Coordinates[..^1].Select(corner => scenario.Place(corner.ToPosition()));
                Add("Footprint", Wording.Few([.. corners], 8, scenario.System.InDegrees ? "; " : ", "));
            }
        }
    }

    private void AddCatchments()
    {
        var (all, added) = (answer.Catchments, answer.Sites.Count);
        double total = all.Sum(site => site.Load);
        foreach (var (k, site) in all.Take(MostSites).Index())
        {
            string remark = k < added ? "" : site.Name is null ? ", existing" : $", existing: {site.Name}";
            Add($"Site {k + 1}", scenario.Place(k < added ? answer.Sites[k].At : problem.Existing[k - added]) + remark);
            string share = total > 0 ? $" ({Wording.Percent(site.Load / total)})" : "";
            var heaviestFirst = site.Points.OrderByDescending(point => problem.Demand[point].Weight);
            string names = Wording.Few([.. heaviestFirst.Select(PointName)], 4);
            Add("", site.Points.Count == 0 ? "serves nobody" : $"load {Wording.Digits(site.Load, 6)}{share}: {names}");
        }

        if (all.Count > MostSites)
        {
            Add("", $"and {Wording.Count(all.Count - MostSites, "more site")}; --json and --out give them all.");
        }
    }

    private void AddCost()
    {
        if (answer.Values is { } values)
        {
            AddValues(values);
        }

        if (answer.Value is not { } value)
        {
            return;
        }

        double total = 0;
        bool plain = problem.Objective == Objective.Median && problem.Stranded != Stranded.Drop;
        foreach (ref readonly var point in Points(problem))
        {
            total += point.Weight;
            plain &= point.Weight >= 0 && point.Addend == 0;
        }

        Add("Cost", $"{Cost(value)}, {Meaning(problem)} over {Wording.Count(problem.Demand.Count, "point")}");
        if (plain && total > 0)
        {
            Add("", $"The average trip is {problem.Length(value / total)}.");
        }

        if (scenario.ScaleError >= WorkingProjection.NotableScaleError && answer.GroundValue is { } onGround)
        {
            Add("", $"On the ground, the same routes cost {Cost(onGround)}.");
        }
    }

    private void AddValues(IReadOnlyList<double> values)
    {
        bool addends = problem.Demand.Any(point => point.Addend != 0);
        foreach (var (k, criterion) in problem.Criteria.Index())
        {
            bool weighted = criterion.Weights.Any(weight => weight != 1);
            string meaning = Meaning(problem, criterion.Objective ?? problem.Objective, weighted, addends);
            Add(k == 0 ? "Cost" : "", $"{CriterionName(k)} = {Cost(values[k])}, {meaning}");
        }
    }

    private void AddProof(Solution solution)
    {
        string gap = Phrases.Gap(solution.Gap);
        Add("Status", solution.Status.Word() + (solution.Bound, solution.Status) switch
        {
            (_, Status.Infeasible or Status.Unbounded) => "",
            ({ } bound, Status.Optimal) => $": no site costs less than {Cost(bound)} (gap {gap})",
            ({ } bound, _) when double.IsFinite(bound) =>
                $": not proved best, but no site costs less than {Cost(bound)} (gap {gap})",
            _ when solution is { Tradeoffs: not null, Gap: not null } =>
                ": no site beats the front in every criterion"
                + (solution.Gap == 0 ? "" : $" by more than the gap, {gap}"),
            _ => ": allowed and correctly priced, but not proved best",
        });
        if (solution.Message is { } message)
        {
            Add("", message);
        }
    }

    private void AddSets(Solution solution)
    {
        if (solution.OptimalSet is { IsEmpty: false } set)
        {
            bool isUnique = set.NumPoints == 1;
            Add("Ties", isUnique ? "None: every other site costs more." : $"The best sites are {Describe(set)}.");
        }

        if (solution.LocalOptima is { } optima)
        {
            Add("Optima", $"{optima.Count:N0} local{(optima.Count > 1 ? ", the cheapest first" : "")}");
            foreach (var (k, optimum) in optima.Take(MostOptima).Index())
            {
                Add($"  {k + 1}", $"{Cost(optimum.Value)} at {Describe(optimum.Set)}");
            }

            if (optima.Count > MostOptima)
            {
                Add("", $"and {optima.Count - MostOptima:N0} more; --json and --out give them all.");
            }
        }
    }

    /// <summary>A set of sites in words: its first few parts, and where each is.</summary>
    private string Describe(NtsGeometry set) => set switch
    {
        Point point => scenario.Place(point.Coordinate.ToPosition()),
        LineString line => $"a line of length {problem.Length(line.Length)} "
            + $"from {Describe(line.StartPoint)} to {Describe(line.EndPoint)}",
        Polygon area => $"an area of {problem.Area(area.Area)} around {Describe(area.InteriorPoint)}",
        { NumGeometries: <= 3 } => string.Join(" and ", ((GeometryCollection)set).Geometries.Select(Describe)),
        _ => Describe(((GeometryCollection)set).Geometries.MaxBy(part => (part.Area, part.Length))!)
            + $" and {set.NumGeometries - 1:N0} more pieces",
    };

    private void AddFront(Solution solution)
    {
        if (solution.Tradeoffs is not { } tradeoffs)
        {
            return;
        }

        string pieces = solution.Front is { Count: > 1 } front ? $", in {front.Count} pieces" : "";
        Add("Front",
            tradeoffs.Count == 1
                ? "This site is the best in every criterion."
                : $"{Wording.Count(tradeoffs.Count, "efficient site")}{pieces}; --json and --out give them all.");
        for (int k = 0; k < problem.Criteria.Count && tradeoffs.Count > 1; k++)
        {
            var end = tradeoffs.MinBy(tradeoff => tradeoff.Values[k])!;
            var costs = end.Values.Select((value, q) => $"{CriterionName(q)} = {Cost(value)}");
            Add("", $"Best for {CriterionName(k)}: {scenario.Place(end.At)}, where {string.Join("; ", costs)}");
        }
    }

    private void AddNaive(Solution solution)
    {
        if (solution is not { IgnoringBarriers: { } naive, Value: { } value, Sites: [var site] })
        {
            return;
        }

        double excess = naive.Value - value;
        const double SameCost = 1e-7; // Ten times the default gap.
        string amount = value > 0 ? Wording.Percent(excess / value) : Cost(excess);
        string more = excess <= SameCost * Math.Abs(value) ? "no more" : amount + " more";
        string apart = problem.Length(naive.At.DistanceTo(site.At));
        Add("Barriers", $"Ignoring them would pick {scenario.Place(naive.At)}, {apart} away.");
        string place = naive.At == naive.NearestAllowed ? "That site" : "No site can be there; the nearest place";
        Add("", $"{place} really costs {Cost(naive.Value)}, {more}.");
    }

    private void AddLongestTrip()
    {
        var (index, trip) = answer.Trips.Index().MaxBy(entry => entry.Item.Distance ?? -1);
        if (trip?.Distance is { } longest)
        {
            Add("", $"The longest trip is {problem.Length(longest)}, from {PointName(index)}.");
        }
    }
}
