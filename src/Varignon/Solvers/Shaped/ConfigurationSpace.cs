using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;

namespace Varignon.Solvers.Shaped;

/// <summary>Where a shaped facility fits.</summary>
/// <remarks>
/// Each thing that the shape must not overlap rules out an open convex set of sites for each of the shape's pieces. Taking those away
/// with closed cuts leaves all placements, also the segments and points where the shape fits exactly.
/// </remarks>
internal sealed class ConfigurationSpace
{
    private readonly Instance instance;
    private readonly Problem problem;
    private readonly FreeSpace space;
    private readonly List<Obstacle> things = [];
    private readonly List<Disc> halls = [];
    private readonly BoxTree tree;
    private readonly bool roundWithin;

    public ConfigurationSpace(Problem problem, Instance instance)
    {
        (this.problem, this.instance, space) = (problem, instance, instance.Space);
        MapShapes map = space.Shapes;
        double clearance = problem.Facility!.Clearance;
        AddHall(map.Enclosure, clearance, "enclosure");
        roundWithin = AddHall(map.Within, 0, "within");
        for (int edge = 0; edge < space.Across.Length; edge++)
        {
            int twin = space.Mesh.Twin[edge];
            Vec a = space.Mesh.Start(edge), b = space.Mesh.End(edge);
            if (instance.FeasibleRegion.IsServed(edge / 3) && space.Across[edge] < 0 && !space.Circles.Near(Box.Of(a, b)).Exists(disc => Math.Min(disc.Depth(a), disc.Depth(b)) >= -space.Frame.Snap))
            {
                things.Add(new([a, b], twin < 0 ? 0 : clearance, Kind.Barrier));
            }
            else if (IsAllowed(edge / 3) && space.Across[edge] >= 0 && !IsAllowed(twin / 3))
            {
                things.Add(new([a, b], 0, space.IsForbidden(twin / 3) ? Kind.Forbidden : Kind.Within));
            }
        }

        things.AddRange(space.Circles.Discs.Select(disc => new Obstacle([disc.Center], disc.Radius + clearance, Kind.Barrier)));
        things.AddRange(PslgBuilder.Discs(map.Forbidden, space.Frame).Select(disc => new Obstacle([disc.Center], disc.Radius, Kind.Forbidden)));
        things.AddRange(instance.Costs[0].Terms.Select(origin => new Obstacle([instance.Origins.At(origin)], 0, Kind.Demand, origin)));
        tree = new([.. things.Select(thing => Box.Of(thing.Points).Grown(thing.Radius))]);
    }

    private enum Kind
    {
        Barrier,
        Forbidden,
        Within,
        Demand,
    }

    /// <summary>Patches that cover the placements with the server in a convex set.</summary>
    public List<Patch> Placements(FacilityShape body, Vec[] sites)
    {
        double slack = Math.Max(space.Frame.Snap, Patch.RoundingAt(Box.Of(sites), space.Frame));
        List<DiscConstraint> constraints = [.. HallFences(body)];
        List<Plane[]> blocks = [];
        foreach (Obstacle thing in Near(body, Box.Of(sites)))
        {
            foreach (Vec[] core in Cores(thing, body))
            {
                constraints.AddRange(thing.Radius > 0 ? core.Select(p => new DiscConstraint(new(p, thing.Radius), DiscConstraintKind.Forbidden)) : []);
                blocks.Add(Convex.Sides(thing.Radius > 0 ? Convex.Hull(Convex.Sides(core).SelectMany((side, k) => (Vec[])[core[k] - (thing.Radius * side.Slope), core[(k + 1) % core.Length] - (thing.Radius * side.Slope)])) : core));
            }
        }

        List<Vec[]> free = [];
        Subtract(sites, blocks, slack, free);
        List<Patch> patches = [];
        DiscConstraint[] all = [.. constraints.Distinct()];
        free = [.. free.Where(shape => IsAllowed(space.Locator.Find(space.Frame.Bounds.Clamp(Convex.Middle(shape) + body.Inside)))).OrderByDescending(shape => Math.Min(shape.Length, 3))];
        for (int k = 0; k < free.Count; k++)
        {
            Vec[] shape = free[k];
            bool repeated = shape.Length < 3 && free[..k].Exists(other => Array.TrueForAll(shape, p => Convex.Nearest(other, p).DistanceTo(p) <= slack));
            if (!repeated && DiscConstraint.Trim(shape, all, space.Frame.Snap) is ({ Length: > 0 } trimmed, var touching))
            {
                patches.Add(new(trimmed, touching, space.Frame));
            }
        }

        return patches;
    }

    /// <summary>What a placement goes into by more than <paramref name="slack"/>, as the end of a sentence; null if it fits.</summary>
    public string? Collision(FacilityShape body, Vec site, double slack)
    {
        foreach (Obstacle thing in Near(body, Box.Of(site)))
        {
            foreach (Vec[] core in Cores(thing, body))
            {
                bool overlaps = Array.TrueForAll(Convex.Sides(core), side => side.At(site) > slack);
                if (overlaps || Convex.Nearest(core, site).DistanceTo(site) < thing.Radius - slack)
                {
                    string verb = thing.Kind == Kind.Barrier && problem.Facility!.Clearance > 0 && !overlaps ? "comes closer than its clearance to" : "overlaps";
                    return Describe(thing.Kind, verb, Convex.Middle(thing.Points), thing.Origin);
                }
            }
        }

        int home = space.Locator.Find(space.Frame.Bounds.Clamp(site + body.Inside));
        return HallFences(body).Any(constraint => !constraint.Allows(site, slack)) ? "does not stay inside within and the enclosure"
            : IsAllowed(home) ? null
            : space.IsFree(home) && !instance.FeasibleRegion.IsServed(home) ? "is cut off from the demand by barriers"
            : Describe(!space.IsFree(home) ? Kind.Barrier : space.IsForbidden(home) ? Kind.Forbidden : Kind.Within, "overlaps", site + body.Inside, -1);
    }

    /// <summary>Takes open convex sets away from a closed one.</summary>
    private static void Subtract(Vec[] whole, List<Plane[]> all, double slack, List<Vec[]> free)
    {
        Stack<(Vec[] Shape, List<Plane[]> Blocks)> open = new([(whole, all)]);
        while (open.TryPop(out var next))
        {
            List<Plane[]> blocks = [];
            (Plane[]? Sides, double Size) largest = (null, -1);
            foreach (Plane[] sides in next.Blocks)
            {
                Vec[] shared = Convex.Clip(next.Shape, sides, slack);
                if (shared.Length > 0 && Array.TrueForAll(sides, side => side.Over(shared).Most > slack))
                {
                    blocks.Add(sides);
                    largest = Convex.Area(shared) > largest.Size ? (sides, Convex.Area(shared)) : largest;
                }
            }

            if (largest.Sides is null)
            {
                free.Add(next.Shape);
                continue;
            }

            blocks.Remove(largest.Sides);
            Vec[] rest = next.Shape;
            foreach (Plane side in largest.Sides)
            {
                if (Convex.Clip(rest, -side, slack) is { Length: > 0 } outside)
                {
                    open.Push((outside, blocks));
                }

                rest = Convex.Clip(rest, side, slack);
            }
        }
    }

    /// <summary>For each piece of the shape: the sites at which it would touch a thing's points.</summary>
    private static IEnumerable<Vec[]> Cores(Obstacle thing, FacilityShape body) =>
        (thing.Kind == Kind.Demand ? body.Solid : body.Pieces).Select(piece => Convex.Hull(thing.Points.SelectMany(p => piece.Select(q => p - q))));

    private bool IsAllowed(int triangle) => instance.FeasibleRegion.IsServed(triangle) && !space.IsForbidden(triangle) && (roundWithin || space.IsWithin(triangle));

    private bool AddHall(ShapeLayer layer, double clearance, string name)
    {
        if (layer.Circles.Count > 0 && layer.Circles.Count + layer.Parts.Count > 1)
        {
            throw new InputException($"For a facility with a shape, {name} can be one circle or any polygons, but not a circle among other shapes. Draw the circle as a polygon.");
        }

        halls.AddRange(PslgBuilder.Discs(layer, space.Frame).Select(disc => disc with { Radius = disc.Radius - clearance }));
        return layer.Circles.Count > 0;
    }

    private IEnumerable<DiscConstraint> HallFences(FacilityShape body) => halls.SelectMany(hall => body.Corners.Select(corner => new DiscConstraint(hall with { Center = hall.Center - corner }, DiscConstraintKind.Within)));

    private List<Obstacle> Near(FacilityShape body, Box sites) =>
        tree.Find(PlacementVisibility.SweptBox(body, sites), []).ConvertAll(k => things[k]);

    private string Describe(Kind kind, string verb, Vec at, int origin)
    {
        if (kind is Kind.Demand or Kind.Within)
        {
            return kind == Kind.Demand ? $"covers the demand point {DemandLocator.NameOf(problem, origin)}" : "does not stay inside within";
        }

        NetTopologySuite.Geometries.Point point = new(space.Frame.ToCoordinate(at));
        ShapeLayer layer = kind == Kind.Barrier ? space.Shapes.Barriers : space.Shapes.Forbidden;
        (double Distance, ShapeLabel? Label) nearest = layer.Parts.Select(part => (part.Geometry.Distance(point), (ShapeLabel?)part.Label))
            .Concat(layer.Circles.Select(c => (space.Frame.ToLocal(c.Circle.Center).DistanceTo(at) - c.Circle.Radius, (ShapeLabel?)c.Label)))
            .Concat(layer.Endless.Select(e => (Math.Abs(Plane.LeftOf(space.Frame.ToLocal(e.Wall.First), space.Frame.ToLocal(e.Wall.Second) - space.Frame.ToLocal(e.Wall.First)).At(at)), (ShapeLabel?)e.Label)))
            .Append((space.Frame.BoundaryTolerance, null)).MinBy(candidate => candidate.Item1);
        return $"{verb} {nearest.Label?.ToString() ?? "the edge of the enclosure, or what lies outside it"}";
    }

    /// <summary>A point or a segment, widened by a radius, that the shape must not overlap.</summary>
    private sealed record Obstacle(Vec[] Points, double Radius, Kind Kind, int Origin = -1);
}
