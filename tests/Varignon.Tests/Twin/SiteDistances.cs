using System.Numerics;

namespace Varignon.Tests.Twin;

/// <summary>The twin's distances to one of several sites, with the crossings of cut-off demand.</summary>
/// <remarks>
/// No demand point, existing site or candidate may lie in a barrier. These are the anchors, and a region is known by
/// the set of anchors that reach it.
/// </remarks>
internal sealed class SiteDistances
{
    /// <summary>Places whose distances differ by less than this are equally near.</summary>
    private const double Tie = 1e-9;
    private readonly Problem problem;
    private readonly Figure[] barriers;
    private readonly Vec[] anchors;
    private readonly double tolerance;
    private readonly Dictionary<(int Point, BigInteger Region), Crossing> crossings = [];
    private Roadmap map;
    private Roadmap.SourceDistances[] fromAnchors;

    public SiteDistances(Problem problem)
    {
        this.problem = problem;
        Twin = new(problem);
        barriers = [.. Figure.Of(problem.Barriers), .. Figure.Outside(problem.Enclosure)];
        var given = problem.Existing.Concat(problem.Candidates.Select(candidate => candidate.At));
        anchors = [.. problem.Demand.Select(point => point.At).Concat(given).Select(at => (Vec)at)];
        tolerance = 1e-12 * Math.Max(1, Twin.Extent.Diameter);
        (map, fromAnchors) = Prepare([]);
        HasCutOffDemand = !RegionsAt(anchors[0]).Any(region => Points.All(point => Holds(region, point)))
            || map.Arrivals(anchors[0]).Length > 1;
        bool mayCross = problem is { Stranded: Stranded.Move, Objective: Objective.Median or Objective.Center };
        if (mayCross && HasCutOffDemand)
        {
            AddCrossings();
        }
    }

    public BruteForce Twin { get; }

    /// <summary>Whether the demand may lie in more than one region.</summary>
    public bool HasCutOffDemand { get; }

    /// <summary>Whether a tie leaves the main region or the end of a crossing to the solver's choice.</summary>
    public bool IsAmbiguous { get; private set; }

    /// <summary>The places at which a scan starts.</summary>
    public IEnumerable<Vec> Lattice => Scan.Lattice(Twin.Extent, 0.5).Concat(Twin.Corners).Concat(EdgeCrossings());

    private IEnumerable<int> Points => Enumerable.Range(0, problem.Demand.Count);

    /// <summary>For each side of a site: each point's distance; infinite where there is no way.</summary>
    public double[][] To(Vec site) => Array.ConvertAll(map.Arrivals(site), side =>
    {
        BigInteger region = crossings.Count > 0 ? RegionOf(side) : 0;
        return Points.Select(point => crossings.TryGetValue((point, region), out var crossing)
            ? crossing.Length + crossing.Onwards.To(side)
            : fromAnchors[point].To(side)).ToArray();
    });

    private static bool Holds(BigInteger region, int anchor) => ((region >> anchor) & 1) == 1;

    private Metric MetricOf(int anchor) =>
        (anchor < problem.Demand.Count ? problem.Demand[anchor].Metric : null) ?? problem.Metric;

    private (Roadmap, Roadmap.SourceDistances[]) Prepare(IEnumerable<Vec> moreSources)
    {
        Roadmap prepared = new(barriers, null, anchors.Concat(moreSources), tolerance);
        return (prepared, [.. anchors.Select((at, anchor) => prepared.From(at, MetricOf(anchor)))]);
    }

    private BigInteger RegionOf(List<Roadmap.Link> side) => fromAnchors
        .Select((from, anchor) => double.IsFinite(from.To(side)) ? BigInteger.One << anchor : 0)
        .Aggregate(BigInteger.Add);

    private BigInteger[] RegionsAt(Vec at) => Array.ConvertAll(map.Arrivals(at), RegionOf);

    private void AddCrossings()
    {
        BigInteger[] regions = [.. anchors.SelectMany(RegionsAt).Distinct()];
        BigInteger main = MainRegion(regions);
        BigInteger[][] own = Array.ConvertAll(anchors, RegionsAt);
        IsAmbiguous |= !Points.Any(point => own[point] is [var only] && only == main);

        // Two regions seem one if all their anchors stand on a wall between them.
        bool IsToldApart(BigInteger region) => own.Any(sides => sides.Count(side => side == region) == 1);
        IsAmbiguous |= !regions.All(IsToldApart);

        var ends = (
            from point in Points
            from region in regions
            where !Holds(main, point) && !Holds(region, point)
            select (Point: point, Region: region, At: Nearest(anchors[point], region))).ToList();
        (map, fromAnchors) = Prepare(ends.Select(end => end.At));
        foreach (var (point, region, at) in ends)
        {
            Metric metric = MetricOf(point);
            crossings[(point, region)] = new((at - anchors[point]).Cost(metric), map.From(at, metric));
        }
    }

    /// <summary>The region with the most weight among those that allow a site or have one.</summary>
    private BigInteger MainRegion(BigInteger[] regions)
    {
        var places = problem.Candidates.Count > 0 ? problem.Candidates.Select(candidate => (Vec)candidate.At) : Lattice;
        var sites = places.Where(Twin.Permits).Concat(problem.Existing.Select(at => (Vec)at));
        HashSet<BigInteger> open = [.. sites.SelectMany(RegionsAt)];
        (bool IsOpen, double Weight) Rank(BigInteger region) =>
            (open.Contains(region), Points.Sum(point => Holds(region, point) ? problem.Demand[point].Weight : 0));
        var inhabited = regions.Where(region => Points.Any(point => Holds(region, point)));
        BigInteger[] ranked = [.. inhabited.OrderByDescending(Rank)];
        IsAmbiguous |= ranked is [var first, var second, ..] && Rank(first) == Rank(second);
        return ranked[0];
    }

    private Vec Nearest(Vec from, BigInteger region)
    {
        var onEdges = barriers.SelectMany(figure => figure.Segments)
            .Select(edge => edge.At(Math.Clamp(edge.Along(from), edge.Start, edge.End)));
        var onCircles = barriers.Select(figure => figure.Disc).OfType<Circle>()
            .Select(disc => disc.Center + ((from - disc.Center) * (disc.Radius / from.To(disc.Center))));
        var corners = map.Oracle.Corners.Select(corner => corner.At).Concat(EdgeCrossings());
        Vec[] places = [.. onEdges.Concat(onCircles).Concat(corners).Where(at => RegionsAt(at).Contains(region))];
        Vec nearest = places.MinBy(from.To);
        IsAmbiguous |= places.Any(at => from.To(at) < from.To(nearest) + Tie && at.To(nearest) > Tie);
        return nearest;
    }

    private IEnumerable<Vec> EdgeCrossings()
    {
        var limits = Figure.Of(problem.Forbidden.Concat(problem.Within));
        Segment[] edges = [.. barriers.Concat(limits).SelectMany(figure => figure.Segments)];
        return
            from k in Enumerable.Range(0, edges.Length)
            from other in edges.Take(k)
            let sine = other.Unit.Cross(edges[k].Unit)
            where Math.Abs(sine) > Tie
            let at = edges[k].At(-other.Offset(edges[k].Origin) / sine)
            where edges[k].To(at) <= tolerance && other.To(at) <= tolerance
            select at;
    }

    /// <summary>A straight way into a region, and the distances from its end.</summary>
    private sealed record Crossing(double Length, Roadmap.SourceDistances Onwards);
}
