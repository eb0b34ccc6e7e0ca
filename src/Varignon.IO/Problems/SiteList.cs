using Varignon.IO.Coordinates;
using Varignon.IO.Layers;
using Varignon.IO.Layers.Tables;

namespace Varignon.IO.Problems;

/// <summary>The existing sites or the candidates, gathered from the problem file and from files of points.</summary>
internal sealed class SiteList
{
    private const int NamedInWarning = 3;

    private readonly ProblemSpec spec;
    private readonly bool areCandidates;
    private readonly List<(CoordinateSource Source, IReadOnlyList<Candidate> Sites)> parts = [];

    private SiteList(ProblemSpec spec, bool areCandidates) => (this.spec, this.areCandidates) = (spec, areCandidates);

    public IEnumerable<CoordinateSource> Sources => parts.Select(part => part.Source);

    public bool HasCapacities => parts.Exists(part => part.Sites.Any(site => site.Capacity is not null));

    public static SiteList OfCandidates(ProblemSpec spec, SiteColumns columns) =>
        new SiteList(spec, areCandidates: true).Read("candidates", spec.Candidates, spec.CandidateFiles, columns);

    public static SiteList OfExisting(ProblemSpec spec, SiteColumns columns) =>
        new SiteList(spec, areCandidates: false).Read("existing", spec.Existing, spec.ExistingFiles, columns);

    /// <summary>The sites in the problem's coordinate system, once that is settled.</summary>
    public List<Candidate> Sites() =>
    [
        .. parts.SelectMany(part =>
            part.Sites.Select(site => site.MovedTo(part.Source.Conversion?.Apply(site.At) ?? site.At))),
    ];

    private static double? Number(Layer layer, int column, string cure) => column < 0 || IsEmpty(layer, column) ? null
        : layer.Number(column, cure) is >= 0 and var number ? number
        : throw layer.Fault($"{layer.Columns[column]} is {Wording.Quote(layer.Text(column)!)}. Give zero or more.");

    private static bool IsEmpty(Layer layer, int column) => string.IsNullOrWhiteSpace(layer.Text(column));

    private static Position[] Places(Layer layer, Position first) =>
        layer.ReducedFeature is { Source: NetTopologySuite.Geometries.Dimension.Curve }
            ? throw layer.Fault("a line stands where a site is needed. Give a point or a polygon.")
            : layer.ReducedFeature?.Positions ?? [first];

    private SiteList Read(string field, Candidate[] written, List<ShapeSource> files, SiteColumns columns)
    {
        if (written.Length > 0)
        {
            Add($"{spec.ProblemFile}, {field}", DeclaredSystem.None, written);
        }

        foreach (var file in files)
        {
            var layer = Open(file);
            int name = file.Name is null ? layer.NameColumn : layer.Require(file.Name);
            int cost = areCandidates ? columns.Cost(layer, file) : -1;
            Read(layer, name, cost, columns.Capacity(layer, file, areCandidates));
        }

        return this;
    }

    private void Add(string name, DeclaredSystem declared, IReadOnlyList<Candidate> sites) =>
        parts.Add((new(name, declared, sites.Select(site => site.At)), sites));

    /// <summary>A table without the usual coordinate columns may have those that were named for the demand.</summary>
    private Layer Open(ShapeSource file)
    {
        var layer = spec.Open(file.File!, new(X: file.X, Y: file.Y));
        return layer is TableLayer { IsPlaced: false } && spec.XColumn is not null
            ? spec.Open(file.File!, new(X: spec.XColumn, Y: spec.YColumn))
            : layer;
    }

    private void Read(Layer layer, int nameColumn, int costColumn, int capacityColumn)
    {
        List<Candidate> sites = [];
        List<string> skipped = [], unlimited = [];
        while (layer.Read())
        {
            if (!layer.TryPoint(out var first))
            {
                skipped.Add(layer.Place);
                continue;
            }

            string? name = nameColumn < 0 ? null : layer.Text(nameColumn);
            double? cost = Cost(layer, costColumn);
            double? capacity = Number(layer, capacityColumn, "Correct it, or choose another column with --capacity.");
            if (capacityColumn >= 0 && (capacity ?? spec.Settings.Capacity) is null)
            {
                unlimited.Add(layer.Place);
            }

            foreach (var at in Places(layer, first))
            {
                sites.Add(Wording.At(layer.Name, () => new Candidate(at, name, cost, capacity)));
            }
        }

        if (sites.Count == 0)
        {
            string noun = areCandidates ? "candidate" : "existing site";
            throw new InputException($"{layer.Name} holds no {noun}. Give at least one point, or leave the file out.");
        }

        Add(layer.Name, layer.Declared, sites);
        Warn(NoticeCodes.RowsSkipped, skipped, $"skipped {Wording.Count(skipped.Count, "row")} without coordinates");
        string rows = Wording.Count(unlimited.Count, "row");
        Warn(NoticeCodes.NumbersGuessed, unlimited, $"the capacity is empty in {rows}, which is taken as no limit");

        void Warn(string code, List<string> places, string what)
        {
            if (places.Count > 0)
            {
                spec.Notices.Add(new(code, $"{layer.Name}: {what}: {Wording.Few(places, NamedInWarning)}."));
            }
        }
    }

    /// <summary>An empty cell is not taken as nothing, since that candidate would win for want of a price.</summary>
    private double? Cost(Layer layer, int column)
    {
        double? cost = Number(layer, column, "Correct it, or choose another column with --site-cost.");
        return column >= 0 && (cost ?? spec.Settings.SiteCost) is null
            ? throw layer.Fault($"{layer.Columns[column]} is empty. Fill it in, with 0 for a site that costs nothing.")
            : cost;
    }
}
