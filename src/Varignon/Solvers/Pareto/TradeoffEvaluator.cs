using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Pareto;

/// <summary>Evaluates the sites of a Pareto front afresh, independently of the search that found them.</summary>
internal static class TradeoffEvaluator
{
    /// <returns>
    /// The sites that no other dominates, by their first criterion; and the largest share by which a site costs more
    /// than the search took it to.
    /// </returns>
    public static (List<Sample> Sites, double Excess) Evaluate(
        Instance instance, ParetoGoal goal, List<Sample> samples, Workers workers)
    {
        var evaluated = new Sample[samples.Count];
        PerWorker<ShortestPathSearch> searches = new(workers, () => new(instance.Graph));
        workers.For(evaluated.Length, (k, worker) => evaluated[k] = OnItsSide(instance, samples[k], searches[worker]));

        double excess = 0;
        foreach (var (sample, site) in samples.Zip(evaluated))
        {
            for (int q = 0; q < instance.Costs.Length; q++)
            {
                double expected = sample.Values[q];
                excess = Math.Max(excess, (site.Values[q] - expected) / goal.Size(q, expected, expected));
            }
        }

        return (Nondominated(instance, evaluated), excess);
    }

    private static List<Sample> Nondominated(Instance instance, Sample[] sites)
    {
        double tieInNoise = Tolerances.ParetoTieInNoise * instance.Frame.Reach;
        double[] tie = [.. instance.Costs.Select((_, q) => tieInNoise * instance.Noise(q))];
        bool WeaklyDominates(Sample a, Sample b)
        {
            int q = 0;
            while (q < tie.Length && a.Values[q] <= b.Values[q] + tie[q])
            {
                q++;
            }

            return q == tie.Length;
        }

        List<Sample> kept = [];
        foreach (Sample site in sites.OrderBy(site => site.Values[0]))
        {
            if (!kept.Exists(other => WeaklyDominates(other, site)))
            {
                kept.RemoveAll(other => WeaklyDominates(site, other));
                kept.Add(site);
            }
        }

        return kept;
    }

    /// <summary>
    /// A site on a wall counts for the side that is better by the first criterion. If the front wants the other, the
    /// site steps off the wall.
    /// </summary>
    private static Sample OnItsSide(Instance instance, Sample wanted, ShortestPathSearch search)
    {
        double ExcessInNoise(SiteEvaluation side) => side.Values
            .Select((value, q) => (value - wanted.Values[q]) / (instance.Noise(q) + Tolerances.LeastCriterionScale))
            .Max();

        Frame frame = instance.Frame;
        double leeway = frame.BoundaryTolerance + (Tolerances.Rounding * frame.Reach * frame.Radius);
        List<SiteEvaluation> sides = instance.EvaluateSides(wanted.At, leeway, search);
        SiteEvaluation own = sides.MinBy(ExcessInNoise)!;
        bool CountsForOtherSide() =>
            sides.Count > 0 && ExcessInNoise(sides[0]) > ExcessInNoise(own) + Tolerances.WallJumpInNoise;
        for (double step = 2 * leeway; CountsForOtherSide() && step < Tolerances.LongestStepOffWall * leeway; step *= 2)
        {
            Vec inwards = (instance.Space.Mesh.Middle(own.Site.Triangle) - own.Site.At).Unit;
            sides = instance.EvaluateSides(own.Site.At + (step * inwards), leeway, search);
        }

        bool isAllowed = sides.Count > 0 && instance.FeasibleRegion.Allows(sides[0].Site, leeway);
        SiteEvaluation chosen = isAllowed ? sides[0] : instance.EvaluateFound(wanted.At, search);
        return new(chosen.Site.At, chosen.Values);
    }
}
