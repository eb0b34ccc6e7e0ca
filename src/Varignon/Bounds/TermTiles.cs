using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>Some of a cost's terms, in tiles of eight that share a gauge and the sign of their weights.</summary>
internal sealed class TermTiles
{
    /// <summary>
    /// A graph of at most so many nodes is searched so fast that it does not matter who shares a search.
    /// </summary>
    public const int SmallGraph = 64;

    public TermTiles(Cost cost, int[] terms, Origins origins)
    {
        Cost = cost;
        bool sorts = origins.Graph.At.Length > SmallGraph;
        int[]? order = sorts ? HilbertOrder.Order(Array.ConvertAll(terms, origins.At)) : null;
        int GroupOf(int origin) => (2 * cost.GaugeOf[origin]) + (cost.Weight[origin] < 0 ? 1 : 0);
        var next = new int[2 * cost.Gauges.Length];
        foreach (int origin in terms)
        {
            next[GroupOf(origin)]++;
        }

        int width = 0;
        for (int group = 0; group < next.Length; group++)
        {
            int size = Lanes.Padded(next[group]);
            if (size > 0)
            {
                Groups.Add((group / 2, group % 2 == 1, width, width + size));
            }

            next[group] = width;
            width += size;
        }

        Origin = new int[width];
        Array.Fill(Origin, -1);
        for (int k = 0; k < terms.Length; k++)
        {
            int origin = terms[order is null ? k : order[k]];
            Origin[next[GroupOf(origin)]++] = origin;
        }
    }

    public Cost Cost { get; }

    /// <summary>Each column's origin; −1 for padding.</summary>
    public int[] Origin { get; }

    public List<(int Gauge, bool Repels, int From, int To)> Groups { get; } = [];
}
