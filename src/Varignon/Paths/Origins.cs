using System.Runtime.InteropServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The points at which trips start, tied into the graph.</summary>
/// <remarks>One on a wall is located on each side; one that was dropped is located nowhere.</remarks>
internal sealed class Origins
{
    /// <summary>Jobs are large enough to be worth starting, and few enough to be joined cheaply.</summary>
    private const int LeastPerJob = 128, MostJobs = 64;

    /// <summary>Clusters pay from so many origins on, and from so many for each corner.</summary>
    private const int ManyOrigins = 4096, ManyPerCorner = 2;

    private readonly Lazy<CsrArray<AccessEdge>> accessEdges;
    private readonly Box[]? extents;

    /// <param name="graph">The graph.</param>
    /// <param name="places">Where each origin is located.</param>
    /// <param name="workers">Threads.</param>
    /// <param name="clustered">Whether to make clusters if the graph allows. By default, if they pay.</param>
    public Origins(TangentGraph graph, CsrArray<LocatedPoint> places, Workers workers, bool? clustered = null)
    {
        Graph = graph;
        Places = places;
        Count = places.First.Length - 1;
        int perJob = LeastPerJob + (Count / MostJobs);
        var held = workers.Ranges(Count, perJob, (from, to, _) => Triangles(from, to));
        ByTriangle = CsrArray<(int, Vec)>.Group(graph.Space.Mesh.Count, held);
        bool canCluster = graph.Links is null && !graph.Space.Circles.IsExact;
        if (canCluster && (clustered ?? Count >= Math.Max(ManyOrigins, ManyPerCorner * graph.Corners)))
        {
            Clusters = new(graph, Count, ByTriangle, workers);
            TangentPoints = new(new int[Count + 1], []);
            accessEdges = new(ListAccessEdges);
            return;
        }

        extents = new Box[Count];
        PerWorker<VisibilityTracer> tracers = new(workers, graph.NewTracer);
        var found = workers.Ranges(Count, perJob, (from, to, worker) => Trace(from, to, tracers[worker], extents));
        accessEdges = new(CsrArray<AccessEdge>.Join(Array.ConvertAll(found, f => f.AccessEdges)));
        TangentPoints = CsrArray<TangentPoint>.Join(Array.ConvertAll(found, f => f.Tangents));
    }

    public TangentGraph Graph { get; }

    public int Count { get; }

    public CsrArray<LocatedPoint> Places { get; }

    /// <summary>The shared form of the access edges, where origins are many. Otherwise null.</summary>
    public OriginClusters? Clusters { get; }

    /// <summary>Every origin's. From clusters they are listed at the first call, which takes much memory.</summary>
    public CsrArray<AccessEdge> AccessEdges => accessEdges.Value;

    /// <summary>The work of finding every origin's best access edge, in edges.</summary>
    public long AccessWork => Clusters is null ? AccessEdges.Items.Length : Clusters.EdgeCount + (4L * Count);

    public CsrArray<TangentPoint> TangentPoints { get; }

    /// <summary>For each triangle: the origins in it.</summary>
    public CsrArray<(int Origin, Vec At)> ByTriangle { get; }

    /// <summary>A box round all that an origin sees.</summary>
    public Box Extent(int origin) => extents?[origin] ?? Graph.Space.Frame.Bounds;

    /// <summary>One origin's access edges.</summary>
    public ReadOnlySpan<AccessEdge> AccessEdgesOf(int origin)
    {
        if (accessEdges.IsValueCreated)
        {
            return AccessEdges[origin];
        }

        List<AccessEdge> own = [];
        Clusters!.AddAccessEdges(origin, own);
        return CollectionsMarshal.AsSpan(own);
    }

    public bool Has(int origin) => Places.First[origin + 1] > Places.First[origin];

    public Vec At(int origin) => Places.Items[Places.First[origin]].At;

    /// <summary>The straight distance to a site.</summary>
    /// <remarks>The two sides of a point on a wall differ by rounding, and the nearer counts.</remarks>
    public double Straight(int origin, Vec site, Gauge gauge)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly LocatedPoint place in Places[origin])
        {
            least = Math.Min(least, gauge.Length(site - place.At));
        }

        return least;
    }

    /// <summary>For each origin: whether the place that has just been traced sees it.</summary>
    public bool[] SeenBy(VisibilityTracer tracer)
    {
        var seen = new bool[Count];
        if (Clusters is not null)
        {
            Clusters.MarkSeen(tracer, seen);
            return seen;
        }

        for (int visit = 0; visit < tracer.Visits.Count; visit++)
        {
            foreach (var (origin, at) in ByTriangle[tracer.Visits[visit]])
            {
                seen[origin] = seen[origin] || tracer.Sees(visit, at);
            }
        }

        return seen;
    }

    /// <summary>The triangles that hold each of a range of origins.</summary>
    private List<(int Triangle, (int Origin, Vec At))> Triangles(int from, int to)
    {
        List<(int, (int, Vec))> found = new(to - from);
        List<int> fan = [];
        for (int origin = from; origin < to; origin++)
        {
            foreach (LocatedPoint place in Places[origin])
            {
                foreach (int triangle in Graph.Space.Locator.Fan(place, fan))
                {
                    found.Add((triangle, (origin, place.At)));
                }
            }
        }

        return found;
    }

    /// <summary>Finds what a range of origins sees.</summary>
    private TracedOrigins Trace(int from, int to, VisibilityTracer tracer, Box[] seen)
    {
        CsrArray<AccessEdge>.Batch edges = new();
        CsrArray<TangentPoint>.Batch tangents = new();
        for (int origin = from; origin < to; origin++)
        {
            int firstTangent = tangents.Items.Count;
            seen[origin] = Box.Empty;
            foreach (LocatedPoint place in Places[origin])
            {
                tracer.From(place);
                Graph.AddAccessEdges(place.At, tracer, edges.Items, tangents.Items.Count - firstTangent);
                tangents.Items.AddRange(CollectionsMarshal.AsSpan(tracer.TangentPoints));
                seen[origin] = seen[origin].With(tracer.Extent);
            }

            edges.EndRow();
            tangents.EndRow();
        }

        return new(edges, tangents);
    }

    private CsrArray<AccessEdge> ListAccessEdges()
    {
        CsrArray<AccessEdge>.Batch edges = new();
        for (int origin = 0; origin < Count; origin++, edges.EndRow())
        {
            Clusters!.AddAccessEdges(origin, edges.Items);
        }

        return CsrArray<AccessEdge>.Join([edges]);
    }

    private sealed record TracedOrigins(CsrArray<AccessEdge>.Batch AccessEdges, CsrArray<TangentPoint>.Batch Tangents);
}
