using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Bounds.Median;

/// <summary>Bounds Euclidean legs of both signs together on a distant patch, where their curvatures cancel.</summary>
/// <remarks>
/// <see cref="MedianEstimator"/> bounds each term apart, and so loses every term's curvature. This loses only the net.
/// A leg has the Hessian of the distance from the point r at which its straight part starts. Let c be any fixed point,
/// and let the patch be at least d from the segment cr. Third derivatives of |y| are under 2 / |y|², so the Hessians
/// of |y − r| and |y − c| differ by at most 2 |r − c| / d². The sum's Hessian is thus the net weight times that of
/// |y − c|, which lies between 0 and 1 / d, plus those differences. The tangent plane less half its most negative
/// value is concave and under the sum.
/// </remarks>
internal sealed class CancellingSum(Patch patch)
{
    private Vec? center;
    private CompensatedSum value, net;
    private Vec slope;
    private double moment, radius;

    /// <summary>Adds a leg.</summary>
    /// <param name="weight">Its weight.</param>
    /// <param name="start">
    /// Its root, of radius 0; or the circle that it leaves, with a negative radius if it goes clockwise.
    /// </param>
    /// <param name="length">Its length to the anchor.</param>
    public void Add(double weight, Disc start, double length)
    {
        Vec to = patch.Anchor - start.Center;
        double offset = (center ??= start.Center).DistanceTo(start.Center) + Math.Abs(start.Radius);
        value.Add(weight * length);
        net.Add(weight);
        slope += weight * CircleTracer.Aim(to, -start.Radius, CircleTracer.TangentLength(to.Length, start.Radius, 0));
        moment += Math.Abs(weight) * offset;
        radius = Math.Max(radius, offset);
    }

    /// <summary>A concave function under the sum, at the corners; null if the patch is among the roots.</summary>
    public double[]? Under()
    {
        double distance = center is { } c ? c.DistanceTo(Convex.Nearest(patch.Corners, c)) - radius : 0;
        if (!(distance > radius) || !patch.IsAnchorFree)
        {
            return null;
        }

        double concavity = (Math.Max(0, -net.Value) / distance) + (2 * moment / (distance * distance));
        Plane tangent = new(patch.Anchor, value.Value, slope);
        return Array.ConvertAll(patch.Corners, p => tangent.At(p) - (concavity / 2 * (p - patch.Anchor).Square));
    }
}
