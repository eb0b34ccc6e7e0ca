using System.CommandLine;
using System.CommandLine.Help;
using System.Reflection;

namespace Varignon.Cli;

/// <summary>--help, with examples, and --version.</summary>
internal static class Help
{
    private const string Overview = """
          varignon solve --demand towns.csv --weight population --barriers lakes.geojson --out site.geojson
          varignon evaluate problem.json --at=3,-4
          varignon contours problem.json --levels 1%,5% --out levels.geojson
          varignon distances --barriers lakes.geojson --pairs pairs.csv
          varignon matrix --barriers lakes.geojson --from towns.csv --out matrix.csv
          varignon serve
          varignon solve --help
        """;

    public static void AddTo(Command root)
    {
        root.Add(new HelpOption());
        root.Add(new VersionOption());
    }

    public static bool IsAskedFor(ParseResult parsed) =>
        parsed.Action is HelpAction || parsed.RootCommandResult.GetResult("--version") is not null;

    public static int Show(ParseResult parsed, Terminal terminal)
    {
        if (parsed.Action is not HelpAction)
        {
            var version = typeof(Help).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!;
            terminal.Print(version.InformationalVersion + "\n");
            return Exit.Found;
        }

        using var text = new StringWriter();
        parsed.Invoke(new() { Output = text });
        terminal.Print($"""
            {text.ToString().TrimEnd()}

            Examples:
            {(parsed.CommandResult.Command as Verb)?.Examples ?? Overview}

            Exit status: 0 done, 2 bad input, 3 infeasible or unbounded, 1 a fault in Varignon.

            """);
        return Exit.Found;
    }
}
