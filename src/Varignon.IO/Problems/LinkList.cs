using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>The crossings or the roads, gathered from the problem file and from other files.</summary>
internal sealed class LinkList
{
    private const int NamedInWarning = 3;

    private readonly ProblemSpec spec;
    private readonly bool areRoads;
    private readonly List<(CoordinateSource Source, List<Link> Links)> groups = [];

    /// <summary>The sources that give neither a pace nor a speed.</summary>
    private readonly List<string> withoutPace = [];

    /// <summary>Reads the sources, and adds each to those whose coordinate system is to be settled.</summary>
    public LinkList(ProblemSpec spec, bool areRoads, List<CoordinateSource> coordinateSources)
    {
        (this.spec, this.areRoads) = (spec, areRoads);
        var (sources, shared) = areRoads
            ? (spec.Links.Roads, spec.Links.RoadTerms)
            : (spec.Links.Crossings, spec.Links.CrossingTerms);
        int count = 0;
        foreach (var (k, source) in sources.Index())
        {
            // The solver calls a link without a name by its index, which a file's links before it would shift.
            groups.Add(source.File is { } file
                ? ReadFile(file, shared.Over(source.Terms))
                : InPlace(source, shared.WithoutColumns().Over(source.Terms), isShifted: count != k));
            coordinateSources.Add(groups[^1].Source);
            count += groups[^1].Links.Count;
        }

        CheckUse(sources, shared);
    }

    /// <summary>The sources that are files.</summary>
    public List<CoordinateSource> Files { get; } = [];

    /// <summary>The columns of all files.</summary>
    public List<string> Columns { get; } = [];

    /// <summary>Whether some file has <see cref="LinkSpec.OneWayColumn"/>.</summary>
    public bool HasDirections { get; private set; }

    private string Noun => areRoads ? "road" : "crossing";

    /// <summary>The links in the problem's coordinate system, once that is settled.</summary>
    public List<Link> Links() => [.. groups.SelectMany(group =>
        group.Source.Conversion is { } convert ? group.Links.Select(link => link.Map(convert.Apply)) : group.Links)];

    private static (CoordinateSource, List<Link>) Group(string name, DeclaredSystem declared, List<Link> links) =>
        (new(name, declared, links.SelectMany(Mapping.Positions)), links);

    private (CoordinateSource, List<Link>) ReadFile(ShapeSource file, LinkTerms terms)
    {
        var layer = spec.Open(file.File!, new(areRoads ? Purpose.Roads : Purpose.Crossings, X: file.X, Y: file.Y));
        Columns.AddRange(layer.Columns);
        if (spec.Links.OneWayColumn is { } column && layer.Find(column) >= 0)
        {
            (terms, HasDirections) = (terms with { OneWay = LinkTerm.From(column) }, true);
        }

        CheckPace(layer.Name, terms);
        var links = new LinkReader(layer, areRoads, terms, spec.Links.Speed).Read(spec.Notices);
        (CoordinateSource Source, List<Link>) group = Group(layer.Name, layer.Declared, links);
        Files.Add(group.Source);
        return group;
    }

    private (CoordinateSource, List<Link>) InPlace(LinkSource source, LinkTerms terms, bool isShifted)
    {
        CheckPace(source.Place, terms);
        double pace = terms.Pace?.Number ?? spec.Links.Speed / terms.Speed?.Number ?? 1;
        string? name = source.Shape!.Name ?? (isShifted ? source.Place : null);
        Link link = new(source.Shape.Geometry, pace, terms.Toll?.Number ?? 0, terms.OneWay?.Number == 1, name);
        return Group(source.Place, DeclaredSystem.None, [link]);
    }

    private void CheckPace(string name, LinkTerms terms)
    {
        if (terms.Speed is not null && spec.Links.Speed is null)
        {
            throw new InputException($"{name}: a {Noun}'s speed needs the speed over open ground beside it. "
                + $"Add that, such as --speed 5, or give the {Noun} a pace.");
        }

        withoutPace.AddRange(terms.SetsPace ? [] : [name]);
    }

    private void CheckUse(List<LinkSource> sources, LinkTerms shared)
    {
        if (sources.Count == 0 && shared != LinkTerms.None)
        {
            spec.Notices.Add(new(NoticeCodes.NotUsed, $"There are no {Noun}s, so the flags for them have no effect."));
        }
        else if (Files.Count == 0 && shared.Columns.FirstOrDefault() is { } column)
        {
            throw new InputException(
                $"{Wording.Quote(column)} is no number, and there is no file of {Noun}s with such a column. "
                + "Give a number.");
        }

        if (areRoads && withoutPace.Count > 0)
        {
            string? likely = Columns.Find(name => name.Equals("pace", StringComparison.OrdinalIgnoreCase));
            spec.Notices.Add(new(
                NoticeCodes.RoadPaceMissing,
                $"{Wording.Few(withoutPace, NamedInWarning)}: these roads have no pace and no speed, so they are no "
                + "faster than open ground, and only lead through barriers. "
                + $"Give --road-pace {likely ?? "0.2"}, or --speed with --road-speed."));
        }
    }
}
