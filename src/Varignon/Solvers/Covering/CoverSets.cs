using Varignon.Numerics;
using Varignon.Search.Tiling;
using Varignon.Solvers.Lagrangian;

namespace Varignon.Solvers.Covering;

/// <summary>Lists what single sites can cover.</summary>
internal static class CoverSets
{
    /// <summary>Sets of points such that every allowed site's points within their horizons lie in one of them.</summary>
    /// <remarks>
    /// A tile is cut until a sampled site covers all that it lists. A tile for which that does not succeed gives its own list,
    /// which may be more than any site covers. So a proof that no few sets cover all points holds in any case.
    /// </remarks>
    public static List<SiteColumn> Enumerate(SiteTiling tiling, int points, long mostWork)
    {
        const double Threshold = 0.5;
        SetFamily attained = new(points);
        double Score(Tile tile) => attained.Contains(tile.Points) ? 0 : tile.Points.Length;
        double Review(List<Tile> wave)
        {
            wave.ForEach(tile => tile.Score = Score(tile));
            RootedTile[] tiles = [.. wave.OfType<RootedTile>().Where(tile => tile.Score > Threshold)];
            foreach (TileSample sample in tiling.Sample(Array.ConvertAll(tiles, tile => (tile, tile.Deepest))).OfType<TileSample>())
            {
                attained.Add(Column(sample.At, sample.Triangle, sample.Points));
            }

            Array.ForEach(tiles, tile => tile.Score = Score(tile));
            return Threshold;
        }

        tiling.Refine(Score, Review, Threshold, mostWork);
        IEnumerable<SiteColumn> unresolved = tiling.Tiles.Where(tile => tile.Score > Threshold).Select(tile => tile switch
        {
            RootedTile rooted => Column(rooted.Patch.Anchor, rooted.Visibility.Triangle, tile.Points),
            _ => Column(tile.Extent.Center, -1, tile.Points),
        });
        return SetFamily.Maximal(attained.Columns.Concat(unresolved), points);
    }

    private static SiteColumn Column(Vec at, int triangle, int[] points) => new(at, points, new double[points.Length]) { Triangle = triangle };
}
