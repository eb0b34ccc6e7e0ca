using System.Globalization;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers;

/// <summary>Features with a geometry and named columns, read forwards once. A file format is a subclass and a line in <see cref="Open"/>.</summary>
/// <param name="name">What messages call the layer.</param>
internal abstract class Layer(string name)
{
    public string Name { get; } = name;

    public abstract IReadOnlyList<string> Columns { get; }

    /// <summary>What the file says about its coordinates.</summary>
    public abstract Claim Claim { get; }

    /// <summary>Where the current feature stands in its file, such as "line 14".</summary>
    public abstract string Place { get; }

    /// <summary>The column that names the features, or -1.</summary>
    public int NameColumn => Find("name", "label", "title", "id");

    /// <summary>Reads a file's content by the extension of its name.</summary>
    public static Layer Open(string name, byte[] content, List<string> warnings) => Path.GetExtension(name).ToUpperInvariant() switch
    {
        ".GEOJSON" or ".JSON" => new GeoJsonLayer(name, Disk.AsUtf8(content, name).Span, warnings),
        ".CSV" or ".TSV" or ".TXT" => new CsvLayer(name, Disk.AsUtf8(content, name)),
        _ => throw new InputException($"{name} is not of a kind that can be read. Give GeoJSON (.geojson, .json) or a table (.csv, .tsv, .txt)."),
    };

    /// <summary>At least the number of features, to size arrays by. Ask before reading.</summary>
    public abstract int Capacity();

    /// <summary>Consecutive parts, at most so many, that threads can read side by side in place of this layer.</summary>
    public virtual List<Layer> Split(int most) => [this];

    /// <summary>Moves to the next feature; false after the last.</summary>
    public abstract bool Read();

    /// <summary>The current feature's geometry; null if it has none.</summary>
    public abstract NetTopologySuite.Geometries.Geometry? Geometry();

    /// <summary>The current feature's value in a column; null if it is empty.</summary>
    public abstract string? Text(int column);

    /// <summary>The current feature as a point; false if it has no geometry.</summary>
    public virtual bool TryPoint(out Position at)
    {
        var geometry = Geometry();
        if (geometry is null or { IsEmpty: true })
        {
            at = default;
            return false;
        }

        at = geometry is IPuntal && geometry.NumPoints == 1
            ? new(geometry.Coordinate.X, geometry.Coordinate.Y)
            : throw Fault($"a {geometry.GeometryType} stands where a single point is needed. Give one point for each feature.");
        return true;
    }

    /// <summary>The current feature's finite number in a column.</summary>
    /// <param name="column">The column's index.</param>
    /// <param name="cure">What to tell the user if it is none.</param>
    public virtual double Number(int column, string cure)
    {
        string? text = Text(column);
        return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) && double.IsFinite(value)
            ? value
            : throw Fault($"{Columns[column]} is {(text is null ? "empty" : Wording.Quote(text))}, not a number. {cure}");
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

    /// <summary>The index of a column that the user has named. The exact spelling wins over another letter case.</summary>
    public int Require(string column)
    {
        foreach (var comparison in (ReadOnlySpan<StringComparison>)[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            List<string> columns = [.. Columns];
            int first = columns.FindIndex(c => c.Equals(column, comparison));
            if (first >= 0)
            {
                return first == columns.FindLastIndex(c => c.Equals(column, comparison))
                    ? first
                    : throw new InputException($"{Name} has several columns {Wording.Quote(column)}. Rename all but one.");
            }
        }

        throw new InputException($"{Name} has no column {Wording.Quote(column)}. {(Columns.Count > 0 ? Wording.Suggest(column, Columns) : "Its features have no properties.")}");
    }

    public InputException Fault(string message, Exception? cause = null) => new($"{Name}, {Place}: {message}", cause);
}
