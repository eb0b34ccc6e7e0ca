using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Bounds;

/// <summary>Turns a traced beam into the cone that bounds use.</summary>
internal static class BeamCones
{
    /// <summary>The cone of a beam that starts at a root.</summary>
    public static VisibilityCone Straight(FreeSpace space, Vec at, int source, Beam beam)
    {
        ArcCone? arc = null;
        if (beam.Stop >= 0)
        {
            Disc disc = space.Circles.Arcs[beam.Stop].Disc;
            arc = new(RimLine(at, disc, space.Frame.Snap) ?? StopLine(disc, beam, at, 0), null);
        }

        return new(at, beam.Right, beam.Left, source, arc);
    }

    /// <summary>The cone of a beam of tangents that leave an arc.</summary>
    public static VisibilityCone Curved(FreeSpace space, Vec at, int source, Beam beam, ArcLeg leg)
    {
        double right = LeavingAngle(leg, beam.Right), left = LeavingAngle(leg, beam.Left);
        Plane? stop = beam.Stop < 0
            ? null
            : StopLine(space.Circles.Arcs[beam.Stop].Disc, beam, leg.Disc.Center, leg.Turn * leg.Disc.Radius);
        ArcLeg limited = leg with { From = Math.Min(right, left), To = Math.Max(right, left) };
        return new(at, default, default, source, new(stop, limited));
    }

    private static double LeavingAngle(ArcLeg leg, Vec direction)
    {
        Vec outwards = leg.Turn * direction.Right;
        return leg.Start + Math.IEEERemainder((leg.Turn * outwards.Angle) - leg.Start, Math.Tau);
    }

    /// <summary>The tangent at a root on a disc's rim; null for other roots.</summary>
    /// <remarks>A stop line from there would run along a ray, and let it through the disc.</remarks>
    private static Plane? RimLine(Vec at, Disc disc, double snap) =>
        disc.Depth(at) >= -2 * snap ? new Plane(at, Math.Max(0, -disc.Depth(at)), (at - disc.Center).Unit) : null;

    /// <summary>The line through the points where the beam's outer rays are deepest in the disc.</summary>
    /// <remarks>Between them it stays inside the disc.</remarks>
    private static Plane StopLine(Disc disc, Beam beam, Vec center, double offset)
    {
        Vec Deepest(Vec direction) =>
            center + (offset * direction.Right) + (direction.Dot(disc.Center - center) * direction);
        Vec right = Deepest(beam.Right), left = Deepest(beam.Left);
        bool hasDirection = right.DistanceTo(left) > Tolerances.ShortestStopChord * disc.Radius;
        return hasDirection ? Plane.LeftOf(right, left - right) : new(right, 0, -beam.Right);
    }
}
