using System.Collections;
using NetTopologySuite.Geometries;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;

namespace Varignon.Instances;

/// <summary>Each demand point's trip, made when it is asked for: a million routes are rarely wanted.</summary>
/// <param name="problem">The demand, and what a unit of length costs.</param>
/// <param name="make">A trip in lengths over open ground.</param>
internal sealed class Trips(Problem problem, Func<int, Trip> make) : IReadOnlyList<Trip>
{
    public int Count => problem.Demand.Count;

    public Trip this[int index] =>
        (uint)index < (uint)Count ? Make(index) : throw new ArgumentOutOfRangeException(nameof(index));

    /// <summary>Trips to a priced site, by the first criterion.</summary>
    public static Trips To(Problem problem, Instance instance, SiteEvaluation site)
    {
        return new(problem, TripOf);

        Trip TripOf(int origin) => instance.Origins.Has(origin)
            ? new(Start(problem, instance, origin), site.Distances[0][origin], 0, () => Route(origin))
            {
                IsCutOff = instance.CutOff.Contains(origin),
                FindLinks = () => LinksOf(TreeOf(origin), origin, instance.Frame),
            }
            : new(problem.Demand[origin].At, null, null, null);

        ShortestPathTree TreeOf(int origin) => site.Trees[instance.Costs[0].Gauges[instance.Costs[0].GaugeOf[origin]]];

        LineString Route(int origin) => Line(TreeOf(origin).Route(origin), instance.Frame);
    }

    /// <summary>The parts of an origin's route along links. Edges of one link that follow each other are one.</summary>
    public static IReadOnlyList<LinkLeg> LinksOf(ShortestPathTree tree, int origin, Frame frame)
    {
        List<(LinkLine Line, Vec[] Path)> edges = [];
        tree.Route(origin, edges);
        List<(LinkLine Line, List<Vec> Path)> legs = [];
        foreach (var (line, path) in edges)
        {
            if (legs is [.., var last] && line.IsRoad && last.Line.Label == line.Label && last.Path[^1] == path[0])
            {
                last.Path.AddRange(path[1..]);
            }
            else
            {
                legs.Add((line, [.. path]));
            }
        }

        return legs.ConvertAll(leg => new LinkLeg(leg.Line.IsRoad, leg.Line.Label.Index, Line(leg.Path, frame)));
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
    public static Trips Straight(Problem problem, Gauge gauge, Position site) => new(problem, origin =>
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

    public IEnumerator<Trip> GetEnumerator() => Enumerable.Range(0, Count).Select(Make).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private Trip Make(int point) => problem is { GroundPace: 1, Range: null }
        ? make(point)
        : make(point).Measured(problem.GroundPace, problem.Range is null ? null : CoverCost.RangeOf(problem));
}
