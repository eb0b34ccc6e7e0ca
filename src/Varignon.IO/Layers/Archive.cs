using System.IO.Compression;

namespace Varignon.IO.Layers;

/// <summary>Reads a layer from a zip archive or a KMZ file, in memory.</summary>
internal static class Archive
{
    private const string Kind = "a zip archive";

    private static readonly string[] MapExtensions =
        [".SHP", ".GPKG", ".GEOJSON", ".GEOJSONL", ".GEOJSONS", ".KML", ".GPX", ".PBF", ".DXF"];

    private static readonly string[] OtherExtensions = [".CSV", ".TSV", ".XLSX", ".XLSM", ".XLSB", ".XLS", ".JSON"];

    /// <summary>Refuses an archive that states that it unpacks to too much.</summary>
    /// <remarks>No entry is read past its stated size.</remarks>
    public static ZipArchive Open(string name, byte[] content)
    {
        var zip = FileKind.IsZip(content)
            ? new ZipArchive(new MemoryStream(content))
            : throw FileKind.Mismatch(name, content, Kind);
        if (zip.Entries.Count > Limits.ArchiveEntries)
        {
            string limit = Wording.Count(Limits.ArchiveEntries, "file");
            throw new InputException($"{name} holds more than {limit}. Pack only the one that is needed.");
        }

        double unpackedSize = zip.Entries.Sum(entry => (double)(ulong)entry.Length);
        return unpackedSize <= Limits.Bytes ? zip : throw Limits.TooLarge($"{name}, once unzipped,");
    }

    public static Layer Read(string name, byte[] content, List<Notice> warnings, LayerQuery query)
    {
        using var zip = FileKind.Guard(name, Kind, () => Open(name, content));
        var files = zip.Entries.Where(entry => !IsSystemFile(entry)).ToList();
        var readable = files.FindAll(file => HasExtension(file, MapExtensions) || HasExtension(file, OtherExtensions));
        if (readable.Count == 0 && files.Exists(file => FileKind.IsGeodatabase(file.FullName)))
        {
            throw FileKind.Geodatabase(name);
        }

        // Some KMZ files have a main document that only links to the layers beside it.
        if (readable.Count > 1)
        {
            readable.RemoveAll(file => file.FullName == "doc.kml" && !HasPlacemarks(Unpack(name, file)));
        }

        var (chosen, layer) = Choose(name, readable, warnings, query);
        return Layer.Open(
            $"{name}:{chosen.FullName}", Unpack(name, chosen), warnings, query with { Layer = layer, Beside = Beside });

        byte[]? Beside(string ending)
        {
            string wanted = Path.ChangeExtension(chosen.FullName, ending);
            var other = files.Find(file => file.FullName.Equals(wanted, StringComparison.OrdinalIgnoreCase));
            return other is null ? null : Unpack(name, other);
        }
    }

    /// <summary>The user names a file and then perhaps a layer in it.</summary>
    /// <remarks>With only one file, the layer alone will do.</remarks>
    private static (ZipArchiveEntry File, string? Layer) Choose(
        string name, List<ZipArchiveEntry> files, List<Notice> warnings, LayerQuery query)
    {
        string[] choice = query.Layer?.Split(':', 2) ?? [];
        if (choice.Length > 0 && files.FindAll(file => GoesBy(file, choice[0])) is [var named])
        {
            return (named, choice.ElementAtOrDefault(1));
        }

        if (files is [var only])
        {
            return (only, query.Layer);
        }

        var maps = files.FindAll(file => HasExtension(file, MapExtensions)).ConvertAll(file => file.FullName);
        string chosen = query.Choose(name, "file", files.ConvertAll(file => file.FullName), maps, warnings);
        return (files.Find(file => file.FullName == chosen)!, null);
    }

    private static byte[] Unpack(string name, ZipArchiveEntry file) => FileKind.Guard(name, Kind, () =>
    {
        using var stream = file.IsEncrypted
            ? throw new InputException($"{name} has a password. Unpack it first.")
            : file.Open();
        byte[] bytes = new byte[file.Length];
        stream.ReadExactly(bytes);
        return bytes;
    });

    private static bool HasPlacemarks(ReadOnlySpan<byte> kml) => kml.IndexOf("Placemark"u8) >= 0;

    private static bool GoesBy(ZipArchiveEntry file, string name)
    {
        string[] names = [file.FullName, file.Name, Path.GetFileNameWithoutExtension(file.Name)];
        return names.Contains(name, StringComparer.OrdinalIgnoreCase);
    }

    private static bool IsSystemFile(ZipArchiveEntry entry) =>
        entry.FullName.Contains("__MACOSX", StringComparison.Ordinal) || entry.Name.StartsWith('.');

    private static bool HasExtension(ZipArchiveEntry entry, string[] extensions) =>
        extensions.Contains(Path.GetExtension(entry.Name).ToUpperInvariant());
}
