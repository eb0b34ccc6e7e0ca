using NetTopologySuite.Geometries;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>A facility's shape at one rotation, with its server at the origin.</summary>
internal sealed class FacilityShape
{
    private readonly Facility facility;
    private readonly Vec turn;

    public FacilityShape(Facility facility, double rotation)
    {
        (this.facility, Rotation) = (facility, rotation);
        turn = new(double.CosPi(rotation % 360 / 180), double.SinPi(rotation % 360 / 180));
        List<Vec> ring = [.. facility.Shape.Shell.Coordinates.Select(Turned).Distinct()];
        if (Convex.Area([.. ring]) < 0)
        {
            ring.Reverse();
        }

        Extent = Box.Of([.. ring]);
        Solid = ConvexCover.Of(new Polygon(facility.Shape.Shell), Turned);
        Pieces = facility.Shape.NumInteriorRings == 0 ? Solid : ConvexCover.Of(facility.Shape, Turned);
        Inside = Convex.Middle(Pieces[0]);
        Walls = Array.ConvertAll(Solid, Convex.Sides);

        double near = Tolerances.ServerOffOutline * facility.Shape.Length;
        ring = StartingAtServer(ring, near);
        Vec Before(int k) => ring[(k + ring.Count - 1) % ring.Count];
        Vec After(int k) => ring[(k + 1) % ring.Count];
        bool IsCorner(int k) => k == 0 || Predicates.Side(Before(k), ring[k], After(k)) > 0;
        int[] corners = [.. Enumerable.Range(0, ring.Count).Where(IsCorner)];
        Corners = Array.ConvertAll(corners, k => ring[k]);
        Inwards = Array.ConvertAll(corners, k => Mitre(Before(k), ring[k], After(k)));
        Plane[][] ShadowsFrom(Vec corner) => [.. Solid.Select((piece, k) => Shadow(corner, piece, Walls[k], near))];
        Shadows = Array.ConvertAll(Corners, ShadowsFrom);
        for (int a = 0; a < Corners.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                bool Hides(Plane[] shadow) => Array.TrueForAll(shadow, side => side.At(Corners[b]) > near);
                if (!Array.Exists(Shadows[a], Hides))
                {
                    bool IsStraightFrom(int k) => RunsStraight(ring, k, Corners[a], Corners[b], near);
                    Chords.Add((a, b, Enumerable.Range(0, ring.Count).Any(IsStraightFrom)));
                }
            }
        }
    }

    public double Rotation { get; }

    public Box Extent { get; }

    /// <summary>Convex pieces whose interiors together are the shape's, so they overlap.</summary>
    public Vec[][] Pieces { get; }

    /// <summary>The same with any holes filled. No trip can come out of a hole.</summary>
    public Vec[][] Solid { get; }

    /// <summary>The sides of each solid piece, positive inside.</summary>
    public Plane[][] Walls { get; }

    /// <summary>A point well inside.</summary>
    public Vec Inside { get; }

    /// <summary>Where a trip can bend or end: the server, then the convex corners.</summary>
    public Vec[] Corners { get; }

    /// <summary>How each corner moves when all edges move inwards by 1.</summary>
    public Vec[] Inwards { get; }

    /// <summary>For each corner and solid piece: the sides of the region that it hides, positive inside.</summary>
    public Plane[][][] Shadows { get; }

    /// <summary>The pairs of corners that see each other.</summary>
    /// <remarks>Along the outline nothing can come between them; across a bay a barrier can.</remarks>
    public List<(int A, int B, bool AlongOutline)> Chords { get; } = [];

    public Polygon Footprint(Position site)
    {
        Coordinate Moved(Vec p) => new(site.X + p.X, site.Y + p.Y);
        LinearRing Placed(LinearRing ring) => new([.. ring.Coordinates.Select(Turned).Select(Moved)]);
        return new(Placed(facility.Shape.Shell), Array.ConvertAll(facility.Shape.Holes, Placed));
    }

    /// <summary>The server may be slightly off the ring, and stands in for a corner that close.</summary>
    private static List<Vec> StartingAtServer(List<Vec> ring, double near)
    {
        Vec server = default;
        Vec After(int k) => ring[(k + 1) % ring.Count];
        int edge = Enumerable.Range(0, ring.Count).MinBy(k => server.DistanceTo(ring[k], After(k)));
        IEnumerable<Vec> rest = ring[(edge + 1)..].Concat(ring[..(edge + 1)]);
        return [server.NearestOn(ring[edge], After(edge)), .. rest.Where(p => p.Length > near)];
    }

    /// <summary>Whether the ring, from its k-th point onwards, runs straight from one corner to the other.</summary>
    private static bool RunsStraight(List<Vec> ring, int k, Vec a, Vec b, double near)
    {
        if (ring[k] != a && ring[k] != b)
        {
            return false;
        }

        for (int step = 1; step < ring.Count; step++)
        {
            Vec next = ring[(k + step) % ring.Count];
            if (next.DistanceTo(a, b) > near)
            {
                return false;
            }

            if (next == a || next == b)
            {
                return true;
            }
        }

        return false;
    }

    private static Vec Mitre(Vec before, Vec at, Vec after)
    {
        Vec first = (at - before).Unit.Left, second = (after - at).Unit.Left;
        return (first + second) / Math.Max(Tolerances.SharpestMitre, 1 + first.Dot(second));
    }

    private static Plane[] Shadow(Vec corner, Vec[] piece, Plane[] walls, double near)
    {
        // A corner that is nearly on a wall is taken to be on it, so that the way along that wall stays open.
        List<Plane> sides = [.. walls.Where(wall => wall.At(corner) <= near)];
        if (sides.Exists(wall => wall.At(corner) < -near))
        {
            Vec ahead = Convex.Middle(piece) - corner;
            double Bearing(Vec ray) => Math.Atan2(ahead.Cross(ray), ahead.Dot(ray));
            Vec[] around = [.. piece.Select(p => p - corner).OrderBy(Bearing)];
            sides.AddRange([Plane.LeftOf(corner, around[0]), -Plane.LeftOf(corner, around[^1])]);
        }

        return [.. sides];
    }

    private Vec Turned(Coordinate c) => ((c.X - facility.Server.X) * turn) + ((c.Y - facility.Server.Y) * turn.Left);
}
