using Varignon.Numerics;
using static Varignon.Mesh.Triangulation;

namespace Varignon.Mesh;

/// <summary>The round barriers, and where they bulge out of their inscribed polygons into triangles that the mesh takes to be free.</summary>
/// <remarks>
/// A bulge is sealed by its chord, and nothing crosses its arc. So it changes no connection, and a straight line through it
/// can be replaced by a piece of the arc.
/// </remarks>
internal sealed class CircleBarriers
{
    /// <summary>The most by which a bulge lengthens a straight way: an eighth of a circle, and a little, over its chord.</summary>
    public const double ArcDetour = 1.03;

    private readonly FreeSpace space;
    private readonly BoxTree? tree;
    private readonly int[]?[] arcsIn;

    public CircleBarriers(FreeSpace space, List<(Disc Disc, Vec[] Ring)> rings, bool exact)
    {
        this.space = space;
        IsExact = exact && rings.Count > 0;
        arcsIn = new int[]?[IsExact ? space.Mesh.Count : 0];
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
                (deepest, slack) = disc.Depth(p) > slack ? (disc, disc.Depth(p)) : (deepest, slack);
            }
        }

        return deepest;
    }

    private void AddIfFree(Disc disc, Vec from, Vec to)
    {
        double start = (from - disc.Center).Angle, sweep = Math.Atan2((from - disc.Center).Cross(to - from), (from - disc.Center).Dot(to - disc.Center));
        double snap = space.Frame.Snap;
        Vec middle = disc.At(start + (sweep / 2)), outwards = (to - from).Unit.Right;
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
                bool atEnd = Math.Min(deepest.DistanceTo(from), deepest.DistanceTo(to)) <= 8 * snap;
                if (space.Across[edge] >= 0 && disc.Depth(deepest) > -snap && !atEnd && outwards.Dot(deepest - from) > -snap && !triangles.Contains(space.Across[edge] / 3))
                {
                    triangles.Add(space.Across[edge] / 3);
                }
            }
        }

        // The arc leaves each end along the tangent; a direction just inside it tells the arc's side of whatever touches there.
        double inwards = 1e-3 * sweep;
        Arcs.Add(new(disc, start, sweep, WedgeAt(from, Vec.Polar(start + inwards).Left, triangles), WedgeAt(to, Vec.Polar(start + sweep - inwards).Right, triangles), [.. triangles]));
        foreach (int triangle in triangles)
        {
            arcsIn[triangle] = [.. ArcsIn(triangle), Arcs.Count - 1];
        }
    }

    private int WedgeAt(Vec end, Vec direction, List<int> triangles)
    {
        Triangulation mesh = space.Mesh;
        int[] corners = [.. triangles.SelectMany(t => Enumerable.Range(3 * t, 3))];
        Vec vertex = mesh.Start(corners.MinBy(edge => mesh.Start(edge).DistanceTo(end)));
        return space.WedgeOf[corners.Where(edge => mesh.Start(edge) == vertex).MaxBy(edge =>
            Math.Min((mesh.End(edge) - vertex).Unit.Cross(direction), direction.Cross((mesh.Start(Previous(edge)) - vertex).Unit)))];
    }
}
