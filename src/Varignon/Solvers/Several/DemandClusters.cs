using Varignon.Instances;
using Varignon.Numerics;

namespace Varignon.Solvers.Several;

/// <summary>A median's demand, merged into clusters whose cost at any sites is at most an error too high.</summary>
/// <remarks>
/// One point of a cluster stands for all, with their weight. They lie in one free triangle, so it can go straight to
/// any of them. By the triangle inequality, a point is then nearer to a site by no more than that step.
/// </remarks>
internal sealed class DemandClusters
{
    private readonly DemandSet demand;

    /// <param name="demand">The demand.</param>
    /// <param name="splits">The points of each triangle are a cluster. So often, the costliest is then split.</param>
    public DemandClusters(DemandSet demand, int splits)
    {
        this.demand = demand;
        PriorityQueue<Cluster, double> clusters = new();
        void Add(int[] points)
        {
            Cluster cluster = ClusterOf(points);
            clusters.Enqueue(cluster, -cluster.Error);
        }

        foreach (var points in Enumerable.Range(0, demand.Count).GroupBy(KeyOf))
        {
            Add([.. points]);
        }

        for (int split = 0; split < splits && clusters.Peek().Error > 0; split++)
        {
            Array.ForEach(Halves(clusters.Dequeue()), Add);
        }

        var (weight, addend) = (new double[demand.Cost.Weight.Length], new double[demand.Cost.Weight.Length]);
        List<int> terms = [];
        CompensatedSum error = default;
        foreach (var (cluster, _) in clusters.UnorderedItems)
        {
            int origin = demand.Origin[cluster.Leader];
            weight[origin] = Sum(cluster.Points, point => demand.Weight[point]);
            addend[origin] = Sum(cluster.Points, point => demand.Addend[point]);
            terms.Add(origin);
            error.Add(cluster.Error);
        }

        Cost = demand.Cost with { Terms = [.. terms.Order()], Weight = weight, Addend = addend };
        Error = error.Value * (1 + Tolerances.Rounding);
    }

    /// <summary>A term for each cluster.</summary>
    public Cost Cost { get; }

    /// <summary>No sites cost the whole demand less than they cost the clusters, less this.</summary>
    public double Error { get; }

    private static double Sum(int[] points, Func<int, double> term)
    {
        CompensatedSum sum = default;
        foreach (int point in points)
        {
            sum.Add(term(point));
        }

        return sum.Value;
    }

    /// <summary>Points with the same key may be merged. One on a wall, cut off or by a circle stays alone.</summary>
    private (int Triangle, int Gauge) KeyOf(int point)
    {
        int origin = demand.Origin[point];
        return demand.Prepared.Places[origin] is [var place]
            && demand.Prepared.CutOff.Crosses?[origin] != true
            && demand.Instance.Space.Circles.ArcsIn(place.Triangle).Length == 0
            ? (place.Triangle, demand.GaugeOf[point])
            : (~point, 0);
    }

    private Cluster ClusterOf(int[] points)
    {
        double weight = Sum(points, point => demand.Weight[point]);
        Vec moment = points.Aggregate(default(Vec), (sum, point) => sum + (demand.Weight[point] * demand.At[point]));
        Vec centroid = weight > 0 ? moment / weight : demand.At[points[0]];
        int leader = points.MinBy(point => (demand.At[point] - centroid).Square);
        double Step(int point) => demand.Gauge(point).Length(demand.At[point] - demand.At[leader]);
        return new(points, leader, Sum(points, point => demand.Weight[point] * Step(point)));
    }

    /// <summary>Halves the longer side of a cluster's box. Its points are not all in one place.</summary>
    private int[][] Halves(Cluster cluster)
    {
        Box box = Box.Of(Array.ConvertAll(cluster.Points, point => demand.At[point]));
        Vec axis = box.Diagonal.X >= box.Diagonal.Y ? new(1, 0) : new(0, 1);
        double start = axis.Dot(new(box.MinX, box.MinY)), length = axis.Dot(box.Diagonal);
        bool IsLow(int point) => 2 * (axis.Dot(demand.At[point]) - start) < length;
        return [Array.FindAll(cluster.Points, IsLow), Array.FindAll(cluster.Points, point => !IsLow(point))];
    }

    /// <summary>Some points, the one that stands for them, and the weighted sum of its steps to them.</summary>
    private sealed record Cluster(int[] Points, int Leader, double Error);
}
