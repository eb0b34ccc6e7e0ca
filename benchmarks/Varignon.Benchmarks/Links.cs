using static Varignon.Benchmarks.Bench;
using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>One site on real maps with their roads.</summary>
internal sealed class Links(Bench bench)
{
    public void Run()
    {
        foreach (string town in (string[])["Kotka", "Helsinki"])
        {
            foreach (string objective in (string[])["median", "center"])
            {
                Row($"{town} with its roads, {objective}", 3, () => InTown(town.ToLowerInvariant(), objective));
            }
        }

        Row("Great Lakes with railways at pace 0.25, median", "10 s, 1,000 MB", () =>
        {
            string[] railways = ["--roads", bench.Shared("data/great-lakes/railways.geojson"), "--road-pace", "0.25"];
            Command run = bench.Proved([.. bench.Lakes(planar: false), .. railways]);
            return ($"{Time(run.Seconds)}, {run.Megabytes:N0} MB", run is { Seconds: <= 10, Megabytes: <= 1000 });
        });
    }

    private Command InTown(string town, string objective) => bench.Proved(
        "--demand", bench.Shared($"data/buildings/{town}-addresses.csv"),
        "--weight", "area",
        "--barriers", bench.Shared($"data/buildings/{town}.geojson"),
        "--roads", bench.Shared($"data/buildings/{town}-roads.geojson"),
        "--road-pace", "pace",
        "--objective", objective);
}
