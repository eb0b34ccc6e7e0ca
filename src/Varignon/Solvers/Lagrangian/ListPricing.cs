using Varignon.Numerics;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Pricing among a list of sites, which is a scan.</summary>
/// <param name="model">The points.</param>
/// <param name="columns">The sites.</param>
/// <param name="distinct">Whether each can be taken just once. Without capacities, taking one twice gains nothing anyway.</param>
internal sealed class ListPricing(AllocationModel model, IReadOnlyList<SiteColumn> columns, bool distinct) : IPricing
{
    private readonly long entries = columns.Sum(column => 20L + column.Points.Length);

    public bool IsDistinct => distinct;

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
            gain += distinct ? group.Gain(ranked) : group.Gain(ranked.Length > 0 ? ranked[^1] : double.NegativeInfinity);

            // Half of the columns are simply the best. The others are spread out, since neighbours serve much the same points.
            int wanted = Math.Max(2 * group.Most, request.MostColumns * group.Most / request.Groups.Sum(other => other.Most));
            found.AddRange(own.TakeLast(wanted / 2).Select(j => columns[j]));
            found.AddRange(Diverse.Among(Enumerable.Reverse(own).Take(20 * wanted).Select(j => columns[j]), request.Prices, wanted / 2));
        }

        return new(gain, found);
    }
}
