using System.CommandLine;

namespace Varignon.Cli;

/// <summary>varignon solve.</summary>
internal sealed class SolveCommand : Verb
{
    private readonly Option localOptima = Flag.Switch("--local-optima", "List every local optimum. Needs a polyhedral metric and straight barriers.");

    public SolveCommand()
        : base("solve", "Find the best site, and prove it.") => AddRange([.. Flags.All, localOptima]);

    public override string Examples => """
          varignon solve problem.json
          varignon solve --demand towns.csv --weight population --barriers lakes.geojson --out site.geojson
          varignon solve problem.json --objective center --time-limit 10 --json
          varignon solve --demand machines.csv --barriers walls.geojson --crs planar --metric l1
        """;

    protected override int Run(Arguments arguments, Terminal terminal)
    {
        var options = Flags.Options(arguments) with { LocalOptima = arguments.Has(localOptima), Progress = terminal.Interactive ? new ProgressLine(terminal) : null };
        var scenario = Load(arguments, terminal);

        // Not disposed of: the signal may still be on its way when the search ends.
        var interrupted = new CancellationTokenSource();
        Solution solution;
        using (terminal.OnInterrupt(interrupted.Cancel))
        {
            solution = Solver.Solve(scenario.Problem, options, interrupted.Token);
        }

        terminal.Status("");
        Deliver(new(scenario, solution), arguments, terminal);
        return solution.Status is Status.Infeasible or Status.Unbounded ? Exit.NoSite : Exit.Found;
    }
}
