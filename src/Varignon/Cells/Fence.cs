using Varignon.Space;

namespace Varignon.Cells;

internal enum FenceKind
{
    /// <summary>Neither sites nor travel inside.</summary>
    Barrier,

    /// <summary>No sites inside.</summary>
    Forbidden,

    /// <summary>No sites outside.</summary>
    Within,
}

/// <summary>A circle that limits the sites in a cell. Straight limits need none: they are the cell's own edges.</summary>
internal readonly record struct Fence(Disc Disc, FenceKind Kind)
{
    public bool Allows(Vec p, double slack) => Kind == FenceKind.Within ? Disc.Depth(p) >= -slack : Disc.Depth(p) <= slack;

    public static bool AllAllow(Fence[] fences, Vec p, double slack)
    {
        foreach (Fence fence in fences)
        {
            if (!fence.Allows(p, slack))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Shrinks a shape towards the hull of its allowed part, and drops the fences that no longer touch it.</summary>
    /// <remarks>What is left beyond a circle is as thin as the square of the shape's size, so bounds keep their order.</remarks>
    public static (Vec[] Shape, Fence[] Fences) Trim(Vec[] shape, Fence[] fences, double slack)
    {
        if (fences.Length == 0)
        {
            return (shape, fences);
        }

        List<Fence> touching = [];
        foreach (Fence fence in fences)
        {
            double deepest = fence.Disc.Depth(Convex.Nearest(shape, fence.Disc.Center));
            if (fence.Kind == FenceKind.Within ? Array.TrueForAll(shape, p => fence.Allows(p, slack)) : deepest <= slack)
            {
                continue;
            }

            touching.Add(fence);
            Vec rim = fence.Disc.Nearest(Convex.Middle(shape));
            shape = fence.Kind != FenceKind.Within ? fence.Outside(shape, slack) : deepest < -slack ? [] : Convex.Clip(shape, new Plane(rim, 0, (fence.Disc.Center - rim).Unit), slack);
            if (shape.Length == 0)
            {
                break;
            }
        }

        return (shape, [.. touching]);
    }

    /// <summary>The hull of a shape's allowed corners and of the allowed points where its edges cross the circles.</summary>
    public static Vec[] Inscribe(Vec[] shape, Fence[] fences, double slack)
    {
        if (Array.TrueForAll(shape, p => AllAllow(fences, p, slack)))
        {
            return shape;
        }

        List<Vec> corners = [.. shape];
        foreach (Fence fence in fences)
        {
            for (int k = 0; k < shape.Length; k++)
            {
                fence.Disc.Meet(shape[k], shape[(k + 1) % shape.Length], slack / 2, corners);
            }
        }

        return Convex.Hull(corners.Where(p => AllAllow(fences, p, slack)));
    }

    /// <summary>Allowed sites near one that a fence rules out: straight onto each circle, and where the patch's edges cross it.</summary>
    public static List<Vec> Nearby(Patch patch, Vec wanted)
    {
        List<Vec> sites = [];
        foreach (Fence fence in patch.Fences)
        {
            sites.Add(Convex.Nearest(patch.Corners, fence.Disc.Nearest(wanted)));
            for (int k = 0; k < patch.Corners.Length; k++)
            {
                fence.Disc.Meet(patch.Corners[k], patch.Corners[(k + 1) % patch.Corners.Length], patch.Slack / 2, sites);
            }
        }

        return [.. sites.Where(patch.Allows).OrderBy(wanted.DistanceTo).Take(2)];
    }

    /// <summary>The shape's corners outside the circle, and the points where its edges cross it, in order.</summary>
    public List<Vec> Rim(Vec[] shape, double slack)
    {
        List<Vec> rim = [];
        for (int k = 0; k < shape.Length; k++)
        {
            if (Disc.Depth(shape[k]) <= slack)
            {
                rim.Add(shape[k]);
            }

            if (shape.Length > 2 || k + 1 < shape.Length)
            {
                Disc.Meet(shape[k], shape[(k + 1) % shape.Length], 0, rim);
            }
        }

        return rim;
    }

    private Vec[] Outside(Vec[] shape, double slack)
    {
        Disc disc = Disc;
        if (!Array.Exists(shape, p => disc.Depth(p) > slack))
        {
            return shape;
        }

        List<Vec> distinct = [];
        foreach (Vec p in Rim(shape, slack))
        {
            if (!distinct.Exists(q => q.DistanceTo(p) <= slack))
            {
                distinct.Add(p);
            }
        }

        return Convex.Hull(distinct);
    }
}
