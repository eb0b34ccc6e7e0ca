using static Varignon.Benchmarks.Bench;

namespace Varignon.Benchmarks;

/// <summary>Prints the rows in Markdown, and keeps those that fall short.</summary>
internal static class Table
{
    private static readonly List<string> Shortfalls = [];
    private static string? heading;

    /// <summary>Only rows whose work holds this word are measured.</summary>
    public static string Word { get; set; } = "";

    public static int Count { get; private set; }

    /// <summary>Starts a part, which is printed only if it gets a row.</summary>
    public static void Start(string part) => heading = part;

    /// <summary>Prints a row, or why it could not be measured.</summary>
    public static void Row(string work, string target, Func<(string Measured, bool Met)> measure)
    {
        if (!work.Contains(Word, StringComparison.OrdinalIgnoreCase))
        {
            return;
        }

        if (heading is not null)
        {
            Console.WriteLine($"\n## {heading}\n\n| Work | Measured | Target | Met |\n|---|---|---|---|");
            heading = null;
        }

        var (measured, met) = Attempt(measure);
        Console.WriteLine($"| {work} | {measured} | {target} | {(met ? "yes" : "no")} |");
        Count++;
        if (!met)
        {
            Shortfalls.Add($"- {work}: {measured}. The target is {target}.");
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

    public static void ListShortfalls()
    {
        Console.WriteLine($"\n## Rows that fall short: {Shortfalls.Count} of {Count}\n");
        Shortfalls.ForEach(Console.WriteLine);
    }

    private static (string Measured, bool Met) Attempt(Func<(string, bool)> measure)
    {
        try
        {
            return measure();
        }
        catch (InvalidOperationException fault)
        {
            return ($"not measured: {fault.Message}", false);
        }
    }
}
