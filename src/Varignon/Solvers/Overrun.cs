using static System.FormattableString;

namespace Varignon.Solvers;

/// <summary>Says what kept a search from ending at its time limit.</summary>
internal static class Overrun
{
    /// <summary>A search that ends so soon after its limit is on time.</summary>
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(0.5);

    /// <summary>Null unless preparation is to blame. A limit of 0 asks for the first site, however late.</summary>
    public static Notice? Of(Solution solution, TimeSpan? limit)
    {
        TimeSpan total = solution.PrepareTime + solution.SolveTime;
        if (limit is not { Ticks: > 0 } given || total - Grace <= given || solution.PrepareTime <= given / 2)
        {
            return null;
        }

        return new(
            NoticeCodes.TimeLimitPassed,
            Invariant($"The search ended after {total.TotalSeconds:0.0} s, past its limit of {given.TotalSeconds} s. ")
                + Invariant($"Preparing the map took {solution.PrepareTime.TotalSeconds:0.0} s. That cannot be cut ")
                + "short, and nor can pricing a first site. Fewer barriers and demand points are prepared sooner.");
    }
}
