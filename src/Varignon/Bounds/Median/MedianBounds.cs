using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Median;

/// <summary>The bounds of a sum of terms.</summary>
internal sealed class MedianBounds : IObjectiveBounds
{
    public static MedianBounds Shared { get; } = new();

    public bool RulesOutTerms => false;

    public IEstimator CreateEstimator(Instance instance, DistanceTable table, RootDominanceFilter filter) =>
        new MedianEstimator(table, filter, constant: table.Tiles.Cost.Value(new double[instance.Origins.Count]));

    public int[] ActiveTerms(
        Instance instance, int criterion, Landmarks? landmarks, List<CandidateTriangle> triangles, Workers workers)
    {
        Cost cost = instance.Costs[criterion];
        return Array.FindAll(cost.Terms, origin => cost.Weight[origin] != 0);
    }

    /// <remarks>
    /// A <see cref="ConcaveBound"/> from landmarks alone, before any root or distance table is known.
    /// </remarks>
    public double[] LandmarkBounds(Landmarks landmarks, List<CandidateTriangle> triangles)
    {
        var corners = new CompensatedSum[3 * triangles.Count];
        foreach (var (gauge, repels, from, to) in landmarks.Tiles.Groups)
        {
            AddGroup(landmarks, new(landmarks, triangles, gauge, repels), from, to, corners);
        }

        var bounds = new double[triangles.Count];
        for (int t = 0; t < bounds.Length; t++)
        {
            int first = 3 * t;
            bounds[t] = ConcaveBound.Least(corners[first].Value, corners[first + 1].Value, corners[first + 2].Value);
        }

        return bounds;
    }

    /// <summary>Adds some columns at each triangle's corners. Terms that take the same landmark count as one.</summary>
    private static void AddGroup(Landmarks landmarks, LandmarkBucket bucket, int from, int to, CompensatedSum[] corners)
    {
        Cost cost = landmarks.Tiles.Cost;
        var (best, chosen) = bucket.Choose(from, to, bucket.Typical);
        var weights = new double[landmarks.Count];
        double[]? farthest = null;
        CompensatedSum constant = default;
        Vec slope = default;
        for (int k = 0; k < best.Length && landmarks.Tiles.Origin[from + k] is >= 0 and int origin; k++)
        {
            int mark = (int)chosen[k];
            Vec at = landmarks.Instance.Origins.At(origin);
            double weight = cost.Weight[origin], cap = cost.CapOf(origin);
            double straight = bucket.LeastShare * bucket.Gauge.Length(bucket.Middle - at, out Vec direction);
            double distance = landmarks[mark].FromColumns[from + k];
            if (double.IsFinite(cap))
            {
                // A capped term gets one constant for the whole bucket.
                farthest ??= bucket.Farthest();
                double byLandmark = distance - farthest[mark];
                double byLine = bucket.LeastShare * bucket.Gauge.Least * at.DistanceTo(bucket.Extent.Clamp(at));
                distance = Math.Min(cap, Math.Max(byLandmark, byLine));
            }
            else if (!bucket.Repels && straight >= best[k])
            {
                distance = straight;
                slope += weight * bucket.LeastShare * direction;
            }
            else
            {
                weights[mark] += weight * bucket.Factor;
            }

            constant.Add((weight * distance) + cost.Addend[origin]);
        }

        for (int t = 0; t < bucket.Triangles.Count; t++)
        {
            TriangleCosts triangle = bucket.CostsOf(t);
            double a = slope.Dot(triangle.A - bucket.Middle);
            double b = slope.Dot(triangle.B - bucket.Middle);
            double c = slope.Dot(triangle.C - bucket.Middle);
            for (int mark = 0; mark < weights.Length; mark++)
            {
                if (weights[mark] != 0)
                {
                    var (fromA, fromB, fromC) = triangle.ToLandmark(bucket.FromVertices(mark));
                    a += weights[mark] * fromA;
                    b += weights[mark] * fromB;
                    c += weights[mark] * fromC;
                }
            }

            corners[3 * t].Add(constant.Value + a);
            corners[(3 * t) + 1].Add(constant.Value + b);
            corners[(3 * t) + 2].Add(constant.Value + c);
        }
    }
}
