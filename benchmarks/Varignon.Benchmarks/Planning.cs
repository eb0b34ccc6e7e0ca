using static Varignon.Benchmarks.Bench;
using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>Several sites with their proofs: medians, candidates, coverage and capacities.</summary>
internal sealed class Planning(Bench bench)
{
    public void Run()
    {
        string[] Lakes(params string[] more) => [.. bench.Lakes(planar: false), .. more];
        string[] Points(string name, string count) =>
            ["--demand", bench.Shared($"data/tsplib/{name}.csv"), "--crs", "planar", "--facilities", count];
        string Towns(string name) => bench.Shared($"data/great-lakes/{name}-planar.csv");

        ToGap("p654, 10 sites", 3, 1e-4, () => Points("p654", "10"));
        ToGap("u1060, 50 sites", 20, 1e-4, () => Points("u1060", "50"));
        ToGap("pr439, the center of 20 sites", 20, 1e-4, () => [.. Points("pr439", "20"), "--objective", "center"]);
        ToGap("Great Lakes, five of the 100 largest towns", 2, 1e-4, () =>
            [.. bench.Lakes(planar: true), "--candidates", Towns("largest-towns"), "--facilities", "5"]);
        ToGap("Great Lakes, twenty of all towns", 15, 1e-3, () =>
            [.. bench.Lakes(planar: true), "--candidates", Towns("towns"), "--facilities", "20"]);
        ToGap("Great Lakes, five depots of at most 11,000,000 people", 30, 0.02, () =>
            Lakes("--facilities", "5", "--capacity", "11000000"));
        Row("Great Lakes, ten sites that cover most within 50 km", "20 s, 1% of the covered weight", () =>
        {
            Command run = Solve(Lakes("--objective", "cover", "--range", "50km", "--facilities", "10"));
            double missed = run.Number("value"), share = run.Number("covered");
            double gap = (missed - run.Number("bound")) / (missed * share / (1 - share));
            return ($"{Time(run.Seconds)}, {100 * gap:0.###}% of the covered weight", run.Seconds <= 20 && gap <= 0.01);
        });
        Row("Great Lakes, the fewest sites for 95% within 75 km", "30 s, a gap of one site", () =>
        {
            Command run = Solve(Lakes("--objective", "fewest", "--range", "75km", "--share", "95%"));
            (double count, double bound) = (run.Number("value"), run.Number("bound"));
            return ($"{Time(run.Seconds)}, {count} sites, at least {bound}", run.Seconds <= 30 && count - bound <= 1);
        });
    }

    /// <summary>A row that is solved to the default tolerance, and must reach a gap in time.</summary>
    private void ToGap(string work, double limit, double wanted, Func<string[]> flags) =>
        Row(work, $"{Time(limit)}, gap {wanted:0e0}", () =>
        {
            Command run = Solve(flags());
            double gap = run.Number("gap");
            return ($"{Time(run.Seconds)}, gap {gap:0.0e0}", run.Seconds <= limit && gap <= wanted);
        });

    private Command Solve(string[] flags) => bench.Tool(["solve", .. flags, "--json"]);
}
