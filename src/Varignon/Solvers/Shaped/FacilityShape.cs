using NetTopologySuite.Geometries;
using NetTopologySuite.Triangulate.Polygon;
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
        Solid = Cover(new Polygon(facility.Shape.Shell));
        Pieces = facility.Shape.NumInteriorRings == 0 ? Solid : Cover(facility.Shape);
        Inside = Convex.Middle(Pieces[0]);
        Walls = Array.ConvertAll(Solid, Convex.Sides);

        // The server comes first. It may be a billionth off the ring, and stands in for a corner that close.
        int edge = Enumerable.Range(0, ring.Count).MinBy(k => default(Vec).DistanceTo(ring[k], ring[(k + 1) % ring.Count]));
        double near = 2e-9 * facility.Shape.Length;
        ring = [default(Vec).NearestOn(ring[edge], ring[(edge + 1) % ring.Count]), .. ring[(edge + 1)..].Concat(ring[..(edge + 1)]).Where(p => p.Length > near)];
        int[] bends = [.. Enumerable.Range(0, ring.Count).Where(k => k == 0 || Predicates.Side(ring[k - 1], ring[k], ring[(k + 1) % ring.Count]) > 0)];
        Corners = Array.ConvertAll(bends, k => ring[k]);
        Inwards = Array.ConvertAll(bends, k => Mitre(ring[(k + ring.Count - 1) % ring.Count], ring[k], ring[(k + 1) % ring.Count]));
        Shadows = Array.ConvertAll(Corners, corner => Solid.Select((piece, k) => Shadow(corner, piece, Walls[k], near)).ToArray());
        for (int a = 0; a < Corners.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                if (!Array.Exists(Shadows[a], shadow => Array.TrueForAll(shadow, side => side.At(Corners[b]) > near)))
                {
                    Chords.Add((a, b, Enumerable.Range(0, ring.Count).Any(k => Covers(ring, k, Corners[a], Corners[b], near))));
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

    /// <summary>For each corner and solid piece: the sides of the region that the piece hides from the corner, positive inside.</summary>
    public Plane[][][] Shadows { get; }

    /// <summary>The pairs of corners that see each other. Along the outline nothing can come between them; across a bay a barrier can.</summary>
    public List<(int A, int B, bool AlongOutline)> Chords { get; } = [];

    public Polygon Footprint(Position site)
    {
        LinearRing Placed(LinearRing ring) => new([.. ring.Coordinates.Select(Turned).Select(p => new Coordinate(site.X + p.X, site.Y + p.Y))]);
        return new(Placed(facility.Shape.Shell), Array.ConvertAll(facility.Shape.Holes, Placed));
    }

    /// <summary>Whether the ring, from its k-th point onwards, runs straight from one corner to the other.</summary>
    private static bool Covers(List<Vec> ring, int k, Vec a, Vec b, double near)
    {
        for (int step = 1; (ring[k] == a || ring[k] == b) && ring[(k + step) % ring.Count] is var next && step < ring.Count && next.DistanceTo(a, b) <= near; step++)
        {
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
        return (first + second) / Math.Max(0.01, 1 + first.Dot(second));
    }

    private static Plane[] Shadow(Vec corner, Vec[] piece, Plane[] walls, double near)
    {
        // A corner that is nearly on a wall is taken to be on it, so that the way along that wall stays open.
        List<Plane> sides = [.. walls.Where(wall => wall.At(corner) <= near)];
        if (sides.Exists(wall => wall.At(corner) < -near))
        {
            Vec ahead = Convex.Middle(piece) - corner;
            Vec[] around = [.. piece.Select(p => p - corner).OrderBy(d => Math.Atan2(ahead.Cross(d), ahead.Dot(d)))];
            sides.AddRange([Plane.LeftOf(corner, around[0]), -Plane.LeftOf(corner, around[^1])]);
        }

        return [.. sides];
    }

    private Vec Turned(Coordinate c) => ((c.X - facility.Server.X) * turn) + ((c.Y - facility.Server.Y) * turn.Left);

    /// <summary>Triangles, merged while they stay convex, and a rhombus over each seam that remains.</summary>
    private Vec[][] Cover(Polygon polygon)
    {
        NtsGeometry mesh = ConstrainedDelaunayTriangulator.Triangulate(polygon);
        List<Vec[]> triangles = [.. Enumerable.Range(0, mesh.NumGeometries).Select(k => Convex.Hull(mesh.GetGeometryN(k).Coordinates.Select(Turned))).Where(t => t.Length == 3)];
        List<Vec[]> pieces = [.. triangles], seams = [];
        for (int i = 0; i < triangles.Count; i++)
        {
            foreach (Vec[] other in triangles[..i])
            {
                if (triangles[i].Intersect(other).ToArray() is not [var a, var b])
                {
                    continue;
                }

                Vec[] one = Holder(triangles[i]), two = Holder(other), both = Convex.Hull([.. one, .. two]);
                if (one != two && Convex.Area(both) <= (Convex.Area(one) + Convex.Area(two)) * (1 + 1e-13))
                {
                    pieces.RemoveAll(piece => piece == one || piece == two);
                    pieces.Add(both);
                }
                else if (one != two)
                {
                    Vec middle = a.Towards(b, 0.5), across = (b - a).Unit.Left;
                    double room = Convex.Sides(triangles[i]).Concat(Convex.Sides(other)).Select(side => side.At(middle)).Order().ElementAt(2);
                    seams.Add(Convex.Hull([a, b, middle + (room * across), middle - (room * across)]));
                }
            }
        }

        return [.. pieces, .. seams];

        Vec[] Holder(Vec[] triangle) => pieces.MinBy(piece => Convex.Nearest(piece, Convex.Middle(triangle)).DistanceTo(Convex.Middle(triangle)))!;
    }
}
