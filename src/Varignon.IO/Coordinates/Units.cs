namespace Varignon.IO.Coordinates;

/// <summary>Units of length, by the names that results give them.</summary>
internal static class Units
{
    private static readonly string[] Names = ["m", "mm", "cm", "dm", "km", "in", "ft", "US ft", "yd", "mi"];
    private static readonly double[] Lengths =
        [1, 1e-3, 1e-2, 0.1, 1e3, 0.0254, 0.3048, 1200.0 / 3937, 0.9144, 1609.344];

    /// <summary>Files round a unit's length, and the foot and the US survey foot differ by 2e-6.</summary>
    private const double SameLength = 1e-7;

    public static IReadOnlyList<string> Symbols => Names;

    /// <summary>The name of a unit that may be written out, or in capitals; null if it is not known.</summary>
    public static string? Symbol(string? word) => word?.ToUpperInvariant().TrimEnd('S') switch
    {
        "METRE" or "METER" => "m",
        "KILOMETRE" or "KILOMETER" => "km",
        "MILE" => "mi",
        "YARD" => "yd",
        "FOOT" or "FEET" => "ft",
        _ => Array.Find(Names, name => name.Equals(word, StringComparison.OrdinalIgnoreCase)),
    };

    public static string Name(double metres) =>
        Array.FindIndex(Lengths, length => Math.Abs((length / metres) - 1) < SameLength) is >= 0 and var k
            ? Names[k]
            : Invariant($"units of {metres} m");

    /// <summary>Null for a name that is not known.</summary>
    public static double? Metres(string? name) => Array.IndexOf(Names, name) is >= 0 and var k ? Lengths[k] : null;
}
