using System.Text.Json;
using Microsoft.AspNetCore.Http;
using Varignon.Web.Pictures;

namespace Varignon.Web.Server;

/// <summary>One line of an answer to the page, or anyone's error. Only what applies is set.</summary>
internal sealed record Reply
{
    public string? Error { get; init; }

    public string? Progress { get; init; }

    public Scene? Scene { get; init; }

    /// <summary>Whether it is worth asking for the scene's bands.</summary>
    public bool? HasBands { get; init; }

    /// <summary>Whether the search was cut short to follow a drag, so that it is to be run in full.</summary>
    public bool? IsDraft { get; init; }

    public Overlay? Overlay { get; init; }

    public Fact? Reading { get; init; }

    /// <summary>A self-contained problem file.</summary>
    public JsonElement? Problem { get; init; }

    /// <summary>The warnings from reading the files, which the self-contained problem no longer raises.</summary>
    public IReadOnlyList<string>? Warnings { get; init; }

    public List<FileFacts>? Files { get; init; }

    public static Reply Opened(Scenario scenario, IEnumerable<string> warnings)
    {
        using MemoryStream text = new();
        ProblemFile.Write(text, scenario);
        return new() { Problem = JsonElement.Parse(text.ToArray()), Warnings = [.. warnings] };
    }

    public async Task Send(HttpContext context)
    {
        if (!context.Response.HasStarted)
        {
            context.Response.ContentType = "application/json";
        }

        byte[] line = [.. JsonSerializer.SerializeToUtf8Bytes(this, BrowserJson.Default.Reply), (byte)'\n'];
        await context.Response.Body.WriteAsync(line, context.RequestAborted);
    }
}

/// <summary>What an uploaded file or layer seems to be, and its columns of numbers.</summary>
internal sealed record FileFacts(string Role, List<string> Columns, string? Error = null);

/// <summary>A request that is turned down with a status other than 400.</summary>
internal sealed class RefusalException(int status, string message) : Exception(message)
{
    public int Status { get; } = status;
}
