using Varignon.Search.Repulsion;
using Varignon.Space;
using static System.FormattableString;

namespace Varignon.Search.Footprints;

/// <summary>One facility with a shape of its own.</summary>
internal static class Placement
{
    public static Solution Solve(Setup setup, Budget budget)
    {
        Facility facility = setup.Problem.Facility!;
        Body[] bodies = [.. facility.Rotations.Select(rotation => new Body(facility, rotation))];
        MakeRoom(setup, bodies[0]);
        for (double reach = setup.Reach; ; reach = 8 * Math.Max(reach, 1))
        {
            Instance instance = setup.Prepare(reach);
            PlacementGoal goal = new(setup.Problem, instance, bodies, setup.Tolerance, budget);
            Explorer search = new Explorer(instance, goal, budget).Run();
            goal.Finish();

            double outside = BoundOutside(setup, instance);
            bool settled = double.IsPositiveInfinity(outside) || goal.Best?.Value <= outside;
            if (!settled && instance.Frame.Reach < Horizon.MostReach && !(goal.HasAnswer && budget.IsSpent()))
            {
                continue;
            }

            if (goal.Best is not { } best)
            {
                return goal.IsExhausted || search.IsExhausted || !settled
                    ? throw new InputException("The search found no place for the facility before it reached its limit. Narrow the area with within, or simplify the shapes.")
                    : SingleSite.Infeasible(instance) with { Message = "The facility fits nowhere that the demand can reach: at no rotation that was given does it stay clear of the barriers, the forbidden regions and the demand, inside within and the enclosure. Make it or its clearance smaller, or give more rotations." };
            }

            Evaluation priced = Price(setup.Problem, instance, goal, best.Body, best.At, 4 * Math.Max(instance.Frame.Snap, Cells.Patch.HairAt(Box.Of(best.At), instance.Frame)));
            StopReason reason = budget.Reason ?? (goal.IsExhausted ? StopReason.Effort : search.Reason);
            Solution verdict = Certificate.For(instance, setup.Tolerance, best.At.Size).Issue(priced.Value!.Value, Math.Min(goal.Bound, outside), instance.Warnings, reason);
            return verdict with { Sites = priced.Sites, Trips = priced.Trips };
        }
    }

    public static Evaluation Evaluate(Setup setup, Position site, double rotation, Workers workers)
    {
        Body body = new(setup.Problem.Facility!, rotation);
        setup.Include([site]);
        MakeRoom(setup, body);
        Instance instance = setup.Prepare(0);
        PlacementGoal goal = new(setup.Problem, instance, [body], setup.Tolerance, new(workers, () => false));
        Vec at = instance.Frame.ToLocal(site);
        return goal.Room.Collision(body, at, instance.Frame.Leeway) is { } collision
            ? throw new InputException(Invariant($"Turned by {rotation} degrees at that site, the facility {collision}. Move it or turn it."))
            : Price(setup.Problem, instance, goal, body, at, 2 * instance.Frame.Leeway);
    }

    /// <summary>No placement outside the frame costs less. It is infinite if each is matched by one inside.</summary>
    /// <remarks>Only between endless walls can there be more room far away: where they part, or before they cross.</remarks>
    private static double BoundOutside(Setup setup, Instance instance)
    {
        if (setup.IsConfined || setup.Terrain.Barriers.Endless.Count < 2 || new Openings(instance) is not { IsClosed: false } openings)
        {
            return double.PositiveInfinity;
        }

        // The demand is within one radius of the middle, and the shape is smaller than another.
        double distance = (instance.Frame.Reach - 2) * instance.Frame.Radius * setup.Gauges.Min(g => g.Least);
        return openings.Widens || instance.Frame.Reach < 2 * openings.Spread
            ? instance.Costs[0].Value([.. setup.Problem.Demand.Select(_ => distance)])
            : double.PositiveInfinity;
    }

    /// <summary>Widens the extent, so that the facility fits all round the data.</summary>
    private static void MakeRoom(Setup setup, Body body) =>
        setup.Include(setup.Extent.Grown(body.Extent.Diagonal.Length + setup.Problem.Facility!.Clearance).Corners.Select(p => new Position(p.X, p.Y)));

    private static Evaluation Price(Problem problem, Instance instance, PlacementGoal goal, Body body, Vec at, double slack)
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
