using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>A convex piece of one free triangle, with what is needed to measure on it.</summary>
internal sealed class Patch
{
    public Patch(Vec[] corners, DiscConstraint[] constraints, Frame frame)
    {
        (Corners, Constraints, Slack, Anchor) = (corners, constraints, frame.Snap, Convex.Middle(corners));
        Extent = Box.Of(corners);
        Rounding = RoundingAt(Extent, frame);
        IsAnchorFree = IsFree(Anchor);
        for (int k = 0; k < corners.Length && !IsAnchorFree; k++)
        {
            (Anchor, IsAnchorFree) = IsFree(corners[k]) ? (corners[k], true) : (Anchor, false);
        }

        Detour = Array.Exists(constraints, f => f.Kind == DiscConstraintKind.Barrier) ? CircleBarriers.ArcDetour : 1;
    }

    public Vec[] Corners { get; }

    public DiscConstraint[] Constraints { get; }

    public Box Extent { get; }

    /// <summary>Where tangent planes touch: the middle, unless a round barrier covers it.</summary>
    public Vec Anchor { get; }

    public bool IsAnchorFree { get; }

    /// <summary>The most by which a way between two of its free points exceeds the straight one, as a factor.</summary>
    public double Detour { get; }

    /// <summary>The rounding of its corners. A line that comes no further in than this does not cut it.</summary>
    public double Rounding { get; }

    /// <summary>A point this close to a circle is on it.</summary>
    public double Slack { get; }

    public static double RoundingAt(in Box box, Frame frame) => Frame.Rounding * (frame.Radius + box.Center.Size + (box.Diagonal.Size / 2));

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

/// <summary>Chooses where to cut a patch, among the lines on which something bends in it.</summary>
internal sealed class CutChooser
{
    private Patch patch = null!;
    private Plane best;
    private double depth;
    private int lines;

    public void Begin(Patch next) => (patch, depth, lines) = (next, 0, 0);

    /// <summary>Considers the zero line of a function that measures distance, and tells whether it cuts the patch.</summary>
    public bool Offer(in Plane line)
    {
        var (least, most) = line.Over(patch.Corners);
        double shorter = Math.Min(-least, most);
        if (!(shorter > patch.Rounding))
        {
            return false;
        }

        lines++;
        if (shorter > depth)
        {
            (best, depth) = (line, shorter);
        }

        return true;
    }

    /// <summary>Considers the two lines on which a polyhedral gauge, measured from a root, leaves the facet that it has at the anchor.</summary>
    public bool OfferBends(Vec root, Gauge gauge)
    {
        int facet = gauge.FacetOf(patch.Anchor - root);
        return Offer(Plane.LeftOf(root, gauge.Corners[facet])) | Offer(Plane.LeftOf(root, gauge.Corners[(facet + 1) % gauge.Corners.Length]));
    }

    /// <summary>The most central line, or a halving. Lines make the pieces simple in the end; halving keeps them compact meanwhile.</summary>
    /// <param name="finite">Whether lines alone are sure to finish the job.</param>
    /// <param name="generation">How often the triangle has been cut to give this patch.</param>
    public Plane Choose(bool finite, int generation)
    {
        Vec size = patch.Extent.Diagonal;
        bool few = lines <= 12, turn = generation % 2 == 0;
        return lines > 0 && (depth > size.Size / 4 || (finite ? few || turn : few && turn))
            ? best
            : new(patch.Extent.Center, 0, size.X >= size.Y ? new(1, 0) : new(0, 1));
    }
}
