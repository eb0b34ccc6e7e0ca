using System.Diagnostics;
using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Repulsion;

/// <summary>Bounds a Euclidean median whose weights sum to zero, outside the frame and out to infinity.</summary>
/// <remarks>
/// A site is given by its direction θ (as X) and its nearness t (as Y), the data's radius over its distance. The
/// distances' common part cancels, and what is left of each is a least of smooth functions on a bounded rectangle. So
/// it lies over its interpolant and under its tangent plane, up to a term of second order, and branch and bound
/// applies.
/// </remarks>
internal sealed class FarField
{
    /// <summary>Exceeds the second derivative of <see cref="Leg"/> in every direction, in radii, for t ≤ 1/3.</summary>
    /// <remarks>
    /// For a root |a| ≤ 1, let z(s) = e^(iθ) − s·a and n = z / |z|. The leg is (|z(t)| − 1) / t, the mean of −a·n(σt)
    /// over 0 ≤ σ ≤ 1. At unit speed along a line in (θ, t), |z′|² ≤ 1 + σ², |z″| ≤ 1 and |z| ≥ 2/3. With
    /// z′/z = x + iy, |n″| ≤ |z″/z| + √(y⁴ + 4x²y²) ≤ |z″/z| + (2/√3) |z′/z|² ≤ 3/2 + (2/√3)(9/4)(1 + σ²).
    /// The mean of that is 3/2 + 2√3, which is under 5.
    /// </remarks>
    public const double Curvature = 6;

    /// <summary>A few seconds, in visits to an exit or a table entry.</summary>
    private const long MostWork = 400_000_000;

    /// <summary>A split evaluates the middle and the four corners of two halves.</summary>
    private const long SitesPerSplit = 10;

    /// <summary>What a site costs apart from its exits and the table, in the same unit.</summary>
    private const long WorkPerSite = 50;

    private readonly Frame frame;
    private readonly Cost cost;
    private readonly DistanceTable table;
    private readonly List<Exit> exits = [];
    private readonly int[] columnOf;
    private readonly double addends;

    /// <summary>What the bound of a box loses to curvature, for each unit of its squared diagonal D².</summary>
    /// <remarks>
    /// Let r ≤ D/2 be the distance from the box's middle. A distance less Curvature · r²/2 is concave: so is each
    /// root's, a least of such is, and at the edge of a shadow two roots agree in value and slope. So a distance is at
    /// most Curvature · D²/8 under the interpolant of its corners, and as much over its tangent plane at the middle.
    /// The weights' sizes sum to the Lipschitz constant.
    /// </remarks>
    private readonly double curvatureLoss;

    private FarField(Instance instance, Workers workers)
    {
        (frame, cost) = (instance.Frame, instance.Costs[0]);
        Debug.Assert(frame.Reach >= 3, "The curvature is derived for a nearness of up to a third.");
        Triangulation mesh = instance.Space.Mesh;
        int[] frameEdges = [.. Enumerable.Range(0, 3 * mesh.Count).Where(edge => mesh.Twin[edge] < 0)];
        int[] triangles = [.. frameEdges.Select(edge => edge / 3).Distinct()];
        var active = new bool[instance.Origins.Count];
        Array.ForEach(cost.Terms, i => active[i] = true);
        TriangleVisibility[] visibilities =
            TriangleVisibilityBuilder.Build(instance.Origins, triangles, active, long.MaxValue, workers)!;
        table = new(new(cost, cost.Terms, instance.Origins), instance.Origins, visibilities);
        table.Fill(new(workers, () => new(instance.Graph)), workers, () => false);
        foreach (int edge in frameEdges)
        {
            foreach (VisibilityCone cone in visibilities[Array.IndexOf(triangles, edge / 3)].Cones)
            {
                exits.Add(new(cone, (mesh.Start(edge) - cone.At).Unit, (mesh.End(edge) - cone.At).Unit));
            }
        }

        columnOf = new int[active.Length];
        foreach (var (column, origin) in table.Tiles.Origin.Index().Where(entry => entry.Item >= 0))
        {
            columnOf[origin] = column;
        }

        addends = cost.Value(new double[active.Length]);
        curvatureLoss = Curvature * frame.Radius * cost.Lipschitz / 8;
    }

    /// <summary>No site outside the frame costs less.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>The least limit that was found, and its direction.</summary>
    public (double Value, Vec Direction) Limit { get; private set; } = (double.PositiveInfinity, default);

    /// <summary>The best site that was found at a finite distance, and that distance in radii.</summary>
    public (double Value, double Reach) Finite { get; private set; } = (double.PositiveInfinity, 0);

    /// <summary>Searches until nothing outside beats a value, or its own best, by more than the margin.</summary>
    /// <returns>Null if the problem is of another kind, or the work grows too large.</returns>
    public static FarField? Search(Instance instance, double value, Func<double, double> margin, Budget budget)
    {
        if (!Supports(instance))
        {
            return null;
        }

        FarField field = new(instance, budget.Workers);
        Box outside = new(0, 0, Math.Tau, 1 / instance.Frame.Reach);
        PriorityQueue<Box, double> queue = new([(outside, double.NegativeInfinity)]);
        long workPerSplit = SitesPerSplit * (WorkPerSite + field.exits.Count + field.table.Size);
        for (long work = 0; queue.TryDequeue(out Box box, out double bound); work += workPerSplit)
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

            foreach (Box half in Halves(box))
            {
                queue.Enqueue(half, field.BoundOn(half));
            }
        }

        return null;
    }

    /// <summary>A root's distance to a site less the site's own from the middle, as a tangent plane.</summary>
    /// <param name="site">The direction and the nearness.</param>
    /// <param name="heading">That direction as a unit vector.</param>
    /// <param name="root">The root, in radii from the middle.</param>
    /// <param name="radius">The radius.</param>
    public static Plane Leg(Vec site, Vec heading, Vec root, double radius)
    {
        double along = heading.Dot(root), across = heading.Cross(root);
        double length = (heading - (site.Y * root)).Length;

        // This is (length − 1) / nearness, in a form that neither cancels nor divides by 0.
        double value = radius * ((site.Y * root.Square) - (2 * along)) / (1 + length);
        Vec slope = radius / length * new Vec(-across, across * across / (length + 1 - (site.Y * along)));
        return new(site, value, slope);
    }

    private static bool Supports(Instance instance)
    {
        Cost cost = instance.Costs[0];
        bool rootsArePoints = !instance.Space.Circles.IsExact;
        bool outsideIsOpen = instance.Space.Shapes.Barriers.Endless.Count == 0;
        if (cost is not MedianCost { Gauges: [{ IsEuclidean: true }] } || !rootsArePoints || !outsideIsOpen)
        {
            return false;
        }

        double totalWeight = cost.Value([.. cost.Weight.Select(_ => 1.0)]) - cost.Value(new double[cost.Weight.Length]);
        return Math.Abs(totalWeight) <= Tolerances.FarFieldBalance * cost.Lipschitz;
    }

    private static Box[] Halves(Box box) => box.Diagonal.X > box.Diagonal.Y
        ? [new(box.MinX, box.MinY, box.Center.X, box.MaxY), new(box.Center.X, box.MinY, box.MaxX, box.MaxY)]
        : [new(box.MinX, box.MinY, box.MaxX, box.Center.Y), new(box.MinX, box.Center.Y, box.MaxX, box.MaxY)];

    private double BoundOn(Box box)
    {
        Plane[] tangents = Distances(box.Center);
        double least = double.PositiveInfinity;
        foreach (Vec corner in box.Corners)
        {
            Plane[] distances = Distances(corner);
            double value = addends, minorant = addends;
            foreach (int i in cost.Terms)
            {
                double weight = cost.Weight[i], distance = distances[columnOf[i]].Value;
                value += weight * distance;
                minorant += weight * (weight > 0 ? distance : tangents[columnOf[i]].At(corner));
            }

            least = Math.Min(least, minorant);
            Offer(corner, value);
        }

        return least - (curvatureLoss * box.Diagonal.Square);
    }

    private void Offer(Vec site, double value)
    {
        if (site.Y == 0 && value < Limit.Value)
        {
            Limit = (value, Vec.Polar(site.X));
        }
        else if (site.Y > 0 && value < Finite.Value)
        {
            Finite = (value, 1 / site.Y);
        }
    }

    /// <summary>Each column's distance less the site's own from the middle, as a tangent plane.</summary>
    private Plane[] Distances(Vec site)
    {
        var distances = new Plane[table.Tiles.Origin.Length];
        Array.Fill(distances, new(site, double.PositiveInfinity, default));
        Vec heading = Vec.Polar(site.X);
        foreach (Exit exit in exits)
        {
            Vec root = (exit.Cone.At - frame.Data.Center) / frame.Radius;
            if (exit.Misses(heading - (site.Y * root)))
            {
                continue;
            }

            // An origin is a root for its own column only, and a node for all.
            Plane leg = Leg(site, heading, root, frame.Radius);
            int source = exit.Cone.Source;
            bool isOrigin = source < 0;
            int first = isOrigin ? columnOf[~source] : 0, end = isOrigin ? first + 1 : distances.Length;
            int rowOffset = isOrigin ? 0 : Lanes.Count * table.RowOf[source];
            for (int column = first; column < end; column++)
            {
                double distance = leg.Value + (isOrigin ? 0 : table.Distances[table.Start(column) + rowOffset]);
                if (distance < distances[column].Value)
                {
                    distances[column] = new(site, distance, leg.Slope);
                }
            }
        }

        return distances;
    }

    /// <summary>A root's cone, and the directions from the root to the ends of an edge of the frame.</summary>
    private sealed record Exit(VisibilityCone Cone, Vec From, Vec To)
    {
        public bool Misses(Vec ray)
        {
            double insideCone = Math.Min(Cone.Right.Cross(ray), ray.Cross(Cone.Left));
            double insideEdge = Math.Min(From.Cross(ray), ray.Cross(To));
            return Math.Min(insideCone, insideEdge) < -Tolerances.FarFieldConeOverlap;
        }
    }
}
