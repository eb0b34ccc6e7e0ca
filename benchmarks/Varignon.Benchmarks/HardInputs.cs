using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>Inputs on which bounds tend to be weak.</summary>
internal sealed class HardInputs(Bench bench)
{
    private const double Limit = 10;

    public void Run()
    {
        static Problem AmongBlocks(params IEnumerable<Demand> demand) =>
            new(demand) { Barriers = Generated.Blocks(50, 20, 12) };

        static Problem TwoPoints() => AmongBlocks(new(-5, -3), new(1004, 1007));

        Row("Flat optimum: two points among 2,500 blocks, library", Limit, TwoPoints);
        Row("Flat optimum: the same under l1, library", Limit, () => TwoPoints() with { Metric = Metric.L1 });
        Row("Flat optimum: 1,000 points on a line, library", Limit, () =>
            AmongBlocks(Enumerable.Range(0, 1000).Select(k => new Demand(k, -2))));
        Row("A maze of 60 × 60 cells, 1,000 points, library", Limit, () => Generated.Maze(60));
        Row("Long sight lines: 900 small posts, 1,000 points, library", Limit, () =>
            new Problem(Generated.Scattered(1000)) { Barriers = Generated.Blocks(30, 33, 1) });
        Row("Inside New York's shoreline of 75,000 vertices, 1,000 points", Limit, () =>
        {
            // Feet, in the shoreline's own system: a square over Brooklyn and Queens.
            var rows = Generated.Scattered(1000).Select(p => $"{985_000 + (50 * p.At.X)},{160_000 + (50 * p.At.Y)}");
            string stops = bench.Scratch("stops.csv"), shoreline = bench.Shared("data/files/nybb.shp");
            File.WriteAllLines(stops, rows.Prepend("x,y"));
            return bench.Proved("--demand", stops, "--crs", "EPSG:2263", "--enclosure", shoreline);
        });
    }
}
