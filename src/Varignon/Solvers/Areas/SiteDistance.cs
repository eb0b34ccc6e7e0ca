using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Areas;

/// <summary>What is known of the distance to one site from the places of a patch.</summary>
/// <param name="Site">The site.</param>
/// <param name="Roots">Its column, the number of its remaining roots, and those roots.</param>
/// <param name="Lower">A concave function under the distance, at the corners.</param>
/// <param name="Upper">A convex function over it, at the corners.</param>
/// <param name="Tangent">The plane that stands in for it.</param>
internal sealed record SiteDistance(int Site, int[] Roots, double[] Lower, double[] Upper, Plane Tangent)
{
    /// <summary>What a filter has just found.</summary>
    public static SiteDistance Of(int site, int[] roots, RootDominanceFilter filter, Patch patch)
    {
        Plane tangent = double.IsFinite(filter.AtAnchor)
            ? new(patch.Anchor, filter.AtAnchor, filter.Slope)
            : filter.PlaneOf(0);
        return new(site, roots, [.. filter.Lower], [.. filter.Upper], tangent);
    }

    /// <summary>Whether the other site is nowhere the nearer. Ties go to the earlier site, as for a trip.</summary>
    public bool Dominates(SiteDistance other, double tie)
    {
        double lead = Site < other.Site ? -tie : tie;
        for (int k = 0; k < Upper.Length; k++)
        {
            if (!(Upper[k] + lead <= other.Lower[k]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Whether the plane is within a share of the distance throughout the patch.</summary>
    /// <remarks>Each side of the test is convex, so it holds wherever it holds at the corners.</remarks>
    public bool IsFlat(Vec[] corners, double share, double tie)
    {
        for (int k = 0; k < corners.Length; k++)
        {
            double plane = Tangent.At(corners[k]);
            double error = Math.Max(Upper[k] - plane, plane - Lower[k]);
            if (!(error <= (share * Lower[k]) + tie))
            {
                return false;
            }
        }

        return true;
    }
}
