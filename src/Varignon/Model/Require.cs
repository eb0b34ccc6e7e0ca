namespace Varignon;

/// <summary>The checks that model values make on construction.</summary>
internal static class Require
{
    /// <summary>Products of a few numbers of this size still fit a double.</summary>
    private const double Largest = 1e50;

    public static double Finite(double value, string what) => Math.Abs(value) <= Largest
        ? value
        : throw new InputException(FormattableString.Invariant($"{what} is {value}. Give a finite number, at most 1e50 in size."));

    public static Position Finite(Position at, string what) => new(Finite(at.X, what), Finite(at.Y, what));

    public static double NotNegative(double value, string what) => Finite(value, what) >= 0
        ? value
        : throw new InputException(FormattableString.Invariant($"{what} is {value}. Give zero or more."));
}
