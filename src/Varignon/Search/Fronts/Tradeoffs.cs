using Varignon.Cells;
using Varignon.Search.Repulsion;
using Varignon.Search.Sets;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search.Fronts;

/// <summary>One point facility under several criteria.</summary>
internal static class Tradeoffs
{
    public static Solution Solve(Setup setup, Budget budget)
    {
        var (instance, horizon) = Horizon.Prepare(setup);
        if (horizon.Trend is Trend.Falling or Trend.Fading)
        {
            return horizon.Trend == Trend.Falling ? horizon.Unbounded(instance)
                : throw new InputException($"A criterion's attraction and repulsion balance in the direction {Horizon.Describe(horizon.Escape)}, so its front may have no end. Limit the site with within.");
        }

        FrontGoal goal = instance.Costs.Length == 2 ? new TwoCriteria(instance, setup.Tolerance) : new ManyCriteria(instance, setup.Tolerance);
        Explorer search = new Explorer(instance, goal, budget).Run();
        if (!goal.HasAnswer)
        {
            return SingleSite.Infeasible(instance);
        }

        List<string> warnings = [.. instance.Warnings];
        var (solution, samples) = goal is ManyCriteria many ? (new Solution { Gap = many.Gap() }, many.Sites) : Describe((TwoCriteria)goal, instance.Frame, setup.Tolerance, search.IsComplete, warnings);
        var (sites, excess) = PriceAfresh(instance, goal, samples, budget.Workers);
        solution = solution with { Gap = solution.Gap + excess };
        bool proved = solution.Gap <= setup.Tolerance;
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
            Trips = Trips.To(setup.Problem, instance, instance.Reprice(compromise)),
            Warnings = warnings,
        };
    }

    private static (Solution, List<Sample>) Describe(TwoCriteria goal, Frame frame, double tolerance, bool complete, List<string> warnings)
    {
        double? gap = goal.Finish();
        FrontShape shape = new(goal, tolerance);
        List<List<Vec>> lines = shape.Polylines();
        List<Vec[]> pieces = shape.EfficientPieces();
        if (Mosaic.TouchesFrame(pieces, frame))
        {
            warnings.Add(AllOptima.EndlessWarning("efficient set"));
            pieces = Mosaic.CutToWindow(pieces, frame);
        }

        if (!goal.IsExact || !complete)
        {
            warnings.Add(goal.IsExact ? "The search ended before it had found the whole efficient set." : "With a curved metric or circles, the efficient set is shown by sites that are efficient within the tolerance.");
        }

        Solution solution = new() { Gap = gap, Front = lines.ConvertAll(line => line.ConvertAll(p => new Position(p.X, p.Y))), EfficientSet = Mosaic.Join(pieces, frame) };
        return (solution, shape.Spread(lines));
    }

    /// <summary>Prices sites by sweeps of their own, drops those that another then beats, and sorts the rest.</summary>
    /// <returns>Those, and the largest share by which a site costs more than the search took it to.</returns>
    private static (List<Sample> Sites, double Excess) PriceAfresh(Instance instance, FrontGoal goal, List<Sample> samples, Workers workers)
    {
        var priced = new Sample[samples.Count];
        PerWorker<Sweeper> sweepers = new(workers, () => new(instance.Graph));
        workers.For(priced.Length, (k, worker) => priced[k] = OnItsSide(instance, samples[k], sweepers[worker]));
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
    private static Sample OnItsSide(Instance instance, Sample wanted, Sweeper sweeper)
    {
        double Excess(Pricing side) => side.Values.Select((value, q) => (value - wanted.Values[q]) / (instance.Noise(q) + 1e-300)).Max();
        double leeway = instance.Frame.Leeway + (Frame.Rounding * instance.Frame.Reach * instance.Frame.Radius);
        List<Pricing> sides = instance.PriceSides(wanted.At, leeway, sweeper);
        Pricing own = sides.MinBy(Excess)!;
        for (double step = 2 * leeway; sides.Count > 0 && Excess(sides[0]) > Excess(own) + 1e5 && step < 1e3 * leeway; step *= 2)
        {
            sides = instance.PriceSides(own.Site.At + (step * (instance.Space.Mesh.Middle(own.Site.Triangle) - own.Site.At).Unit), leeway, sweeper);
        }

        Pricing chosen = sides.Count > 0 && instance.Limits.Allows(sides[0].Site, leeway) ? sides[0] : instance.Reprice(wanted.At, sweeper);
        return new(chosen.Site.At, chosen.Values);
    }
}
