using System.Collections.Concurrent;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>Landmark bounds that count the last leg from a link, for one gauge.</summary>
/// <remarks>
/// The plain bound d(i, L) − d(y, L) falls as a site y moves away from the roads, where the distance rises.
/// A trip either stays on the ground, and is at least the straight line, or leaves the links at some entry e.
/// Then it is at least d(i, L) − d(e, L) + |e − y|, and so at least d(i, L) less the greatest d(e, L) − |e − y|.
/// That greatest value is the triangle's offset for the landmark.
/// </remarks>
internal sealed class ExitBounds
{
    private readonly int[] entries;
    private readonly BoxTree tree;
    private readonly double leastStep;

    /// <summary>For each landmark: the entries' distances to it, as the tree holds them; null if not known.</summary>
    private readonly List<double[][]?> marks = [];

    /// <summary>For each triangle: its offsets so far, not a number where none was asked for.</summary>
    private readonly ConcurrentDictionary<CandidateTriangle, double[]> offsets = new();

    private ExitBounds(TangentGraph graph, int[] entries, Gauge gauge)
    {
        (this.entries, leastStep) = (entries, gauge.Least);
        tree = new(Array.ConvertAll(entries, node => Box.Of(graph.At[node])));
    }

    /// <summary>Null unless some link is faster than the ground.</summary>
    public static ExitBounds? For(TangentGraph graph, Gauge gauge) =>
        graph.LeastShare(gauge) < 1 && graph.Links?.EntryNodes.ToArray() is [_, ..] entries
            ? new(graph, entries, gauge)
            : null;

    public void Add(ShortestPathTree? toLandmark) =>
        marks.Add(toLandmark is null ? null : tree.Maxima(Array.ConvertAll(entries, toLandmark.From)));

    /// <summary>A triangle's offsets for the wanted landmarks. One thread at a time may ask for a triangle.</summary>
    public double[] OffsetsOf(CandidateTriangle triangle, IEnumerable<int> wanted)
    {
        if (offsets.GetValueOrDefault(triangle, []) is var own && own.Length < marks.Count)
        {
            offsets[triangle] = own = [.. own, .. Enumerable.Repeat(double.NaN, marks.Count - own.Length)];
        }

        Box extent = Box.Of(triangle.Corners);
        foreach (int mark in wanted.Where(mark => double.IsNaN(own[mark])))
        {
            own[mark] = marks[mark] is { } maxima ? tree.Peak(maxima, extent, leastStep) : double.PositiveInfinity;
        }

        return own;
    }
}
