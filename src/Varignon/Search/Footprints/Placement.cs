namespace Varignon.Search.Footprints;

/// <summary>One facility with a shape of its own.</summary>
internal static class Placement
{
    private const string Refusal = "This version does not support a facility with a shape. Leave it out of the problem.";

    public static Solution Solve(Setup setup, Budget budget) => throw new InputException(Refusal);

    public static Evaluation Evaluate(Setup setup, Position site, double rotation, Workers workers) => throw new InputException(Refusal);
}
