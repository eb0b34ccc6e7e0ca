using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>The curvature that the last legs give a sum of Euclidean terms, and that its tangent planes lose.</summary>
/// <remarks>
/// It only chooses where a triangle is halved and where its planes touch, so a sample of the terms will do. A plane is
/// exact along its leg: where most legs run one way, as along a shore, a triangle may stay long that way.
/// </remarks>
internal static class LegCurvature
{
    private const int SampledTerms = 48;

    /// <summary>This share of the curvature is added in all directions, so that no triangle gets too thin.</summary>
    private const double EvenShare = 1.0 / 32;

    /// <summary>An anchor keeps this share of the way to the middle, so that it is on no wall and at no root.</summary>
    private const double InwardShare = 1.0 / 32;

    /// <summary>The curvature on a triangle; null under other gauges.</summary>
    /// <param name="triangle">Where the legs end.</param>
    /// <param name="visibility">Its cones.</param>
    /// <param name="table">The distances to them.</param>
    /// <param name="columnOf">For each origin: its column, or −1.</param>
    /// <param name="legs">Scratch space.</param>
    public static Curvature? Of(
        Patch triangle, TriangleVisibility visibility, DistanceTable table, int[] columnOf, Legs legs)
    {
        if (table.Tiles.Cost.Gauges is not [{ IsEuclidean: true } gauge])
        {
            return null;
        }

        int[] origins = table.Tiles.Origin;
        int stride = 1 + (origins.Length / SampledTerms);
        var best = new (double Distance, double Length, Vec Slope)[(origins.Length + stride - 1) / stride];
        Array.Fill(best, (double.PositiveInfinity, 0, default));
        void Offer(int sample, double before, in Leg leg)
        {
            if (before + leg.AtAnchor < best[sample].Distance)
            {
                best[sample] = (before + leg.AtAnchor, leg.AtAnchor, leg.Slope);
            }
        }

        legs.Begin(triangle, visibility, gauge);
        for (int cone = 0; cone < visibility.Cones.Length; cone++)
        {
            int source = visibility.Cones[cone].Source, column = source < 0 ? columnOf[~source] : 0;
            int number = column >= 0 && column % stride == 0 ? legs.Of(cone) : Legs.Hidden;
            if (number == Legs.Hidden || !double.IsFinite(legs.All[number].AtAnchor))
            {
                continue;
            }

            if (source < 0)
            {
                Offer(column / stride, 0, legs.All[number]);
                continue;
            }

            for (int sample = 0; sample < best.Length; sample++)
            {
                int entry = table.Start(sample * stride) + (Lanes.Count * table.RowOf[source]);
                Offer(sample, table.Distances[entry], legs.All[number]);
            }
        }

        Curvature sum = default;
        for (int sample = 0; sample < best.Length && origins[sample * stride] is >= 0 and int origin; sample++)
        {
            var (_, length, slope) = best[sample];
            double bend = stride * table.Tiles.Cost.Weight[origin] / (length + triangle.Extent.Diagonal.Size);
            sum += new Curvature(bend * slope.Y * slope.Y, -bend * slope.X * slope.Y, bend * slope.X * slope.X);
        }

        double even = EvenShare * (sum.XX + sum.YY);
        return even > 0 && double.IsFinite(even) ? sum + new Curvature(even, 0, even) : null;
    }

    /// <summary>About where in a triangle a sum with this curvature and a given optimum is least.</summary>
    /// <remarks>Planes that touch there bound a convex sum without loss.</remarks>
    public static Vec Anchor(Vec[] corners, Vec optimum, Curvature curvature)
    {
        Vec best = optimum;
        double least = double.PositiveInfinity;
        int sidesPassed = 0;
        for (int k = 0; k < corners.Length; k++)
        {
            Vec from = corners[k], side = corners[(k + 1) % corners.Length] - from;
            double share = curvature.Times(side).Dot(optimum - from) / curvature.Along(side);
            Vec nearest = from + (Math.Clamp(share, 0, 1) * side);
            double excess = curvature.Along(nearest - optimum);
            (best, least) = excess < least ? (nearest, excess) : (best, least);
            sidesPassed += side.Cross(optimum - from) > 0 ? 1 : 0;
        }

        Vec middle = Convex.Middle(corners);
        bool isInside = sidesPassed == corners.Length && Box.Of(corners).Holds(optimum);
        return double.IsFinite(least) ? (isInside ? optimum : best).Towards(middle, InwardShare) : middle;
    }
}
