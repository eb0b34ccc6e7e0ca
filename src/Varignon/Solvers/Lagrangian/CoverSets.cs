using Varignon.Numerics;
using Varignon.Search.Tiling;

namespace Varignon.Solvers.Lagrangian;

/// <summary>Lists what single sites can cover.</summary>
internal static class CoverSets
{
    /// <summary>Sets of points, one of which holds all that any site covers whose prices exceed a threshold.</summary>
    /// <remarks>
    /// A tile is cut until a sampled site covers all that it lists. A tile for which that does not succeed gives its
    /// own list, which may be more than any site covers. So a bound that rests on the sets holds in any case.
    /// </remarks>
    public static List<SiteColumn> Enumerate(SiteTiling tiling, double[] prices, double threshold, long mostWork)
    {
        const double Settled = 0;
        SetFamily attained = new(prices.Length);
        bool Counts(int[] points) => points.Sum(point => prices[point]) > threshold;
        double Score(Tile tile) =>
            Counts(tile.Points) && !attained.Contains(tile.Points) ? tile.Points.Length : Settled;
        double Review(List<Tile> wave)
        {
            wave.ForEach(tile => tile.Score = Score(tile));
            RootedTile[] tiles = [.. wave.OfType<RootedTile>().Where(tile => tile.Score > Settled)];
            TileSample?[] samples = tiling.Sample(Array.ConvertAll(tiles, tile => (tile, tile.Deepest)));
            foreach (TileSample sample in samples.OfType<TileSample>().Where(sample => Counts(sample.Points)))
            {
                attained.Add(Column(sample.At, sample.Triangle, sample.Points, isRelaxed: false));
            }

            Array.ForEach(tiles, tile => tile.Score = Score(tile));
            return Settled;
        }

        tiling.Refine(Score, Review, Settled, mostWork);
        IEnumerable<SiteColumn> open = tiling.Tiles.Where(tile => tile.Score > Settled).Select(tile => tile switch
        {
            RootedTile rooted => Column(rooted.Patch.Anchor, rooted.Visibility.Triangle, tile.Points, isRelaxed: true),
            _ => Column(tile.Extent.Center, -1, tile.Points, isRelaxed: true),
        });
        return SetFamily.Maximal(attained.Columns.Concat(open), prices.Length);
    }

    private static SiteColumn Column(Vec at, int triangle, int[] points, bool isRelaxed) =>
        new(at, points, new double[points.Length]) { Triangle = triangle, IsRelaxed = isRelaxed };
}
