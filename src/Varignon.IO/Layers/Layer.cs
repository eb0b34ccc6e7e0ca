using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers.Drawings;
using Varignon.IO.Layers.OpenStreetMap;
using Varignon.IO.Layers.Shapefiles;
using Varignon.IO.Layers.Tables;

namespace Varignon.IO.Layers;

/// <summary>Features with a geometry and named columns, read forwards once.</summary>
/// <remarks>
/// A file format is a subclass, or a reader that fills a <see cref="FeatureLayer"/>, and a line in <see cref="Open"/>.
/// </remarks>
/// <param name="name">What messages call the layer.</param>
internal abstract class Layer(string name)
{
    private const int ColumnsInMessage = 12;

    private static readonly string[] NameWords =
        ["name", "label", "title", "nom", "nombre", "nome", "naam", "nazwa", "navn", "namn", "gemeindename", "id"];

    /// <summary>The name column, with the number of columns among which it was sought.</summary>
    private (int Column, int Among) knownNameColumn = (-1, 0);

    public string Name { get; } = name;

    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>What the file says about its coordinates.</summary>
    public abstract DeclaredSystem Declared { get; }

    /// <summary>Where the current feature stands in its file, such as "line 14".</summary>
    public abstract string Place { get; }

    /// <summary>The column that names the features, or -1.</summary>
    public int NameColumn => Find(NameWords);

    /// <summary>What the last <see cref="TryPoint"/> stood for; null if the feature was a single point.</summary>
    public FeaturePoints? ReducedFeature { get; private set; }

    /// <summary>Reads a file's content by the extension of its name.</summary>
    /// <remarks>Each format's library is loaded only when that format is met.</remarks>
    public static Layer Open(string name, byte[] content, List<Notice> warnings, LayerQuery? query = null)
    {
        query ??= new();
        string extension = Path.GetExtension(name).ToUpperInvariant();
        bool isGeoJson = extension is ".GEOJSON" or ".JSON" or ".GEOJSONL" or ".GEOJSONS" or ".NDJSON" or ".JSONL";
        return extension switch
        {
            _ when query.Layer is not null && (isGeoJson || extension is ".CSV" or ".TSV" or ".TXT" or ".SHP") =>
                throw new InputException(
                    $"{name} has no layers to choose from. Leave out {Wording.Quote(":" + query.Layer)}."),
            _ when isGeoJson => new GeoJsonLayer(name, TextEncoding.ToUtf8(content, name, warnings).Span, warnings),
            ".CSV" or ".TSV" or ".TXT" =>
                CsvLayer.Open(name, TextEncoding.ToUtf8(content, name, warnings), warnings, query),
            ".XLSX" or ".XLSM" or ".XLSB" or ".XLS" => SheetLayer.Load(name, content, warnings, query),
            ".SHP" => ShapefileReader.Read(name, content, warnings, query),
            ".GPKG" => GeoPackageReader.Read(name, content, warnings, query),
            ".KML" => KmlReader.Read(name, content, warnings, query),
            ".GPX" => GpxReader.Read(name, content, warnings, query),
            ".PBF" => OsmReader.Read(name, content, warnings, query),
            ".DXF" => DxfReader.Read(name, content, warnings, query),
            ".ZIP" or ".KMZ" or ".SHZ" => Archive.Read(name, content, warnings, query),
            _ => throw FileKind.Unreadable(name),
        };
    }

    /// <summary>At least the number of features, to size arrays by. Ask before reading.</summary>
    public abstract int Capacity();

    /// <summary>
    /// Consecutive parts, at most so many, that threads can read side by side in place of this layer.
    /// </summary>
    public virtual List<Layer> Split(int most) => [this];

    /// <summary>Moves to the next feature; false after the last.</summary>
    public abstract bool Read();

    /// <summary>The current feature's geometry; null if it has none.</summary>
    public abstract NetTopologySuite.Geometries.Geometry? Geometry();

    /// <summary>The current feature's value in a column; null if it is empty.</summary>
    public abstract string? Text(int column);

    /// <summary>
    /// The current feature as a point, or the first of its <see cref="FeaturePoints"/>; false if it has no geometry.
    /// </summary>
    public virtual bool TryPoint(out Position at)
    {
        var geometry = Geometry();
        if (geometry is null or { IsEmpty: true })
        {
            at = default;
            return false;
        }

        ReducedFeature = geometry is Point ? null : Reduce(geometry);
        at = ReducedFeature?.Positions[0] ?? geometry.Coordinate.ToPosition();
        return true;
    }

    /// <summary>The current feature's finite number in a column.</summary>
    /// <param name="column">The column's index.</param>
    /// <param name="cure">What to tell the user if it is none.</param>
    public virtual double Number(int column, string cure)
    {
        string? text = Text(column);
        return PlainNumber.Finite(text) ?? Numeral.Parse(text)?.Value ?? throw NoNumber(column, cure);
    }

    /// <summary>The index of the first of these names that is a column, in any letter case, or -1.</summary>
    public int Find(params ReadOnlySpan<string> names)
    {
        foreach (string wanted in names)
        {
            for (int column = 0; column < Columns.Count; column++)
            {
                if (Columns[column].Equals(wanted, StringComparison.OrdinalIgnoreCase))
                {
                    return column;
                }
            }
        }

        return -1;
    }

    /// <summary>The index of a column that the user has named.</summary>
    /// <remarks>The exact spelling wins over another letter case, and that over a likeness.</remarks>
    public int Require(string column)
    {
        if ((Match(column, StringComparison.Ordinal) ?? Match(column, StringComparison.OrdinalIgnoreCase)) is { } match)
        {
            return match;
        }

        var alike = Resembling(column);
        if (alike.Count > 1)
        {
            string names = Wording.Few(alike.ConvertAll(index => Columns[index]), ColumnsInMessage);
            throw new InputException($"{Name} has several columns like {Wording.Quote(column)}: {names}. "
                + "Give the whole name, with the heading above it if it has one.");
        }

        if (alike.Count == 0)
        {
            string cure = Columns.Count > 0 ? Wording.Suggest(column, Columns) : "Its features have no properties.";
            throw new InputException($"{Name} has no column {Wording.Quote(column)}. {cure}");
        }

        return alike[0];
    }

    public InputException Fault(string message, Exception? cause = null) => new($"{Name}, {Place}: {message}", cause);

    /// <summary>The columns that a name could mean, though it is not spelt as theirs.</summary>
    protected virtual List<int> Resembling(string column) => [];

    /// <summary>A place in the file, followed by the current feature's name if it has one.</summary>
    protected string WithName(string place)
    {
        if (knownNameColumn.Among != Columns.Count)
        {
            knownNameColumn = (NameColumn, Columns.Count);
        }

        string? label = knownNameColumn.Column < 0 ? null : Text(knownNameColumn.Column);
        return label is null ? place : $"{place} ({Wording.Printable(label)})";
    }

    protected InputException NoNumber(int column, string cure)
    {
        string value = Text(column) is { } text ? Wording.Quote(text) : "empty";
        return Fault($"{Columns[column]} is {value}, not a number. {cure}");
    }

    /// <summary>The one column of this name; null if there is none.</summary>
    private int? Match(string column, StringComparison comparison)
    {
        List<string> columns = [.. Columns];
        int first = columns.FindIndex(name => name.Equals(column, comparison));
        if (first != columns.FindLastIndex(name => name.Equals(column, comparison)))
        {
            throw new InputException($"{Name} has several columns {Wording.Quote(column)}. Rename all but one.");
        }

        return first < 0 ? null : first;
    }

    private FeaturePoints Reduce(NetTopologySuite.Geometries.Geometry geometry) =>
        FeaturePoints.Of(geometry)
        ?? throw Fault("a coordinate of the shape is not a usable number. Export the file again.");
}
