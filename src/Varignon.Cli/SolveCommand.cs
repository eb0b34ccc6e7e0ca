using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Outputs;

namespace Varignon.Cli;

/// <summary>varignon solve.</summary>
internal sealed class SolveCommand : Verb
{
    private readonly Option localOptima = Flag.Switch("--local-optima", "List every local optimum. Needs a polyhedral metric and straight barriers.");
    private readonly Option by = Flag.One("--by", "column", "Solve one problem for each value in this column of the demand.");

    public SolveCommand()
        : base("solve", "Find the best site, and prove it.") => AddRange([.. Flags.All, localOptima, by]);

    public override string Examples => """
          varignon solve problem.json
          varignon solve --demand towns.csv --weight population --barriers lakes.geojson --out site.geojson
          varignon solve problem.json --objective center --time-limit 10 --json
          varignon solve --demand machines.csv --barriers walls.geojson --crs planar --metric l1 --local-optima
          varignon solve --demand towns.csv --criterion population --criterion center:1 --out tradeoffs.csv
          varignon solve floor.json --size 8x4 --door 7,0 --rotations 0,90,180,270 --out layout.svg
          varignon solve --demand towns.csv --facilities 2 --existing depots.csv --out report.html
          varignon solve problem.json --facilities 1..8 --out curve.svg
          varignon solve --demand towns.csv --by county --out sites.gpkg
        """;

    protected override int Run(Arguments arguments, Terminal terminal)
    {
        var options = Flags.Options(arguments) with { LocalOptima = arguments.Has(localOptima) };
        if (arguments.Counts(Flags.Facilities) is (var fewest, { } most))
        {
            return SolveRange(fewest, most, options, arguments, terminal);
        }

        if (arguments.Has(by))
        {
            return SolveGroups(options, arguments, terminal);
        }

        var scenario = Load(arguments, terminal);
        var solution = Search(options, terminal, (watched, stop) => Solver.Solve(scenario.Problem, watched, stop));
        Deliver(new Answer(scenario, solution), arguments, terminal);
        return solution.Sites.Count > 0 ? Exit.Found : Exit.NoSite;
    }

    private int SolveRange(int fewest, int most, SolveOptions options, Arguments arguments, Terminal terminal)
    {
        var draft = Flags.Draft(arguments);
        if ((arguments.Has(by) ? by.Name : draft.Criteria.Count > 0 ? "criteria" : null) is { } other)
        {
            throw new InputException($"A range of facilities cannot be combined with {other}. Leave one of the two out.");
        }

        var scenario = Load(draft, arguments, terminal);
        var solutions = Search(options, terminal, (watched, stop) => Solver.SolveRange(scenario.Problem, fewest, most, watched, stop));
        Deliver(new RangeAnswer(scenario, fewest, solutions), arguments, terminal);
        return solutions.All(solution => solution.Sites.Count > 0) ? Exit.Found : Exit.NoSite;
    }

    private int SolveGroups(SolveOptions options, Arguments arguments, Terminal terminal)
    {
        RefusePictures(arguments, "a picture cannot be combined with --by. Save the groups as .geojson or .gpkg, or solve one group alone.");
        var draft = Flags.Draft(arguments);
        draft.GroupColumn = arguments.Text(by);
        var scenario = Load(draft, arguments, terminal);
        var groups = Search(options, terminal, (watched, stop) => Solver.SolveGroups(scenario.Problem, scenario.GroupKeys!, watched, stop));
        Deliver(new GroupAnswer(scenario, groups), arguments, terminal);
        return groups.All(group => group.Solution.Sites.Count > 0) ? Exit.Found : Exit.NoSite;
    }
}
