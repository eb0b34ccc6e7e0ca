using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Varignon;

/// <summary>The checks that model values make on construction, and entry points on their arguments.</summary>
internal static class Require
{
    /// <summary>Products of a few numbers of this size still fit a double.</summary>
    private const double Largest = 1e50;

    public static double Finite(double value, string what) => Math.Abs(value) <= Largest
        ? value
        : throw new InputException(Invariant($"{what} is {value}. Give a finite number, at most 1e50 in size."));

    public static Position Finite(Position at, string what) => new(Finite(at.X, what), Finite(at.Y, what));

    public static double NotNegative(double value, string what) => Finite(value, what) >= 0
        ? value
        : throw new InputException(Invariant($"{what} is {value}. Give zero or more."));

    public static double? PositiveOrNull(double? value, string what) =>
        value is not { } given || Finite(given, what) > 0
            ? value
            : throw new InputException(Invariant($"{what} is {value}. Give a number over zero."));

    public static T NotNull<T>(T? value, [CallerArgumentExpression(nameof(value))] string name = "")
        where T : class =>
        value ?? throw new ArgumentNullException(name, $"{name} is null. Give a value.");

    /// <summary>A copy of a list that neither is null nor holds a null.</summary>
    public static IReadOnlyList<T> NoNulls<T>(
        IEnumerable<T?>? items, [CallerArgumentExpression(nameof(items))] string name = "")
        where T : class
    {
        return [.. NotNull(items, name).Select((item, k) => item ?? throw Missing(k))];

        ArgumentNullException Missing(int k) => new(name, $"{name}[{k}] is null. Give a value, or leave it out.");
    }

    public static T Known<T>(T value, string what)
        where T : struct, Enum =>
        Enum.IsDefined(value)
            ? value
            : throw new InputException($"{what} is {value:D}. Give one of {string.Join(", ", Enum.GetNames<T>())}.");
}
