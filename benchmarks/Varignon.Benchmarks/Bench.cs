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
        long started = Stopwatch.GetTimestamp();
        while (runs.Count < MostRuns && Stopwatch.GetElapsedTime(started).TotalSeconds < EnoughSeconds)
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

    public static string Time(double seconds) => seconds switch
    {
        < 0.01 => $"{1000 * seconds:F1} ms",
        < 1 => $"{1000 * seconds:F0} ms",
        _ => $"{seconds:F1} s",
    };

    /// <summary>Times a call after the same two seconds.</summary>
    public static double Seconds(Action call)
    {
        for (long started = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(started).TotalSeconds < 2;)
        {
            call();
        }

        return Median(Once, seconds => seconds);

        double Once()
        {
            long started = Stopwatch.GetTimestamp();
            call();
            return Stopwatch.GetElapsedTime(started).TotalSeconds;
        }
    }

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
        bool isProved = solution.Status == Status.Optimal;
        string shortfall = isProved ? "" : $", {solution.Status}, gap {solution.Gap:0.0e0}";
        return (Time(seconds) + shortfall, seconds <= limit && isProved);
    });

    /// <summary>A row for the tool.</summary>
    public static void Row(string work, double limit, Func<Command> run) => Row(work, Time(limit), () =>
    {
        double seconds = run().Seconds;
        return (Time(seconds), seconds <= limit);
    });

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public string Shared(string name)
    {
        string path = Path.Combine(root, "..", "shared", name);
        return Path.Exists(path) ? path : throw new InvalidOperationException($"there is no ../shared/{name}");
    }

    public Command Tool(params string[] arguments)
    {
        tool ??= Install();
        return Median(() => Command.Run(tool, arguments), run => run.Seconds);
    }

    /// <summary>Times <c>varignon solve</c>, which must prove its answer.</summary>
    public Command Proved(params string[] arguments)
    {
        var run = Tool(["solve", .. arguments]);
        bool isProved = run.Output.Contains("optimal:", StringComparison.Ordinal);
        return isProved ? run : throw new InvalidOperationException("the status is not optimal");
    }

    public string[] Lakes(bool planar)
    {
        string suffix = planar ? "-planar" : "";
        string towns = Shared($"data/great-lakes/towns{suffix}.csv");
        string lakes = Shared($"data/great-lakes/lakes{suffix}.geojson");
        string[] flags = ["--demand", towns, "--barriers", lakes, "--weight", "population"];
        return planar ? [.. flags, "--crs", "planar"] : flags;
    }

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
        string project = Path.Combine(root, "src", "Varignon.Cli"), packages = Scratch("packages");
        string[] options = ["-c", "Release", "-p:RunAnalyzers=false", "--disable-build-servers"];
        Command.Run("dotnet", ["pack", project, "-o", packages, .. options]);

        // A cache of its own, so that an earlier package of the same version cannot stand in.
        Environment.SetEnvironmentVariable("NUGET_PACKAGES", Scratch("cache"));
        Command.Run("dotnet", "tool", "install", "Varignon.Cli", "--tool-path", Scratch("tool"), "--source", packages);
        return Scratch(Path.Combine("tool", "varignon"));
    }
}
