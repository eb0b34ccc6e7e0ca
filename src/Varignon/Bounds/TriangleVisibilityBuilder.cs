using System.Runtime.InteropServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Visibility;

namespace Varignon.Bounds;

/// <summary>
/// Finds the cones that reach chosen triangles, by tracing again from the sources that may see one of them. One for
/// each thread.
/// </summary>
internal sealed class TriangleVisibilityBuilder
{
    private const int SourcesPerJob = 256;

    private readonly Origins origins;
    private readonly FreeSpace space;
    private readonly VisibilityTracer tracer;
    private readonly BoxTree wanted;
    private readonly int[] slotOf, latest;
    private readonly Vec[][] parts;
    private readonly List<(int Slot, Beam Beam, int Earlier)> beams = [];
    private List<(int Slot, VisibilityCone Cone)> found = [];

    private TriangleVisibilityBuilder(Origins origins, int[] slotOf, Vec[][] parts, BoxTree wanted, Box focus)
    {
        (this.origins, this.slotOf, this.parts, this.wanted) = (origins, slotOf, parts, wanted);
        space = origins.Graph.Space;
        latest = new int[parts.Length];
        tracer = origins.Graph.NewTracer();
        tracer.Focus = focus.Grown(space.Frame.BoundaryTolerance);
    }

    /// <summary>
    /// The cones from all nodes and from the <paramref name="active"/> origins; null if there are more than
    /// <paramref name="limit"/>.
    /// </summary>
    /// <remarks>
    /// If <paramref name="parts"/> gives a convex part of each triangle, cones that miss it are left out.
    /// </remarks>
    public static TriangleVisibility[]? Build(
        Origins origins, int[] triangles, bool[] active, long limit, Workers workers, Vec[][]? parts = null)
    {
        FreeSpace space = origins.Graph.Space;
        var boxes = new Box[triangles.Length];
        var slotOf = new int[space.Mesh.Count];
        Array.Fill(slotOf, -1);
        parts ??= Array.ConvertAll(triangles, space.Mesh.Triangle);
        Box focus = Box.Empty;
        for (int k = 0; k < triangles.Length; k++)
        {
            slotOf[triangles[k]] = k;
            boxes[k] = Box.Of(parts[k]).Grown(space.Frame.BoundaryTolerance);
            focus = focus.With(boxes[k]);
        }

        BoxTree wanted = new(boxes);
        PerWorker<TriangleVisibilityBuilder> builders = new(workers, () => new(origins, slotOf, parts, wanted, focus));
        int corners = origins.Graph.Corners, nodes = corners + space.Circles.Arcs.Count;
        long total = 0;
        var batches = workers.Ranges(nodes + origins.Count, SourcesPerJob, (from, to, worker) =>
        {
            TriangleVisibilityBuilder builder = builders[worker];
            builder.found = [];
            for (int source = from; source < to && Interlocked.Read(ref total) <= limit; source++)
            {
                if (source < corners)
                {
                    builder.FromCorner(source);
                }
                else if (source < nodes)
                {
                    builder.FromArc(source - corners);
                }
                else if (active[source - nodes])
                {
                    builder.FromOrigin(source - nodes);
                }
            }

            Interlocked.Add(ref total, builder.found.Count);
            return builder.found;
        });
        return total > limit ? null : Gather(triangles, batches);
    }

    private static TriangleVisibility[] Gather(int[] triangles, List<(int Slot, VisibilityCone Cone)>[] batches)
    {
        var counts = new int[triangles.Length];
        var fromNodes = new int[triangles.Length];
        foreach (var batch in batches)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(batch))
            {
                counts[entry.Slot]++;
                fromNodes[entry.Slot] += entry.Cone.Source >= 0 ? 1 : 0;
            }
        }

        var visibilities = new TriangleVisibility[triangles.Length];
        for (int k = 0; k < visibilities.Length; k++)
        {
            visibilities[k] = new(triangles[k], new VisibilityCone[counts[k]], fromNodes[k]);
            counts[k] = 0;
        }

        foreach (var batch in batches)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(batch))
            {
                visibilities[entry.Slot].Cones[counts[entry.Slot]++] = entry.Cone;
            }
        }

        return visibilities;
    }

    private void FromCorner(int corner)
    {
        if (wanted.Meets(origins.Graph.Extents[corner]))
        {
            origins.Graph.LookFrom(corner, tracer);
            Record(origins.Graph.At[corner], corner, null);
        }
    }

    private void FromArc(int arc)
    {
        Arc whole = space.Circles.Arcs[arc];
        var stops = origins.Graph.Arcs.On(arc);
        for (int turn = 1; turn >= -1; turn -= 2)
        {
            ((CircleTracer)tracer).From(whole, turn, 0, whole.Extent);
            bool isSeen = tracer.Visits.Exists(triangle => slotOf[triangle] >= 0);
            for (int k = 1; k < stops.Count && isSeen; k++)
            {
                var (from, to) = turn > 0 ? (stops[k - 1], stops[k]) : (stops[k], stops[k - 1]);
                AlongArc(arc, turn, from.Angle, to.Angle, from.Node, 0);
            }
        }
    }

    private void FromOrigin(int origin)
    {
        foreach (LocatedPoint place in wanted.Meets(origins.Extent(origin)) ? origins.Places[origin] : [])
        {
            tracer.From(place);
            Record(place.At, ~origin, null);
        }

        // From its tangent point to the next node, a trip round an arc has passed no node yet.
        foreach (TangentPoint tangent in origins.TangentPoints[origin])
        {
            double nextNode = origins.Graph.Arcs.Around(tangent)[tangent.Turn > 0 ? 1 : 0].Angle;
            AlongArc(tangent.Arc, tangent.Turn, tangent.Angle, nextNode, ~origin, tangent.Length);
        }
    }

    private void AlongArc(int number, int turn, double from, double to, int source, double lengthBefore)
    {
        Arc arc = space.Circles.Arcs[number];
        ((CircleTracer)tracer).From(arc, turn, Math.Min(from, to), Math.Max(from, to));
        Record(arc.At(from), source, new(arc.Disc, turn, turn * (arc.Start + from), lengthBefore, 0, 0));
    }

    private void Record(Vec at, int source, ArcLeg? arcLeg)
    {
        beams.Clear();
        for (int visit = 0; visit < tracer.Visits.Count; visit++)
        {
            if (slotOf[tracer.Visits[visit]] is >= 0 and int slot)
            {
                Join(slot, tracer.BeamOf(visit));
            }
        }

        foreach (var (slot, beam, _) in beams)
        {
            if (slot < 0)
            {
                continue;
            }

            latest[slot] = 0;
            if (arcLeg is not null)
            {
                found.Add((slot, BeamCones.Curved(space, at, source, beam, arcLeg)));
            }
            else if (Reaches(at, beam, parts[slot]))
            {
                found.Add((slot, BeamCones.Straight(space, at, source, beam)));
            }
        }
    }

    private bool Reaches(Vec at, in Beam beam, Vec[] part)
    {
        double pastRight = new Plane(at, 0, beam.Right.Left).Over(part).Most;
        double pastLeft = new Plane(at, 0, beam.Left.Right).Over(part).Most;
        return Math.Min(pastRight, pastLeft) >= -space.Frame.BoundaryTolerance;
    }

    /// <summary>
    /// Adds a beam, joined with those beside it: a root that is known to see a whole cell can rule others out.
    /// </summary>
    private void Join(int slot, Beam beam)
    {
        var entries = CollectionsMarshal.AsSpan(beams);
        ref int link = ref latest[slot];
        while (link > 0 && !beam.Right.IsZero)
        {
            ref var entry = ref entries[link - 1];
            Beam other = entry.Beam;
            bool onLeft = (other.Left - beam.Right).Size < Tolerances.SameBeamEdge;
            bool beside = onLeft || (other.Right - beam.Left).Size < Tolerances.SameBeamEdge;
            Beam joined = onLeft ? other with { Left = beam.Left } : other with { Right = beam.Right };
            if (beside && other.Stop == beam.Stop && IsUnderHalfTurn(joined))
            {
                // The other beam leaves the chain, and the wider one is tried against all again.
                (entry.Slot, link, beam) = (-1, entry.Earlier, joined);
                link = ref latest[slot];
            }
            else
            {
                link = ref entry.Earlier;
            }
        }

        beams.Add((slot, beam, latest[slot]));
        latest[slot] = beams.Count;
    }

    private static bool IsUnderHalfTurn(in Beam beam) =>
        beam.Right.Cross(beam.Left) > (beam.Right.Dot(beam.Left) > 0 ? 0 : Tolerances.JoinedBeamMargin);
}
