using System.Numerics;

namespace Varignon.Numerics;

/// <summary>Tells whether numbers are multiples of one step, so that their sums are too.</summary>
internal static class WholeNumbers
{
    /// <summary>Sums up to this size are exact in a double.</summary>
    private const double ExactSum = 1L << 52;

    /// <summary>The greatest common divisor of whole numbers that are not negative; 0 if some are not whole.</summary>
    public static double CommonDivisor(IEnumerable<double> numbers)
    {
        BigInteger divisor = 0;
        double sum = 0;
        foreach (double number in numbers)
        {
            sum += number;
            if (!double.IsInteger(number) || sum > ExactSum)
            {
                return 0;
            }

            divisor = BigInteger.GreatestCommonDivisor(divisor, (long)number);
        }

        return (double)divisor;
    }
}
