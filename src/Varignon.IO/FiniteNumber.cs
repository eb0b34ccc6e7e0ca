using System.Globalization;

namespace Varignon.IO;

/// <summary>Reads a number as programs write it, with a decimal point and perhaps an exponent.</summary>
internal static class FiniteNumber
{
    /// <summary>Null for any other text, and for infinity and NaN.</summary>
    public static double? Parse(string? text)
    {
        bool isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return isNumber && double.IsFinite(value) ? value : null;
    }
}
