using Varignon.Bounds.Median;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Bounds;

/// <summary>The distances to one evaluated site.</summary>
/// <param name="FromColumns">From each term.</param>
/// <param name="FromVertices">By gauge: from the vertices of the candidate triangles.</param>
internal sealed record Landmark(double[] FromColumns, VertexPaths[] FromVertices)
{
    /// <summary>The shortest paths to it, if they are at hand.</summary>
    public Dictionary<Gauge, ShortestPathTree>? Trees { get; init; }
}

/// <summary>Bounds one cost on triangles by the triangle inequality.</summary>
/// <remarks>
/// For a term i, a landmark L and a site y, d(i, L) − d(y, L) ≤ d(i, y) ≤ d(i, L) + d(L, y). The left side is tight
/// when y lies on the way from i to L, so each term takes the landmark that suits it on a bucket of nearby triangles,
/// or the straight line if that is better. The objective's <see cref="IObjectiveBounds"/> combines the terms.
/// </remarks>
internal sealed class Landmarks(Instance instance, Cost cost, PooledTerms? pools = null)
{
    /// <summary><see cref="Farthest"/> makes at most so many buckets, and so many pairs of bucket and origin.</summary>
    private const int MostBuckets = 200, MostPairs = 2_000_000;

    private readonly IObjectiveBounds objective = IObjectiveBounds.For(cost);
    private readonly List<Landmark> marks = [];

    /// <summary>For a maximum of clustered terms: the tiles that hold the highest term at some landmark.</summary>
    private readonly SortedSet<int>? highestTiles =
        cost is CenterCost && instance.Origins.Clusters is not null ? [] : null;

    public Instance Instance => instance;

    /// <summary>The terms, or their pools.</summary>
    public TermTiles Tiles { get; } = new(pools?.Cost ?? cost, (pools?.Cost ?? cost).Terms, instance.Origins);

    /// <summary>Whether it bounds only pools of terms, and none singly.</summary>
    public bool PoolsTerms => pools is not null;

    /// <summary>By gauge; null where links give no better bounds.</summary>
    public ExitBounds?[] Exits { get; } = Array.ConvertAll(cost.Gauges, gauge => ExitBounds.For(instance.Graph, gauge));

    /// <summary>Whether lower bounds take far less work than a pass over all the terms.</summary>
    public bool IsCondensed => PoolsTerms || highestTiles is not null;

    /// <summary>How many columns go into a lower bound.</summary>
    public int Width => (Lanes.Count * highestTiles?.Count) ?? Tiles.Origin.Length;

    public int Count => marks.Count;

    public Landmark this[int mark] => marks[mark];

    /// <summary>Where the straight line of a column's origin starts.</summary>
    public Vec StartOf(int origin) => pools?.Centroid(origin) ?? instance.Origins.At(origin);

    /// <summary>The parts of a range of columns by which a maximum is bounded. Any terms would do.</summary>
    public IEnumerable<(int From, int To)> HighestColumns(int from, int to) =>
        highestTiles?.GetViewBetween(from, to - 1).Select(tile => (tile, tile + Lanes.Count)) ?? [(from, to)];

    /// <summary>Adds one site's landmarks, criterion by criterion.</summary>
    public static void Add(Landmarks[] all, Landmark[] marks)
    {
        for (int q = 0; q < marks.Length; q++)
        {
            all[q].marks.Add(marks[q] with { Trees = null });
            all[q].highestTiles?.Add(all[q].HighestTile(marks[q]));
            foreach (var (exits, gauge) in all[q].Exits.Zip(all[q].Tiles.Cost.Gauges))
            {
                exits?.Add(marks[q].Trees?[gauge]);
            }
        }
    }

    /// <summary>Raises the bounds of some triangles that are in Hilbert order, in about so many buckets.</summary>
    public static void Raise(Landmarks[] all, List<CandidateTriangle> candidates, int buckets, Workers workers)
    {
        List<CandidateTriangle>[] runs = CandidateTriangle.Runs(candidates, buckets);
        workers.For(runs.Length, (k, _) =>
        {
            for (int q = 0; q < all.Length; q++)
            {
                all[q].Raise(runs[k], q);
            }
        });
    }

    /// <summary>A site as a landmark, given its distances from the origins and, by gauge, from the vertices.</summary>
    public Landmark Describe(double[] fromOrigins, Dictionary<Gauge, VertexPaths> fromVertices)
    {
        double[] distances = pools?.Means(fromOrigins) ?? fromOrigins;
        return new(
            Array.ConvertAll(Tiles.Origin, origin => origin < 0 ? 0 : distances[origin]),
            Array.ConvertAll(cost.Gauges, gauge => fromVertices[gauge]));
    }

    /// <summary>Forgets all vertices but some, which are then numbered in the given order.</summary>
    public void KeepVertices(int[] numbers)
    {
        VertexPaths Kept(VertexPaths paths) => new(Array.ConvertAll(numbers, number => paths.Distances[number]));
        for (int k = 0; k < marks.Count; k++)
        {
            marks[k] = marks[k] with { FromVertices = Array.ConvertAll(marks[k].FromVertices, Kept) };
        }
    }

    /// <summary>Raises the bounds of a bucket of triangles that lie close together.</summary>
    public void Raise(List<CandidateTriangle> bucket, int criterion)
    {
        double[] bounds = objective.LandmarkBounds(this, bucket);
        for (int t = 0; t < bucket.Count; t++)
        {
            if (bounds[t] > bucket[t].Bounds[criterion])
            {
                bucket[t].Bounds[criterion] = bounds[t];
            }
        }
    }

    /// <summary>For some columns of one gauge: at least the distance to any point of some triangles.</summary>
    public double[] UpperBounds(List<CandidateTriangle> triangles, int gauge, int from, int to)
    {
        if (instance.Space.Links.HasOneWay)
        {
            // The way to a landmark then says nothing of the way back.
            return [.. Enumerable.Repeat(double.PositiveInfinity, to - from)];
        }

        // Repelling terms are those that take the upper side of the triangle inequality.
        LandmarkBucket bucket = new(this, triangles, gauge, repels: true);
        return bucket.Choose(from, to, bucket.Farthest()).Best;
    }

    /// <summary>
    /// For each origin: more than its distance to any point of some triangles, by far more than rounding.
    /// </summary>
    public double[] Farthest(List<CandidateTriangle> candidates, Workers workers)
    {
        int bucketSize = 1 + (candidates.Count / Math.Clamp(MostPairs / instance.Origins.Count, 1, MostBuckets));
        double[][] found = workers.Ranges(candidates.Count, bucketSize, (first, last, _) =>
        {
            var most = new double[Tiles.Origin.Length];
            foreach (var (gauge, _, from, to) in Tiles.Groups)
            {
                UpperBounds(candidates[first..last], gauge, from, to).CopyTo(most, from);
            }

            return most;
        });
        var farthest = new double[instance.Origins.Count];
        double length = instance.Frame.BoundaryTolerance + (Tolerances.CutOffMargin * instance.Frame.Radius);
        double margin = cost.Gauges.Max(gauge => gauge.Most) * length;
        foreach (double[] most in found)
        {
            for (int column = 0; column < most.Length; column++)
            {
                if (Tiles.Origin[column] is >= 0 and int origin)
                {
                    farthest[origin] = Math.Max(farthest[origin], (Tolerances.CutOffFactor * most[column]) + margin);
                }
            }
        }

        return farthest;
    }

    private int HighestTile(Landmark mark)
    {
        (int Column, double Value) highest = (0, double.NegativeInfinity);
        for (int column = 0; column < Tiles.Origin.Length; column++)
        {
            if (Tiles.Origin[column] is >= 0 and int origin
                && cost.Term(origin, mark.FromColumns[column]) is var value
                && value > highest.Value)
            {
                highest = (column, value);
            }
        }

        return highest.Column / Lanes.Count * Lanes.Count;
    }
}
