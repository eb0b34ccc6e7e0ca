namespace Varignon.IO.Outputs;

/// <summary>What an output shows: a scenario with its solution, or with the evaluation of given sites.</summary>
internal sealed class Answer
{
    public Answer(Scenario scenario, Solution solution) => (Scenario, Solution) = (scenario, solution);

    public Answer(Scenario scenario, Evaluation evaluation) => (Scenario, Evaluation) = (scenario, evaluation);

    public Scenario Scenario { get; }

    public Solution? Solution { get; }

    public Evaluation? Evaluation { get; }

    public double? Value => Solution is null ? Evaluation!.Value : Solution.Value;

    public IReadOnlyList<Site> Sites => Solution?.Sites ?? Evaluation!.Sites;

    /// <summary>Computed on first use, which can cost more than the search did.</summary>
    public IReadOnlyList<Trip> Trips => Solution?.Trips ?? Evaluation!.Trips;

    /// <summary>Those of the reading, then those of the solver.</summary>
    public IReadOnlyList<string> Warnings => [.. Scenario.Warnings, .. Solution?.Warnings ?? Evaluation!.Warnings];
}
