using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Says in plain words what an answer means.</summary>
internal sealed class FindingsText(Answer answer)
{
    /// <summary>A difference below this share is not worth a reader's notice.</summary>
    private const double Negligible = 1e-7;

    private static readonly string[] CompassPoints =
        ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

    private readonly Scenario scenario = answer.Scenario;
    private readonly Problem problem = answer.Scenario.Problem;
    private readonly CostFormatter costs = new(answer.Scenario.Problem);

    /// <summary>Whether ignoring the barriers would cost more than rounding does.</summary>
    public static bool BarriersMatter(Solution solution) =>
        solution.IgnoringBarriers?.Value - solution.Value > Negligible * Math.Abs(solution.Value ?? 0);

    public Findings ToFindings(SiteLabels labels, IEnumerable<string> notes)
    {
        Solution? solution = answer.Solution;
        string oneSite = problem.Existing.Count > 0 ? "new site" : "site";
        string sites = answer.Sites.Count == 1 ? oneSite : $"{answer.Sites.Count} sites";
        var (headline, verdict) = solution switch
        {
            null => ($"The given {sites}", null),
            { Status: Status.Infeasible } => ("No site is allowed", "Infeasible"),
            { Status: Status.Unbounded } => ("No site is best", "Unbounded"),
            { Tradeoffs: not null, Status: Status.Optimal } => ("The trade-offs", "Proved efficient"),
            { Tradeoffs: not null } => ("The trade-offs", "Not proved"),
            { Status: Status.Optimal } => ($"The best {sites}", "Proved optimal"),
            _ => ($"The best {sites} found", (string?)"Not proved best"),
        };
        List<Fact> facts = answer.Sites.Count == 0
            ? [new("Why", "", solution?.Message ?? "")]
            : [.. new[] { Where(), Cost(), Proof(), Ties(), IgnoringBarriers() }.OfType<Fact>()];
        return new(
            headline,
            solution?.Status.Word(),
            verdict,
            facts,
            SiteLoads.Of(answer, labels, costs.Weighted),
            Criteria: [.. problem.Criteria.Select((_, k) => costs.Name(k))],
            answer.Value,
            Rotation: answer.Sites is [var first, ..] ? first.Rotation : null,
            costs.Divisor,
            costs.LengthUnit,
            Warnings: [.. answer.Notices.Select(notice => WithoutFolders(notice.Text)), .. notes]);
    }

    /// <summary>What a probe reads: its cost, and how that compares with the best.</summary>
    public Fact Compare(double? best)
    {
        string place = scenario.Place(answer.Sites[0].At);
        return answer.Value is { } value
            ? new(place, costs.Of(value), best is { } least ? $"{Excess(value, least)} than the best." : "")
            : new(place, "", costs.Of(answer.Evaluation!.Values!));
    }

    /// <summary>A gap in words, never smaller than it is.</summary>
    public static string GapInWords(double gap) => gap switch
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

        string turn = site.Rotation switch
        {
            null => "",
            0 => " This is the door; the facility is not turned.",
            var degrees => $" This is the door; the facility is turned by {degrees}°.",
        };
        string label = answer.Solution?.Tradeoffs is null ? "Where" : "A balanced compromise";
        return new(label, scenario.Place(site.At), (FromNearestName(site.At) + turn).Trim());
    }

    private string FromNearestName(Position site)
    {
        var named = problem.Demand.Where(point => point.Name is not null).ToList();
        if (named.Count == 0 || !DemandLayer.HasNames(problem))
        {
            return "";
        }

        Demand nearest = named.MinBy(point => point.At.DistanceTo(site))!;
        double distance = nearest.At.DistanceTo(site);
        int octant = (int)Math.Round(Math.Atan2(site.Y - nearest.At.Y, site.X - nearest.At.X) / (Math.PI / 4)) & 7;
        return distance <= Negligible * costs.Span
            ? $"At {nearest.Name}."
            : $"{Length(distance)} {CompassPoints[octant]} of {nearest.Name}.";
    }

    private Fact? Cost()
    {
        if (answer.Value is not { } value)
        {
            var compromise = answer.Solution?.Tradeoffs?.FirstOrDefault(tradeoff => tradeoff.At == answer.Sites[0].At);
            var values = answer.Evaluation?.Values ?? compromise?.Values;
            return values is null ? null : new("Cost", "", costs.Of(values));
        }

        double weight = 0, travel = 0, longest = 0;
        int served = 0;
        foreach (var (point, trip) in problem.Demand.Zip(answer.Trips))
        {
            if (trip.Distance is { } distance)
            {
                weight += point.Weight;
                travel += point.Weight * distance;
                longest = Math.Max(longest, distance);
                served++;
            }
        }

        string label = problem.Objective == Objective.Median ? "Total cost" : "Worst cost";
        string trips = costs.Repelling || weight <= 0
            ? ""
            : $" The average trip is {Length(travel / weight)}, the longest {Length(longest)}.";
        return new(label, costs.Of(value), $"The {costs.Total} over {Wording.Count(served, "point")}.{trips}");
    }

    private Fact? Proof() => answer.Solution is { } solution ? new("What is proved", "", Claim(solution)) : null;

    private string Claim(Solution solution) => solution switch
    {
        { Bound: not null, Status: Status.Optimal } => $"No allowed site costs less{GapInWords(solution.Gap ?? 0)}.",
        { Bound: { } bound } when double.IsFinite(bound) =>
            $"Something better may exist, but nothing that costs less than {costs.AtLeast(bound)} "
            + $"(gap {Phrases.Gap(solution.Gap)}).",
        { Tradeoffs: not null, Gap: { } gap } => $"No site beats an efficient one in every criterion{GapInWords(gap)}.",
        _ => "This is allowed and correctly priced, but something better may exist.",
    };

    private Fact? Ties()
    {
        if (answer.Solution?.OptimalSet is not { NumPoints: > 1 } set)
        {
            return null;
        }

        string areaUnit = problem.Unit is { } unit ? $" {unit}²" : "";
        string size = set switch
        {
            { Area: > 0 } => $"an area of {Wording.Digits(set.Area, 4)}{areaUnit}",
            { Length: > 0 } => $"a length of {Length(set.Length)}",
            _ => Wording.Count(set.NumPoints, "point"),
        };
        return new("Equally good", "", $"The best sites make up {size}.");
    }

    private Fact? IgnoringBarriers()
    {
        if (answer.Solution is not { IgnoringBarriers: { } naive, Value: { } value, Sites: [var site] } solution)
        {
            return null;
        }

        const string Label = "Ignoring the barriers";
        if (!BarriersMatter(solution))
        {
            return new(Label, "", "That would have picked a site that is just as good.");
        }

        string away = Length(naive.At.DistanceTo(site.At));
        string which = naive.At == naive.NearestAllowed ? ", which" : " where no site can be. The nearest possible one";
        string note = $"That would pick a place {away} away{which} really costs {costs.Of(naive.Value)}.";
        return new(Label, Excess(naive.Value, value), note);
    }

    /// <summary>A report is sent on, and its reader has no business with the sender's folders.</summary>
    private string WithoutFolders(string warning) => scenario.Inputs.Aggregate(
        warning,
        (text, path) => text.Replace(path, Path.GetFileName(path), StringComparison.Ordinal));

    /// <summary>A length whose unit stays on its line.</summary>
    private string Length(double length) => problem.Length(length).Replace(' ', '\u00A0');

    private string Excess(double value, double best)
    {
        double excess = Math.Abs(value - best);
        string amount = best > 0 ? Wording.Percent(excess / best) : costs.Of(excess);
        return excess <= Negligible * Math.Abs(best) ? "No more" : $"{amount} {(value > best ? "more" : "less")}";
    }
}
