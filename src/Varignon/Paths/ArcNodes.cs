using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The tangent graph's nodes on round barriers.</summary>
/// <remarks>They are each arc's ends, and the points where tangents from corners and other arcs touch it.</remarks>
internal sealed class ArcNodes
{
    private readonly FreeSpace space;
    private readonly List<(double Angle, int Node)>[] nodesOn;

    /// <summary>Adds the nodes to <paramref name="at"/> and <paramref name="nodeOf"/>.</summary>
    /// <remarks>Their edges are reported to <paramref name="join"/>.</remarks>
    public ArcNodes(
        FreeSpace space,
        IEnumerable<(int Corner, TangentPoint Tangent)> fromCorners,
        List<Vec> at,
        int[] nodeOf,
        Action<int, int, double> join,
        Workers workers)
    {
        this.space = space;
        List<Arc> arcs = space.Circles.Arcs;
        nodesOn = new List<(double, int)>[arcs.Count];
        Extents = new Box[arcs.Count];
        if (arcs.Count == 0)
        {
            return;
        }

        int Add(Vec p)
        {
            at.Add(p);
            return at.Count - 1;
        }

        int NodeAtEnd(int wedge)
        {
            if (nodeOf[wedge] < 0)
            {
                nodeOf[wedge] = Add(space.Wedges[wedge].At);
            }

            return nodeOf[wedge];
        }

        int AddOnArc(int arc, double angle)
        {
            nodesOn[arc].Add((Math.Clamp(angle, 0, arcs[arc].Extent), Add(arcs[arc].At(angle))));
            return at.Count - 1;
        }

        for (int k = 0; k < arcs.Count; k++)
        {
            nodesOn[k] = [(0, NodeAtEnd(arcs[k].StartWedge)), (arcs[k].Extent, NodeAtEnd(arcs[k].EndWedge))];
        }

        foreach (var (corner, tangent) in fromCorners)
        {
            join(corner, AddOnArc(tangent.Arc, tangent.Angle), tangent.Length);
        }

        var between = new List<TangentPoint>[arcs.Count];
        PerWorker<CircleTracer> tracers = new(workers, () => new(space));
        workers.For(arcs.Count, (k, worker) => between[k] = TangentsToLaterArcs(k, tracers[worker]));
        for (int k = 0; k < arcs.Count; k++)
        {
            foreach (TangentPoint tangent in between[k])
            {
                join(AddOnArc(k, arcs[k].AngleOf(tangent.From)), AddOnArc(tangent.Arc, tangent.Angle), tangent.Length);
            }
        }

        for (int k = 0; k < arcs.Count; k++)
        {
            nodesOn[k].Sort();
            for (int s = 1; s < nodesOn[k].Count; s++)
            {
                var (before, after) = (nodesOn[k][s - 1], nodesOn[k][s]);
                join(before.Node, after.Node, arcs[k].Disc.Radius * (after.Angle - before.Angle));
            }
        }
    }

    /// <summary>For each arc: a box round all that its tangents reach.</summary>
    public Box[] Extents { get; }

    /// <summary>An arc's nodes, anticlockwise.</summary>
    public List<(double Angle, int Node)> On(int arc) => nodesOn[arc];

    /// <summary>The two nodes between which a tangent point lies.</summary>
    public (double Angle, int Node)[] Around(in TangentPoint tangent)
    {
        List<(double Angle, int Node)> list = nodesOn[tangent.Arc];
        int after = Math.Clamp(~list.BinarySearch((tangent.Angle, -1)), 1, list.Count - 1);
        return [list[after - 1], list[after]];
    }

    /// <summary>The arc on which two nodes are neighbours, with their angles; null if their edge is straight.</summary>
    public (Arc Arc, double From, double To)? Between(int from, int to, Vec at)
    {
        foreach (int number in space.Circles.IsExact ? Nearby(at) : [])
        {
            int a = nodesOn[number].FindIndex(s => s.Node == from), b = nodesOn[number].FindIndex(s => s.Node == to);
            if (a >= 0 && b >= 0)
            {
                return (space.Circles.Arcs[number], nodesOn[number][a].Angle, nodesOn[number][b].Angle);
            }
        }

        return null;
    }

    private IEnumerable<int> Nearby(Vec at) => space.Locator
        .Near(at, space.Locator.Find(at), space.Frame.BoundaryTolerance)
        .SelectMany(space.Circles.ArcsIn)
        .Distinct();

    /// <summary>The common tangents of an arc and those with higher numbers, so that each is found once.</summary>
    private List<TangentPoint> TangentsToLaterArcs(int number, CircleTracer tracer)
    {
        List<TangentPoint> tangents = [];
        Extents[number] = Box.Empty;
        for (int turn = -1; turn <= 1; turn += 2)
        {
            tracer.From(space.Circles.Arcs[number], turn, 0, space.Circles.Arcs[number].Extent);
            tangents.AddRange(tracer.TangentPoints.FindAll(c => c.Arc > number));
            Extents[number] = Extents[number].With(tracer.Extent);
        }

        return tangents;
    }
}
