using System.Text.Json;
using static Varignon.Benchmarks.Bench;
using static Varignon.Benchmarks.Table;

namespace Varignon.Benchmarks;

/// <summary>One large instance of each kind of question.</summary>
internal sealed class Features(Bench bench)
{
    public void Run()
    {
        OnGreatLakes();
        Row("Great Lakes in degrees, a matrix of 1,000 by 1,000 towns", 1.5, LakesMatrix);
        Row("Great Lakes, one site on a prepared map, library", "a twentieth of unprepared", PreparedEvaluation);
        Row("Baltic ports among the land of the whole world, median", 3, () => bench.Proved(
            "--demand", bench.Shared("data/world/baltic-ports.geojson"),
            "--barriers", bench.Shared("data/world/land.geojson")));
        Row("l1, mixed signs, a million points, library", 1, () => Generated.MixedSigns(1_000_000));
        var forbidden = Shape.Parse("POLYGON ((300 350, 700 300, 650 700, 500 600, 350 720, 300 350))");
        Row("l1, mixed signs, 10,000 points and a forbidden polygon, library", 2, () =>
            Generated.MixedSigns(10_000) with { Forbidden = [forbidden] });
        Row("Ten bridges, 1,000 points, two criteria, library", 5, Generated.River);
        Row("100 departments, 200 points, four rotations, l1, library", 10, Generated.Floor);
    }

    private void OnGreatLakes()
    {
        string[] Lakes() => bench.Lakes(planar: false);
        string site = bench.Scratch("site.geojson"), report = bench.Scratch("report.html");
        Row("Great Lakes in degrees, median, with a map", 2, () => bench.Proved([.. Lakes(), "--out", site]));
        Row("Great Lakes in degrees, center, with a map", 2, () =>
            bench.Proved([.. Lakes(), "--objective", "center", "--out", site]));
        Row("Great Lakes, contours at 1% and 5%", 10, () =>
            bench.Tool(["contours", .. Lakes(), "--levels", "1%,5%", "--out", bench.Scratch("levels.geojson")]));
        Row("Great Lakes, report", "10 s, 5 MB", () =>
        {
            double seconds = bench.Proved([.. Lakes(), "--out", report]).Seconds;
            double megabytes = new FileInfo(report).Length / 1e6;
            return ($"{Time(seconds)}, {megabytes:F1} MB", seconds <= 10 && megabytes <= 5);
        });
        string[] criteria = ["--criterion", "population", "--criterion", "center:1"];
        Row("Great Lakes, median against center, to 1e-3", 30, () =>
            bench.Proved([.. Lakes()[..4], .. criteria, "--tolerance", "1e-3"]));
    }

    private Command LakesMatrix()
    {
        string[] flags = bench.Lakes(planar: false);
        string towns = bench.Scratch("towns.csv");
        File.WriteAllLines(towns, File.ReadLines(flags[1]).Take(1 + 1000));
        return bench.Tool("matrix", "--from", towns, "--barriers", flags[3], "--out", bench.Scratch("matrix.csv"));
    }

    private (string Measured, bool Met) PreparedEvaluation()
    {
        string[] flags = bench.Lakes(planar: true);
        var file = new
        {
            crs = "planar",
            demand = new { file = flags[1], weight = "population" },
            barriers = new[] { new { file = flags[3] } },
        };
        File.WriteAllText(bench.Scratch("lakes.json"), JsonSerializer.Serialize(file));
        Problem problem = IO.ProblemFile.Read(bench.Scratch("lakes.json")).Problem;
        PreparedMap map = new(problem);
        Position[] site = [map.Solve(problem).Sites[0].At];
        double unprepared = Seconds(() => Solver.Evaluate(problem, site));
        double prepared = Seconds(() => map.Evaluate(problem, site));
        return ($"{Time(prepared)} against {Time(unprepared)}", 20 * prepared <= unprepared);
    }
}
