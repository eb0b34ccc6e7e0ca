using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Says in plain words what an answer means.</summary>
internal sealed class FindingsText(Answer answer)
{
    private static readonly string[] Winds = ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

    private readonly Scenario scenario = answer.Scenario;
    private readonly Problem problem = answer.Scenario.Problem;
    private readonly CostFormatter costs = new(answer.Scenario.Problem);

    /// <summary>Whether ignoring the barriers would cost more than rounding does.</summary>
    public static bool Differs(Solution solution) => solution.IgnoringBarriers?.Value - solution.Value > 1e-7 * Math.Abs(solution.Value ?? 0);

    public Findings Tell(SiteLabels labels, IEnumerable<string> notes)
    {
        Solution? solution = answer.Solution;
        string sites = answer.Sites.Count == 1 ? (problem.Existing.Count > 0 ? "new site" : "site") : $"{answer.Sites.Count} sites";
        var (headline, verdict) = solution switch
        {
            null => ($"The given {sites}", null),
            { Status: Status.Infeasible } => ("No site is allowed", "Infeasible"),
            { Status: Status.Unbounded } => ("No site is best", "Unbounded"),
            { Tradeoffs: not null } => ("The trade-offs", solution.Status == Status.Optimal ? "Proved efficient" : "Not proved"),
            { Status: Status.Optimal } => ($"The best {sites}", "Proved optimal"),
            _ => ($"The best {sites} found", (string?)"Not proved best"),
        };
        List<Fact> facts = answer.Sites.Count == 0
            ? [new("Why", "", solution?.Message ?? "")]
            : [.. new[] { Where(), Cost(), Proof(), Ties(), Naive() }.OfType<Fact>()];
        List<string> criteria = [.. problem.Criteria.Select((_, k) => costs.Name(k))];
        double? rotation = answer.Sites is [var first, ..] ? first.Rotation : null;
        return new(headline, solution?.Status.Word(), verdict, facts, Loads(labels), criteria, answer.Value, rotation, costs.Divisor, costs.LengthUnit, [.. answer.Warnings.Select(WithoutFolders), .. notes]);
    }

    /// <summary>What a probe reads: its cost, and how that compares with the best.</summary>
    public Fact Compare(double? best) => answer.Value is { } value
        ? new(scenario.Place(answer.Sites[0].At), costs.Of(value), best is { } least ? $"{Excess(value, least)} than the best." : "")
        : new(scenario.Place(answer.Sites[0].At), "", costs.Of(answer.Evaluation!.Values!));

    /// <summary>A gap in words, never smaller than it is.</summary>
    public static string Margin(double gap) => gap switch
    {
        0 => "",
        <= 1e-12 => ", apart from rounding",
        < 1e-3 => $", to within one part in {CostFormatter.Number(Math.Pow(10, Math.Floor(-Math.Log10(gap))))}",
        _ => $", to within {Phrases.Gap(gap)}",
    };

    private Fact? Where()
    {
        if (answer.Sites is not [var site])
        {
            return null;
        }

        var named = problem.Demand.Where(point => point.Name is not null).OrderBy(point => point.At.DistanceTo(site.At)).Take(1).ToList();
        string near = "";
        if (named is [{ At: var at, Name: var name }] && TripLayer.HasNames(problem))
        {
            int wind = (int)Math.Round(Math.Atan2(site.At.Y - at.Y, site.At.X - at.X) / (Math.PI / 4)) & 7;
            near = at.DistanceTo(site.At) <= 1e-7 * costs.Span ? $"At {name}." : $"{Length(at.DistanceTo(site.At))} {Winds[wind]} of {name}.";
        }

        string turn = site.Rotation is { } degrees ? $" This is the door; the facility is {(degrees == 0 ? "not turned" : $"turned by {degrees}°")}." : "";
        return new(answer.Solution?.Tradeoffs is null ? "Where" : "A balanced compromise", scenario.Place(site.At), (near + turn).Trim());
    }

    private Fact? Cost()
    {
        if (answer.Value is not { } value)
        {
            var values = answer.Evaluation?.Values ?? answer.Solution?.Tradeoffs?.FirstOrDefault(option => option.At == answer.Sites[0].At)?.Values;
            return values is null ? null : new("Cost", "", costs.Of(values));
        }

        double weight = 0, travel = 0, longest = 0;
        int served = 0;
        foreach (var (point, trip) in problem.Demand.Zip(answer.Trips))
        {
            if (trip.Distance is { } distance)
            {
                (weight, travel, longest, served) = (weight + point.Weight, travel + (point.Weight * distance), Math.Max(longest, distance), served + 1);
            }
        }

        bool median = problem.Objective == Objective.Median;
        string trips = costs.Repelling || weight <= 0 ? "" : $" The average trip is {Length(travel / weight)}, the longest {Length(longest)}.";
        return new(median ? "Total cost" : "Worst cost", costs.Of(value), $"The {(median ? "sum of" : "largest")} {costs.Term} over {Wording.Count(served, "point")}.{trips}");
    }

    private Fact? Proof() => answer.Solution switch
    {
        null => null,
        { Bound: not null, Status: Status.Optimal, Gap: var gap } => new("What is proved", "", $"No allowed site costs less{Margin(gap ?? 0)}."),
        { Bound: { } bound } solution when double.IsFinite(bound) =>
            new("What is proved", "", $"Something better may exist, but nothing that costs less than {costs.AtLeast(bound)} (gap {Phrases.Gap(solution.Gap)})."),
        { Tradeoffs: not null, Gap: { } gap } => new("What is proved", "", $"No site beats an efficient one in every criterion{Margin(gap)}."),
        _ => new("What is proved", "", "This is allowed and correctly priced, but something better may exist."),
    };

    private Fact? Ties() => answer.Solution?.OptimalSet is { NumPoints: > 1 } set
        ? new("Equally good", "", "The best sites make up " + (set.Area > 0 ? $"an area of {Wording.Digits(set.Area, 4)}{(problem.Unit is { } unit ? $" {unit}²" : "")}."
            : set.Length > 0 ? $"a length of {Length(set.Length)}." : Wording.Count(set.NumPoints, "point") + "."))
        : null;

    private Fact? Naive()
    {
        if (answer.Solution is not { IgnoringBarriers: { } naive, Value: { } value, Sites: [var site] } solution)
        {
            return null;
        }

        return !Differs(solution) ? new("Ignoring the barriers", "", "That would have picked a site that is just as good.") : new(
            "Ignoring the barriers",
            Excess(naive.Value, value),
            $"That would pick a place {Length(naive.At.DistanceTo(site.At))} away{(naive.At == naive.NearestAllowed ? ", which" : " where no site can be. The nearest possible one")} really costs {costs.Of(naive.Value)}.");
    }

    /// <summary>A report is sent on, and its reader has no business with the sender's folders.</summary>
    private string WithoutFolders(string warning) => scenario.Inputs.Aggregate(warning, (text, path) => text.Replace(path, Path.GetFileName(path), StringComparison.Ordinal));

    /// <summary>A length whose unit stays on its line.</summary>
    private string Length(double length) => problem.Length(length).Replace(' ', '\u00A0');

    private string Excess(double value, double best)
    {
        double excess = Math.Abs(value - best);
        return excess <= 1e-7 * Math.Abs(best) ? "No more" : $"{(best > 0 ? Wording.Percent(excess / best) : costs.Of(excess))} {(value > best ? "more" : "less")}";
    }

    private List<Load> Loads(SiteLabels labels)
    {
        if (!labels.IsPlural || answer.Sites.Count == 0)
        {
            return [];
        }

        var loads = new (int Points, double Weight)[labels.Places.Count];
        foreach (var (point, trip) in problem.Demand.Zip(answer.Trips))
        {
            if (trip.Site is { } site)
            {
                loads[site] = (loads[site].Points + 1, loads[site].Weight + point.Weight);
            }
        }

        double total = loads.Sum(load => load.Weight);
        return [.. loads.Select((load, k) => new Load(
            labels.Name(k) + (labels.IsExisting(k) && scenario.ExistingNames.ElementAtOrDefault(k - answer.Sites.Count) is { } name ? $": {name}" : ""),
            labels.Symbol(k),
            labels.Colours[k],
            scenario.Place(labels.Places[k]),
            Wording.Count(load.Points, "point") + (costs.Weighted ? $", weight {CostFormatter.Number(load.Weight)}" : ""),
            total > 0 ? load.Weight / total : 0))];
    }
}
