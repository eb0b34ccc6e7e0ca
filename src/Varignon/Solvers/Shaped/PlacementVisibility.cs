using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>A visibility edge from a facility's corner to a node or an origin, open somewhere in a patch.</summary>
/// <param name="Corner">The facility's corner.</param>
/// <param name="Cone">A cone that gives it; one that does not hold for the whole patch, if there is one.</param>
/// <param name="WholeTriangles">In how many of the corner's triangles it contains throughout.</param>
internal record struct FacilityEdge(int Corner, VisibilityCone Cone, int WholeTriangles);

/// <summary>Which edges are open while a facility moves over a patch of placements. One for each thread.</summary>
/// <remarks>
/// An edge counts as closed only if it is closed for all of the patch, its boundary aside. Travel may pass where the
/// facility touches a barrier, so no distance jumps at that boundary. The placements that close an edge form convex
/// sets, whose sides are where to cut.
/// </remarks>
internal sealed class PlacementVisibility(FreeSpace space, TriangleVisibility?[] visibilities, BoxTree triangles)
{
    private readonly Dictionary<int, int> edgeOfSource = [];
    private readonly List<int> near = [];
    private readonly List<Plane> sides = [];

    /// <summary>For each corner: the sides of each triangle that it can be in.</summary>
    private List<Plane[]>[] cornerTriangles = [];
    private Vec[] sites = [];
    private Box swept;
    private double slack, inset;

    public FacilityShape Body { get; private set; } = null!;

    /// <summary>By corner.</summary>
    public List<FacilityEdge> Edges { get; } = [];

    /// <summary>The Minkowski sum of the shape's extent and a box of sites.</summary>
    public static Box SweptBox(FacilityShape body, Box sites) => new(
        sites.MinX + body.Extent.MinX,
        sites.MinY + body.Extent.MinY,
        sites.MaxX + body.Extent.MaxX,
        sites.MaxY + body.Extent.MaxY);

    public void Begin(FacilityShape body, Vec[] patch, double tolerance)
    {
        (Body, sites, slack) = (body, patch, tolerance);
        Box box = Box.Of(patch);
        swept = SweptBox(body, box);

        // Without room to move, a corner may sit right on a wall. Looking from just inside the shape tells its side.
        double thin = Tolerances.CornerInsetInSlacks * slack;
        inset = Convex.Area(patch) <= thin * box.Diagonal.Size ? thin : 0;
        cornerTriangles = new List<Plane[]>[body.Corners.Length];
        Edges.Clear();
        for (int corner = 0; corner < cornerTriangles.Length; corner++)
        {
            GatherEdges(corner);
        }
    }

    /// <summary>Whether the facility closes an edge between fixed points.</summary>
    /// <remarks>If it may, and there is a chooser, the lines where that changes are offered.</remarks>
    public bool Closes(Vec a, Vec b, CutChooser? cuts = null)
    {
        if (!swept.Meets(Box.Of(a, b)) || a == b)
        {
            return false;
        }

        Vec normal = (b - a).Unit.Left;
        for (int piece = 0; piece < Body.Solid.Length; piece++)
        {
            var (least, most) = new Plane(default, 0, normal).Over(Body.Solid[piece]);
            sides.Clear();
            sides.Add(new(a, most, normal));
            sides.Add(new(a, -least, -normal));
            foreach (Plane wall in Body.Walls[piece])
            {
                sides.Add(Mirrored(wall, wall.Slope.Dot(a - b) > 0 ? a : b));
            }

            if (ContainsPatch(cuts))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the facility hides an edge's far end from its own corner.</summary>
    public bool Closes(in FacilityEdge facilityEdge, CutChooser? cuts = null)
    {
        if (cuts is not null && facilityEdge.WholeTriangles < cornerTriangles[facilityEdge.Corner].Count)
        {
            Vec viewpoint = Viewpoint(facilityEdge.Corner);
            cuts.Offer(new(facilityEdge.Cone.At - viewpoint, 0, facilityEdge.Cone.Right.Left));
            cuts.Offer(new(facilityEdge.Cone.At - viewpoint, 0, facilityEdge.Cone.Left.Left));
            foreach (Plane edge in cornerTriangles[facilityEdge.Corner].SelectMany(edges => edges))
            {
                cuts.Offer(edge with { Origin = edge.Origin - viewpoint });
            }
        }

        foreach (Plane[] shadow in Body.Shadows[facilityEdge.Corner])
        {
            sides.Clear();
            foreach (Plane side in shadow)
            {
                sides.Add(Mirrored(side, facilityEdge.Cone.At));
            }

            if (ContainsPatch(cuts))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a barrier reaches into a bay of the facility and closes the way across it.</summary>
    public bool ClosesChord(int first, int second, CutChooser? cuts = null)
    {
        Vec a = Viewpoint(first), b = Viewpoint(second);
        foreach (int triangle in triangles.Find(swept, near))
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                Vec p = space.Mesh.Start(edge), q = space.Mesh.End(edge);
                bool isNearBarrier = space.Across[edge] < 0 && space.IsFree(triangle) && swept.Meets(Box.Of(p, q));

                // The two segments cross at the sites of their Minkowski difference.
                if (isNearBarrier && Convex.Hull([p - a, p - b, q - a, q - b]) is { Length: 4 } crossing)
                {
                    sides.Clear();
                    sides.AddRange(Convex.Sides(crossing));
                    if (ContainsPatch(cuts))
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    /// <summary>A function of a fixed point's place relative to the facility, as a function of the site.</summary>
    private static Plane Mirrored(in Plane side, Vec point) => new(point - side.Origin, side.Value, -side.Slope);

    private Vec Viewpoint(int corner) => Body.Corners[corner] + (inset * Body.Inwards[corner]);

    /// <summary>Whether the patch lies in the convex set of the gathered sides, and not just on its edge.</summary>
    private bool ContainsPatch(CutChooser? cuts)
    {
        bool contains = true;
        foreach (ref readonly Plane side in CollectionsMarshal.AsSpan(sides))
        {
            var (least, most) = side.Over(sites);
            if (most <= slack)
            {
                return false;
            }

            contains &= least >= -slack;
        }

        for (int k = 0; k < sides.Count && cuts is not null; k++)
        {
            cuts.Offer(sides[k]);
        }

        return contains;
    }

    private void GatherEdges(int corner)
    {
        Vec viewpoint = Viewpoint(corner);
        Vec[] range = Array.ConvertAll(sites, site => site + viewpoint);
        cornerTriangles[corner] = [];
        edgeOfSource.Clear();
        foreach (int triangle in triangles.Find(Box.Of(range).Grown(slack), near))
        {
            Plane[] edges = Convex.Sides(space.Mesh.Triangle(triangle));
            Vec[] part = visibilities[triangle] is null ? [] : Convex.Clip(range, edges, slack);
            if (part.Length < (inset > 0 ? 1 : 3))
            {
                continue;
            }

            cornerTriangles[corner].Add(edges);
            foreach (ref readonly VisibilityCone cone in visibilities[triangle]!.Cones.AsSpan())
            {
                (double leastRight, double mostRight) = new Plane(cone.At, 0, cone.Right.Left).Over(part);
                (double leastLeft, double mostLeft) = new Plane(cone.At, 0, cone.Left.Right).Over(part);
                double entry = Tolerances.ConeEntryInSlacks * slack;
                if ((leastRight >= -slack || mostRight > entry) && (leastLeft >= -slack || mostLeft > entry))
                {
                    AddEdge(corner, cone, whole: Math.Min(leastRight, leastLeft) >= -slack);
                }
            }
        }
    }

    private void AddEdge(int corner, in VisibilityCone cone, bool whole)
    {
        if (edgeOfSource.TryAdd(cone.Source, Edges.Count))
        {
            Edges.Add(new(corner, cone, 0));
        }

        ref FacilityEdge edge = ref CollectionsMarshal.AsSpan(Edges)[edgeOfSource[cone.Source]];
        if (whole)
        {
            edge.WholeTriangles++;
        }
        else
        {
            edge.Cone = cone;
        }
    }
}
