using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Varignon.Benchmarks;

using Bench bench = new();
var shortRun = Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance);
Dictionary<string, Action> parts = new()
{
    ["baselines"] = new Baselines(bench).Run,
    ["small"] = new SmallWork(bench).Run,
    ["features"] = new Features(bench).Run,
    ["planning"] = new Planning(bench).Run,
    ["links"] = new Links(bench).Run,
    ["hard"] = new HardInputs(bench).Run,
    ["kernels"] = () => BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(shortRun)),
};
if (args.FirstOrDefault(name => !parts.ContainsKey(name)) is { } unknown)
{
    string known = string.Join(", ", parts.Keys);
    Console.Error.WriteLine($"There is no part \"{unknown}\". Name some of {known}, or none for all.");
    return 2;
}

foreach (string name in args.Length > 0 ? args : [.. parts.Keys])
{
    Console.WriteLine(name == "kernels" ? "" : $"\n## {name}\n\n| Work | Measured | Target | Met |\n|---|---|---|---|");
    parts[name]();
}

return 0;
