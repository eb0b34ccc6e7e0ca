using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Repulsion;

/// <summary>Bounds a Euclidean median whose weights sum to zero on everything outside the frame, the points at infinity included.</summary>
/// <remarks>
/// A site is given by its direction and its nearness, the data's radius over its distance. The distances' common part cancels, and what
/// is left of each is a least of smooth functions on a bounded rectangle. So it lies over its interpolant and under its tangent plane,
/// up to a term of second order, and branch and bound applies.
/// </remarks>
internal sealed class FarField
{
    /// <summary>Exceeds every second derivative of a root's function, in radii, for a nearness of up to a third.</summary>
    private const double Curvature = 6;
    private const long MostWork = 400_000_000;
    private readonly Frame frame;
    private readonly Cost cost;
    private readonly DistanceTable table;
    private readonly List<(VisibilityCone Sight, Vec From, Vec To)> exits = [];
    private readonly int[] columnOf;
    private readonly double addends, slack;

    private FarField(Instance instance, Workers workers)
    {
        (frame, cost) = (instance.Frame, instance.Costs[0]);
        Triangulation mesh = instance.Space.Mesh;
        int[] edges = [.. Enumerable.Range(0, 3 * mesh.Count).Where(edge => mesh.Twin[edge] < 0)], triangles = [.. edges.Select(edge => edge / 3).Distinct()];
        var active = new bool[instance.Origins.Count];
        Array.ForEach(cost.Terms, i => active[i] = true);
        TriangleVisibility[] visibilities = TriangleVisibilityBuilder.Build(instance.Origins, triangles, active, long.MaxValue, workers)!;
        table = new(new(cost, cost.Terms, instance.Origins), instance.Origins, visibilities);
        table.Fill(new(workers, () => new(instance.Graph)), workers, () => false);
        exits.AddRange(edges.SelectMany(edge => visibilities[Array.IndexOf(triangles, edge / 3)].Cones.Select(cone => (cone, (mesh.Start(edge) - cone.At).Unit, (mesh.End(edge) - cone.At).Unit))));
        columnOf = new int[active.Length];
        foreach (var (column, origin) in table.Tiles.Origin.Index().Where(entry => entry.Item >= 0))
        {
            columnOf[origin] = column;
        }

        (addends, slack) = (cost.Value(new double[active.Length]), Curvature * frame.Radius * cost.Lipschitz / 8);
    }

    /// <summary>No site outside the frame costs less.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>The least limit that was found, and its direction.</summary>
    public (double Value, Vec Direction) Limit { get; private set; } = (double.PositiveInfinity, default);

    /// <summary>The best site that was found at a finite distance, and that distance in radii.</summary>
    public (double Value, double Reach) Finite { get; private set; } = (double.PositiveInfinity, 0);

    /// <summary>Searches until nothing outside can beat <paramref name="value"/>, or what it has found itself, by more than the margin.</summary>
    /// <returns>Null if the problem is of another kind, or the work grows too large.</returns>
    public static FarField? Search(Instance instance, double value, Func<double, double> margin, Budget budget)
    {
        Cost cost = instance.Costs[0];
        if (cost is not MedianCost || cost.Gauges is not [{ IsEuclidean: true }] || instance.Space.Circles.IsExact || instance.Space.Shapes.Barriers.Endless.Count > 0
            || Math.Abs(cost.Value([.. cost.Weight.Select(_ => 1.0)]) - cost.Value(new double[cost.Weight.Length])) > 1e-13 * cost.Lipschitz)
        {
            return null;
        }

        FarField field = new(instance, budget.Workers);
        PriorityQueue<Box, double> queue = new([(new(0, 0, Math.Tau, 1 / instance.Frame.Reach), double.NegativeInfinity)]);
        for (long work = 0; queue.TryDequeue(out Box box, out double bound); work += 10L * (50 + field.exits.Count + field.table.Size))
        {
            double best = Math.Min(value, Math.Min(field.Limit.Value, field.Finite.Value));
            if (bound >= best - margin(best))
            {
                field.Bound = bound;
                return field;
            }

            if (work > MostWork || budget.IsSpent())
            {
                break;
            }

            bool wide = box.Diagonal.X > box.Diagonal.Y;
            foreach (Box half in (Box[])[new(box.MinX, box.MinY, wide ? box.Center.X : box.MaxX, wide ? box.MaxY : box.Center.Y), new(wide ? box.Center.X : box.MinX, wide ? box.MinY : box.Center.Y, box.MaxX, box.MaxY)])
            {
                queue.Enqueue(half, field.BoundOn(half));
            }
        }

        return null;
    }

    private double BoundOn(Box box)
    {
        Plane[] middle = Distances(box.Center);
        double least = double.PositiveInfinity;
        foreach (Vec corner in box.Corners)
        {
            Plane[] here = Distances(corner);
            (double value, double under) = (addends, addends);
            foreach (int i in cost.Terms)
            {
                value += cost.Weight[i] * here[columnOf[i]].Value;
                under += cost.Weight[i] * (cost.Weight[i] > 0 ? here[columnOf[i]].Value : middle[columnOf[i]].At(corner));
            }

            least = Math.Min(least, under);
            Limit = corner.Y == 0 && value < Limit.Value ? (value, Vec.Polar(corner.X)) : Limit;
            Finite = corner.Y > 0 && value < Finite.Value ? (value, 1 / corner.Y) : Finite;
        }

        return least - (slack * box.Diagonal.Square);
    }

    /// <summary>Each column's distance less the site's own from the middle, as a tangent plane in direction and nearness.</summary>
    private Plane[] Distances(Vec site)
    {
        var result = new Plane[table.Tiles.Origin.Length];
        Array.Fill(result, new(site, double.PositiveInfinity, default));
        Vec u = Vec.Polar(site.X);
        foreach (var (cone, from, to) in exits)
        {
            Vec root = (cone.At - frame.Data.Center) / frame.Radius, ray = u - (site.Y * root);
            if (Math.Min(Math.Min(cone.Right.Cross(ray), ray.Cross(cone.Left)), Math.Min(from.Cross(ray), ray.Cross(to))) < -1e-13)
            {
                continue;
            }

            double along = u.Dot(root), across = u.Cross(root), length = ray.Length, leg = frame.Radius * ((site.Y * root.Square) - (2 * along)) / (1 + length);
            Vec slope = frame.Radius / length * new Vec(-across, across * across / (length + 1 - (site.Y * along)));
            for (int column = cone.Source < 0 ? columnOf[~cone.Source] : 0, end = cone.Source < 0 ? column + 1 : result.Length; column < end; column++)
            {
                double distance = leg + (cone.Source < 0 ? 0 : table.Distances[table.Start(column) + (Lanes.Count * table.RowOf[cone.Source])]);
                result[column] = distance < result[column].Value ? new(site, distance, slope) : result[column];
            }
        }

        return result;
    }
}
