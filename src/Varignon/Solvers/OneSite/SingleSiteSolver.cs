using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;
using Varignon.Solvers.ClosedForms;
using Varignon.Solvers.Repulsion;
using Varignon.Solvers.Sets;
using static System.FormattableString;

namespace Varignon.Solvers.OneSite;

/// <summary>One point facility under one criterion.</summary>
internal static class SingleSiteSolver
{
    public static Solution Solve(InstanceBuilder builder, Budget budget, bool localOptima)
    {
        if (localOptima && (!builder.Costs[0].IsPolyhedral || builder.Shapes.HasCircles))
        {
            throw new InputException("Local optima can be listed only under polyhedral metrics (l1, linf or a ball) and without circles. Change the metric, or ask for contours instead.");
        }

        if (builder.Shapes.IsEmpty && Rectilinear.Solve(builder, new(builder.Extent, 0), budget.Workers, localOptima) is { } quick)
        {
            budget.Progress?.Report(new(quick.Value, quick.Bound, quick.Gap));
            return quick;
        }

        var (instance, recession) = RecessionAnalysis.Prepare(builder);
        List<string> warnings = [];
        List<LocalOptimum>? all = localOptima && recession.Behaviour != AsymptoticBehaviour.Falling ? LocalOptima.Find(instance, budget, warnings) : null;
        Solution solution = Solve(builder, instance, recession, budget);
        return solution with { LocalOptima = all, Warnings = [.. solution.Warnings, .. warnings] };
    }

    /// <summary>Solves a prepared problem. It is prepared again only if the search shows that the frame is too small.</summary>
    public static Solution Solve(InstanceBuilder builder, Instance instance, RecessionAnalysis recession, Budget budget)
    {
        if (recession.Behaviour == AsymptoticBehaviour.Falling)
        {
            return recession.Unbounded(instance);
        }

        double noise = instance.Noise(0);
        BestSiteGoal goal = instance.IsPolyhedral && instance.Space.Circles.Discs.Length == 0 ? new AllOptima(instance, builder.Tolerance) : new BestSiteGoal(builder.Tolerance, noise);
        CellSearch search = new CellSearch(instance, goal, budget).Run();
        if (goal.Best is not { } found)
        {
            return Infeasible(instance);
        }

        List<string> warnings = [.. instance.Warnings];
        (NtsGeometry? set, Vec site, double bound) = (null, found.At, search.Bound);
        if (recession.Behaviour == AsymptoticBehaviour.Fading)
        {
            double Margin(double value) => Math.Max(noise, builder.Tolerance / 2 * Math.Abs(value));
            FarField? far = FarField.Search(instance, found.Values[0], Margin, budget);
            if (far is not null && !Certificate.For(instance, builder.Tolerance, site.Size).Proves(found.Values[0], Math.Min(found.Values[0], far.Bound)))
            {
                if (far.Limit.Value <= far.Finite.Value + Margin(far.Finite.Value))
                {
                    return NeverReached(instance, far);
                }

                if (far.Finite.Reach is > 0 and < RecessionAnalysis.MostReach && instance.Frame.Reach < RecessionAnalysis.MostReach)
                {
                    return Solve(builder, builder.Prepare(2 * far.Finite.Reach), recession, budget);
                }
            }

            bound = Math.Min(bound, far?.Bound ?? double.NegativeInfinity);
            warnings.AddRange(far is null ? [$"Attraction and repulsion balance in the direction {RecessionAnalysis.Describe(recession.Escape)}, so a site farther away may be better. Limit the site with within to get a proof."] : []);
        }
        else if (goal is AllOptima && !search.IsComplete)
        {
            warnings.Add("The search ended before it had found the whole optimal set, which is left out.");
        }
        else if (goal is AllOptima all)
        {
            if (recession.Behaviour == AsymptoticBehaviour.Rising && all.IsEndless && instance.Frame.Reach < RecessionAnalysis.MostReach)
            {
                return Solve(builder, builder.Prepare(8 * instance.Frame.Reach), recession, budget);
            }

            (set, site) = all.Gather(warnings);
        }

        SiteEvaluation best = set is null ? Polish(instance, site) : instance.EvaluateFound(site);
        StopReason reason = double.IsFinite(bound) ? search.Reason : budget.Reason ?? StopReason.Effort;
        return Certificate.For(instance, builder.Tolerance, best.Site.At.Size).Issue(best.Values[0], bound, warnings, reason) with
        {
            Sites = [new(Trips.PositionOf(builder.Problem, instance, best.Site))],
            Trips = Trips.To(builder.Problem, instance, best),
            OptimalSet = set,
            IgnoringBarriers = NaiveSiteSolver.Find(builder, instance, budget),
        };
    }

    public static Solution Infeasible(Instance instance) => new()
    {
        Status = Status.Infeasible,
        Warnings = instance.Warnings,
        Message = instance.Space.RegionCount == 0
            ? "No site is possible: the barriers cover the whole enclosure. Check that both are in the same coordinates, and any clearance."
            : "No site is allowed: every place that the demand can reach is forbidden or lies outside within. Widen within, or shrink the forbidden regions.",
    };

    /// <summary>Prices the search's site afresh. An optimum is often a demand point, which cutting only approaches, so the nearest is tried too.</summary>
    public static SiteEvaluation Polish(Instance instance, Vec site)
    {
        ShortestPathSearch search = new(instance.Graph);
        SiteEvaluation best = instance.EvaluateFound(site, search);
        Vec nearest = site + new Vec(1e-4 * instance.Frame.Radius, 0);
        bool found = false;
        foreach (int origin in instance.Costs[0].Terms)
        {
            (nearest, found) = (instance.Origins.At(origin) - site).Square < (nearest - site).Square ? (instance.Origins.At(origin), true) : (nearest, found);
        }

        foreach (SiteEvaluation other in found && nearest != site ? instance.EvaluateSides(nearest, 2 * instance.Frame.Snap, search) : [])
        {
            best = other.Values[0] <= best.Values[0] && instance.FeasibleRegion.Allows(other.Site, instance.Frame.Snap) ? other : best;
        }

        return best;
    }

    private static Solution NeverReached(Instance instance, FarField far) => new()
    {
        Status = Status.Unbounded,
        Warnings = instance.Warnings,
        Message = Invariant($"There is no best site: the cost approaches {far.Limit.Value:G7} ever farther away in the direction {RecessionAnalysis.Describe(far.Limit.Direction)}, but never reaches it. Limit the site with within."),
    };
}
