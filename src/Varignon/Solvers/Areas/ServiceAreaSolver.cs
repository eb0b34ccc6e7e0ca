using NetTopologySuite.Geometries;
using Varignon.Instances;
using Varignon.Mesh;
using Varignon.Numerics;
using Varignon.Paths;
using Varignon.Solvers.Repulsion;
using Varignon.Solvers.Several;
using Varignon.Solvers.Sets;

namespace Varignon.Solvers.Areas;

/// <summary>Finds each site's service area: its geodesic Voronoi cell, cut at the range or at a window.</summary>
internal static class ServiceAreaSolver
{
    /// <summary>Without a range, areas end this share of the longer side beyond the box of demand and sites.</summary>
    private const double Margin = 0.15;

    /// <summary>Keeps the frame's edge clear of the range.</summary>
    private const double RangeMargin = 1.05;

    public static MultiPolygon[] Solve(Problem problem, Position[] sites, MapCache? map, Budget budget)
    {
        if (problem.Criteria.Count > 0 || problem.Facility is not null)
        {
            throw new InputException(
                "Service areas cannot be combined with criteria or a facility with a shape. Leave those out.");
        }

        if (problem.Crossings.Concat(problem.Roads).Any(link => link.OneWay))
        {
            // The diagram's trips start at the sites, and so run against the direction of travel.
            problem = problem with { Crossings = Reversed(problem.Crossings), Roads = Reversed(problem.Roads) };
            map = null;
        }

        double? range = problem.Range / problem.GroundPace;
        InstanceBuilder builder = new(UnderOneMetric(problem), budget.Workers, map: map) { OnlyEvaluates = true };
        builder.Include(sites);
        Gauge gauge = builder.Gauges[0];
        double radius = new Frame(builder.Extent, 0).Radius;

        // No place within range is farther from its site or from a link, in a straight line, than this.
        double? farthest = RangeMargin * range / gauge.Least;
        double reach = Math.Min(RecessionAnalysis.MostReach, 1 + ((farthest ?? 0) / radius));
        TangentGraph graph = builder.Prepare(Math.Max(reach, builder.Reach), built => built);
        Frame frame = graph.Space.Frame;
        if (graph.Space.RegionCount == 0)
        {
            throw new InputException("The barriers leave no free space. Check them and the enclosure.");
        }

        LocatedPoint[] places = SeveralSitesEvaluator.Locate(builder, graph, sites, budget.Workers);
        Box ofSites = Box.Of([.. places.Select(place => place.At)]);
        Box window = farthest is { } length
            ? graph.Space.Links.Nodes.Aggregate(ofSites, (box, node) => box.With(node.At))
                .Grown(Math.Min(length, (reach - 1) * radius))
            : RoundDemand(problem, ofSites, frame);
        GeodesicVoronoi diagram = new(graph, places, gauge, range ?? double.MaxValue, budget);
        List<Vec[]>[] pieces = diagram.PiecesIn(window);
        var areas = new MultiPolygon[places.Length];
        budget.Workers.For(areas.Length, (site, _) => areas[site] = Join(pieces[site], frame));
        return areas;
    }

    private static Link[] Reversed(IReadOnlyList<Link> links) =>
        [.. links.Select(link => new Link(link.Geometry.Reverse(), link.Pace, link.Toll, link.OneWay, link.Name))];

    /// <summary>The same problem, but no point has a metric of its own.</summary>
    private static Problem UnderOneMetric(Problem problem) => problem.Demand.All(point => point.Metric is null)
        ? problem
        : problem with
        {
            Demand = [.. problem.Demand.Select(point => new Demand(point.At.X, point.At.Y, point.Weight))],
        };

    private static Box RoundDemand(Problem problem, Box ofSites, Frame frame)
    {
        Box all = problem.Demand.Aggregate(ofSites, (box, point) => box.With(frame.ToLocal(point.At)));
        double side = all.Diagonal.Size > frame.BoundaryTolerance ? all.Diagonal.Size : frame.Radius;
        return all.Grown(Margin * side);
    }

    /// <summary>The union of some pieces, less the lines and points at which a site only ties with another.</summary>
    private static MultiPolygon Join(List<Vec[]> pieces, Frame frame)
    {
        NtsGeometry union = ConvexPieceUnion.Join(pieces, frame);
        IEnumerable<NtsGeometry> parts = Enumerable.Range(0, union.NumGeometries).Select(union.GetGeometryN);
        return new([.. parts.OfType<Polygon>().Where(polygon => !polygon.IsEmpty)]);
    }
}
