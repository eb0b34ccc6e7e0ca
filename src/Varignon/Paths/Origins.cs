using System.Runtime.InteropServices;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Visibility;

namespace Varignon.Paths;

/// <summary>The points at which trips start, tied into the graph. One on a wall has a place on each side; one that was dropped has none.</summary>
internal sealed class Origins
{
    public Origins(TangentGraph graph, CsrArray<LocatedPoint> places, Workers workers)
    {
        (Graph, Places) = (graph, places);
        Count = places.First.Length - 1;
        Extents = new Box[Count];
        PerWorker<VisibilityTracer> tracers = new(workers, () => VisibilityTracer.For(graph.Space));
        var found = workers.Ranges(Count, 128 + (Count / 64), (from, to, worker) => Look(from, to, tracers[worker]));
        AccessEdges = CsrArray<AccessEdge>.Join(Array.ConvertAll(found, f => f.Links));
        TangentPoints = CsrArray<TangentPoint>.Join(Array.ConvertAll(found, f => f.Contacts));
        List<(int, (int, Vec))> residents = new(Count);
        Array.ForEach(found, f => residents.AddRange(f.Residents));
        ByTriangle = CsrArray<(int, Vec)>.Group(graph.Space.Mesh.Count, residents);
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

    /// <summary>The straight distance to a site. The places of a point on a wall differ by rounding, and the nearest counts.</summary>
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

    private (CsrArray<AccessEdge>.Batch Links, CsrArray<TangentPoint>.Batch Contacts, List<(int, (int, Vec))> Residents) Look(int from, int to, VisibilityTracer tracer)
    {
        (CsrArray<AccessEdge>.Batch links, CsrArray<TangentPoint>.Batch contacts, List<(int, (int, Vec))> residents) = (new(), new(), []);
        List<int> fan = [];
        for (int origin = from; origin < to; origin++)
        {
            int firstContact = contacts.Items.Count;
            Extents[origin] = Box.Empty;
            foreach (LocatedPoint place in Places[origin])
            {
                tracer.From(place);
                Graph.AddAccessEdges(place.At, tracer, links.Items, contacts.Items.Count - firstContact);
                contacts.Items.AddRange(CollectionsMarshal.AsSpan(tracer.TangentPoints));
                Extents[origin] = Extents[origin].With(tracer.Extent);
                foreach (int triangle in Graph.Space.Locator.Fan(place, fan))
                {
                    residents.Add((triangle, (origin, place.At)));
                }
            }

            links.EndRow();
            contacts.EndRow();
        }

        return (links, contacts, residents);
    }
}
