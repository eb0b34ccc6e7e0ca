using Varignon.IO.Coordinates;

namespace Varignon.IO.Layers.Tables;

/// <summary>
/// Brings rows that each name a coordinate system to that of the table, which is the first one named.
/// </summary>
internal sealed class RowSystems(CoordinateSystem? common, List<Notice> warnings)
{
    private readonly Dictionary<string, Conversion?> conversions = [];

    /// <summary>The column that names each row's system, or -1.</summary>
    public static int FindColumn(Layer layer, List<Row> data)
    {
        int column = layer.Find("srid", "epsg", "epsg_code", "st_srid", "crs", "srs");
        string? first = column < 0 ? null : data.Select(row => row[column]).FirstOrDefault(IsCode);
        return first is null ? -1 : column;
    }

    /// <summary>Whether a cell has an EPSG code. A column called CRS may hold other things.</summary>
    public static bool IsCode(string? text) => int.TryParse(text, out int code)
        ? code > 0
        : text?.Contains("EPSG", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The conversion for the layer's current row; null if it needs none.</summary>
    public Conversion? For(Layer layer, string? code)
    {
        if (code is null)
        {
            return null;
        }

        if (!conversions.TryGetValue(code, out var conversion))
        {
            conversions[code] = conversion = Create(layer, CoordinateSystem.Named(code));
        }

        return conversion;
    }

    private Conversion? Create(Layer layer, CoordinateSystem own)
    {
        if (own == common)
        {
            return null;
        }

        if (common is not { OnGlobe: true } || !own.OnGlobe)
        {
            throw layer.Fault($"the row is in {own.Description}, and the first rows are in "
                + $"{common?.Description ?? "no named system"}. Export all rows in one system.");
        }

        SystemChoice.WarnOfShift($"{layer.Name}: each row like {layer.Place}", own, common, warnings);
        return new(layer.Name, own, common, scale: 1, neighbours: []);
    }
}
