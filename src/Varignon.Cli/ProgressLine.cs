using System.Diagnostics;
using Varignon.IO;
using Varignon.IO.Outputs;

namespace Varignon.Cli;

/// <summary>Shows a search's value, bound and gap on one line, a few times a second.</summary>
internal sealed class ProgressLine(Terminal terminal) : IProgress<SolveProgress>
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double due;

    public void Report(SolveProgress value)
    {
        lock (clock)
        {
            double seconds = clock.Elapsed.TotalSeconds;
            if (seconds >= due)
            {
                due = seconds + 0.1;
                string figures = $"value {Show(value.Value, 9)}  bound {Show(value.Bound, 9)}";
                terminal.Status(Invariant($"{seconds:F1} s  {figures}  gap {Phrases.Gap(value.Gap)}"));
            }
        }

        static string Show(double? number, int digits) =>
            number is { } known && double.IsFinite(known) ? Wording.Digits(known, digits) : "-";
    }
}
