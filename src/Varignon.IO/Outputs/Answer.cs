using System.Text.Json;

namespace Varignon.IO.Outputs;

/// <summary>What an output shows: a scenario with its solution, or with the evaluation of given sites.</summary>
internal sealed class Answer : IResult
{
    public Answer(Scenario scenario, Solution solution) => (Scenario, Solution) = (scenario, solution);

    public Answer(Scenario scenario, Evaluation evaluation) => (Scenario, Evaluation) = (scenario, evaluation);

    public Scenario Scenario { get; }

    public Solution? Solution { get; }

    public Evaluation? Evaluation { get; }

    /// <summary>For a group: the index of each of its points in the whole demand.</summary>
    public IReadOnlyList<int>? Points { get; init; }

    public double? Value => Solution is null ? Evaluation!.Value : Solution.Value;

    /// <summary>With criteria: what the site costs under each.</summary>
    public IReadOnlyList<double>? Values => Solution is null ? Evaluation!.Values : Compromise?.Values;

    /// <summary>The trade-off that the solver chose as the site.</summary>
    public Tradeoff? Compromise => Solution?.Tradeoffs?.FirstOrDefault(tradeoff => tradeoff.At == Sites[0].At);

    public IReadOnlyList<Site> Sites => Solution?.Sites ?? Evaluation!.Sites;

    /// <summary>Whether the demand has a choice of sites, so that outputs must say who uses which.</summary>
    public bool IsShared => Sites.Count > 0 && Sites.Count + Scenario.Problem.Existing.Count > 1;

    /// <summary>Computed on first use, which can cost more than the search did.</summary>
    public IReadOnlyList<Trip> Trips => Solution?.Trips ?? Evaluation!.Trips;

    /// <summary>Whom each site serves: the new ones, then the existing ones. It needs the <see cref="Trips"/>.</summary>
    public IReadOnlyList<Catchment> Catchments => field ??= Catchment.Of(this);

    public IReadOnlyList<string> Warnings => [.. Scenario.Warnings, .. Solution?.Warnings ?? Evaluation!.Warnings];

    public void WriteMembers(Utf8JsonWriter json) => ResultDocument.WriteMembers(json, this);

    public IEnumerable<ResultFeature> Features() => ResultFeature.Of(this);

    public ResultTable Table() => Solution is not null && Scenario.Problem.Criteria.Count > 0 ? ResultTable.OfTradeoffs(this) : ResultTable.OfTrips(this);
}
