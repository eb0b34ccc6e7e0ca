using System.Diagnostics;
using Varignon.IO.Coordinates;

namespace Varignon.IO.Problems;

/// <summary>A problem as a problem file and flags describe it, before the files that it names are read. Flags overwrite its fields.</summary>
internal sealed class Draft
{
    private readonly long started = Stopwatch.GetTimestamp();

    /// <summary>What messages call the problem file; null without one.</summary>
    public string? ProblemFile { get; set; }

    public CoordinateSystem? Crs { get; set; }

    /// <summary>The demand written in the problem file. <see cref="DemandFile"/> wins over it.</summary>
    public Demand[]? Demand { get; set; }

    public string? DemandFile { get; set; }

    public string? WeightColumn { get; set; }

    public string? AddendColumn { get; set; }

    public string? NameColumn { get; set; }

    public List<ShapeSource> Barriers { get; set; } = [];

    public List<ShapeSource> Enclosure { get; set; } = [];

    public List<ShapeSource> Forbidden { get; set; } = [];

    public List<ShapeSource> Within { get; set; } = [];

    public Position[] Existing { get; set; } = [];

    public List<CriterionSource> Criteria { get; set; } = [];

    /// <summary>Everything that has no coordinates. Its demand is a placeholder, and it checks each setting as it is made.</summary>
    public Problem Settings { get; set; } = new([new Demand(0, 0)]);

    /// <summary>How many threads may read a large file.</summary>
    public int Threads { get; set; } = Environment.ProcessorCount;

    public List<string> Warnings { get; } = [];

    /// <summary>The paths of the files read so far.</summary>
    public List<string> Inputs { get; } = [];

    /// <summary>Reads the files, and brings everything to one coordinate system.</summary>
    public Scenario Load() => Load(DemandTable.Read(this));

    public Scenario Load(DemandTable demand)
    {
        List<Origin> origins = [demand.Origin];
        ShapeList barriers = new(this, "barriers", Barriers, origins), enclosure = new(this, "enclosure", Enclosure, origins);
        ShapeList forbidden = new(this, "forbidden", Forbidden, origins), within = new(this, "within", Within, origins);
        if (Existing.Length > 0)
        {
            origins.Add(new($"{ProblemFile}, existing", Claim.None, Existing));
        }

        var system = SystemChoice.Settle(origins, Crs, ProblemFile is not null, Warnings);
        var problem = Settings with
        {
            Demand = demand.Points(),
            Barriers = barriers.Shapes(),
            Enclosure = enclosure.Limit(),
            Forbidden = forbidden.Shapes(),
            Within = within.Limit(),
            Criteria = Criteria.ConvertAll(criterion => criterion.Build(demand)),
        };
        return new(Existing.Length > 0 ? problem with { Existing = Existing } : problem, system, Warnings) { Inputs = Inputs, ReadTime = Stopwatch.GetElapsedTime(started) };
    }

    public Layers.Layer Open(string path)
    {
        Inputs.Add(path);
        return Layers.Layer.Open(path, Disk.Read(path), Warnings);
    }
}

/// <summary>A shape written in place, or a file of them.</summary>
/// <param name="Place">Where it was given, such as barriers[2] or --within.</param>
/// <param name="Shape">The shape, if it is written in place.</param>
/// <param name="File">The file's path otherwise.</param>
internal sealed record ShapeSource(string Place, Shape? Shape, string? File = null);

/// <summary>A criterion whose weights are listed, or in a column of the demand's file, or else the demand's own.</summary>
internal sealed record CriterionSource(string Place, string? Name, double[]? Weights, string? Column, Objective? Objective, Metric? Metric)
{
    public Criterion Build(DemandTable demand) => Wording.At(Place, () =>
    {
        double[] weights = Weights ?? (Column is null ? [.. demand.Points().Select(d => d.Weight)] : demand.Column(Column));
        return weights.Length == demand.Count
            ? new Criterion(weights, Objective, Metric, Name ?? Column)
            : throw new InputException($"It has {Wording.Count(weights.Length, "weight")} for {Wording.Count(demand.Count, "demand point")}. Give one weight for each point.");
    });
}
