using System.Collections;
using NetTopologySuite.Geometries;
using Varignon.Cells;
using Varignon.Space;
using Varignon.Travel;

namespace Varignon.Search;

/// <summary>Each demand point's trip, made when it is asked for: a million routes are rarely wanted.</summary>
internal sealed class Trips(int count, Func<int, Trip> make) : IReadOnlyList<Trip>
{
    public int Count => count;

    public Trip this[int index] => (uint)index < (uint)count ? make(index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Trips to the nearest of some priced sites, by the first criterion. A site's number is its place among them, unless <paramref name="number"/> says otherwise.</summary>
    public static Trips To(Problem problem, Instance instance, IReadOnlyList<Pricing> sites, Func<int, int>? number = null) => new(problem.Demand.Count, origin =>
    {
        if (!instance.Origins.Has(origin))
        {
            return new(problem.Demand[origin].At, null, null, null);
        }

        int nearest = Nearest(sites, origin);
        Cost cost = instance.Costs[0];
        Pricing site = sites[nearest];
        return new(Start(problem, instance, origin), site.Distances[0][origin], number?.Invoke(nearest) ?? nearest, () => Line(site.Sweeps[cost.Gauges[cost.GaugeOf[origin]]].Route(origin), instance.Frame));
    });

    /// <summary>The first of the sites that are nearest to an origin.</summary>
    public static int Nearest(IReadOnlyList<Pricing> sites, int origin)
    {
        int nearest = 0;
        for (int k = 1; k < sites.Count; k++)
        {
            nearest = sites[k].Distances[0][origin] < sites[nearest].Distances[0][origin] ? k : nearest;
        }

        return nearest;
    }

    /// <summary>Trips where nothing is in the way.</summary>
    public static Trips Straight(Problem problem, Gauge gauge, Position site) => new(problem.Demand.Count, origin =>
    {
        Position from = problem.Demand[origin].At;
        return new(from, gauge.Length(new(site.X - from.X, site.Y - from.Y)), 0, () => new([new(from.X, from.Y), new(site.X, site.Y)]));
    });

    /// <summary>Where a point's trip starts: exactly where the user put it, unless it was stranded.</summary>
    public static Position Start(Problem problem, Instance instance, int origin) =>
        instance.Origins.At(origin).DistanceTo(instance.Frame.ToLocal(problem.Demand[origin].At)) <= 8 * instance.Frame.Snap
            ? problem.Demand[origin].At
            : instance.Frame.ToUser(instance.Origins.At(origin));

    public static LineString Line(IEnumerable<Vec> points, Frame frame) => new([.. points.Select(frame.ToCoordinate)]);

    public IEnumerator<Trip> GetEnumerator() => Enumerable.Range(0, count).Select(make).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
