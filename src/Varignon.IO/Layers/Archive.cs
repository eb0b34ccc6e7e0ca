using System.IO.Compression;

namespace Varignon.IO.Layers;

/// <summary>Reads a layer from a zip archive or a KMZ file, in memory.</summary>
internal static class Archive
{
    private static readonly string[] Spatial = [".SHP", ".GPKG", ".GEOJSON", ".KML", ".DXF"], Others = [".CSV", ".TSV", ".XLSX", ".XLS", ".JSON"];

    /// <summary>Refuses an archive that would unpack to too much, by the sizes that it states. No entry is read past its stated size.</summary>
    public static ZipArchive Open(string name, byte[] content)
    {
        var zip = FileKind.IsZip(content) ? new ZipArchive(new MemoryStream(content)) : throw FileKind.Mismatch(name, content, "a zip archive");
        return zip.Entries.Count > Limits.ArchiveEntries ? throw new InputException(Invariant($"{name} holds more than {Limits.ArchiveEntries:N0} files. Pack only the one that is needed."))
            : zip.Entries.Sum(entry => (double)(ulong)entry.Length) > Limits.Bytes ? throw Limits.TooLarge($"{name}, once unzipped,")
            : zip;
    }

    public static Layer Read(string name, byte[] content, List<string> warnings, Request request)
    {
        using var zip = FileKind.Guard(name, "a zip archive", () => Open(name, content));
        var files = zip.Entries.Where(e => !e.FullName.Contains("__MACOSX", StringComparison.Ordinal) && !e.Name.StartsWith('.')).ToList();
        var readable = files.FindAll(e => Is(e, Spatial) || Is(e, Others));

        // Some KMZ files have a main document that only links to the layers beside it.
        if (readable.Count > 1 && readable.Find(e => e.FullName == "doc.kml") is { } main && Unpack(main).AsSpan().IndexOf("Placemark"u8) < 0)
        {
            readable.Remove(main);
        }

        // The choice is a file, with or without its folder and extension, then perhaps a layer in that. With one file it may be the layer alone.
        string[] choice = request.Layer?.Split(':', 2) ?? [];
        var named = choice.Length == 0 ? [] : readable.FindAll(e => new[] { e.FullName, e.Name, Path.GetFileNameWithoutExtension(e.Name) }.Contains(choice[0], StringComparer.OrdinalIgnoreCase));
        var entry = named is [var one] ? one : readable is [var only] ? only : null;
        if (entry is null)
        {
            string chosen = request.Choose(name, "file", readable.ConvertAll(e => e.FullName), [.. readable.Where(e => Is(e, Spatial)).Select(e => e.FullName)], warnings);
            entry = readable.Find(e => e.FullName == chosen)!;
        }

        string stem = entry.FullName[..entry.FullName.LastIndexOf('.')];
        return Layer.Open($"{name}:{entry.FullName}", Unpack(entry), warnings, request with
        {
            Layer = named.Count == 1 ? choice.ElementAtOrDefault(1) : readable.Count == 1 ? request.Layer : null,
            Beside = ending => files.Find(e => e.FullName.Equals(stem + ending, StringComparison.OrdinalIgnoreCase)) is { } other ? Unpack(other) : null,
        });

        byte[] Unpack(ZipArchiveEntry file) => FileKind.Guard(name, "a zip archive", () =>
        {
            using var stream = file.IsEncrypted ? throw new InputException($"{name} has a password. Unpack it first.") : file.Open();
            byte[] bytes = new byte[file.Length];
            stream.ReadExactly(bytes);
            return bytes;
        });
    }

    private static bool Is(ZipArchiveEntry entry, string[] extensions) => extensions.Contains(Path.GetExtension(entry.Name).ToUpperInvariant());
}
