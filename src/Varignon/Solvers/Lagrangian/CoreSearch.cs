using Varignon.Instances;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Closes a gap by reduced-cost fixing and an integer program over the sites that remain, the core.</summary>
/// <remarks>
/// Forcing a site into the relaxation raises the bound by what it saves less than the site that it displaces.
/// So a choice with a site outside the core costs at least the bound plus the core's slack.
/// </remarks>
internal sealed class CoreSearch(AllocationModel model, IPricing pricing, IIncumbent incumbent, Budget budget)
{
    /// <summary>The share of the gap that is left to the inaccuracy of the pricing step.</summary>
    private const double PricingShare = 0.01;

    /// <summary>Small cores come first: they often hold better sites, which narrow the last one.</summary>
    private static readonly double[] SharesOfGap = [1.0 / 16, 1.0 / 4, 1];

    /// <summary>The work of the integer solver.</summary>
    public long OwnWork { get; private set; }

    private long Work => OwnWork + pricing.Work + incumbent.Work;

    /// <summary>Returns a bound; minus infinity if no core could be solved.</summary>
    /// <param name="root">The one group of all sites, and some columns.</param>
    /// <param name="prices">Prices with a good bound.</param>
    /// <param name="mostWork">The work at which to stop, that of pricing and the incumbent included.</param>
    public double Run(WorkingSet root, double[] prices, long mostWork)
    {
        double best = double.NegativeInfinity;
        if (budget.IntegerSolver is not { } solver || !pricing.CanList)
        {
            return best;
        }

        SiteGroup all = root.Groups[0], lessOne = SiteGroup.Anywhere(Math.Max(0, all.Fewest - 1), all.Most - 1);
        double estimate = model.Bound(prices, root.Gain(prices, pricing.IsDistinct));
        double accuracy = PricingShare * Math.Abs(model.Target(incumbent.Cutoff) - estimate) / root.Sites;
        double GainOf(SiteGroup group) =>
            pricing.Price(new(prices, [group], root.BestSavings(prices), accuracy, 0, PricingLimit(mostWork))).Gain;
        double gain = GainOf(all), bound = model.Bound(prices, gain);

        // Where all sites may take one column, the others still gain their shares. If none saves, they gain nothing.
        double others = pricing.IsDistinct ? GainOf(lessOne)
            : gain > 0 ? gain * lessOne.Most / all.Most
            : gain * lessOne.Fewest / Math.Max(1, all.Fewest);
        double displaced = gain - others;
        bool IsOpen() => best < incumbent.Cutoff && Work < mostWork && !budget.IsSpent();
        foreach (double share in SharesOfGap.TakeWhile(_ => IsOpen()))
        {
            double slack = share * Math.Max(0, model.Target(incumbent.Cutoff) - bound);
            List<SiteColumn> core = pricing.SavingMoreThan(displaced - slack, prices, PricingLimit(mostWork));
            if (!CoreProgram.IsSmallEnough(model, core))
            {
                break;
            }

            CoreProgram program = new(model, all, core, incumbent.Cutoff);

            // Under a time limit the work is endless, and only the last core may use it.
            long left = mostWork - Work;
            long work = share == 1 ? left : (long)(Math.Sqrt(share) * Math.Min(left, Budget.UsualWork));
            BinaryResult result = solver.Solve(program.Program, Math.Max(0, work), budget.IsSpent);
            OwnWork += result.Work;
            best = Math.Max(best, Math.Min(program.BoundOf(result), model.RoundUp(bound + slack)));
            if (program.SitesOf(result) is { } sites)
            {
                incumbent.Improve(sites.ConvertAll(site => (site, 1.0)), core);
            }
        }

        return best;
    }

    /// <summary>Pricing may take half of the work that is left.</summary>
    private long PricingLimit(long mostWork) => pricing.Work + ((mostWork - Work) / 2);
}
