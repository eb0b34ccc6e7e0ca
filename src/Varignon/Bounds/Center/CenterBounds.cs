using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Bounds.Center;

/// <summary>The bounds of a maximum of terms.</summary>
internal sealed class CenterBounds : IObjectiveBounds
{
    /// <summary>Any term bounds a maximum, so a bucket tries only the few that are highest at its middle.</summary>
    private const int HighestTerms = 4;

    /// <summary>One more triangle joins each bucket for so many pairs of a triangle and a term.</summary>
    private const int PairsPerStep = 1_000_000;

    public static CenterBounds Shared { get; } = new();

    public bool RulesOutTerms => true;

    public IEstimator CreateEstimator(Instance instance, DistanceTable table, RootDominanceFilter filter) =>
        new CenterEstimator(table, filter);

    /// <summary>The terms that cannot be shown to stay under the bounds of the given triangles.</summary>
    public int[] ActiveTerms(
        Instance instance, int criterion, Landmarks? landmarks, List<CandidateTriangle> triangles, Workers workers)
    {
        Cost cost = instance.Costs[criterion];
        if (landmarks is null)
        {
            return cost.Terms;
        }

        TermTiles tiles = landmarks.Tiles;
        var active = new bool[instance.Origins.Count];
        double noise = instance.Noise(criterion);
        int bucketSize = 1 + (int)((long)triangles.Count * tiles.Origin.Length / PairsPerStep);
        workers.Ranges(triangles.Count, bucketSize, (first, last, _) =>
        {
            List<CandidateTriangle> bucket = triangles[first..last];
            double floor = bucket.Min(triangle => triangle.Bounds[criterion]) - noise;
            foreach (var (gauge, repels, from, to) in tiles.Groups)
            {
                double[] most = landmarks.UpperBounds(bucket, gauge, from, to);
                for (int column = from; column < to && tiles.Origin[column] is >= 0 and int origin; column++)
                {
                    if (repels || !(Term(cost, origin, most[column - from]) < floor))
                    {
                        active[origin] = true;
                    }
                }
            }

            return 0;
        });
        return Array.FindAll(cost.Terms, origin => active[origin]);
    }

    public double[] LandmarkBounds(Landmarks landmarks, List<CandidateTriangle> triangles)
    {
        var bounds = new double[triangles.Count];
        Array.Fill(bounds, double.NegativeInfinity);
        foreach (var (gauge, repels, from, to) in landmarks.Tiles.Groups)
        {
            LandmarkBucket bucket = new(landmarks, triangles, gauge, repels);
            foreach (var (first, last) in landmarks.HighestColumns(from, to))
            {
                var estimates = bucket.Choose(first, last, bucket.Typical);
                Raise(landmarks, bucket, Highest(landmarks, bucket, first, estimates), bounds);
            }

            if (bucket.ChooseByExits(from, to) is var (best, chosen, exits))
            {
                Raise(landmarks, bucket, Highest(landmarks, bucket, from, (best, chosen)), exits, bounds);
            }
        }

        return bounds;
    }

    private static double Term(Cost cost, int origin, double distance) =>
        (cost.Weight[origin] * Math.Min(cost.CapOf(origin), distance)) + cost.Addend[origin];

    /// <summary>The columns that are highest at the bucket's middle, in falling order.</summary>
    private static List<Choice> Highest(
        Landmarks landmarks, LandmarkBucket bucket, int from, (double[] Best, double[] Chosen) estimates)
    {
        var (best, chosen) = estimates;
        List<Choice> highest = [];
        for (int k = 0; k < best.Length && landmarks.Tiles.Origin[from + k] is >= 0 and int origin; k++)
        {
            Vec at = landmarks.Instance.Origins.At(origin);
            double line = bucket.LeastShare * bucket.Gauge.Length(bucket.Middle - at);
            double straight = bucket.Repels ? double.NegativeInfinity : line;
            double value = Term(landmarks.Tiles.Cost, origin, Math.Max(straight, best[k]));
            if (highest.Count < HighestTerms || value > highest[^1].Value)
            {
                int place = highest.FindLastIndex(other => other.Value >= value) + 1;
                highest.Insert(place, new(value, from + k, (int)chosen[k]));
                if (highest.Count > HighestTerms)
                {
                    highest.RemoveAt(HighestTerms);
                }
            }
        }

        return highest;
    }

    private static void Raise(Landmarks landmarks, LandmarkBucket bucket, List<Choice> highest, double[] bounds)
    {
        for (int t = 0; t < bounds.Length; t++)
        {
            TriangleCosts triangle = bucket.CostsOf(t);
            foreach (var (_, column, mark) in highest)
            {
                int origin = landmarks.Tiles.Origin[column];
                var (fromA, fromB, fromC) = triangle.ToLandmark(bucket.PathsTo(mark));
                double farthest = Math.Max(fromA, Math.Max(fromB, fromC));
                double distance = landmarks[mark].FromColumns[column] + (bucket.Factor * farthest);
                if (!bucket.Repels)
                {
                    Vec at = landmarks.Instance.Origins.At(origin);
                    bucket.Gauge.Length(((triangle.A + triangle.B + triangle.C) / 3) - at, out Vec direction);
                    Plane straight = new(at, 0, bucket.LeastShare * direction);
                    distance = Math.Max(distance, straight.Over([triangle.A, triangle.B, triangle.C]).Least);
                }

                bounds[t] = Math.Max(bounds[t], Term(landmarks.Tiles.Cost, origin, distance));
            }
        }
    }

    private static void Raise(
        Landmarks landmarks, LandmarkBucket bucket, List<Choice> highest, ExitBounds exits, double[] bounds)
    {
        int[] used = [.. highest.Select(choice => choice.Mark)];
        foreach (var (t, triangle) in bucket.Triangles.Index())
        {
            double[] offsets = exits.OffsetsOf(triangle, used);
            Box extent = Box.Of(triangle.Corners);
            foreach (var (_, column, mark) in highest)
            {
                int origin = landmarks.Tiles.Origin[column];
                double line = bucket.Gauge.Least * extent.DistanceTo(Box.Of(landmarks.Instance.Origins.At(origin)));
                double distance = Math.Clamp(landmarks[mark].FromColumns[column] - offsets[mark], 0, line);
                bounds[t] = Math.Max(bounds[t], Term(landmarks.Tiles.Cost, origin, distance));
            }
        }
    }

    /// <summary>A column with its estimated value and the landmark that suits it.</summary>
    private readonly record struct Choice(double Value, int Column, int Mark);
}
