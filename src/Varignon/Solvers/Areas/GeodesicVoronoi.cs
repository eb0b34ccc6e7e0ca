using Varignon.Bounds;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Areas;

/// <summary>Shares out the free triangles among the nearest sites, as convex pieces.</summary>
/// <remarks>The sites are the origins. Trips run towards them, so distances are under the reversed gauge.</remarks>
internal sealed class GeodesicVoronoi
{
    private const int TrianglesPerJob = 64;

    private readonly Instance instance;
    private readonly TermTiles columns;
    private readonly Budget budget;
    private readonly PerWorker<BatchShortestPathSearch> searches;
    private readonly PerWorker<NearestSiteClipper> clippers;

    public GeodesicVoronoi(TangentGraph graph, LocatedPoint[] sites, Gauge gauge, double range, Budget budget)
    {
        this.budget = budget;
        FreeSpace space = graph.Space;
        var served = new bool[space.RegionCount];
        HashSet<LocatedPoint> taken = [];
        CsrArray<LocatedPoint>.Batch places = new();
        foreach (LocatedPoint site in sites)
        {
            // A second site in the same place would tie everywhere, and so is located nowhere.
            if (taken.Add(site))
            {
                places.Items.Add(site);
            }

            places.EndRow();
            foreach (int region in space.RegionsReached(site))
            {
                served[region] = true;
            }
        }

        Origins origins = new(graph, CsrArray<LocatedPoint>.Join([places]), budget.Workers);
        MedianCost cost = new()
        {
            Terms = [.. Enumerable.Range(0, sites.Length).Where(origins.Has)],
            Weight = [.. sites.Select(_ => 1.0)],
            Addend = new double[sites.Length],
            Gauges = [gauge.Reversed],
            GaugeOf = new int[sites.Length],
        };
        instance = new(origins, new(space, served), [cost], []);
        columns = new(cost, cost.Terms, origins);
        searches = new(budget.Workers, () => new(graph));
        clippers = new(budget.Workers, () => new(instance, range));
    }

    /// <summary>For each site: the pieces of its area that lie in a window.</summary>
    public List<Vec[]>[] PiecesIn(Box window)
    {
        Triangulation mesh = instance.Space.Mesh;
        bool IsWanted(int triangle) =>
            instance.FeasibleRegion.IsServed(triangle) && mesh.Extent(triangle).Meets(window);
        int[] wanted = [.. Enumerable.Range(0, mesh.Count).Where(IsWanted)];
        int[] inOrder = Array.ConvertAll(HilbertOrder.Order(Array.ConvertAll(wanted, mesh.Middle)), k => wanted[k]);
        List<Vec[]>[] pieces = [.. Enumerable.Range(0, instance.Origins.Count).Select(_ => new List<Vec[]>())];
        if (inOrder.Length > 0)
        {
            AddPieces(inOrder, Convex.Sides(window.Corners), pieces);
        }

        return pieces;
    }

    /// <summary>Takes the triangles together, or in halves if their cones or distances would not fit.</summary>
    private void AddPieces(int[] triangles, Plane[] window, List<Vec[]>[] pieces)
    {
        if (Load(triangles) is not var (visibilities, table))
        {
            AddPieces(triangles[..(triangles.Length / 2)], window, pieces);
            AddPieces(triangles[(triangles.Length / 2)..], window, pieces);
            return;
        }

        var byJob = budget.Workers.Ranges(triangles.Length, TrianglesPerJob, (from, to, worker) =>
            clippers[worker].Clip(visibilities.AsSpan(from..to), table, window));
        foreach (var (site, piece) in byJob.SelectMany(some => some))
        {
            pieces[site].Add(piece);
        }
    }

    private (TriangleVisibility[] Visibilities, DistanceTable Table)? Load(int[] triangles)
    {
        Origins origins = instance.Origins;
        bool canHalve = triangles.Length > 1;
        bool[] active = [.. Enumerable.Range(0, origins.Count).Select(origins.Has)];
        long mostCones = canHalve ? budget.Limits.MostSights : long.MaxValue;
        if (TriangleVisibilityBuilder.Build(origins, triangles, active, mostCones, budget.Workers) is not { } cones)
        {
            return null;
        }

        DistanceTable table = new(columns, origins, cones);
        if (canHalve && table.Size > budget.Limits.MostDistances)
        {
            return null;
        }

        _ = table.Fill(searches, budget.Workers, stop: () => false);
        return (cones, table);
    }
}
