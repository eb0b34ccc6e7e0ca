using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Mesh;

/// <summary>The round barriers, and where they bulge out of their inscribed polygons into free triangles.</summary>
/// <remarks>
/// A bulge is sealed by its chord, and nothing crosses its arc. So it changes no connection,
/// and a straight line through it can be replaced by a piece of the arc.
/// </remarks>
internal sealed class CircleBarriers
{
    /// <summary>The most by which a bulge lengthens a straight path, as a factor.</summary>
    /// <remarks>An arc is an eighth of a circle and a little; an eighth is (π/8) / sin(π/8) = 1.0262 chords.</remarks>
    public const double ArcDetour = 1.03;

    private readonly FreeSpace space;
    private readonly BoxTree? tree;
    private readonly int[]?[] arcsIn, arcsEndingIn;
    private readonly TriangleCircles?[] circlesAt;

    public CircleBarriers(FreeSpace space, List<(Disc Disc, Vec[] Ring)> rings, bool exact)
    {
        this.space = space;
        IsExact = exact && rings.Count > 0;
        arcsIn = new int[]?[IsExact ? space.Mesh.Count : 0];
        arcsEndingIn = new int[]?[IsExact ? space.Wedges.Length : 0];
        circlesAt = new TriangleCircles?[arcsIn.Length];
        if (rings.Count == 0)
        {
            return;
        }

        Discs = [.. rings.Select(r => r.Disc)];
        tree = new([.. Discs.Select(d => d.Extent)]);
        foreach (var (disc, ring) in exact ? rings : [])
        {
            for (int k = 0; k < ring.Length; k++)
            {
                AddIfFree(disc, ring[k], ring[(k + 1) % ring.Length]);
            }
        }
    }

    /// <summary>Whether travel follows the arcs. Otherwise the polygons stand in for them.</summary>
    public bool IsExact { get; }

    public Disc[] Discs { get; } = [];

    public List<Arc> Arcs { get; } = [];

    /// <summary>The arcs that bulge into a triangle.</summary>
    public int[] ArcsIn(int triangle) => IsExact ? arcsIn[triangle] ?? [] : [];

    /// <summary>The exact circles at a triangle. Threads that ask at once get equal answers.</summary>
    public TriangleCircles At(int triangle) =>
        circlesAt[triangle] ??= TriangleCircles.Of(space, triangle, arcsEndingIn);

    /// <summary>The discs whose boxes meet the given one.</summary>
    public List<Disc> Near(in Box box) => tree is null ? [] : tree.Find(box, []).ConvertAll(k => Discs[k]);

    /// <summary>The disc that a point is deepest in, if that is by more than <paramref name="slack"/>.</summary>
    public Disc? Covering(Vec p, double slack)
    {
        Disc? deepest = null;
        if (tree is not null && tree.Meets(Box.Of(p)))
        {
            foreach (Disc disc in Near(Box.Of(p)))
            {
                double depth = disc.Depth(p);
                if (depth > slack)
                {
                    deepest = disc;
                    slack = depth;
                }
            }
        }

        return deepest;
    }

    private void AddIfFree(Disc disc, Vec from, Vec to)
    {
        Vec radial = from - disc.Center;
        double start = radial.Angle;
        double extent = Math.Atan2(radial.Cross(to - from), radial.Dot(to - disc.Center));
        double snap = space.Frame.Snap;
        Vec middle = disc.At(start + (extent / 2)), outwards = (to - from).Unit.Right;
        int home = space.Locator.Find(middle);
        if (!space.IsFree(home) || Covering(middle, snap) is not null)
        {
            return;
        }

        List<int> triangles = [home];
        for (int k = 0; k < triangles.Count; k++)
        {
            for (int edge = 3 * triangles[k]; edge < (3 * triangles[k]) + 3; edge++)
            {
                Vec deepest = disc.Center.NearestOn(space.Mesh.Start(edge), space.Mesh.End(edge));
                double toEnd = Math.Min(deepest.DistanceTo(from), deepest.DistanceTo(to));
                bool atEnd = toEnd <= Tolerances.ArcEndInSnaps * snap;
                bool meetsBulge = disc.Depth(deepest) > -snap && !atEnd && outwards.Dot(deepest - from) > -snap;
                if (space.Across[edge] >= 0 && meetsBulge && !triangles.Contains(space.Across[edge] / 3))
                {
                    triangles.Add(space.Across[edge] / 3);
                }
            }
        }

        // The arc leaves each end along the tangent.
        // A direction just inside it tells the arc's side of whatever touches there.
        double inwards = Tolerances.InsideArcEnd * extent;
        int startWedge = WedgeAt(from, Vec.Polar(start + inwards).Left, triangles);
        int endWedge = WedgeAt(to, Vec.Polar(start + extent - inwards).Right, triangles);
        Arcs.Add(new(disc, start, extent, startWedge, endWedge, [.. triangles]));
        arcsEndingIn[startWedge] = [.. arcsEndingIn[startWedge] ?? [], Arcs.Count - 1];
        arcsEndingIn[endWedge] = [.. arcsEndingIn[endWedge] ?? [], Arcs.Count - 1];
        foreach (int triangle in triangles)
        {
            arcsIn[triangle] = [.. ArcsIn(triangle), Arcs.Count - 1];
        }
    }

    /// <summary>The wedge at an arc's end into which a direction points.</summary>
    private int WedgeAt(Vec end, Vec direction, List<int> triangles)
    {
        Triangulation mesh = space.Mesh;
        Vec vertex = mesh.Start(3 * triangles[0]);
        foreach (int triangle in triangles)
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                vertex = mesh.Start(edge).DistanceTo(end) < vertex.DistanceTo(end) ? mesh.Start(edge) : vertex;
            }
        }

        double Clearance(int edge) => Math.Min(
            (mesh.End(edge) - vertex).Unit.Cross(direction),
            direction.Cross((mesh.Start(Previous(edge)) - vertex).Unit));

        int best = -1;
        foreach (int triangle in triangles)
        {
            for (int edge = 3 * triangle; edge < (3 * triangle) + 3; edge++)
            {
                best = mesh.Start(edge) == vertex && (best < 0 || Clearance(edge) > Clearance(best)) ? edge : best;
            }
        }

        return space.WedgeOf[best];
    }
}
