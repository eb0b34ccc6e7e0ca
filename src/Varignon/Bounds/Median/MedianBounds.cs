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

        return landmarks.Exits is [not null] ? [.. bounds.Zip(ByExits(landmarks, triangles), Math.Max)] : bounds;
    }

    /// <summary>Bounds by <see cref="ExitBounds"/>, for a cost of one gauge whose terms all attract.</summary>
    private static double[] ByExits(Landmarks landmarks, List<CandidateTriangle> triangles)
    {
        var (gauge, _, from, to) = landmarks.Tiles.Groups[0];
        LandmarkBucket bucket = new(landmarks, triangles, gauge, repels: false);
        var (_, chosen, exits) = bucket.ChooseByExits(from, to)!.Value;
        int[] used = [.. chosen.Select(mark => (int)mark).Distinct()];
        double[][] offsets = [.. triangles.Select(triangle => exits.OffsetsOf(triangle, used))];
        var extremes = new (double Least, double Most)[landmarks.Count];
        Array.ForEach(used, mark => extremes[mark] = (offsets.Min(own => own[mark]), offsets.Max(own => own[mark])));
        Box extent = Box.Of([.. triangles.SelectMany(triangle => triangle.Corners)]);

        // Terms that surely do better by the links count as one for each landmark. The others get a constant.
        Cost cost = landmarks.Tiles.Cost;
        var weights = new double[landmarks.Count];
        CompensatedSum constant = default;
        for (int k = 0; k < chosen.Length && landmarks.Tiles.Origin[from + k] is >= 0 and int origin; k++)
        {
            int mark = (int)chosen[k];
            double line = bucket.Gauge.Least * extent.DistanceTo(Box.Of(landmarks.Instance.Origins.At(origin)));
            double otherwise = Math.Min(line, cost.CapOf(origin)), distance = landmarks[mark].FromColumns[from + k];
            if (distance - extremes[mark].Least <= otherwise && double.IsFinite(extremes[mark].Most))
            {
                weights[mark] += cost.Weight[origin];
            }
            else
            {
                distance = Math.Min(otherwise, Math.Max(bucket.LeastShare * line, distance - extremes[mark].Most));
            }

            constant.Add((cost.Weight[origin] * distance) + cost.Addend[origin]);
        }

        int[] weighty = Array.FindAll(used, mark => weights[mark] > 0);
        return Array.ConvertAll(offsets, own => constant.Value - weighty.Sum(mark => weights[mark] * own[mark]));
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
            Vec at = landmarks.StartOf(origin);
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
                    var (fromA, fromB, fromC) = triangle.ToLandmark(bucket.PathsTo(mark));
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
