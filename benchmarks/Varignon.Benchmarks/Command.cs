using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace Varignon.Benchmarks;

/// <summary>One run of a program.</summary>
/// <param name="Seconds">From its start to its end.</param>
/// <param name="Megabytes">Its peak resident memory, as last seen.</param>
/// <param name="Output">What it printed on both streams.</param>
internal sealed record Command(double Seconds, double Megabytes, string Output)
{
    /// <exception cref="InvalidOperationException">The program is missing, or failed.</exception>
    public static Command Run(string program, params string[] arguments)
    {
        long started = Stopwatch.GetTimestamp(), peak = 0;
        using Process process = Start(program, arguments);
        Task<string> output = process.StandardOutput.ReadToEndAsync(), errors = process.StandardError.ReadToEndAsync();
        while (!process.WaitForExit(20))
        {
            peak = Math.Max(peak, Peak(process));
        }

        Command run = new(Stopwatch.GetElapsedTime(started).TotalSeconds, peak / 1e6, output.Result + errors.Result);
        if (process.ExitCode != 0)
        {
            string lastLine = run.Output.Trim().Split('\n')[^1];
            throw new InvalidOperationException($"{Path.GetFileName(program)} failed: {lastLine}");
        }

        return run;
    }

    /// <summary>This run of <c>varignon solve</c>, if its summary or its document says that it is optimal.</summary>
    public Command Proved() => Regex.IsMatch(Output, "optimal:|\"status\": \"optimal\"")
        ? this
        : throw new InvalidOperationException("the status is not optimal");

    /// <summary>The number that the pattern's first group finds in the output.</summary>
    public double Printed(string pattern) => Regex.Match(Output, pattern) is { Success: true } match
        ? double.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
        : throw new InvalidOperationException($"nothing like {pattern} was printed");

    /// <summary>A number in the result document, by the names that lead to it.</summary>
    public double Number(params string[] path)
    {
        // Warnings follow the document.
        Utf8JsonReader reader = new(Encoding.UTF8.GetBytes(Output));
        var element = JsonElement.ParseValue(ref reader);
        foreach (string name in path)
        {
            if (!element.TryGetProperty(name, out element) || element.ValueKind == JsonValueKind.Null)
            {
                throw new InvalidOperationException($"the result has no {name}");
            }
        }

        return element.GetDouble();
    }

    private static Process Start(string program, string[] arguments)
    {
        try
        {
            return Process.Start(new ProcessStartInfo(program, arguments)
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
            })!;
        }
        catch (Win32Exception fault)
        {
            throw new InvalidOperationException($"{program} is not installed", fault);
        }
    }

    private static long Peak(Process process)
    {
        try
        {
            process.Refresh();
            return process.PeakWorkingSet64;
        }
        catch (Exception fault) when (fault is InvalidOperationException or Win32Exception)
        {
            // It has just ended.
            return 0;
        }
    }
}
