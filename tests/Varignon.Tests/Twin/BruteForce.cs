using NetTopologySuite.Geometries;

namespace Varignon.Tests.Twin;

/// <summary>What sites cost when each is taken on one of its sides.</summary>
/// <param name="Values">One for each criterion, or the problem's only one.</param>
/// <param name="Distances">Each demand point's, to its nearest site, under the first criterion.</param>
internal sealed record Price(double[] Values, double[] Distances)
{
    public double Value => Values[0];
}

/// <summary>The solver's slow twin: it prices any site from first principles, and shares no code with the solver.</summary>
/// <remarks>
/// Things within a hair of each other, about 1e-12 of the problem's size, touch. That is far above rounding
/// and far below any true gap on a small grid, so it decides touching exactly there, also at circles.
/// Stranded demand is not moved: no site serves it.
/// </remarks>
internal sealed class BruteForce
{
    private readonly Problem problem;
    private readonly Figure[] barriers, forbidden, within;
    private readonly IReadOnlyList<Criterion> criteria;
    private readonly Lazy<Travel> travel;
    private readonly double hair;

    public BruteForce(Problem problem)
    {
        this.problem = problem.Clearance == 0 ? problem : throw new NotSupportedException("The twin keeps no clearance for travel.");
        barriers = [.. Figure.Of(problem.Barriers), .. Figure.Outside(problem.Enclosure)];
        (forbidden, within) = (Figure.Of(problem.Forbidden), Figure.Of(problem.Within));
        criteria = problem.Criteria.Count > 0 ? problem.Criteria : [new(problem.Demand.Select(d => d.Weight))];
        foreach (var at in barriers.Concat(forbidden).Concat(within).SelectMany(Reach).Concat(Sources))
        {
            Extent.ExpandToInclude(at.X, at.Y);
        }

        hair = (1e-12 * (Extent.Diameter > 0 ? Extent.Diameter : 1)) + (4e-15 * ((Vec)Extent.Centre).Length);
        travel = new(() => Prepare(null));

        static Vec[] Reach(Figure f) => f.Disc is { } d ? [d.Center - new Vec(d.Radius, d.Radius), d.Center + new Vec(d.Radius, d.Radius)] : f.Vertices;
    }

    /// <summary>The box round the demand and the shapes.</summary>
    public Envelope Extent { get; } = new();

    /// <summary>The demand points, and the corners of all shapes.</summary>
    public IEnumerable<Vec> Corners => travel.Value.Map.Sight.Corners.Select(c => c.At).Concat(forbidden.Concat(within).SelectMany(f => f.Vertices));

    private IEnumerable<Vec> Sources => problem.Demand.Select(d => (Vec)d.At);

    /// <summary>How many separate sides of free space meet at a point; none in a barrier.</summary>
    public int Sides(Vec at) => new Spot(at, barriers, hair).Sides;

    /// <summary>Whether <see cref="Problem.Forbidden"/> and <see cref="Problem.Within"/> permit a site.</summary>
    public bool Permits(Vec site) => (within.Length == 0 || within.Any(w => w.Holds(site) || w.To(site) <= hair)) && new Spot(site, forbidden, hair).Sides > 0;

    /// <summary>The cost of an allowed site on its better side; null if it is not allowed.</summary>
    public double? Value(Vec site) => Permits(site) ? Best(Prices(site)) : null;

    /// <summary>The cost of an allowed placement of the shaped facility; null if it is not allowed.</summary>
    public double? Value(Vec site, double rotation) => Fits(site, rotation) ? Best(Prices(site, rotation)) : null;

    /// <summary>Each demand point's own shortest distance to a place, on any side; infinite where there is no way.</summary>
    public double[] Distances(Vec to)
    {
        var sides = travel.Value.Map.Arrivals(to);
        return [.. travel.Value.Spreads[0].Select(s => sides.Select(s.To).Append(double.PositiveInfinity).Min())];
    }

    /// <summary>A price for each choice of sides at which these sites and the existing ones serve all demand. It ignores <see cref="Permits"/>.</summary>
    public Price[] Prices(params Vec[] sites) => Prices(travel.Value, sites);

    /// <summary>The same for the shaped facility, which must fit. A door against a wall is on the facility's side of it.</summary>
    public Price[] Prices(Vec site, double rotation)
    {
        var placed = Footprint(site, rotation);
        var ways = Prepare(Figure.Area([placed]));
        Vec inner = placed.Intersection(new Point(site.X, site.Y).Buffer(1e-5 * placed.Length)).InteriorPoint.Coordinate;
        int side = ways.Map.Sight.Locate(site).Side(inner - site, 0, left: true);
        return Prices(ways, [.. ways.Map.Arrivals(site).Where((_, k) => k == side)]);
    }

    /// <summary>A route's length; null if it crosses a barrier, or the shaped facility placed at its end with the given rotation.</summary>
    public double? Measure(LineString route, Metric metric, double? rotation = null)
    {
        Vec[] path = [.. route.Coordinates.Select(c => (Vec)c)];
        var cone = rotation is { } turn ? new(barriers, Figure.Area([Footprint(path[^1], turn)]), [], hair) : travel.Value.Map.Sight;
        return cone.Measure(path, metric);
    }

    public Polygon Footprint(Vec site, double rotation)
    {
        var facility = problem.Facility!;
        return (Polygon)Similarity.Apply(facility.Shape, p => site + (p - facility.Server).Turned(Vec.Degrees(rotation)));
    }

    /// <summary>Whether the placed shape stays inside its limits, overlaps nothing and has no demand point in its interior.</summary>
    public bool Fits(Vec site, double rotation)
    {
        var placed = Footprint(site, rotation);
        var shape = Figure.Area([placed]);
        Vec inner = placed.InteriorPoint.Coordinate;
        double clearance = problem.Facility!.Clearance;
        return !Sources.Any(p => shape.Buries(p, hair))
            && barriers.Concat(forbidden).Concat(Figure.Outside(problem.Within)).All(f => !f.Holds(inner) && !f.Strokes.Any(s => shape.IsEntered(s, hair)) && Gap(f) >= -hair)
            && (clearance == 0 || barriers.All(f => Gap(f) >= clearance - hair));

        double Gap(Figure f) => f switch
        {
            { Disc: { } d, IsOutside: true } => d.Radius - shape.Vertices.Max(v => v.To(d.Center)),
            { Disc: { } d } => (shape.Holds(d.Center) ? 0 : shape.To(d.Center)) - d.Radius,
            _ => shape.Vertices.Select(f.To).Concat(f.Vertices.Select(shape.To)).Min(),
        };
    }

    private static double? Best(Price[] prices) => prices.Min(p => (double?)p.Value);

    private Travel Prepare(Figure? footprint)
    {
        var map = new Roadmap(barriers, footprint, Sources, hair);
        return new(map, [.. criteria.Select(c => problem.Demand.Select(d => map.From(d.At, d.Metric ?? c.Metric ?? problem.Metric)).ToArray())]);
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
        return [.. choices.Select(arrivals => Array.ConvertAll(ways.Spreads, all => Array.ConvertAll(all, s => s.To(arrivals))))
            .Where(distances => distances[0].All(double.IsFinite))
            .Select(distances => new Price([.. criteria.Zip(distances, Cost)], distances[0]))];
    }

    private double Cost(Criterion criterion, double[] distances)
    {
        var terms = distances.Select((distance, i) => (criterion.Weights[i] * distance) + problem.Demand[i].Addend);
        return (criterion.Objective ?? problem.Objective) == Objective.Median ? terms.Sum() : terms.Max();
    }

    /// <summary>A roadmap, and the distances on it by criterion and demand point.</summary>
    private sealed record Travel(Roadmap Map, Roadmap.Spread[][] Spreads);
}
