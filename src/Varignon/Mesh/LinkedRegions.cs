using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>Joins the regions between which links lead both ways, and tells where they lead one way.</summary>
internal sealed class LinkedRegions
{
    /// <summary>For each joined region: the others that can be reached from it; null for none.</summary>
    private readonly HashSet<int>?[] downstream;

    /// <param name="regionOf">For each triangle: its region over ground.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="links">The links.</param>
    public LinkedRegions(int[] regionOf, int count, LinkNetwork links)
    {
        // The vertices are the regions, and then the links' nodes in barriers.
        int VertexOf(int node) => links.Nodes[node].Place is { } place ? regionOf[place.Triangle] : count + node;
        HashSet<(int From, int To)> arcs = [];
        foreach (LinkEdge edge in links.Edges)
        {
            (int from, int to) = (VertexOf(edge.From), VertexOf(edge.To));
            arcs.UnionWith(from == to ? [] : edge.IsOneWay ? [(from, to)] : [(from, to), (to, from)]);
        }

        var next = CsrArray<int>.Group(count + links.Nodes.Count, [.. arcs]);
        int[][] reached = [.. Enumerable.Range(0, count).Select(region => Reached(region, next, count))];
        NumberOf = new int[count];
        for (int region = 0; region < count; region++)
        {
            int first = reached[region].First(other => Array.BinarySearch(reached[other], region) >= 0);
            NumberOf[region] = first == region ? Count++ : NumberOf[first];
        }

        downstream = new HashSet<int>?[Count];
        for (int region = 0; region < count; region++)
        {
            HashSet<int> others = [.. reached[region].Select(other => NumberOf[other]).Except([NumberOf[region]])];
            downstream[NumberOf[region]] = others.Count > 0 ? others : null;
        }
    }

    /// <summary>For each region over ground: the joined one that it is part of.</summary>
    public int[] NumberOf { get; }

    public int Count { get; }

    /// <summary>The other joined regions that can be reached from one.</summary>
    public IEnumerable<int> Downstream(int region) => downstream[region]?.Order() ?? Enumerable.Empty<int>();

    public bool Leads(int from, int to) => from >= 0 && downstream[from]?.Contains(to) == true;

    /// <summary>The regions that can be reached from one, itself included, in rising order.</summary>
    private static int[] Reached(int region, CsrArray<int> next, int regions)
    {
        HashSet<int> seen = [region];
        for (Stack<int> open = new([region]); open.TryPop(out int vertex);)
        {
            foreach (int other in next[vertex])
            {
                if (seen.Add(other))
                {
                    open.Push(other);
                }
            }
        }

        return [.. seen.Where(vertex => vertex < regions).Order()];
    }
}
