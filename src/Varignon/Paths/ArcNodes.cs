using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The graph's nodes on round barriers: each arc's ends, and the points where tangents from corners and other arcs touch it.</summary>
internal sealed class ArcNodes
{
    private readonly FreeSpace space;
    private readonly List<(double Angle, int Node)>[] stops;

    /// <summary>Adds the nodes to <paramref name="at"/> and <paramref name="nodeOf"/>, and reports their edges to <paramref name="join"/>.</summary>
    public ArcNodes(FreeSpace space, IEnumerable<(int Corner, TangentPoint Contact)> fromCorners, List<Vec> at, int[] nodeOf, Action<int, int, double> join, Workers workers)
    {
        this.space = space;
        List<Arc> arcs = space.Circles.Arcs;
        (stops, Extents) = (new List<(double, int)>[arcs.Count], new Box[arcs.Count]);
        if (arcs.Count == 0)
        {
            return;
        }

        int Add(Vec p)
        {
            at.Add(p);
            return at.Count - 1;
        }

        int End(int wedge) => nodeOf[wedge] >= 0 ? nodeOf[wedge] : nodeOf[wedge] = Add(space.Wedges[wedge].At);
        int Stop(int arc, double angle)
        {
            stops[arc].Add((Math.Clamp(angle, 0, arcs[arc].Extent), Add(arcs[arc].At(angle))));
            return at.Count - 1;
        }

        for (int k = 0; k < arcs.Count; k++)
        {
            stops[k] = [(0, End(arcs[k].StartWedge)), (arcs[k].Extent, End(arcs[k].EndWedge))];
        }

        foreach (var (corner, tangent) in fromCorners)
        {
            join(corner, Stop(tangent.Arc, tangent.Angle), tangent.Length);
        }

        var between = new List<TangentPoint>[arcs.Count];
        PerWorker<CircleTracer> tracers = new(workers, () => new(space));
        workers.For(arcs.Count, (k, worker) => between[k] = Look(k, tracers[worker]));
        for (int k = 0; k < arcs.Count; k++)
        {
            foreach (TangentPoint tangent in between[k])
            {
                join(Stop(k, arcs[k].AngleOf(tangent.From)), Stop(tangent.Arc, tangent.Angle), tangent.Length);
            }
        }

        for (int k = 0; k < arcs.Count; k++)
        {
            stops[k].Sort();
            for (int s = 1; s < stops[k].Count; s++)
            {
                join(stops[k][s - 1].Node, stops[k][s].Node, arcs[k].Disc.Radius * (stops[k][s].Angle - stops[k][s - 1].Angle));
            }
        }
    }

    /// <summary>For each arc: a box round all that its tangents reach.</summary>
    public Box[] Extents { get; }

    /// <summary>An arc's nodes, anticlockwise.</summary>
    public List<(double Angle, int Node)> On(int arc) => stops[arc];

    /// <summary>The two nodes between which a contact lies.</summary>
    public (double Angle, int Node)[] Around(in TangentPoint tangent)
    {
        List<(double Angle, int Node)> list = stops[tangent.Arc];
        int after = Math.Clamp(~list.BinarySearch((tangent.Angle, -1)), 1, list.Count - 1);
        return [list[after - 1], list[after]];
    }

    /// <summary>The arc along which two nodes are neighbours, with their angles; null if the edge between them is straight.</summary>
    public (Arc Arc, double From, double To)? Between(int from, int to, Vec at)
    {
        foreach (int number in space.Circles.IsExact ? Nearby(at) : [])
        {
            int a = stops[number].FindIndex(s => s.Node == from), b = stops[number].FindIndex(s => s.Node == to);
            if (a >= 0 && b >= 0)
            {
                return (space.Circles.Arcs[number], stops[number][a].Angle, stops[number][b].Angle);
            }
        }

        return null;
    }

    private IEnumerable<int> Nearby(Vec at) => space.Locator.Near(at, space.Locator.Find(at), space.Frame.BoundaryTolerance).SelectMany(space.Circles.ArcsIn).Distinct();

    private List<TangentPoint> Look(int number, CircleTracer tracer)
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
