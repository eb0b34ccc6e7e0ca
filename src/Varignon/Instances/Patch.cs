using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Instances;

/// <summary>A convex piece of one free triangle, with what is needed to measure on it.</summary>
internal sealed class Patch
{
    public Patch(Vec[] corners, DiscConstraint[] constraints, Frame frame, Vec? anchor = null)
    {
        (Corners, Constraints, Slack, Anchor) = (corners, constraints, frame.Snap, anchor ?? Convex.Middle(corners));
        Extent = Box.Of(corners);
        Rounding = RoundingAt(Extent, frame);
        IsAnchorFree = IsFree(Anchor);
        for (int k = 0; k < corners.Length && !IsAnchorFree; k++)
        {
            IsAnchorFree = IsFree(corners[k]);
            Anchor = IsAnchorFree ? corners[k] : Anchor;
        }

        bool meetsBarrier = Array.Exists(constraints, constraint => constraint.Kind == DiscConstraintKind.Barrier);
        Detour = meetsBarrier ? CircleBarriers.ArcDetour : 1;
    }

    public Vec[] Corners { get; }

    public DiscConstraint[] Constraints { get; }

    public Box Extent { get; }

    /// <summary>Where tangent planes touch: the middle or a given point, unless a round barrier covers it.</summary>
    public Vec Anchor { get; }

    public bool IsAnchorFree { get; }

    /// <summary>The most by which a way between two of its free points exceeds the straight one, as a factor.</summary>
    public double Detour { get; }

    /// <summary>The rounding of its corners. A line that comes no further in than this does not cut it.</summary>
    public double Rounding { get; }

    /// <summary>A point this close to a circle is on it.</summary>
    public double Slack { get; }

    public static double RoundingAt(in Box box, Frame frame) =>
        Tolerances.Rounding * (frame.Radius + box.Center.Size + (box.Diagonal.Size / 2));

    public bool Allows(Vec p) => DiscConstraint.AllAllow(Constraints, p, Slack);

    private bool IsFree(Vec p)
    {
        foreach (DiscConstraint constraint in Constraints)
        {
            if (constraint.Kind == DiscConstraintKind.Barrier && !constraint.Allows(p, Slack))
            {
                return false;
            }
        }

        return true;
    }
}
