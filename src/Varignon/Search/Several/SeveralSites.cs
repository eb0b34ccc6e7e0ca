namespace Varignon.Search.Several;

/// <summary>Problems with more than one site, new or existing.</summary>
internal static class SeveralSites
{
    private const string Refusal = "This version does not support several facilities. Leave facilities and existing out of the problem.";

    public static Solution Solve(Setup setup, Budget budget, bool localOptima) => throw new InputException(Refusal);

    public static Evaluation Evaluate(Setup setup, IReadOnlyList<Position> sites, Workers workers) => throw new InputException(Refusal);
}
