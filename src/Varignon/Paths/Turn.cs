namespace Varignon.Paths;

/// <summary>Some of a node's edges: its first <paramref name="Head"/> and its last <paramref name="Tail"/>.</summary>
/// <remarks>The largest number stands for all.</remarks>
internal readonly record struct Turn(ushort Head, ushort Tail)
{
    public static Turn Any => new(ushort.MaxValue, 0);

    public Turn With(Turn other) => new(Math.Max(Head, other.Head), Math.Max(Tail, other.Tail));

    /// <summary>The edges that are left out, of a node's range of edges.</summary>
    public (int From, int To) Gap(int first, int end) =>
        Head == ushort.MaxValue || Head + Tail >= end - first ? (end, end) : (first + Head, end - Tail);
}
