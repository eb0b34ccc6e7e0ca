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
    ["scale"] = new Scale(bench).Run,
    ["small"] = new SmallWork(bench).Run,
    ["features"] = new Features(bench).Run,
    ["planning"] = new Planning(bench).Run,
    ["links"] = new Links(bench).Run,
    ["hard"] = new HardInputs(bench).Run,
    ["kernels"] = () => BenchmarkRunner.Run<Kernels>(DefaultConfig.Instance.AddJob(shortRun)),
};
string[] named = [.. args.Where(parts.ContainsKey)], words = [.. args.Except(named)];
string usage = $"Name some of {string.Join(", ", parts.Keys)}, or none for all. One further word chooses rows.";
if (words.Length > 1)
{
    Console.Error.WriteLine($"There is no part \"{words[0]}\" or \"{words[1]}\". {usage}");
    return 2;
}

// The kernels have no rows for a word to choose.
string[] all = [.. parts.Keys.Where(name => words.Length == 0 || name != "kernels")];
Table.Word = words.FirstOrDefault("");
foreach (string name in named.Length > 0 ? named : all)
{
    Table.Start(name);
    parts[name]();
}

if (words.Length > 0 && Table.Count == 0)
{
    Console.Error.WriteLine($"There is no part or row \"{words[0]}\". {usage}");
    return 2;
}

Table.ListShortfalls();
return 0;
