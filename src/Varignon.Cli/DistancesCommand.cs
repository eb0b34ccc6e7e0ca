using System.CommandLine;
using Varignon.IO;
using Varignon.IO.Outputs;
using Varignon.IO.Problems;

namespace Varignon.Cli;

/// <summary>varignon distances.</summary>
internal sealed class DistancesCommand : TravelVerb
{
    private readonly Option pairs = Flag.One(
        "--pairs", "file", "A table with the columns x1, y1, x2, y2, or lon1, lat1, lon2, lat2, or from and to.");

    private readonly Option[] columns =
    [
        Flag.One("--x1", "column", "The start's eastward column, if it has another name."),
        Flag.One("--y1", "column", "The start's northward column."),
        Flag.One("--x2", "column", "The end's eastward column."),
        Flag.One("--y2", "column", "The end's northward column."),
    ];

    public DistancesCommand()
        : base("distances", "Add the shortest distance around the barriers to each row of a table of trips.") =>
        AddFlags([pairs, .. columns], alsoShown: []);

    public override string Examples => """
          varignon distances --barriers lakes.geojson --pairs pairs.csv
          varignon distances --enclosure hall.geojson --crs planar --metric l1 --pairs pairs.csv --out distances.csv
        """;

    protected override int Run(Arguments arguments, Terminal terminal)
    {
        var spec = ToSpec(arguments);
        string trips = arguments.Text(pairs) ?? throw new InputException(
            "There are no trips to measure. Give --pairs and a CSV with the columns x1, y1, x2, y2.");
        var table = new PairTable(trips, spec, NamedColumns(arguments));
        terminal.Warn(table.Scenario.Notices);
        CheckOutputs(arguments, spec, table.Scenario);
        bool savesRoutes = arguments.All(Flags.Out).Exists(PairRoute.IsMap);
        var distances = table.Measure(StrandedRule(arguments), Flags.Options(arguments), savesRoutes);
        terminal.Warn(distances.Notices);
        Deliver(arguments, terminal, table.Scenario, new(
            distances.Values.Length,
            (stream, _) => table.WriteCsv(stream, distances),
            stream => table.WriteJson(stream, distances),
            table.Routes(distances)));
        return Exit.Found;
    }

    private string[]? NamedColumns(Arguments arguments) =>
        columns.Select(arguments.Text).OfType<string>().ToArray() switch
        {
            [] => null,
            { Length: 4 } all => all,
            _ => throw new InputException(
                "Only some columns of the trips are named. Give all of --x1, --y1, --x2 and --y2."),
        };
}
