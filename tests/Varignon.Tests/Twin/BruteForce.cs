using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>What sites cost when each is taken on one of its sides.</summary>
/// <param name="Values">One for each criterion, or the problem's only one.</param>
/// <param name="Distances">Each demand point's, to its nearest site, under the first criterion.</param>
internal sealed record Price(double[] Values, double[] Distances)
{
    public double Value => Values[0];
}

/// <summary>
/// The solver's slow twin: it prices any site from first principles, and shares no code with the solver.
/// </summary>
/// <remarks>
/// Things within the tolerance, about 1e-12 of the problem's size, touch. That is far above rounding
/// and far below any true gap on a small grid, so it decides touching exactly there, also at circles.
/// Stranded demand is not moved: no site serves it.
/// </remarks>
internal sealed class BruteForce
{
    private readonly Problem problem;
    private readonly Figure[] barriers, forbidden, within;
    private readonly IReadOnlyList<Criterion> criteria;
    private readonly Lazy<Travel> travel;
    private readonly double tolerance;

    public BruteForce(Problem problem)
    {
        if (problem.Clearance != 0)
        {
            throw new NotSupportedException("The twin keeps no clearance for travel.");
        }

        this.problem = problem;
        barriers = [.. Figure.Of(problem.Barriers), .. Figure.Outside(problem.Enclosure)];
        (forbidden, within) = (Figure.Of(problem.Forbidden), Figure.Of(problem.Within));
        criteria = problem.Criteria.Count > 0 ? problem.Criteria : [new(problem.Demand.Select(d => d.Weight))];
        var ofLinks = problem.Crossings.Concat(problem.Roads).SelectMany(link => link.Geometry.Coordinates);
        var ofShapes = barriers.Concat(forbidden).Concat(within).SelectMany(BoundingPoints);
        foreach (var at in ofShapes.Concat(Sources).Concat(ofLinks.Select(c => (Vec)c)))
        {
            Extent.ExpandToInclude(at.X, at.Y);
        }

        double size = Extent.Diameter > 0 ? Extent.Diameter : 1;
        double coordinateRounding = 4e-15 * ((Vec)Extent.Centre).Length;
        tolerance = (1e-12 * size) + coordinateRounding;
        Ways = Way.Of(problem, barriers, tolerance);
        travel = new(() => Prepare(null));

        static Vec[] BoundingPoints(Figure figure) => figure.Disc is { Center: var center, Radius: var radius }
            ? [center - new Vec(radius, radius), center + new Vec(radius, radius)]
            : figure.Vertices;
    }

    /// <summary>The box round the demand, the shapes and the links.</summary>
    public Envelope Extent { get; } = new();

    public Way[] Ways { get; }

    /// <summary>The demand points, the ends of the ways, and the corners of all shapes.</summary>
    public IEnumerable<Vec> Corners => travel.Value.Map.Oracle.Corners.Select(c => c.At)
        .Concat(forbidden.Concat(within).SelectMany(f => f.Vertices));

    private IEnumerable<Vec> Sources => problem.Demand.Select(d => (Vec)d.At);

    /// <summary>How many separate sides of free space meet at a point; none in a barrier.</summary>
    public int Sides(Vec at) => new SidedPoint(at, barriers, tolerance).Sides;

    /// <summary>Whether <see cref="Problem.Forbidden"/> and <see cref="Problem.Within"/> permit a site.</summary>
    public bool Permits(Vec site)
    {
        bool isWithin = within.Length == 0 || within.Any(w => w.Contains(site) || w.To(site) <= tolerance);
        return isWithin && new SidedPoint(site, forbidden, tolerance).Sides > 0;
    }

    /// <summary>The cost of an allowed site on its better side; null if it is not allowed.</summary>
    public double? Value(Vec site) => Permits(site) ? Best(Prices(site)) : null;

    /// <summary>The cost of an allowed placement of the shaped facility; null if it is not allowed.</summary>
    public double? Value(Vec site, double rotation) => Fits(site, rotation) ? Best(Prices(site, rotation)) : null;

    /// <summary>
    /// Each demand point's own shortest distance to a place, on any side; infinite where there is no way.
    /// </summary>
    public double[] Distances(Vec to)
    {
        double[][] sides = DistancesBySide(to);
        return [.. Sources.Select((_, i) => sides.Select(side => side[i]).Append(double.PositiveInfinity).Min())];
    }

    /// <summary>The same for each side of the place.</summary>
    public double[][] DistancesBySide(Vec to) =>
        Array.ConvertAll(travel.Value.Map.Arrivals(to), side => Distances(travel.Value.Distances[0], side));

    /// <summary>
    /// A price for each choice of sides at which these sites and the existing ones serve all demand. It ignores
    /// <see cref="Permits"/>.
    /// </summary>
    public Price[] Prices(params Vec[] sites) => Prices(travel.Value, sites);

    /// <summary>
    /// The same for the shaped facility, which must fit. A door against a wall is on the facility's side of it.
    /// </summary>
    public Price[] Prices(Vec site, double rotation)
    {
        var placed = Footprint(site, rotation);
        var ways = Prepare(Figure.Area([placed]));
        var nearDoor = new Point(site.X, site.Y).Buffer(1e-5 * placed.Length);
        Vec inner = placed.Intersection(nearDoor).InteriorPoint.Coordinate;
        int side = ways.Map.Oracle.Locate(site).Side(inner - site, 0, left: true);
        return Prices(ways, [.. ways.Map.Arrivals(site).Where((_, k) => k == side)]);
    }

    /// <summary>
    /// A route's length; null if it crosses a barrier, or the shaped facility placed at its end with the given
    /// rotation.
    /// </summary>
    public double? Measure(LineString route, Metric metric, double? rotation = null)
    {
        Vec[] path = [.. route.Coordinates.Select(c => (Vec)c)];
        var oracle = rotation is { } turn
            ? new(barriers, Figure.Area([Footprint(path[^1], turn)]), [], tolerance)
            : travel.Value.Map.Oracle;
        return oracle.Measure(path, metric);
    }

    public Polygon Footprint(Vec site, double rotation)
    {
        var facility = problem.Facility!;
        Vec turn = Vec.Degrees(rotation);
        return (Polygon)Similarity.Apply(facility.Shape, p => site + (p - facility.Server).Turned(turn));
    }

    /// <summary>
    /// Whether the placed shape stays inside its limits, overlaps nothing and has no demand point in its interior.
    /// </summary>
    public bool Fits(Vec site, double rotation)
    {
        var placed = Footprint(site, rotation);
        var shape = Figure.Area([placed]);
        Vec inner = placed.InteriorPoint.Coordinate;
        double clearance = problem.Facility!.Clearance;
        return !Sources.Any(p => shape.ContainsStrictly(p, tolerance))
            && !barriers.Concat(forbidden).Concat(Figure.Outside(problem.Within)).Any(Overlaps)
            && (clearance == 0 || barriers.All(f => Gap(f) >= clearance - tolerance));

        bool Overlaps(Figure f) =>
            f.Contains(inner) || f.Segments.Any(s => shape.IsEntered(s, tolerance)) || Gap(f) < -tolerance;

        double Gap(Figure f) => f switch
        {
            { Disc: { } d, IsOutside: true } => d.Radius - shape.Vertices.Max(v => v.To(d.Center)),
            { Disc: { } d } => (shape.Contains(d.Center) ? 0 : shape.To(d.Center)) - d.Radius,
            _ => shape.Vertices.Select(f.To).Concat(f.Vertices.Select(shape.To)).Min(),
        };
    }

    private static double? Best(Price[] prices) => prices.Min(p => (double?)p.Value);

    private double[] Distances(Roadmap.SourceDistances[] sources, List<Roadmap.Link> arrivals) =>
        Array.ConvertAll(sources, source => problem.GroundPace * source.To(arrivals));

    private Travel Prepare(Figure? footprint)
    {
        var ends = Ways.SelectMany(way => new[] { way.Path[0], way.Path[^1] });
        var map = new Roadmap(barriers, footprint, Sources.Concat(ends), tolerance);
        foreach (var way in Ways)
        {
            double cost = way.Cost(problem.GroundPace) / problem.GroundPace;
            map.Lead(way.Path[0], way.Path[^1], cost);
            if (!way.Link.OneWay)
            {
                map.Lead(way.Path[^1], way.Path[0], cost);
            }
        }

        return new(map, [.. criteria.Select(FromDemand)]);

        Roadmap.SourceDistances[] FromDemand(Criterion criterion) =>
            [.. problem.Demand.Select(d => map.From(d.At, d.Metric ?? criterion.Metric ?? problem.Metric))];
    }

    private Price[] Prices(Travel ways, Vec[] sites)
    {
        List<Roadmap.Link>[] choices = [[]];
        foreach (var sides in sites.Concat(problem.Existing.Select(e => (Vec)e)).Select(ways.Map.Arrivals))
        {
            choices = [.. choices.SelectMany(earlier => sides.Select(side => earlier.Concat(side).ToList()))];
        }

        return Prices(ways, choices);
    }

    private Price[] Prices(Travel ways, List<Roadmap.Link>[] choices)
    {
        return [.. choices.Select(DistancesByCriterion)
            .Where(distances => distances[0].All(double.IsFinite))
            .Select(distances => new Price([.. criteria.Zip(distances, Cost)], distances[0]))];

        double[][] DistancesByCriterion(List<Roadmap.Link> arrivals) =>
            Array.ConvertAll(ways.Distances, sources => Distances(sources, arrivals));
    }

    private double Cost(Criterion criterion, double[] distances)
    {
        var terms = distances.Select((distance, i) => (criterion.Weights[i] * distance) + problem.Demand[i].Addend);
        return (criterion.Objective ?? problem.Objective) == Objective.Median ? terms.Sum() : terms.Max();
    }

    /// <summary>A roadmap, and the distances on it by criterion and demand point.</summary>
    private sealed record Travel(Roadmap Map, Roadmap.SourceDistances[][] Distances);
}
