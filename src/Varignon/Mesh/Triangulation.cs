using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>A constrained Delaunay triangulation of noded linework in a box, in flat arrays of half-edges.</summary>
/// <remarks>
/// Triangle t has half-edges 3t to 3t + 2, anticlockwise.
/// Half-edge h starts at vertex Corner[h], with its triangle on the left.
/// Points are inserted one by one, with Lawson's flips. Each segment is then brought in by flipping the edges
/// that cross it.
/// </remarks>
internal sealed class Triangulation
{
    private const int CoarsestStride = 1 << 24;

    private readonly List<Segment> segments;
    private readonly int[] vertexOf;

    /// <summary>For each vertex: some half-edge that starts there.</summary>
    private readonly int[] leaving;

    /// <summary>Half-edges that may no longer be Delaunay.</summary>
    private readonly Stack<int> doubtful = new();

    /// <summary>For each half-edge: 0, or ±(1 + the number of the segment that it runs with or against).</summary>
    private readonly int[] constraint;
    private int used;

    public Triangulation(
        Linework lines, Box bounds, List<Vec>? steinerPoints = null, CancellationToken abort = default)
    {
        segments = lines.Segments;
        Vec[] box = bounds.Corners;
        int[] outer = Array.ConvertAll(box, lines.Number);
        int[] inner = steinerPoints is null ? [] : [.. steinerPoints.ConvertAll(lines.Number)];
        vertexOf = new int[lines.Points.Count];
        Points = NumberVertices(lines, [.. outer, .. inner]);

        // There are fewer than two triangles to a vertex.
        int mostEdges = 6 * Points.Length;
        Corner = new int[mostEdges];
        Twin = new int[mostEdges];
        constraint = new int[mostEdges];
        leaving = new int[Points.Length];
        int lower = Add(vertexOf[outer[0]], vertexOf[outer[1]], vertexOf[outer[2]]);
        int upper = Add(vertexOf[outer[0]], vertexOf[outer[2]], vertexOf[outer[3]]);
        Link(lower + 2, upper);
        InsertAllBut(box, abort);
        for (int k = 0; k < segments.Count; k++)
        {
            abort.ThrowIfCancellationRequested();
            Constrain(vertexOf[segments[k].From], vertexOf[segments[k].To], k + 1);
        }
    }

    public Vec[] Points { get; }

    public int[] Corner { get; }

    /// <summary>The opposite half-edge; −1 on the box.</summary>
    public int[] Twin { get; }

    public int Count => used / 3;

    public static int Next(int edge) => edge % 3 == 2 ? edge - 2 : edge + 1;

    public static int Previous(int edge) => edge % 3 == 0 ? edge + 2 : edge - 1;

    public Vec Start(int edge) => Points[Corner[edge]];

    public Vec End(int edge) => Points[Corner[Next(edge)]];

    public Vec[] Triangle(int t) => [Start(3 * t), Start((3 * t) + 1), Start((3 * t) + 2)];

    public Vec Middle(int t) => (Start(3 * t) + Start((3 * t) + 1) + Start((3 * t) + 2)) / 3;

    public Box Extent(int t) => Box.Of(Start(3 * t), Start((3 * t) + 1)).With(Start((3 * t) + 2));

    public EdgeLabel LabelOf(int edge) => constraint[edge] switch
    {
        0 => default,
        > 0 and var k => segments[k - 1].Label,
        var k => segments[-k - 1].Label.Reversed,
    };

    /// <summary>The vertex of a point of the linework.</summary>
    public int VertexOf(int point) => vertexOf[point];

    /// <summary>All half-edges that start at a vertex, anticlockwise.</summary>
    public List<int> Around(int vertex, List<int> edges)
    {
        edges.Clear();
        int first = leaving[vertex];
        while (Twin[first] >= 0 && Next(Twin[first]) != leaving[vertex])
        {
            first = Next(Twin[first]);
        }

        for (int edge = first; edge >= 0 && (edges.Count == 0 || edge != first); edge = Twin[Previous(edge)])
        {
            edges.Add(edge);
        }

        return edges;
    }

    /// <summary>A triangle that holds a point of the box, boundary included.</summary>
    public int Walk(Vec p, int triangle)
    {
        // Trying the edges in a changing order keeps the walk from circling among constraints.
        for (uint random = 1, tried = 0; tried < 3;)
        {
            int edge = (3 * triangle) + (int)(((random >> 16) + tried++) % 3);
            if (Twin[edge] >= 0 && Predicates.Side(Start(edge), End(edge), p) < 0)
            {
                triangle = Twin[edge] / 3;
                tried = 0;
                random = (random * 1664525) + 1013904223;
            }
        }

        return triangle;
    }

    /// <summary>Counts the shapes over each triangle, by a flood fill from the box, where there are none.</summary>
    /// <remarks>These are winding numbers, so overlaps need no union.</remarks>
    public EdgeLabel[] CountCover()
    {
        var counts = new EdgeLabel[Count];
        var seen = new bool[Count];
        Stack<int> open = new([Array.IndexOf(Twin, -1) / 3]);
        seen[open.Peek()] = true;
        while (open.TryPop(out int triangle))
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                int twin = Twin[edge];
                if (twin >= 0 && !seen[twin / 3])
                {
                    seen[twin / 3] = true;
                    counts[twin / 3] = counts[triangle] + LabelOf(twin);
                    open.Push(twin / 3);
                }
            }
        }

        return counts;
    }

    /// <summary>The segments that still bound something once the enclosure's parts count as one.</summary>
    public List<Segment> WithEnclosuresJoined()
    {
        EdgeLabel[] cover = CountCover();
        int Enclosed(int edge) => edge >= 0 && cover[edge / 3].Enclosure > 0 ? 1 : 0;
        List<Segment> kept = [];
        for (int edge = 0; edge < used; edge++)
        {
            if (constraint[edge] > 0)
            {
                Segment segment = segments[constraint[edge] - 1];
                EdgeLabel joined = segment.Label with { Enclosure = Enclosed(edge) - Enclosed(Twin[edge]) };
                kept.Add(segment with { Label = joined });
            }
        }

        kept.RemoveAll(segment => segment.Label == default);
        return kept;
    }

    private Vec[] NumberVertices(Linework lines, int[] isolated)
    {
        List<int> wanted = [];
        void Want(int point)
        {
            if (vertexOf[point]++ == 0)
            {
                wanted.Add(point);
            }
        }

        Array.ForEach(isolated, Want);
        foreach (Segment s in segments)
        {
            Want(s.From);
            Want(s.To);
        }

        var points = new Vec[wanted.Count];
        for (int k = 0; k < points.Length; k++)
        {
            points[k] = lines.Points[wanted[k]];
        }

        int[] order = HilbertOrder.Order(points);
        for (int v = 0; v < points.Length; v++)
        {
            points[v] = lines.Points[wanted[order[v]]];
            vertexOf[wanted[order[v]]] = v;
        }

        return points;
    }

    private int Add(int a, int b, int c)
    {
        used += 3;
        Set(used - 3, a);
        Set(used - 2, b);
        Set(used - 1, c);
        Twin[used - 3] = Twin[used - 2] = Twin[used - 1] = -1;
        return used - 3;
    }

    private void Set(int edge, int vertex) => (Corner[edge], leaving[vertex]) = (vertex, edge);

    private void Link(int edge, int twin)
    {
        Twin[edge] = twin;
        if (twin >= 0)
        {
            Twin[twin] = edge;
        }
    }

    /// <summary>Inserts the points from coarse to fine along the Hilbert curve.</summary>
    /// <remarks>That gives short walks, without the long chains of flips that sorted input causes.</remarks>
    private void InsertAllBut(Vec[] present, CancellationToken abort)
    {
        int near = 0;
        for (int stride = CoarsestStride; stride >= 1; stride /= 4)
        {
            for (int v = 0; v < Points.Length; v += stride)
            {
                bool isNew = stride == CoarsestStride || v % (4 * stride) != 0;
                if (isNew && Array.IndexOf(present, Points[v]) < 0)
                {
                    abort.ThrowIfCancellationRequested();
                    Insert(v, Walk(Points[v], near));
                    near = leaving[v] / 3;
                }
            }
        }
    }

    private void Insert(int v, int triangle)
    {
        int edge = 3 * triangle;
        while (edge < (3 * triangle) + 3 && Predicates.Side(Start(edge), End(edge), Points[v]) != 0)
        {
            edge++;
        }

        if (edge == (3 * triangle) + 3)
        {
            // Halving along an edge leaves room for a third triangle on that edge.
            edge = 3 * triangle;
            int a = Corner[edge], b = Corner[edge + 1], beyond = Twin[edge];
            int half = Halve(edge, v);
            int third = Add(a, b, v);
            Link(third, beyond);
            Link(third + 1, half);
            Link(third + 2, edge);
            doubtful.Push(third);
        }
        else
        {
            int twin = Twin[edge];
            int half = Halve(edge, v);
            if (twin >= 0)
            {
                Link(edge, Halve(twin, v));
                Link(twin, half);
            }
        }

        while (doubtful.TryPop(out edge))
        {
            if (ShouldFlip(edge))
            {
                int twin = Twin[edge];
                Flip(edge);
                doubtful.Push(edge);
                doubtful.Push(Next(twin));
            }
        }
    }

    /// <summary>Splits the edge's triangle a b c into a v c and v b c, and returns the half-edge from v to b.</summary>
    private int Halve(int edge, int v)
    {
        int next = Next(edge);
        int added = Add(v, Corner[next], Corner[Previous(edge)]);
        Link(added + 1, Twin[next]);
        Link(added + 2, next);
        Set(next, v);
        doubtful.Push(added + 1);
        doubtful.Push(Previous(edge));
        return added;
    }

    private bool ShouldFlip(int edge) =>
        Twin[edge] >= 0
        && constraint[edge] == 0
        && Predicates.SurelyInCircle(Start(edge), End(edge), Start(Previous(edge)), Start(Previous(Twin[edge])));

    /// <summary>Turns triangles a b c and b a d into d b c and c a d.</summary>
    /// <remarks>The new diagonal is Previous(edge), from c to d.</remarks>
    private void Flip(int edge)
    {
        int twin = Twin[edge];
        int ca = Previous(edge), db = Previous(twin);
        int beyondCa = Twin[ca], beyondDb = Twin[db];
        (leaving[Corner[edge]], leaving[Corner[twin]]) = (Next(twin), Next(edge));
        (Corner[edge], Corner[twin]) = (Corner[db], Corner[ca]);
        (constraint[edge], constraint[twin]) = (constraint[db], constraint[ca]);
        constraint[ca] = constraint[db] = 0;
        Link(edge, beyondDb);
        Link(twin, beyondCa);
        Link(ca, db);
    }

    /// <summary>The half-edge between two vertices, or −1. Looks both ways round, as the box ends a fan.</summary>
    private int Find(int from, int to)
    {
        for (int turn = 0; turn < 2; turn++)
        {
            int edge = leaving[from];
            do
            {
                if (Corner[Next(edge)] == to)
                {
                    return edge;
                }

                edge = turn == 0 ? Twin[Previous(edge)] : Twin[edge] < 0 ? -1 : Next(Twin[edge]);
            }
            while (edge >= 0 && edge != leaving[from]);
        }

        return -1;
    }

    private void Constrain(int from, int to, int number)
    {
        int edge = Find(from, to);
        List<(int From, int To)>? made = null;
        if (edge < 0)
        {
            made = FlipCrossingEdges(from, to);
            edge = Find(from, to);
        }

        constraint[edge] = number;
        if (Twin[edge] >= 0)
        {
            constraint[Twin[edge]] = -number;
        }

        if (made is not null)
        {
            RestoreDelaunay(made);
        }
    }

    private void RestoreDelaunay(List<(int From, int To)> edges)
    {
        bool changed = true;
        while (changed)
        {
            changed = false;
            for (int k = 0; k < edges.Count; k++)
            {
                int edge = Find(edges[k].From, edges[k].To);
                if (ShouldFlip(edge))
                {
                    Flip(edge);
                    edges[k] = (Corner[Previous(edge)], Corner[edge]);
                    changed = true;
                }
            }
        }
    }

    /// <summary>Flips away the edges that cross a segment, and returns those that replace them.</summary>
    private List<(int From, int To)> FlipCrossingEdges(int from, int to)
    {
        Vec a = Points[from], b = Points[to];
        Queue<(int From, int To)> crossing = new();
        bool StartsTriangleOnSegment(int e) =>
            Predicates.Side(a, b, End(e)) < 0 && Predicates.Side(a, b, Start(Previous(e))) > 0;
        int edge = Next(Around(from, []).Find(StartsTriangleOnSegment));
        while (true)
        {
            crossing.Enqueue((Corner[edge], Corner[Next(edge)]));
            int twin = Twin[edge];
            if (Corner[Previous(twin)] == to)
            {
                break;
            }

            edge = Predicates.Side(a, b, Start(Previous(twin))) > 0 ? Next(twin) : Previous(twin);
        }

        List<(int, int)> made = [];
        while (crossing.TryDequeue(out var ends))
        {
            edge = Find(ends.From, ends.To);
            int c = Corner[Previous(edge)], d = Corner[Previous(Twin[edge])];
            if (!Predicates.Cross(Start(edge), End(edge), Points[c], Points[d]))
            {
                crossing.Enqueue(ends);
                continue;
            }

            Flip(edge);
            if (Predicates.Side(a, b, Points[c]) * Predicates.Side(a, b, Points[d]) < 0)
            {
                crossing.Enqueue((c, d));
            }
            else
            {
                made.Add((c, d));
            }
        }

        return made;
    }
}
