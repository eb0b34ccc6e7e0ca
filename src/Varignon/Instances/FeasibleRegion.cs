using Varignon.Mesh;
using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Instances;

/// <summary>Where a site may stand: where all demand reaches it, in allowed regions, outside forbidden ones.</summary>
/// <remarks>All three are closed sets, so what they share may be just an edge or a vertex of the mesh.</remarks>
internal sealed class FeasibleRegion
{
    private readonly FreeSpace space;
    private readonly Triangulation mesh;
    private readonly bool[] served;
    private readonly Disc[] forbidden, within;
    private readonly BoxTree? forbiddenTree, withinTree;

    /// <summary>The enclosure, if that is one circle.</summary>
    private readonly DiscConstraint[] roundEnclosure;
    private readonly bool unrestricted;
    private ILookup<int, int>? triangles;

    public FeasibleRegion(FreeSpace space, bool[] served)
    {
        (this.space, mesh, this.served) = (space, space.Mesh, served);
        MapShapes map = space.Shapes;

        // Where a polygon stands in for a round barrier, the site still stays out of the circle.
        Disc[] roundBarriers = space.Circles.IsExact ? [] : space.Circles.Discs;
        forbidden = [.. PslgBuilder.Discs(map.Forbidden, space.Frame), .. roundBarriers];
        within = PslgBuilder.Discs(map.Within, space.Frame);
        (forbiddenTree, withinTree) = (TreeOf(forbidden), TreeOf(within));
        roundEnclosure = map.Enclosure is { Parts.Count: 0, Circles.Count: 1 }
            ? [new(PslgBuilder.Discs(map.Enclosure, space.Frame)[0], DiscConstraintKind.Within)]
            : [];
        unrestricted = !map.Forbidden.IsGiven && !map.Within.IsGiven && !map.HasCircles;
    }

    /// <summary>The limits alone, whatever region the demand is in.</summary>
    public static FeasibleRegion Anywhere(FreeSpace space) =>
        new(space, [.. Enumerable.Repeat(true, space.RegionCount)]);

    public bool AllowsSiteIn(int region) => unrestricted || FindSite(region) is not null;

    public bool Serves(int region) => region >= 0 && served[region];

    public bool IsServed(int triangle) => Serves(space.Region[triangle]);

    /// <summary>Whether a triangle may hold an allowed site.</summary>
    public bool IsOpen(int triangle) => IsServed(triangle) && (unrestricted || Patches(triangle).Count > 0);

    /// <summary>Part of a triangle, with no limits but the round barriers that bulge into it.</summary>
    public Patch Unconstrained(int triangle, Vec[] part, Vec? anchor = null) =>
        new(part, Bulges(triangle), space.Frame, anchor);

    /// <summary>Patches that cover the allowed sites of a served triangle, or of a convex part of it.</summary>
    public List<Patch> Patches(int triangle, Vec[]? part = null)
    {
        List<Patch> patches = [];
        Box box = mesh.Extent(triangle).Grown(space.Frame.Snap);
        List<DiscConstraint> forbiddenDiscs = Near(forbiddenTree, forbidden, box, DiscConstraintKind.Forbidden);
        DiscConstraint[] constraints = [.. Bulges(triangle), .. roundEnclosure, .. forbiddenDiscs];
        Add(Shapes(triangle, space.IsWithin), constraints);
        BoxTree? allowedDiscs = space.IsWithin(triangle) ? null : withinTree;
        foreach (DiscConstraint disc in Near(allowedDiscs, within, box, DiscConstraintKind.Within))
        {
            Add(Shapes(triangle, _ => true), [disc, .. constraints]);
        }

        return patches;

        void Add(List<Vec[]> shapes, DiscConstraint[] all)
        {
            foreach (Vec[] shape in shapes)
            {
                Vec[] own = part is null ? shape
                    : shape.Length == 3 ? part
                    : Convex.Clip(shape, Convex.Sides(part), Patch.RoundingAt(box, space.Frame));
                if (own.Length > 0 && Trimmed(own, all) is { } patch)
                {
                    patches.Add(patch);
                }
            }
        }
    }

    /// <summary>Whether a place is allowed, or within <paramref name="slack"/> of being so.</summary>
    public bool Allows(LocatedPoint place, double slack)
    {
        bool IsOn(Patch patch) => Convex.Nearest(patch.Corners, place.At).DistanceTo(place.At) <= slack
            && DiscConstraint.AllAllow(patch.Constraints, place.At, slack);
        bool Holds(int triangle) => IsServed(triangle) && Patches(triangle).Exists(IsOn);
        return IsServed(place.Triangle)
            && (unrestricted || space.Locator.Near(place.At, place.Triangle, slack).Exists(Holds));
    }

    /// <summary>Some allowed place in a served region; null if it has none.</summary>
    public LocatedPoint? FindSite(int region)
    {
        triangles ??= Enumerable.Range(0, mesh.Count).ToLookup(triangle => space.Region[triangle]);
        foreach (int triangle in triangles[region])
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

    /// <summary>Several circles may cover a patch together. Halving shows that: each trims each part.</summary>
    private Vec? FindSite(Patch whole)
    {
        for (Queue<Patch> open = new([whole]); open.TryDequeue(out Patch? patch);)
        {
            Vec[] trials = [patch.Anchor, .. patch.Corners, .. DiscConstraint.Nearby(patch, patch.Anchor)];
            foreach (Vec at in trials.Where(patch.Allows))
            {
                return at;
            }

            Vec size = patch.Extent.Diagonal;
            Plane cut = new(patch.Extent.Center, 0, size.X >= size.Y ? new(1, 0) : new(0, 1));
            bool canBeCut = size.Size > Tolerances.SmallestNodeInRoundings * patch.Rounding;
            foreach (Plane side in canBeCut ? (Plane[])[cut, -cut] : [])
            {
                if (Trimmed(Convex.Clip(patch.Corners, side, patch.Rounding), patch.Constraints) is { } half)
                {
                    open.Enqueue(half);
                }
            }
        }

        return null;
    }

    /// <summary>What the circles leave of a convex shape; null if nothing.</summary>
    private Patch? Trimmed(Vec[] shape, DiscConstraint[] constraints)
    {
        var (left, touching) = DiscConstraint.Trim(shape, constraints, space.Frame.Snap);
        return left.Length > 0 ? new(left, touching, space.Frame) : null;
    }

    private static BoxTree? TreeOf(Disc[] discs) =>
        discs.Length == 0 ? null : new([.. discs.Select(d => d.Extent)]);

    private static List<DiscConstraint> Near(BoxTree? tree, Disc[] discs, Box box, DiscConstraintKind kind) =>
        tree is null ? [] : tree.Find(box, []).ConvertAll(k => new DiscConstraint(discs[k], kind));

    private DiscConstraint[] Bulges(int triangle) => space.Circles.ArcsIn(triangle) is { Length: > 0 } arcs
        ? [.. arcs.Select(arc => new DiscConstraint(space.Circles.Arcs[arc].Disc, DiscConstraintKind.Barrier))
            .Distinct()]
        : [];

    /// <summary>
    /// The triangle if it is allowed. Otherwise its allowed edges and corners that no allowed triangle beside it has.
    /// </summary>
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
            int other = mesh.Twin[edge] < 0 ? triangle : mesh.Twin[edge] / 3;
            bool isInside = isWithin(triangle) || isWithin(other);
            bool isForbidden = space.IsForbidden(triangle) && space.IsForbidden(other);
            bool isOthers = space.Across[edge] >= 0 && (IsAllowed(other) || other < triangle);
            if (isInside && !isForbidden && !isOthers)
            {
                shapes.Add([mesh.Start(edge), mesh.End(edge)]);
            }

            int wedge = space.WedgeOf[edge];
            if (space.Wedges[wedge].Edge == edge
                && mesh.Around(mesh.Corner[edge], around).Exists(e => isWithin(e / 3))
                && around.Exists(e => !space.IsForbidden(e / 3))
                && !around.Exists(e => space.WedgeOf[e] == wedge && IsAllowed(e / 3)))
            {
                shapes.Add([mesh.Start(edge)]);
            }
        }

        return shapes;
    }
}
