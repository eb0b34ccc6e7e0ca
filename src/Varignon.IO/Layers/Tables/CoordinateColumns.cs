using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Tables;

/// <summary>Where a table's rows hold a position.</summary>
/// <param name="Declared">What the names say about its system.</param>
internal abstract record PositionColumns(DeclaredSystem Declared)
{
    private static readonly string[] MissingWords = ["NA", "N/A", "#N/A", "NAN", "NULL", "NONE", "\\N", "-"];

    /// <summary>What the name has beyond the axes, such as "pickup".</summary>
    public string Label { get; init; } = "";

    /// <summary>The columns' names, for a message.</summary>
    public abstract string Describe(Layer layer);

    /// <summary>False for a subtotal or a footnote. A row with damaged numbers is meant to have a position.</summary>
    public abstract bool HasPosition(Layer layer);

    public abstract bool HasEmptyCell(Layer layer);

    public abstract Position Read(Layer layer);

    /// <summary>Whether a cell is empty, or has what R, pandas, Excel or a database writes for no value.</summary>
    protected static bool IsMissing(string? text) =>
        text is null || MissingWords.Contains(text, StringComparer.OrdinalIgnoreCase);

    protected static bool StartsLikeNumber(string? text) => text?.TrimStart('-', '+', '(') is [>= '0' and <= '9', ..];
}

/// <summary>The two columns of a table that hold a position.</summary>
internal sealed record CoordinateColumns(int X, int Y, DeclaredSystem Declared) : PositionColumns(Declared)
{
    public const string Cure = "Write a coordinate like -84.25.";

    public static DeclaredSystem InDegrees { get; } = new(CoordinateSystem.Degrees);

    /// <summary>Whether plain numbers count westwards.</summary>
    public bool West { get; init; }

    /// <summary>Whether plain numbers count southwards.</summary>
    public bool South { get; init; }

    /// <summary>The further columns of the longitude, if it takes several.</summary>
    public AngleColumns? XParts { get; init; }

    public AngleColumns? YParts { get; init; }

    /// <summary>Finds them by their usual names. Degrees win, since they state their system.</summary>
    /// <param name="names">The header.</param>
    /// <param name="suffix">What follows each name, such as the 1 of x1, y1.</param>
    public static CoordinateColumns? FindUsual(string?[] names, string suffix = "")
    {
        string[] keys = Array.ConvertAll(names, Header.Key);
        int longitude = First(ColumnName.Longitudes), latitude = First(ColumnName.Latitudes);
        if (longitude >= 0 && latitude >= 0)
        {
            return new(longitude, latitude, InDegrees);
        }

        return First(ColumnName.Eastings) is >= 0 and var x && First(ColumnName.Northings) is >= 0 and var y
            ? Named(names, x, y)
            : null;

        int First(string[] wanted)
        {
            foreach (string name in wanted)
            {
                if (Array.IndexOf(keys, name + suffix) is >= 0 and var column)
                {
                    return column;
                }
            }

            return -1;
        }
    }

    /// <summary>
    /// Every two columns whose names differ only in the axis: those in degrees or, without any, the others.
    /// </summary>
    public static List<CoordinateColumns> FindAll(string?[] names)
    {
        ColumnName[] parsed = Array.ConvertAll(names, name => new ColumnName(name));
        int[] xs = Where(name => name.IndexOf(ColumnName.Longitudes) >= 0);
        int[] ys = Where(name => name.IndexOf(ColumnName.Latitudes) >= 0);
        var degrees = Pairs(xs, ys, ColumnName.SharedByDegrees, InDegrees);
        int[] minutesAndSeconds = [.. degrees.SelectMany(pair => AngleColumns.ByName(names, pair.X).All)];
        degrees.RemoveAll(pair => minutesAndSeconds.Contains(pair.X));
        if (degrees.Count == 0
            && Where(name => name.Holds(ColumnName.Longitudes)) is [var x]
            && Where(name => name.Holds(ColumnName.Latitudes)) is [var y]
            && x != y)
        {
            degrees.Add(new(x, y, InDegrees));
        }

        xs = Where(name => name.IndexOf(ColumnName.Eastings) >= 0);
        ys = Where(name => name.IndexOf(ColumnName.Northings) >= 0);
        return degrees.Count > 0 ? degrees : Pairs(xs, ys, ColumnName.SharedByAxes, DeclaredSystem.None);

        int[] Where(Func<ColumnName, bool> wanted) =>
            [.. Enumerable.Range(0, names.Length).Where(k => wanted(parsed[k]))];

        List<CoordinateColumns> Pairs(
            int[] xs, int[] ys, Func<ColumnName, ColumnName, string?> shared, DeclaredSystem declared) =>
        [
            .. xs.SelectMany(x => ys
                .Select(y => (Y: y, Label: x == y ? null : shared(parsed[x], parsed[y])))
                .Where(match => match.Label is not null)
                .OrderBy(match => Math.Abs(match.Y - x))
                .Take(1)
                .Select(match => new CoordinateColumns(x, match.Y, declared) { Label = match.Label! })),
        ];
    }

    /// <summary>Columns that are given. They are degrees if their names say so, in either order.</summary>
    public static CoordinateColumns Named(IReadOnlyList<string?> names, int x, int y)
    {
        ColumnName first = new(names[x]), second = new(names[y]);
        bool areDegrees = ColumnName.AreDegrees(first, second) || ColumnName.AreDegrees(second, first);
        return new(x, y, areDegrees ? InDegrees : DeclaredSystem.None);
    }

    public static bool IsCoordinate(string? text) => Numeral.Parse(text) is not null || Angle.Parse(text) is not null;

    public override string Describe(Layer layer) => $"{layer.Columns[X]} and {layer.Columns[Y]}";

    public override bool HasPosition(Layer layer)
    {
        string? x = layer.Text(X), y = layer.Text(Y);
        return IsCoordinate(x) || IsCoordinate(y) || (StartsLikeNumber(x) && StartsLikeNumber(y));
    }

    public override bool HasEmptyCell(Layer layer) => IsMissing(layer.Text(X)) || IsMissing(layer.Text(Y));

    public override Position Read(Layer layer) =>
        new(Read(layer, X, West, eastward: true), Read(layer, Y, South, eastward: false));

    private double Read(Layer layer, int column, bool backwards, bool eastward)
    {
        double value = layer is TableLayer table
            ? table.Coordinate(column, eastward, Declared.System is { InDegrees: true })
            : layer.Number(column, Cure);
        if ((eastward ? XParts : YParts) is { } parts)
        {
            // Less than a degree to the west has its sign on a zero.
            bool hasMinus = layer.Text(column) is ['-' or '\u2212', ..];
            value = parts.Complete(layer, hasMinus ? -Math.Abs(value) : value, eastward);
            backwards &= parts.Side < 0;
        }

        return backwards && Angle.Parse(layer.Text(column))?.Side is null ? -value : value;
    }
}
