using System.Collections;
using NetTopologySuite.Geometries;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>Each demand point's trip, made when it is asked for: a million routes are rarely wanted.</summary>
internal sealed class Trips(int count, Func<int, Trip> make) : IReadOnlyList<Trip>
{
    public int Count => count;

    public Trip this[int index] =>
        (uint)index < (uint)count ? make(index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Trips to a priced site, by the first criterion.</summary>
    public static Trips To(Problem problem, Instance instance, SiteEvaluation site)
    {
        return new(problem.Demand.Count, Make);

        Trip Make(int origin) => instance.Origins.Has(origin)
            ? new(Start(problem, instance, origin), site.Distances[0][origin], 0, () => Route(origin))
            {
                IsCutOff = instance.CutOff.Contains(origin),
            }
            : new(problem.Demand[origin].At, null, null, null);

        LineString Route(int origin)
        {
            Cost cost = instance.Costs[0];
            return Line(site.Trees[cost.Gauges[cost.GaugeOf[origin]]].Route(origin), instance.Frame);
        }
    }

    /// <summary>The first of the sites that are nearest to an origin.</summary>
    public static int Nearest(IReadOnlyList<SiteEvaluation> sites, int origin)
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
        double length = gauge.Length(new(site.X - from.X, site.Y - from.Y));
        return new(from, length, 0, () => new([new(from.X, from.Y), new(site.X, site.Y)]));
    });

    /// <summary>Where a point's trip starts: exactly where the user put it, unless it was stranded.</summary>
    public static Position Start(Problem problem, Frame frame, int point, Vec at)
    {
        Position given = problem.Demand[point].At;
        bool wasMoved = at.DistanceTo(frame.ToLocal(given)) > Tolerances.MovedPointInSnaps * frame.Snap;
        return wasMoved ? frame.ToUser(at) : given;
    }

    public static Position Start(Problem problem, Instance instance, int origin) =>
        Start(problem, instance.Frame, origin, instance.Origins.At(origin));

    /// <summary>A site in the user's coordinates. One on a demand point gets exactly that point's.</summary>
    public static Position PositionOf(Problem problem, Instance instance, LocatedPoint site)
    {
        foreach (var (origin, at) in instance.Origins.ByTriangle[site.Triangle])
        {
            if (at == site.At)
            {
                return Start(problem, instance, origin);
            }
        }

        return instance.Frame.ToUser(site.At);
    }

    public static LineString Line(IEnumerable<Vec> points, Frame frame) =>
        new([.. points.Select(frame.ToCoordinate)]);

    public IEnumerator<Trip> GetEnumerator() => Enumerable.Range(0, count).Select(make).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}
