using System.Collections.Concurrent;
using System.Globalization;

namespace Varignon.Tests.Properties;

/// <summary>Runs a property on seeded problems. VARIGNON_SEEDS multiplies the number of seeds; VARIGNON_SEED runs that seed alone.</summary>
internal static class Campaign
{
    /// <summary>Fails with the number of failing seeds and the smallest few of their problems.</summary>
    public static void Run(Recipe recipe, int seeds, Action<Problem, Random> property)
    {
        int[] all = Setting("VARIGNON_SEED") is { } only ? [(int)only] : [.. Enumerable.Range(1, (int)Math.Ceiling(seeds * (Setting("VARIGNON_SEEDS") ?? 1)))];
        var failures = new ConcurrentBag<(int Seed, string Problem, Exception Fault)>();
        Parallel.ForEach(all, new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, seed =>
        {
            var problem = recipe.Draw(seed);
            if (Record.Exception(() => property(problem, new Random(seed + 1_000_003))) is { } fault)
            {
                failures.Add((seed, ProblemText.Of(problem), fault));
            }
        });
        var smallest = failures.OrderBy(f => f.Problem.Length).ThenBy(f => f.Seed).Take(3).Select(f => $"\n\nSeed {f.Seed}: {Describe(f.Fault)}\n{f.Problem}");
        Assert.True(failures.IsEmpty, $"{failures.Count} of {all.Length} seeds fail: {string.Join(' ', failures.Select(f => f.Seed).Order().Take(30))}{string.Concat(smallest)}");
    }

    private static double? Setting(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? double.Parse(text, CultureInfo.InvariantCulture) : null;

    private static string Describe(Exception fault) => fault is Xunit.Sdk.XunitException ? fault.Message : string.Join('\n', fault.ToString().Split('\n').Take(6));
}
