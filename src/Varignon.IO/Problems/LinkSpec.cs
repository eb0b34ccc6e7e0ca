using Varignon.IO.Coordinates;

namespace Varignon.IO.Problems;

/// <summary>Crossings, roads and the speed, as a problem file and flags describe them.</summary>
internal sealed class LinkSpec
{
    /// <summary>In metres: more than digitizing misses by, and less than lies between two streets.</summary>
    private const double DefaultSnap = 1;

    public List<LinkSource> Crossings { get; set; } = [];

    public List<LinkSource> Roads { get; set; } = [];

    /// <summary>What flags say of all crossings. It wins over each source's own terms.</summary>
    public LinkTerms CrossingTerms { get; set; } = LinkTerms.None;

    /// <summary>The same for all roads.</summary>
    public LinkTerms RoadTerms { get; set; } = LinkTerms.None;

    /// <summary>The column of directions in every file of links that has it.</summary>
    public string? OneWayColumn { get; set; }

    /// <summary>Over open ground, in km/h.</summary>
    public double? Speed { get; set; }

    public StatedLength? RoadSpacing { get; set; }

    public StatedLength? RoadSnap { get; set; }

    public IEnumerable<ShapeSource> Files =>
        Crossings.Concat(Roads).Select(source => source.File).OfType<ShapeSource>();

    /// <summary>Reads the links, and adds their sources to those whose system is to be settled.</summary>
    public (LinkList Crossings, LinkList Roads) Read(ProblemSpec spec, List<CoordinateSource> sources)
    {
        LinkList crossings = new(spec, areRoads: false, sources), roads = new(spec, areRoads: true, sources);
        if (OneWayColumn is { } column && !crossings.HasDirections && !roads.HasDirections)
        {
            List<string> known = [.. crossings.Columns.Union(roads.Columns)];
            throw new InputException($"--one-way: no file of roads or crossings has a column {Wording.Quote(column)}. "
                + (known.Count > 0 ? Wording.Suggest(column, known) : "Leave the flag out."));
        }

        return (crossings, roads);
    }

    /// <summary>Adds what has no coordinates to a problem whose unit is settled.</summary>
    public Problem AddSettings(Problem problem, CoordinateSystem system)
    {
        double? metres = Speeds.MetresIn(problem.Unit, system);
        return problem with
        {
            GroundPace = Speed is { } speed ? Speeds.GroundPace(speed, metres) : 1,
            TripUnit = Speed is null ? null : Speeds.Minutes,
            RoadSpacing = RoadSpacing?.In(problem.Unit),
            RoadSnap = RoadSnap?.In(problem.Unit) ?? (Roads.Count > 0 ? DefaultSnap / metres : null) ?? 0,
        };
    }
}

/// <summary>A link written in place, or a file of them.</summary>
/// <param name="Place">Where it was given, such as roads[2] or --roads.</param>
/// <param name="Shape">Its lines or points, if it is written in place.</param>
/// <param name="File">The file otherwise.</param>
/// <param name="Terms">Its own pace, toll and direction.</param>
internal sealed record LinkSource(string Place, Link? Shape, ShapeSource? File, LinkTerms Terms)
{
    public static LinkSource OfFile(string place, string path) =>
        new(place, null, new(place, null, path), LinkTerms.None);
}
