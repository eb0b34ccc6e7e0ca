using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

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
