using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>Where a shaped facility fits.</summary>
/// <remarks>
/// For each of the shape's pieces, an obstacle rules out an open convex set of sites: their Minkowski difference.
/// Taking those away with closed cuts leaves all placements, also the segments and points where the shape fits exactly.
/// </remarks>
internal sealed class ConfigurationSpace
{
    private readonly Instance instance;
    private readonly Problem problem;
    private readonly FreeSpace space;
    private readonly List<Obstacle> obstacles = [];

    /// <summary>Circles that the whole shape must stay inside.</summary>
    private readonly List<Disc> containers = [];
    private readonly BoxTree tree;
    private readonly bool roundWithin;

    public ConfigurationSpace(Problem problem, Instance instance)
    {
        (this.problem, this.instance, space) = (problem, instance, instance.Space);
        MapShapes map = space.Shapes;
        double clearance = problem.Facility!.Clearance;
        AddContainer(map.Enclosure, clearance, "enclosure");
        roundWithin = AddContainer(map.Within, 0, "within");
        AddMeshEdges(clearance);
        foreach (Disc disc in space.Circles.Discs)
        {
            obstacles.Add(new([disc.Center], disc.Radius + clearance, ObstacleKind.Barrier));
        }

        foreach (Disc disc in PslgBuilder.Discs(map.Forbidden, space.Frame))
        {
            obstacles.Add(new([disc.Center], disc.Radius, ObstacleKind.Forbidden));
        }

        foreach (int origin in instance.Costs[0].Terms)
        {
            obstacles.Add(new([instance.Origins.At(origin)], 0, ObstacleKind.Demand, origin));
        }

        tree = new([.. obstacles.Select(obstacle => Box.Of(obstacle.Points).Grown(obstacle.Radius))]);
    }

    /// <summary>Patches that cover the placements with the server in a convex set.</summary>
    public List<Patch> Placements(FacilityShape body, Vec[] sites)
    {
        double slack = Math.Max(space.Frame.Snap, Patch.RoundingAt(Box.Of(sites), space.Frame));
        List<DiscConstraint> constraints = [.. Containment(body)];
        List<Plane[]> blocks = [];
        foreach (Obstacle obstacle in Near(body, Box.Of(sites)))
        {
            // A difference that is widened by a radius is a polygon and a disc at each corner.
            double radius = obstacle.Radius;
            foreach (Vec[] difference in obstacle.MinkowskiDifferences(body))
            {
                blocks.Add(Convex.Sides(radius > 0 ? WithSidesMovedOut(difference, radius) : difference));
                if (radius > 0)
                {
                    constraints.AddRange(
                        difference.Select(p => new DiscConstraint(new(p, radius), DiscConstraintKind.Forbidden)));
                }
            }
        }

        // Obstacles are only outlines, so what is left may lie wholly inside one. Areas go before segments and points.
        List<Vec[]> free =
        [
            .. ConvexDifference.Subtract(sites, blocks, slack)
                .Where(shape => IsAllowed(TriangleUnder(body, Convex.Middle(shape))))
                .OrderByDescending(shape => Math.Min(shape.Length, 3)),
        ];
        List<Patch> patches = [];
        DiscConstraint[] all = [.. constraints.Distinct()];
        for (int k = 0; k < free.Count; k++)
        {
            Vec[] shape = free[k];
            bool Contains(Vec[] other) => Array.TrueForAll(shape, p => Convex.Nearest(other, p).DistanceTo(p) <= slack);
            bool repeated = shape.Length < 3 && free[..k].Exists(Contains);
            if (repeated)
            {
                continue;
            }

            var (trimmed, touching) = DiscConstraint.Trim(shape, all, space.Frame.Snap);
            if (trimmed.Length > 0)
            {
                patches.Add(new(trimmed, touching, space.Frame));
            }
        }

        return patches;
    }

    /// <summary>What a placement enters by more than the slack, as the end of a sentence; null if it fits.</summary>
    public string? Collision(FacilityShape body, Vec site, double slack)
    {
        foreach (Obstacle obstacle in Near(body, Box.Of(site)))
        {
            foreach (Vec[] difference in obstacle.MinkowskiDifferences(body))
            {
                bool overlaps = Array.TrueForAll(Convex.Sides(difference), side => side.At(site) > slack);
                if (overlaps || Convex.Nearest(difference, site).DistanceTo(site) < obstacle.Radius - slack)
                {
                    bool hasClearance = obstacle.Kind == ObstacleKind.Barrier && problem.Facility!.Clearance > 0;
                    string verb = hasClearance && !overlaps ? "comes closer than its clearance to" : "overlaps";
                    return Describe(obstacle.Kind, verb, Convex.Middle(obstacle.Points), obstacle.Origin);
                }
            }
        }

        if (Containment(body).Any(constraint => !constraint.Allows(site, slack)))
        {
            return "does not stay inside within and the enclosure";
        }

        int triangle = TriangleUnder(body, site);
        if (IsAllowed(triangle))
        {
            return null;
        }

        if (space.IsFree(triangle) && !instance.FeasibleRegion.IsServed(triangle))
        {
            return "is cut off from the demand by barriers";
        }

        ObstacleKind kind = space.IsFree(triangle) ? LimitOn(triangle) : ObstacleKind.Barrier;
        return Describe(kind, "overlaps", site + body.Inside, -1);
    }

    /// <summary>The hull of a polygon's sides, each moved outwards by a distance.</summary>
    private static Vec[] WithSidesMovedOut(Vec[] polygon, double distance)
    {
        Vec[] Moved(Plane side, int k) =>
            [polygon[k] - (distance * side.Slope), polygon[(k + 1) % polygon.Length] - (distance * side.Slope)];
        return Convex.Hull(Convex.Sides(polygon).SelectMany(Moved));
    }

    /// <summary>Adds the edges of barriers and of the allowed region. Circles are added whole instead.</summary>
    private void AddMeshEdges(double clearance)
    {
        bool IsOnCircle(Vec a, Vec b) => space.Circles.Near(Box.Of(a, b))
            .Exists(disc => Math.Min(disc.Depth(a), disc.Depth(b)) >= -space.Frame.Snap);

        for (int edge = 0; edge < space.Across.Length; edge++)
        {
            int twin = space.Mesh.Twin[edge];
            Vec a = space.Mesh.Start(edge), b = space.Mesh.End(edge);
            bool isClosed = space.Across[edge] < 0;
            if (isClosed && instance.FeasibleRegion.IsServed(edge / 3) && !IsOnCircle(a, b))
            {
                obstacles.Add(new([a, b], twin < 0 ? 0 : clearance, ObstacleKind.Barrier));
            }
            else if (!isClosed && IsAllowed(edge / 3) && !IsAllowed(twin / 3))
            {
                obstacles.Add(new([a, b], 0, LimitOn(twin / 3)));
            }
        }
    }

    /// <summary>Takes a layer that must contain the shape, and tells whether it is a circle.</summary>
    private bool AddContainer(ShapeLayer layer, double clearance, string name)
    {
        if (layer.Circles.Count > 0 && layer.Circles.Count + layer.Parts.Count > 1)
        {
            throw new InputException(
                $"For a facility with a shape, {name} can be one circle or any polygons, "
                + "but not a circle among other shapes. Draw the circle as a polygon.");
        }

        foreach (Disc disc in PslgBuilder.Discs(layer, space.Frame))
        {
            containers.Add(disc with { Radius = disc.Radius - clearance });
        }

        return layer.Circles.Count > 0;
    }

    /// <summary>The discs of sites that keep each corner inside each container.</summary>
    private IEnumerable<DiscConstraint> Containment(FacilityShape body) =>
        from disc in containers
        from corner in body.Corners
        select new DiscConstraint(disc with { Center = disc.Center - corner }, DiscConstraintKind.Within);

    private bool IsAllowed(int triangle) => instance.FeasibleRegion.IsServed(triangle)
        && !space.IsForbidden(triangle)
        && (roundWithin || space.IsWithin(triangle));

    /// <summary>Why a free triangle is not allowed.</summary>
    private ObstacleKind LimitOn(int triangle) =>
        space.IsForbidden(triangle) ? ObstacleKind.Forbidden : ObstacleKind.Within;

    private int TriangleUnder(FacilityShape body, Vec site) =>
        space.Locator.Find(space.Frame.Bounds.Clamp(site + body.Inside));

    private List<Obstacle> Near(FacilityShape body, Box sites) =>
        tree.Find(PlacementVisibility.SweptBox(body, sites), []).ConvertAll(k => obstacles[k]);

    private string Describe(ObstacleKind kind, string verb, Vec at, int origin) => kind switch
    {
        ObstacleKind.Demand => $"covers the demand point {DemandLocator.NameOf(problem, origin)}",
        ObstacleKind.Within => "does not stay inside within",
        ObstacleKind.Barrier => $"{verb} {NameOfShapeAt(at, space.Shapes.Barriers)}",
        _ => $"{verb} {NameOfShapeAt(at, space.Shapes.Forbidden)}",
    };

    private string NameOfShapeAt(Vec at, ShapeLayer layer)
    {
        Frame frame = space.Frame;
        NetTopologySuite.Geometries.Point point = new(frame.ToCoordinate(at));
        double ToCircle(Circle circle) => frame.ToLocal(circle.Center).DistanceTo(at) - circle.Radius;
        double ToWall(EndlessWall wall)
        {
            Vec first = frame.ToLocal(wall.First);
            return Math.Abs(Plane.LeftOf(first, frame.ToLocal(wall.Second) - first).At(at));
        }

        (double Distance, ShapeLabel? Label)[] shapes =
        [
            .. layer.Parts.Select(part => (part.Geometry.Distance(point), (ShapeLabel?)part.Label)),
            .. layer.Circles.Select(circle => (ToCircle(circle.Circle), (ShapeLabel?)circle.Label)),
            .. layer.Endless.Select(endless => (ToWall(endless.Wall), (ShapeLabel?)endless.Label)),
            (frame.BoundaryTolerance, null),
        ];
        return shapes.MinBy(shape => shape.Distance).Label?.ToString()
            ?? "the edge of the enclosure, or what lies outside it";
    }
}
