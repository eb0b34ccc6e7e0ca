using System.Runtime.InteropServices;
using Varignon.Bounds;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>A straight way between a corner of the facility and a node or an origin, open for some placement in a patch.</summary>
/// <param name="Corner">The facility's corner.</param>
/// <param name="Cone">A sight that gives it; one that does not hold for the whole patch, if there is one.</param>
/// <param name="Whole">In how many of the corner's triangles it holds throughout.</param>
internal record struct FacilityEdge(int Corner, VisibilityCone Cone, int Whole);

/// <summary>Which straight ways are open while a facility moves over a patch of placements. One for each thread.</summary>
/// <remarks>
/// A way counts as closed only if it is closed for all of the patch, its edge aside. Travel may pass where the facility touches a
/// barrier, so no distance jumps at that edge. The placements that close a way form convex sets, whose sides are where to cut.
/// </remarks>
internal sealed class PlacementVisibility(FreeSpace space, TriangleVisibility?[] visibilities, BoxTree triangles)
{
    private readonly Dictionary<int, int> spurOf = [];
    private readonly List<int> near = [];
    private readonly List<Plane> sides = [];
    private List<Plane[]>[] homes = [];
    private Vec[] sites = [];
    private Box swept;
    private double slack, inset;

    public FacilityShape Body { get; private set; } = null!;

    /// <summary>By corner.</summary>
    public List<FacilityEdge> Edges { get; } = [];

    public static Box SweptBox(FacilityShape body, Box sites) => new(sites.MinX + body.Extent.MinX, sites.MinY + body.Extent.MinY, sites.MaxX + body.Extent.MaxX, sites.MaxY + body.Extent.MaxY);

    public void Begin(FacilityShape body, Vec[] patch, double tolerance)
    {
        (Body, sites, slack) = (body, patch, tolerance);
        Box box = Box.Of(patch);
        swept = SweptBox(body, box);

        // Without room to move, a corner may sit right on a wall. Looking from just inside the shape tells which side it is on.
        inset = Convex.Area(patch) <= 64 * slack * box.Diagonal.Size ? 64 * slack : 0;
        homes = new List<Plane[]>[body.Corners.Length];
        Edges.Clear();
        for (int corner = 0; corner < homes.Length; corner++)
        {
            GatherSpurs(corner);
        }

    }

    /// <summary>Whether the facility closes a way between fixed points. If it may, and there is a chooser, the lines where that changes are offered.</summary>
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

            if (Holds(cuts))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether the facility hides a spur's far end from its own corner.</summary>
    public bool Closes(in FacilityEdge facilityEdge, CutChooser? cuts = null)
    {
        if (cuts is not null && facilityEdge.Whole < homes[facilityEdge.Corner].Count)
        {
            Vec eye = Eye(facilityEdge.Corner);
            cuts.Offer(new(facilityEdge.Cone.At - eye, 0, facilityEdge.Cone.Right.Left));
            cuts.Offer(new(facilityEdge.Cone.At - eye, 0, facilityEdge.Cone.Left.Left));
            foreach (Plane edge in homes[facilityEdge.Corner].SelectMany(edges => edges))
            {
                cuts.Offer(edge with { Origin = edge.Origin - eye });
            }
        }

        foreach (Plane[] shadow in Body.Shadows[facilityEdge.Corner])
        {
            sides.Clear();
            foreach (Plane side in shadow)
            {
                sides.Add(Mirrored(side, facilityEdge.Cone.At));
            }

            if (Holds(cuts))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Whether a barrier reaches into a bay of the facility and closes the way across it.</summary>
    public bool ClosesChord(int first, int second, CutChooser? cuts = null)
    {
        Vec a = Eye(first), b = Eye(second);
        foreach (int triangle in triangles.Find(swept, near))
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                Vec p = space.Mesh.Start(edge), q = space.Mesh.End(edge);
                if (space.Across[edge] < 0 && space.IsFree(triangle) && swept.Meets(Box.Of(p, q)) && Convex.Hull([p - a, p - b, q - a, q - b]) is { Length: 4 } crossing)
                {
                    sides.Clear();
                    sides.AddRange(Convex.Sides(crossing));
                    if (Holds(cuts))
                    {
                        return true;
                    }
                }
            }
        }

        return false;
    }

    /// <summary>A function of a fixed point's place in the facility's own coordinates, as a function of the site.</summary>
    private static Plane Mirrored(in Plane side, Vec point) => new(point - side.Origin, side.Value, -side.Slope);

    private Vec Eye(int corner) => Body.Corners[corner] + (inset * Body.Inwards[corner]);

    /// <summary>Whether the patch lies in the convex set that the gathered sides bound, and not just on its edge.</summary>
    private bool Holds(CutChooser? cuts)
    {
        bool holds = true;
        foreach (ref readonly Plane side in CollectionsMarshal.AsSpan(sides))
        {
            var (least, most) = side.Over(sites);
            if (most <= slack)
            {
                return false;
            }

            holds &= least >= -slack;
        }

        for (int k = 0; k < sides.Count && cuts is not null; k++)
        {
            cuts.Offer(sides[k]);
        }

        return holds;
    }

    private void GatherSpurs(int corner)
    {
        Vec eye = Eye(corner);
        Vec[] range = Array.ConvertAll(sites, site => site + eye);
        homes[corner] = [];
        spurOf.Clear();
        foreach (int triangle in triangles.Find(Box.Of(range).Grown(slack), near))
        {
            Plane[] edges = Convex.Sides(space.Mesh.Triangle(triangle));
            Vec[] part = visibilities[triangle] is null ? [] : Convex.Clip(range, edges, slack);
            if (part.Length < (inset > 0 ? 1 : 3))
            {
                continue;
            }

            homes[corner].Add(edges);
            foreach (ref readonly VisibilityCone cone in visibilities[triangle]!.Cones.AsSpan())
            {
                (double leastRight, double mostRight) = new Plane(cone.At, 0, cone.Right.Left).Over(part);
                (double leastLeft, double mostLeft) = new Plane(cone.At, 0, cone.Left.Right).Over(part);
                bool whole = Math.Min(leastRight, leastLeft) >= -slack;
                if ((leastRight >= -slack || mostRight > slack / 4) && (leastLeft >= -slack || mostLeft > slack / 4))
                {
                    if (spurOf.TryAdd(cone.Source, Edges.Count))
                    {
                        Edges.Add(new(corner, cone, 0));
                    }

                    ref FacilityEdge facilityEdge = ref CollectionsMarshal.AsSpan(Edges)[spurOf[cone.Source]];
                    (facilityEdge.Cone, facilityEdge.Whole) = whole ? (facilityEdge.Cone, facilityEdge.Whole + 1) : (cone, facilityEdge.Whole);
                }
            }
        }
    }
}
