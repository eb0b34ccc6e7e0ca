using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Varignon.IO.Layers.Tables;
using Varignon.IO.Problems;

namespace Varignon.Web.Server;

/// <summary>Files from the page, kept for one request in a private folder, where the readers can open them.</summary>
/// <remarks>The form's text fields say what they are for, as flags would: barriers=map.gpkg:lakes.</remarks>
internal sealed class Upload : IDisposable
{
    private const int RowsToPeekAt = 50;

    /// <summary>The longest name that common file systems take.</summary>
    private const int MostNameBytes = 255;

    private static readonly JsonReaderOptions Lenient =
        new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private readonly string folder = Disk.CreateTemporaryFolder().FullName;
    private readonly List<string> files = [];
    private IFormCollection form = FormCollection.Empty;

    public async Task Receive(HttpRequest request, CancellationToken cancellation)
    {
        request.HttpContext.Features.Set<IFormFeature>(
            new FormFeature(request, new() { ValueLengthLimit = int.MaxValue, MemoryBufferThreshold = int.MaxValue }));
        form = request.HasFormContentType
            ? await request.ReadFormAsync(cancellation)
            : throw new InputException("There are no files. Send them as a form.");
        foreach (var file in form.Files)
        {
            if (!IsBare(file.FileName) || File.Exists(PathOf(file.FileName)))
            {
                throw new InputException(
                    $"{Wording.Quote(file.FileName)} cannot be used as a file's name here. "
                    + "Give each file a plain name of its own.");
            }

            await using var stream = File.Create(PathOf(file.FileName));
            await file.CopyToAsync(stream, cancellation);
            files.Add(file.FileName);
        }
    }

    /// <summary>Guesses the role of each file or layer in the field "inspect".</summary>
    /// <remarks>One that a problem file names, or that goes with a Shapefile, has none of its own.</remarks>
    public List<FileFacts> Inspect()
    {
        var problems = files.FindAll(IsProblem);
        var named = problems.SelectMany(problem => Values(problem, "file")).ToList();
        bool IsNamed(string name) =>
            named.Exists(path => path == name || path.StartsWith(name + ':', StringComparison.Ordinal));
        return [.. Names("inspect").Select(name => problems.Contains(name) ? new("problem", [])
            : IsNamed(name) || IsSidecar(name) ? new("companion", [])
            : Peek(name))];
    }

    /// <summary>Lays the files over the problem file among them, or over the page's problem, as flags would.</summary>
    public Reply Open(int threads)
    {
        try
        {
            ProblemSpec spec = Names("problem") is [.., var problem] ? ReadProblem(problem)
                : Field("current") is { } current
                    ? ProblemReader.Parse(Encoding.UTF8.GetBytes(current), "the problem", folder: null)
                    : new();
            spec.Threads = threads;
            if (Names("demand") is [var demand, .. var more])
            {
                spec.DemandFile = more.Length == 0 ? Source(demand) : throw new InputException(
                    $"{demand} and {more[0]} are both given as demand. Choose one, or join them in one file.");
                spec.WeightColumn = Field("weight");
            }

            spec.Barriers.AddRange(Shapes("barriers"));
            spec.Enclosure.AddRange(Shapes("enclosure"));
            spec.Forbidden.AddRange(Shapes("forbidden"));
            spec.Within.AddRange(Shapes("within"));
            spec.ExistingFiles.AddRange(Shapes("existing"));
            spec.CandidateFiles.AddRange(Shapes("candidates"));
            spec.Links.Crossings.AddRange(Links("crossings"));
            spec.Links.Roads.AddRange(Links("roads"));
            spec.Crs = Field("crs") is { } crs ? CoordinateSystem.Parse(crs) : spec.Crs;
            Scenario scenario = spec.Load();
            return Reply.Opened(scenario, scenario.Warnings.Select(WithoutFolder));
        }
        catch (InputException fault)
        {
            throw new InputException(WithoutFolder(fault.Message), fault);
        }
    }

    public void Dispose() => Directory.Delete(folder, recursive: true);

    /// <summary>Whether a name stays in the folder that it is looked up in.</summary>
    private static bool IsBare(string name) =>
        Encoding.UTF8.GetByteCount(name) is > 0 and <= MostNameBytes
        && name.Trim('.', ' ').Length > 0
        && !name.Any(c => c is '/' or '\\' or ':' || char.IsControl(c))
        && !Path.IsPathRooted(name);

    /// <summary>A layer may be a path in an archive. Joined to its file's path, ".." would leave the folder.</summary>
    private static bool StaysInside(string layer) =>
        !layer.Split('/', '\\', ':').Any(step => step.Trim().StartsWith("..", StringComparison.Ordinal));

    /// <summary>Lines are walls, unless the name of their file or layer says that they are travelled along.</summary>
    private static string? LinkRole(string name, Dimension? dimension)
    {
        bool Says(params string[] words) => words.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase));
        return dimension != Dimension.Curve ? null
            : Says("bridge", "ferry", "ferries", "crossing", "tunnel") ? "crossings"
            : Says("road", "street", "highway", "railway") ? "roads"
            : null;
    }

    /// <summary>The values of all members with this name in an uploaded file, as far as it is JSON.</summary>
    private List<string> Values(string name, string member)
    {
        List<string> values = [];
        try
        {
            Utf8JsonReader json = new(Content(name).Span, Lenient);
            while (json.Read())
            {
                bool isMember = json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals(member);
                if (isMember && json.Read() && json.TokenType == JsonTokenType.String)
                {
                    values.Add(json.GetString()!);
                }
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or InputException)
        {
            // The problem's reader stops at the same fault, and words it.
        }

        return values;
    }

    private ProblemSpec ReadProblem(string name)
    {
        static bool IsHere(string path) => IsBare(path.Split(':')[0]) && !Path.IsPathRooted(path) && StaysInside(path);
        string? elsewhere = Values(name, "file").Find(path => !IsHere(path))
            ?? Values(name, "layer").Find(layer => !StaysInside(layer));
        return elsewhere is null
            ? ProblemReader.Parse(Content(name), name, folder)
            : throw new InputException(
                $"{name} names {Wording.Quote(elsewhere)}, in another folder. "
                + "Name the file alone, and add it together with the problem file.");
    }

    /// <summary>Any .json but GeoJSON, which states its type.</summary>
    private bool IsProblem(string name)
    {
        if (!name.EndsWith(".json", StringComparison.OrdinalIgnoreCase))
        {
            return false;
        }

        try
        {
            // Only the first value is read, since GeoJSON may have one feature a line.
            Utf8JsonReader reader = new(Content(name).Span, Lenient);
            using var json = JsonDocument.ParseValue(ref reader);
            return json.RootElement.ValueKind != JsonValueKind.Object || !json.RootElement.TryGetProperty("type", out _);
        }
        catch (Exception fault) when (fault is JsonException or InputException)
        {
            return true;
        }
    }

    private bool IsSidecar(string name) =>
        Path.GetExtension(name).ToUpperInvariant()
            is ".SHX" or ".DBF" or ".PRJ" or ".CPG" or ".QIX" or ".SBN" or ".SBX" or ".XML" or ".QMD"
        && files.Exists(file => file.EndsWith(".shp", StringComparison.OrdinalIgnoreCase));

    /// <summary>Points are likely to be demand, and all else barriers, as is a drawing.</summary>
    private FileFacts Peek(string name)
    {
        bool drawing = name.Split(':')[0].EndsWith(".dxf", StringComparison.OrdinalIgnoreCase);
        try
        {
            var layer = new ProblemSpec().Open(Source(name));
            SortedSet<int> numeric = [];
            Dimension? dimension = null;

            // Titles and subtotals come before the first row that has a place.
            for (int row = 0; row < RowsToPeekAt && layer.Read(); row++)
            {
                if (layer.Geometry() is { } geometry)
                {
                    dimension ??= geometry.Dimension;
                    var columns = Enumerable.Range(0, layer.Columns.Count);
                    numeric.UnionWith(columns.Where(k => Numeral.Parse(layer.Text(k)) is not null));
                }
            }

            string role = drawing || dimension > Dimension.Point ? "barriers" : "demand";
            return new(LinkRole(name, dimension) ?? role, [.. numeric.Select(k => layer.Columns[k]).Distinct()]);
        }
        catch (InputException fault)
        {
            return new(drawing ? "barriers" : "demand", [], WithoutFolder(fault.Message));
        }
    }

    /// <summary>The path of an uploaded file, with the layer that follows its name.</summary>
    private string Source(string name) =>
        files.Contains(name.Split(':')[0]) && StaysInside(name[name.Split(':')[0].Length..])
            ? PathOf(name)
            : throw new InputException(
                $"{Wording.Quote(name)} is not among the files that were sent. Add it, or choose one of their layers.");

    private ReadOnlyMemory<byte> Content(string name) => Disk.AsUtf8(Disk.Read(Source(name)), name);

    private string PathOf(string name) => Path.Combine(folder, name);

    private string WithoutFolder(string message) =>
        message.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private string? Field(string name) => form[name] is [{ Length: > 0 } text] ? text : null;

    private string[] Names(string role) => [.. form[role].OfType<string>()];

    private IEnumerable<ShapeSource> Shapes(string role) =>
        Names(role).Select(name => new ShapeSource(role, null, Source(name)));

    /// <summary>The field "roads-pace" or "crossings-pace" holds for these files, and for no other links.</summary>
    private IEnumerable<LinkSource> Links(string role) => Names(role).Select(name =>
    {
        LinkTerm? pace = Field($"{role}-pace") is { } text ? Wording.At(name, () => LinkTerm.ParsePace(text)) : null;
        return LinkSource.OfFile(role, Source(name)) with { Terms = new(pace) };
    });
}
