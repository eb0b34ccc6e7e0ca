using System.Globalization;
using System.Text.RegularExpressions;
using static Varignon.Benchmarks.Bench;

namespace Varignon.Benchmarks;

/// <summary>
/// The tool beside the baselines in ../shared/peers. Their times are those that they print, so their start-up does
/// not count.
/// </summary>
internal sealed class Baselines(Bench bench)
{
    private static readonly string[] Objectives = ["median", "center"];

    public void Run()
    {
        AgainstTable("Great Lakes, planar", () => bench.Lakes(planar: true), ["l2"], 8);
        Dictionary<string, Command> small = AgainstTable("City 2,000/1,000", () => bench.City(2000, 1000), ["l2", "l1"], 10);
        Array.ForEach(Objectives, objective => LargeCity(objective, () => small.GetValueOrDefault($"{objective} l2") ?? throw new InvalidOperationException("the small city was not measured")));
        Million();
    }

    private static double Printed(Command run, string pattern) => double.Parse(Regex.Match(run.Output, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

    private Dictionary<string, Command> AgainstTable(string name, Func<string[]> flags, string[] metrics, int times)
    {
        Dictionary<string, Command> runs = [];
        Lazy<double> table = new(() => Median(() => Printed(Command.Run(Python, bench.Shared("peers/reference.py"), "table", flags()[3], flags()[1]), @"in ([\d.]+) s"), seconds => seconds));
        foreach (var (objective, metric) in metrics.SelectMany(metric => Objectives.Select(objective => (objective, metric))))
        {
            Row($"{name}, {objective}, {metric}", $"{times} × the table", () =>
            {
                double ours = (runs[$"{objective} {metric}"] = bench.Proved([.. flags(), "--objective", objective, "--metric", metric])).Seconds;
                return ($"{Time(ours)}; the table {Time(table.Value)}: {table.Value / ours:F1} ×", table.Value >= times * ours);
            });
        }

        return runs;
    }

    private void LargeCity(string objective, Func<Command> small)
    {
        string[] Flags() => [.. bench.City(20_000, 10_000), "--objective", objective];
        Lazy<Command> large = new(() => bench.Proved(Flags()));
        Row($"City 20,000/10,000, {objective}", "20 s, 1,500 MB", () => ($"{Time(large.Value.Seconds)}, {large.Value.Megabytes:F0} MB", large.Value is { Seconds: <= 20, Megabytes: <= 1500 }));
        Row("… against GRASS at 2 m", "1,000 ×", () =>
        {
            double grass = Printed(Command.Run("bash", bench.Shared("peers/grass_raster.sh"), Flags()[3], Flags()[1], "2", "3"), @"(\d+) s scaled");
            return ($"GRASS {grass / 3600:F1} h: {grass / large.Value.Seconds:N0} ×", grass >= 1000 * large.Value.Seconds);
        });
        Row("… against the small city", "30 × the time, 12 × the memory", () =>
        {
            (double time, double memory) = (large.Value.Seconds / small().Seconds, large.Value.Megabytes / small().Megabytes);
            return ($"{time:F1} × the time, {memory:F1} × the memory", time <= 30 && memory <= 12);
        });
        Row("… two threads against one", "1.7 ×", () =>
        {
            double two = Environment.ProcessorCount == 2 ? large.Value.Seconds : bench.Proved([.. Flags(), "--threads", "2"]).Seconds, gain = bench.Proved([.. Flags(), "--threads", "1"]).Seconds / two;
            return ($"{gain:F2} ×", gain >= 1.7);
        });
    }

    private void Million()
    {
        string[] Flags() => bench.City(0, 1_000_000);
        Lazy<Command> numpy = new(() => Median(() => Command.Run(Python, bench.Shared("peers/numpy_median.py"), Flags()[1]), run => Printed(run, @"solve ([\d.]+)")));
        Row("A million points, no barriers: the solve, warm", "8 × NumPy", () =>
        {
            var rows = File.ReadLines(Flags()[1]).Skip(1).Select(line => Array.ConvertAll(line.Split(',')[1..], cell => double.Parse(cell, CultureInfo.InvariantCulture)));
            var (ours, solution) = Solve(new(rows.Select(row => new Demand(row[0], row[1], row[2]))));
            double theirs = Printed(numpy.Value, @"solve ([\d.]+)");
            return ($"{Time(ours)}; NumPy {Time(theirs)}: {theirs / ours:F1} ×", theirs >= 8 * ours && solution.Status == Status.Optimal);
        });
        Row("… the whole process", "NumPy's read and solve", () =>
        {
            double ours = bench.Proved(Flags()).Seconds, theirs = Printed(numpy.Value, @"read ([\d.]+)") + Printed(numpy.Value, @"solve ([\d.]+)");
            return ($"{Time(ours)}; NumPy {Time(theirs)}", ours <= theirs);
        });
    }
}
