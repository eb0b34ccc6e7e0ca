using System.Globalization;

namespace Varignon.IO.Coordinates;

/// <summary>The systems that are known by their EPSG code, from the table that make-systems.py writes.</summary>
internal static class Catalogue
{
    private static readonly string[] Lines = ReadLines();

    public static CoordinateSystem? Find(string code) => Array.Find(Lines, line => line.StartsWith(code + "\t", StringComparison.Ordinal)) is { } line ? Build(line.Split('\t')) : null;

    /// <summary>The datum that the EPSG dataset or Esri calls so.</summary>
    public static Datum? FindDatum(string name)
    {
        string key = name.StartsWith("WGS", StringComparison.Ordinal) && name.EndsWith("84", StringComparison.Ordinal) ? "dwgs1984" : Key(name);
        return Rows("\tdatum\t").FirstOrDefault(row => row[3].Split('|').Any(alias => Key(alias) == key)) is { } found ? ToDatum(found) : null;

        // CH1903+ is not CH1903.
        static string Key(string name) => Wording.Letters(name.Replace("+", "plus", StringComparison.Ordinal));
    }

    /// <summary>The listed grid with the same definition, which gives a file's own system its code.</summary>
    public static Grid? Match(Grid grid) => Rows(Invariant($"\t{grid.Method}\t{grid.Base.Code}\t"))
        .Where(row => Numbers(row[4]) is var numbers && Math.Abs((numbers[0] / grid.UnitLength) - 1) < 1e-9 && Same(numbers[1..], grid.Values))
        .Select(row => (Grid)Build(row)).FirstOrDefault();

    private static bool Same(double[] a, double[] b) => Enumerable.Range(0, a.Length).All(k => k switch
    {
        3 or 4 => Math.Abs(a[k] - b[k]) < 1e-3,
        5 => Math.Abs(Math.Min(a[5], a[6]) - Math.Min(b[5], b[6])) < 1e-8,
        6 => Math.Abs(Math.Max(a[5], a[6]) - Math.Max(b[5], b[6])) < 1e-8,
        _ => Math.Abs(a[k] - b[k]) < 1e-8,
    });

    private static IEnumerable<string[]> Rows(string part) => Lines.Where(line => line.Contains(part, StringComparison.Ordinal)).Select(line => line.Split('\t'));

    private static CoordinateSystem Build(string[] row) => row[2] == "datum"
        ? new OtherDegrees("EPSG:" + row[0], row[1], ToDatum(row))
        : new Grid("EPSG:" + row[0], row[1], Find(row[3])!.Datum!, row[2], Numbers(row[4])[0], Numbers(row[4])[1..]);

    private static Datum ToDatum(string[] row)
    {
        double[] numbers = Numbers(row[4]);
        return new(int.Parse(row[0], CultureInfo.InvariantCulture), row[3].Split('|')[0], numbers[0], numbers[1], numbers[3..], numbers[2]);
    }

    private static double[] Numbers(string text) => Array.ConvertAll(text.Split(' '), word => double.Parse(word, CultureInfo.InvariantCulture));

    private static string[] ReadLines()
    {
        using var text = new StreamReader(typeof(Catalogue).Assembly.GetManifestResourceStream("systems.tsv")!);
        return text.ReadToEnd().Split('\n');
    }
}
