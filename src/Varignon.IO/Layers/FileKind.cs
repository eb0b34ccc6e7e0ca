namespace Varignon.IO.Layers;

/// <summary>Tells what a file is by its first bytes, and words the refusal of one that is not what its name says.</summary>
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
            [0x1F, 0x8B, ..] => "packed with gzip",
            [(byte)'<', ..] => "XML or a web page",
            [(byte)'{', ..] => "JSON",
            _ => null,
        };
        return new($"{name} is not {wanted}{(found is null ? "" : $": it is {found}")}. Give it the extension of what it is, or save it again as {wanted}.");
    }

    /// <summary>Runs a library's reader, which may fail in any way on a damaged file.</summary>
    public static T Guard<T>(string name, string kind, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception fault) when (fault is not (InputException or OutOfMemoryException or TypeInitializationException or DllNotFoundException))
        {
            throw Damaged(name, kind, fault.Message.Split('\n')[0].Trim().TrimEnd('.'), fault);
        }
    }

    public static InputException Damaged(string name, string kind, string cause, Exception? fault = null) =>
        new($"{name} cannot be read as {kind} ({Wording.Printable(cause)}). Check that the file is complete, or save it again.", fault);
}
