using System.IO.Compression;

namespace Varignon.Benchmarks;

/// <summary>
/// The executables that are timed. Each is packed and installed on first use, unless VARIGNON_TOOL or VARIGNON_RELEASE
/// names a ready-made one.
/// </summary>
internal sealed class Tools
{
    private const string ReleaseCommit = "62d5d60";
    private readonly Lazy<string> today, release;

    public Tools(string root, string scratch)
    {
        today = new(() => Named("VARIGNON_TOOL") ?? Install(root, Path.Combine(scratch, "today")));
        release = new(() => Named("VARIGNON_RELEASE") ?? InstallRelease(root, Path.Combine(scratch, "release")));
    }

    /// <summary>The tool of this checkout.</summary>
    public string Today => today.Value;

    /// <summary>The tool of release 0.1.</summary>
    public string Release => release.Value;

    private static string? Named(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } path ? path : null;

    private static string InstallRelease(string root, string folder)
    {
        Directory.CreateDirectory(folder);
        string archive = Path.Combine(folder, "source.zip"), source = Path.Combine(folder, "source");
        Command.Run("git", "-C", root, "archive", "--output", archive, ReleaseCommit);
        ZipFile.ExtractToDirectory(archive, source);
        return Install(source, folder);
    }

    private static string Install(string source, string folder)
    {
        string project = Path.Combine(source, "src", "Varignon.Cli");
        string packages = Path.Combine(folder, "packages"), tool = Path.Combine(folder, "tool");
        string[] options = ["-c", "Release", "-p:RunAnalyzers=false", "--disable-build-servers"];
        Command.Run("dotnet", ["pack", project, "-o", packages, .. options]);

        // A cache of its own, so that another package of the same version cannot stand in.
        const string Cache = "NUGET_PACKAGES";
        string? usualCache = Environment.GetEnvironmentVariable(Cache);
        Environment.SetEnvironmentVariable(Cache, Path.Combine(folder, "cache"));
        try
        {
            Command.Run("dotnet", "tool", "install", "Varignon.Cli", "--tool-path", tool, "--source", packages);
        }
        finally
        {
            Environment.SetEnvironmentVariable(Cache, usualCache);
        }

        return Path.Combine(tool, "varignon");
    }
}
