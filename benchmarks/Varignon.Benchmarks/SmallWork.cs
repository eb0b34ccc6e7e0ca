using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>Work on which start-up and fixed costs count.</summary>
internal sealed class SmallWork(Bench bench)
{
    public void Run()
    {
        Row("One circle, 60 points, library", 0.005, () => Generated.RoundCircle(60));
        Row("One circle, 100,000 points, library", 1, () => Generated.RoundCircle(100_000));
        Row("Iron Harvest, 2,000 pairs", 1, () => bench.Tool(
            "distances",
            "--enclosure", bench.Shared("data/iron-harvest/free-space.geojson"),
            "--crs", "planar",
            "--pairs", bench.Shared("data/iron-harvest/pairs.csv")));
        Row("Ten points and a wall", 0.15, () =>
        {
            var wall = Shape.Parse("LINESTRING (500 100, 450 900)");
            return bench.Proved(bench.Save("ten.json", new(Generated.Scattered(10)) { Barriers = [wall] }));
        });
    }
}
