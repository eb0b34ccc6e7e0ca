using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Search;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Repulsion;
using static System.FormattableString;

namespace Varignon.Solvers.Shaped;

/// <summary>One facility with a shape of its own.</summary>
internal static class ShapedFacilitySolver
{
    private const string FitsNowhere =
        "The facility fits nowhere that the demand can reach: at no rotation that was given does it stay clear of "
        + "the barriers, the forbidden regions and the demand, inside within and the enclosure. "
        + "Make it or its clearance smaller, or give more rotations.";

    public static Solution Solve(InstanceBuilder builder, Budget budget)
    {
        Facility facility = builder.Problem.Facility!;
        FacilityShape[] bodies = [.. facility.Rotations.Select(rotation => new FacilityShape(facility, rotation))];
        WidenExtent(builder, bodies[0]);
        for (double reach = builder.Reach; ; reach = RecessionAnalysis.ReachGrowth * Math.Max(reach, 1))
        {
            Instance instance = builder.Prepare(reach);
            PlacementSearch placements = new(builder.Problem, instance, bodies[0], builder.Tolerance, budget);
            CellSearch cells = new CellSearch(instance, new PlacementGoal(instance, bodies, placements), budget).Run();
            placements.Finish();

            double outside = BoundOutside(builder, instance);
            bool settled = double.IsPositiveInfinity(outside) || placements.Best?.Value <= outside;
            bool canWiden = instance.Frame.Reach < RecessionAnalysis.MostReach;
            if (!settled && canWiden && !(placements.HasAnswer && budget.IsSpent()))
            {
                continue;
            }

            if (placements.Best is { } best)
            {
                StopReason reason = budget.Reason ?? (placements.IsExhausted ? StopReason.Effort : cells.Reason);
                double rounding = Math.Max(instance.Frame.Snap, Patch.RoundingAt(Box.Of(best.At), instance.Frame));

                // Twice the search's slack, so that a path which it found open stays open.
                double slack = 2 * Tolerances.PlacementOverlap * rounding;
                Evaluation found = Evaluate(builder.Problem, instance, placements, best.Body, best.At, slack);
                Certificate certificate = Certificate.For(instance, builder.Tolerance, best.At.Size);
                double bound = Math.Min(placements.Bound, outside);
                Solution verdict = certificate.Issue(found.Value!.Value, bound, instance.Notices, reason);
                return verdict with { Sites = found.Sites, Trips = found.Trips };
            }

            if (placements.IsExhausted || cells.IsExhausted || !settled)
            {
                throw new InputException(
                    "The search found no place for the facility before it reached its limit. "
                    + "Narrow the area with within, or simplify the shapes.");
            }

            return SingleSiteSolver.Infeasible(instance) with { Message = FitsNowhere };
        }
    }

    public static Evaluation Evaluate(InstanceBuilder builder, Position site, double rotation, Workers workers)
    {
        FacilityShape body = new(builder.Problem.Facility!, rotation);
        builder.Include([site]);
        WidenExtent(builder, body);
        Instance instance = builder.Prepare(0);
        PlacementSearch placements = new(builder.Problem, instance, body, builder.Tolerance, new(workers, () => false));
        Vec at = instance.Frame.ToLocal(site);
        if (placements.ConfigurationSpace.Collision(body, at, instance.Frame.BoundaryTolerance) is { } collision)
        {
            throw new InputException(
                Invariant($"Turned by {rotation} degrees at that site, the facility {collision}. Move it or turn it."));
        }

        double slack = Tolerances.PlacementOverlap * instance.Frame.BoundaryTolerance;
        return Evaluate(builder.Problem, instance, placements, body, at, slack);
    }

    /// <summary>No placement outside the frame costs less. It is infinite if each is matched by one inside.</summary>
    /// <remarks>
    /// Only between endless walls is there more room far away: where they part, or before they cross.
    /// </remarks>
    private static double BoundOutside(InstanceBuilder builder, Instance instance)
    {
        if (builder.IsConfined || builder.Shapes.Barriers.Endless.Count < 2)
        {
            return double.PositiveInfinity;
        }

        RecessionCone cone = new(instance);
        if (cone.IsClosed || !(cone.Widens || instance.Frame.Reach < 2 * cone.WallRadius))
        {
            return double.PositiveInfinity;
        }

        // The demand is within one radius of the middle, and the shape is smaller than another.
        double distance = (instance.Frame.Reach - 2) * instance.Frame.Radius * builder.Gauges.Min(g => g.Least);
        return instance.Costs[0].Value([.. builder.Problem.Demand.Select(_ => distance)]);
    }

    /// <summary>Widens the extent, so that the facility fits all round the data.</summary>
    private static void WidenExtent(InstanceBuilder builder, FacilityShape body)
    {
        Box widened = builder.Extent.Grown(body.Extent.Diagonal.Length + builder.Problem.Facility!.Clearance);
        builder.Include(widened.Corners.Select(p => new Position(p.X, p.Y)));
    }

    private static Evaluation Evaluate(
        Problem problem, Instance instance, PlacementSearch placements, FacilityShape body, Vec at, double slack)
    {
        var routes = new List<Vec>?[problem.Demand.Count];
        double[] distances = placements.Measure(body, at, slack, routes);
        Position site = instance.Frame.ToUser(at);
        if (Array.Exists(distances, double.IsInfinity))
        {
            throw new InvalidOperationException($"A placement at {site} that fits cannot be reached.");
        }

        Trip TripOf(int origin) => routes[origin] is { } route
            ? new(Trips.Start(problem, instance, origin), distances[origin], 0, () => Trips.Line(route, instance.Frame))
            : new(problem.Demand[origin].At, null, null, null);

        return new()
        {
            Value = instance.Costs[0].Value(distances),
            Sites = [new(site) { Rotation = body.Rotation, Footprint = body.Footprint(site) }],
            Trips = new Trips(problem, TripOf),
            Notices = instance.Notices,
        };
    }
}
