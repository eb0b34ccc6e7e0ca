using System.CommandLine;
using Varignon.IO;

namespace Varignon.Cli;

/// <summary>What the process tells its caller.</summary>
internal static class Exit
{
    public const int Found = 0, Fault = 1, BadInput = 2, NoSite = 3;
}

internal static class Program
{
    public static int Run(string[] arguments, Terminal terminal)
    {
        try
        {
            // A small solve spends most of its time starting, so it builds no other command's flags.
            Verb[] verbs = arguments is ["solve", ..] ? [new SolveCommand()] : AllVerbs();
            var root = new Command(
                "varignon", "Finds the best site in the plane when travel has to go around barriers, and proves it.");
            Help.AddTo(root);
            foreach (var verb in verbs)
            {
                root.Add(verb);
            }

            var plainWords = new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false };
            var parsed = root.Parse(arguments.Length == 0 ? ["--help"] : arguments, plainWords);
            if (Help.IsAskedFor(parsed))
            {
                return Help.Show(parsed, terminal);
            }

            string[] names = Array.ConvertAll(verbs, verb => verb.Name);
            return parsed.CommandResult.Command is Verb chosen
                ? chosen.Run(parsed, terminal)
                : throw new InputException(
                    $"{Wording.Quote(arguments[0])} is no command. {Wording.Suggest(arguments[0], names)}");
        }
        catch (InputException fault)
        {
            terminal.Say("error: " + fault.Message);
            return Exit.BadInput;
        }
        catch (OutOfMemoryException)
        {
            terminal.Say("error: There is not enough memory for this problem. Simplify the barriers, "
                + "or merge demand points that lie close together.");
            return Exit.Fault;
        }
        catch (Exception fault) when (Environment.GetEnvironmentVariable("VARIGNON_DEBUG") is null)
        {
            terminal.Say($"error: A fault in Varignon, not in your input: {fault.GetBaseException().Message} "
                + "Please report it with the input; VARIGNON_DEBUG=1 shows where it arose.");
            return Exit.Fault;
        }
    }

    private static int Main(string[] arguments)
    {
        bool setsThreads = arguments.Any(argument => argument.StartsWith("--threads", StringComparison.Ordinal));
        if (arguments is ["solve", ..] && Environment.ProcessorCount > 1 && !setsThreads)
        {
            new Thread(WarmUp) { IsBackground = true }.Start();
        }

        return Run(arguments, Terminal.OfProcess());
    }

    private static Verb[] AllVerbs() =>
    [
        new SolveCommand(),
        new EvaluateCommand(),
        new ContoursCommand(),
        new DistancesCommand(),
        new MatrixCommand(),
        new ServeCommand(),
    ];

    /// <summary>Has the runtime load the engine on a spare core while the flags and files are read.</summary>
    private static void WarmUp() =>
        Solver.Solve(
            new([new(-3, 0), new(3, 1), new(2, -2)])
            {
                Barriers = [new Outline(new NetTopologySuite.Geometries.LineString([new(0, -3), new(0, 4)]))],
            },
            new() { Threads = 1 });
}
