using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>Chooses where to cut a patch, among the lines on which something bends in it.</summary>
internal sealed class CutChooser
{
    /// <summary>Among more lines than this, cutting along one gains little.</summary>
    private const int FewLines = 12;

    private Patch patch = null!;
    private Plane best;
    private double depth;
    private int lines;

    public void Begin(Patch next) => (patch, depth, lines) = (next, 0, 0);

    /// <summary>
    /// Considers the zero line of a function that measures distance, and tells whether it cuts the patch.
    /// </summary>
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

    /// <summary>
    /// Considers the two lines on which a polyhedral gauge, measured from a root, leaves the facet that it has at the
    /// anchor.
    /// </summary>
    public bool OfferBends(Vec root, Gauge gauge)
    {
        int facet = gauge.FacetOf(patch.Anchor - root);
        Vec first = gauge.Corners[facet], second = gauge.Corners[(facet + 1) % gauge.Corners.Length];
        return Offer(Plane.LeftOf(root, first)) | Offer(Plane.LeftOf(root, second));
    }

    /// <summary>The most central line, or a halving.</summary>
    /// <remarks>Lines make the pieces simple in the end; halving keeps them compact meanwhile.</remarks>
    /// <param name="finite">Whether lines alone are sure to finish the job.</param>
    /// <param name="generation">How often the triangle has been cut to give this patch.</param>
    public Plane Choose(bool finite, int generation)
    {
        bool central = depth > patch.Extent.Diagonal.Size / 4;
        bool few = lines <= FewLines, evenGeneration = generation % 2 == 0;
        bool worthTrying = finite ? few || evenGeneration : few && evenGeneration;
        return lines > 0 && (central || worthTrying) ? best : Halving(patch);
    }

    /// <summary>The line that halves the longer side of a patch's box.</summary>
    public static Plane Halving(Patch patch)
    {
        Vec size = patch.Extent.Diagonal;
        return new(patch.Extent.Center, 0, size.X >= size.Y ? new(1, 0) : new(0, 1));
    }
}
