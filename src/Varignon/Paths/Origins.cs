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

    public Origins(TangentGraph graph, CsrArray<LocatedPoint> places, Workers workers)
    {
        Graph = graph;
        Places = places;
        Count = places.First.Length - 1;
        Extents = new Box[Count];
        PerWorker<VisibilityTracer> tracers = new(workers, graph.NewTracer);
        int perJob = LeastPerJob + (Count / MostJobs);
        var found = workers.Ranges(Count, perJob, (from, to, worker) => Trace(from, to, tracers[worker]));
        AccessEdges = CsrArray<AccessEdge>.Join(Array.ConvertAll(found, f => f.AccessEdges));
        TangentPoints = CsrArray<TangentPoint>.Join(Array.ConvertAll(found, f => f.Tangents));
        List<(int, (int, Vec))> byTriangle = new(Count);
        Array.ForEach(found, f => byTriangle.AddRange(f.ByTriangle));
        ByTriangle = CsrArray<(int, Vec)>.Group(graph.Space.Mesh.Count, byTriangle);
    }

    public TangentGraph Graph { get; }

    public int Count { get; }

    public CsrArray<LocatedPoint> Places { get; }

    public CsrArray<AccessEdge> AccessEdges { get; }

    public CsrArray<TangentPoint> TangentPoints { get; }

    /// <summary>For each triangle: the origins in it.</summary>
    public CsrArray<(int Origin, Vec At)> ByTriangle { get; }

    /// <summary>For each origin: a box round all that it sees.</summary>
    public Box[] Extents { get; }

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
        for (int visit = 0; visit < tracer.Visits.Count; visit++)
        {
            foreach (var (origin, at) in ByTriangle[tracer.Visits[visit]])
            {
                seen[origin] = seen[origin] || tracer.Sees(visit, at);
            }
        }

        return seen;
    }

    /// <summary>Finds what a range of origins sees.</summary>
    private TracedOrigins Trace(int from, int to, VisibilityTracer tracer)
    {
        CsrArray<AccessEdge>.Batch accessEdges = new();
        CsrArray<TangentPoint>.Batch tangents = new();
        List<(int, (int, Vec))> byTriangle = [];
        List<int> fan = [];
        for (int origin = from; origin < to; origin++)
        {
            int firstTangent = tangents.Items.Count;
            Extents[origin] = Box.Empty;
            foreach (LocatedPoint place in Places[origin])
            {
                tracer.From(place);
                Graph.AddAccessEdges(place.At, tracer, accessEdges.Items, tangents.Items.Count - firstTangent);
                tangents.Items.AddRange(CollectionsMarshal.AsSpan(tracer.TangentPoints));
                Extents[origin] = Extents[origin].With(tracer.Extent);
                foreach (int triangle in Graph.Space.Locator.Fan(place, fan))
                {
                    byTriangle.Add((triangle, (origin, place.At)));
                }
            }

            accessEdges.EndRow();
            tangents.EndRow();
        }

        return new(accessEdges, tangents, byTriangle);
    }

    private sealed record TracedOrigins(
        CsrArray<AccessEdge>.Batch AccessEdges,
        CsrArray<TangentPoint>.Batch Tangents,
        List<(int Triangle, (int Origin, Vec At))> ByTriangle);
}
