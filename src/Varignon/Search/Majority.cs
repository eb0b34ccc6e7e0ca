using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Paths;

namespace Varignon.Search;

/// <summary>Witzgall's majority theorem: no site costs less than a point that has half the weight or more.</summary>
/// <remarks>
/// Each other point's trip to a site, with the heavy point's trip reversed, is a way between the two. That needs one
/// symmetric metric. With exactly half the weight, whole routes may be optimal, and cells would have to cover them.
/// </remarks>
internal static class Majority
{
    /// <summary>
    /// The bound, or minus infinity if there is none. The point is offered as a site if it is allowed.
    /// </summary>
    public static double Bound(Instance instance, Goal goal)
    {
        if (goal is not BestSiteGoal { SeeksMinimum: true }
            || instance.Space.Links.HasOneWay
            || instance.Costs is not [MedianCost { Repels: false, Cap: null, Gauges: [{ IsPolyhedral: false }] } cost]
            || HeavyPoint(cost) is not { } heavy)
        {
            return double.NegativeInfinity;
        }

        // A point on a wall starts from whichever side is nearer.
        var nearest = new double[instance.Origins.Count];
        Array.Fill(nearest, double.PositiveInfinity);
        ShortestPathSearch search = new(instance.Graph);
        foreach (LocatedPoint side in instance.Origins.Places[heavy])
        {
            SiteEvaluation evaluation = instance.Evaluate(side, search);
            foreach (int point in cost.Terms)
            {
                nearest[point] = Math.Min(nearest[point], evaluation.Distances[0][point]);
            }

            if (double.IsFinite(evaluation.Values[0]) && instance.FeasibleRegion.Allows(side, instance.Frame.Snap))
            {
                goal.Offer(new(side.At, evaluation.Values));
            }
        }

        return cost.Value(nearest) is var bound && double.IsFinite(bound) ? bound : double.NegativeInfinity;
    }

    private static int? HeavyPoint(Cost cost)
    {
        int heaviest = -1;
        double most = 0, total = 0;
        foreach (int point in cost.Terms)
        {
            total += cost.Weight[point];
            if (cost.Weight[point] > most)
            {
                heaviest = point;
                most = cost.Weight[point];
            }
        }

        return heaviest >= 0 && 2 * most >= total ? heaviest : null;
    }
}
