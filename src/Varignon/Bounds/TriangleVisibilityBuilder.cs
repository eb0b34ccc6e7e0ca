using System.Runtime.InteropServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Visibility;

namespace Varignon.Bounds;

/// <summary>Finds the views of chosen triangles, by tracing again from the sources that may see one of them. One for each thread.</summary>
internal sealed class TriangleVisibilityBuilder
{
    private readonly Origins origins;
    private readonly FreeSpace space;
    private readonly VisibilityTracer tracer;
    private readonly BoxTree wanted;
    private readonly int[] slotOf, latest;
    private readonly Vec[][] parts;
    private readonly List<(int Slot, Beam Beam, int Earlier)> beams = [];
    private List<(int Slot, VisibilityCone Sight)> found = [];

    private TriangleVisibilityBuilder(Origins origins, int[] slotOf, Vec[][] parts, BoxTree wanted, Box focus)
    {
        (this.origins, this.slotOf, this.wanted, space) = (origins, slotOf, wanted, origins.Graph.Space);
        (tracer, latest, this.parts) = (VisibilityTracer.For(space), new int[parts.Length], parts);
        tracer.Focus = focus.Grown(space.Frame.BoundaryTolerance);
    }

    /// <summary>The views, from all nodes and from the <paramref name="active"/> origins; null if they have more than <paramref name="limit"/> sights in all.</summary>
    /// <remarks>If <paramref name="parts"/> gives a convex part of each triangle, sights that miss it are left out.</remarks>
    public static TriangleVisibility[]? Build(Origins origins, int[] triangles, bool[] active, long limit, Workers workers, Vec[][]? parts = null)
    {
        FreeSpace space = origins.Graph.Space;
        var (slotOf, boxes) = (new int[space.Mesh.Count], new Box[triangles.Length]);
        Array.Fill(slotOf, -1);
        parts ??= Array.ConvertAll(triangles, space.Mesh.Triangle);
        Box focus = Box.Empty;
        for (int k = 0; k < triangles.Length; k++)
        {
            (slotOf[triangles[k]], boxes[k]) = (k, Box.Of(parts[k]).Grown(space.Frame.BoundaryTolerance));
            focus = focus.With(boxes[k]);
        }

        BoxTree wanted = new(boxes);
        PerWorker<TriangleVisibilityBuilder> builders = new(workers, () => new(origins, slotOf, parts, wanted, focus));
        int corners = origins.Graph.Corners, nodes = corners + space.Circles.Arcs.Count;
        long total = 0;
        var batches = workers.Ranges(nodes + origins.Count, 256, (from, to, worker) =>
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

    private static TriangleVisibility[] Gather(int[] triangles, List<(int Slot, VisibilityCone Sight)>[] batches)
    {
        var (counts, fromNodes, visibilities) = (new int[triangles.Length], new int[triangles.Length], new TriangleVisibility[triangles.Length]);
        foreach (var batch in batches)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(batch))
            {
                counts[entry.Slot]++;
                fromNodes[entry.Slot] += entry.Sight.Source >= 0 ? 1 : 0;
            }
        }

        for (int k = 0; k < visibilities.Length; k++)
        {
            (visibilities[k], counts[k]) = (new(triangles[k], new VisibilityCone[counts[k]], fromNodes[k]), 0);
        }

        foreach (var batch in batches)
        {
            foreach (ref readonly var entry in CollectionsMarshal.AsSpan(batch))
            {
                visibilities[entry.Slot].Cones[counts[entry.Slot]++] = entry.Sight;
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
        var stops = origins.Graph.Arcs.On(arc);
        for (int k = wanted.Meets(origins.Graph.Arcs.Extents[arc]) ? 1 : stops.Count; k < stops.Count; k++)
        {
            Round(arc, 1, stops[k - 1].Angle, stops[k].Angle, stops[k - 1].Node, 0);
            Round(arc, -1, stops[k].Angle, stops[k - 1].Angle, stops[k].Node, 0);
        }
    }

    private void FromOrigin(int origin)
    {
        foreach (LocatedPoint place in wanted.Meets(origins.Extents[origin]) ? origins.Places[origin] : [])
        {
            tracer.From(place);
            Record(place.At, ~origin, null);
        }

        // From its contact to the next node, a trip round an arc has passed no node yet.
        foreach (TangentPoint tangent in origins.TangentPoints[origin])
        {
            if (wanted.Meets(origins.Graph.Arcs.Extents[tangent.Arc]))
            {
                Round(tangent.Arc, tangent.Turn, tangent.Angle, origins.Graph.Arcs.Around(tangent)[tangent.Turn > 0 ? 1 : 0].Angle, ~origin, tangent.Length);
            }
        }
    }

    private void Round(int number, int turn, double from, double to, int source, double lead)
    {
        Arc arc = space.Circles.Arcs[number];
        ((CircleTracer)tracer).From(arc, turn, Math.Min(from, to), Math.Max(from, to));
        Record(arc.At(from), source, new(arc.Disc, turn, turn * (arc.Start + from), lead, 0, 0));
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
            if (slot >= 0)
            {
                latest[slot] = 0;
            }

            if (slot >= 0 && (arcLeg is not null || Math.Min(new Plane(at, 0, beam.Right.Left).Over(parts[slot]).Most, new Plane(at, 0, beam.Left.Right).Over(parts[slot]).Most) >= -space.Frame.BoundaryTolerance))
            {
                found.Add((slot, arcLeg is null ? Straight(at, source, beam) : Curved(at, source, beam, arcLeg)));
            }
        }
    }

    /// <summary>Adds a beam, joined with those beside it: a root that is known to see a whole cell can rule others out.</summary>
    private void Join(int slot, Beam beam)
    {
        for (int k = latest[slot]; k > 0 && !beam.Right.IsZero;)
        {
            var (alive, other, earlier) = beams[k - 1];
            Beam joined = (other.Left - beam.Right).Size < 1e-13 ? other with { Left = beam.Left } : other with { Right = beam.Right };
            bool beside = (other.Left - beam.Right).Size < 1e-13 || (other.Right - beam.Left).Size < 1e-13;
            if (alive >= 0 && beside && other.Stop == beam.Stop && joined.Right.Cross(joined.Left) > (joined.Right.Dot(joined.Left) > 0 ? 0 : 1e-9))
            {
                (beams[k - 1], beam, earlier) = ((-1, other, earlier), joined, latest[slot]);
            }

            k = earlier;
        }

        beams.Add((slot, beam, latest[slot]));
        latest[slot] = beams.Count;
    }

    private VisibilityCone Straight(Vec at, int source, Beam beam) =>
        new(at, beam.Right, beam.Left, source, beam.Stop < 0 ? null : new(RimLine(at, space.Circles.Arcs[beam.Stop].Disc) ?? StopLine(beam, at, 0), null));

    /// <summary>The tangent at a root on a disc's rim. A stop line from there would run along a ray, and let it through the disc.</summary>
    private Plane? RimLine(Vec at, Disc disc) =>
        disc.Depth(at) >= -2 * space.Frame.Snap ? new Plane(at, Math.Max(0, -disc.Depth(at)), (at - disc.Center).Unit) : null;

    private VisibilityCone Curved(Vec at, int source, Beam beam, ArcLeg arcLeg)
    {
        double AngleOf(Vec direction) => arcLeg.Start + Math.IEEERemainder((arcLeg.Turn * (arcLeg.Turn * direction.Right).Angle) - arcLeg.Start, Math.Tau);
        double a = AngleOf(beam.Right), b = AngleOf(beam.Left);
        Plane? stop = beam.Stop < 0 ? null : StopLine(beam, arcLeg.Disc.Center, arcLeg.Turn * arcLeg.Disc.Radius);
        return new(at, default, default, source, new(stop, arcLeg with { From = Math.Min(a, b), To = Math.Max(a, b) }));
    }

    /// <summary>The line through the points where the beam's outer rays are deepest in the disc. Between them it stays inside the disc.</summary>
    private Plane StopLine(Beam beam, Vec center, double offset)
    {
        Disc disc = space.Circles.Arcs[beam.Stop].Disc;
        Vec Deepest(Vec direction) => center + (offset * direction.Right) + (direction.Dot(disc.Center - center) * direction);
        Vec right = Deepest(beam.Right), left = Deepest(beam.Left);
        return right.DistanceTo(left) > 1e-8 * disc.Radius ? Plane.LeftOf(right, left - right) : new(right, 0, -beam.Right);
    }
}
