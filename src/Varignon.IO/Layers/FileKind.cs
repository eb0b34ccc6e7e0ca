namespace Varignon.IO.Layers;

/// <summary>
/// Tells what a file is by its first bytes, and words the refusal of one that is not what its name says.
/// </summary>
internal static class FileKind
{
    public static bool IsZip(ReadOnlySpan<byte> content) => content is [(byte)'P', (byte)'K', 3 or 5, 4 or 6, ..];

    public static bool IsSqlite(ReadOnlySpan<byte> content) => content.StartsWith("SQLite format 3\0"u8);

    public static bool IsShapefile(ReadOnlySpan<byte> content) => content is [0, 0, 0x27, 0x0A, ..];

    public static bool IsOldOffice(ReadOnlySpan<byte> content) => content is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static InputException Mismatch(string name, ReadOnlySpan<byte> content, string wanted)
    {
        string? found = content switch
        {
            [] => "empty",
            _ when IsZip(content) => "a zip archive or a workbook",
            _ when IsSqlite(content) => "a GeoPackage or another SQLite database",
            _ when IsShapefile(content) => "a Shapefile",
            _ when IsOldOffice(content) => "an older Office file",
            _ when content.StartsWith("%PDF"u8) => "a PDF",
            _ when content.StartsWith("AC10"u8) => "a DWG drawing",
            _ when content.StartsWith("AutoCAD Binary"u8) => "binary DXF",
            _ when OpenStreetMap.PbfFile.IsPbf(content) => "an OpenStreetMap extract",
            [0x1F, 0x8B, ..] => "packed with gzip",
            [(byte)'<', ..] => "XML or a web page",
            [(byte)'{', ..] => "JSON",
            _ => null,
        };
        string actually = found is null ? "" : $": it is {found}";
        string cure = $"Give it the extension of what it is, or save it again as {wanted}.";
        return new($"{name} is not {wanted}{actually}. {cure}");
    }

    /// <summary>The refusal of a file whose extension no reader takes.</summary>
    public static InputException Unreadable(string name) => Path.GetExtension(name).ToUpperInvariant() switch
    {
        ".DBF" or ".SHX" or ".PRJ" or ".CPG" => new($"{name} is a part of a Shapefile. Give the .shp file."),
        ".DWG" => new($"{name} cannot be read. Save it as DXF."),
        ".ODS" => new($"{name} cannot be read. Save it as .xlsx or CSV."),
        ".OSM" => new($"{name} is OpenStreetMap's XML. Convert it with: osmium cat map.osm -o map.osm.pbf"),
        ".GDBTABLE" or ".GEODATABASE" or ".MDB" or ".GDB" => Geodatabase(name),
        ".URL" or ".WEBLOC" or ".GSHEET" or ".GMAP" or ".QLR" or ".LYR" or ".LYRX" or ".VRT" =>
            new($"{name} holds only a link to data, and links are not followed. Export the data itself."),
        _ => new($"{name} is not of a kind that can be read. "
            + "Give .geojson, .shp, .zip, .gpkg, .kml, .kmz, .gpx, .osm.pbf, .csv, .tsv, .txt, .xlsx, .xls or .dxf."),
    };

    /// <summary>Whether a path is that of a file geodatabase, which is a folder, or of something in one.</summary>
    public static bool IsGeodatabase(string path) =>
        path.Split('/', '\\', ':').Any(step => step.EndsWith(".gdb", StringComparison.OrdinalIgnoreCase));

    public static InputException Geodatabase(string name) =>
        new($"{name} is an Esri geodatabase, which cannot be read. Export the layer as a GeoPackage or a Shapefile.");

    /// <summary>Says what a path is that names no file, if it is a geodatabase or a web address.</summary>
    public static void RefuseIfNoFile(string path)
    {
        if (File.Exists(path))
        {
            return;
        }

        if (path.Contains("://", StringComparison.Ordinal))
        {
            throw new InputException($"{path} is a link, and links are not followed. Download the file first.");
        }

        string withoutLayer = path[..Math.Max(0, path.LastIndexOf(':'))];
        if (IsGeodatabase(path) && (Directory.Exists(path) || Directory.Exists(withoutLayer)))
        {
            throw Geodatabase(path);
        }
    }

    /// <summary>Runs a library's reader, which may fail in any way on a damaged file.</summary>
    public static T Guard<T>(string name, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (IsDamage(fault))
        {
            throw Damaged(name, kind, fault.Message.Split('\n')[0].Trim().TrimEnd('.'), fault);
        }
    }

    public static InputException Damaged(string name, string kind, string cause, Exception? fault = null) =>
        new($"{name} cannot be read as {kind} ({Wording.Printable(cause)}). "
            + "Check that the file is complete, or save it again.", fault);

    private static bool IsDamage(Exception fault) =>
        fault is not (InputException or OutOfMemoryException or TypeInitializationException or DllNotFoundException);
}
