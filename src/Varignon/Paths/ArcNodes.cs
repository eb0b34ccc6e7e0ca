using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The tangent graph's nodes on round barriers.</summary>
/// <remarks>They are each arc's ends, and the points where tangents from corners and other arcs touch it.</remarks>
internal sealed class ArcNodes
{
    private const int ArcsPerJob = 64;

    /// <summary>
    /// Each common tangent is followed one way: within a quarter turn of this polar angle, which fits no grid.
    /// </summary>
    private const double Heading = 1;

    /// <summary>Tangents this near the limit are followed both ways, so that rounding loses none.</summary>
    private const double HeadingOverlap = 100 * Tolerances.TangentOutsideBeam;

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
        if (arcs.Count == 0)
        {
            return;
        }

        // A straight edge's ends are a corner's number, or the complement of a place in the list of touches.
        List<(int Arc, (double Angle, int Touch))> touches = [];
        List<(int From, int To, double Length)> straight = [];
        int Touch(int arc, double angle)
        {
            touches.Add((arc, (Math.Clamp(angle, 0, arcs[arc].Extent), touches.Count)));
            return ~(touches.Count - 1);
        }

        foreach (var (corner, tangent) in fromCorners)
        {
            straight.Add((corner, Touch(tangent.Arc, tangent.Angle), tangent.Length));
        }

        PerWorker<CircleTracer> tracers = new(workers, () => new(space));
        var found = workers.Ranges(arcs.Count, ArcsPerJob, (from, to, worker) => Common(from, to, tracers[worker]));
        foreach (List<CommonTangent> batch in found)
        {
            foreach (var (arc, angle, toArc, toAngle, length) in batch)
            {
                straight.Add((Touch(arc, angle), Touch(toArc, toAngle), length));
            }
        }

        int[] nodeOfTouch = Number(CsrArray<(double, int)>.Group(arcs.Count, touches), at, nodeOf, join);
        foreach (var (from, to, length) in straight)
        {
            join(from >= 0 ? from : nodeOfTouch[~from], nodeOfTouch[~to], length);
        }
    }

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

    /// <summary>Makes the nodes, and joins them along their arcs. Returns the node of each touch.</summary>
    /// <remarks>Neighbours get neighbouring numbers, since searches wait for memory.</remarks>
    private int[] Number(
        CsrArray<(double Angle, int Touch)> touches, List<Vec> at, int[] nodeOf, Action<int, int, double> join)
    {
        int Add(Vec p)
        {
            at.Add(p);
            return at.Count - 1;
        }

        int AtEnd(int wedge) => nodeOf[wedge] >= 0 ? nodeOf[wedge] : nodeOf[wedge] = Add(space.Wedges[wedge].At);

        List<Arc> arcs = space.Circles.Arcs;
        var nodeOfTouch = new int[touches.Items.Length];
        foreach (int number in HilbertOrder.Order([.. arcs.Select(arc => arc.Disc.Center)]))
        {
            Arc arc = arcs[number];
            Span<(double, int)> own = touches.Items.AsSpan(touches.First[number]..touches.First[number + 1]);
            own.Sort();
            List<(double Angle, int Node)> nodes = nodesOn[number] = new(own.Length + 2) { (0, AtEnd(arc.StartWedge)) };
            foreach (var (angle, touch) in own)
            {
                nodes.Add((angle, nodeOfTouch[touch] = Add(arc.At(angle))));
            }

            nodes.Add((arc.Extent, AtEnd(arc.EndWedge)));
            for (int k = 1; k < nodes.Count; k++)
            {
                join(nodes[k - 1].Node, nodes[k].Node, arc.Disc.Radius * (nodes[k].Angle - nodes[k - 1].Angle));
            }
        }

        return nodeOfTouch;
    }

    /// <summary>The common tangents that leave a range of arcs within a quarter turn of the heading.</summary>
    private List<CommonTangent> Common(int from, int to, CircleTracer tracer)
    {
        List<CommonTangent> tangents = [];
        for (int number = from; number < to; number++)
        {
            Arc arc = space.Circles.Arcs[number];
            for (int turn = -1; turn <= 1; turn += 2)
            {
                // A tangent runs a quarter turn ahead of the radius at which it leaves.
                double middle = arc.AngleOf(Heading - (turn * Math.PI / 2)), reach = (Math.PI / 2) + HeadingOverlap;
                double first = Math.Max(0, middle - reach), last = Math.Min(arc.Extent, middle + reach);
                if (first >= last)
                {
                    continue;
                }

                tracer.From(arc, turn, first, last);
                foreach (TangentPoint tangent in tracer.TangentPoints)
                {
                    tangents.Add(new(number, arc.AngleOf(tangent.From), tangent.Arc, tangent.Angle, tangent.Length));
                }
            }
        }

        return tangents;
    }

    private readonly record struct CommonTangent(int Arc, double Angle, int ToArc, double ToAngle, double Length);
}
