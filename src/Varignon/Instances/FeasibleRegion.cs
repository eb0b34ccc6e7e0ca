using Varignon.Mesh;
using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Instances;

/// <summary>Where a site may stand: in a region that all demand reaches, within the allowed regions, outside the forbidden ones.</summary>
/// <remarks>All three are closed sets, so what they share may be just an edge or a vertex of the mesh.</remarks>
internal sealed class FeasibleRegion
{
    private readonly FreeSpace space;
    private readonly Triangulation mesh;
    private readonly bool[] served;
    private readonly Disc[] forbidden, within;
    private readonly BoxTree? forbiddenTree, withinTree;
    private readonly DiscConstraint[] hall;
    private readonly bool unrestricted;
    private ILookup<int, int>? triangles;

    public FeasibleRegion(FreeSpace space, bool[] served)
    {
        (this.space, mesh, this.served) = (space, space.Mesh, served);
        MapShapes map = space.Shapes;

        // Where a polygon stands in for a round barrier, the site still stays out of the circle.
        forbidden = [.. PslgBuilder.Discs(map.Forbidden, space.Frame), .. space.Circles.IsExact ? [] : space.Circles.Discs];
        within = PslgBuilder.Discs(map.Within, space.Frame);
        (forbiddenTree, withinTree) = (TreeOf(forbidden), TreeOf(within));
        hall = map.Enclosure is { Parts.Count: 0, Circles.Count: 1 } ? [new(PslgBuilder.Discs(map.Enclosure, space.Frame)[0], DiscConstraintKind.Within)] : [];
        unrestricted = !map.Forbidden.IsGiven && !map.Within.IsGiven && !map.HasCircles;
    }

    /// <summary>The limits alone, whatever region the demand is in.</summary>
    public static FeasibleRegion Anywhere(FreeSpace space) => new(space, [.. Enumerable.Repeat(true, space.RegionCount)]);

    public bool AllowsSiteIn(int region) => unrestricted || FindSite(region) is not null;

    public bool Serves(int region) => region >= 0 && served[region];

    public bool IsServed(int triangle) => Serves(space.Region[triangle]);

    /// <summary>Whether a triangle may hold an allowed site.</summary>
    public bool IsOpen(int triangle) => IsServed(triangle) && (unrestricted || Patches(triangle).Count > 0);

    /// <summary>Part of a triangle, with no limits but the round barriers that bulge into it.</summary>
    public Patch Unconstrained(int triangle, Vec[] part) => new(part, Bulges(triangle), space.Frame);

    /// <summary>Patches that cover the allowed sites of a served triangle, or of a convex part of it.</summary>
    public List<Patch> Patches(int triangle, Vec[]? part = null)
    {
        List<Patch> patches = [];
        Box box = mesh.Extent(triangle).Grown(space.Frame.Snap);
        DiscConstraint[] constraints = [.. Bulges(triangle), .. hall, .. Near(forbiddenTree, forbidden, box, DiscConstraintKind.Forbidden)];
        Add(Shapes(triangle, space.IsWithin), constraints);
        foreach (DiscConstraint disc in space.IsWithin(triangle) ? [] : Near(withinTree, within, box, DiscConstraintKind.Within))
        {
            Add(Shapes(triangle, _ => true), [disc, .. constraints]);
        }

        return patches;

        void Add(List<Vec[]> shapes, DiscConstraint[] all)
        {
            foreach (Vec[] shape in shapes)
            {
                Vec[] own = part is null ? shape : shape.Length == 3 ? part : Convex.Clip(shape, Convex.Sides(part), Patch.RoundingAt(box, space.Frame));
                if (own.Length > 0 && DiscConstraint.Trim(own, all, space.Frame.Snap) is ({ Length: > 0 } trimmed, var touching))
                {
                    patches.Add(new(trimmed, touching, space.Frame));
                }
            }
        }
    }

    /// <summary>Whether a place is allowed, or within <paramref name="slack"/> of being so.</summary>
    public bool Allows(LocatedPoint place, double slack)
    {
        bool Holds(int triangle) => Patches(triangle).Exists(p => Convex.Nearest(p.Corners, place.At).DistanceTo(place.At) <= slack && DiscConstraint.AllAllow(p.Constraints, place.At, slack));
        return IsServed(place.Triangle) && (unrestricted || space.Locator.Near(place.At, place.Triangle, slack).Exists(t => IsServed(t) && Holds(t)));
    }

    /// <summary>Some allowed place in a served region; null if it has none.</summary>
    public LocatedPoint? FindSite(int region)
    {
        foreach (int triangle in (triangles ??= Enumerable.Range(0, mesh.Count).ToLookup(t => space.Region[t]))[region])
        {
            foreach (Patch patch in Patches(triangle))
            {
                if (FindSite(patch) is { } at)
                {
                    return space.Locator.Enter(at, triangle, space.Frame.BoundaryTolerance);
                }
            }
        }

        return null;
    }

    /// <summary>Several circles may cover a patch together. Halving shows that, since each part is trimmed by each of them.</summary>
    private Vec? FindSite(Patch whole)
    {
        for (Queue<Patch> open = new([whole]); open.TryDequeue(out Patch? patch);)
        {
            foreach (Vec at in patch.Corners.Prepend(patch.Anchor).Concat(DiscConstraint.Nearby(patch, patch.Anchor)).Where(patch.Allows))
            {
                return at;
            }

            Vec size = patch.Extent.Diagonal;
            Plane cut = new(patch.Extent.Center, 0, size.X >= size.Y ? new(1, 0) : new(0, 1));
            foreach (Plane side in size.Size > 4 * patch.Rounding ? (Plane[])[cut, -cut] : [])
            {
                if (DiscConstraint.Trim(Convex.Clip(patch.Corners, side, patch.Rounding), patch.Constraints, patch.Slack) is ({ Length: > 0 } half, var constraints))
                {
                    open.Enqueue(new(half, constraints, space.Frame));
                }
            }
        }

        return null;
    }

    private static BoxTree? TreeOf(Disc[] discs) => discs.Length == 0 ? null : new([.. discs.Select(d => d.Extent)]);

    private static List<DiscConstraint> Near(BoxTree? tree, Disc[] discs, Box box, DiscConstraintKind kind) => tree is null ? [] : tree.Find(box, []).ConvertAll(k => new DiscConstraint(discs[k], kind));

    private DiscConstraint[] Bulges(int triangle) =>
        space.Circles.ArcsIn(triangle) is { Length: > 0 } arcs ? [.. arcs.Select(a => new DiscConstraint(space.Circles.Arcs[a].Disc, DiscConstraintKind.Barrier)).Distinct()] : [];

    /// <summary>The triangle if it is allowed; otherwise those of its edges and corners that are allowed and that no allowed triangle on their side has.</summary>
    private List<Vec[]> Shapes(int triangle, Func<int, bool> isWithin)
    {
        bool IsAllowed(int t) => isWithin(t) && !space.IsForbidden(t);
        if (IsAllowed(triangle))
        {
            return [mesh.Triangle(triangle)];
        }

        List<Vec[]> shapes = [];
        List<int> around = [];
        for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
        {
            int other = mesh.Twin[edge] < 0 ? triangle : mesh.Twin[edge] / 3, wedge = space.WedgeOf[edge];
            if ((isWithin(triangle) || isWithin(other)) && !(space.IsForbidden(triangle) && space.IsForbidden(other)) && !(space.Across[edge] >= 0 && (IsAllowed(other) || other < triangle)))
            {
                shapes.Add([mesh.Start(edge), mesh.End(edge)]);
            }

            if (space.Wedges[wedge].Edge == edge && mesh.Around(mesh.Corner[edge], around).Exists(e => isWithin(e / 3)) && around.Exists(e => !space.IsForbidden(e / 3))
                && !around.Exists(e => space.WedgeOf[e] == wedge && IsAllowed(e / 3)))
            {
                shapes.Add([mesh.Start(edge)]);
            }
        }

        return shapes;
    }
}
