using Varignon.IO.Problems;

namespace Varignon.Web.Pictures;

/// <summary>Says in plain words what an answer means.</summary>
internal sealed class FindingsText(Answer answer)
{
    /// <summary>A difference below this share is not worth a reader's notice.</summary>
    private const double Negligible = 1e-7;

    /// <summary>How many of the points out of reach are named.</summary>
    private const int NamedPoints = 3;

    private static readonly string[] CompassPoints =
        ["east", "north-east", "north", "north-west", "west", "south-west", "south", "south-east"];

    private readonly Scenario scenario = answer.Scenario;
    private readonly Problem problem = answer.Scenario.Problem;
    private readonly CostFormatter costs = new(answer.Scenario.Problem);

    /// <summary>Whether ignoring the barriers would cost more than rounding does.</summary>
    public static bool BarriersMatter(Solution solution) =>
        solution.IgnoringBarriers?.Value - solution.Value > Negligible * Math.Abs(solution.Value ?? 0);

    /// <summary>Whether the search was cut short to follow a drag, and is run in full afterwards.</summary>
    public bool IsDraft { get; init; }

    /// <summary>Whether the sites must cover a share or hold a load, which allowed ones may fail to do.</summary>
    private bool HasDemands => problem.Objective == Objective.Fewest || problem.HasCapacities();

    public Findings ToFindings(List<Load> loads, IEnumerable<string> notes)
    {
        Solution? solution = answer.Solution;
        string? verdict = solution switch
        {
            null => null,
            { Status: Status.Feasible } when IsDraft => "A quick answer, until you let go",
            { Status: Status.Infeasible } => "Infeasible",
            { Status: Status.Unbounded } => "Unbounded",
            { Tradeoffs: not null } => solution.Status == Status.Optimal ? "Proved efficient" : "Not proved",
            _ => solution.Status == Status.Optimal ? "Proved optimal" : "Not proved best",
        };
        List<Fact> facts = solution?.Message is { } message
            ? [new("Why", "", message)]
            : [.. new[] { Where(), Cost(), Reach(), Proof(), Ties(), IgnoringBarriers() }.OfType<Fact>()];
        var notices = answer.Notices.Where(notice => !IsDraft || notice.Code != NoticeCodes.NotProved);
        return new(
            Headline(),
            solution?.Status.Word(),
            verdict,
            facts,
            loads,
            Criteria: [.. problem.Criteria.Select((_, k) => costs.Name(k))],
            answer.Value,
            NewSites: answer.Sites.Count,
            Rotation: answer.Sites is [var first, ..] ? first.Rotation : null,
            Warnings: [.. notices.Select(notice => WithoutFolders(notice.Text)), .. notes]);
    }

    /// <summary>What a probe reads: its cost, and how that compares with the best.</summary>
    public Fact Compare(double? best)
    {
        string place = scenario.Place(answer.Sites[0].At);
        if (problem.AsksForCoverage() && Reach() is { } reach)
        {
            return new(place, reach.Value, $"That much is within {Trip(problem.Range!.Value)} with a site here.");
        }

        return answer.Value is { } value
            ? new(place, costs.Of(value), best is { } least ? $"{Excess(value, least)} than the best." : "")
            : new(place, "", costs.Of(answer.Evaluation!.Values!));
    }

    private string Headline()
    {
        int count = answer.Sites.Count;
        string noun = problem.Existing.Count > 0 ? "new site" : "site";
        string sites = count == 1 ? noun : $"{count:N0} sites";
        string found = answer.Solution?.Status == Status.Optimal ? "" : " found";
        return answer.Solution switch
        {
            null => $"The given {sites}",
            { Status: Status.Infeasible } when HasDemands => "No sites can do this",
            { Status: Status.Infeasible } => "No site is allowed",
            { Status: Status.Unbounded } => "No site is best",
            { Tradeoffs: not null } => "The trade-offs",
            _ when problem.Objective == Objective.Fewest =>
                count == 0 ? "No new site is needed" : $"The fewest{found}: {Wording.Count(count, noun)}",
            _ when problem.ChoosesCount =>
                count == 0 ? $"The best{found}: no new site" : $"The best number{found}: {Wording.Count(count, noun)}",
            _ => $"The best {sites}{found}",
        };
    }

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
        return site.Name is { } name
            ? new(label, name, $"The candidate at {scenario.Place(site.At)}.")
            : new(label, scenario.Place(site.At), (FromNearestName(site.At) + turn).Trim());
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

    /// <summary>Null under coverage, where travel costs nothing.</summary>
    private Fact? Cost()
    {
        if (problem.AsksForCoverage())
        {
            return null;
        }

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

        string label = problem.Objective == Objective.Center ? "Worst cost" : "Total cost";
        string trips = costs.Repelling || weight <= 0
            ? ""
            : $" The average trip is {Trip(travel / weight)}, the longest {Trip(longest)}.";
        string meaning = $"{costs.Total} over {Wording.Count(served, "point")}";
        double opening = problem.OpeningCost(answer.Sites);
        string parts = problem.HasSiteCosts()
            ? $"Opening {Wording.Count(answer.Sites.Count, "site")} costs {costs.Of(opening)}. "
                + $"Travel costs {costs.Of(value - opening)}, the {meaning}."
            : $"The {meaning}.";
        return new(label, costs.Of(value), $"{parts}{trips} {problem.PaceRemark()}".TrimEnd());
    }

    /// <summary>How much is within the range, and who is not.</summary>
    private Fact? Reach()
    {
        if (problem.Range is not { } range || answer.Covered is not { } share)
        {
            return null;
        }

        List<Demand> missed = [.. new Coverage(answer).OutOfReach.OrderByDescending(point => point.Weight)];
        string weight = costs.Weighted ? $", of weight {CostFormatter.Number(missed.Sum(point => point.Weight))}," : "";
        List<string> names = DemandLayer.HasNames(problem) ? [.. missed.Select(p => p.Name).OfType<string>()] : [];
        string who = names.Count == 0 ? "" : $": {Wording.Few(names, NamedPoints)}";
        string rest = missed.Count == 0
            ? "No point is out of reach."
            : $"{Wording.Count(missed.Count, "point")}{weight} {(missed.Count == 1 ? "is" : "are")} out of reach{who}.";
        string asked = problem.Objective == Objective.Fewest ? $"{100 * problem.Share:0.####}% must be covered. " : "";
        string whole = costs.Weighted ? "weight" : "points";
        return new($"Within {Trip(range)}", $"{Phrases.Covered(share)} of the {whole}", asked + rest);
    }

    private Fact? Proof() =>
        answer.Solution is { } solution ? new("What is proved", "", new ProofText(answer, solution).Claim()) : null;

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

    private string Trip(double trip) => costs.OfTrip(trip).Replace(' ', '\u00A0');

    private string Excess(double value, double best)
    {
        double excess = Math.Abs(value - best);
        string amount = best > 0 ? Wording.Percent(excess / best) : costs.Of(excess);
        return excess <= Negligible * Math.Abs(best) ? "No more" : $"{amount} {(value > best ? "more" : "less")}";
    }
}
