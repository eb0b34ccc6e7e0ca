using System.Diagnostics;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>
/// A problem as a problem file and flags describe it, before the files that it names are read. Flags overwrite its
/// fields.
/// </summary>
internal sealed class ProblemSpec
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

    public string? LoadColumn { get; set; }

    public string? NameColumn { get; set; }

    /// <summary>The demand's coordinate columns, if they do not have the usual names.</summary>
    public string? XColumn { get; set; }

    public string? YColumn { get; set; }

    /// <summary>
    /// The column that makes circles of the points in files of shapes, if it does not have the usual name.
    /// </summary>
    public string? RadiusColumn { get; set; }

    /// <summary>The decimal mark in tables; null to tell it from their numbers.</summary>
    public char? DecimalMark { get; set; }

    public List<ShapeSource> Barriers { get; set; } = [];

    public List<ShapeSource> Enclosure { get; set; } = [];

    public List<ShapeSource> Forbidden { get; set; } = [];

    public List<ShapeSource> Within { get; set; } = [];

    public LinkSpec Links { get; } = new();

    /// <summary>The existing sites written in the problem file. They have no cost.</summary>
    public Candidate[] Existing { get; set; } = [];

    /// <summary>Files of further existing sites.</summary>
    public List<ShapeSource> ExistingFiles { get; set; } = [];

    /// <summary>The candidates written in the problem file.</summary>
    public Candidate[] Candidates { get; set; } = [];

    /// <summary>Files of further candidates.</summary>
    public List<ShapeSource> CandidateFiles { get; set; } = [];

    /// <summary>The column of costs in every file of candidates.</summary>
    public string? CostColumn { get; set; }

    /// <summary>The column of capacities in the files of candidates and existing sites.</summary>
    public string? CapacityColumn { get; set; }

    /// <summary>A range that may have a unit of its own. It wins over that of <see cref="Settings"/>.</summary>
    public StatedLength? Range { get; set; }

    /// <summary>The demand's column that parts it into independent problems.</summary>
    public string? GroupColumn { get; set; }

    public List<CriterionSource> Criteria { get; set; } = [];

    /// <summary>
    /// Everything that has no coordinates. Its demand is a placeholder, and it checks each setting as it is made.
    /// </summary>
    public Problem Settings { get; set; } = new([new Demand(0, 0)]);

    /// <summary>How many threads may read a large file.</summary>
    public int Threads { get; set; } = Environment.ProcessorCount;

    public List<Notice> Notices { get; } = [];

    /// <summary>The paths of the files read so far.</summary>
    public List<string> Inputs { get; } = [];

    private bool NamesSites => Existing.Length + ExistingFiles.Count + Candidates.Length + CandidateFiles.Count > 0
        || (CostColumn ?? CapacityColumn) is not null;

    /// <summary>The paths of the files that it names, read or not.</summary>
    public List<string> NamedFiles()
    {
        List<ShapeSource> sources =
        [
            new("", null, DemandFile), .. Barriers, .. Enclosure, .. Forbidden, .. Within, .. ExistingFiles,
            .. CandidateFiles, .. Links.Files,
        ];
        return sources.FindAll(source => source.File is not null)
            .ConvertAll(source => LayerQuery.Split(source.File!).File);
    }

    /// <summary>Reads the files, and brings everything to one coordinate system.</summary>
    public Scenario Load() => Load(DemandTable.Read(this), inParts: GroupColumn is not null);

    /// <param name="demand">The demand.</param>
    /// <param name="inParts">Whether it is solved as independent parts, which choose their own maps.</param>
    /// <param name="more">Further points, which follow the demand's.</param>
    public Scenario Load(DemandTable demand, bool inParts, DemandTable? more = null)
    {
        List<CoordinateSource> sources = more is null ? [demand.Source] : [demand.Source, more.Source];
        ShapeList barriers = new(this, "barriers", Barriers, sources);
        ShapeList enclosure = new(this, "enclosure", Enclosure, sources);
        ShapeList forbidden = new(this, "forbidden", Forbidden, sources);
        ShapeList within = new(this, "within", Within, sources);
        var (crossings, roads) = Links.Read(this, sources);
        GivenSites? sites = NamesSites ? new(this, sources) : null;
        var system = SystemChoice.Settle(sources, Crs, ProblemFile is not null, Notices);
        bool literal = Crs is not null;
        string? unit = SystemChoice.SettleUnit(sources, system, Settings.Unit, literal, Notices);
        List<CoordinateSource> shapeFiles =
            [.. barriers.Files, .. enclosure.Files, .. forbidden.Files, .. within.Files];
        Plausibility.CheckOverlap(demand.Source, shapeFiles, system, Notices);
        Plausibility.CheckOverlap(demand.Source, [.. crossings.Files, .. roads.Files], system, Notices);
        sites?.CheckReach(demand.Source, Notices);
        if (system is ProjectedSystem { IsFlat: true } grid)
        {
            Plausibility.CheckScale(demand.Source, grid, Notices);
        }

        bool isSaidPlanar = sources.Exists(source =>
            source.Declared.Drawing || source.Declared.System == CoordinateSystem.Planar);
        if (!system.OnGlobe && Crs is null && unit is null && !isSaidPlanar)
        {
            Plausibility.CheckDegrees(demand.Source, fromFile: inParts || DemandFile is not null, Notices);
        }

        var points = more is null ? demand.Points() : [.. demand.Points(), .. more.Points()];
        var problem = Settings with
        {
            Unit = unit,
            Range = (Links.Speed is null ? Range?.In(unit) : Range?.InMinutes()) ?? Settings.Range,
            Demand = points,
            Barriers = barriers.Shapes(points),
            Enclosure = enclosure.Limit(),
            Forbidden = forbidden.Shapes(),
            Within = within.Limit(),
            Crossings = crossings.Links(),
            Roads = roads.Links(),
            Criteria = Criteria.ConvertAll(criterion => criterion.Build(demand, Notices)),
        };
        problem = Links.AddSettings(problem, system);
        problem = sites?.AddTo(problem) ?? problem;
        return new(problem, system, Notices, inParts)
        {
            Inputs = Inputs,
            ExistingNames = sites?.ExistingNames ?? [],
            GroupKeys = GroupColumn is null ? null : demand.Groups(GroupColumn, Notices),
            ReadTime = Stopwatch.GetElapsedTime(started),
        };
    }

    /// <summary>Opens a file, or the layer in it that follows a colon.</summary>
    public Layer Open(string path, LayerQuery? query = null)
    {
        query ??= new();
        var (file, layer) = LayerQuery.Split(path);
        if ((query.X is null) != (query.Y is null))
        {
            throw new InputException($"Only one coordinate column of {file} is named. Give both x and y.");
        }

        FileKind.RefuseIfNoFile(file);
        Inputs.Add(file);
        query = query with { IsPlanar = Crs is { InDegrees: false } };
        query = query with { Layer = layer, DecimalMark = DecimalMark, Beside = Beside };
        var opened = Layer.Open(file, Disk.Read(file), Notices, query);
        if (query is { X: not null, IsPairs: false } && opened is not Layers.Tables.TableLayer)
        {
            Notices.Add(new(
                NoticeCodes.NotUsed,
                $"{opened.Name} has a geometry of its own, so the columns named for x and y are not used."));
        }

        return opened;

        byte[]? Beside(string ending)
        {
            string[] spellings = [ending, ending.ToUpperInvariant()];
            string? other = spellings.Select(end => Path.ChangeExtension(file, end)).FirstOrDefault(File.Exists);
            return other is null ? null : Disk.Read(other);
        }
    }
}

/// <summary>A shape written in place, or a file of them.</summary>
/// <param name="Place">Where it was given, such as barriers[2] or --within.</param>
/// <param name="Shape">The shape, if it is written in place.</param>
/// <param name="File">The file's path otherwise.</param>
/// <param name="X">The file's eastward column, if it is a table without the usual names.</param>
/// <param name="Y">Its northward column.</param>
/// <param name="Radius">Its column of radii.</param>
internal sealed record ShapeSource(
    string Place, Shape? Shape, string? File = null, string? X = null, string? Y = null, string? Radius = null)
{
    /// <summary>For a file of sites: its column of names, if that is not a usual one.</summary>
    public string? Name { get; init; }

    /// <summary>Its column of costs.</summary>
    public string? Cost { get; init; }

    /// <summary>Its column of capacities.</summary>
    public string? Capacity { get; init; }
}
