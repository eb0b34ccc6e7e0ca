namespace Varignon.Web.Pictures;

/// <summary>A range of values with a margin at both ends, and round numbers along it.</summary>
internal sealed class ChartAxis
{
    private readonly double low, high;

    public ChartAxis(double least, double most)
    {
        double leastMargin = least == 0 && most == 0 ? 1 : 1e-6 * Math.Abs(most);
        double margin = Math.Max(0.07 * (most - least), leastMargin);
        (low, high) = (least - margin, most + margin);
    }

    /// <summary>The largest of 1, 2 and 5 times a power of ten that is no more than this.</summary>
    public static double RoundDown(double value)
    {
        double power = Math.Pow(10, Math.Floor(Math.Log10(value)));
        return power * (value >= 5 * power ? 5 : value >= 2 * power ? 2 : 1);
    }

    /// <summary>A value's pixel on an axis that is drawn between these two.</summary>
    public double Pixel(double value, double from, double to) => double.Lerp(from, to, (value - low) / (high - low));

    public IEnumerable<(double Value, string Text)> Ticks(double divisor)
    {
        double step = RoundDown((high - low) / 2.4);
        double largest = Math.Max(Math.Abs(low), Math.Abs(high)) / divisor;
        var (scale, suffix) = largest switch
        {
            >= 1e9 => (1e9, "G"),
            >= 1e6 => (1e6, "M"),
            >= 1e4 => (1e3, "k"),
            _ => (1, ""),
        };
        for (double k = Math.Ceiling(low / step); k * step <= high; k++)
        {
            yield return (k * step, Wording.Digits(k * step / divisor / scale, 8) + suffix);
        }
    }
}
