using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Pricing among a list of sites, which is a scan.</summary>
/// <param name="model">The points.</param>
/// <param name="columns">The sites.</param>
/// <param name="distinct">Whether each can be taken just once. That matters with capacities and costs.</param>
internal sealed class ListPricing(AllocationModel model, IReadOnlyList<SiteColumn> columns, bool distinct) : IPricing
{
    private const int LookedAtPerColumn = 40;
    private readonly long entries = columns.Sum(column => 20L + column.Points.Length);

    public bool IsDistinct => distinct;

    public bool CanList => true;

    public long Work { get; private set; }

    public bool IsExhausted => false;

    public PricingResult Price(PricingRequest request)
    {
        double[] savings = [.. columns.Select(column => model.NetSaving(column, request.Prices))];
        List<SiteColumn> found = [];
        double gain = 0;
        Work += entries + (40L * columns.Count * request.Groups.Length);
        foreach (SiteGroup group in request.Groups)
        {
            int[] own = [.. Enumerable.Range(0, savings.Length).Where(j => group.Meets(Box.Of(columns[j].At)))];
            double[] ranked = Array.ConvertAll(own, j => savings[j]);
            Array.Sort(ranked, own);
            gain += distinct ? group.Gain(ranked) : group.Gain(ranked.LastOrDefault(double.NegativeInfinity));

            // Half of the columns are the best. The others are spread out, since neighbours serve the same points.
            int half = Math.Max(group.Most, request.ColumnsFor(group) / 2);
            IEnumerable<SiteColumn> bestFirst = Enumerable.Reverse(own).Select(j => columns[j]);
            found.AddRange(bestFirst.Take(half));
            found.AddRange(Diverse.Among(bestFirst.Take(LookedAtPerColumn * half), request.Prices, half));
        }

        return new(gain, found);
    }

    public List<SiteColumn> SavingMoreThan(double threshold, double[] prices, long mostWork)
    {
        Work += entries;
        return [.. columns.Where(column => model.NetSaving(column, prices) > threshold)];
    }
}
