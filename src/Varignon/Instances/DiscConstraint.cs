using Varignon.Numerics;

namespace Varignon.Instances;

internal enum DiscConstraintKind
{
    /// <summary>Neither sites nor travel inside.</summary>
    Barrier,

    /// <summary>No sites inside.</summary>
    Forbidden,

    /// <summary>No sites outside.</summary>
    Within,
}

/// <summary>A circle that limits the sites in a cell. Straight limits are the cell's own edges.</summary>
internal readonly record struct DiscConstraint(Disc Disc, DiscConstraintKind Kind)
{
    public bool Allows(Vec p, double slack) =>
        Kind == DiscConstraintKind.Within ? Disc.Depth(p) >= -slack : Disc.Depth(p) <= slack;

    public static bool AllAllow(DiscConstraint[] constraints, Vec p, double slack)
    {
        foreach (DiscConstraint constraint in constraints)
        {
            if (!constraint.Allows(p, slack))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Shrinks a shape towards the hull of its allowed part, and drops the circles that miss it.</summary>
    /// <remarks>What is left beyond a circle is as thin as the square of the shape's size, as bounds need.</remarks>
    public static (Vec[] Shape, DiscConstraint[] Touching) Trim(
        Vec[] shape, DiscConstraint[] constraints, double slack)
    {
        if (constraints.Length == 0)
        {
            return (shape, constraints);
        }

        List<DiscConstraint> touching = [];
        foreach (DiscConstraint constraint in constraints)
        {
            bool keepsIn = constraint.Kind == DiscConstraintKind.Within;
            double deepest = constraint.Disc.Depth(Convex.Nearest(shape, constraint.Disc.Center));
            if (keepsIn ? Array.TrueForAll(shape, p => constraint.Allows(p, slack)) : deepest <= slack)
            {
                continue;
            }

            touching.Add(constraint);
            shape = !keepsIn ? constraint.Outside(shape, slack)
                : deepest < -slack ? []
                : constraint.BehindTangent(shape, slack);
            if (shape.Length == 0)
            {
                break;
            }
        }

        return (shape, [.. touching]);
    }

    /// <summary>The hull of a shape's allowed corners and allowed crossings with the circles.</summary>
    public static Vec[] Inscribe(Vec[] shape, DiscConstraint[] constraints, double slack)
    {
        if (Array.TrueForAll(shape, p => AllAllow(constraints, p, slack)))
        {
            return shape;
        }

        List<Vec> corners = [.. shape];
        foreach (DiscConstraint constraint in constraints)
        {
            for (int k = 0; k < shape.Length; k++)
            {
                constraint.Disc.Meet(shape[k], shape[(k + 1) % shape.Length], slack / 2, corners);
            }
        }

        return Convex.Hull(corners.Where(p => AllAllow(constraints, p, slack)));
    }

    /// <summary>Allowed sites near one that is not: straight onto each circle, and where edges cross it.</summary>
    public static List<Vec> Nearby(Patch patch, Vec wanted)
    {
        List<Vec> sites = [];
        foreach (DiscConstraint constraint in patch.Constraints)
        {
            sites.Add(Convex.Nearest(patch.Corners, constraint.Disc.Nearest(wanted)));
            for (int k = 0; k < patch.Corners.Length; k++)
            {
                Vec next = patch.Corners[(k + 1) % patch.Corners.Length];
                constraint.Disc.Meet(patch.Corners[k], next, patch.Slack / 2, sites);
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

    /// <summary>The part of a shape on the circle's side of the tangent that is nearest to its middle.</summary>
    private Vec[] BehindTangent(Vec[] shape, double slack)
    {
        Vec rim = Disc.Nearest(Convex.Middle(shape));
        return Convex.Clip(shape, new Plane(rim, 0, (Disc.Center - rim).Unit), slack);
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
