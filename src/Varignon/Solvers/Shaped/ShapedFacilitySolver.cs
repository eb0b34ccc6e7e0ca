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
    public static Solution Solve(InstanceBuilder builder, Budget budget)
    {
        Facility facility = builder.Problem.Facility!;
        FacilityShape[] bodies = [.. facility.Rotations.Select(rotation => new FacilityShape(facility, rotation))];
        MakeRoom(builder, bodies[0]);
        for (double reach = builder.Reach; ; reach = 8 * Math.Max(reach, 1))
        {
            Instance instance = builder.Prepare(reach);
            PlacementGoal goal = new(builder.Problem, instance, bodies, builder.Tolerance, budget);
            CellSearch search = new CellSearch(instance, goal, budget).Run();
            goal.Finish();

            double outside = BoundOutside(builder, instance);
            bool settled = double.IsPositiveInfinity(outside) || goal.Best?.Value <= outside;
            if (!settled && instance.Frame.Reach < RecessionAnalysis.MostReach && !(goal.HasAnswer && budget.IsSpent()))
            {
                continue;
            }

            if (goal.Best is not { } best)
            {
                return goal.IsExhausted || search.IsExhausted || !settled
                    ? throw new InputException("The search found no place for the facility before it reached its limit. Narrow the area with within, or simplify the shapes.")
                    : SingleSiteSolver.Infeasible(instance) with { Message = "The facility fits nowhere that the demand can reach: at no rotation that was given does it stay clear of the barriers, the forbidden regions and the demand, inside within and the enclosure. Make it or its clearance smaller, or give more rotations." };
            }

            Evaluation priced = Price(builder.Problem, instance, goal, best.Body, best.At, 4 * Math.Max(instance.Frame.Snap, Patch.RoundingAt(Box.Of(best.At), instance.Frame)));
            StopReason reason = budget.Reason ?? (goal.IsExhausted ? StopReason.Effort : search.Reason);
            Solution verdict = Certificate.For(instance, builder.Tolerance, best.At.Size).Issue(priced.Value!.Value, Math.Min(goal.Bound, outside), instance.Warnings, reason);
            return verdict with { Sites = priced.Sites, Trips = priced.Trips };
        }
    }

    public static Evaluation Evaluate(InstanceBuilder builder, Position site, double rotation, Workers workers)
    {
        FacilityShape body = new(builder.Problem.Facility!, rotation);
        builder.Include([site]);
        MakeRoom(builder, body);
        Instance instance = builder.Prepare(0);
        PlacementGoal goal = new(builder.Problem, instance, [body], builder.Tolerance, new(workers, () => false));
        Vec at = instance.Frame.ToLocal(site);
        return goal.ConfigurationSpace.Collision(body, at, instance.Frame.BoundaryTolerance) is { } collision
            ? throw new InputException(Invariant($"Turned by {rotation} degrees at that site, the facility {collision}. Move it or turn it."))
            : Price(builder.Problem, instance, goal, body, at, 2 * instance.Frame.BoundaryTolerance);
    }

    /// <summary>No placement outside the frame costs less. It is infinite if each is matched by one inside.</summary>
    /// <remarks>Only between endless walls can there be more room far away: where they part, or before they cross.</remarks>
    private static double BoundOutside(InstanceBuilder builder, Instance instance)
    {
        if (builder.IsConfined || builder.Shapes.Barriers.Endless.Count < 2 || new RecessionCone(instance) is not { IsClosed: false } cone)
        {
            return double.PositiveInfinity;
        }

        // The demand is within one radius of the middle, and the shape is smaller than another.
        double distance = (instance.Frame.Reach - 2) * instance.Frame.Radius * builder.Gauges.Min(g => g.Least);
        return cone.Widens || instance.Frame.Reach < 2 * cone.WallRadius
            ? instance.Costs[0].Value([.. builder.Problem.Demand.Select(_ => distance)])
            : double.PositiveInfinity;
    }

    /// <summary>Widens the extent, so that the facility fits all round the data.</summary>
    private static void MakeRoom(InstanceBuilder builder, FacilityShape body) =>
        builder.Include(builder.Extent.Grown(body.Extent.Diagonal.Length + builder.Problem.Facility!.Clearance).Corners.Select(p => new Position(p.X, p.Y)));

    private static Evaluation Price(Problem problem, Instance instance, PlacementGoal goal, FacilityShape body, Vec at, double slack)
    {
        var routes = new List<Vec>?[problem.Demand.Count];
        double[] distances = goal.Measure(body, at, slack, routes);
        Position site = instance.Frame.ToUser(at);
        return Array.Exists(distances, double.IsInfinity) ? throw new InvalidOperationException($"A placement at {site} that fits cannot be reached.") : new()
        {
            Value = instance.Costs[0].Value(distances),
            Sites = [new(site) { Rotation = body.Rotation, Footprint = body.Footprint(site) }],
            Trips = new Trips(distances.Length, origin => routes[origin] is { } route
                ? new(Trips.Start(problem, instance, origin), distances[origin], 0, () => Trips.Line(route, instance.Frame))
                : new(problem.Demand[origin].At, null, null, null)),
            Warnings = instance.Warnings,
        };
    }
}
