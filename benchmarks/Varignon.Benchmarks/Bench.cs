using System.Diagnostics;

namespace Varignon.Benchmarks;

/// <summary>
/// The installed tool, the shared files and a scratch folder, and the one way in which everything is timed and
/// printed.
/// </summary>
internal sealed class Bench : IDisposable
{
    private const int MostRuns = 7, EnoughSeconds = 25;
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("varignon-bench");
    private readonly string root = FindRoot();
    private string? tool;

    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "python3";

    /// <summary>
    /// The middle of up to seven runs; of fewer once they have taken 25 s. Of two middle ones it is the slower.
    /// </summary>
    public static T Median<T>(Func<T> run, Func<T, double> seconds)
    {
        List<T> runs = [];
        for (long started = Stopwatch.GetTimestamp(); runs.Count < MostRuns && Stopwatch.GetElapsedTime(started).TotalSeconds < EnoughSeconds;)
        {
            runs.Add(run());
        }

        return runs.OrderBy(seconds).ElementAt(runs.Count / 2);
    }

    /// <summary>Times the library, after two seconds in which the runtime may compile it.</summary>
    public static (double Seconds, Solution Solution) Solve(Problem problem)
    {
        SolveOptions options = new() { TimeLimit = TimeSpan.FromSeconds(60) };
        for (long started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started).TotalSeconds < 2;)
        {
            Solver.Solve(problem, options);
        }

        return Median(
            () =>
            {
                long started = Stopwatch.GetTimestamp();
                Solution solution = Solver.Solve(problem, options);
                return (Stopwatch.GetElapsedTime(started).TotalSeconds, solution);
            },
            run => run.TotalSeconds);
    }

    public static string Time(double seconds) => seconds < 0.01 ? $"{1000 * seconds:F1} ms" : seconds < 1 ? $"{1000 * seconds:F0} ms" : $"{seconds:F1} s";

    /// <summary>Prints a row, or why it could not be measured.</summary>
    public static void Row(string work, string target, Func<(string Measured, bool Met)> measure)
    {
        try
        {
            var (measured, met) = measure();
            Console.WriteLine($"| {work} | {measured} | {target} | {(met ? "yes" : "no")} |");
        }
        catch (InvalidOperationException fault)
        {
            Console.WriteLine($"| {work} | not measured: {fault.Message} | {target} | no |");
        }
    }

    /// <summary>A row for the library, which must prove its answer in time.</summary>
    public static void Row(string work, double limit, Func<Problem> make) => Row(work, Time(limit), () =>
    {
        var (seconds, solution) = Solve(make());
        return (Time(seconds) + (solution.Status == Status.Optimal ? "" : $", {solution.Status}, gap {solution.Gap:0.0e0}"), seconds <= limit && solution.Status == Status.Optimal);
    });

    /// <summary>A row for the tool.</summary>
    public static void Row(string work, double limit, Func<Command> run) => Row(work, Time(limit), () =>
    {
        double seconds = run().Seconds;
        return (Time(seconds), seconds <= limit);
    });

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public string Shared(string name) =>
        Path.Combine(root, "..", "shared", name) is var path && Path.Exists(path) ? path : throw new InvalidOperationException($"there is no ../shared/{name}");

    public Command Tool(params string[] arguments)
    {
        tool ??= Install();
        return Median(() => Command.Run(tool, arguments), run => run.Seconds);
    }

    /// <summary>Times <c>varignon solve</c>, which must prove its answer.</summary>
    public Command Proved(params string[] arguments) =>
        Tool(["solve", .. arguments]) is var run && run.Output.Contains("optimal:", StringComparison.Ordinal) ? run : throw new InvalidOperationException("the status is not optimal");

    public string[] Lakes(bool planar) => planar
        ? ["--demand", Shared("data/great-lakes/towns-planar.csv"), "--barriers", Shared("data/great-lakes/lakes-planar.geojson"), "--weight", "population", "--crs", "planar"]
        : ["--demand", Shared("data/great-lakes/towns.csv"), "--barriers", Shared("data/great-lakes/lakes.geojson"), "--weight", "population"];

    /// <summary>
    /// The flags for a generated town. As for the lakes, the second and fourth are the files of demand and barriers.
    /// </summary>
    public string[] City(int buildings, int demand)
    {
        string folder = Scratch($"city-{buildings}-{demand}");
        if (!Directory.Exists(folder))
        {
            Command.Run(Python, Shared("peers/make_city.py"), folder, $"{buildings}", $"{demand}");
        }

        string[] barriers = buildings > 0 ? ["--barriers", Path.Combine(folder, "buildings.geojson")] : [];
        return ["--demand", Path.Combine(folder, "demand.csv"), .. barriers, "--weight", "weight", "--crs", "planar"];
    }

    public void Dispose() => scratch.Delete(recursive: true);

    private static string FindRoot()
    {
        DirectoryInfo? folder = new(AppContext.BaseDirectory);
        while (folder is not null && !File.Exists(Path.Combine(folder.FullName, "Varignon.slnx")))
        {
            folder = folder.Parent;
        }

        return folder?.FullName ?? Environment.CurrentDirectory;
    }

    private string Install()
    {
        Command.Run("dotnet", "pack", Path.Combine(root, "src", "Varignon.Cli"), "-c", "Release", "-o", Scratch("packages"), "-p:RunAnalyzers=false", "--disable-build-servers");

        // A cache of its own, so that an earlier package of the same version cannot stand in.
        Environment.SetEnvironmentVariable("NUGET_PACKAGES", Scratch("cache"));
        Command.Run("dotnet", "tool", "install", "Varignon.Cli", "--tool-path", Scratch("tool"), "--source", Scratch("packages"));
        return Scratch(Path.Combine("tool", "varignon"));
    }
}
