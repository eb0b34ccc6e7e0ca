using System.Runtime.CompilerServices;
using Varignon.Numerics;
using Varignon.Search.Tiling;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Pricing among all allowed sites of the plane.</summary>
/// <remarks>
/// On a tile each distance lies over a concave function. A saving is a maximum of sums of their negatives,
/// so it lies under a convex function, which is highest at a corner.
/// For coverage, a tile saves at most the prices of all the points that it lists.
/// </remarks>
/// <param name="model">The points.</param>
/// <param name="tiling">The sites.</param>
/// <param name="weights">The cost of each point's unit of distance; null for coverage, where trips are free.</param>
internal sealed class PlanePricing(AllocationModel model, SiteTiling tiling, double[]? weights) : IPricing
{
    /// <summary>How many of a wave's best tiles are sampled.</summary>
    private const int SampledPerWave = 8;

    /// <summary>The fewest columns that are sought for a group, and how many tiles are looked at for each.</summary>
    private const int FewestColumns = 4, TilesPerColumn = 100;

    /// <summary>A tiling counts the work of a plain sum, which a binary knapsack takes several times.</summary>
    private readonly int workFactor = model.ServesWhole ? 4 : 1;

    public double OpeningCost { get; init; }

    public double Capacity { get; init; } = double.PositiveInfinity;

    public bool IsDistinct => false;

    public bool CanList => weights is null;

    public long Work => workFactor * tiling.Work;

    public bool IsExhausted => tiling.IsExhausted;

    public PricingResult Price(PricingRequest request)
    {
        List<SiteColumn> found = [];
        double gain = 0;
        foreach (var (g, group) in request.Groups.Index())
        {
            int wanted = Math.Max(FewestColumns, request.ColumnsFor(group));
            gain += group.Gain(BestSaving(request, group, request.Known[g], wanted, found));
        }

        return new(gain, found);
    }

    public List<SiteColumn> SavingMoreThan(double threshold, double[] prices, long mostWork) => CanList
        ? CoverSets.Enumerate(tiling, prices, threshold, mostWork)
        : throw new NotSupportedException("The sites of a median in the plane cannot be listed.");

    private SiteColumn ColumnOf(TileSample sample)
    {
        List<int> points = new(sample.Points.Length);
        List<double> costs = new(sample.Points.Length);
        for (int k = 0; k < sample.Points.Length; k++)
        {
            int point = sample.Points[k];
            double cost = weights is null ? 0 : weights[point] * sample.Distances[k];
            if (cost < model.Ceiling[point])
            {
                points.Add(point);
                costs.Add(cost);
            }
        }

        return new(sample.At, [.. points], [.. costs])
        {
            Triangle = sample.Triangle,
            OpeningCost = OpeningCost,
            Capacity = Capacity,
        };
    }

    /// <summary>At least the net saving of any site of a group.</summary>
    private double BestSaving(PricingRequest request, SiteGroup group, double known, int wanted, List<SiteColumn> found)
    {
        double[] prices = request.Prices;
        (SiteColumn? best, double bestSaving) = (null, known);
        double Score(Tile tile) => group.Meets(tile.Extent) ? Highest(tile, prices).Saving : double.NegativeInfinity;

        double Threshold()
        {
            // While better sites keep turning up, the bound need be no closer than they are better.
            double progress = double.IsFinite(known) ? (bestSaving - known) / 4 : 0;
            double worthOpening = group.Fewest == 0 ? Math.Max(bestSaving, 0) : bestSaving;
            return worthOpening + OpeningCost + Math.Max(request.Accuracy, progress);
        }

        double Review(List<Tile> wave)
        {
            foreach (SiteColumn column in Sample(wave.OfType<RootedTile>().Take(SampledPerWave), group, prices))
            {
                double saving = model.NetSaving(column, prices);
                (best, bestSaving) = saving > bestSaving ? (column, saving) : (best, bestSaving);
            }

            return Threshold();
        }

        double highest = tiling.Refine(Score, Review, Threshold(), request.MostWork / workFactor);
        var served = new int[prices.Length];
        IEnumerable<RootedTile> promising = tiling.Tiles.OfType<RootedTile>()
            .Where(tile => tile.Score > known + OpeningCost)
            .OrderByDescending(tile => tile.Score)
            .Take(TilesPerColumn * wanted)
            .Where(tile => Diverse.IsFresh(tile.Points, weights is null ? [] : tile.LowerAt(0), prices, served));
        found.AddRange(Sample(promising.Take(wanted), group, prices).Prepend(best).OfType<SiteColumn>());
        return highest - OpeningCost;
    }

    /// <summary>For each tile: the better of its middle and of the site at which its bound is highest.</summary>
    private IEnumerable<SiteColumn> Sample(IEnumerable<RootedTile> tiles, SiteGroup group, double[] prices)
    {
        List<(RootedTile, Vec)> sites = [];
        foreach (RootedTile tile in tiles)
        {
            sites.Add((tile, tile.Patch.Anchor));
            sites.Add((tile, weights is null ? tile.Deepest : tile.Corners[Highest(tile, prices).Corner]));
        }

        return tiling.Sample(sites).Chunk(2)
            .Select(pair => pair.OfType<TileSample>().Where(site => group.Meets(Box.Of(site.At))).Select(ColumnOf))
            .Select(pair => pair.MaxBy(column => model.NetSaving(column, prices)))
            .OfType<SiteColumn>();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double Saving, int Corner) Highest(Tile tile, double[] prices)
    {
        (double Saving, int Corner) highest = (0, 0);
        if (weights is null)
        {
            foreach (int point in tile.Points)
            {
                highest.Saving += prices[point];
            }

            return highest;
        }

        for (int corner = 0; corner < tile.Corners.Length; corner++)
        {
            double saving = model.Saving(tile.Points, tile.LowerAt(corner), Capacity, prices);
            highest = saving > highest.Saving ? (saving, corner) : highest;
        }

        return highest;
    }
}
