using System.Diagnostics;

namespace Varignon.Benchmarks;

/// <summary>
/// The installed tools, the shared files and a scratch folder, and the ways in which everything is timed.
/// </summary>
internal sealed class Bench : IDisposable
{
    private const int MostRuns = 7, EnoughSeconds = 25, EnoughSecondsInTurns = 15;
    private readonly DirectoryInfo scratch = Directory.CreateTempSubdirectory("varignon-bench");
    private readonly string root = FindRoot();

    public Bench() => Tools = new(root, scratch.FullName);

    public static string Python => Environment.GetEnvironmentVariable("PYTHON") ?? "python3";

    public Tools Tools { get; }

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

    /// <summary>
    /// Runs two programs in turns, so that a change in the machine's speed meets both. Gives the middle run of each, of
    /// up to seven; of fewer once they have taken 15 s together.
    /// </summary>
    public static (Command First, Command Second) InTurns(Func<Command> first, Func<Command> second)
    {
        static Command Middle(List<Command> runs) => runs.OrderBy(run => run.Seconds).ElementAt(runs.Count / 2);

        List<Command> firsts = [], seconds = [];
        for (double spent = 0; firsts.Count < MostRuns && spent < EnoughSecondsInTurns;)
        {
            firsts.Add(first());
            seconds.Add(second());
            spent += firsts[^1].Seconds + seconds[^1].Seconds;
        }

        return (Middle(firsts), Middle(seconds));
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

    public string Scratch(string name) => Path.Combine(scratch.FullName, name);

    public string Shared(string name)
    {
        string path = Path.Combine(root, "..", "shared", name);
        return Path.Exists(path) ? path : throw new InvalidOperationException($"there is no ../shared/{name}");
    }

    /// <summary>Writes a problem file, and gives its path.</summary>
    public string Save(string name, Problem problem)
    {
        using FileStream file = File.Create(Scratch(name));
        IO.ProblemFile.Write(file, new(problem));
        return file.Name;
    }

    public Command Tool(params string[] arguments)
    {
        string tool = Tools.Today;
        return Median(() => Command.Run(tool, arguments), run => run.Seconds);
    }

    /// <summary>Times <c>varignon solve</c>, which must prove its answer.</summary>
    public Command Proved(params string[] arguments) => Tool(["solve", .. arguments]).Proved();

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
}
