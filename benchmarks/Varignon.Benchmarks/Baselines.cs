using static Varignon.Benchmarks.Bench;
using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>
/// The tool beside the baselines in ../shared/peers. Their times are those that they print, so their start-up does
/// not count.
/// </summary>
internal sealed class Baselines(Bench bench)
{
    private readonly Dictionary<(int Buildings, string Objective, string Metric), Command> cities = [];

    public void Run()
    {
        Lazy<Command> table = new(() => Median(() => Peers.DistanceTable(bench, City(2000)), run => run.Seconds));
        foreach (string metric in (string[])["l2", "l1"])
        {
            SmallCity("median", metric, table);
            SmallCity("center", metric, table);
        }

        Row("City 20,000/10,000, center", "20 s, 1,500 MB", () =>
        {
            var (seconds, megabytes, _) = Solved(20_000, "center");
            return ($"{Time(seconds)}, {megabytes:F0} MB", seconds <= 20 && megabytes <= 1500);
        });
        LargeCity("median");
        LargeCity("center");
        Row("A million points, no barriers: the whole process", "NumPy's read and solve", () =>
        {
            string[] flags = bench.City(0, 1_000_000);
            double ours = bench.Proved(flags).Seconds;
            double theirs = Median(() => Peers.Weiszfeld(bench, flags), run => run.Seconds).Seconds;
            return ($"{Time(ours)}; NumPy {Time(theirs)}", ours <= theirs);
        });
    }

    private string[] City(int buildings) => bench.City(buildings, buildings / 2);

    /// <summary>Several rows rest on the same runs.</summary>
    private Command Solved(int buildings, string objective, string metric = "l2")
    {
        if (!cities.TryGetValue((buildings, objective, metric), out Command? run))
        {
            run = bench.Proved([.. City(buildings), "--objective", objective, "--metric", metric]);
            cities[(buildings, objective, metric)] = run;
        }

        return run;
    }

    private void SmallCity(string objective, string metric, Lazy<Command> table) =>
        Row($"City 2,000/1,000, {objective}, {metric}", "10 × the table", () =>
        {
            double ours = Solved(2000, objective, metric).Seconds, theirs = table.Value.Seconds;
            return ($"{Time(ours)}; the table {Time(theirs)}: {theirs / ours:F1} ×", theirs >= 10 * ours);
        });

    private void LargeCity(string objective)
    {
        Row($"City 20,000/10,000, {objective}, against GRASS at 2 m", "1,000 ×", () =>
        {
            string[] flags = City(20_000);
            var run = Command.Run("bash", bench.Shared("peers/grass_raster.sh"), flags[3], flags[1], "2", "3");
            double grass = run.Printed(@"(\d+) s scaled"), ours = Solved(20_000, objective).Seconds;
            return ($"GRASS {grass / 3600:F1} h: {grass / ours:N0} ×", grass >= 1000 * ours);
        });
        Row($"City 20,000/10,000, {objective}, against the small city", "30 × the time, 12 × the memory", () =>
        {
            Command large = Solved(20_000, objective), small = Solved(2000, objective);
            double time = large.Seconds / small.Seconds, memory = large.Megabytes / small.Megabytes;
            return ($"{time:F1} × the time, {memory:F1} × the memory", time <= 30 && memory <= 12);
        });
    }
}
