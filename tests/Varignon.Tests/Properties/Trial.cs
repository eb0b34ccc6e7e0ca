using Varignon.Tests.Twin;

namespace Varignon.Tests.Properties;

/// <summary>A problem that has been solved with little work, and what may be asked of its answer.</summary>
internal sealed class Trial
{
    /// <summary>
    /// Allocation measures work whatever the machine's load. This is about a third of a second of search.
    /// </summary>
    private const long MostBytes = 150_000_000;

    /// <summary>
    /// Two proved values are each within 1e-8 of the optimum, and so within twice that of each other.
    /// </summary>
    private const double TwoGaps = 2e-8;

    /// <summary>
    /// How far rounding may move a place, relative to its coordinates: the engine's snapping distance.
    /// </summary>
    private const double Rounding = 1.0 / (1L << 46);

    /// <summary>The search ignores 16 roundings, and the bound gives up as many again. Noise counts 4.</summary>
    private const int NoisesInGap = 8;

    private Trial(Problem problem, Solution solution) => (Problem, Solution) = (problem, solution);

    public Problem Problem { get; }

    public Solution Solution { get; }

    /// <summary>Whether a point was moved or dropped. Where it goes may depend on ties, and on the limits.</summary>
    public bool IsStranded => Strands(Solution.Warnings);

    public bool IsApproximate => MixedDraw.IsApproximate(Problem);

    public IEnumerable<Metric> Metrics => Problem.Demand.Select(d => d.Metric ?? Problem.Metric);

    /// <summary>What rounding the coordinates of the demand and the sites may do to the value.</summary>
    public double Noise
    {
        get
        {
            var places = Problem.Demand.Select(d => d.At).Concat(Solution.Sites.Select(site => site.At));
            double size = Math.Max(places.Max(at => ((Vec)at).Length), 1);
            double step = Metrics.Max(Check.DearestStep);
            return 4 * Rounding * size * step * Problem.Demand.Sum(d => Math.Abs(d.Weight));
        }
    }

    public static bool Strands(IEnumerable<string> warnings) =>
        warnings.Any(text => text.Contains("cut off", StringComparison.Ordinal));

    public static bool Forbids(IEnumerable<string> warnings) =>
        warnings.Any(text => text.Contains("not allowed", StringComparison.Ordinal)
            || text.Contains("cut off from the demand", StringComparison.Ordinal));

    /// <summary>Solves a problem, and has its sites confirmed by evaluating them.</summary>
    public static Trial Of(Problem problem)
    {
        Trial? trial = null;
        StepException.Guard("evaluate", problem, () =>
        {
            using CancellationTokenSource stop = new();
            var options = Check.Options with { Progress = new WorkMeter(stop) };
            trial = new(problem, Solver.Solve(problem, options, stop.Token));
            trial.Confirm();
        });
        return trial!;
    }

    /// <summary>
    /// A gap may remain only if it is the rounding of the largest coordinates, as of a distant point.
    /// </summary>
    public void MustBeProved(string kind = "unproved") => StepException.Guard(kind, Problem, () => Assert.True(
        Solution.Status != Status.Feasible
            || (Solution.Stopped == StopReason.Precision && Solution.Value - Solution.Bound <= NoisesInGap * Noise),
        $"It ends at {Solution.Value} with the bound {Solution.Bound}. {string.Join(' ', Solution.Warnings)}"));

    /// <summary>No site that costs this much may lie under the bound, or exist if the problem is infeasible.</summary>
    public void MustNotExclude(double value, string what, double noise = 0)
    {
        Campaign.Reach();
        Assert.True(Solution.Status != Status.Infeasible, $"It is said to be infeasible, but {what} costs {value}.");
        Assert.False(
            Solution.Bound > value + Slack(value) + noise,
            $"The bound is {Solution.Bound}, but {what} costs {value}.");
    }

    /// <summary>
    /// Both trials are of one problem, but for the scale of this one. Each bound holds for the other.
    /// </summary>
    public void MustAgree(Trial original, double scale = 1)
    {
        string text = ProblemText.Of(original.Problem);
        if (original.Solution.Value is { } value)
        {
            MustNotExclude(value * scale, $"the site of {text}", original.Noise * scale);
        }

        if (Solution.Value is { } own)
        {
            original.MustNotExclude(own / scale, $"for {text}, this problem's site", Noise / scale);
        }

        Assert.Equal(original.Solution.Status == Status.Unbounded, Solution.Status == Status.Unbounded);
    }

    private double Slack(double value) => (TwoGaps * Math.Abs(value)) + Noise;

    private void Confirm()
    {
        if (Solution.Value is not { } value)
        {
            return;
        }

        Position[] sites = [.. Solution.Sites.Select(site => site.At)];
        string where = string.Join(' ', sites.Select(at => (Vec)at));
        Evaluation? again = null;
        var fault = Record.Exception(() => again = Solver.Evaluate(Problem, sites, null, Check.Options));
        Assert.True(again is not null, $"{where} is refused: {fault}");
        Assert.False(Forbids(again.Warnings), $"{where} is said not to be allowed.");
        Assert.True(Math.Abs(value - again.Value!.Value) <= Slack(value), $"{where} costs {again.Value}, not {value}.");
    }

    /// <summary>Stops a search that runs on this thread when it has done too much work.</summary>
    private sealed class WorkMeter(CancellationTokenSource stop) : IProgress<SolveProgress>
    {
        private readonly long start = GC.GetAllocatedBytesForCurrentThread();

        public void Report(SolveProgress value)
        {
            if (GC.GetAllocatedBytesForCurrentThread() - start > MostBytes)
            {
                stop.Cancel();
            }
        }
    }
}
