using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;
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
            throw new InputException(
                "Local optima can be listed only under polyhedral metrics (l1, linf or a ball) and without circles. "
                + "Change the metric, or ask for contours instead.");
        }

        var (instance, recession) = RecessionAnalysis.Prepare(builder);
        List<Notice> warnings = [];
        bool listsOptima = localOptima && recession.Behaviour != AsymptoticBehaviour.Falling;
        List<LocalOptimum>? all = listsOptima ? LocalOptima.Find(instance, budget, warnings) : null;
        Solution solution = Solve(builder, instance, recession, budget);
        return solution with { LocalOptima = all, Notices = [.. solution.Notices, .. warnings] };
    }

    /// <summary>
    /// Solves a prepared problem. It is prepared again only if the search shows that the frame is too small.
    /// </summary>
    public static Solution Solve(InstanceBuilder builder, Instance instance, RecessionAnalysis recession, Budget budget)
    {
        if (recession.Behaviour == AsymptoticBehaviour.Falling)
        {
            return recession.Unbounded(instance);
        }

        double noise = instance.Noise(0);
        bool piecewiseLinear = instance.IsPolyhedral && instance.Space.Circles.Discs.Length == 0;
        BestSiteGoal goal = piecewiseLinear
            ? new AllOptima(instance, builder.Tolerance)
            : new BestSiteGoal(builder.Tolerance, noise);
        CellSearch search = new CellSearch(instance, goal, budget).Run();
        if (goal.Best is not { } found)
        {
            return Infeasible(instance);
        }

        List<Notice> warnings = [.. instance.Notices];
        NtsGeometry? set = null;
        Vec site = found.At;
        double bound = search.Bound;
        bool canWiden = instance.Frame.Reach < RecessionAnalysis.MostReach;
        if (recession.Behaviour == AsymptoticBehaviour.Fading)
        {
            double Margin(double value) => Math.Max(noise, builder.Tolerance / 2 * Math.Abs(value));
            double value = found.Values[0];
            FarField? far = FarField.Search(instance, value, Margin, budget);
            if (far is null)
            {
                warnings.Add(new(
                    NoticeCodes.FarSitesUnproved,
                    $"Attraction and repulsion balance in the direction {RecessionAnalysis.Describe(recession.Escape)}"
                    + ", so a site farther away may be better. Limit the site with within to get a proof."));
            }
            else if (!Certificate.For(instance, builder.Tolerance, site.Size).Proves(value, Math.Min(value, far.Bound)))
            {
                if (far.Limit.Value <= far.Finite.Value + Margin(far.Finite.Value))
                {
                    return NeverReached(instance, far);
                }

                if (far.Finite.Reach is > 0 and < RecessionAnalysis.MostReach && canWiden)
                {
                    return Solve(builder, builder.Prepare(2 * far.Finite.Reach), recession, budget);
                }
            }

            bound = Math.Min(bound, far?.Bound ?? double.NegativeInfinity);
        }
        else if (goal is AllOptima && !search.IsComplete)
        {
            warnings.Add(new(
                NoticeCodes.SetIncomplete,
                "The search ended before it had found the whole optimal set, which is left out."));
        }
        else if (goal is AllOptima all)
        {
            if (recession.Behaviour == AsymptoticBehaviour.Rising && all.IsEndless && canWiden)
            {
                Instance wider = builder.Prepare(RecessionAnalysis.ReachGrowth * instance.Frame.Reach);
                return Solve(builder, wider, recession, budget);
            }

            (set, site) = all.Gather(warnings);
        }

        SiteEvaluation best = set is null ? Polish(instance, site) : instance.EvaluateFound(site);
        StopReason reason = double.IsFinite(bound) ? search.Reason : budget.Reason ?? StopReason.Effort;
        Certificate certificate = Certificate.For(instance, builder.Tolerance, best.Site.At.Size);
        return certificate.Issue(best.Values[0], bound, warnings, reason) with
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
        Notices = instance.Notices,
        Message = instance.Space.RegionCount == 0
            ? "No site is possible: the barriers cover the whole enclosure. "
                + "Check that both are in the same coordinates, and any clearance."
            : "No site is allowed: every place that the demand can reach is forbidden or lies outside within. "
                + "Widen within, or shrink the forbidden regions.",
    };

    /// <summary>
    /// Evaluates the search's site afresh. An optimum is often a demand point or an entry to a link, which cutting
    /// only approaches, so the nearest is tried too.
    /// </summary>
    public static SiteEvaluation Polish(Instance instance, Vec site)
    {
        ShortestPathSearch search = new(instance.Graph);
        SiteEvaluation best = instance.EvaluateFound(site, search);
        Vec nearest = site + new Vec(Tolerances.PolishRadius * instance.Frame.Radius, 0);
        bool found = false;
        IEnumerable<Vec> entries = instance.Space.Links.Nodes.Select(node => node.At);
        foreach (Vec at in instance.Costs[0].Terms.Select(instance.Origins.At).Concat(entries))
        {
            if ((at - site).Square < (nearest - site).Square)
            {
                nearest = at;
                found = true;
            }
        }

        if (!found || nearest == site)
        {
            return best;
        }

        foreach (SiteEvaluation other in instance.EvaluateSides(nearest, 2 * instance.Frame.Snap, search))
        {
            if (other.Values[0] <= best.Values[0] && instance.FeasibleRegion.Allows(other.Site, instance.Frame.Snap))
            {
                best = other;
            }
        }

        return best;
    }

    private static Solution NeverReached(Instance instance, FarField far) => new()
    {
        Status = Status.Unbounded,
        Notices = instance.Notices,
        Message = Invariant($"There is no best site: the cost approaches {far.Limit.Value:G7} ever farther away ")
            + $"in the direction {RecessionAnalysis.Describe(far.Limit.Direction)}, but never reaches it. "
            + "Limit the site with within.",
    };
}
