using static Varignon.Benchmarks.Bench;
using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>Large work for the whole process, beside release 0.1 or a peer. The two sides run in turns.</summary>
internal sealed class Scale(Bench bench)
{
    private const string LargeCity = "City 20,000/10,000";

    public void Run()
    {
        GreatLakes("median");
        GreatLakes("center");
        AgainstRelease("100,000 homes round the lakes", 5, () => Homes(100_000), megabytes: 400);
        MillionHomes();
        AgainstRelease($"{LargeCity}, median", 2.5, () => bench.City(20_000, 10_000), megabytes: 500);
        TwoThreads("median");
        TwoThreads("center");
        TimeLimit();
        FiveDepots("Great Lakes", () => bench.Lakes(planar: false));
        FiveDepots("City 2,000/1,000", () => bench.City(2000, 1000));
        Candidates();
        Aurora();
        AgainstRelease("A ring of 1,000 points round a lake of 2,000 vertices", 4, () =>
            [bench.Save("ring.json", Generated.Ring())]);
        AgainstRelease("3,025 circles, 1,000 points", 4, () => [bench.Save("circles.json", Generated.Forest(55))]);
        MillionPoints();
    }

    private static (string Measured, bool Met) Ratio(double ours, string peer, double theirs, double wanted) =>
        ($"{Time(ours)}; {peer} {Time(theirs)}: {theirs / ours:F1} ×", theirs >= wanted * ours);

    private Command Today(params string[] flags) => Command.Run(bench.Tools.Today, ["solve", .. flags]);

    private Command Release(params string[] flags) => Command.Run(bench.Tools.Release, ["solve", .. flags]);

    private void GreatLakes(string objective) => Row($"Great Lakes, planar, {objective}", "20 × the table", () =>
    {
        string[] flags = bench.Lakes(planar: true);
        var (ours, table) = InTurns(
            () => Today([.. flags, "--objective", objective]).Proved(),
            () => Peers.DistanceTable(bench, flags));
        return Ratio(ours.Seconds, "the table", table.Seconds, 20);
    });

    private void AgainstRelease(string work, double times, Func<string[]> input, int? megabytes = null) =>
        Row(work, $"{times} × the release" + (megabytes is null ? "" : $", {megabytes} MB"), () =>
        {
            string[] flags = input();
            var (ours, release) = InTurns(() => Today(flags).Proved(), () => Release(flags));
            var (measured, met) = Ratio(ours.Seconds, "the release", release.Seconds, times);
            string memory = $"{ours.Megabytes:N0} MB against {release.Megabytes:N0} MB";
            return megabytes is null ? (measured, met) : ($"{measured}; {memory}", met && ours.Megabytes <= megabytes);
        });

    private void MillionHomes() => Row("1,000,000 homes round the lakes", "10 × the time of 100,000, 2,000 MB", () =>
    {
        string[] many = Homes(1_000_000), few = Homes(100_000);
        var (million, tenth) = InTurns(() => Today(many).Proved(), () => Today(few).Proved());
        double growth = million.Seconds / tenth.Seconds;
        string measured = $"{Time(million.Seconds)}: {growth:F1} ×; {million.Megabytes:N0} MB";
        return (measured, growth <= 10 && million.Megabytes <= 2000);
    });

    private void TwoThreads(string objective) => Row($"{LargeCity}, {objective}, two threads", "1.7 × one", () =>
    {
        string[] flags = [.. bench.City(20_000, 10_000), "--objective", objective, "--threads"];
        var (two, one) = InTurns(() => Today([.. flags, "2"]).Proved(), () => Today([.. flags, "1"]).Proved());
        return Ratio(two.Seconds, "one thread", one.Seconds, 1.7);
    });

    private void TimeLimit() => Row($"{LargeCity}, with a time limit of 1 s", 1.5, () =>
        bench.Tool(["solve", .. bench.City(20_000, 10_000), "--time-limit", "1"]));

    /// <summary>The release has no bound for several sites, and ends when its heuristic does.</summary>
    private void FiveDepots(string map, Func<string[]> input) =>
        Row($"{map}, five depots", "gap 1e-3, 2 × the release with no bound", () =>
        {
            string[] flags = [.. input(), "--facilities", "5", "--json"];
            var (ours, release) = InTurns(() => Today([.. flags, "--tolerance", "1e-3"]), () => Release(flags));
            var (measured, met) = Ratio(ours.Seconds, "the release", release.Seconds, 2);
            double gap = ours.Number("gap");
            return ($"{measured}; gap {gap:0.0e0}", met && gap <= 1e-3);
        });

    /// <summary>spopt takes minutes, and so runs once.</summary>
    private void Candidates() => Row("Five of 100 candidates, no barriers", "200 × spopt", () =>
    {
        string towns = bench.Shared("data/great-lakes/towns-planar.csv");
        string places = bench.Shared("data/great-lakes/largest-towns-planar.csv");
        var spopt = Command.Run(Python, bench.Shared("peers/spopt_median.py"), towns, "population", places, "5");
        var ours = bench.Proved(
            "--demand", towns, "--weight", "population", "--crs", "planar",
            "--candidates", places, "--facilities", "5");
        return Ratio(ours.Seconds, "spopt", spopt.Printed(@"in ([\d.]+) s"), 200);
    });

    private void Aurora() => Row("Aurora, 2,990 pairs", "5 × the release", () =>
    {
        string[] arguments =
        [
            "distances", "--crs", "planar", "--enclosure", bench.Shared("data/aurora/free-space.geojson"),
            "--pairs", bench.Shared("data/aurora/pairs.csv"), "--out", bench.Scratch("distances.csv"),
        ];
        var (ours, release) = InTurns(
            () => Command.Run(bench.Tools.Today, arguments),
            () => Command.Run(bench.Tools.Release, arguments));
        return Ratio(ours.Seconds, "the release", release.Seconds, 5);
    });

    private void MillionPoints() => Row("A million points, no barriers: seconds.solve", "15 × NumPy's solve", () =>
    {
        string[] flags = bench.City(0, 1_000_000);
        Command Solve()
        {
            Command run = Today([.. flags, "--json"]).Proved();
            return run with { Seconds = run.Number("seconds", "solve") };
        }

        Command Weiszfeld()
        {
            Command run = Peers.Weiszfeld(bench, flags);
            return run with { Seconds = run.Printed(@"solve ([\d.]+)") };
        }

        var (ours, numpy) = InTurns(Solve, Weiszfeld);
        return Ratio(ours.Seconds, "NumPy", numpy.Seconds, 15);
    });

    private string[] Homes(int count)
    {
        string homes = bench.Scratch($"homes-{count}.csv");
        if (!File.Exists(homes))
        {
            File.WriteAllText(homes, Command.Run(Python, bench.Shared("peers/make_homes.py"), $"{count}").Output);
        }

        string lakes = bench.Shared("data/great-lakes/lakes-planar.geojson");
        return ["--demand", homes, "--barriers", lakes, "--crs", "planar"];
    }
}
