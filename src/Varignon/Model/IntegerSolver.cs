namespace Varignon;

/// <summary>Solves the integer programs that close the last gap of a hard problem with several sites.</summary>
/// <remarks>The package Varignon.OrTools has one. Without any, bounds hold just the same, but may be weaker.</remarks>
public abstract class IntegerSolver
{
    internal IntegerSolver()
    {
    }

    /// <summary>Minimises, in a way that repeats exactly unless it is stopped.</summary>
    /// <param name="program">What to minimise.</param>
    /// <param name="work">The effort after which to give up, in steps of about a nanosecond.</param>
    /// <param name="mustStop">Asked now and then, from any thread.</param>
    internal abstract BinaryResult Solve(BinaryProgram program, long work, Func<bool> mustStop);
}

/// <summary>A linear program in variables of 0 or 1. Its numbers are whole, so that it is solved exactly.</summary>
internal sealed class BinaryProgram
{
    /// <summary>What each variable costs if it is 1. No cost is negative.</summary>
    public List<long> Costs { get; } = [];

    public List<BinaryRow> Rows { get; } = [];

    /// <summary>Only solutions that cost at most this are wanted.</summary>
    public long MostCost { get; set; } = long.MaxValue;

    /// <summary>Adds a variable, and returns its number.</summary>
    public int AddVariable(long cost)
    {
        Costs.Add(cost);
        return Costs.Count - 1;
    }

    /// <summary>Requires that the number of ones among some variables lies in a range.</summary>
    public void AddCount(int[] variables, long fewest, long most) =>
        Rows.Add(new(variables, [.. variables.Select(_ => 1L)], fewest, most));
}

/// <summary>A weighted sum of variables, and the closed range in which it must lie.</summary>
internal sealed record BinaryRow(int[] Variables, long[] Coefficients, long Least, long Most);

/// <summary>What became of a <see cref="BinaryProgram"/>.</summary>
/// <param name="Values">The best solution; null if none was found.</param>
/// <param name="Bound">No wanted solution costs less; <see cref="long.MaxValue"/> if there is none.</param>
/// <param name="Work">The effort that it took.</param>
internal sealed record BinaryResult(bool[]? Values, long Bound, long Work);
