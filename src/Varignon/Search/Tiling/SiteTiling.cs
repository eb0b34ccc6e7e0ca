using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Search.Tiling;

/// <summary>Tiles that cover all allowed sites. It is a search of which each run refines the last one.</summary>
/// <remarks>
/// A point counts only up to its horizon, so a tile lists few points, and bounds hold for any caps within the horizons.
/// Tiles are refined in waves whose results are taken in a fixed order, so the number of threads changes nothing.
/// </remarks>
internal sealed class SiteTiling
{
    /// <summary>A region of no more triangles gets one distance table for all of them.</summary>
    private const int FewTriangles = 600;

    /// <summary>Triangles that reach this share of the threshold get a table too: a later run may need it.</summary>
    private const double Lookahead = 0.92;

    /// <summary>So few triangles get their tables sooner than they are told apart.</summary>
    private const int SmallGroup = 3;

    /// <summary>A wave is large enough to share among threads, and small enough to stay nearly best-first.</summary>
    private const int SmallestWave = 16, LargestWave = 512, WavesPerQueue = 8;
    private readonly Cost cost;
    private readonly Budget budget;
    private readonly double[] reach;
    private readonly double margin;
    private readonly PerWorker<TileBuilder> builders;
    private readonly PerWorker<BatchShortestPathSearch> searches;
    private readonly Dictionary<int, (TriangleVisibility Visibility, DistanceTable Table)> loaded = [];

    /// <param name="regions">Where sites may stand.</param>
    /// <param name="cost">The points, with their horizons as caps.</param>
    /// <param name="budget">Threads, time and memory.</param>
    /// <param name="covered">
    /// For a tiling that asks only who is in range: up to which distance a sample counts a point.
    /// It is at least the horizon.
    /// </param>
    public SiteTiling(IReadOnlyList<TilingRegion> regions, Cost cost, Budget budget, double[]? covered = null)
    {
        Instance any = regions[0].Instance;
        (this.cost, this.budget, reach) = (cost, budget, covered ?? cost.Cap!);
        margin = DistanceNoise(any, cost);
        builders = new(budget.Workers, () => new(cost, covered is not null, margin));
        searches = new(budget.Workers, () => new(any.Graph));
        foreach (TilingRegion region in regions.Where(region => region.Triangles.Length > 0))
        {
            Tiles.Add(builders[0].Group(region, region.Triangles, PointsIn(region)));
        }
    }

    public List<Tile> Tiles { get; private set; } = [];

    /// <summary>The memory of its tiles and tables, in words of eight bytes.</summary>
    public long Size { get; private set; }

    /// <summary>Whether it has run out of memory, and is refined no further.</summary>
    public bool IsExhausted { get; private set; }

    /// <summary>The work done so far, in steps of about a nanosecond.</summary>
    public long Work { get; private set; }

    /// <summary>More than rounding can add to a distance.</summary>
    public static double DistanceNoise(Instance instance, Cost cost)
    {
        double largestCoordinate = instance.Frame.Radius + instance.Frame.Data.Center.Size;
        double straightNoise = Tolerances.TileDistanceInRoundings * Tolerances.Rounding * largestCoordinate;
        return straightNoise * cost.Gauges.Max(gauge => gauge.Most);
    }

    /// <summary>Cuts the tiles of highest score until none is over a threshold. Returns the highest left.</summary>
    /// <param name="score">An upper bound on what a tile's sites can offer. Several threads call it.</param>
    /// <param name="review">Sees each wave before it is cut, may sample it, and returns the threshold.</param>
    /// <param name="threshold">The threshold at first.</param>
    /// <param name="mostWork">The <see cref="Work"/> at which to stop.</param>
    public double Refine(Func<Tile, double> score, Func<List<Tile>, double> review, double threshold, long mostWork)
    {
        Score(Tiles, score);
        List<Tile> finished = [];
        PriorityQueue<Tile, (double, int)> open = new();
        int order = 0;
        void Place(Tile tile)
        {
            if (tile.Score > threshold && tile is not RootedTile { CanBeCut: false })
            {
                open.Enqueue(tile, (-tile.Score, --order));
            }
            else
            {
                finished.Add(tile);
            }
        }

        Tiles.ForEach(Place);

        // Triangles wait for their distance tables until nothing else is open, so that one table serves many.
        List<Tile> waiting = [];
        while (open.Count + waiting.Count > 0)
        {
            bool mustStop = IsExhausted || Work > mostWork || budget.IsSpent();
            if (mustStop || (open.Count == 0 && !Load(waiting, finished, score, threshold)))
            {
                finished.AddRange([.. waiting, .. open.UnorderedItems.Select(item => item.Element)]);
                break;
            }

            if (open.Count == 0)
            {
                waiting.ForEach(Place);
                waiting.Clear();
            }

            List<Tile> wave = [];
            int waveSize = Math.Min(LargestWave, SmallestWave + (open.Count / WavesPerQueue));
            while (wave.Count < waveSize && open.TryDequeue(out Tile? tile, out _))
            {
                if (tile.Score <= threshold)
                {
                    finished.Add(tile);
                }
                else if (NeedsTable(tile))
                {
                    waiting.Add(tile);
                }
                else
                {
                    wave.Add(tile);
                }
            }

            threshold = Math.Max(threshold, review(wave));
            finished.AddRange(wave.Where(tile => tile.Score <= threshold));
            Cut(wave.FindAll(tile => tile.Score > threshold), score).ForEach(Place);
        }

        Tiles = finished;
        return finished.Count == 0 ? double.NegativeInfinity : finished.Max(tile => tile.Score);
    }

    /// <summary>The true distances to a site in each of some tiles; null where no allowed one is at hand.</summary>
    public TileSample?[] Sample(IReadOnlyList<(RootedTile Tile, Vec At)> sites)
    {
        const long SiteWork = 300, RootWork = 12;
        var samples = new TileSample?[sites.Count];
        long work = sites.Sum(site => SiteWork + (RootWork * site.Tile.Entries));
        WorkersFor(work).For(sites.Count, (k, worker) =>
            samples[k] = builders[worker].Sample(sites[k].Tile, sites[k].At, reach));
        return samples;
    }

    private int[] PointsIn(TilingRegion region)
    {
        Instance instance = region.Instance;
        bool IsTerm(int point) => Array.BinarySearch(instance.Costs[0].Terms, point) >= 0;
        return Array.FindAll(cost.Terms, point => instance.Origins.Has(point) && IsTerm(point));
    }

    private bool NeedsTable(Tile tile) =>
        tile is TriangleGroup { Triangles: [var triangle] } && !loaded.ContainsKey(triangle);

    /// <summary>Counts some work, and gives it threads if it outweighs waking them.</summary>
    private Workers WorkersFor(long work)
    {
        const long WorthAThread = 200_000;
        Work += work;
        return work > WorthAThread ? budget.Workers : Workers.One;
    }

    private void Score(List<Tile> tiles, Func<Tile, double> score)
    {
        const long TileWork = 30, BoundsPerStep = 2;
        const int TilesPerRange = 256;
        long work = tiles.Sum(tile => TileWork + tile.Points.Length + (tile.Lower.Length / BoundsPerStep));
        WorkersFor(work).Ranges(tiles.Count, TilesPerRange, (from, to, _) =>
        {
            for (int k = from; k < to; k++)
            {
                tiles[k].Score = score(tiles[k]);
            }

            return 0;
        });
    }

    private List<Tile> Cut(List<Tile> wave, Func<Tile, double> score)
    {
        var parts = new List<Tile>[wave.Count];

        // Neighbours read the same rows of a table, which are then still in the cache.
        int[] order = HilbertOrder.Order([.. wave.Select(tile => tile.Extent.Center)]);
        WorkersFor(wave.Sum(WorkOfCutting)).For(wave.Count, (job, worker) =>
        {
            int k = order[job];
            parts[k] = Cut(wave[k], builders[worker]);
            parts[k].ForEach(part => part.Score = score(part));
        });
        List<Tile> all = [.. parts.SelectMany(some => some)];
        Size += all.Sum(tile => tile.Size) - wave.Sum(tile => tile.Size);
        IsExhausted |= Size > budget.Limits.MostDistances;
        return all;
    }

    private long WorkOfCutting(Tile tile)
    {
        const long SplitWork = 2000, RootWork = 50;
        const long ColumnWork = 100, NodesPerStep = 4;
        const long GroupWork = 500, PointWork = 60;
        bool opensAllColumns = !builders[0].UsesBatches;
        return tile switch
        {
            RootedTile rooted => SplitWork + (RootWork * rooted.Entries),
            TriangleGroup { Triangles: [var triangle] } when loaded[triangle] is var (visibility, table) =>
                (opensAllColumns ? table.Tiles.Origin.Length : tile.Points.Length)
                * (ColumnWork + (visibility.FromNodes / NodesPerStep)),
            _ => GroupWork + (PointWork * tile.Points.Length),
        };
    }

    private List<Tile> Cut(Tile tile, TileBuilder builder)
    {
        List<Tile> parts = [];
        switch (tile)
        {
            case RootedTile rooted:
                builder.Split(rooted, parts);
                break;
            case TriangleGroup { Triangles: [var triangle] }:
                builder.Open(tile, loaded[triangle].Visibility, loaded[triangle].Table, parts);
                break;
            case TriangleGroup { Triangles: var triangles }:
                parts.Add(builder.Group(tile.Region, triangles[..(triangles.Count / 2)], tile.Points));
                parts.Add(builder.Group(tile.Region, triangles[(triangles.Count / 2)..], tile.Points));
                break;
        }

        return parts;
    }

    /// <summary>Fills distance tables for the waiting triangles. Returns false if memory or time ran out.</summary>
    private bool Load(List<Tile> waiting, List<Tile> finished, Func<Tile, double> score, double threshold)
    {
        foreach (var inRegion in waiting.Where(tile => tile.Score > threshold).GroupBy(tile => tile.Region))
        {
            TilingRegion region = inRegion.Key;
            var others = finished.OfType<TriangleGroup>().Where(group => group.Region == region);
            var needed = inRegion.OfType<TriangleGroup>().SelectMany(group => group.Triangles);
            IEnumerable<int> wanted = region.Triangles.Length <= FewTriangles
                ? region.Triangles
                : needed.Concat(LikelyTriangles(others, score, Lookahead * threshold));
            if (!Load(region, [.. wanted.Where(triangle => !loaded.ContainsKey(triangle))]))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The triangles without tables that may score over a level. The parts that tell are not kept.</summary>
    private IEnumerable<int> LikelyTriangles(IEnumerable<TriangleGroup> groups, Func<Tile, double> score, double level)
    {
        bool IsLikely(TriangleGroup group) => group.Score > level && !group.Triangles.All(loaded.ContainsKey);
        TriangleGroup[] likely = [.. groups.Where(IsLikely)];
        var found = new List<int>[likely.Length];
        void Add(TriangleGroup group, TileBuilder builder, List<int> triangles)
        {
            if (group.Triangles.Count <= SmallGroup)
            {
                triangles.AddRange(group.Triangles);
                return;
            }

            foreach (TriangleGroup part in Cut(group, builder).Cast<TriangleGroup>())
            {
                part.Score = score(part);
                if (IsLikely(part))
                {
                    Add(part, builder, triangles);
                }
            }
        }

        long work = likely.Where(group => group.Triangles.Count > SmallGroup)
            .Sum(group => WorkOfCutting(group) * group.Triangles.Count / SmallGroup);
        WorkersFor(work).For(likely.Length, (k, worker) => Add(likely[k], builders[worker], found[k] = []));
        return found.SelectMany(triangles => triangles);
    }

    private bool Load(TilingRegion region, int[] triangles)
    {
        const long EntryWork = 20, ConeWork = 40;
        Instance instance = region.Instance;
        if (region.Visibilities(triangles, budget) is not { } visibilities)
        {
            IsExhausted = !budget.IsSpent();
            return false;
        }

        Cost capped = TableCost(region);
        DistanceTable table = new(new(capped, capped.Terms, instance.Origins), instance.Origins, visibilities);
        Size += table.Size;
        long cones = visibilities.Sum(visibility => (long)visibility.Cones.Length);
        Work += (EntryWork * table.Size) + (ConeWork * cones);
        IsExhausted |= Size > budget.Limits.MostDistances;
        Vec[][] parts = Array.ConvertAll(triangles, instance.Space.Mesh.Triangle);
        double slack = instance.Frame.BoundaryTolerance * cost.Gauges.Max(gauge => gauge.Most);
        double[] allowed = Array.ConvertAll(capped.Cap!, cap => cap + slack);
        GoalPotentials Potentials(Gauge gauge) =>
            GoalPotentials.Of(instance.Graph, gauge, visibilities, parts, allowed);
        if (IsExhausted || !table.Fill(searches, budget.Workers, budget.IsSpent, Potentials))
        {
            return false;
        }

        Array.ForEach(visibilities, visibility => loaded[visibility.Triangle] = (visibility, table));
        return true;
    }

    /// <summary>The cost for which a region's tables are filled. Any weight keeps a point in a table.</summary>
    private Cost TableCost(TilingRegion region)
    {
        // A cap is a root, and must not tie with a distance that still counts.
        double beyond = Tolerances.TableCapInDistanceErrors * margin;
        var (caps, weights) = (new double[reach.Length], new double[reach.Length]);
        int[] points = PointsIn(region);
        foreach (int point in points)
        {
            caps[point] = Math.Max(0, reach[point] - region.Approach(point)) + beyond;
            weights[point] = 1;
        }

        return cost with { Terms = points, Weight = weights, Cap = caps };
    }
}
