namespace Varignon.IO.Layers.Tables;

/// <summary>The columns that complete a column of degrees, as in LatD, LatM, LatS, NS. Each is -1 if absent.</summary>
/// <param name="Minutes">The minutes.</param>
/// <param name="Seconds">The seconds.</param>
/// <param name="Side">The hemisphere's letter.</param>
internal sealed record AngleColumns(int Minutes, int Seconds, int Side)
{
    private const double MinutesPerDegree = 60, SecondsPerDegree = 3600;

    private static readonly string[] DegreeWords = ["degrees", "degree", "deg", "grad", "d"];
    private static readonly string[] MinuteWords = ["minutes", "minute", "minuten", "min", "m"];
    private static readonly string[] SecondWords = ["seconds", "second", "sekunden", "sec", "sek", "s"];

    public IEnumerable<int> All => new[] { Minutes, Seconds, Side }.Where(column => column >= 0);

    /// <summary>A quick first look, which spares most tables the time that the full search takes to load.</summary>
    public static bool MayBeIn(string longitudeName, List<Row> data) =>
        UnitOf(Wording.Letters(longitudeName)) is not null
        || data.Exists(row => Array.Exists(row.Cells, cell => SignOf(cell, eastward: true) is not null));

    /// <summary>
    /// Both axes must have the same further columns, since one column of S and N may as well mean yes and no.
    /// </summary>
    public static CoordinateColumns AddTo(CoordinateColumns degrees, string[] names, List<Row> data)
    {
        var x = Find(names, data, degrees.X, eastward: true);
        var y = Find(names, data, degrees.Y, eastward: false);
        if (x.Minutes < 0 || y.Minutes < 0)
        {
            (x, y) = (x with { Minutes = -1, Seconds = -1 }, y with { Minutes = -1, Seconds = -1 });
        }

        if (x.Side < 0 || y.Side < 0)
        {
            (x, y) = (x with { Side = -1 }, y with { Side = -1 });
        }

        return x.All.Any() ? degrees with { XParts = x, YParts = y } : degrees;
    }

    /// <summary>The columns of minutes and seconds that are named like this column of degrees.</summary>
    public static AngleColumns ByName(IReadOnlyList<string?> names, int degrees)
    {
        List<string> keys = [.. names.Select(name => Wording.Letters(name ?? ""))];
        string key = keys[degrees];
        string? unit = UnitOf(key);
        int minutes = WithUnit(MinuteWords);
        return new(minutes, minutes < 0 ? -1 : WithUnit(SecondWords), Side: -1);

        int WithUnit(string[] words) =>
            unit is null ? -1 : keys.FindIndex(other => words.Any(word => other == key[..^unit.Length] + word));
    }

    /// <summary>The current row's whole angle, with its sign.</summary>
    public double Complete(Layer layer, double degrees, bool eastward)
    {
        double size = Math.Abs(degrees)
            + (Sixtieths(layer, Minutes) / MinutesPerDegree)
            + (Sixtieths(layer, Seconds) / SecondsPerDegree);
        if (Side < 0)
        {
            return double.CopySign(size, degrees);
        }

        string? letter = layer.Text(Side);
        int sign = SignOf(letter, eastward) ?? throw layer.Fault(
            $"{layer.Columns[Side]} is {Wording.Quote(letter ?? "")}. Write {(eastward ? "E or W" : "N or S")}.");
        return sign > 0 && degrees < 0
            ? throw layer.Fault($"{layer.Columns[Side]} is {letter}, but the degrees are negative. Correct either.")
            : sign * size;
    }

    private static AngleColumns Find(string[] names, List<Row> data, int degrees, bool eastward)
    {
        // Degrees with decimals are complete. Beside them, "lat_min" is more likely a minimum.
        bool areWhole = data.TrueForAll(row => Numeral.Parse(row[degrees])?.Value is not { } value || value % 1 == 0);
        var parts = areWhole ? ByName(names, degrees) : new(-1, -1, -1);
        int next = parts.All.Append(degrees).Max() + 1;
        string[] axis = eastward ? ColumnName.Longitudes : ColumnName.Latitudes;
        var sides = Enumerable.Range(0, names.Length)
            .Where(HoldsSides)
            .Where(column => column == next || new ColumnName(names[column]).IndexOf(axis) >= 0);
        return parts with { Side = sides.FirstOrDefault(-1) };

        bool HoldsSides(int column) => data.Exists(row => row[column] is not null)
            && data.TrueForAll(row => row[column] is null || SignOf(row[column], eastward) is not null);
    }

    private static string? UnitOf(string key) =>
        Array.Find(DegreeWords, word => key.EndsWith(word, StringComparison.Ordinal));

    private static int? SignOf(string? side, bool eastward) => (side?.ToUpperInvariant(), eastward) switch
    {
        ("E" or "EAST", true) or ("N" or "NORTH", false) => 1,
        ("W" or "WEST", true) or ("S" or "SOUTH", false) => -1,
        _ => null,
    };

    private static double Sixtieths(Layer layer, int column)
    {
        const string Cure = "Write minutes and seconds as numbers from 0 to 60.";
        if (column < 0 || layer.Text(column) is not { } text)
        {
            return 0;
        }

        // They have no thousands, so either mark is a decimal one.
        return FiniteNumber.Parse(text.Replace(',', '.')) is >= 0 and <= 60 and var value
            ? value
            : throw layer.Fault($"{layer.Columns[column]} is {Wording.Quote(text)}. {Cure}");
    }
}
