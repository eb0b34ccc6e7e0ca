using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using NetTopologySuite.Geometries;
using Varignon.IO.Coordinates;
using Varignon.IO.Layers;

namespace Varignon.IO.Problems;

/// <summary>Reads a problem file into a <see cref="ProblemSpec"/>. It opens no other file.</summary>
internal sealed partial class ProblemReader
{
    internal static readonly string[] ProblemFields =
    [
        "demand", "objective", "metric", "barriers", "enclosure", "forbidden", "within", "clearance", "stranded",
        "criteria", "facility", "facilities", "existing", "crs", "unit", "decimal", "tolerance", "version", "$schema",
        "range", "share", "candidates", "siteCost", "capacity", "crossings", "roads", "speed", "roadSpacing",
        "roadSnap",
    ];

    private static readonly string[] PointFields = ["at", "weight", "addend", "name", "metric", "load"];
    private static readonly string[] ExistingFields = ["name", "capacity"];
    private static readonly string[] CandidateFields = ["name", "cost", "capacity"];

    private readonly ProblemSpec spec;
    private readonly string? folder;

    private ProblemReader(ProblemSpec spec, string? folder) => (this.spec, this.folder) = (spec, folder);

    public static ProblemSpec Read(string path)
    {
        List<Notice> warnings = [];
        var spec = Parse(TextEncoding.ToUtf8(Disk.Read(path), path, warnings), path, Path.GetDirectoryName(path) ?? "");
        spec.Notices.AddRange(warnings);
        spec.Inputs.Add(path);
        return spec;
    }

    /// <summary>Reads a problem file's content.</summary>
    /// <param name="json">UTF-8 text.</param>
    /// <param name="name">What messages call it.</param>
    /// <param name="folder">Where the files that it names are; null if it may name none.</param>
    public static ProblemSpec Parse(ReadOnlyMemory<byte> json, string name, string? folder) =>
        WithRoot(json, name, new ProblemReader(new() { ProblemFile = name }, folder).ReadProblem);

    /// <summary>Reads a metric as a flag gives it: a word, or the problem file's JSON.</summary>
    public static Metric ParseMetric(string text, string flag) => text.TrimStart().StartsWith('{')
        ? WithRoot(Encoding.UTF8.GetBytes(text), flag, ReadMetric)
        : Wording.At(flag, () => Keywords.ParseMetric(text));

    private static T WithRoot<T>(ReadOnlyMemory<byte> json, string name, Func<Node, T> read)
    {
        try
        {
            JsonDocumentOptions lenient = new(
                )
            { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };
            using var document = JsonDocument.Parse(json, lenient);
            return read(new(document.RootElement, name));
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException)
        {
            // The second kind is an escape that is half a character, which the parser notices only when the text is
            // asked for.
            throw JsonSyntax.Fault(name, fault);
        }
    }

    private static List<Node> Entries(Node? node) => node is null ? [] : node.IsList ? node.Items() : [node];

    private static Metric ReadMetric(Node node)
    {
        if (node.IsText)
        {
            return node.Parse(Keywords.ParseMetric);
        }

        switch (node.IsObject ? (node.Fields(["p", "ball"])["p"], node["ball"]) : default)
        {
            case ({ } exponent, null):
                double p = exponent.Number();
                return exponent.Build(() => Metric.Lp(p));
            case (null, { } ball):
                var corners = ball.Positions();
                return ball.Build(() => Metric.Ball(corners));
            default:
                throw node.Wanted("\"l1\", \"l2\", \"linf\", {\"p\": 1.5} or {\"ball\": [corners]}");
        }
    }

    private static Demand ReadPoint(Node node)
    {
        var point = node.IsList ? throw node.Wanted("a point like {\"at\": [3, 4]}") : node;
        var (x, y) = point.Fields(PointFields).Required("at", "[3, 4]").Position();
        double weight = node["weight"]?.Number() ?? 1, addend = node["addend"]?.Number() ?? 0;
        double? load = node["load"]?.Number();
        string? name = node["name"]?.Text();
        var metric = node["metric"] is { } own ? ReadMetric(own) : null;
        try
        {
            return new(x, y, weight, addend, name, metric) { Load = load };
        }
        catch (InputException fault)
        {
            throw node.Fault(fault.Message, fault);
        }
    }

    private static Candidate ReadSite(Node node, string[] fields)
    {
        var at = (node.IsObject ? node.Fields(["at", .. fields]).Required("at", "[3, 4]") : node).Position();
        string? name = node["name"]?.Text();
        double? cost = Amount(node["cost"]), capacity = Amount(node["capacity"]);
        return node.Build(() => new Candidate(at, name, cost, capacity));

        static double? Amount(Node? amount) =>
            amount?.Number() is var number && number < 0 ? throw amount!.Wanted("zero or more") : number;
    }

    private static CriterionSource ReadCriterion(Node node)
    {
        var weights = node.Fields(["weights", "name", "objective", "metric"])["weights"];
        return new(
            node.Place,
            node["name"]?.Text(),
            weights is { IsText: false } ? weights.Numbers() : null,
            weights is { IsText: true } ? weights.Text() : null,
            node["objective"]?.Parse(Keywords.ParseObjective),
            node["metric"] is { } metric ? ReadMetric(metric) : null);
    }

    private ProblemSpec ReadProblem(Node root)
    {
        if (root["type"] is not null && (root["features"] ?? root["geometry"] ?? root["coordinates"]) is not null)
        {
            throw root.Fault("this is GeoJSON, not a problem file. Give it its role with --demand or --barriers.");
        }

        if (root["version"] is { } version && version.Number() != 1)
        {
            throw version.Wanted("1, the only version that this program reads");
        }

        root.Fields(ProblemFields);
        spec.Crs = root["crs"]?.Parse(CoordinateSystem.Parse);
        spec.DecimalMark = root["decimal"]?.Parse(Keywords.ParseDecimal);
        if (root["demand"] is { } demand)
        {
            ReadDemand(demand);
        }

        spec.Barriers = ReadShapes(root["barriers"]);
        spec.Enclosure = ReadShapes(root["enclosure"]);
        spec.Forbidden = ReadShapes(root["forbidden"]);
        spec.Within = ReadShapes(root["within"]);
        spec.Existing = ReadSites(root["existing"], ExistingFields, spec.ExistingFiles);
        spec.Candidates = ReadSites(root["candidates"], CandidateFields, spec.CandidateFiles);
        if (root["candidates"] is { IsList: true } list && spec.Candidates.Length == 0)
        {
            throw list.Fault("the list is empty. Give at least one candidate, or leave the field out.");
        }

        spec.Criteria = root["criteria"]?.Items().ConvertAll(ReadCriterion) ?? [];
        ReadSettings(root);
        ReadPlanning(root);
        ReadLinks(root);
        return spec;
    }

    private void ReadSettings(Node root)
    {
        var settings = spec.Settings with
        {
            Objective = root["objective"]?.Parse(Keywords.ParseObjective) ?? Objective.Median,
            Metric = root["metric"] is { } metric ? ReadMetric(metric) : Metric.L2,
            Stranded = root["stranded"]?.Parse(Keywords.ParseStranded) ?? Stranded.Move,
            Facility = root["facility"] is { } facility ? ReadFacility(facility) : null,
            Unit = root["unit"]?.Text().Trim(),
        };
        if (settings.Unit is not (null or "m") && spec.Crs is { IsFlat: false })
        {
            throw root["unit"]!.Fault($"lengths in {spec.Crs.Description} are always in metres. Leave the unit out.");
        }

        double clearance = root["clearance"]?.Number() ?? 0;
        double? tolerance = root["tolerance"]?.Number();
        spec.Settings = root.Build(() => settings with { Clearance = clearance, Tolerance = tolerance });
        if (root["facilities"]?.Whole() is { } facilities)
        {
            spec.Settings = root.Build(() => spec.Settings with { Facilities = facilities });
        }
    }

    private void ReadPlanning(Node root)
    {
        spec.Range = root["range"] is { IsText: true } length ? length.Parse(StatedLength.ParseRange) : null;
        spec.CostColumn = root["siteCost"] is { IsText: true } costs ? costs.Text() : null;
        spec.CapacityColumn = root["capacity"] is { IsText: true } capacities ? capacities.Text() : null;
        double? range = NumberOf("range"), siteCost = NumberOf("siteCost"), capacity = NumberOf("capacity");
        double share = NumberOf("share") ?? root["share"]?.Parse(Keywords.ParseShare) ?? 1;
        spec.Settings = root.Build(() =>
            spec.Settings with { Range = range, Share = share, SiteCost = siteCost, Capacity = capacity });

        double? NumberOf(string field) => root[field] is { IsText: false } number ? number.Number() : null;
    }

    /// <summary>Returns the sites that are written in place, or adds the file that holds them.</summary>
    /// <param name="node">A list or a file.</param>
    /// <param name="fields">What a site may have beside its position. For a file they name columns.</param>
    /// <param name="files">The files of such sites.</param>
    private Candidate[] ReadSites(Node? node, string[] fields, List<ShapeSource> files)
    {
        if (node is null or { IsList: true })
        {
            return node is null ? [] : [.. node.Items().Select(item => ReadSite(item, fields))];
        }

        string path = node.IsObject && node["at"] is null
            ? FilePath(node.Fields(["file", "layer", "x", "y", .. fields]))
            : throw node.Wanted("a list like [{\"at\": [3, 4]}], or {\"file\": \"sites.csv\"}");
        files.Add(new(node.Place, null, path, node["x"]?.Text(), node["y"]?.Text())
        {
            Name = node["name"]?.Text(),
            Cost = node["cost"]?.Text(),
            Capacity = node["capacity"]?.Text(),
        });
        return [];
    }

    private void ReadDemand(Node node)
    {
        if (node.IsObject && node["at"] is null)
        {
            spec.DemandFile = FilePath(node.Fields(["file", "layer", "x", "y", "weight", "addend", "name", "load"]));
            (spec.XColumn, spec.YColumn) = (node["x"]?.Text(), node["y"]?.Text());
            (spec.WeightColumn, spec.AddendColumn) = (node["weight"]?.Text(), node["addend"]?.Text());
            (spec.NameColumn, spec.LoadColumn) = (node["name"]?.Text(), node["load"]?.Text());
            return;
        }

        var items = node.IsList
            ? node.Items()
            : throw node.Wanted("a list like [{\"at\": [3, 4]}], or {\"file\": \"towns.csv\"}");
        spec.Demand = items.Count > 0
            ? new Demand[items.Count]
            : throw node.Fault("the list is empty. Give at least one demand point.");
        for (int k = 0; k < items.Count; k++)
        {
            spec.Demand[k] = ReadPoint(items[k]);
        }
    }

    /// <summary>
    /// The path of an object's "file", with its "layer" after a colon. A path that was written on Windows works
    /// elsewhere too.
    /// </summary>
    private string FilePath(Node node)
    {
        var file = node.Required("file", "\"towns.csv\"");
        string path = folder is null
            ? throw file.Fault("this problem may not name files. Write the points and shapes into it.")
            : Path.Combine(folder, file.Text());
        path = File.Exists(LayerQuery.Split(path).File) ? path : path.Replace('\\', Path.DirectorySeparatorChar);
        return node["layer"] is { } layer && File.Exists(path) ? $"{path}:{layer.Text()}" : path;
    }

    private List<ShapeSource> ReadShapes(Node? node) => Entries(node).ConvertAll(ReadSource);

    private ShapeSource ReadSource(Node node)
    {
        if (node["file"] is null)
        {
            return new(node.Place, ReadShape(node));
        }

        string path = FilePath(node.Fields(["file", "layer", "x", "y", "radius"]));
        return new(node.Place, Shape: null, path, node["x"]?.Text(), node["y"]?.Text(), node["radius"]?.Text());
    }

    private Shape ReadShape(Node node)
    {
        if (node.IsText)
        {
            return node.Parse(wkt => Shape.Parse(wkt));
        }

        string? name = node["name"]?.Text();
        if (node["type"] is not null)
        {
            var geometry = ReadGeoJson(node);
            return node.Build(() => new Outline(geometry, name));
        }

        if (node["circle"] is { } circle)
        {
            var center = circle.Position();
            double radius = node.Fields(["circle", "radius", "name"]).Required("radius", "2").Number();
            return node.Build(() => new Circle(center, radius, name));
        }

        if (node["line"] is { } line)
        {
            var passages = node.Fields(["line", "passages", "name"])["passages"]?.Positions() ?? [];
            return line.Positions() is [var first, var second]
                ? node.Build(() => new EndlessWall(first, second, passages, name))
                : throw line.Wanted("two points on the line, like [[0, 5], [1, 5]]");
        }

        string[] known = ["circle", "radius", "line", "passages", "file", "type", "coordinates", "name"];
        throw (node.IsObject ? node.Fields(known) : node)
            .Wanted("WKT, a GeoJSON geometry, {\"circle\": [0, 0], \"radius\": 2}, "
                + "{\"line\": ..., \"passages\": ...} or {\"file\": ...}");
    }

    private NetTopologySuite.Geometries.Geometry ReadGeoJson(Node node)
    {
        if (node["crs"] is { } crs)
        {
            throw crs.Fault(
                "a shape in a problem file has no system of its own. Set \"crs\" for the whole problem, "
                + "or keep the shape in a file.");
        }

        var layer = new GeoJsonLayer(node.Place, JsonMarshal.GetRawUtf8Value(node.Json), spec.Notices);
        List<NetTopologySuite.Geometries.Geometry> parts = [];
        while (layer.Read())
        {
            parts.Add(layer.Geometry() ?? throw layer.Fault("it has no geometry. Give one, or leave it out."));
        }

        return parts is [var one] ? one : new GeometryCollection([.. parts]);
    }

    private Facility ReadFacility(Node node)
    {
        const string Example = "\"POLYGON ((0 0, 4 0, 4 3, 0 3, 0 0))\"";
        var shape = node.Fields(["shape", "server", "rotations", "clearance"]).Required("shape", Example);
        var polygon = ReadShape(shape) is Outline { Geometry: { NumGeometries: 1 } geometry }
            && geometry.GetGeometryN(0) is Polygon single
            ? single
            : throw shape.Wanted("one polygon");
        var server = node.Required("server", "[2, 0]").Position();
        double[]? rotations = node["rotations"]?.Numbers();
        double clearance = node["clearance"]?.Number() ?? 0;
        return node.Build(() => new Facility(polygon, server, rotations, clearance));
    }
}
