using Varignon.IO.Coordinates;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Tables;

namespace Varignon.IO.Problems;

/// <summary>The sites that are already there, gathered from the problem file and from files of points.</summary>
internal sealed class ExistingSites
{
    private readonly List<Origin> sources = [];

    /// <summary>Reads the files, and adds each source to the origins whose coordinate system is to be settled.</summary>
    public ExistingSites(Draft draft, List<Origin> origins)
    {
        if (draft.Existing.Length > 0)
        {
            sources.Add(new($"{draft.ProblemFile}, existing", Claim.None, draft.Existing));
            Names.AddRange(new string?[draft.Existing.Length]);
        }

        foreach (var file in draft.ExistingFiles)
        {
            Read(Open(draft, file), draft.Warnings);
        }

        origins.AddRange(sources);
    }

    /// <summary>One for each site; null where it has none.</summary>
    public List<string?> Names { get; } = [];

    /// <summary>The sites in the problem's coordinate system, once that is settled.</summary>
    public Position[] Positions() => [.. sources.SelectMany(source => source.Positions.Select(at => source.Conversion?.Apply(at) ?? at))];

    public void CheckReach(Origin demand, List<string> warnings) => sources.ForEach(source => Plausibility.CheckReach(demand, source, warnings));

    /// <summary>A table without the usual coordinate columns may have those that were named for the demand.</summary>
    private static Layer Open(Draft draft, ShapeSource file)
    {
        var layer = draft.Open(file.File!, new(X: file.X, Y: file.Y));
        return layer is TableLayer { IsPlaced: false } && draft.XColumn is not null ? draft.Open(file.File!, new(X: draft.XColumn, Y: draft.YColumn)) : layer;
    }

    private void Read(Layer layer, List<string> warnings)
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

        sources.Add(positions.Count > 0 ? new(layer.Name, layer.Claim, positions) : throw new InputException($"{layer.Name} holds no existing site. Give at least one point, or leave the file out."));
        if (skipped.Count > 0)
        {
            warnings.Add($"{layer.Name}: skipped {Wording.Count(skipped.Count, "row")} without coordinates: {Wording.Few(skipped, 3)}.");
        }
    }
}
