using static Varignon.Benchmarks.Bench;

namespace Varignon.Benchmarks;

/// <summary>Runs the baselines in ../shared/peers on the files that the tool's flags name.</summary>
internal static class Peers
{
    /// <summary>The textbook visibility graph and its distances. Its time is the one that it prints.</summary>
    public static Command DistanceTable(Bench bench, string[] flags)
    {
        var run = Command.Run(Python, bench.Shared("peers/reference.py"), "table", flags[3], flags[1]);
        return run with { Seconds = run.Printed(@"in ([\d.]+) s") };
    }

    /// <summary>Weiszfeld's iteration in NumPy. Its time is what it prints for reading and solving.</summary>
    public static Command Weiszfeld(Bench bench, string[] flags)
    {
        var run = Command.Run(Python, bench.Shared("peers/numpy_median.py"), flags[1]);
        return run with { Seconds = run.Printed(@"read ([\d.]+)") + run.Printed(@"solve ([\d.]+)") };
    }
}
