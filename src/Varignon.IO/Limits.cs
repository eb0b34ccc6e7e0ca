namespace Varignon.IO;

/// <summary>How much input is read before it is refused. docs/files.md states these.</summary>
internal static class Limits
{
    /// <summary>Of a file, and of all that an archive unpacks to.</summary>
    public const int Bytes = 1 << 30;

    /// <summary>Of JSON, XML, WKT, and blocks in a drawing.</summary>
    public const int Nesting = 64;

    public const int ArchiveEntries = 10_000;

    /// <summary>Entities and corners of a drawing, once its blocks are inserted.</summary>
    public const int DrawingParts = 5_000_000;

    public const int SheetCells = 50_000_000;

    /// <summary>
    /// Of all cells up to a workbook's last rows and columns, empty ones too, which take time but no room.
    /// </summary>
    public const int SheetArea = 1_000_000_000;

    public static InputException TooLarge(string what) =>
        new($"{what} is larger than the limit of 1 GiB. Clip the data to the region in question, or simplify it.");

    public static InputException TooDeep(string what) =>
        new(Invariant($"{what} is nested more than {Nesting} deep. Put its parts side by side."));
}
