using System.Globalization;

namespace Varignon.IO.Layers;

/// <summary>The quick way to read numbers such as -1079.86, which fill most files.</summary>
/// <remarks>
/// Up to 15 digits and their power of ten are both exact as doubles, so one division rounds correctly
/// and gives the same double as <see cref="double.Parse(string)"/>. Anything else is left to that.
/// </remarks>
internal static class PlainNumber
{
    private static readonly double[] Powers =
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>The number that a program wrote, perhaps with an exponent; null unless there is a finite one.</summary>
    public static double? Finite(string? text)
    {
        bool parsed = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value);
        return parsed && double.IsFinite(value) ? value : null;
    }

    public static bool TryParse(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        int start = text.Length > 0 && text[0] == '-' ? 1 : 0, point = -1;
        long whole = 0;
        for (int k = start; k < text.Length; k++)
        {
            uint digit = (uint)(text[k] - '0');
            if (digit <= 9)
            {
                whole = unchecked((whole * 10) + digit);
            }
            else if (text[k] == '.' && point < 0)
            {
                point = k;
            }
            else
            {
                return false;
            }
        }

        if (text.Length - start - (point < 0 ? 0 : 1) is 0 or > 15)
        {
            return false;
        }

        double size = point < 0 ? whole : whole / Powers[text.Length - 1 - point];
        value = start == 1 ? -size : size;
        return true;
    }
}
