using System.Collections.Concurrent;
using NetTopologySuite.Geometries;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Solvers.Distances;

/// <summary>A graph on which trips between given places are measured. Several threads may use it at once.</summary>
internal sealed class TravelMap
{
    private readonly ConcurrentQueue<DirectedSearch> idle = new();

    /// <param name="travel">The metric, the pace over open ground, and what becomes of stranded ends.</param>
    /// <param name="shapes">What is in the way, and the links.</param>
    /// <param name="map">What is kept of those shapes from other calls.</param>
    /// <param name="ends">The extent of the trips' ends.</param>
    /// <param name="workers">Threads.</param>
    public TravelMap(Problem travel, MapShapes shapes, MapCache? map, Box ends, Workers workers)
    {
        Travel = travel;
        Gauge = map?.GaugeOf(travel.Metric) ?? new(travel.Metric);
        GraphRecipe Recipe(Box points, double reach) =>
            new(shapes.Near(points, reach), points, reach, Gauge.IsEuclidean);
        GraphRecipe own = Recipe(ends, 0);
        GraphRecipe recipe = map?.SharedExtent(own.Extent) is { } extent ? Recipe(extent, map.UsualReach) : own;
        Graph = map?.Graph(recipe, [Gauge], workers) ?? recipe.Build([Gauge], workers);
    }

    public Problem Travel { get; }

    public Gauge Gauge { get; }

    public TangentGraph Graph { get; }

    public FreeSpace Space => Graph.Space;

    public bool MovesEnds => Travel.Stranded is Stranded.Move or Stranded.Serve;

    /// <param name="places">The places, which are checked.</param>
    /// <param name="what">What an error calls one of them.</param>
    public static Box ExtentOf(IEnumerable<Position> places, string what) => places
        .Select(place => Require.Finite(place, what))
        .Aggregate(Box.Empty, (extent, place) => extent.With(new Vec(place.X, place.Y)));

    public TripEnd Locate(Position at)
    {
        List<LocatedPoint> sides = [];
        Space.Locator.Locate(Space.Frame.ToLocal(at), Tolerances.GivenPointInSnaps * Space.Frame.Snap, sides);
        return new(at, sides);
    }

    public Origins OriginsAt(IEnumerable<TripEnd> starts, Workers workers)
    {
        CsrArray<LocatedPoint>.Batch places = new();
        foreach (TripEnd start in starts)
        {
            places.Items.AddRange(start.Sides);
            places.EndRow();
        }

        return new(Graph, CsrArray<LocatedPoint>.Join([places]), workers);
    }

    /// <summary>Whether there is a way from one place to another. It takes no search.</summary>
    public bool Leads(TripEnd from, TripEnd to)
    {
        foreach (LocatedPoint start in from.Sides)
        {
            foreach (LocatedPoint end in to.Sides)
            {
                if (Space.Leads(Space.Region[start.Triangle], Space.Region[end.Triangle]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>An origin's distance to a place, in lengths over open ground; infinite if there is no way.</summary>
    public double Length(Origins origins, int origin, TripEnd to)
    {
        double least = double.PositiveInfinity;
        foreach (LocatedPoint side in to.Sides)
        {
            least = Math.Min(least, Search(origins, origin, side, tree => tree.Distance(origin)));
        }

        return least;
    }

    /// <summary>A trip whose route is searched for when it is asked for, so that none is held.</summary>
    public Trip TripOf(TripEnd from, TripEnd to, double? distance)
    {
        if (distance is null)
        {
            return new(from.At, null, null, null);
        }

        return new(from.At, distance, 0, () => Read(from, to, Route))
        {
            FindLinks = Graph.Links is null ? null : () => Read(from, to, tree => Trips.LinksOf(tree, 0, Space.Frame)),
        };

        LineString Route(ShortestPathTree tree)
        {
            Coordinate[] corners = [.. tree.Route(0).Select(Space.Frame.ToCoordinate)];
            (corners[0], corners[^1]) = (new(from.At.X, from.At.Y), new(to.At.X, to.At.Y));
            return new(corners);
        }
    }

    /// <summary>Reads something off the shortest path between two places, whose start is the tree's origin 0.</summary>
    private T Read<T>(TripEnd from, TripEnd to, Func<ShortestPathTree, T> read)
    {
        Origins start = OriginsAt([from], Workers.One);
        LocatedPoint nearer = to.Sides is [var only]
            ? only
            : to.Sides.MinBy(side => Search(start, 0, side, tree => tree.Distance(0)));
        return Search(start, 0, nearer, read);
    }

    private T Search<T>(Origins origins, int origin, LocatedPoint end, Func<ShortestPathTree, T> read)
    {
        DirectedSearch search = idle.TryDequeue(out DirectedSearch? known) ? known : new(Graph, Gauge);
        T result = read(search.Between(origins, origin, end));
        idle.Enqueue(search);
        return result;
    }
}
