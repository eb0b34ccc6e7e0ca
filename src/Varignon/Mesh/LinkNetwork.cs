using Varignon.Numerics;
using static System.FormattableString;

namespace Varignon.Mesh;

/// <summary>A vertex of the links. An entry has a place in the free space; on a wall, a node for each side.</summary>
internal readonly record struct LinkNode(Vec At, LocatedPoint? Place);

/// <summary>A way along a link between two of its nodes.</summary>
/// <param name="From">The node at which it starts, as it is drawn.</param>
/// <param name="To">The node at which it ends.</param>
/// <param name="Cost">Its length times its pace, and its toll.</param>
/// <param name="Line">Its link.</param>
/// <param name="Between">The points that it passes.</param>
internal sealed record LinkEdge(int From, int To, double Cost, LinkLine Line, Vec[] Between)
{
    public bool IsOneWay => Line.Link.OneWay;
}

/// <summary>The crossings and roads as a graph, with its entries located in the free space.</summary>
internal sealed class LinkNetwork
{
    private readonly FreeSpace space;

    /// <summary>For each vertex: its nodes, which have consecutive numbers.</summary>
    private readonly Dictionary<Vec, (int First, int Count)> nodesAt = [];
    private readonly List<(ShapeLabel Label, double Distance)> extended = [];
    private BoundaryIndex? boundary;

    public LinkNetwork(FreeSpace space, LinkShapes shapes)
    {
        this.space = space;
        if (space.RegionCount == 0 || shapes.Lines.Count == 0)
        {
            return;
        }

        foreach (LinkLine line in shapes.Lines)
        {
            Vec[] path = Array.ConvertAll(line.Path, space.Frame.ToLocal);
            for (int k = 1; k < path.Length && line.IsRoad; k++)
            {
                AddEdges(line, [path[k - 1], path[k]]);
            }

            if (!line.IsRoad)
            {
                AddEdges(line, path.Length == 1 ? [path[0], path[0]] : DrawnOn(path, line.Label));
            }
        }

        WarnOfExtended();
        JoinDeadEnds(shapes.Snap);
        LeastPace = shapes.Lines.Min(line => line.Link.Pace);
        HasOneWay = Edges.Exists(edge => edge.IsOneWay);
    }

    public List<LinkNode> Nodes { get; } = [];

    public List<LinkEdge> Edges { get; } = [];

    public bool IsEmpty => Edges.Count == 0;

    public double LeastPace { get; } = double.PositiveInfinity;

    public bool HasOneWay { get; }

    public List<Notice> Notices { get; } = [];

    private IEnumerable<int> NodesAt(Vec vertex)
    {
        if (!nodesAt.TryGetValue(vertex, out var own))
        {
            List<LocatedPoint> sides = [];
            space.Locator.Locate(vertex, space.Frame.BoundaryTolerance, sides);
            nodesAt[vertex] = own = (Nodes.Count, Math.Max(1, sides.Count));
            Nodes.AddRange(sides.Count == 0 ? [new(vertex, null)] : sides.Select(side => new LinkNode(side.At, side)));
        }

        return Enumerable.Range(own.First, own.Count);
    }

    /// <summary>Joins every side of a path's start to every side of its end. Sides are not joined otherwise.</summary>
    private void AddEdges(LinkLine line, Vec[] path)
    {
        double length = path.Zip(path.Skip(1), (from, to) => from.DistanceTo(to)).Sum();
        if (length == 0 && line.Path.Length > 1)
        {
            return;
        }

        double cost = (line.Link.Pace * length) + line.Toll;
        foreach (int from in NodesAt(path[0]))
        {
            IEnumerable<int> ends = NodesAt(path[^1]).Where(to => to != from);
            Edges.AddRange(ends.Select(to => new LinkEdge(from, to, cost, line, path[1..^1])));
        }
    }

    /// <summary>A crossing whose ends, if they are in barriers, go on to the nearest free places.</summary>
    private Vec[] DrawnOn(Vec[] path, ShapeLabel label)
    {
        Vec[] Beyond(Vec end)
        {
            bool isFree = Nodes[NodesAt(end).First()].Place is not null;
            if (isFree || (boundary ??= new(space, _ => true)).Nearest(end) is not var (nearest, _))
            {
                return [];
            }

            extended.Add((label, nearest.DistanceTo(end)));
            return [nearest];
        }

        return [.. Beyond(path[0]), .. path, .. Beyond(path[^1])];
    }

    private void WarnOfExtended()
    {
        var farthestFirst = extended.OrderByDescending(end => end.Distance).DistinctBy(end => end.Label).ToArray();
        if (farthestFirst.Length > 0)
        {
            string names = NameList.Of(farthestFirst, end => Invariant($"{end.Label} (by {end.Distance:G3})"));
            Notices.Add(new(
                NoticeCodes.CrossingExtended,
                $"A crossing that ends in a barrier is drawn on to the nearest free place: {names}."));
        }
    }

    /// <summary>In the free space a gap between roads is walked. In a barrier it would cut the road.</summary>
    private void JoinDeadEnds(double snap)
    {
        LinkEdge[] roads = [.. Edges.Where(edge => edge.Line.IsRoad)];
        ILookup<int, LinkEdge> edgesAt = roads
            .SelectMany(edge => new[] { (Node: edge.From, edge), (Node: edge.To, edge) })
            .ToLookup(end => end.Node, end => end.edge);
        int[] nodes = [.. edgesAt.Select(own => own.Key)];
        BoxTree tree = new(Array.ConvertAll(nodes, node => Box.Of(Nodes[node].At)));
        List<string> joined = [], dead = [];

        // An edge to a vertex on a wall is there once for each side.
        bool IsEnd(int node) => edgesAt[node].DistinctBy(e => (e.Line, Nodes[e.From].At, Nodes[e.To].At)).Count() == 1;
        foreach (int end in nodes.Where(node => Nodes[node].Place is null && IsEnd(node)))
        {
            (Vec at, LinkLine line) = (Nodes[end].At, edgesAt[end].First().Line);
            int other = tree.Find(Box.Of(at).Grown(snap), []).Select(k => nodes[k])
                .Where(node => Nodes[node].At.DistanceTo(at) <= snap && edgesAt[node].Any(edge => edge.Line != line))
                .OrderBy(node => (Nodes[node].At.DistanceTo(at), node))
                .FirstOrDefault(-1);
            (other < 0 ? dead : joined).Add($"{line.Label}");
            if (other >= 0)
            {
                bool leaves = edgesAt[end].First().To == end;
                double cost = line.Link.Pace * Nodes[other].At.DistanceTo(at);
                Edges.Add(leaves ? new(end, other, cost, line, []) : new(other, end, cost, line, []));
            }
        }

        string within = Invariant($"within {snap:G3}");
        Warn(NoticeCodes.RoadsJoined, joined, $"Road ends in barriers were joined to other roads {within}");
        Warn(NoticeCodes.RoadDeadEnd, dead, "Roads end in barriers without meeting another, and lead nowhere there");
    }

    private void Warn(string code, List<string> names, string fault)
    {
        if (names.Count > 0)
        {
            Notices.Add(new(code, $"{fault}: {NameList.Of([.. names.Distinct()], (string name) => name)}."));
        }
    }
}
