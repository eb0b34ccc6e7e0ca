namespace Varignon.Tests.Properties;

/// <summary>A fault in one step of a property, with the problem of that step, which may not be the drawn one.</summary>
internal sealed class StepException(string kind, Problem problem, Exception fault) : Exception(fault.Message, fault)
{
    /// <summary>The step's name, or "exception" if no assertion failed but something was thrown.</summary>
    public string Kind { get; } = fault is Xunit.Sdk.XunitException ? kind : "exception";

    public Problem Problem { get; } = problem;

    /// <summary>Runs a step, and gives any fault in it the step's name and problem.</summary>
    public static void Guard(string kind, Problem problem, Action step)
    {
        try
        {
            step();
        }
        catch (Exception fault) when (fault is not StepException)
        {
            throw new StepException(kind, problem, fault);
        }
    }
}
