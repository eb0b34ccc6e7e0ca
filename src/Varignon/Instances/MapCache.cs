using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>What outlives a problem: its shapes, and the graphs last built on them. Threads may share it.</summary>
/// <param name="shapes">The shapes.</param>
/// <param name="usualExtent">The extent of the problem for which it was made.</param>
/// <param name="usualReach">That problem's reach.</param>
/// <remarks>A graph is used again only where exactly the same would be built, so earlier calls never show.</remarks>
internal sealed class MapCache(MapShapes shapes, Box usualExtent, double usualReach)
{
    private const int MostGraphs = 4, MostGauges = 256;

    /// <summary>An extent within this factor of the usual one shares its frame. That costs two bits at most.</summary>
    private const double SimilarSize = 4;

    /// <summary>The usual extent is widened in steps of this share of its size, so that few frames are built.</summary>
    private const double WideningStep = 0.25;

    /// <summary>How often a thread that waits for another's graph looks whether its own call was aborted.</summary>
    private static readonly TimeSpan WaitSlice = TimeSpan.FromMilliseconds(20);

    private readonly Lock gate = new();
    private readonly Dictionary<Metric, Gauge> gauges = [];

    /// <summary>The most recently used comes first.</summary>
    private readonly List<Entry> entries = [];
    private volatile Located? lastLocated;
    private int built;

    public MapShapes Shapes => shapes;

    public Box UsualExtent => usualExtent;

    public double UsualReach => usualReach;

    /// <summary>How many graphs have been built.</summary>
    public int Built => Volatile.Read(ref built);

    /// <summary>The same gauge for the same metric, since a graph keeps its edge weights by gauge.</summary>
    public Gauge GaugeOf(Metric metric)
    {
        lock (gate)
        {
            if (gauges.TryGetValue(metric, out Gauge? known))
            {
                return known;
            }

            if (gauges.Count == MostGauges)
            {
                gauges.Clear();
            }

            return gauges[metric] = new(metric);
        }
    }

    /// <summary>The usual extent, widened to hold another; null if that is far away or of another size.</summary>
    public Box? SharedExtent(Box extent)
    {
        double size = usualExtent.Diagonal.Size;
        double ownSize = extent.Diagonal.Size;
        double jointSize = usualExtent.With(extent).Diagonal.Size;
        if (size == 0 || size > SimilarSize * ownSize || jointSize > SimilarSize * size)
        {
            return null;
        }

        double step = WideningStep * size;
        double Widening(double excess) => excess > 0 ? step * Math.Ceiling(excess / step) : 0;
        Box widened = new(
            usualExtent.MinX - Widening(usualExtent.MinX - extent.MinX),
            usualExtent.MinY - Widening(usualExtent.MinY - extent.MinY),
            usualExtent.MaxX + Widening(extent.MaxX - usualExtent.MaxX),
            usualExtent.MaxY + Widening(extent.MaxY - usualExtent.MaxY));
        return widened.With(extent);
    }

    /// <summary>The graph of a recipe. Threads that want the same one wait for the first to build it.</summary>
    /// <param name="recipe">What to build.</param>
    /// <param name="used">The gauges. Others get another graph, since one keeps the edge weights of only a few.</param>
    /// <param name="workers">Threads.</param>
    public TangentGraph Graph(GraphRecipe recipe, Gauge[] used, Workers workers)
    {
        Entry entry = EntryFor(recipe, used);
        while (!entry.Gate.TryEnter(WaitSlice))
        {
            workers.Abort.ThrowIfCancellationRequested();
        }

        try
        {
            if (entry.Graph is null)
            {
                entry.Graph = recipe.Build(entry.Gauges, workers);
                Interlocked.Increment(ref built);
            }

            return entry.Graph;
        }
        finally
        {
            entry.Gate.Exit();
        }
    }

    /// <summary>Ties a problem's demand into a graph, unless the last call did just that.</summary>
    public Instance Locate(Problem problem, Cost[] costs, TangentGraph graph, Workers workers)
    {
        if (lastLocated is { } last && last.Instance.Graph == graph && problem.HasDemandOf(last.Problem))
        {
            return last.Instance.With(costs);
        }

        Instance instance = Instance.Of(problem, costs, graph, workers);
        lastLocated = new(problem, instance);
        return instance;
    }

    private Entry EntryFor(GraphRecipe recipe, Gauge[] used)
    {
        // Which shapes are near follows from the extent and the reach.
        bool hasAllShapes = recipe.Shapes == shapes;
        Box e = recipe.Extent;
        var key = (e.MinX, e.MinY, e.MaxX, e.MaxY, recipe.Frame.Reach, recipe.ExactCircles, hasAllShapes);
        lock (gate)
        {
            Entry entry = entries.Find(known => known.Key.Equals(key) && used.All(known.Gauges.Contains))
                ?? new(key, used);
            entries.Remove(entry);
            entries.Insert(0, entry);
            if (entries.Count > MostGraphs)
            {
                entries.RemoveAt(MostGraphs);
            }

            return entry;
        }
    }

    private sealed record Located(Problem Problem, Instance Instance);

    private sealed class Entry(object key, Gauge[] gauges)
    {
        public object Key => key;

        public Gauge[] Gauges => gauges;

        public Lock Gate { get; } = new();

        public TangentGraph? Graph { get; set; }
    }
}
