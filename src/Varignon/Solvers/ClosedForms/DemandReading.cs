using System.Runtime.CompilerServices;
using Varignon.Numerics;

namespace Varignon.Solvers.ClosedForms;

/// <summary>All that one pass over some demand tells about its sum of Euclidean distances to a site.</summary>
/// <remarks>
/// Nothing here is marked for aggressive optimization, which would keep it from being precompiled: compiling it takes
/// longer than reading a million points.
/// </remarks>
internal sealed class DemandReading(Vec site, double radius)
{
    /// <summary>So many points are copied at a time. Sums restart, so that rounding does not grow.</summary>
    private const int Block = 128;

    private CompensatedSum value, east, north, addends;
    private Vec moment;

    /// <summary>The sum without its addends, as the tangent plane at the site.</summary>
    public Plane Tangent => new(site, value.Value, new(east.Value, north.Value));

    /// <summary>The second derivatives, as if each point were farther by the radius.</summary>
    public Curvature Curvature { get; private set; }

    public Box Extent { get; private set; } = Box.Empty;

    public double Weight { get; private set; }

    public double Addends => addends.Value;

    public Vec Centroid => Extent.Clamp(moment / Weight);

    /// <summary>Whether every point attracts, and is Euclidean. Otherwise nothing else holds.</summary>
    public bool IsPlain { get; private set; } = true;

    /// <summary>A bound for all sites: the optimum lies in the hull of the demand.</summary>
    public double LinearBound => Tangent.Over(Extent.Corners).Least;

    /// <summary>A bound for all sites by strong convexity; minus infinity far from the optimum.</summary>
    /// <remarks>
    /// A step e takes a distance ρ above its tangent plane by at least (n · e)² / 2(ρ + |e|), where n is the normal to
    /// the line of sight. So within the radius the sum grows by at least g · e + μ |e|² / 2, where g is its slope and μ
    /// the least eigenvalue of <see cref="Curvature"/>. That is least at −|g|² / 2μ. If it is not negative at the
    /// radius, then by convexity no site beyond is better than this one.
    /// </remarks>
    public double QuadraticBound
    {
        get
        {
            var (xx, xy, yy) = Curvature;
            double mean = (xx + yy) / 2, halfSpread = double.Hypot((xx - yy) / 2, xy);
            double least = (mean * (1 - Tolerances.OpenPlaneCurvature)) - halfSpread;
            double slope = Tangent.Slope.Length;
            return 2 * slope < least * radius ? value.Value - (slope / least * slope / 2) : double.NegativeInfinity;
        }
    }

    /// <summary>Reads every so many of some points.</summary>
    /// <param name="points">The points.</param>
    /// <param name="stride">1 for all.</param>
    /// <param name="euclidean">Whether a point without a metric of its own is Euclidean.</param>
    public DemandReading Read(ReadOnlySpan<Demand> points, int stride, bool euclidean)
    {
        double[] x = new double[Block], y = new double[Block], weight = new double[Block];
        for (int from = 0; from < points.Length && IsPlain; from += Block * stride)
        {
            int count = Copy(points[from..], stride, euclidean, x, y, weight);

            // Padding weighs nothing, and stands on a point so as not to widen the extent.
            for (; count % Lanes.Count != 0; count++)
            {
                (x[count], y[count], weight[count]) = (x[0], y[0], 0);
            }

            ReadOnlySpan<Lanes> xs = Lanes.Of(x.AsSpan(0, count)), ys = Lanes.Of(y), weights = Lanes.Of(weight);
            AddMoments(xs, ys, weights);
            AddDistances(xs, ys, weights);
        }

        return this;
    }

    /// <summary>Adds a reading of other points at the same site.</summary>
    public void Add(DemandReading other)
    {
        value.Add(other.value.Value);
        east.Add(other.east.Value);
        north.Add(other.north.Value);
        addends.Add(other.Addends);
        moment += other.moment;
        Curvature += other.Curvature;
        Extent = Extent.With(other.Extent);
        Weight += other.Weight;
        IsPlain &= other.IsPlain;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private int Copy(ReadOnlySpan<Demand> points, int stride, bool euclidean, double[] x, double[] y, double[] weight)
    {
        int count = 0;
        for (int k = 0; count < Block && (uint)k < (uint)points.Length; k += stride, count++)
        {
            ref readonly Demand point = ref points[k];
            (x[count], y[count], weight[count]) = (point.At.X, point.At.Y, point.Weight);
            if (point.Metric is not null || !euclidean || point.Addend != 0)
            {
                IsPlain &= point.Metric?.Equals(Metric.L2) ?? euclidean;
                addends.Add(point.Addend);
            }
        }

        return count;
    }

    private void AddMoments(ReadOnlySpan<Lanes> xs, ReadOnlySpan<Lanes> ys, ReadOnlySpan<Lanes> weights)
    {
        Lanes minX = xs[0], maxX = minX, minY = ys[0], maxY = minY;
        Lanes total = default, least = default, momentX = default, momentY = default;
        for (int k = 0; k < xs.Length; k++)
        {
            minX = Lanes.Min(minX, xs[k]);
            maxX = Lanes.Max(maxX, xs[k]);
            minY = Lanes.Min(minY, ys[k]);
            maxY = Lanes.Max(maxY, ys[k]);
        }

        for (int k = 0; k < xs.Length; k++)
        {
            total += weights[k];
            least = Lanes.Min(least, weights[k]);
            momentX += weights[k] * xs[k];
            momentY += weights[k] * ys[k];
        }

        Extent = Extent.With(new Box(minX.Least(), minY.Least(), maxX.Most(), maxY.Most()));
        moment += new Vec(momentX.Sum(), momentY.Sum());
        Weight += total.Sum();
        IsPlain &= least.Least() >= 0;
    }

    private void AddDistances(ReadOnlySpan<Lanes> xs, ReadOnlySpan<Lanes> ys, ReadOnlySpan<Lanes> weights)
    {
        Lanes sum = default, slopeX = default, slopeY = default, xx = default, xy = default, yy = default;
        Lanes siteX = Lanes.All(site.X), siteY = Lanes.All(site.Y);

        // The tiny addend gives a point at the site itself no slope and no curvature, and changes no other.
        Lanes tiny = Lanes.All(Tolerances.VanishingDistance), farther = Lanes.All(radius) + tiny;
        for (int k = 0; k < xs.Length; k++)
        {
            Lanes dx = siteX - xs[k], dy = siteY - ys[k];
            Lanes distance = ((dx * dx) + (dy * dy)).Sqrt();
            Lanes inverse = Lanes.All(1) / (distance + tiny), bend = weights[k] / (distance + farther);
            Lanes unitX = dx * inverse, unitY = dy * inverse;
            sum += weights[k] * distance;
            slopeX += weights[k] * unitX;
            slopeY += weights[k] * unitY;
            xx += bend * unitY * unitY;
            xy -= bend * unitY * unitX;
            yy += bend * unitX * unitX;
        }

        value.Add(sum.Sum());
        east.Add(slopeX.Sum());
        north.Add(slopeY.Sum());
        Curvature += new Curvature(xx.Sum(), xy.Sum(), yy.Sum());
    }
}
