using System.Globalization;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Tables;

/// <summary>A column whose cells hold both coordinates, such as "60.17, 24.94".</summary>
internal sealed record CoordinateCell(int Column, bool NorthFirst, DeclaredSystem Declared) : PositionColumns(Declared)
{
    /// <summary>No two coordinates are longer, and longer text is not worth trying to part.</summary>
    private const int LongestCell = 100;

    private static readonly string[] UsualWords =
    [
        "coordinates", "coordinate", "coords", "coord", "location", "position", "gps", "geo", "point", "geopoint",
        "geolocation", "geocode", "xy", "koordinaten", "coordonnees", "coordenadas", "coordinaten", "koordinater",
    ];

    /// <summary>The columns that this row shows to hold both coordinates.</summary>
    /// <param name="names">The header; null for a table without one.</param>
    /// <param name="row">A row of data.</param>
    public static IEnumerable<int> Candidates(Row? names, Row row) => Enumerable.Range(0, row.Cells.Length)
        .Where(column => Parse(row[column]) is not null)
        .Where(column => IsUsual(new(names?[column])) || (row.Filled > 1 && IsUnmistakable(row[column]!)))
        .OrderByDescending(column => IsUsual(new(names?[column])));

    /// <summary>Settles the order from the column's name, or else from its first cells, with a warning.</summary>
    /// <param name="layer">The table.</param>
    /// <param name="column">The column.</param>
    /// <param name="data">The first rows.</param>
    /// <param name="planar">Whether the user says that numbers without a system are no degrees.</param>
    /// <param name="warnings">Told of a guess.</param>
    public static CoordinateCell Of(Layer layer, int column, List<Row> data, bool planar, List<Notice> warnings)
    {
        var name = new ColumnName(layer.Columns[column]);
        string label = string.Join(' ', name.AllWords);
        if (NamesLatitudeFirst(name) is { } latitudeFirst)
        {
            return new(column, latitudeFirst, CoordinateColumns.InDegrees) { Label = label };
        }

        List<(Angle First, Angle Second)> sample = [.. data.Select(row => Parse(row[column])).OfType<(Angle, Angle)>()];
        if (sample.Exists(pair => pair.First.Side is not null))
        {
            return new(column, NorthFirst: true, CoordinateColumns.InDegrees) { Label = label };
        }

        bool? yFirst = NamesYFirst(name);
        bool fitsLatitudeFirst = sample.TrueForAll(pair => Fits(pair.Second, pair.First));
        bool fitsLongitudeFirst = sample.TrueForAll(pair => Fits(pair.First, pair.Second));
        if (yFirst is not null || planar || !(fitsLatitudeFirst || fitsLongitudeFirst))
        {
            return new(column, yFirst ?? false, DeclaredSystem.None) { Label = label };
        }

        // Web maps copy the latitude first. GeoJSON's square brackets and R's c(...) hold the longitude first.
        bool isGeometry = data.Exists(row => row[column] is ['[', ..] or ['c', '(', ..]);
        bool northFirst = fitsLatitudeFirst && !(fitsLongitudeFirst && isGeometry);
        warnings.Add(new(
            NoticeCodes.ColumnsGuessed,
            $"{layer.Name}: {Wording.Quote(layer.Columns[column])} is read as degrees, "
            + (northFirst ? "latitude first, as web maps copy them. " : "longitude first and latitude second. ")
            + "To state the order, call the column \"lat, lon\", \"lon, lat\" or \"x, y\"."));
        return new(column, northFirst, CoordinateColumns.InDegrees) { Label = label };

        static bool Fits(Angle longitude, Angle latitude) =>
            Math.Abs(longitude.Degrees) <= 180 && Math.Abs(latitude.Degrees) <= 90;
    }

    /// <summary>The two numbers in a cell, in their order; null if it holds anything else.</summary>
    public static (Angle First, Angle Second)? Parse(string? text)
    {
        if (text is null || text.Length > LongestCell || CoordinateColumns.IsCoordinate(text))
        {
            return null;
        }

        text = WithoutWrapping(text);
        foreach (string separator in (ReadOnlySpan<string>)[";", "/", "|", ", ", ",", " "])
        {
            // Angles have spaces of their own, so each place is tried. Both have a letter, or neither.
            for (int at = 0; at < text.Length && (at = text.IndexOf(separator, at + 1, StringComparison.Ordinal)) > 0;)
            {
                if (Part(text[..at], separator) is { } first
                    && Part(text[(at + separator.Length)..], separator) is { } second
                    && (first.Side is null) == (second.Side is null))
                {
                    return (first, second);
                }
            }
        }

        return null;
    }

    public override string Describe(Layer layer) => Wording.Quote(layer.Columns[Column]);

    public override bool HasPosition(Layer layer) =>
        Parse(layer.Text(Column)) is not null || StartsLikeNumber(layer.Text(Column));

    public override bool HasEmptyCell(Layer layer) => IsMissing(layer.Text(Column));

    public override Position Read(Layer layer)
    {
        string text = layer.Text(Column) ?? "";
        return Parse(text) switch
        {
            ({ Side: null } first, var second) when NorthFirst => new(second.Degrees, first.Degrees),
            ({ Side: null } first, var second) => new(first.Degrees, second.Degrees),
            ({ Side: 'N' or 'S' } latitude, { Side: 'E' or 'W' } longitude) => new(longitude.Degrees, latitude.Degrees),
            ({ Side: 'E' or 'W' } longitude, { Side: 'N' or 'S' } latitude) => new(longitude.Degrees, latitude.Degrees),
            _ => throw layer.Fault(
                $"{layer.Columns[Column]} is {Wording.Quote(text)}, not two coordinates. "
                + "Write them like 60.17, 24.94."),
        };
    }

    /// <summary>Without brackets, R's c(...), the geo: of a link, or an address on the lines above.</summary>
    private static string WithoutWrapping(string text)
    {
        text = text[(text.LastIndexOf("\n(", StringComparison.Ordinal) + 1)..].Trim();
        text = text is ['g', 'e', 'o', ':', .. var link] ? link : text is ['c', '(', .. var vector] ? vector : text;
        return text.TrimStart('(', '[').TrimEnd(')', ']');
    }

    private static Angle? Part(string text, string separator)
    {
        string number = (separator == "," ? text : text.Replace(',', '.')).Replace('\u2212', '-');
        return double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? double.IsFinite(value) ? new(value, Side: null) : null
            : Angle.Parse(text);
    }

    private static bool IsUsual(ColumnName name) =>
        name.AllWords.Any(UsualWords.Contains) || NamesLatitudeFirst(name) is not null || NamesYFirst(name) is not null;

    /// <summary>
    /// Two whole numbers may be a telephone number or a score; two with decimals or degree signs are not.
    /// </summary>
    private static bool IsUnmistakable(string text) => text.Count('.') == 2 || text.Count('°') == 2;

    private static bool? NamesLatitudeFirst(ColumnName name) =>
        (name.IndexOf(ColumnName.Latitudes), name.IndexOf(ColumnName.Longitudes)) is ( >= 0, >= 0) and var (north, east)
            ? north < east
            : null;

    private static bool? NamesYFirst(ColumnName name) =>
        string.Concat(name.AllWords.Where(word => word is "x" or "y" or "xy" or "yx" or "easting" or "northing")) switch
        {
            "xy" or "eastingnorthing" => false,
            "yx" or "northingeasting" => true,
            _ => null,
        };
}
