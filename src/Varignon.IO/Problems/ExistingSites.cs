using Varignon.IO.Coordinates;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Tables;

namespace Varignon.IO.Problems;

/// <summary>The sites that are already there, gathered from the problem file and from files of points.</summary>
internal sealed class ExistingSites
{
    private readonly List<CoordinateSource> sources = [];

    /// <summary>Reads the files, and adds each to the sources whose coordinate system is to be settled.</summary>
    public ExistingSites(ProblemSpec spec, List<CoordinateSource> coordinateSources)
    {
        if (spec.Existing.Length > 0)
        {
            sources.Add(new($"{spec.ProblemFile}, existing", DeclaredSystem.None, spec.Existing));
            Names.AddRange(new string?[spec.Existing.Length]);
        }

        foreach (var file in spec.ExistingFiles)
        {
            Read(Open(spec, file), spec.Notices);
        }

        coordinateSources.AddRange(sources);
    }

    /// <summary>One for each site; null where it has none.</summary>
    public List<string?> Names { get; } = [];

    /// <summary>The sites in the problem's coordinate system, once that is settled.</summary>
    public Position[] Positions() =>
        [.. sources.SelectMany(source => source.Positions.Select(at => source.Conversion?.Apply(at) ?? at))];

    public void CheckReach(CoordinateSource demand, List<Notice> warnings) =>
        sources.ForEach(source => Plausibility.CheckReach(demand, source, warnings));

    /// <summary>A table without the usual coordinate columns may have those that were named for the demand.</summary>
    private static Layer Open(ProblemSpec spec, ShapeSource file)
    {
        var layer = spec.Open(file.File!, new(X: file.X, Y: file.Y));
        return layer is TableLayer { IsPlaced: false } && spec.XColumn is not null
            ? spec.Open(file.File!, new(X: spec.XColumn, Y: spec.YColumn))
            : layer;
    }

    private void Read(Layer layer, List<Notice> warnings)
    {
        List<Position> positions = [];
        List<string> skipped = [];
        int label = layer.NameColumn;
        while (layer.Read())
        {
            if (layer.TryPoint(out var at))
            {
                var sites = layer.ReducedFeature is { Source: NetTopologySuite.Geometries.Dimension.Curve }
                    ? throw layer.Fault("a line stands where a site is needed. Give a point or a polygon.")
                    : layer.ReducedFeature?.Positions ?? [at];
                positions.AddRange(sites);
                Names.AddRange(Enumerable.Repeat(label < 0 ? null : layer.Text(label), sites.Length));
            }
            else
            {
                skipped.Add(layer.Place);
            }
        }

        if (positions.Count == 0)
        {
            throw new InputException(
                $"{layer.Name} holds no existing site. Give at least one point, or leave the file out.");
        }

        sources.Add(new(layer.Name, layer.Declared, positions));
        if (skipped.Count > 0)
        {
            string rows = Wording.Count(skipped.Count, "row");
            warnings.Add(new(
                NoticeCodes.RowsSkipped,
                $"{layer.Name}: skipped {rows} without coordinates: {Wording.Few(skipped, 3)}."));
        }
    }
}
