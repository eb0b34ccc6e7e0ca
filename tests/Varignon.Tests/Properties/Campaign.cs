using System.Collections.Concurrent;
using System.Globalization;

namespace Varignon.Tests.Properties;

/// <summary>Runs a property on seeded problems, and fails if it does not hold or if too few seeds test it.</summary>
/// <remarks>
/// VARIGNON_SEEDS multiplies the number of seeds. VARIGNON_SEED runs one seed, or a range such as 1..100000.
/// VARIGNON_THREADS is the number of seeds that run at once. VARIGNON_FAILURES names a folder that gets
/// each failing problem as a problem file, its fault beside it, and a count of the seeds that have run.
/// </remarks>
internal static class Campaign
{
    /// <summary>The share of seeds that must reach an assertion. Others may be infeasible, or lack the case.</summary>
    private const double LeastShare = 0.5;

    private const int SeedsPerCount = 500;

    [ThreadStatic]
    private static bool reached;

    /// <summary>Notes that the running seed has come to an assertion of what its property is about.</summary>
    public static void Reach() => reached = true;

    public static void Run(Recipe recipe, int seeds, Action<Problem, Random> property) =>
        RunAll(recipe.Draw, seeds, property);

    public static void RunMixed(int seeds, Action<Problem, Random> property) => RunAll(MixedDraw.Draw, seeds, property);

    /// <summary>Fails with the number of failing seeds and the smallest few of their problems.</summary>
    private static void RunAll(Func<int, Problem> draw, int seeds, Action<Problem, Random> property)
    {
        int[] all = Seeds(seeds);
        ConcurrentBag<Failure> failures = [];
        int done = 0, tested = 0;
        ParallelOptions options = new()
        {
            MaxDegreeOfParallelism = (int)Number(Setting("VARIGNON_THREADS"), Environment.ProcessorCount),
        };
        Parallel.ForEach(all, options, seed =>
        {
            var problem = draw(seed);
            reached = false;
            if (Record.Exception(() => property(problem, new Random(seed + 1_000_003))) is { } fault)
            {
                var failure = Failure.Of(seed, problem, fault);
                failures.Add(failure);
                Save($"{failure.Kind}-{seed}.json", failure.Problem);
                Save($"{failure.Kind}-{seed}.txt", failure.Fault);
            }

            Interlocked.Add(ref tested, reached ? 1 : 0);
            int count = Interlocked.Increment(ref done);
            if (count % SeedsPerCount == 0 || count == all.Length)
            {
                Save("count.txt", $"{count} seeds run, {tested} reached an assertion, {failures.Count} failed");
            }
        });

        var smallest = failures.OrderBy(f => f.Problem.Length).ThenBy(f => f.Seed).Take(3);
        string list = string.Join(' ', failures.Select(f => f.Seed).Order().Take(30));
        string details = string.Concat(smallest.Select(f => $"\n\nSeed {f.Seed}: {f.Fault}\n{f.Problem}"));
        Assert.True(failures.IsEmpty, $"{failures.Count} of {all.Length} seeds fail: {list}{details}");
        Assert.True(tested >= LeastShare * all.Length, $"Only {tested} of {all.Length} seeds reach an assertion.");
    }

    private static int[] Seeds(int usual)
    {
        string[]? ends = Setting("VARIGNON_SEED")?.Split("..");
        int first = (int)Number(ends?[0], 1);
        int last = (int)Number(ends?[^1], Math.Ceiling(usual * Number(Setting("VARIGNON_SEEDS"), 1)));
        return [.. Enumerable.Range(first, last - first + 1)];
    }

    private static string? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { Length: > 0 } text ? text : null;

    private static double Number(string? text, double otherwise) =>
        text is null ? otherwise : double.Parse(text, CultureInfo.InvariantCulture);

    private static void Save(string name, string text)
    {
        if (Setting("VARIGNON_FAILURES") is { } folder)
        {
            string path = Path.Combine(Directory.CreateDirectory(folder).FullName, name);
            string temporary = $"{path}.{Environment.CurrentManagedThreadId}.tmp";
            File.WriteAllText(temporary, text + "\n");
            File.Move(temporary, path, overwrite: true);
        }
    }

    private sealed record Failure(int Seed, string Kind, string Problem, string Fault)
    {
        public static Failure Of(int seed, Problem drawn, Exception fault) => fault is StepException step
            ? new(seed, step.Kind, ProblemText.Of(step.Problem), Describe(step.InnerException!))
            : new(seed, "seed", ProblemText.Of(drawn), Describe(fault));

        private static string Describe(Exception fault) =>
            fault is Xunit.Sdk.XunitException ? fault.Message : string.Join('\n', fault.ToString().Split('\n').Take(6));
    }
}
