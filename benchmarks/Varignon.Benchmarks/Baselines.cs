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
        var smallRuns = AgainstTable("City 2,000/1,000", () => bench.City(2000, 1000), ["l2", "l1"], 10);
        foreach (string objective in Objectives)
        {
            LargeCity(objective, () => smallRuns.GetValueOrDefault($"{objective} l2")
                ?? throw new InvalidOperationException("the small city was not measured"));
        }

        Million();
    }

    private static double Printed(Command run, string pattern) =>
        double.Parse(Regex.Match(run.Output, pattern).Groups[1].Value, CultureInfo.InvariantCulture);

    private static Demand ReadDemand(string line)
    {
        double[] cells = [.. line.Split(',')[1..].Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))];
        return new(cells[0], cells[1], cells[2]);
    }

    private double TableSeconds(string[] flags)
    {
        var run = Command.Run(Python, bench.Shared("peers/reference.py"), "table", flags[3], flags[1]);
        return Printed(run, @"in ([\d.]+) s");
    }

    private Dictionary<string, Command> AgainstTable(string name, Func<string[]> flags, string[] metrics, int times)
    {
        Dictionary<string, Command> runs = [];
        Lazy<double> table = new(() => Median(() => TableSeconds(flags()), seconds => seconds));
        var pairs = metrics.SelectMany(metric => Objectives.Select(objective => (objective, metric)));
        foreach (var (objective, metric) in pairs)
        {
            Row($"{name}, {objective}, {metric}", $"{times} × the table", () =>
            {
                var run = bench.Proved([.. flags(), "--objective", objective, "--metric", metric]);
                runs[$"{objective} {metric}"] = run;
                double ours = run.Seconds, theirs = table.Value;
                return ($"{Time(ours)}; the table {Time(theirs)}: {theirs / ours:F1} ×", theirs >= times * ours);
            });
        }

        return runs;
    }

    private void LargeCity(string objective, Func<Command> small)
    {
        string[] Flags() => [.. bench.City(20_000, 10_000), "--objective", objective];
        Lazy<Command> large = new(() => bench.Proved(Flags()));
        Row($"City 20,000/10,000, {objective}", "20 s, 1,500 MB", () =>
        {
            var (seconds, megabytes, _) = large.Value;
            return ($"{Time(seconds)}, {megabytes:F0} MB", seconds <= 20 && megabytes <= 1500);
        });
        Row("… against GRASS at 2 m", "1,000 ×", () =>
        {
            var run = Command.Run("bash", bench.Shared("peers/grass_raster.sh"), Flags()[3], Flags()[1], "2", "3");
            double grass = Printed(run, @"(\d+) s scaled"), ours = large.Value.Seconds;
            return ($"GRASS {grass / 3600:F1} h: {grass / ours:N0} ×", grass >= 1000 * ours);
        });
        Row("… against the small city", "30 × the time, 12 × the memory", () =>
        {
            double time = large.Value.Seconds / small().Seconds;
            double memory = large.Value.Megabytes / small().Megabytes;
            return ($"{time:F1} × the time, {memory:F1} × the memory", time <= 30 && memory <= 12);
        });
        Row("… two threads against one", "1.7 ×", () =>
        {
            var two = Environment.ProcessorCount == 2 ? large.Value : bench.Proved([.. Flags(), "--threads", "2"]);
            double gain = bench.Proved([.. Flags(), "--threads", "1"]).Seconds / two.Seconds;
            return ($"{gain:F2} ×", gain >= 1.7);
        });
    }

    private void Million()
    {
        string[] Flags() => bench.City(0, 1_000_000);
        Command RunNumpy() => Command.Run(Python, bench.Shared("peers/numpy_median.py"), Flags()[1]);
        Lazy<Command> numpy = new(() => Median(RunNumpy, run => Printed(run, @"solve ([\d.]+)")));
        Row("A million points, no barriers: the solve, warm", "8 × NumPy", () =>
        {
            var (ours, solution) = Solve(new(File.ReadLines(Flags()[1]).Skip(1).Select(ReadDemand)));
            double theirs = Printed(numpy.Value, @"solve ([\d.]+)");
            bool met = theirs >= 8 * ours && solution.Status == Status.Optimal;
            return ($"{Time(ours)}; NumPy {Time(theirs)}: {theirs / ours:F1} ×", met);
        });
        Row("… the whole process", "NumPy's read and solve", () =>
        {
            double ours = bench.Proved(Flags()).Seconds;
            double theirs = Printed(numpy.Value, @"read ([\d.]+)") + Printed(numpy.Value, @"solve ([\d.]+)");
            return ($"{Time(ours)}; NumPy {Time(theirs)}", ours <= theirs);
        });
    }
}
