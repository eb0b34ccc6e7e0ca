using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Http.Features;
using Varignon.IO.Problems;

namespace Varignon.Web.Server;

/// <summary>Files from the page, kept in a private temporary folder for one request, so that the command line's readers can open them.</summary>
/// <remarks>Each file's form field is named for its role.</remarks>
internal sealed class Upload : IDisposable
{
    private static readonly JsonReaderOptions Lenient = new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true };

    private readonly string folder = Directory.CreateTempSubdirectory("varignon-").FullName;
    private readonly List<(string Role, string Name)> files = [];
    private IFormCollection form = FormCollection.Empty;

    public async Task Receive(HttpRequest request, CancellationToken cancellation)
    {
        request.HttpContext.Features.Set<IFormFeature>(
            new FormFeature(request, new() { ValueLengthLimit = int.MaxValue, MemoryBufferThreshold = int.MaxValue }));
        form = request.HasFormContentType ? await request.ReadFormAsync(cancellation) : throw new InputException("There are no files. Send them as a form.");
        foreach (var file in form.Files)
        {
            if (!IsBare(file.FileName) || File.Exists(PathOf(file.FileName)))
            {
                throw new InputException($"{Wording.Quote(file.FileName)} cannot be used as a file's name here. Give each file a plain name of its own.");
            }

            await using var stream = File.Create(PathOf(file.FileName));
            await file.CopyToAsync(stream, cancellation);
            files.Add((file.Name, file.FileName));
        }
    }

    /// <summary>Guesses each file's role. A file that a problem file names, or that goes with a shapefile, has none of its own.</summary>
    public List<FileFacts> Inspect()
    {
        var problems = files.Select(file => file.Name).Where(IsProblem).ToList();
        var named = problems.SelectMany(problem => FilesNamedIn(File.ReadAllBytes(PathOf(problem)))).ToList();
        return files.ConvertAll(file => problems.Contains(file.Name) ? new(file.Name, "problem", [])
            : named.Exists(name => name.StartsWith(file.Name, StringComparison.Ordinal)) || IsSidecar(file.Name) ? new(file.Name, "companion", [])
            : Peek(file.Name));
    }

    /// <summary>Lays the files over the problem file among them, or over the page's problem, as flags would.</summary>
    public Reply Open(int threads)
    {
        try
        {
            Draft draft = Names("problem") is [.., var problem] ? ReadProblem(problem)
                : Field("current") is { } current ? ProblemReader.Parse(Encoding.UTF8.GetBytes(current), "the problem", folder: null) : new();
            draft.Threads = threads;
            if (Names("demand") is [var demand, .. var more])
            {
                draft.DemandFile = more.Length == 0 ? PathOf(demand) : throw new InputException($"{demand} and {more[0]} are both given as demand. Choose one, or join them in one file.");
                draft.WeightColumn = Field("weight");
            }

            draft.Barriers.AddRange(Shapes("barriers"));
            draft.Enclosure.AddRange(Shapes("enclosure"));
            draft.Forbidden.AddRange(Shapes("forbidden"));
            draft.Within.AddRange(Shapes("within"));
            draft.Crs = Field("crs") is { } crs ? CoordinateSystem.Parse(crs) : draft.Crs;
            Scenario scenario = draft.Load();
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
        Encoding.UTF8.GetByteCount(name) is > 0 and <= 255 && name.Trim('.', ' ').Length > 0 && !name.Any(c => c is '/' or '\\' || char.IsControl(c)) && !Path.IsPathRooted(name);

    /// <summary>The values of all "file" members, as far as the text is JSON.</summary>
    private static List<string> FilesNamedIn(byte[] content)
    {
        List<string> names = [];
        try
        {
            Utf8JsonReader json = new(Disk.AsUtf8(content, "").Span, Lenient);
            while (json.Read())
            {
                if (json.TokenType == JsonTokenType.PropertyName && json.ValueTextEquals("file") && json.Read() && json.TokenType == JsonTokenType.String)
                {
                    names.Add(json.GetString()!);
                }
            }
        }
        catch (Exception fault) when (fault is JsonException or InvalidOperationException or InputException)
        {
            // The problem's reader stops at the same fault, and words it.
        }

        return names;
    }

    private Draft ReadProblem(string name)
    {
        byte[] content = File.ReadAllBytes(PathOf(name));
        return FilesNamedIn(content).Find(named => !IsBare(named)) is { } elsewhere
            ? throw new InputException($"{name} names {Wording.Quote(elsewhere)}, in another folder. Name the file alone, and add it together with the problem file.")
            : ProblemReader.Parse(Disk.AsUtf8(content, name), name, folder);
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
            using var json = JsonDocument.Parse(Disk.AsUtf8(File.ReadAllBytes(PathOf(name)), name), new() { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            return json.RootElement.ValueKind != JsonValueKind.Object || !json.RootElement.TryGetProperty("type", out _);
        }
        catch (Exception fault) when (fault is JsonException or InputException)
        {
            return true;
        }
    }

    private bool IsSidecar(string name) => Path.GetExtension(name).ToUpperInvariant() is ".SHX" or ".DBF" or ".PRJ" or ".CPG" or ".QIX" or ".SBN" or ".SBX" or ".XML" or ".QMD"
        && files.Exists(file => file.Name.EndsWith(".shp", StringComparison.OrdinalIgnoreCase));

    private FileFacts Peek(string name)
    {
        try
        {
            var layer = new Draft().Open(PathOf(name));
            return layer.Read() && layer.Geometry() is null or IPuntal
                ? new(name, "demand", [.. layer.Columns.Where((_, k) => double.TryParse(layer.Text(k)?.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double _))])
                : new(name, "barriers", []);
        }
        catch (InputException fault)
        {
            return new(name, "demand", [], WithoutFolder(fault.Message));
        }
    }

    private string PathOf(string name) => Path.Combine(folder, name);

    private string WithoutFolder(string message) => message.Replace(folder + Path.DirectorySeparatorChar, "", StringComparison.Ordinal);

    private string? Field(string name) => form[name] is [{ Length: > 0 } text] ? text : null;

    private string[] Names(string role) => [.. files.Where(file => file.Role == role).Select(file => file.Name)];

    private IEnumerable<ShapeSource> Shapes(string role) => Names(role).Select(name => new ShapeSource(role, null, PathOf(name)));
}
