using Varignon.Numerics;

namespace Varignon.Mesh;

/// <summary>The boundary of the free space, for finding the nearest free point.</summary>
internal sealed class BoundaryIndex
{
    /// <summary>Along no axis and no line of a small grid.</summary>
    private static readonly Vec TieDirection = Vec.Polar(4.1);
    private readonly FreeSpace space;

    /// <summary>Half-edges, and the complements of arcs' numbers.</summary>
    private readonly List<int> pieces = [];
    private readonly BoxTree tree;

    /// <summary>Gathers the boundary of the regions that <paramref name="wanted"/> accepts.</summary>
    public BoundaryIndex(FreeSpace space, Func<int, bool> wanted)
    {
        this.space = space;
        List<Box> boxes = [];
        for (int edge = 0; edge < space.Across.Length; edge++)
        {
            bool isBoundary = space.Across[edge] < 0 && space.IsFree(edge / 3) && space.Mesh.Twin[edge] >= 0;
            if (isBoundary && wanted(space.Region[edge / 3]))
            {
                Vec a = space.Mesh.Start(edge), b = space.Mesh.End(edge);
                if (!space.Circles.IsExact || space.Circles.Covering(a.Towards(b, 0.5), space.Frame.Snap) is null)
                {
                    pieces.Add(edge);
                    boxes.Add(Box.Of(a, b));
                }
            }
        }

        for (int k = 0; k < space.Circles.Arcs.Count; k++)
        {
            Arc arc = space.Circles.Arcs[k];
            if (wanted(space.Region[arc.Triangles[0]]))
            {
                pieces.Add(~k);
                double sagitta = arc.Disc.Radius * (1 - Math.Cos(arc.Extent / 2));
                boxes.Add(Box.Of(arc.At(0), arc.At(arc.Extent)).Grown(sagitta));
            }
        }

        tree = new([.. boxes]);
    }

    /// <summary>The nearest point, and its region; null if there is no boundary.</summary>
    /// <remarks>Ties go to the point that a small fixed step brings nearest, so that the mesh has no say.</remarks>
    public (Vec At, int Region)? Nearest(Vec p)
    {
        if (NearestPiece(p) is not { } piece)
        {
            return null;
        }

        Vec at = NearestOn(piece, p);
        double leastStep = Tolerances.TieStepInSnaps * space.Frame.Snap;
        double step = (Tolerances.NearestBoundaryTie * p.DistanceTo(at)) + leastStep;
        int other = NearestPiece(p + (step * TieDirection))!.Value;
        Vec rival = NearestOn(other, p);

        // A rival within a few steps is the same point, found on a neighbouring piece.
        if (rival.DistanceTo(at) > 8 * step)
        {
            piece = other;
            at = rival;
        }

        return (at, space.Region[piece >= 0 ? piece / 3 : space.Circles.Arcs[~piece].Triangles[0]]);
    }

    private int? NearestPiece(Vec p)
    {
        int found = tree.Nearest(p, k => p.DistanceTo(NearestOn(pieces[k], p)));
        return found >= 0 ? pieces[found] : null;
    }

    private Vec NearestOn(int piece, Vec p) => piece >= 0
        ? p.NearestOn(space.Mesh.Start(piece), space.Mesh.End(piece))
        : space.Circles.Arcs[~piece].Nearest(p);
}
