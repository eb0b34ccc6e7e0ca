using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Search;
using Varignon.Solvers.OneSite;
using Varignon.Solvers.Repulsion;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.Pareto;

/// <summary>One point facility under several criteria.</summary>
internal static class ParetoSolver
{
    public static Solution Solve(InstanceBuilder builder, Budget budget)
    {
        var (instance, recession) = RecessionAnalysis.Prepare(builder);
        if (recession.Behaviour is AsymptoticBehaviour.Falling or AsymptoticBehaviour.Fading)
        {
            return recession.Behaviour == AsymptoticBehaviour.Falling ? recession.Unbounded(instance)
                : throw new InputException($"A criterion's attraction and repulsion balance in the direction {RecessionAnalysis.Describe(recession.Escape)}, so its front may have no end. Limit the site with within.");
        }

        FrontGoal goal = instance.Costs.Length == 2 ? new TwoCriteria(instance, builder.Tolerance) : new ManyCriteria(instance, builder.Tolerance);
        CellSearch search = new CellSearch(instance, goal, budget).Run();
        if (!goal.HasAnswer)
        {
            return SingleSiteSolver.Infeasible(instance);
        }

        List<string> warnings = [.. instance.Warnings];
        var (solution, samples) = goal is ManyCriteria many ? (new Solution { Gap = many.Gap() }, many.Sites) : Describe((TwoCriteria)goal, instance.Frame, builder.Tolerance, search.IsComplete, warnings);
        var (sites, excess) = PriceAfresh(instance, goal, samples, budget.Workers);
        solution = solution with { Gap = solution.Gap + excess };
        bool proved = solution.Gap <= builder.Tolerance;
        if (!proved)
        {
            warnings.Add($"{Certificate.Describe(search.Reason)} before it had proved these trade-offs the best.");
        }

        double[] best = [.. instance.Costs.Select((_, q) => sites.Min(site => site.Values[q]))], worst = [.. instance.Costs.Select((_, q) => sites.Max(site => site.Values[q]))];
        Vec compromise = sites.MinBy(site => site.Values.Select((value, q) => worst[q] > best[q] ? (value - best[q]) / (worst[q] - best[q]) : 0).Max())!.At;
        return solution with
        {
            Status = proved ? Status.Optimal : Status.Feasible,
            Stopped = proved ? null : search.Reason,
            Tradeoffs = sites.ConvertAll(site => new Tradeoff(instance.Frame.ToUser(site.At), site.Values)),
            Sites = [new(instance.Frame.ToUser(compromise))],
            Trips = Trips.To(builder.Problem, instance, instance.EvaluateFound(compromise)),
            Warnings = warnings,
        };
    }

    private static (Solution, List<Sample>) Describe(TwoCriteria goal, Frame frame, double tolerance, bool complete, List<string> warnings)
    {
        double? gap = goal.Finish();
        FrontShape shape = new(goal, tolerance);
        List<List<Vec>> lines = shape.Polylines();
        List<Vec[]> pieces = shape.EfficientPieces();
        if (ConvexPieceUnion.TouchesFrame(pieces, frame))
        {
            warnings.Add(AllOptima.EndlessWarning("efficient set"));
            pieces = ConvexPieceUnion.CutToWindow(pieces, frame);
        }

        if (!goal.IsExact || !complete)
        {
            warnings.Add(goal.IsExact ? "The search ended before it had found the whole efficient set." : "With a curved metric or circles, the efficient set is shown by sites that are efficient within the tolerance.");
        }

        Solution solution = new() { Gap = gap, Front = lines.ConvertAll(line => line.ConvertAll(p => new Position(p.X, p.Y))), EfficientSet = ConvexPieceUnion.Join(pieces, frame) };
        return (solution, shape.Spread(lines));
    }

    /// <summary>Prices sites by sweeps of their own, drops those that another then beats, and sorts the rest.</summary>
    /// <returns>Those, and the largest share by which a site costs more than the search took it to.</returns>
    private static (List<Sample> Sites, double Excess) PriceAfresh(Instance instance, FrontGoal goal, List<Sample> samples, Workers workers)
    {
        var priced = new Sample[samples.Count];
        PerWorker<ShortestPathSearch> searches = new(workers, () => new(instance.Graph));
        workers.For(priced.Length, (k, worker) => priced[k] = OnItsSide(instance, samples[k], searches[worker]));
        double[] noise = [.. instance.Costs.Select((_, q) => 8 * instance.Frame.Reach * instance.Noise(q))];
        bool Matches(Sample a, Sample b)
        {
            int q = 0;
            while (q < noise.Length && a.Values[q] <= b.Values[q] + noise[q])
            {
                q++;
            }

            return q == noise.Length;
        }

        List<Sample> kept = [];
        foreach (Sample site in priced.OrderBy(site => site.Values[0]).Where(site => !kept.Exists(other => Matches(other, site))))
        {
            kept.RemoveAll(other => Matches(site, other));
            kept.Add(site);
        }

        double excess = 0;
        foreach (var (sample, site) in samples.Zip(priced))
        {
            for (int q = 0; q < noise.Length; q++)
            {
                excess = Math.Max(excess, (site.Values[q] - sample.Values[q]) / goal.Size(q, sample.Values[q], sample.Values[q]));
            }
        }

        return (kept, excess);
    }

    /// <summary>A site on a wall counts for the side that is better by the first criterion. If the front wants the other, the site steps off the wall.</summary>
    private static Sample OnItsSide(Instance instance, Sample wanted, ShortestPathSearch search)
    {
        double Excess(SiteEvaluation side) => side.Values.Select((value, q) => (value - wanted.Values[q]) / (instance.Noise(q) + 1e-300)).Max();
        double leeway = instance.Frame.BoundaryTolerance + (Tolerances.Rounding * instance.Frame.Reach * instance.Frame.Radius);
        List<SiteEvaluation> sides = instance.EvaluateSides(wanted.At, leeway, search);
        SiteEvaluation own = sides.MinBy(Excess)!;
        for (double step = 2 * leeway; sides.Count > 0 && Excess(sides[0]) > Excess(own) + 1e5 && step < 1e3 * leeway; step *= 2)
        {
            sides = instance.EvaluateSides(own.Site.At + (step * (instance.Space.Mesh.Middle(own.Site.Triangle) - own.Site.At).Unit), leeway, search);
        }

        SiteEvaluation chosen = sides.Count > 0 && instance.FeasibleRegion.Allows(sides[0].Site, leeway) ? sides[0] : instance.EvaluateFound(wanted.At, search);
        return new(chosen.Site.At, chosen.Values);
    }
}
